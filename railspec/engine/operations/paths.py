"""The quickest way through the occupied line, for every minute of departure at once.

Dynamic programming backwards from the last station: for each minute, the least time left for a
train that starts from a station then, and for one that passes it then.
"""

from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.engine.operations.conditions import NoTimetable
from railspec.engine.operations.minute_sets import WHOLE_DAY, Mask, as_mask, leading_to
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.results import Obstacle, ObstacleCause
from railspec.engine.operations.services import Path, Service
from railspec.model.timetable import DAY, Heading

Minutes = NDArray[np.int64]

MINUTES: Minutes = np.arange(DAY)
NEVER = 10**9
_TWO_DAYS: Minutes = np.arange(2 * DAY)


@frozen
class Paths:
    """A row for each call, and a column for each minute of departure."""

    service: Service
    arrivals: Minutes
    departures: Minutes
    possible: Mask
    delays: Minutes
    """Beyond the time that it would take alone on the line."""

    def leaving_at(self, minute: int) -> Path:
        """`minute` may be on a later day."""
        column, days = minute % DAY, minute - minute % DAY
        times = (tuple((t[:, column] + days).tolist()) for t in (self.arrivals, self.departures))
        return Path(self.service, *times)

    def cheapest(self, costs: "NDArray[np.float64] | Minutes") -> int:
        return int(np.where(self.possible, costs, np.inf).argmin())

    def soonest(self) -> Minutes:
        """For each minute, the wait for the departure that gets to the end first."""
        durations = np.where(self.possible, self.arrivals[-1] - MINUTES, NEVER)
        return _best_wait(durations, latest=True)[1]


def _best_wait(
    left: Minutes, latest: bool = False, full: Mask | None = None
) -> tuple[Minutes, Minutes]:
    """For each minute: the least time left if the train may wait, and how long it then waits.

    It cannot wait into a minute at which the station is `full`.
    """
    order = _TWO_DAYS[::-1] if latest else _TWO_DAYS
    keys = (np.concatenate([left, left]) + _TWO_DAYS) << 12 | order
    barriers = 0 if full is None else np.tile(full, 2).cumsum() << 45
    best = (np.minimum.accumulate((keys + barriers)[::-1])[::-1] - barriers)[:DAY]
    return (best >> 12) - MINUTES, order[best & 4095] - MINUTES


def _full(occupancy: Occupancy, station: int, dwell: int = 0) -> Mask:
    """The minutes of arrival at which it has no track for so long."""
    length = DAY + dwell
    full = ~occupancy.room(station, 0, length) & ((1 << length) - 1)
    return as_mask(leading_to(full, dwell) & WHOLE_DAY)


def _later(values: Minutes, minutes: int) -> Minutes:
    minutes %= DAY
    return np.concatenate([values[minutes:], values[:minutes]])


def find_paths(service: Service, occupancy: Occupancy) -> Paths:
    rules, sign, calls = occupancy.rules, service.sign, service.calls
    dwells = [call.least_stop for call in calls[:-1]] + [0]
    after_stop: Minutes = NEVER * _full(occupancy, calls[-1].station).astype(np.int64)
    after_pass: Minutes | None = None
    waits: list[Minutes] = []
    stops_next: list[dict[bool, Mask]] = []
    for position in reversed(range(len(calls) - 1)):
        stretch, left, stopping = service.stretches[position], {}, {}
        for starts in (True, False) if calls[position].dwell is None else (True,):
            options = []
            for stops, onward in ((True, after_stop), (False, after_pass)):
                if onward is not None:
                    run = rules.run(stretch, sign, starts, stops)
                    free = occupancy.free(stretch, sign, run)
                    options.append(np.where(free, run + _later(onward, run), NEVER))
            left[starts] = np.minimum(options[0], options[-1])
            stopping[starts] = options[0] < options[-1] if len(options) > 1 else options[0] >= 0
        station, dwell, full = calls[position].station, dwells[position], None
        if station in rules.station_tracks:
            full = _full(occupancy, station)
            left = {starts: np.where(full, NEVER, it) for starts, it in left.items()}
        ready, wait = _best_wait(left[True], full=full)
        after_stop, after_pass = dwell + _later(ready, dwell), left.get(False)
        if full is not None:
            after_stop = np.where(_full(occupancy, station, dwell), NEVER, after_stop)
        waits.append(wait)
        stops_next.append(stopping)
    possible = left[True] < NEVER
    if not possible.any():
        raise NoTimetable(_tightest(service, occupancy))

    arrivals, departures = [MINUTES], [MINUTES]
    started: Mask = np.ones(DAY, dtype=bool)
    for position, stretch in enumerate(service.stretches):
        stopping, now = stops_next[-1 - position], departures[-1] % DAY
        stopped = np.where(started, stopping[True][now], stopping.get(False, stopping[True])[now])
        run = rules.run(stretch, sign, False, False)
        arrivals.append(departures[-1] + run + rules.to_start * started + rules.to_stop * stopped)
        leaves = arrivals[-1] + dwells[position + 1]
        if position + 2 < len(calls):
            leaves = leaves + waits[-2 - position][leaves % DAY]
        departures.append(np.where(stopped, leaves, arrivals[-1]))
        started = stopped
    delays = arrivals[-1] - MINUTES - service.unhindered(rules).duration
    return Paths(service, np.array(arrivals), np.array(departures), possible, delays)


def _tightest(service: Service, occupancy: Occupancy) -> Obstacle:
    """The stretch with the least room for the train."""
    rules, sign = occupancy.rules, service.sign

    def shortfall(stretch: int) -> tuple[int, int, int]:
        needed = rules.run(stretch, sign, True, True)
        runs = range(1, needed + 1)
        gap = bisect_left(runs, True, key=lambda run: not occupancy.free(stretch, sign, run).any())
        return needed - gap, needed, gap

    blocked = [k for k in service.stretches if not occupancy.free(k, sign, shortfall(k)[1]).any()]
    stretch = max(blocked or service.stretches, key=lambda k: shortfall(k)[0])
    signs = (1, -1) if rules.single_track else (sign,)
    return Obstacle(
        cause=ObstacleCause.NO_GAP,
        stretch=stretch + 1,
        direction=Heading.of(sign),
        kind=service.kind,
        needed=shortfall(stretch)[1],
        longest_gap=shortfall(stretch)[2],
        trains=len(list(occupancy.passages(stretch, signs))),
        windows=occupancy.closures_of(stretch, sign),
    )
