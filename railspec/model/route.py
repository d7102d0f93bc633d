"""Where a line is to go, before it has a plan."""

import numpy as np

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.alignment import Position
from railspec.model.norms import Layout, StationKind
from railspec.model.schema import (
    BEARING,
    STATION,
    STEEPNESS,
    Choice,
    Declared,
    Flag,
    Measure,
    Record,
    Rows,
    Words,
    slot,
)
from railspec.model.terrain import Array


@frozen(kw_only=True, eq=False)
class Terminus(Position):
    """The line ends here, and the station's site runs inwards from it."""

    name: str = slot(STATION, N_("Name"))
    bearing: float | None = slot(
        BEARING, N_("Bearing of the line there; clockwise from north"), None
    )
    kind: StationKind = slot(Choice(StationKind), N_("Kind of station"), StationKind.PASSING_LOOP)
    layout: Layout = slot(Choice(Layout), N_("Layout of its tracks"), Layout.TRANSVERSE)


@frozen(kw_only=True, eq=False)
class FixedPoint(Position):
    radius: float = slot(Measure("m", 1, 1e5), N_("Radius; the line comes at least so near"), 1.0)


@frozen(kw_only=True, eq=False)
class Corner(Position):
    radius: float = slot(Measure("m", 0, 1e5), N_("Radius; the line keeps so far away"), 0.0)


@frozen(kw_only=True, eq=False)
class Area(Record):
    """A polygon, and a circle round each corner that has a radius."""

    name: str = slot(Words(), N_("Name"))
    title: str | None = slot(Words(), N_("Title"), None)
    corners: tuple[Corner, ...] = slot(Rows(Corner, "point"), N_("Corners, in order"))

    def clearance(self, places: Array) -> Array:
        """The distance of each place from the area; negative inside it."""
        corners = [corner.place for corner in self.corners]
        nearest, inside = np.full(places.shape, np.inf), np.zeros(places.shape, bool)
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
            if a != b:
                seen = (places - a) / (b - a)
                nearest = np.minimum(nearest, abs(seen - seen.real.clip(0, 1)) * abs(b - a))
                level_with = (a.imag > places.imag) != (b.imag > places.imag)
                inside ^= level_with & (seen.imag * (b.imag - a.imag) > 0)
        clearance = np.where(inside, -nearest, nearest)
        for corner in self.corners:
            clearance = np.minimum(clearance, abs(places - corner.place) - corner.radius)
        return clearance


@frozen(kw_only=True, eq=False)
class Route(Declared):
    kind = "route"

    stations: tuple[Terminus, ...] = slot(Rows(Terminus, "station"), N_("The two ends"))
    points: tuple[FixedPoint, ...] = slot(
        Rows(FixedPoint, "point"), N_("Points to pass through, in order"), ()
    )
    forbidden: tuple[Area, ...] = slot(Rows(Area, "forbidden"), N_("Areas to keep out of"), ())
    tracing_reserve: float | None = slot(
        STEEPNESS, N_("Reserve of the ruling grade for curves; by default the method's"), None
    )
    greatest_height: float | None = slot(
        Measure("m", 1, 200).usually(2, 100),
        N_("Greatest working height; by default the greatest that the prices cover"),
        None,
    )
    structures: bool = slot(Flag(), N_("Tunnels and viaducts may be built"), True)
    tunnel_rock: str | None = slot(Words(), N_("Rock of the tunnels; by default the dearest"), None)
    viaduct_cost: float | None = slot(
        Measure("kUAH/m", 0.001, 1e5).usually(5, 5000),
        N_("Cost of a metre of viaduct; by default from the prices of bridges"),
        None,
    )
