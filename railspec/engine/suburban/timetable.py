"""The peak hour of a suburban line, with all trains stopping everywhere or each in its own zone."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from railspec.core.classes import frozen
from railspec.core.rounding import round_half_up
from railspec.engine.operations.results import Stop, TimedTrain, TrainKind
from railspec.model.suburban import Pattern, Suburban
from railspec.model.timetable import Heading

HOUR = 60

Times = list[tuple[float, float]]
"""Arrival and departure at each station, from the terminal to where the train turns."""


def stop_times(line: Suburban) -> list[float]:
    return [line.stop_time if s.stop_time is None else s.stop_time for s in line.stations]


def running_times(line: Suburban) -> list[float]:
    """To the nearest half-minute, as timetables have them."""
    exact = (60 * (far - near) / line.running_speed for near, far in pairwise(line.distances))
    return [max(round_half_up(2 * minutes), 1) / 2 for minutes in exact]


def journey(line: Suburban, pattern: Pattern, start: int, end: int) -> Times:
    """Of a train for the zone that lies after station `start`, up to station `end`."""
    times, stops = [(0.0, 0.0)], stop_times(line)
    for station, running in enumerate(running_times(line)[:end], 1):
        arrival = times[-1][1] + running
        calls = station < end and (pattern is Pattern.PARALLEL or station > start)
        times.append((arrival, arrival + stops[station] * calls))
    return times


@frozen
class Peak:
    zones: list[int]
    """The zone of each train, from 0, in order of departure."""
    departures: list[float]
    span: float


def pack(journeys: Sequence[Times], trains: Sequence[int], headway: float) -> Peak:
    """In rounds, the farthest first, each train as soon as it keeps its headway all the way."""
    rounds = max(trains)
    zones = [
        zone
        for n in range(rounds)
        for zone in reversed(range(len(trains)))
        if -(-(n + 1) * trains[zone] // rounds) > -(-n * trains[zone] // rounds)
    ]
    gaps = [[headway + _lag(ahead, behind) for behind in journeys] for ahead in journeys]
    departures: list[float] = []
    latest: dict[int, float] = {}
    for zone in zones:
        departures.append(max((time + gaps[z][zone] for z, time in latest.items()), default=0.0))
        latest[zone] = departures[-1]
    # The hour repeats: each zone's first train must also keep clear of the last hour's trains.
    firsts = {zone: departures[zones.index(zone)] for zone in latest}
    waits = (
        time + gaps[z][zone] - first for z, time in latest.items() for zone, first in firsts.items()
    )
    return Peak(zones, departures, max(waits, default=0.0))


def _lag(ahead: Times, behind: Times) -> float:
    """The most that one train falls behind the other's timing, at any station that they share."""
    shared = list(zip(ahead, behind, strict=False))
    arrivals = (one[0] - other[0] for one, other in shared)
    departures = (one[1] - other[1] for one, other in shared[:-1])
    return max(*arrivals, *departures)


def trains_of(
    line: Suburban, journeys: Sequence[Times], peak: Peak, names: Sequence[str]
) -> list[TimedTrain]:
    """Spread over the hour. Inward trains mirror the outward ones, timed for the fewest sets."""
    period = max(HOUR, peak.span)
    # Each train is put off no less than the one before it, so no gap shrinks.
    starts = [t + math.floor(2 * (period - peak.span) * t / peak.span) / 2 for t in peak.departures]
    stations = [station.name for station in line.stations]

    def laid(heading: Heading, departures: Iterable[float]) -> list[TimedTrain]:
        trains, odd = [], heading is Heading.ODD
        for n, (start, zone) in enumerate(sorted(zip(departures, peak.zones, strict=True))):
            times = journeys[zone]
            calls = list(zip(stations, times, strict=False))
            if not odd:
                calls = [
                    (name, (times[-1][0] - d, times[-1][0] - a)) for name, (a, d) in calls[::-1]
                ]
            stops = (
                Stop(station=s, arrival=round(start + a, 9), departure=round(start + d, 9))
                for s, (a, d) in calls
            )
            number = (line.method.first_suburban_number | 1) + 2 * n + (not odd)
            trains.append(
                TimedTrain(
                    number=number,
                    kind=TrainKind.SUBURBAN,
                    direction=heading,
                    zone=names[zone],
                    stops=tuple(stops),
                )
            )
        return trains

    outward = laid(Heading.ODD, starts)
    ends = [start + journeys[zone][-1][0] for start, zone in zip(starts, peak.zones, strict=True)]
    # The best timing has some train leave a zone station just as soon as it has turned round.
    mirrors = sorted({(2 * end + line.turnaround_time) % period for end in ends})[:24]
    options = (
        [*outward, *laid(Heading.EVEN, ((mirror - end) % period for end in ends))]
        for mirror in mirrors
    )
    return min(
        options, key=lambda trains: sets_for(trains, line.turnaround_time, period), default=[]
    )


def sets_for(trains: Sequence[TimedTrain], turnaround: float, period: float) -> int:
    """Those under way or turning as the hour begins, and those that must then stand ready."""
    busy, events = 0, defaultdict(list)
    for train in trains:
        first, last = train.stops[0], train.stops[-1]
        hours, ready = divmod(round(last.arrival + turnaround, 6), period)
        busy += int(hours)
        events[first.station].append((round(first.departure, 6), 1))
        events[last.station].append((round(ready, 6), -1))
    return busy + sum(
        max(accumulate((n for _time, n in sorted(own)), initial=0)) for own in events.values()
    )
