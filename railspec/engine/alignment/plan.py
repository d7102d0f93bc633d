"""A plan laid out: one chain of elements, and the curves that they make."""

from collections.abc import Sequence

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.alignment import element_rows, vertex_curves
from railspec.engine.alignment.elements import PlanElement, located
from railspec.engine.alignment.results import PlanCurve
from railspec.model.plan import PlanRow, element_rows_of, points_of


@frozen
class Plan:
    elements: Sequence[PlanElement]
    curves: Sequence[PlanCurve]
    by_vertices: bool

    @property
    def start(self) -> float:
        return self.elements[0].start

    @property
    def end(self) -> float:
        return self.elements[-1].end

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def last_straight(self) -> float:
        return self.end - (self.curves[-1].end if self.curves else self.start)

    @property
    def ends(self) -> tuple[complex, complex]:
        return self.elements[0].place, self.elements[-1].end_place

    @property
    def straight_distance(self) -> float:
        return abs(self.ends[1] - self.ends[0])

    @property
    def corners(self) -> list[complex]:
        """Its ends, and between them the vertex of each curve that has one."""
        inner = (curve.corner for curve in self.curves if curve.corner is not None)
        return [self.ends[0], *inner, self.ends[1]]

    def places(self, chainages: Array) -> Array:
        """Of the axis, as east + north × 1j."""
        return located(self.elements, chainages)[0]

    def locate(self, chainage: float) -> tuple[float, float, float]:
        """Easting, northing and heading (radians, anticlockwise from east)."""
        (place,), (direction,) = located(self.elements, np.array([chainage]))
        return float(place.real), float(place.imag), float(direction)


def turned(curve: PlanCurve, chainages: Array) -> Array:
    """The angle turned since the curve's start, in radians."""
    angles = (it.turned(np.clip(chainages - it.start, 0, it.length)) for it in curve.elements)
    return abs(sum(angles, np.zeros(np.shape(chainages))))


def lay_out(rows: Sequence[PlanRow], start: float) -> Plan:
    points = points_of(rows)
    if elements := element_rows_of(rows):
        chain = element_rows.chain_of(points[0], elements, start)
        return Plan(chain, list(element_rows.curves_of(chain)), by_vertices=False)
    return Plan(*vertex_curves.chain_and_curves(points, start), by_vertices=True)
