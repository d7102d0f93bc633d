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
        corner, across, up = self._cells(places, float)
        return np.asarray(corner + (up > 0.5) * self.elevations.shape[1] + (across > 0.5))

    def at(self, places: Array) -> Array:
        return np.where(self.bounds.holds(places), self.extended(places), np.nan)

    def extended(self, places: Array, precision: type = float) -> Array:
        """As `at`, but level beyond the bounds. Single precision is quicker."""
        corner, across, up = self._cells(places, precision)
        flat, columns, rest = self.elevations.ravel(), self.elevations.shape[1], 1 - across
        lower = flat.take(corner) * rest + flat[1:].take(corner) * across
        upper = flat[columns:].take(corner) * rest + flat[columns + 1 :].take(corner) * across
        return np.asarray(lower + (upper - lower) * up)

    def _cells(self, places: Array, precision: type) -> tuple[Array, Array, Array]:
        """The node to the south-west of each place, and the shares of the way east and north."""
        (rows, columns), nodes = self.elevations.shape, self.nodes
        column, across = _cell(
            places.real - nodes.west, nodes.east - nodes.west, columns, precision
        )
        row, up = _cell(places.imag - nodes.south, nodes.north - nodes.south, rows, precision)
        return row * columns + column, across, up


def _cell(along: Array, length: float, count: int, precision: type) -> tuple[Array, Array]:
    """The node before each distance along an axis, and the share of the way to the next."""
    steps = np.multiply(along, (count - 1) / length, dtype=precision).clip(0, count - 1)
    before = np.floor(steps).clip(0, count - 2)
    return before.astype(np.intp), steps - before
