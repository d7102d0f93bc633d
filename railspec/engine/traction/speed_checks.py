"""Where a train falls below its rated speed, and which speeds it can hold on a grade."""

from bisect import bisect_right

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.force_table import ForceTable
from railspec.engine.traction.motion import POWER
from railspec.engine.traction.segments import Journey, Segments
from railspec.engine.traction.trajectory import Tables, Trajectory

_RATED_SPEED_SLACK = 0.05
"""km/h. A train of exactly the rated mass settles at the rated speed, give or take rounding."""


def element_at(journey: Journey, distance: float) -> int:
    breaks = journey.line.model.breaks
    return min(max(bisect_right(breaks, journey.chainage(distance)), 1), len(breaks) - 1)


def spells_below(trace: Trajectory, consist: Consist) -> list[list[int]]:
    """Each spell below the rated speed, as its points on grades too steep to keep that speed.

    A train that falls from the rated speed is at fault at once. One on its way up from a stop or
    a limit is at fault only if it labours on such grades for more than its own length.
    """
    rated = trace.each(lambda it: min(it.formation.rated_speed, it.formation.top_speed))
    rated = np.full(len(trace.speeds), rated - _RATED_SPEED_SLACK)
    slow = (trace.drives == POWER) & (trace.speeds < rated)
    slow[0] = False
    steep = trace.grades > trace.force("traction", rated)
    if not (slow & steep).any():
        return []
    lengths, length = np.diff(trace.distances, prepend=0), consist.length()
    starts = np.flatnonzero(slow[1:] & ~slow[:-1]) + 1
    ends = np.flatnonzero(slow & ~np.append(slow[1:], False)) + 1
    spells = []
    for start, end in zip(starts, ends, strict=True):
        points = start + np.flatnonzero(steep[start:end])
        if len(points) and (
            trace.speeds[start - 1] >= rated[start] or lengths[points].sum() > length
        ):
            spells.append(points.tolist())
    return spells


def element_before(journey: Journey, trace: Trajectory, point: int) -> int:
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


def steady_speeds(way: Segments) -> Array:
    """The balancing speed on each segment, within its limit. A neutral section is not counted."""
    speeds = way.speed_limits.copy()
    for n, consist in enumerate(way.consists):
        part, table = way.haulage == n, Tables.of(consist.hauled(consist.formation.helpers)).power
        speeds[part] = np.minimum(speeds[part], balancing_speeds(table, way.grades[part]))
    return speeds
