"""A train before and after it has its times."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.results import NO_WAGONS, TrainKind, Wagons


class Exchange(NamedTuple):
    """The wagons of one kind that a train drops at a station, and picks up there."""

    kind: str | None
    dropped: int
    picked: int


class Call(NamedTuple):
    station: int
    dwell: int | None = None
    """The least stop; None where the train may pass."""
    dropped: Wagons = NO_WAGONS
    picked: Wagons = NO_WAGONS
    exchanges: tuple[Exchange, ...] = ()
    """Of a pickup train: the same wagons, by kind."""

    @property
    def least_stop(self) -> int:
        """A stop that is not for work lasts a minute at least, or it would be no stop."""
        return 1 if self.dwell is None else self.dwell


@frozen(eq=False)
class Service:
    """What a train must do, with a call for every station on its way."""

    kind: TrainKind
    calls: tuple[Call, ...]
    zone: str | None = None
    number: int | str | None = None
    held: int = 0
    """Wagon-minutes that its wagons lose where it is held beyond its work."""

    @property
    def sign(self) -> int:
        return self.calls[1].station - self.calls[0].station

    @cached_property
    def stretches(self) -> list[int]:
        return [min(near.station, far.station) for near, far in pairwise(self.calls)]

    @cached_property
    def mean_load(self) -> float:
        aboard = total = 0
        for call in self.calls[:-1]:
            aboard += call.picked.total - call.dropped.total
            total += aboard
        return total / len(self.stretches)

    def position(self, station: int) -> int:
        return abs(station - self.calls[0].station)

    def unhindered(self, rules: Rules) -> "Path":
        """Its times if it left at midnight and had the line to itself."""
        arrivals, departures = [0], [0]
        for stretch, (near, far) in zip(self.stretches, pairwise(self.calls), strict=True):
            run = rules.run(stretch, self.sign, near.dwell is not None, far.dwell is not None)
            arrivals.append(departures[-1] + run)
            departures.append(arrivals[-1] + (far.dwell or 0))
        return Path(self, tuple(arrivals), tuple(departures))


@frozen(eq=False)
class Path:
    service: Service
    arrivals: tuple[int, ...]
    departures: tuple[int, ...]

    @property
    def start(self) -> int:
        return self.departures[0]

    @property
    def duration(self) -> int:
        return self.arrivals[-1] - self.start

    @cached_property
    def passages(self) -> list[tuple[int, int, int]]:
        """Each stretch, with the minutes at which it is entered and left."""
        return list(zip(self.service.stretches, self.departures, self.arrivals[1:], strict=False))

    @property
    def stops(self) -> tuple[int, ...]:
        """The stations at which it comes to rest."""
        calls = zip(self.service.calls, self.arrivals, self.departures, strict=True)
        return tuple(call.station for call, a, d in calls if call.dwell is not None or d > a)

    def shifted(self, minutes: int) -> "Path":
        arrivals, departures = (
            tuple(t + minutes for t in ts) for ts in (self.arrivals, self.departures)
        )
        return Path(self.service, arrivals, departures)


def calls_between(first: int, last: int, *work: Call) -> tuple[Call, ...]:
    """Calls from one station to another: these, stops at both ends, and passes elsewhere."""
    sign, given = (1 if last > first else -1), {call.station: call for call in work}
    calls = [given.get(station, Call(station)) for station in range(first, last + sign, sign)]
    calls[0], calls[-1] = calls[0]._replace(dwell=0), calls[-1]._replace(dwell=0)
    return tuple(calls)
