"""The cells in which a search sorts its lines: large ones far and wide, small ones near a way."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.ndimage import distance_transform_edt

from railspec.core.classes import frozen
from railspec.model.terrain import Array, Grid
from railspec.tools.trace.polylines import evenly, length_of
from railspec.tools.trace.problem import Problem
from railspec.tools.trace.survey import Survey

HEADINGS = 48
WIDENING = 1.15
"""Of the least radius. It leaves room for the transitions and straights that come later."""
_CELLS = 4000
_STEP = 1.45
"""In cells. A step must leave its cell."""
_FINE_STEP, _LEAST_STEP = 250.0, 150.0
"""m. The first is fine enough. The second is for a land so small that it costs nothing more."""
_FINER = 3.5
"""The most by which a step is shorter than that of the search before."""
_BESIDE, _WIDTH = 2.5, 12
"""In cells: those that are kept on each side of a known way, and the least width of the whole."""


def steps(problem: Problem, survey: Survey) -> list[float]:
    """One for each search, from the coarsest. That one covers the whole land."""
    turn = max(WIDENING * problem.radius * math.tau / HEADINGS, _LEAST_STEP)  # it leaves its sector
    whole = max(_STEP * math.sqrt(problem.land.bounds.area / _CELLS), turn)
    finest = max(_STEP * _WIDTH * length_of(survey.way) / _CELLS, _FINE_STEP, turn)
    if whole < 1.3 * finest:
        return [whole]
    count = 1 + math.ceil(math.log(whole / finest, _FINER))
    return [float(step) for step in np.geomspace(whole, finest, count)]


@frozen
class Cells:
    step: float
    _grid: Grid
    _numbers: Array
    """For each node of the grid; -1 for one that is left out."""

    @classmethod
    def of(cls, survey: Survey, step: float, ways: Sequence[Array] = ()) -> "Cells":
        """Those beside the survey's way and these, and then those of the least detour."""
        grid = survey.detours.resampled(survey.detours.bounds, step / _STEP)
        elsewhere = np.ones(grid.elevations.shape, bool)
        for way in (survey.way, *ways):
            elsewhere.flat[grid.nearest(evenly(way, 4 * _CELLS))] = False
        aside = distance_transform_edt(elsewhere)
        ranks = np.where(aside <= _BESIDE, -1, grid.elevations + aside * step / 4).ravel()
        # The edges of a land add to the cells that its area holds.
        kept = ranks.argsort(kind="stable")[: max(int(1.2 * _CELLS), int((ranks < 0).sum()))]
        numbers = np.full(ranks.size, -1)
        numbers[kept] = np.arange(len(kept))
        return cls(step, grid, numbers)

    @property
    def size(self) -> float:
        return self.step / _STEP

    @property
    def count(self) -> int:
        return int(self._numbers.max()) + 1

    def at(self, places: Array) -> Array:
        return np.asarray(self._numbers[self._grid.nearest(places)])
