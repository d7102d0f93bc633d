"""The times between stations, and what starting and stopping cost on each stretch."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.rounding import DUST
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.motion import Drive
from railspec.engine.traction.results import ElementTime, StretchTime
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_checks import steady_speeds
from railspec.engine.traction.speed_curve import drive_again
from railspec.engine.traction.trajectory import Trajectory

_SAME_PLACE = 1e-3


@frozen
class Stretches:
    """They take a second run, which a check does not need."""

    journey: Journey
    consist: Consist
    trace: Trajectory
    quickest: Trajectory
    """The same, unless the train is driven to save energy."""
    dwells: Mapping[float, float]

    @cached_property
    def stretches(self) -> tuple[StretchTime, ...]:
        """Between every two stations or stops that the train reached."""
        trace, (names, dwells) = self.trace, self._places()
        reach = trace.distances[-1] + _SAME_PLACE
        passed = sorted(place for place in names if -_SAME_PLACE <= place <= reach)
        # What starting and stopping cost is measured against the same train passing at full speed.
        through = evolve(self.journey, stops=(), entry_speed=math.inf, exit_speed=math.inf)
        flying = drive_again(through, self.quickest)
        way, stretches = trace.way, []
        middles, lengths, balancing = way.middles, np.diff(way.edges), steady_speeds(way)
        for start, end in pairwise(passed):
            slowing = _slowing_from(self.quickest, start, end)
            losses = [
                time_between(self.quickest, a, b) - time_between(flying, a, b)
                for a, b in ((start, slowing), (slowing, end))
            ]
            starting, stopping = (None if flying.halt else max(loss, 0.0) for loss in losses)
            inside = slice(*middles.searchsorted((start, end)))
            speeds = balancing[inside]
            minutes = float((lengths[inside] / speeds).sum()) * 0.06 if speeds.all() else None
            stretches.append(
                StretchTime(
                    from_=names[start],
                    to=names[end],
                    length=end - start,
                    running_time=time_between(trace, start, end),
                    quickest_time=time_between(self.quickest, start, end),
                    starting_loss=starting,
                    stopping_loss=stopping,
                    balancing_time=minutes,
                    dwell=dwells.get(end, 0),
                )
            )
        return tuple(stretches)

    @property
    def element_times(self) -> tuple[ElementTime, ...]:
        journey, way, rows = self.journey, self.trace.way, []
        speeds = steady_speeds(way)
        middles, lengths = way.middles, np.diff(way.edges)
        profile = journey.line.straightened if journey.straightened else journey.line.elements
        for it in profile[:: journey.sign]:
            ends = sorted(map(journey.distance, (it.start, it.start + it.length)))
            if (own := lengths[inside := slice(*middles.searchsorted(ends))]).size:
                time = float((own / speeds[inside]).sum()) * 0.06 if speeds[inside].all() else None
                grade = it.reduced_grade if journey.sign > 0 else it.backward_reduced_grade
                length = float(own.sum())
                rows.append(
                    ElementTime(first=it.first, last=it.last, length=length, grade=grade, time=time)
                )
        return tuple(rows)

    @property
    def time_lost(self) -> float | None:
        return self._total([t for s in self.stretches for t in (s.starting_loss, s.stopping_loss)])

    @property
    def balancing_time(self) -> float | None:
        return self._total([stretch.balancing_time for stretch in self.stretches])

    def _total(self, times: list[float | None]) -> float | None:
        return None if self.trace.halt or None in times else sum(filter(None, times), 0.0)

    def _places(self) -> tuple[dict[float, str], dict[float, float]]:
        """The names and the dwell times, by distance. A stop at a station is that station."""
        journey = self.journey
        names = {journey.distance(axis): name for name, axis in journey.line.model.axes.items()}
        known, dwells = sorted(names), dict[float, float]()
        for place in (0.0, *self.dwells, journey.length):
            at = bisect_left(known, place - _SAME_PLACE)
            if at == len(known) or known[at] > place + _SAME_PLACE:
                known.insert(at, place)
                names[place] = f"{journey.chainage(place) / 1000:g} km"
            dwells[known[at]] = dwells.get(known[at], 0) + self.dwells.get(place, 0)
        return names, dwells


def time_between(trace: Trajectory, start: float, end: float) -> float:
    """Minutes between two places. Within a step, the square of speed is taken as linear."""

    def at(place: float) -> float:
        point = int(np.searchsorted(trace.distances, place - DUST))
        if not 0 < point < len(trace.distances):
            return float(trace.times[min(point, len(trace.times) - 1)])
        (near, far), (before, after) = (
            a[point - 1 : point + 1] for a in (trace.distances, trace.speeds)
        )
        share = min(1.0, (place - near) / (far - near))
        speed = math.sqrt(before**2 + share * (after**2 - before**2))
        elapsed = share * (before + after) / (before + speed) if before + speed else share
        return float(
            trace.times[point - 1] + elapsed * (trace.times[point] - trace.times[point - 1])
        )

    return (at(end) - at(start)) / 60


def _slowing_from(trace: Trajectory, start: float, end: float) -> float:
    """Where the braking that runs up to the end of a stretch begins."""
    point = min(int(np.searchsorted(trace.distances, end - DUST)), len(trace.distances) - 1)
    while point and trace.drives[point] == Drive.BRAKE:
        point -= 1
    return min(max(float(trace.distances[point]), start), end)
