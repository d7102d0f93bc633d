"""How many pickup trains a zone needs, and which wagons each takes."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import accumulate

from attrs import field

from railspec.core.classes import frozen
from railspec.core.formulas import Apply, silently
from railspec.core.rounding import round_up
from railspec.engine.operations import formulas as f
from railspec.engine.operations.conditions import NoTimetable, Rules, TrainLimits
from railspec.engine.operations.empties import Plans, plan_empties
from railspec.engine.operations.flows import Move, count
from railspec.engine.operations.results import MOST_TRAINS, Obstacle, ObstacleCause, TrainKind
from railspec.engine.operations.services import Call, Exchange, Service, calls_between
from railspec.model.timetable import Heading


@frozen
class Area:
    """The wayside stations that one set of pickup trains serves: a zone, or all of them."""

    name: str | None
    stations: range


@frozen
class Traffic:
    """The wagons that go in pickup trains."""

    moves: Sequence[Move]
    distances: Sequence[float]
    limits: TrainLimits
    rules: Rules
    saves_trains: bool = False
    """Empties may go a longer way, if that takes fewer trains."""
    _empties: dict[range, Plans] = field(factory=dict, init=False)

    @property
    def last(self) -> int:
        return len(self.distances) - 1

    @cached_property
    def derives_empties(self) -> bool:
        return not any(move.empty and not self._passes(move) for move in self.moves)

    def _passes(self, move: Move) -> bool:
        """It goes from yard to yard."""
        return abs(move.origin - move.destination) == self.last

    @cached_property
    def _by_station(self) -> dict[int, list[int]]:
        """The positions in `moves` of those that start or end at each."""
        found = defaultdict(list)
        for position, move in enumerate(self.moves):
            # Wagons from yard to yard go with the first zone's trains.
            for station in (1,) if self._passes(move) else (move.origin, move.destination):
                found[station].append(position)
        return found

    @cached_property
    def _kinds(self) -> dict[str | None, int]:
        """Numbered as they first appear, so that every zone lists them in one order."""
        kinds = dict.fromkeys(move.kind for move in self.moves)
        return {kind: number for number, kind in enumerate(kinds)}

    def touching(self, stations: range) -> list[Move]:
        positions = {position for station in stations for position in self._by_station[station]}
        return [self.moves[position] for position in sorted(positions)]

    def empties(self, stations: range) -> list[Move]:
        """Zone by zone: an empty wagon would go from one to another by way of a yard anyway."""
        if not self.derives_empties:
            return []
        if stations not in self._empties:
            loaded = sorted(self._within(stations), key=lambda move: self._kinds[move.kind])
            self._empties[stations] = plan_empties(loaded, self.distances, stations, self.limits)
        return self._empties[stations][self.saves_trains]

    def of(self, area: Area, sign: int) -> list[Move]:
        moves = (*self._within(area.stations), *self.empties(area.stations))
        return [move for move in moves if move.sign == sign]

    def wagon_km(self, areas: Sequence[Area]) -> float:
        moves = (move for area in areas for sign in (1, -1) for move in self.of(area, sign))
        return sum(
            m.wagons * abs(self.distances[m.origin] - self.distances[m.destination]) for m in moves
        )

    def changes_zone(self, move: Move, stations: range) -> bool:
        wayside = 0 < move.origin < self.last and 0 < move.destination < self.last
        return wayside and (move.origin in stations) != (move.destination in stations)

    def _within(self, stations: range) -> Iterator[Move]:
        """No train stops in two zones, so wagons between them go by the nearer yard."""
        for move in self.touching(stations):
            if self.changes_zone(move, stations):
                way_out = self.distances[move.origin] + self.distances[move.destination]
                yard = 0 if way_out <= self.distances[-1] else self.last
                end = "destination" if move.origin in stations else "origin"
                yield move._replace(**{end: yard})  # type: ignore[arg-type]
            else:
                yield move

    def _mass(self, empty: bool) -> float:
        return self.limits.empty_mass if empty else self.limits.loaded_mass

    def heaviest(self, moves: Sequence[Move]) -> tuple[float, float]:
        """The most wagons on any stretch, and the greatest mass."""
        changes = [[0.0] * (self.last + 1) for _ in range(2)]
        for move in moves:
            near, far = sorted((move.origin, move.destination))
            for row, load in zip(changes, (1, self._mass(move.empty)), strict=True):
                row[near] += move.wagons * load
                row[far] -= move.wagons * load
        return max(accumulate(changes[0])), max(accumulate(changes[1]))

    def least_trains(
        self, moves: Sequence[Move], apply: Apply = silently, subject: str = ""
    ) -> int:
        limits, (wagons, mass) = self.limits, self.heaviest(moves)
        needs: list[float] = [apply(f.TRAINS, {f.n_max: wagons, f.m: limits.size}, subject)]
        if limits.fitting:
            needs.append(
                apply(f.TRAINS_BY_LENGTH, {f.n_max: wagons, f.m_l: limits.fitting}, subject)
            )
        if limits.mass:
            needs.append(apply(f.TRAINS_BY_MASS, {f.Q_max: mass, f.Q: limits.mass}, subject))
        return round_up(max(needs))

    def services(self, area: Area, sign: int) -> list[Service]:
        """The fewest trains that hold the wagons, each with an even share of every flow."""
        moves = self.of(area, sign)
        if not moves:
            return []
        if self.limits.loaded_wagons == 0:
            raise NoTimetable(Obstacle(cause=ObstacleCause.WAGON_DOES_NOT_FIT))
        least = self.least_trains(moves)
        for trains in range(least, MOST_TRAINS + 1):
            if shares := self.share_out(moves, trains, sign):
                return [self.service(share, area, sign) for share in shares]
        loads = [
            count(m for m in moves if m.crosses(stretch)).total for stretch in range(self.last)
        ]
        raise NoTimetable(
            Obstacle(
                cause=ObstacleCause.TOO_MANY_TRAINS,
                stretch=loads.index(max(loads)) + 1,
                direction=Heading.of(sign),
                kind=TrainKind.PICKUP,
                trains=max(least, MOST_TRAINS + 1),
            )
        )

    def share_out(
        self,
        moves: Sequence[Move],
        trains: int,
        sign: int,
        serves: Callable[[int, Move], bool] = lambda _train, _move: True,
    ) -> list[list[Move]] | None:
        """In running order, so that a wagon which fits where it is picked up fits all the way."""
        shares: list[list[Move]] = [[] for _ in range(trains)]
        most_mass = self.limits.mass or math.inf
        aboard = [Counter[bool]() for _ in shares]  # wagons, by whether they are empty
        leaving: list[tuple[int, int, bool, int]] = []
        for move in sorted(moves, key=lambda m: (sign * m.origin, m.empty, -sign * m.destination)):
            while leaving and leaving[0][0] <= sign * move.origin:
                _where, train, empty, part = heappop(leaving)
                aboard[train][empty] -= part
            wagons = [load.total() for load in aboard]
            masses = [self._mass(False) * n[False] + self._mass(True) * n[True] for n in aboard]
            taken, mass = [0] * trains, self._mass(move.empty)
            able = [train for train in range(trains) if serves(train, move)]
            for _ in range(move.wagons):
                room = [
                    train
                    for train in able
                    if wagons[train] + taken[train] < self.limits.wagons
                    and masses[train] + mass * (taken[train] + 1) <= most_mass + 1e-6
                ]
                if not room:
                    return None
                taken[min(room, key=lambda train: (taken[train], masses[train]))] += 1
            for train, part in enumerate(taken):
                if part:
                    shares[train].append(move._replace(wagons=part))
                    aboard[train][move.empty] += part
                    heappush(leaving, (sign * move.destination, train, move.empty, part))
        return shares

    def service(self, moves: Sequence[Move], area: Area, sign: int) -> Service:
        dropped, picked = defaultdict(list), defaultdict(list)
        for move in moves:
            dropped[move.destination].append(move)
            picked[move.origin].append(move)
        work = (
            _call(station, self.rules.shunting, dropped[station], picked[station])
            for station in dropped.keys() | picked.keys()
        )
        first, last = (0, self.last)[::sign]
        return Service(TrainKind.PICKUP, calls_between(first, last, *work), area.name)


def _call(station: int, dwell: int, dropped: Sequence[Move], picked: Sequence[Move]) -> Call:
    wagons: dict[str | None, list[int]] = defaultdict(lambda: [0, 0])
    for move in dropped:
        wagons[move.kinds[1]][0] += move.wagons
    for move in picked:
        wagons[move.kinds[0]][1] += move.wagons
    exchanges = tuple(Exchange(kind, *counts) for kind, counts in wagons.items())
    return Call(station, dwell, count(dropped), count(picked), exchanges)
