"""A line: its profile, curves, stations and speed limits."""

import re
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.i18n import N_
from railspec.core.records import internal
from railspec.model.alignment import (
    Bridge,
    Capacity,
    Costs,
    Culvert,
    FixedElevation,
    Forecast,
    GroundPoint,
    Position,
    Rock,
    Tunnel,
    Waiver,
)
from railspec.model.chainage import ChainageBreak, Posts
from railspec.model.equipment import Signalling, Soil, Track
from railspec.model.line_rows import Element, Group, Limit, NeutralSection, ProfilePoint, Site
from railspec.model.line_tables import STORM_DISTRICT
from railspec.model.method import JOIN_SHORT, SPLIT_LEVEL, Method, Straightening
from railspec.model.norms import Conditions, Norms
from railspec.model.plan import ELEMENT_ROWS, PlanRow, Point
from railspec.model.prices import Prices
from railspec.model.route import Route
from railspec.model.schema import (
    CHAINAGE,
    ELEVATION,
    GAUGE,
    OPERATION,
    SPEED,
    STEEPNESS,
    TRACK_LENGTH,
    TRAFFIC,
    Choice,
    Declared,
    Flag,
    Link,
    Measure,
    Nested,
    Reference,
    Rows,
    Standard,
    Surface,
    Table,
    Words,
    slot,
    whole,
)
from railspec.model.terrain import Terrain

DESIGN_YEAR = 10
SYSTEM_CODE = re.compile("EPSG:[0-9]{1,9}")


