"""Where lines from the two stations meet, a corridor is found. The best unlike ones are kept."""

import math
from collections.abc import Sequence

import numpy as np

from railspec.model.terrain import Array
from railspec.tools.trace.problem import Problem
from railspec.tools.trace.search import Cells, Search

_DEAREST = 1.7
"""Times the best. A dearer corridor is no variant."""
_MOST_TIPS, _MOST_TRIED = 1_000_000, 1500
_SAMPLES = 60


def corridors(problem: Problem, count: int) -> list[Array]:
    """The places along each, the cheapest first."""
    cells = Cells.of(problem)
    forward, backward = Search(problem, cells), Search(problem.reversed(), cells)
    best, growing = math.inf, [(forward, backward), (backward, forward)]
    while growing and (
        best == math.inf or (count > 1 and forward.count + backward.count < _MOST_TIPS)
    ):
        own, other = growing.pop(0)
        if (new := own.grow(_DEAREST * best)) is not None:
            best = min(best, _meetings(own, other, new)[2].min(initial=math.inf))
            growing.append((own, other))
        elif best == math.inf and own.count > 1000:
            return []  # it has been wherever it can go
    near, far, costs = _meetings(forward, backward, forward.best[forward.best > 0])
    # One for each cell of the land is enough.
    order = costs.argsort(kind="stable")
    order = order[costs[order] <= _DEAREST * best]
    spots = (forward.tips.place[near[order]] / cells.step).round()
    order = order[np.sort(np.unique(spots, return_index=True)[1])]
    found: list[Array] = []
    for n in order[:_MOST_TRIED]:
        way = np.append(forward.way_to(near[n]), backward.way_to(far[n])[-2::-1])
        if is_unlike(way, found, problem) and not crosses_itself(way):
            found.append(way)
            if len(found) == count:
                break
    return found


def _meetings(own: Search, other: Search, tips: Array) -> tuple[Array, Array, Array]:
    """These tips, those that face them, and the cost of each whole line."""
    problem = own.problem
    facing = other.best[own.cells.of_tips(own.tips.pick(tips), facing=True)]
    tips, facing = tips[facing > 0], facing[facing > 0]
    near, far = own.tips.pick(tips), other.tips.pick(facing)
    gap = (far.place - near.place) * np.exp(-1j * near.heading)
    # What the joint lacks in height, the line must make up in length.
    length = np.maximum(gap.real, 1.5 * abs(far.elevation - near.elevation) / problem.grade * 1000)
    return tips, facing, near.cost + far.cost + problem.metre * (length + abs(gap.imag))


def evenly(way: Array, count: int = _SAMPLES) -> Array:
    along = np.cumsum([0, *abs(np.diff(way))])
    return np.asarray(np.interp(np.linspace(0, along[-1], count), along, way))


def is_unlike(way: Array, others: Sequence[Array], problem: Problem) -> bool:
    """A third of it lies well away from each of the others."""
    apart, own = max(500, problem.distance / 20), evenly(way)[:, None]
    return all(
        (abs(own - evenly(other, 4 * _SAMPLES)).min(axis=1) > apart).mean() >= 1 / 3
        for other in others
    )


def crosses_itself(way: Array) -> bool:
    starts, legs = way[:-1], np.diff(way)
    before, after = (
        ((ends[None] - starts[:, None]) * legs[:, None].conj()).imag for ends in (starts, way[1:])
    )
    parts = before * after < -1  # not 0, for the sake of points in one line
    return bool(np.triu(parts & parts.T, 2).any())
