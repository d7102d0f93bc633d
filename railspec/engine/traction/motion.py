"""The equation of motion on a constant grade, solved exactly for a tabulated force.

v² changes with distance as the net force does. So where the force is linear in v², v² is an
exponential of distance, and a step ends only at an event: the next point of the table, the speed
limit, or the end of the grade. The one error is the table's.

Speeds are in km/h, and `v2` is v². Distances are in m, times in s, forces and
grades in N/kN. A `pull` is a force as the v² that it adds in a metre, and its `growth` is the
share of itself by which it grows in a metre.
"""

from bisect import bisect_right
from enum import IntEnum
from math import expm1, log1p

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.force_table import ForceTable


class Drive(IntEnum):
    POWER = 0
    HOLD = 1
    BRAKE = 2
    COAST = 3
    REGENERATE = 4
    """With all of the regenerative brake, and no other."""


POWER, HOLD, BRAKE, COAST, REGENERATE = map(float, Drive)
Point = tuple[float, float, float, float]
"""A place and v² there; then the growth and the `Drive` on the way to it."""


def advance(table: ForceTable, drag: float, limit: float, end: float, points: list[Point]) -> None:
    """Go on from the last point to `end`, or until v² rises to `limit` or falls to nothing.

    `drag` is the pull of the grade. This is the innermost loop of a run, so it calls little,
    and keeps floats and integers apart: Python is quicker with operands of one type.
    """
    place, v2, _growth, _drive = points[-1]
    v2s, pulls, growths = table.cells
    cell = bisect_right(v2s, v2) - 1
    if rising := pulls[cell] + growths[cell] * v2 > drag:
        sense, onward, far = 1.0, 1, 1
    else:
        sense, onward, far = -1.0, -1, 0
        if v2 == v2s[cell]:
            cell -= 1
    while v2 < limit if rising else v2 > 0.0:
        growth = growths[cell]
        pull = pulls[cell] + growth * v2 - drag
        target = v2s[cell + far]
        if target > limit:
            target = limit
        # Where the pull dies away before the target, the speed only nears the balancing one.
        change = growth * (target - v2) / pull if pull * sense > 0.0 else -1.0
        if change <= -1.0 or (there := place + log1p(change) / growth) >= end:
            v2 += pull * expm1(growth * (end - place)) / growth
            v2 = v2 if (target - v2) * sense > 0.0 else target
            points.append((end, v2, growth, POWER))
            return
        place, v2 = there, target
        points.append((place, v2, growth, POWER))
        cell += onward


def durations(lengths: Array, speeds: Array, growths: Array) -> Array:
    """∫ ds / V over each step between two of the speeds."""
    before, after = speeds[:-1], speeds[1:]
    with np.errstate(all="ignore"):
        gain = np.expm1(growths * lengths)
        carried = before * (1 + gain)
        total = np.maximum(after + carried, 1e-100)
        excess = after**2 - before * carried
        bend = excess * gain / total**2
        root = np.maximum(np.sqrt(abs(bend)), 1e-100)
        arc = np.where(bend > 0, np.arctan(root), np.arctanh(root))
        times = 2 * gain / (growths * total) * arc / root
        # That form loses its digits as the speed settles. This one then has them all.
        if (settling := bend < -0.5).any():
            balance = np.sqrt(-excess / gain)
            lag = 2 / growths * np.log((after + balance) / (before + balance))
            times = np.where(settling, (lengths - lag) / balance, times)
    seconds: Array = 3.6 * times
    return seconds
