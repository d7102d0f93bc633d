"""The curves on each element, from its own row or from the plan."""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from railspec.engine.alignment.plan import Plan, turned
from railspec.model.line import Line


class ElementCurve(NamedTuple):
    """The part of a curve that lies on one element."""

    radius: float
    arc: float
    """The length of circle that turns as much as this part does."""
    whole_length: float
    whole_angle: float


ElementCurves = list[tuple[ElementCurve, ...]]


def curves_by_element(line: Line, plan: Plan | None) -> ElementCurves:
    if plan is None:
        return [
            tuple(ElementCurve(c.radius, c.arc, c.arc, c.turn) for c in e.curves)
            if e.curves
            else ()
            for e in line.profile
        ]
    bends: ElementCurves = [() for _ in line.profile]
    for curve in plan.curves:
        first = max(bisect_right(line.breaks, curve.start) - 1, 0)
        edges = np.array(line.breaks[first : bisect_left(line.breaks, curve.end) + 1])
        for element, angle in enumerate(np.diff(turned(curve, edges)).tolist(), first):
            if not math.isclose(angle, 0, abs_tol=1e-12):
                bends[element] += (
                    ElementCurve(curve.radius, curve.radius * angle, curve.length, curve.angle),
                )
    return bends