@frozen(kw_only=True, eq=False)
class Line(Declared):
    kind = "line"

    profile: tuple[Element, ...] = slot(
        Table(Element, "element", points=ProfilePoint), N_("Elements, in order")
    )
    limits: tuple[Limit, ...] = slot(Rows(Limit, "limit"), N_("Local speed limits"), ())
    neutral_sections: tuple[NeutralSection, ...] = slot(
        Rows(NeutralSection, "neutral"), N_("Neutral sections of the contact line"), ()
    )
    speed_limit: float | None = slot(SPEED, N_("Speed limit of the whole line"), None)
    track: Track = slot(Choice(Track), N_("Track"), Track.JOINTED)
    gauge: float = slot(GAUGE, N_("Gauge"), 1520.0)
    useful_length: float | None = slot(TRACK_LENGTH, N_("Useful length of station tracks"), None)
    start_chainage: float = slot(CHAINAGE, N_("Chainage at the start"), 0.0)
    zero_at_first_station: bool = slot(
        Flag(), N_("Chainage is counted from the first station's axis"), False
    )
    chainage_breaks: tuple[ChainageBreak, ...] = slot(
        Rows(ChainageBreak, "break"), N_("Breaks of chainage, in order"), ()
    )
    start_elevation: float = slot(ELEVATION, N_("Elevation at the start"), 0.0)
    end_elevation: float | None = slot(ELEVATION, N_("Elevation that the end must have"), None)
    ruling_grade: float | None = slot(STEEPNESS.usually(1, 50), N_("Declared ruling grade"), None)
    straightening: Straightening | None = slot(
        Choice(Straightening), N_("Method of straightening; in place of the method's"), None
    )
    split_level_elements: bool | None = slot(Flag(), SPLIT_LEVEL, None)
    join_short_elements: bool | None = slot(Flag(), JOIN_SHORT, None)
    groups: tuple[Group, ...] = slot(
        Table(Group, "group"), N_("Elements to merge; in place of a method of straightening"), ()
    )
    method: Method = slot(Reference("method"), N_("Method of calculation"), OPERATION)
    norms: Norms | None = slot(Reference("norms"), N_("Design norms to check it against"), None)
    category: str | None = slot(Words(), N_("Declared category"), None)
    traffic: float | None = slot(TRAFFIC, N_("Net traffic out, in the tenth year"), None)
    forecast: tuple[Forecast, ...] = slot(
        Table(Forecast), N_("Traffic and pairs of trains, by year"), ()
    )
    conditions: Conditions = slot(Choice(Conditions), N_("Conditions"), Conditions.NORMAL)
    waivers: tuple[Waiver, ...] = slot(
        Rows(Waiver, "waive"), N_("Findings waived outside all rows"), ()
    )

    plan: tuple[PlanRow, ...] = slot(
        Table(Point, "point", further=ELEMENT_ROWS),
        N_("Ends and vertices, or the start and the elements, in order"),
        (),
    )
    coordinate_system: str | None = slot(
        Words(), N_('Coordinate system; such as "EPSG:5563". By default the terrain\'s'), None
    )
    ground: tuple[GroundPoint, ...] = slot(Table(GroundPoint), N_("Ground under the axis"), ())
    terrain: Terrain | None = slot(Surface(), N_("Terrain; in place of `ground`"), None)
    route: Route | None = slot(Reference("route"), N_("Route that the plan keeps to"), None)
    zero_work_line: tuple[Position, ...] = slot(
        Table(Position), N_("Zero-work line; for the drawing of the plan"), ()
    )
    fixed_elevations: tuple[FixedElevation, ...] = slot(
        Table(FixedElevation), N_("Elevations that the design line must keep"), ()
    )
    culverts: tuple[Culvert, ...] = slot(Rows(Culvert, "culvert"), N_("Culverts"), ())
    bridges: tuple[Bridge, ...] = slot(Rows(Bridge, "bridge"), N_("Bridges"), ())
    tunnels: tuple[Tunnel, ...] = slot(Rows(Tunnel, "tunnel"), N_("Tunnels"), ())
    rock: tuple[Rock, ...] = slot(
        Rows(Rock, "rock"), N_("Stretches where earthworks are in rock"), ()
    )
    snow_depth: float | None = slot(Measure("m", 0, 10).usually(0.02, 3), N_("Depth of snow"), None)
    soil: Soil | None = slot(Choice(Soil), N_("Soil; for the culverts that name none"), None)
    storm_district: int | None = slot(STORM_DISTRICT, N_("Storm district"), None)
    contour_interval: float | None = slot(
        Measure("m", 0.1, 200).usually(0.5, 50), N_("Contour interval of the map"), None
    )
    map_scale: int | None = slot(
        whole(1000, 500_000), N_("Scale of the plan's sheets; 1 to this"), None
    )
    future_useful_length: float | None = slot(
        TRACK_LENGTH, N_("Useful length to leave room for"), None
    )
    sheet_scale: int | None = slot(
        whole(1000, 500_000), N_("Scale of the profile sheets; 1 to this"), None
    )

    tracks: int = slot(whole(1, 2), N_("Main tracks"), 1)
    track_centres: float | None = slot(
        Measure("m", 2, 50), N_("Distance between the centres of the main tracks"), None
    )
    inserts: bool = slot(Flag(), N_("Double-track inserts"), False)
    signalling: Signalling = slot(Choice(Signalling), N_("Signalling"), Signalling.AUTOMATIC_BLOCK)
    hand_worked_points: bool = slot(Flag(), N_("Points are worked by hand"), False)
    capacity: Capacity | None = slot(Nested(Capacity), N_("Trains that it must carry"), None)
    costs: Costs | None = slot(Nested(Costs), N_("What its costs depend on"), None)
    prices: Prices | None = slot(
        Reference("prices"),
        N_("Prices"),
        Standard("std.prices", "prices2009", ("ground", "terrain", "culverts", "costs")),
    )

    written: "Line | None" = internal(default=None)
    """With its posted chainages and its degrees, where this has running ones and metres."""

    @property
    def as_written(self) -> "Line":
        return self.written or self

    @property
    def is_new(self) -> bool:
        """It is being designed, and is not one in service."""
        return bool(self.norms or self.plan or self.prices or self.ground)

    @cached_property
    def start(self) -> float:
        """The chainage at its start."""
        before = 0.0
        for element in self.profile if self.zero_at_first_station else ():
            if element.station:
                return self.start_chainage - before - element.length / 2
            before += element.length
        return self.start_chainage

    @property
    def system(self) -> str | None:
        """The coordinate system of its plan, where that is known."""
        return self.coordinate_system or (self.terrain.system if self.terrain else None)

    @cached_property
    def posts(self) -> Posts:
        return Posts.of((row.at, row.to) for row in self.chainage_breaks)

    def option(self, name: str) -> Any:
        """Its own value of an attribute that its method has too, or else the method's."""
        own = getattr(self, name)
        return getattr(self.method, name) if own is None else own

    def in_year(self, year: int, name: str) -> float | None:
        """A cell of the forecast."""
        return next((getattr(row, name) for row in self.forecast if row.year == year), None)

    @property
    def design_traffic(self) -> float | None:
        return self.in_year(DESIGN_YEAR, "traffic") if self.traffic is None else self.traffic

    @property
    def freight_out(self) -> float | None:
        own = self.costs.outbound_traffic if self.costs else None
        return self.design_traffic if own is None else own

    def pairs(self, kind: str) -> float | None:
        """Of trains a day in the design year: as `capacity` gives them, or else the forecast."""
        own: float | None = getattr(self.capacity, f"{kind}_pairs", None)
        return self.in_year(DESIGN_YEAR, f"{kind}_pairs") if own is None else own

    @cached_property
    def lengths(self) -> list[float]:
        return [element.length for element in self.profile]

    @cached_property
    def grades(self) -> list[float]:
        return [element.grade for element in self.profile]

    @cached_property
    def sites(self) -> dict[int, Site]:
        """Its stations, by the position of their elements."""
        return {n: it.station for n, it in enumerate(self.profile) if it.station}

    @cached_property
    def breaks(self) -> list[float]:
        """The chainage at which each element starts, and that at which the last ends."""
        return list(accumulate(self.lengths, initial=self.start))

    @cached_property
    def elevations(self) -> list[float]:
        """The elevation at each of `breaks`."""
        rises = [element.length * element.grade / 1000 for element in self.profile]
        return list(accumulate(rises, initial=self.start_elevation))

    @cached_property
    def axes(self) -> dict[str, float]:
        """The chainage of each station's axis, in order."""
        return {
            site.name: self.breaks[n] + self.lengths[n] / 2 if site.axis is None else site.axis
            for n, site in self.sites.items()
        }

    @property
    def structure_ends(self) -> list[tuple[float, float]]:
        """Of its bridges and tunnels, in order."""
        return sorted(extent.ends for extent in (*self.bridges, *self.tunnels))

    @property
    def site_ends(self) -> list[tuple[float, float]]:
        """Of the elements that hold its stations."""
        return [(self.breaks[n], self.breaks[n + 1]) for n in self.sites]

    @property
    def has_ground(self) -> bool:
        return bool(self.ground or (self.terrain and self.plan))

    @property
    def growth(self) -> float:
        """How much longer the station tracks are to become."""
        future, present = self.future_useful_length, self.useful_length
        return future - present if future and present else 0

    @property
    def termini(self) -> tuple[str | float, str | float]:
        """Its first and last stations; with fewer than two, its ends."""
        names = list(self.axes)
        ends = self.posts.posted(self.breaks[0]), self.posts.posted(self.breaks[-1])
        return (names[0], names[-1]) if len(names) > 1 else ends

    @property
    def train(self) -> Link | None:
        """The design train, for capacity and costs."""
        return (self.costs.train if self.costs else None) or (
            self.capacity.train if self.capacity else None
        )

    def elevations_at(self, chainages: ArrayLike) -> Array:
        """Of the design line."""
        return np.asarray(np.interp(np.asarray(chainages, float), self.breaks, self.elevations))

    def chainage(self, place: str | float) -> float:
        """The running chainage of a station, or of a posted chainage."""
        if isinstance(place, str):
            return self.axes[place]
        if not self.chainage_breaks:
            return place
        if place == self.posts.posted(self.breaks[-1]):
            return self.breaks[-1]
        return next(iter(self.places_posted(place)), place)

    def places_posted(self, chainage: float) -> list[float]:
        """Those on the line, if there are any."""
        places, start, end = self.posts.running(chainage), self.breaks[0], self.breaks[-1]
        return [at for at in places if start - 1e-6 <= at <= end + 1e-6] or places[-1:]
