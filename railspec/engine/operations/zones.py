"""How the pickup trains serve the section: as one, by given zones, or by proposed ones."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import pairwise, takewhile

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.engine.operations.conditions import NoTimetable
from railspec.engine.operations.paths import MINUTES
from railspec.engine.operations.pickup import Area, Traffic
from railspec.engine.operations.results import Obstacle, Proposal, ZoneWork
from railspec.engine.operations.scheduling import Roster, standing_with
from railspec.engine.operations.working_day import Day
from railspec.model.section import Section


def propose(traffic: Traffic, longest: float) -> list[Area] | None:
    """The fewest zones that one pair of trains each can serve in the `longest` time.

    Among those splits, the one with the fewest wagon-hours on an empty line. A zone's wagon-hours
    depend on no other zone, so dynamic programming finds it exactly.
    """
    # Which zone an idle station is in makes no difference, so a zone ends at one that has work.
    stop = traffic.last
    working = [
        station for station in range(1, stop) if traffic.touching(range(station, station + 1))
    ]
    edges = [1, *(station + 1 for station in working[:-1]), stop]
    last = len(edges) - 1

    def area(first: int, end: int, name: str | None = None) -> Area:
        return Area(name, range(edges[first], edges[end]))

    def serves(first: int, end: int) -> bool:
        for sign in (1, -1):
            moves = traffic.of(zone := area(first, end), sign)
            if end - first > 1 and traffic.least_trains(moves) > 1:
                return False
            if longest < math.inf:
                if traffic.service(moves, zone, sign).unhindered(traffic.rules).duration > longest:
                    return False
        return True

    @cache
    def ends(first: int) -> list[int]:
        return list(takewhile(partial(serves, first), range(first + 1, last + 1)))

    fewest: dict[int, float] = {last: 0}
    for first in reversed(range(last)):
        fewest[first] = 1 + min((fewest[end] for end in ends(first)), default=math.inf)
    if not 1 < fewest[0] < math.inf:
        return None

    @cache
    def best(first: int) -> tuple[int, tuple[int, ...]]:
        if first == last:
            return 0, (last,)
        onward = (end for end in ends(first) if fewest[end] == fewest[first] - 1)
        return min(
            (_wagon_minutes(traffic, area(first, e)) + best(e)[0], (first, *best(e)[1]))
            for e in onward
        )

    return [area(*pair, str(n)) for n, pair in enumerate(pairwise(best(0)[1]), 1)]


def _wagon_minutes(traffic: Traffic, area: Area) -> int:
    """Of a zone's pair of trains, at the best of every minute's offset."""
    odd, even = (
        traffic.service(traffic.of(area, s), area, s).unhindered(traffic.rules) for s in (1, -1)
    )
    # A station is to count even where only the odd train has work.
    counted = {c.station for path in (odd, even) for c in path.service.calls if c.dwell is not None}
    kept = [n for n, call in enumerate(even.service.calls) if call.station in counted]
    calls = tuple(even.service.calls[n]._replace(dwell=0) for n in kept)
    arrivals, departures = (
        np.add.outer(np.take(times, kept), MINUTES) for times in (even.arrivals, even.departures)
    )
    stopping = evolve(even.service, calls=calls)
    return int(standing_with([odd], stopping, arrivals, departures, traffic.rules).min())


_MOST_TRIES = 4

PlanDay = Callable[[Sequence[Roster]], Day]


@frozen
class Arrangement:
    areas: Sequence[Area]
    trains: Sequence[tuple[int, int]]
    """Odd and even, for each area."""
    day: Day | None
    obstacle: Obstacle | None

    @property
    def wagon_hours(self) -> float | None:
        return self.day.pickups.wagon_minutes / 60 if self.day else None

    @property
    def longest_run(self) -> int:
        return max((p.duration for p in self.day.pickups.paths), default=0) if self.day else 0

    def zones(self, section: Section) -> tuple[ZoneWork, ...]:
        return tuple(
            ZoneWork(
                name=area.name,
                from_=section.names[area.stations[0]],
                to=section.names[area.stations[-1]],
                odd_trains=odd,
                even_trains=even,
            )
            for area, (odd, even) in zip(self.areas, self.trains, strict=True)
            if area.name is not None
        )


def arrange(
    section: Section, traffic: Traffic, plan: PlanDay
) -> tuple[Arrangement, Proposal | None]:
    if section.zones:
        areas = [Area(zone.name, section.span_of(zone)) for zone in section.zones]
        return _tried(sorted(areas, key=lambda area: area.stations.start), traffic, plan), None
    whole = _tried([Area(None, section.wayside)], traffic, plan)
    if section.own_pickups:
        starts = [train.from_ for train in section.own_pickups for _number in train.copies]
        odd = starts.count(section.names[0])
        return evolve(whole, trains=[(odd, len(starts) - odd)]), None
    too_long = whole.longest_run > traffic.rules.crew
    if whole.day is None or not (too_long or max(whole.trains[0]) > 1):
        return whole, None
    zoned = _zoned(traffic, plan, whole if too_long else None)
    if zoned is None:
        return whole, None
    adopted = False
    if zoned.wagon_hours is not None and whole.wagon_hours is not None:
        # Wagons that zones send round by a yard would stand there, out of the wagon-hours' sight.
        no_dearer = sum(map(sum, zoned.trains)) <= sum(whole.trains[0])
        no_dearer &= traffic.wagon_km(zoned.areas) <= traffic.wagon_km(whole.areas) + 1e-6
        better = no_dearer and zoned.wagon_hours < whole.wagon_hours
        in_time = zoned.longest_run <= traffic.rules.crew
        adopted = zoned.longest_run < whole.longest_run if too_long else better and in_time
    proposal = Proposal(
        zones=zoned.zones(section),
        wagon_hours=zoned.wagon_hours,
        unzoned_wagon_hours=whole.wagon_hours,
        adopted=adopted,
    )
    return zoned if adopted else whole, proposal


def _zoned(traffic: Traffic, plan: PlanDay, too_long: Arrangement | None) -> Arrangement | None:
    """Waiting for other trains may break the crew's time; smaller zones are then tried."""
    found, longest = None, traffic.rules.crew
    for _ in range(_MOST_TRIES):
        if too_long and too_long.day:
            paths = too_long.day.pickups.paths
            alone = max(path.service.unhindered(traffic.rules).duration for path in paths)
            longest = min(longest, alone - 1)
        if (areas := propose(traffic, longest)) is None:
            break
        found = too_long = _tried(areas, traffic, plan)
        if found.longest_run <= traffic.rules.crew:
            break
    return found


def _tried(areas: Sequence[Area], traffic: Traffic, plan: PlanDay) -> Arrangement:
    trains = [
        (traffic.least_trains(traffic.of(area, 1)), traffic.least_trains(traffic.of(area, -1)))
        for area in areas
    ]
    try:
        rosters = [Roster(a, traffic.services(a, 1), traffic.services(a, -1)) for a in areas]
        trains = [(len(roster.odd), len(roster.even)) for roster in rosters]
        return Arrangement(areas, trains, plan(rosters), None)
    except NoTimetable as failure:
        return Arrangement(areas, trains, None, failure.obstacle)
