"""All that a route is traced against: the land, the places on it, and what a metre costs."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.model.route import Route
from railspec.model.terrain import Array
from railspec.tools.fit.limits import Limits
from railspec.tools.trace.height_costs import HeightCosts
from railspec.tools.trace.land import Land
from railspec.tools.trace.polylines import length_of


class End(NamedTuple):
    place: complex
    inward: complex | None
    """The direction in which the line leaves it, where that is fixed."""
    elevation: float | None
    site: float
    straight: float
    """The site, and the room that it needs to grow."""
    sidings: float


class Waypoint(NamedTuple):
    place: complex
    within: float


@frozen
class Problem:
    land: Land
    limits: Limits
    ends: tuple[End, End]
    waypoints: Sequence[Waypoint]
    grade: float
    """The tracing grade, ‰."""
    radius: float
    metre_cost: float
    """What a metre of line costs besides its earthworks, in cubic metres of those."""
    reserve: float = 0.1
    """The share of the greatest working height that is kept for what a search does not see."""

    @property
    def route(self) -> Route:
        route = self.limits.line.route
        assert route is not None
        return route

    @cached_property
    def marks(self) -> Array:
        start, end = self.ends
        return np.array([start.place, *(point.place for point in self.waypoints), end.place])

    @cached_property
    def distance(self) -> float:
        return length_of(self.marks)

    @cached_property
    def far_elevation(self) -> float:
        fixed = self.ends[1].elevation
        return float(self.land.ground(self.marks[-1:])[0]) if fixed is None else fixed

    @property
    def height(self) -> float:
        return (1 - self.reserve) * self.limits.greatest_height

    @cached_property
    def costs(self) -> HeightCosts:
        return HeightCosts.of(self.limits, self.height)

    def margin(self, spacing: float) -> float:
        """The clearance at which samples so far apart cannot step over an obstacle."""
        return min(spacing / 2, 0.9 * self._least_clearance)

    @cached_property
    def _least_clearance(self) -> float:
        return float(self.land.clearance(self.marks).min())

    def reversed(self) -> "Problem":
        return evolve(self, ends=self.ends[::-1], waypoints=self.waypoints[::-1])
