"""Lays the fixed trains and the maintenance windows, which all other trains must work round."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from railspec.core.rounding import round_half_up
from railspec.engine.operations.conditions import Rules, whole_minutes
from railspec.engine.operations.occupancy import Closure, Occupancy
from railspec.engine.operations.results import TrainKind
from railspec.engine.operations.services import Path, Service, calls_between
from railspec.model.section import Section
from railspec.model.timetable import DAY, FixedKind, FixedTrain, Heading


def lay_fixed(section: Section, rules: Rules) -> tuple[Occupancy, list[Path]]:
    occupancy = Occupancy(rules)
    for window in section.windows:
        first, last = sorted((section.gates[window.between], section.gates[window.and_]))
        signs = [s for s in (1, -1) if rules.single_track or window.track in (None, Heading.of(s))]
        for closure in (Closure(k, s, *window.minutes) for k in range(first, last) for s in signs):
            occupancy.close(closure)
    paths = []
    for train in section.fixed_trains:
        for path in _paths(section, rules, train):
            paths.append(path)
            # railspec's own pickup trains are tried in place of the author's, not round them.
            if train.kind is not FixedKind.PICKUP:
                occupancy.add(path)
    return occupancy, paths


def _paths(section: Section, rules: Rules, train: FixedTrain) -> Iterator[Path]:
    kind = TrainKind.THROUGH if train.kind is FixedKind.THROUGH else TrainKind.FIXED
    calls = calls_between(section.gates[train.from_], section.gates[train.to])
    times = (_by_speed if train.arrival is None else _by_timings)(section, rules, train)
    arrivals, departures = zip(*times, strict=True)
    for number, later in train.copies.items():
        path = Path(Service(kind, calls, number=number), arrivals, departures)
        yield path.shifted((path.start + later) % DAY - path.start)


def _by_speed(section: Section, rules: Rules, train: FixedTrain) -> Iterator[tuple[int, int]]:
    first, last = section.gates[train.from_], section.gates[train.to]
    sign, time = 1 if last > first else -1, round_half_up(train.departure)
    dwells = {section.gates[stop.station]: whole_minutes(stop.for_ or 0) for stop in train.stops}
    dwells |= {first: 0, last: 0}
    yield time, time
    for near, far in pairwise(range(first, last + sign, sign)):
        stretch = min(near, far)
        time += _running_time(section, rules, train, stretch, sign)
        arrival = time + rules.to_start * (near in dwells) + rules.to_stop * (far in dwells)
        time = arrival + dwells.get(far, 0)
        yield arrival, time


def _running_time(
    section: Section, rules: Rules, train: FixedTrain, stretch: int, sign: int
) -> int:
    if train.kind in (FixedKind.THROUGH, FixedKind.PICKUP) and not train.speed:
        return rules.running[sign][stretch]
    if not train.speed and (given := section.points[stretch + 1].time(sign, passenger=True)):
        return whole_minutes(given)
    length = section.distances[stretch + 1] - section.distances[stretch]
    return whole_minutes(60 * length / (train.speed or section.passenger_speed or 1))


def _by_timings(section: Section, rules: Rules, train: FixedTrain) -> Iterator[tuple[int, int]]:
    """Between the given times it runs at an even speed, and takes a minute at least a stretch.

    A through train shares out its time as the running times have it.
    """
    timings = [(section.gates[name], arrives, leaves) for name, arrives, leaves in train.timings]
    yield timings[0][1:]
    for (near, came, start), (far, end, leaves) in pairwise(timings):
        sign, time = 1 if far > near else -1, start
        way = range(near, far + sign, sign)
        marks = [abs(section.distances[it] - section.distances[near]) for it in way]
        if train.kind is FixedKind.THROUGH:
            runs = [float(rules.running[sign][min(pair)]) for pair in pairwise(way)]
            runs[0] += rules.to_start * (start > came or near == timings[0][0])
            runs[-1] += rules.to_stop * (leaves > end or far == timings[-1][0])
            marks = list(accumulate(runs, initial=0.0))
        for station, mark in zip(way[1:-1], marks[1:], strict=False):
            time = max(round(start + mark / marks[-1] * (end - start)), time + 1)
            time = min(time, end - abs(far - station))
            yield time, time
        yield end, leaves
