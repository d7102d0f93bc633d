"""A line as arrays, in the order in which a train meets it. It is the same for every train."""

from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.line.results import LineResult
from railspec.model.line import Line
from railspec.model.stock import Service

SAME_PLACE = 1e-6


@frozen
class LineArrays:
    """Places are chainages times the sign of the direction, so they always rise."""

    breaks: Array
    grades: Array
    heights: Array
    """The integral of the grade up to each break, in ‰·m."""
    axes: Array
    descents: Array
    """The steepest of each stretch: before the first axis, between two, and after the last."""
    limits: Array
    """Three rows: where each starts, where it ends, and its speed. The highest speed is first."""
    neutral_sections: Array
    """The start and the end of each in turn. Those that overlap are joined."""

    def elements(self, places: Array) -> "np.ndarray[tuple[int], np.dtype[np.intp]]":
        """The end elements go on past the ends of the line."""
        return self.breaks[1:-1].searchsorted(places)

    def heights_at(self, places: Array) -> Array:
        under = self.elements(places)
        heights: Array = self.heights[under] + self.grades[under] * (places - self.breaks[under])
        return heights


_arrays: WeakKeyDictionary[Line, dict[tuple[int, bool], LineArrays]] = WeakKeyDictionary()


def arrays_of(line: LineResult, sign: int, straightened: bool) -> LineArrays:
    known = _arrays.setdefault(line.model, {})
    if (sign, straightened) not in known:
        known[sign, straightened] = _lay_out(line, sign, straightened)
    return known[sign, straightened]


def with_curve_speeds(limits: Array, line: LineResult, sign: int, service: Service) -> Array:
    """The limits of `LineArrays`, and one for each curve with its transitions."""
    freight = service is Service.FREIGHT
    curves = [
        (*sorted((sign * it.start, sign * it.end)), it.freight_speed if freight else it.speed)
        for it in line.curve_speeds
    ]
    return _highest_first(np.hstack([limits, np.reshape(curves, (-1, 3)).T]))


def _highest_first(limits: Array) -> Array:
    return limits[:, np.argsort(-limits[2], kind="stable")]


def _lay_out(line: LineResult, sign: int, straightened: bool) -> LineArrays:
    model = line.model
    edges, grades = model.breaks, line.grades.reduced(sign)
    if straightened:
        groups = line.straightened
        edges = [*(it.start for it in groups), edges[-1]]
        grades = np.array(
            [g.reduced_grade if sign > 0 else g.backward_reduced_grade for g in groups]
        )
    breaks, grades = sign * np.array(edges)[::sign], grades[::sign].copy()
    heights = np.append(0, np.cumsum(grades * np.diff(breaks)))
    axes = np.sort(sign * np.array(list(model.axes.values())))
    descents = []
    for start, end in pairwise([breaks[0], *axes, breaks[-1]]):
        first, last = breaks.searchsorted((start + SAME_PLACE, end - SAME_PLACE))
        descents.append(-grades[max(first - 1, 0) : last].min(initial=0))
    limits = np.array([(it.from_, it.to, it.speed) for it in model.limits]).reshape(-1, 3).T
    limits[:2] = np.sort(sign * limits[:2], axis=0)
    neutral: list[float] = []
    for start, end in sorted(sorted(sign * at for at in it.ends) for it in model.neutral_sections):
        if neutral and start <= neutral[-1]:
            neutral[-1] = max(neutral[-1], end)
        else:
            neutral += start, end
    return LineArrays(
        breaks,
        grades,
        heights,
        axes,
        np.array(descents),
        _highest_first(limits),
        np.array(neutral),
    )
