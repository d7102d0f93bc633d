"""The rows of a line's profile, and those that lie along it."""

import math

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.alignment import (
    ROW_WAIVERS,
    Extent,
    Waiver,
)
from railspec.model.norms import Layout, StationKind
from railspec.model.schema import (
    CHAINAGE,
    COST,
    ELEMENT_LENGTH,
    ELEVATION,
    GRADE,
    LENGTH,
    RADIUS,
    SPEED,
    STATION,
    Choice,
    Flag,
    Measure,
    Record,
    Rows,
    slot,
    whole,
)

_VERTICAL_RADIUS = Measure("m", 10, 1e7).usually(200, 1e6)
_TURN = Measure("°", 0.001, 720).usually(0.1, 270)


@frozen(kw_only=True, eq=False, slots=True)
class Curve(Record):
    radius: float = slot(RADIUS, N_("Radius"))
    length: float | None = slot(LENGTH.usually(10, 20_000), N_("Length"), None)
    angle: float | None = slot(_TURN, N_("Turning angle"), None)

    @property
    def arc(self) -> float:
        """Its length, m, whichever way it was given."""
        return self.length or self.radius * math.radians(self.angle or 0)

    @property
    def turn(self) -> float:
        """Its angle, °, whichever way it was given."""
        return self.angle or math.degrees(self.arc / self.radius)


@frozen(kw_only=True, eq=False)
class Site(Record):
    """A station, on the element that holds it."""

    name: str = slot(STATION, N_("Name"))
    kind: StationKind = slot(Choice(StationKind), N_("Kind of station"), StationKind.PASSING_LOOP)
    layout: Layout = slot(Choice(Layout), N_("Layout of its tracks"), Layout.TRANSVERSE)
    axis: float | None = slot(
        CHAINAGE, N_("Chainage of its axis; by default the element's middle"), None
    )
    sidings: int | None = slot(
        whole(0, 50).usually(0, 20), N_("Sidings; in place of the assumed number"), None
    )
    cost: float | None = slot(COST, N_("Cost of building; in place of the pack's"), None)
    upkeep: float | None = slot(
        Measure("kUAH/year", 0, 1e9).usually(50, 1e6), N_("Upkeep; in place of the pack's"), None
    )


@frozen(kw_only=True, eq=False, slots=True)
class Element(Record):
    length: float = slot(ELEMENT_LENGTH, N_("Length"))
    grade: float = slot(GRADE, N_("Grade; uphill is positive"))
    curves: tuple[Curve, ...] = slot(Rows(Curve, "curve"), N_("Curves"), ())
    station: Site | None = slot(Rows(Site, "station", single=True), N_("Station"), None)
    ruling: bool = slot(Flag(), N_("It is the ruling element, the way that it climbs"), False)
    vertical_radius: float | None = slot(
        _VERTICAL_RADIUS, N_("Radius of the vertical curve at its end"), None
    )
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())


@frozen(kw_only=True, eq=False)
class ProfilePoint(Record):
    """A row of a profile that is given by chainages and elevations."""

    chainage: float = slot(CHAINAGE, N_("Chainage"))
    elevation: float | None = slot(
        ELEVATION, N_("Elevation; a station on an even grade needs none"), None
    )
    station: str | None = slot(STATION, N_("Station whose axis is here"), None)
    radius: float | None = slot(RADIUS, N_("Radius of a curve on the element that ends here"), None)
    curve: float | None = slot(LENGTH.usually(10, 20_000), N_("Length of that curve"), None)
    angle: float | None = slot(_TURN, N_("Turning angle"), None)
    vertical_radius: float | None = slot(
        _VERTICAL_RADIUS, N_("Radius of the vertical curve here"), None
    )


@frozen(kw_only=True, eq=False)
class Limit(Record):
    speed: float = slot(SPEED, N_("Speed"))
    from_: float = slot(CHAINAGE, N_("From chainage"))
    to: float = slot(CHAINAGE, N_("To chainage"))


@frozen(kw_only=True, eq=False)
class NeutralSection(Extent):
    pass


@frozen(kw_only=True, eq=False)
class Group(Record):
    first: int = slot(whole(1, 10**7), N_("First element"))
    last: int = slot(whole(1, 10**7), N_("Last element"))
