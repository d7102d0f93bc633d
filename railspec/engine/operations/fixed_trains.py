"""Lays the fixed trains and the maintenance windows, which all other trains must work round."""

from itertools import pairwise

from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.occupancy import Closure, Occupancy
from railspec.engine.operations.results import Conflict, TrainKind
from railspec.engine.operations.services import Path, Service, through
from railspec.model.section import FixedTrain, Heading, Section


def lay_fixed(section: Section, rules: Rules) -> tuple[Occupancy, list[Path], list[Conflict]]:
    occupancy = Occupancy(rules)
    for window in section.windows:
        first, last = sorted((section.gates[window.between], section.gates[window.and_]))
        signs = [s for s in (1, -1) if rules.single_track or window.track in (None, Heading.of(s))]
        occupancy.closures += (
            Closure(k, s, *window.minutes) for k in range(first, last) for s in signs
        )
    paths, conflicts, every = [], [], occupancy.with_trains(())
    for train in section.fixed_trains:
        path = _path(section, train)
        if found := every.conflict(path):
            stretch, other = found
            conflicts.append(
                Conflict(train.number, other.service.number if other else None, stretch)
            )
        every.add(path)
        paths.append(path)
    # railspec's own pickup trains are tried in place of the author's, not round them.
    for path, train in zip(paths, section.fixed_trains, strict=True):
        if train not in section.own_pickups:
            occupancy.add(path)
    return occupancy, paths, conflicts


def _path(section: Section, train: FixedTrain) -> Path:
    """Between the given times it runs at an even speed, and takes a minute at least a stretch."""
    timings = [(section.gates[name], arrives, leaves) for name, arrives, leaves in train.timings]
    distances = section.distances
    arrivals, departures = [timings[0][1]], [timings[0][2]]
    for (near, _, start), (far, end, leaves) in pairwise(timings):
        sign = 1 if far > near else -1
        for station in range(near + sign, far, sign):
            share = (distances[station] - distances[near]) / (distances[far] - distances[near])
            time = max(round(start + share * (end - start)), departures[-1] + 1)
            arrivals.append(min(time, end - abs(far - station)))
            departures.append(arrivals[-1])
        arrivals.append(end)
        departures.append(leaves)
    service = Service(TrainKind.FIXED, through(timings[0][0], timings[-1][0]), number=train.number)
    return Path(service, tuple(arrivals), tuple(departures))
