"""What a new line has besides its profile: plan, ground, structures, traffic and costs."""

import math

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.equipment import CulvertShape, Difficulty, Inlet, Power, Soil
from railspec.model.line_tables import DISCHARGE, OPENING, REMOVAL
from railspec.model.method import FOLLOWING, INTERVAL, MAINTENANCE, PACKET_SHARE, RELIABILITY
from railspec.model.schema import (
    CHAINAGE,
    COST,
    COST_PER_KM,
    ELEVATION,
    RETURN_RATIO,
    SHORT_TIME,
    TRAFFIC,
    Choice,
    Link,
    Measure,
    Record,
    Reference,
    Rows,
    Words,
    slot,
    whole,
)

_COORDINATE = Measure("m", -1e8, 1e8)
_OTHERWISE = ("latitude", "longitude", "after")
_PAIRS = Measure("", 0, 500).usually(0, 200)
_FACTOR = Measure("", 0.001, 100)
_TRAIN = Reference("train", deferred=True)


@frozen(kw_only=True, eq=False)
class Waiver(Record):
    code: str = slot(Words(), N_("Code of the finding"))
    row: int | None = slot(whole(1, 10**7), N_("Row of the spreadsheet that it points at"), None)
    reason: str = slot(Words(), N_("Reason, for the report"))


ROW_WAIVERS = Rows(Waiver, "waive"), N_("Findings waived on this row")


@frozen(kw_only=True, eq=False)
class Position(Record):
    east: float | None = slot(_COORDINATE, N_("Easting"), None, _OTHERWISE)
    north: float | None = slot(_COORDINATE, N_("Northing"), None, _OTHERWISE)
    latitude: float | None = slot(
        Measure("°", -90, 90), N_("Latitude; in place of the northing, on WGS 84"), None
    )
    longitude: float | None = slot(
        Measure("°", -180, 180), N_("Longitude; in place of the easting, on WGS 84"), None
    )

    @property
    def place(self) -> complex:
        assert self.east is not None and self.north is not None, "its line has projected it"
        return complex(self.east, self.north)


@frozen(kw_only=True, eq=False)
class GroundPoint(Record):
    chainage: float = slot(CHAINAGE, N_("Chainage"))
    elevation: float = slot(ELEVATION, N_("Elevation"))


@frozen(kw_only=True, eq=False)
class FixedElevation(Record):
    chainage: float = slot(CHAINAGE, N_("Chainage"))
    elevation: float | None = slot(ELEVATION, N_("Elevation"), None)
    least: float | None = slot(ELEVATION, N_("Least elevation"), None)
    greatest: float | None = slot(ELEVATION, N_("Greatest elevation"), None)

    @property
    def range(self) -> tuple[float, float]:
        if self.elevation is not None:
            return self.elevation, self.elevation
        return (
            -math.inf if self.least is None else self.least,
            math.inf if self.greatest is None else self.greatest,
        )


@frozen(kw_only=True, eq=False)
class Culvert(Record):
    at: float = slot(CHAINAGE, N_("Chainage"))
    discharge: float | None = slot(DISCHARGE, N_("Design discharge"), None)
    nomogram_discharge: float | None = slot(
        DISCHARGE, N_("Reading of the runoff nomogram; for 1 % and sandy soil"), None
    )
    soil: Soil | None = slot(Choice(Soil), N_("Soil; with the nomogram's reading"), None)
    probability: float = slot(
        Measure("%", 0.01, 50).usually(0.1, 10), N_("Probability of a greater flood"), 1.0
    )
    rain_intensity: float | None = slot(
        Measure("mm/min", 0.001, 50).usually(0.1, 10), N_("Intensity of rain"), None
    )
    duration_factor: float | None = slot(
        _FACTOR.usually(0.05, 10), N_("Factor of the storm's duration"), None
    )
    catchment: float | None = slot(
        Measure("km2", 1e-4, 1e4).usually(0.01, 1000), N_("Area of the catchment"), None
    )
    channel_length: float | None = slot(
        Measure("m", 1, 1e6).usually(50, 100_000), N_("Length of the main channel"), None
    )
    channel_slope: float | None = slot(
        Measure("‰", 0.01, 1000).usually(0.2, 400), N_("Slope of the main channel"), None
    )
    highest: float | None = slot(ELEVATION, N_("Elevation of the channel's head"), None)
    lowest: float | None = slot(ELEVATION, N_("Elevation of the channel at the line"), None)
    runoff_factor: float | None = slot(_FACTOR.usually(0.01, 1), N_("Factor of runoff"), None)
    reduction_factor: float | None = slot(_FACTOR.usually(0.01, 1), N_("Factor of reduction"), None)
    shape: CulvertShape | None = slot(Choice(CulvertShape), N_("Shape; chosen if not given"), None)
    inlet: Inlet | None = slot(Choice(Inlet), N_("Inlet; chosen if not given"), None)
    opening: float | None = slot(OPENING, N_("Opening; chosen if not given"), None)
    barrels: int | None = slot(whole(1, 3), N_("Barrels; chosen if not given"), None)
    embankment: float | None = slot(
        Measure("m", 0, 100).usually(0.3, 40),
        N_("Height of the embankment; in place of the ground's"),
        None,
    )
    cost: float | None = slot(COST, N_("Cost; in place of the pack's"), None)
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())


@frozen(kw_only=True, eq=False)
class Extent(Record):
    from_: float = slot(CHAINAGE, N_("From chainage"))
    to: float = slot(CHAINAGE, N_("To chainage"))

    @property
    def ends(self) -> tuple[float, float]:
        return min(self.from_, self.to), max(self.from_, self.to)


