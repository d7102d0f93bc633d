"""Every conflict among the trains whose times are given."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.occupancy import Act, Bar, Occupancy, bars, overtaking
from railspec.engine.operations.results import Conflict, ConflictCause
from railspec.engine.operations.services import Path

_Known = dict[tuple[int, int], list[tuple[Bar, int, Path | None]]]


def conflicts(paths: Sequence[Path], occupancy: Occupancy) -> Iterator[Conflict]:
    """Each is told of the later train of the two. `occupancy` gives the windows."""
    known: _Known = defaultdict(list)
    for bar in (closure.bar for closure in occupancy.closures):
        known[bar.place, bar.sign].append((bar, sets.span(bar.first, bar.last), None))
    standing: dict[int, sets.Tally] = defaultdict(tuple)
    for path in paths:
        yield from dict.fromkeys(_on_stretches(path, known))
        for bar in bars(path, occupancy.rules):
            minutes = sets.span(bar.first, bar.last)
            if bar.act is Act.STAND:
                yield from _at_station(path, bar, standing[bar.place], occupancy.rules)
                standing[bar.place] = sets.counted(standing[bar.place], minutes)
            else:
                known[bar.place, bar.sign].append((bar, minutes, path))


def _on_stretches(path: Path, known: _Known) -> Iterator[Conflict]:
    for stretch, enters, leaves in path.passages:
        entering = sets.span(enters, enters)
        own = entering, sets.span(enters, leaves), sets.span(leaves, leaves)
        told = set()
        for bar, minutes, other in known[stretch, path.service.sign]:
            cause = bar.cause if own[bar.act] & minutes else None
            if other and bar.act is Act.LEAVE and bar.cause is ConflictCause.HEADWAY and not cause:
                times = next(it[1:] for it in other.passages if it[0] == stretch)
                cause = (
                    ConflictCause.OVERTAKING
                    if entering & overtaking(*times, leaves - enters)
                    else None
                )
            if cause and other not in told:
                told.add(other)
                number = other.service.number if other else None
                yield Conflict(path.service.number or 0, number, stretch, cause, enters)


def _at_station(path: Path, bar: Bar, tally: sets.Tally, rules: Rules) -> Iterator[Conflict]:
    tracks = rules.station_tracks[bar.place]
    if len(tally) >= tracks and (full := tally[tracks - 1] & sets.span(bar.first, bar.last)):
        yield Conflict(path.service.number or 0, None, bar.place, bar.cause, sets.lowest(full))
