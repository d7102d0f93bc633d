"""Questions that are answered by driving the train, or by reading a run that was driven."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

import numpy as np

from railspec.core.expressions import Array
from railspec.core.rounding import round_up
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.motion import POWER, ForceTable
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_curve import Trace

_RATED_SPEED_SLACK = 0.05
"""km/h. A train of exactly the rated mass settles at the rated speed, give or take rounding."""


def greatest_mass(below: float, step: float, passes: Callable[[float], bool]) -> float | None:
    """The greatest whole number of steps, under a mass that fails, that passes."""
    candidates = range(1, round_up(below / step))
    passing = bisect_left(candidates, True, key=lambda steps: not passes(steps * step))
    return passing * step if passing else None


def fitting_mass(consist: Consist, useful_length: float) -> float | None:
    """With the wagons counted as they will be once the user gives this mass."""
    made_up, step = consist.formation.made_up, consist.train.method.mass_step
    return greatest_mass(consist.mass, step, lambda m: made_up(m, nearest=True).fits(useful_length))


def element_at(journey: Journey, distance: float) -> int:
    breaks = journey.line.model.breaks
    return min(max(bisect_right(breaks, journey.chainage(distance)), 1), len(breaks) - 1)


def spells_below(trace: Trace, consist: Consist) -> list[list[int]]:
    """Each spell below the rated speed, as its points on grades too steep to keep that speed.

    A train that falls from the rated speed is at fault at once. One on its way up from a stop or
    a limit is at fault only if it labours on such grades for more than its own length.
    """
    rated = min(consist.train.locomotive.rated_speed, consist.formation.top_speed)
    rated -= _RATED_SPEED_SLACK
    slow = (trace.drives == POWER) & (trace.speeds < rated)
    slow[0] = False
    steep = trace.grades > trace.tables.power.at(max(rated, 0))
    if not (slow & steep).any():
        return []
    lengths, length = np.diff(trace.distances, prepend=0), consist.length()
    starts = np.flatnonzero(slow[1:] & ~slow[:-1]) + 1
    ends = np.flatnonzero(slow & ~np.append(slow[1:], False)) + 1
    spells = []
    for start, end in zip(starts, ends, strict=True):
        points = start + np.flatnonzero(steep[start:end])
        if len(points) and (trace.speeds[start - 1] >= rated or lengths[points].sum() > length):
            spells.append(points.tolist())
    return spells


def element_before(journey: Journey, trace: Trace, point: int) -> int:
    """The element over which the train came to a point."""
    return element_at(journey, float(trace.distances[point - 1] + trace.distances[point]) / 2)


def holding_speed(consist: Consist, grade: float) -> float:
    """The greatest that service brakes hold on a descent; 0 where they hold none."""
    forces = np.minimum.accumulate(consist.sample.forces.service_braking)
    return float(np.interp(grade, -forces, consist.sample.speeds))


def balancing_speeds(table: ForceTable, grades: Array) -> Array:
    """The speed to which a train gathers on each grade: 0 where it cannot move at all."""
    forces = np.minimum.accumulate(table.forces)
    return np.interp(-grades, -forces, table.speeds)
