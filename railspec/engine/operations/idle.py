"""How long wagons stand at a station. The day repeats; those of one kind are interchangeable."""

from collections import deque
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from railspec.engine.operations.paths import Minutes
from railspec.engine.operations.results import Standing
from railspec.model.timetable import DAY


class Event(NamedTuple):
    time: int
    wagons: int
    train: int


def match(arrivals: Sequence[Event], departures: Sequence[Event], handling: int) -> list[Standing]:
    """Pair arrivals with departures for the least wagon-hours.

    Wagon-hours are the area under the stock of ready wagons, so they are least when that stock
    touches zero once a day. From that moment, first in is first out.
    """
    events = sorted(
        [((e.time + handling) % DAY, 0, e.wagons, e) for e in arrivals if e.wagons]
        + [(e.time % DAY, 1, -e.wagons, e) for e in departures if e.wagons]
    )
    stock = list(accumulate(change for _, _, change, _ in events))
    start = stock.index(min(stock)) + 1 if events else 0
    ready: deque[tuple[int, int, Event]] = deque()
    standing = []
    for position in range(start, start + len(events)):
        time, _, change, event = events[position % len(events)]
        time += DAY * (position // len(events))
        if change > 0:
            ready.append((time, change, event))
        while change < 0:
            since, wagons, arrival = ready.popleft()
            taken = min(wagons, -change)
            minutes = handling + time - since
            standing.append(
                Standing(
                    wagons=taken,
                    arrives_with=arrival.train,
                    arrival=arrival.time % DAY,
                    leaves_with=event.train,
                    departure=arrival.time % DAY + minutes,
                    wagon_hours=taken * minutes / 60,
                )
            )
            change += taken
            if taken < wagons:
                ready.appendleft((since, wagons - taken, arrival))
    return sorted(standing, key=lambda group: (group.arrival, group.departure))


def wagon_minutes(
    arrivals: Sequence[Event],
    departures: Sequence[Event],
    handling: int,
    drop: tuple[Minutes, int],
    pickup: tuple[Minutes, int],
) -> Minutes:
    """What `match` would come to, for many times at once at which one more train might call."""
    changes = np.zeros(DAY, dtype=np.int64)
    for event in arrivals:
        changes[(event.time + handling) % DAY] += event.wagons
    for event in departures:
        changes[event.time % DAY] -= event.wagons
    stock = changes.cumsum()
    ready, leaves = (drop[0] + handling) % DAY, pickup[0] % DAY
    dropped, picked = drop[1], pickup[1]
    # The stock is at its lowest just after some departure.
    lowest = np.minimum(stock[leaves] + dropped * (ready <= leaves) - picked, 0)
    for time in {event.time % DAY for event in departures if event.wagons}:
        level = stock[time] + dropped * (ready <= time) - picked * (leaves <= time)
        lowest = np.minimum(lowest, level)
    area = stock.sum() + dropped * (DAY - ready) - picked * (DAY - leaves) - DAY * lowest
    total: Minutes = area + handling * (dropped + sum(event.wagons for event in arrivals))
    return total
