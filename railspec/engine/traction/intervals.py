"""A run's steps gathered into rows: the working table of the currents, and the driver's card."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.duties import Duty
from railspec.engine.traction.motion import COAST
from railspec.engine.traction.results import CardRow, CurrentInterval, Move
from railspec.engine.traction.segments import Journey

_SPEED_BAND = 10
"""km/h. By hand, an interval ends at each ten, at each break of the profile and with the mode."""
_MOST_ROWS = 150
_SHORTEST = 1.0
"""s. No driver makes a shorter move, so the card has it in the row before."""


def _groups(*keys: Array) -> list[slice]:
    """Runs of points that agree in every key."""
    columns = np.array(keys)[:, 1:]
    changes = np.flatnonzero((columns[:, 1:] != columns[:, :-1]).any(axis=0)) + 2
    edges = [1, *changes.tolist(), len(keys[0])]
    return [slice(first, last) for first, last in pairwise(edges) if first < last]


def _legs(duty: Duty) -> Array:
    """For each point, the number of stops before it."""
    return np.append(0.0, (duty.trace.speeds[:-1] == 0).cumsum())


def current_intervals(journey: Journey, duty: Duty) -> Iterator[CurrentInterval]:
    trace, balance = duty.trace, duty.balance
    drawing = (duty.line_currents + duty.returned_currents + duty.motor_currents) > 0
    bands = np.where(drawing, balance.mean_speeds // _SPEED_BAND, -1)
    apart = _legs(duty), duty.attached.astype(float)
    groups = _groups(*apart, balance.modes * drawing, bands, trace.grades * drawing)
    if len(groups) > _MOST_ROWS:
        groups = _groups(*apart, trace.times // (trace.times[-1] / _MOST_ROWS))
    lines = duty.line_currents - duty.returned_currents
    for part in groups:
        minutes, first, last = balance.minutes[part], part.start - 1, part.stop - 1
        if not duty.attached[last] or (time := float(minutes.sum())) <= 0:
            continue
        current = float(lines[part] @ minutes) / time
        motor = float(duty.motor_currents[part] @ minutes) / time
        yield CurrentInterval(
            start=journey.chainage(float(trace.distances[first])),
            end=journey.chainage(float(trace.distances[last])),
            start_speed=float(trace.speeds[first]),
            end_speed=float(trace.speeds[last]),
            time=time,
            dwell=float(duty.standing[last]),
            line_current=current if duty.locomotive.has_currents else None,
            motor_current=motor if duty.locomotive.pulling.has("motor_current") else None,
            steady_overheat=float(duty.steady_overheats[part] @ minutes) / time
            if duty.heats
            else None,
            overheat=float(duty.overheats[last]) if duty.heats else None,
        )


def drivers_card(journey: Journey, duty: Duty) -> Iterator[CardRow]:
    trace, legs, moves = duty.trace, _legs(duty), duty.trace.drives.copy()
    for part in _groups(legs, moves)[1:]:
        seconds = 60 * duty.balance.minutes[part].sum()
        change = abs(trace.speeds[part.stop - 1] - trace.speeds[part.start - 1])
        # A short coast that trims a fraction of a km/h is nothing that a driver would do.
        trims = moves[part.start] == COAST and seconds < 10 and change < 0.5
        brief = trims or seconds < _SHORTEST
        if brief and legs[part.start] == legs[part.start - 1]:
            moves[part] = moves[part.start - 1]
    arrivals = trace.times / 60 + duty.waits.cumsum() - duty.waits
    for part in _groups(legs, moves):
        first, last = part.start - 1, part.stop - 1
        yield CardRow(
            move=list(Move)[int(moves[last])],
            start=journey.chainage(float(trace.distances[first])),
            end=journey.chainage(float(trace.distances[last])),
            start_speed=float(trace.speeds[first]),
            end_speed=float(trace.speeds[last]),
            time=float(arrivals[last]),
        )
