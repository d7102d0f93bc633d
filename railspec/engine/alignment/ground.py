"""The ground under a line's axis: from its table, or sampled from its terrain along the plan."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from railspec.core.classes import define, frozen
from railspec.core.expressions import Array
from railspec.engine.alignment.plan import Plan
from railspec.model.line import Line
from railspec.model.terrain import Terrain

STEP = 10.0
TOLERANCE = 0.05
"""m. A sample is dropped if the ground without it is no farther off."""
_BATCH = 10_000.0


@frozen
class Ground:
    """Linear between its points."""

    chainages: Array
    elevations: Array

    def at(self, chainages: Array | float) -> Array:
        return np.asarray(np.interp(chainages, self.chainages, self.elevations))


@define
class OffTerrain(Exception):
    """The terrain has no elevation under the plan, from this chainage on."""

    line: Line
    chainage: float
    outside: bool
    """The plan leaves its bounds. Otherwise it meets a gap."""


def ground_of(line: Line, plan: Plan | None) -> Ground | None:
    if line.ground:
        return Ground(*np.array([(point.chainage, point.elevation) for point in line.ground]).T)
    if line.terrain is None or plan is None:
        return None
    marks = [mark.chainage for mark in line.fixed_elevations] + [c.at for c in line.culverts]
    chainages, elevations = _sampled(line, line.terrain, plan, marks)
    kept = simplified(chainages, elevations, TOLERANCE, np.flatnonzero(np.isin(chainages, marks)))
    return Ground(chainages[kept], elevations[kept].round(2))


def _sampled(line: Line, terrain: Terrain, plan: Plan, marks: list[float]) -> tuple[Array, Array]:
    """By batches, so that a mistyped point a world away is found at once."""
    batches = []
    for start in np.arange(plan.start, max(plan.end, plan.start + STEP), _BATCH):
        wanted = np.unique(
            [*np.arange(start, min(start + _BATCH, plan.end), STEP), plan.end, *marks]
        )
        chainages = wanted[(start <= wanted) & (wanted < start + _BATCH) & (wanted <= plan.end)]
        if start + _BATCH == plan.end:
            chainages = np.append(chainages, plan.end)
        places = plan.places(chainages)
        elevations = terrain.at(places)
        if (gaps := np.flatnonzero(np.isnan(elevations))).size:
            outside = not terrain.bounds.holds(places[gaps[0]])
            raise OffTerrain(line, float(chainages[gaps[0]]), outside)
        batches.append((chainages, elevations))
    chainages, elevations = np.concatenate(batches, axis=1)
    return chainages, elevations


def simplified(
    along: Array, values: Array, tolerance: float, kept: Iterable[int] = ()
) -> list[int]:
    """The indexes that Douglas and Peucker keep of a function, whose values may be complex."""
    found = sorted({0, len(along) - 1, *kept})
    waiting = list(pairwise(found))
    while waiting:
        first, last = waiting.pop()
        inner, ends = slice(first + 1, last), [first, last]
        errors = abs(values[inner] - np.interp(along[inner], along[ends], values[ends]))
        if errors.size and errors.max() > tolerance:
            found.append(worst := first + 1 + int(errors.argmax()))
            waiting += [(first, worst), (worst, last)]
    return sorted(found)
