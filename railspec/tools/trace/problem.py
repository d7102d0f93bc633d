"""All that a route is traced against: the land, the places on it, and what a metre costs."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve
from scipy import ndimage

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _
from railspec.model.route import Route
from railspec.model.terrain import Array, Bounds, Grid, Terrain
from railspec.tools.fit.limits import Limits
from railspec.tools.source_edit import Refusal

_NODES, _FINEST = 1e6, 10.0
_FAR = 1e4
"""m. A clearance that no longer matters."""
_EVERYWHERE = Bounds(-math.inf, -math.inf, math.inf, math.inf)


@frozen
class Land:
    """The terrain near the route, quick to sample, and with an elevation everywhere."""

    ground: Grid
    obstacles: Grid
    """The distance to the nearest gap or forbidden area; negative within one."""
    bounds: Bounds

    @classmethod
    def of(cls, terrain: Terrain, route: Route, grade: float) -> "Land":
        marks = (route.stations[0], *route.points, route.stations[1])
        places = np.array([mark.place for mark in marks])
        levels = terrain.at(places)
        # A line may have to go far aside to gain its height, or to get round an area.
        corners = [
            c.place + c.radius * 1j**n for a in route.forbidden for c in a.corners for n in range(4)
        ]
        length = max(abs(np.diff(places)).sum(), abs(np.diff(levels)).sum() / grade * 1000, _FAR)
        bounds = Bounds.around(np.append(places, corners), length).within(terrain.bounds)
        step = max(math.sqrt(bounds.area / _NODES), _FINEST)
        ground = terrain.resampled(bounds, step)
        clearance = np.full(ground.elevations.shape, _FAR)
        if (gaps := np.isnan(ground.elevations)).any():
            outside, inside = (
                ndimage.distance_transform_edt(~gaps),
                ndimage.distance_transform_edt(gaps, return_indices=True),
            )
            clearance = (outside - inside[0] - 1) * step
            ground = evolve(ground, elevations=ground.elevations[tuple(inside[1])])
        obstacles = evolve(ground, elevations=clearance).resampled(bounds, 2 * step)
        for area in route.forbidden:
            np.minimum(
                obstacles.elevations, area.clearance(obstacles.places), out=obstacles.elevations
            )
        return cls(
            evolve(ground, bounds=_EVERYWHERE), evolve(obstacles, bounds=_EVERYWHERE), bounds
        )

    def beyond_edge(self, places: Array) -> Array:
        """How far outside the bounds; negative within them."""
        (west, south, east, north), x, y = self.bounds, places.real, places.imag
        return np.asarray(
            np.maximum(np.maximum(west - x, x - east), np.maximum(south - y, y - north))
        )


def refuse_misplaced(terrain: Terrain, route: Route) -> None:
    if faults := list(_misplaced(terrain, route)):
        raise Refusal(*faults)


def _misplaced(terrain: Terrain, route: Route) -> Iterator[Diagnostic]:
    for mark in (*route.stations, *route.points):
        place, span = np.array([mark.place]), mark.origin.span
        if np.isnan(terrain.at(place)[0]):
            hint = _("move it: the terrain spans {extent}", extent=terrain.bounds.extent)
            yield error(Code.NO_DATA, span, _("the terrain has no elevation here"), hint)
        for area in route.forbidden:
            if area.clearance(place)[0] <= 0:
                message = _("this lies within `{name}`", name=area.name)
                yield error(Code.CONTRADICTION, span, message, _("move one of them"))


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
    metre: float
    """What a metre of line costs besides its earthworks, in cubic metres of those."""
    reserve: float = 0.1
    """The share of the greatest working height that is kept for what a search does not see."""

    @property
    def marks(self) -> Array:
        start, end = self.ends
        return np.array([start.place, *(point.place for point in self.waypoints), end.place])

    @property
    def distance(self) -> float:
        return float(abs(np.diff(self.marks)).sum())

    @property
    def height(self) -> float:
        return (1 - self.reserve) * self.limits.greatest_height

    def margin(self, spacing: float) -> float:
        """The clearance at which samples so far apart cannot step over an obstacle."""
        return min(spacing / 2, 0.9 * float(self.land.obstacles.at(self.marks).min()))

    def reversed(self) -> "Problem":
        return evolve(self, ends=self.ends[::-1], waypoints=self.waypoints[::-1])
