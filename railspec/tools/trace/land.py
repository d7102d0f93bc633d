"""The terrain near a route, and what stands in a line's way on it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve
from scipy import ndimage

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _
from railspec.model.route import Area, Route
from railspec.model.terrain import Array, Bounds, Grid, Terrain
from railspec.tools.source_edit import Refusal
from railspec.tools.trace.polylines import length_of

_NODES, _FINEST = 1e6, 10.0
_FAR = 1e4
"""m. A clearance that no longer matters."""


@frozen
class Land:
    """Quick to sample, and as exact on a wide terrain as on a narrow one."""

    bounds: Bounds
    step: float
    """Of the coarse grids."""
    _fine: Grid
    _filled: Grid
    """Coarse, with the nearest elevation in each gap."""
    _clearances: Grid | None
    """None where nothing is in the way."""
    _areas: Sequence[Area]

    @classmethod
    def of(cls, terrain: Terrain, route: Route, grade: float) -> "Land":
        marks = (route.stations[0], *route.points, route.stations[1])
        places = np.array([mark.place for mark in marks])
        levels = terrain.at(places)
        # A line may have to go far aside to gain its height, or to get round an area.
        corners = [
            c.place + c.radius * 1j**n for a in route.forbidden for c in a.corners for n in range(4)
        ]
        length = max(length_of(places), abs(np.diff(levels)).sum() / grade * 1000, _FAR)
        bounds = Bounds.around(np.append(places, corners), length).within(terrain.bounds)
        step = max(math.sqrt(bounds.area / _NODES), _FINEST)
        coarse = terrain.resampled(bounds, step)
        fine = terrain if isinstance(terrain, Grid) else coarse
        clearance = np.full(coarse.elevations.shape, _FAR)
        if (gaps := _gaps(fine, coarse)).any():
            outside = ndimage.distance_transform_edt(~gaps)
            inside, nearest = ndimage.distance_transform_edt(gaps, return_indices=True)
            clearance = (outside - inside - 1) * step
            coarse = evolve(coarse, elevations=coarse.elevations[tuple(nearest)])
        clearances = evolve(coarse, elevations=clearance).resampled(bounds, 2 * step)
        for area in route.forbidden:
            known = clearances.elevations
            np.minimum(known, area.clearance(clearances.places), out=known)
        fine = evolve(fine, elevations=np.ascontiguousarray(fine.elevations, np.float32))
        is_open = not (gaps.any() or route.forbidden)
        return cls(bounds, step, fine, coarse, None if is_open else clearances, route.forbidden)

    @property
    def resolution(self) -> float:
        """Of the elevations."""
        nodes, columns = self._fine.nodes, self._fine.elevations.shape[1]
        return float((nodes.east - nodes.west) / (columns - 1))

    def ground(self, places: Array) -> Array:
        """With an elevation everywhere, in single precision."""
        elevations = self._fine.extended(places, np.float32)
        if (gaps := np.isnan(elevations)).any():
            elevations[gaps] = self._filled.extended(places[gaps])
        return elevations

    def grid(self, step: float, bounds: Bounds | None = None) -> Grid:
        bounds = bounds or self.bounds
        east, north = bounds.axes(step)
        elevations = self.ground(east + 1j * north[:, None]).astype(float)
        return Grid(self._fine.name, bounds, bounds, elevations)

    def clearance(self, places: Array) -> Array:
        """The distance to the nearest gap or forbidden area; negative within one."""
        if self._clearances is None:
            return np.full(places.shape, _FAR)
        clearances = self._clearances.extended(places)
        # A narrow area may lie between the nodes.
        if self._areas and (near := abs(clearances) < 3 * self.step).any():
            exact = (area.clearance(places[near]) for area in self._areas)
            clearances[near] = np.min([clearances[near], *exact], axis=0)
        return clearances


def _gaps(fine: Grid, coarse: Grid) -> Array:
    """The coarse nodes that are in a gap, or are the nearest to a small one."""
    gaps, missing = np.isnan(coarse.elevations), np.isnan(fine.elevations)
    if missing.any():
        rows, columns = np.nonzero(missing & ~ndimage.binary_erosion(missing))
        east, north = fine.axes
        places = east[columns] + 1j * north[rows]
        gaps.flat[coarse.nearest(places[coarse.bounds.holds(places)])] = True
    return np.asarray(gaps)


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
