"""Wagon flows as the section sees them: between its own stations, loaded and empty."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from railspec.engine.operations.results import CargoWork, Imbalance, Wagons
from railspec.model.section import Flow, Section


class Move(NamedTuple):
    """Wagons a day between two of the section's stations, counted from 0."""

    wagons: int
    origin: int
    destination: int
    empty: bool
    kind: str | None
    taken_as: tuple[str | None, str | None] | None = None
    """For wagons whose row names no kind: the kinds that they count as at their two ends."""

    @property
    def kinds(self) -> tuple[str | None, str | None]:
        """At its origin, and at its destination."""
        return self.taken_as or (self.kind, self.kind)

    @property
    def sign(self) -> int:
        return 1 if self.destination > self.origin else -1

    def crosses(self, stretch: int) -> bool:
        return (self.origin <= stretch) != (self.destination <= stretch)


def local_flows(section: Section) -> list[Flow]:
    return [flow for flow in section.all_flows if flow.wagons and section.is_local(flow)]


def as_moves(section: Section, flows: Iterable[Flow]) -> list[Move]:
    gates = section.gates
    return [Move(f.wagons, gates[f.from_], gates[f.to], f.empty, f.in_) for f in flows]


def count(moves: Iterable[Move]) -> Wagons:
    loaded = empty = 0
    for move in moves:
        loaded, empty = loaded + move.wagons * (not move.empty), empty + move.wagons * move.empty
    return Wagons(loaded=loaded, empty=empty)


def cargo_work(section: Section) -> Iterator[CargoWork]:
    """Loading and unloading by station, cargo, kind of wagon and direction."""
    gates = section.gates
    rows: dict[tuple[int, str, str], Counter[tuple[bool, bool]]] = defaultdict(Counter)
    for flow in local_flows(section):
        odd = gates[flow.to] > gates[flow.from_]
        for name, loads in ((flow.from_, True), (flow.to, False)):
            if section.is_wayside(name) and not flow.empty:
                rows[gates[name], flow.cargo or "", flow.in_ or ""][loads, odd] += flow.wagons
    for (station, cargo, kind), wagons in sorted(rows.items()):
        yield CargoWork(
            station=section.names[station],
            cargo=cargo or None,
            in_=kind or None,
            loaded_odd=wagons[True, True],
            loaded_even=wagons[True, False],
            unloaded_odd=wagons[False, True],
            unloaded_even=wagons[False, False],
        )


def _surpluses(moves: Iterable[Move], station: int) -> Counter[str | None]:
    """Wagons that arrive less those that leave, by kind."""
    surpluses: Counter[str | None] = Counter()
    for move in moves:
        if station in (move.origin, move.destination):
            surpluses[move.kind] += move.wagons if move.destination == station else -move.wagons
    return surpluses


def imbalances(section: Section, moves: Sequence[Move]) -> Iterator[Imbalance]:
    """Wagons whose row names no kind may be of any."""
    for station in section.wayside:
        own = [move for move in moves if station in (move.origin, move.destination)]
        surpluses = _surpluses(own, station)
        unnamed = sum(m.wagons for m in own if m.kind is None and m.destination == station)
        lacking = {kind: -n for kind, n in surpluses.items() if kind and n < 0}
        faulty: list[str | None]
        if None not in surpluses:
            faulty = [kind for kind, surplus in surpluses.items() if surplus]
        elif surpluses.total():
            faulty = [None]
        else:
            faulty = list(lacking) if sum(lacking.values()) > unnamed else []
        for kind in faulty:
            alike = [move for move in own if kind in (None, move.kind)]
            arriving = sum(move.wagons for move in alike if move.destination == station)
            leaving = sum(move.wagons for move in alike) - arriving
            yield Imbalance(section.names[station], kind, arriving, leaving)


def with_kinds_assigned(moves: Sequence[Move], stations: range) -> list[Move]:
    """Where the flows balance: wagons of no named kind make up what each named kind lacks.

    The rest of them count as the commonest kind there.
    """
    for station in stations:
        sizes: Counter[str | None] = Counter()
        for move in moves:
            if move.kind and station in (move.origin, move.destination):
                sizes[move.kind] += move.wagons
        if sizes:
            surpluses, commonest = _surpluses(moves, station), sizes.most_common(1)[0][0]
            del surpluses[None]
            quotas = (+surpluses, -surpluses)
            moves = [part for m in moves for part in _assigned(m, station, quotas, commonest)]
    return list(moves)


def _assigned(
    move: Move, station: int, quotas: Sequence[Counter[str | None]], commonest: str | None
) -> Iterator[Move]:
    """`quotas` are of the wagons that leave, and of those that arrive. It uses them up."""
    if move.kind or station not in (move.origin, move.destination):
        yield move
        return
    arrives, left = move.destination == station, move.wagons
    parts: Counter[str | None] = Counter()
    for kind, wanted in quotas[arrives].items():
        parts[kind] = min(wanted, left - parts.total())
        quotas[arrives][kind] -= parts[kind]
    parts[commonest] += left - parts.total()
    for kind, wagons in (+parts).items():
        ends = (move.kinds[0], kind) if arrives else (kind, move.kinds[1])
        yield move._replace(wagons=wagons, taken_as=ends)
