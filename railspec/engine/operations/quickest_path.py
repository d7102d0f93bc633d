"""The quickest path of one train that must leave within given minutes.

A sweep forwards finds the earliest arrival, and one backwards the latest departure that makes it.
The next try starts a minute after that departure, so a few tries cover all the minutes.
"""

from collections.abc import Callable
from typing import NamedTuple

from railspec.core.classes import define
from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.services import Path, Service
from railspec.model.timetable import DAY


class _Leg(NamedTuple):
    """A stretch, and the station at its end."""

    runs: list[int]
    entries: list[int]
    """Both for: pass to pass, pass to stop, start to pass, start to stop."""
    room: int
    room_to_stop: int
    """The minutes of arrival that leave room for the least stop."""
    dwell: int


_States = tuple[int, int]
"""The minutes at which the train passes a station, and those at which it starts from rest there."""


@define
class PathFinder:
    sweeps: int = 0
    """Stretches that it has gone over, for each day that it looked ahead: its measure of work."""

    def find(
        self,
        service: Service,
        occupancy: Occupancy,
        window: range,
        alone: int,
        slack: int,
        choose: Callable[[int], int],
    ) -> Path | None:
        """None if it would lose more than `slack` minutes on the `alone` that it takes at best.

        `choose` picks one of a set of equally good minutes.
        """
        start, length = window.start, len(window) + alone + slack
        legs = _legs(service, occupancy, start, length)
        leaving = occupancy.room(service.calls[0].station, start, len(window))
        work = len(legs) * (1 + length // DAY)
        best, most = None, alone + slack
        while leaving and most >= alone:
            self.sweeps += work
            if not (arrivals := _forwards(legs, leaving)):
                break
            arrival = sets.lowest(arrivals)
            behind = _backwards(legs, arrival)
            departure = sets.highest(behind[0][1] & leaving)
            if arrival - departure <= most:
                best, most = (behind, departure), arrival - departure - 1
            leaving &= -1 << max(departure + 1, arrival - most)
        self.sweeps += work
        return best and _traced(service, legs, *best, choose, start)


def _legs(service: Service, occupancy: Occupancy, start: int, length: int) -> list[_Leg]:
    rules, sign, legs = occupancy.rules, service.sign, []
    extras = (0, rules.to_stop, rules.to_start, rules.to_start + rules.to_stop)
    every = (1 << length) - 1
    for stretch, call in zip(service.stretches, service.calls[1:], strict=True):
        runs = [rules.running[sign][stretch] + extra for extra in extras]
        entries = occupancy.entries(stretch, sign, runs, start, length)
        if call.dwell is not None:
            entries[0] = entries[2] = 0
        dwell = call.least_stop
        room = occupancy.room(call.station, start, length)
        to_stop = every ^ sets.leading_to(every ^ room, dwell)
        legs.append(_Leg(runs, entries, room, to_stop, dwell))
    return legs


def _forwards(legs: list[_Leg], leaving: int) -> int:
    """The minutes at which the train can be at its last station."""
    passes, starts = 0, leaving
    for (r0, r1, r2, r3), (e0, e1, e2, e3), room, to_stop, dwell in legs:
        stops = ((passes & e1) << r1 | (starts & e3) << r3) & to_stop
        passes = ((passes & e0) << r0 | (starts & e2) << r2) & room
        starts = sets.waiting_from(stops << dwell, room)
        if not (passes or starts):
            return 0
    return starts


def _backwards(legs: list[_Leg], arrival: int) -> list[_States]:
    """For each station but the last: the minutes from which the train makes this arrival."""
    passes, stops, states = 0, 1 << arrival, []
    for position in reversed(range(len(legs))):
        (r0, r1, r2, r3), (e0, e1, e2, e3), *_rest = legs[position]
        starts = passes >> r2 & e2 | stops >> r3 & e3
        passes = passes >> r0 & e0 | stops >> r1 & e1
        if position:
            _runs, _entries, room, to_stop, dwell = legs[position - 1]
            passes, starts = passes & room, starts & room
            stops = sets.waiting_for(starts, room) >> dwell & to_stop
        states.append((passes, starts))
    return states[::-1]


def _traced(
    service: Service,
    legs: list[_Leg],
    behind: list[_States],
    time: int,
    choose: Callable[[int], int],
    start: int,
) -> Path:
    """It passes wherever it can. `time` counts from `start`."""
    start = (start + time) % DAY - time
    arrivals, departures, started = [time], [time], True
    for leg, onward in zip(legs, [*behind[1:], None], strict=True):
        way = 2 * started
        passing = time + leg.runs[way]
        started = not (onward and leg.entries[way] >> time & 1 and onward[0] >> passing & 1)
        time += leg.runs[way + started]
        arrivals.append(time)
        if onward and started:
            time = choose(sets.waiting_from(1 << time + leg.dwell, leg.room) & onward[1])
        departures.append(time)
    return Path(service, *(tuple([start + it for it in times]) for times in (arrivals, departures)))
