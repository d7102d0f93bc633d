"""Which minutes of the repeating day the stretches and the stations are free."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from attrs import field

from railspec.core.classes import define
from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.results import ConflictCause
from railspec.engine.operations.services import Path
from railspec.model.timetable import DAY


class Act(IntEnum):
    ENTER = 0
    RUN = 1
    LEAVE = 2
    STAND = 3


class Bar(NamedTuple):
    """Minutes in which another train may not do something."""

    act: Act
    place: int
    """A stretch; or for `STAND`, a station, one of whose tracks is then taken."""
    sign: int
    first: int
    last: int
    cause: ConflictCause


class Closure(NamedTuple):
    stretch: int
    sign: int
    start: int
    end: int

    @property
    def bar(self) -> Bar:
        last = max(self.end - 1, self.start + 1)
        return Bar(Act.RUN, self.stretch, self.sign, self.start + 1, last, ConflictCause.WINDOW)


def bars(path: Path, rules: Rules) -> Iterator[Bar]:
    """All that one train forbids to the others. The rules of the graph stand here alone."""
    sign = path.service.sign

    def near(
        act: Act, stretch: int, way: int, start: int, end: int, gap: int, why: ConflictCause
    ) -> Bar:
        return Bar(act, stretch, way, start - gap + 1, end + gap - 1, why)

    for stretch, enters, leaves in path.passages:
        if rules.following is None:
            yield near(
                Act.ENTER, stretch, sign, enters, enters, rules.headway, ConflictCause.HEADWAY
            )
            yield near(
                Act.LEAVE, stretch, sign, leaves, leaves, rules.headway, ConflictCause.HEADWAY
            )
        else:
            yield near(
                Act.RUN, stretch, sign, enters, leaves, rules.following, ConflictCause.FOLLOWING
            )
        if rules.single_track:
            yield near(
                Act.RUN, stretch, -sign, enters, leaves, rules.crossing, ConflictCause.CROSSING
            )
            yield near(
                Act.LEAVE,
                stretch + sign,
                -sign,
                leaves,
                leaves,
                rules.arrivals,
                ConflictCause.ARRIVALS,
            )
    for call, arrives, leaves in zip(
        path.service.calls, path.arrivals, path.departures, strict=True
    ):
        if call.station in rules.station_tracks:
            yield Bar(Act.STAND, call.station, 0, arrives, leaves, ConflictCause.TRACKS)


def overtaking(enters: int, leaves: int, run: int) -> int:
    """The minutes at which a train that takes `run` would overtake this one, or be overtaken."""
    return sets.span(*sorted((enters, leaves - run)))


_Marks = list[tuple[tuple[Act, int, int], int]]
_MOST_KNOWN = 100_000
_ON_A_STRETCH = Act.ENTER, Act.RUN, Act.LEAVE


@define
class Occupancy:
    rules: Rules
    closures: list[Closure] = field(factory=list)
    _taken: dict[tuple[Act, int, int], sets.Tally] = field(factory=dict)
    _paths: dict[Path, _Marks] = field(factory=dict)
    _off_pace: dict[tuple[int, int], tuple[tuple[int, int], ...]] = field(factory=dict)
    """Passages so quick or so slow that a headway at both ends does not rule out overtaking."""
    _known: dict[object, _Marks] = field(factory=dict)

    def close(self, closure: Closure) -> None:
        self.closures.append(closure)
        bar = closure.bar
        self._taken[bar[:3]] = sets.counted(self._taken.get(bar[:3], ()), sets.span(*bar[3:5]))

    def add(self, path: Path) -> None:
        # A search comes back to the same times again and again.
        times = path.service.calls[0].station, path.service.sign, path.arrivals, path.departures
        if (own := self._known.get(times)) is None:
            own = [(bar[:3], sets.span(bar.first, bar.last)) for bar in bars(path, self.rules)]
            if len(self._known) * len(own) > _MOST_KNOWN:
                self._known.clear()
            self._known[times] = own
        self._paths[path], taken = own, self._taken
        for key, minutes in own:
            taken[key] = sets.counted(taken.get(key, ()), minutes)
        for way, passage in self._off_pace_of(path):
            self._off_pace[way] = (*self._off_pace.get(way, ()), passage)

    def remove(self, path: Path) -> None:
        taken = self._taken
        for key, minutes in self._paths.pop(path):
            taken[key] = sets.discounted(taken[key], minutes)
        for way, times in self._off_pace_of(path):
            rest = list(self._off_pace[way])
            rest.remove(times)
            self._off_pace[way] = tuple(rest)

    def _off_pace_of(self, path: Path) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        rules, sign = self.rules, path.service.sign
        least = 2 * rules.headway - rules.to_start - rules.to_stop
        for stretch, enters, leaves in path.passages if rules.following is None else ():
            if abs(leaves - enters - rules.running[sign][stretch]) >= least:
                yield (stretch, sign), (enters, leaves)

    def with_trains(self, paths: Iterable[Path]) -> "Occupancy":
        """A copy."""
        parts = self._taken.copy(), self._paths.copy(), self._off_pace.copy()
        occupancy = Occupancy(self.rules, self.closures, *parts, self._known)
        for path in paths:
            occupancy.add(path)
        return occupancy

    @property
    def is_empty(self) -> bool:
        return not (self.closures or self._paths)

    def entries(
        self, stretch: int, sign: int, runs: list[int], start: int, length: int
    ) -> list[int]:
        """For each running time, from the shortest to the longest: the minutes from `start` on at
        which a train may enter.
        """
        reach, taken, found = length + runs[-1], self._taken, []
        enter, busy, leave = [
            sets.unrolled(tally[0], start, reach)
            if (tally := taken.get((act, stretch, sign)))
            else 0
            for act in _ON_A_STRETCH
        ]
        every, off_pace = (1 << length) - 1, self._off_pace.get((stretch, sign), ())
        busy = sets.leading_to(busy, runs[0])
        for run in runs:
            barred = enter | sets.leading_to(busy, run - runs[0]) | leave >> run
            for times in off_pace:
                barred |= sets.unrolled(overtaking(*times, run), start, length)
            found.append(every ^ barred & every)
        return found

    def room(self, station: int, start: int, length: int) -> int:
        """The minutes from `start` on at which it has a track to spare."""
        tally, tracks = self._taken.get((Act.STAND, station, 0), ()), self.rules.station_tracks
        full = tally[tracks[station] - 1] if tally and len(tally) >= tracks[station] else 0
        return ((1 << length) - 1) ^ (full and sets.unrolled(full, start, length))

    def free(self, stretch: int, sign: int, run: int) -> sets.Mask:
        """The minutes of the day at which a train that takes `run` minutes may enter."""
        return sets.as_mask(self.entries(stretch, sign, [run], 0, DAY)[0])

    def passages(self, stretch: int, signs: Iterable[int]) -> Iterator[tuple[int, int]]:
        ways = set(signs)
        for path in self._paths:
            if path.service.sign in ways:
                yield from (it[1:] for it in path.passages if it[0] == stretch)

    def closures_of(self, stretch: int, sign: int) -> int:
        return sum(closure[:2] == (stretch, sign) for closure in self.closures)
