"""The ground's surface, in the coordinates of the plan."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np
from attrs import field
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _, amount
from railspec.model.alignment import Position
from railspec.model.schema import ELEVATION, slot

Array = NDArray[Any]
"""Of elevations, of places, or of flags and indexes that pick among them."""


@frozen(kw_only=True, eq=False)
class SpotHeight(Position):
    elevation: float = slot(ELEVATION, N_("Elevation"))


class Bounds(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, places: Array, margin: float = 0) -> "Bounds":
        east, north = places.real, places.imag
        return cls(
            east.min() - margin, north.min() - margin, east.max() + margin, north.max() + margin
        )

    @property
    def area(self) -> float:
        return (self.east - self.west) * (self.north - self.south)

    @property
    def extent(self) -> str:
        """In words, for a message."""
        edges = {name: amount(edge, "m", 0) for name, edge in self._asdict().items()}
        return _("east {west} to {east}, north {south} to {north}", **edges)

    def within(self, other: "Bounds") -> "Bounds":
        return Bounds(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def axes(self, step: float) -> tuple[Array, Array]:
        """The eastings and northings of nodes from edge to edge, at most a step apart."""
        east = np.linspace(self.west, self.east, int((self.east - self.west) / step) + 2)
        return east, np.linspace(self.south, self.north, int((self.north - self.south) / step) + 2)

    def beyond_edge(self, places: Array) -> Array:
        """How far outside; negative within."""
        x, y = places.real, places.imag
        across, up = (
            np.maximum(self.west - x, x - self.east),
            np.maximum(self.south - y, y - self.north),
        )
        return np.asarray(np.maximum(across, up))

    def holds(self, places: Array) -> Array:
        east, north, dust = places.real, places.imag, 1e-3
        across = (self.west - dust <= east) & (east <= self.east + dust)
        return across & (self.south - dust <= north) & (north <= self.north + dust)


@frozen(eq=False)
class Terrain(ABC):
    """A place on it is a complex number: its easting, plus its northing times `1j`."""

    name: str
    bounds: Bounds
    system: str | None = field(default=None, kw_only=True)
    """Its coordinate system, as a code such as `EPSG:32635` or else as WKT, where it is known."""

    @abstractmethod
    def at(self, places: Array) -> Array:
        """Elevations; NaN in a gap, and outside the bounds."""

    def resampled(self, bounds: Bounds, step: float) -> "Grid":
        """Over these bounds, with nodes at most a step apart."""
        east, north = bounds.axes(step)
        elevations = np.array([self.at(east + 1j * row) for row in north])
        return Grid(self.name, bounds, bounds, elevations)


@frozen(eq=False)
class Grid(Terrain):
    """Bilinear between its nodes, and level from the outer ones to the edges of their cells."""

    nodes: Bounds
    elevations: Array
    """Rows from south to north."""

    @property
    def axes(self) -> tuple[Array, Array]:
        rows, columns = self.elevations.shape
        return np.linspace(*self.nodes[0::2], columns), np.linspace(*self.nodes[1::2], rows)

    @property
    def places(self) -> Array:
        east, north = self.axes
        return np.asarray(east + 1j * north[:, None])

    def nearest(self, places: Array) -> Array:
        """The number of each place's node, counted row by row."""
        (rows, columns), nodes = self.elevations.shape, self.nodes
        column, across = _cell(places.real, nodes.west, nodes.east, columns)
        row, up = _cell(places.imag, nodes.south, nodes.north, rows)
        return np.asarray((row + (up > 0.5)) * columns + column + (across > 0.5))

    def at(self, places: Array) -> Array:
        (rows, columns), nodes = self.elevations.shape, self.nodes
        column, across = _cell(places.real, nodes.west, nodes.east, columns)
        row, up = _cell(places.imag, nodes.south, nodes.north, rows)
        flat, corner = self.elevations.ravel(), row * columns + column
        lower = flat[corner] * (1 - across) + flat[corner + 1] * across
        upper = flat[corner + columns] * (1 - across) + flat[corner + columns + 1] * across
        return np.where(self.bounds.holds(places), lower + (upper - lower) * up, np.nan)


def _cell(values: Array, first: float, last: float, count: int) -> tuple[Array, Array]:
    """The node before each value, and the share of the way to the next."""
    steps = np.clip((values - first) * ((count - 1) / (last - first)), 0, count - 1)
    before = np.minimum(steps.astype(np.intp), count - 2)
    return before, steps - before