@frozen(kw_only=True, eq=False)
class Bridge(Extent):
    opening: float | None = slot(OPENING, N_("Opening, for its price; by default its length"), None)
    cost: float | None = slot(COST, N_("Cost; in place of the pack's"), None)


@frozen(kw_only=True, eq=False)
class Tunnel(Extent):
    rock: str | None = slot(Words(), N_("Rock, for its price"), None)
    cost: float | None = slot(COST, N_("Cost; in place of the pack's"), None)


@frozen(kw_only=True, eq=False)
class Rock(Extent):
    pass


@frozen(kw_only=True, eq=False)
class Forecast(Record):
    year: int = slot(whole(1, 100), N_("Year of operation"))
    traffic: float | None = slot(TRAFFIC, N_("Net traffic out"), None)
    freight_pairs: float | None = slot(_PAIRS, N_("Pairs of freight trains"), None)
    passenger_pairs: float | None = slot(_PAIRS, N_("Pairs of passenger trains"), None)
    pickup_pairs: float | None = slot(_PAIRS, N_("Pairs of pickup trains"), None)
    fast_pairs: float | None = slot(_PAIRS, N_("Pairs of fast freight trains"), None)


@frozen(kw_only=True, eq=False)
class Capacity(Record):
    train: Link = slot(_TRAIN, N_("Design train"))
    freight_pairs: float | None = slot(
        _PAIRS,
        N_("Pairs of freight trains a day; with pickup and fast ones. By default by the traffic"),
        None,
    )
    passenger_pairs: float | None = slot(_PAIRS, N_("Pairs of passenger trains"), None)
    pickup_pairs: float | None = slot(_PAIRS, N_("Pairs of pickup trains"), None)
    fast_pairs: float | None = slot(_PAIRS, N_("Pairs of fast freight trains"), None)
    passenger_removal: float | None = slot(REMOVAL, N_("Paths that a passenger train takes"), None)
    pickup_removal: float | None = slot(REMOVAL, N_("Paths that a pickup train takes"), None)
    fast_removal: float | None = slot(REMOVAL, N_("Paths that a fast freight train takes"), None)
    crossing_time: float | None = slot(SHORT_TIME, N_("Time of a pair's crossings"), None)
    start_stop_time: float | None = slot(SHORT_TIME, N_("Time of a pair's starts and stops"), None)
    headway: float | None = slot(INTERVAL, N_("Headway; on double track, and in packets"), None)
    following_interval: float | None = slot(SHORT_TIME, FOLLOWING, None)
    crossing_interval: float | None = slot(
        SHORT_TIME, N_("From an arrival to the opposing departure; for the crossing schemes"), None
    )
    arrival_interval: float | None = slot(
        SHORT_TIME, N_("Between opposing arrivals; for the crossing schemes"), None
    )
    maintenance_time: float | None = slot(*MAINTENANCE, None)
    reliability: float | None = slot(*RELIABILITY, None)
    packet_share: float | None = slot(*PACKET_SHARE, None)

    @property
    def by_schemes(self) -> bool:
        """In place of one time for a pair's crossings, and one for its starts and stops."""
        return self.crossing_interval is not None or self.arrival_interval is not None


@frozen(kw_only=True, eq=False)
class Costs(Record):
    """Costs that are given here are in today's money: the price index does not touch them."""

    train: Link | None = slot(_TRAIN, N_("Design train; by default the one in `capacity`"), None)
    supply: Power | None = slot(Choice(Power), N_("Power supply; by default the train's"), None)
    fifth_year_traffic: float | None = slot(TRAFFIC, N_("Traffic in the fifth year"), None)
    outbound_traffic: float | None = slot(
        TRAFFIC, N_("Net freight out, in the tenth year; by default the line's `traffic`"), None
    )
    return_traffic: float | None = slot(TRAFFIC, N_("Net traffic back, in the tenth year"), None)
    return_ratio: float | None = slot(
        RETURN_RATIO, N_("Traffic back, as a share of that out; in place of the figure"), None
    )
    passenger_pairs: float | None = slot(
        _PAIRS, N_("Pairs of passenger trains a day; by default those in `capacity`"), None
    )
    passenger_mass: float | None = slot(
        Measure("t", 10, 5000).usually(100, 2000), N_("Mass of a passenger train"), None
    )
    formation_width: float | None = slot(
        Measure("m", 3, 30).usually(4, 20), N_("Width of the formation"), None
    )
    difficulty: Difficulty | None = slot(Choice(Difficulty), N_("Difficulty of building"), None)
    rails: str | None = slot(Words(), N_("Rails"), None)
    sleepers: int | None = slot(whole(500, 4000), N_("Sleepers a km"), None)
    siding_length: float = slot(
        Measure("km", 0, 1000).usually(0.1, 200), N_("Sidings besides the stations' own"), 0.0
    )
    series: str | None = slot(Words(), N_("Series whose running costs apply"), None)
    train_cost: float | None = slot(
        Measure("UAH", 0, 1e9).usually(20, 1e7), N_("Cost of one train, one way"), None
    )
    earthwork_price: float | None = slot(
        Measure("UAH/m3", 0, 1e6).usually(5, 5000), N_("Price of earthworks"), None
    )
    track_cost: float | None = slot(COST_PER_KM, N_("Cost of the main track"), None)
    signalling_cost: float | None = slot(COST_PER_KM, N_("Cost of signalling"), None)
    housing_cost: float | None = slot(COST_PER_KM, N_("Cost of housing"), None)
    stop_factor: float | None = slot(
        Measure("", 0, 5).usually(0.01, 1), N_("Cost of stops, as a share of running"), None
    )
