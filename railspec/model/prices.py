"""A pack of prices for building and running a line."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.core.spelling import same_series
from railspec.model.equipment import Difficulty, Power, Signalling, Track, Traction
from railspec.model.line_tables import OPENING
from railspec.model.norms import StationKind
from railspec.model.schema import (
    COST,
    COST_PER_KM,
    RETURN_RATIO,
    STEEPNESS,
    TRACK_LENGTH,
    TRAFFIC,
    Choice,
    Declared,
    Measure,
    Record,
    Table,
    Words,
    slot,
    whole,
)
from railspec.model.stock import Locomotive, Supply

_FACTOR = Measure("", 0, 100).usually(0.01, 5)
_WIDTH = Measure("m", 1, 50).usually(3, 20)
_HEIGHT = Measure("m", 0, 200)
_MASS = Measure("t", 1, 1e5).usually(100, 20_000)
_TRACKS = whole(1, 2)
_SIDINGS = whole(0, 50)
_SLEEPERS = whole(500, 4000)
_PER_M3 = Measure("UAH/m3", 0, 1e6).usually(5, 5000)
_PER_M = Measure("kUAH/m", 0, 1e7).usually(10, 1e5)
_PER_TKM = Measure("UAH/tkm", 0, 1e4).usually(0.01, 100)
_YEARLY = Measure("kUAH/year", 0, 1e9).usually(50, 1e6)
_YEARLY_PER_KM = Measure("kUAH/km/year", 0, 1e9).usually(10, 1e5)
_SECTION = Measure("m3/m", 0, 1e6)


class StructureShape(StrEnum):
    ROUND = "round"
    BOX = "box"
    BRIDGE = "bridge"


@frozen(kw_only=True, eq=False)
class PerKm(Record):
    single: float = slot(COST_PER_KM, N_("On single track"))
    double: float = slot(COST_PER_KM, N_("On double track"))

    def on(self, tracks: int) -> float:
        return self.single if tracks == 1 else self.double


@frozen(kw_only=True, eq=False)
class DifficultyPrices(PerKm):
    """`single` and `double` are the preparation of the site."""

    difficulty: Difficulty = slot(Choice(Difficulty), N_("Difficulty"))
    least: float = slot(_PER_M3, N_("Least price of earthworks"))
    greatest: float = slot(_PER_M3, N_("Greatest price of earthworks"))


@frozen(kw_only=True, eq=False)
class SignallingPrice(PerKm):
    signalling: Signalling = slot(Choice(Signalling), N_("Signalling"))
    traction: Traction = slot(Choice(Traction), N_("Traction"))


@frozen(kw_only=True, eq=False)
class SupplyPrice(PerKm):
    supply: Power = slot(Choice(Power), N_("Kind of power supply"))


@frozen(kw_only=True, eq=False)
class EarthworkVolume(Record):
    width: float = slot(_WIDTH, N_("Width of the formation"))
    height: float = slot(_HEIGHT, N_("Working height"))
    fill: float = slot(_SECTION, N_("Volume of an embankment"))
    cut: float = slot(_SECTION, N_("Volume of a cutting"))


@frozen(kw_only=True, eq=False)
class StructurePrice(Record):
    shape: StructureShape = slot(Choice(StructureShape), N_("Shape"))
    barrels: int = slot(whole(1, 3), N_("Barrels"))
    opening: float = slot(OPENING, N_("Opening"))
    embankment: float = slot(_HEIGHT, N_("Height of the embankment"))
    cost: float = slot(COST, N_("Cost"))


@frozen(kw_only=True, eq=False)
class TunnelPrice(Record):
    rock: str = slot(Words(), N_("Rock"))
    single: float = slot(_PER_M, N_("On single track"))
    double: float = slot(_PER_M, N_("On double track"))


@frozen(kw_only=True, eq=False)
class TrackPrice(Record):
    track: Track = slot(Choice(Track), N_("Track"))
    rails: str = slot(Words(), N_("Rails"))
    sleepers: int = slot(_SLEEPERS, N_("Sleepers a km"))
    tracks: int = slot(_TRACKS, N_("Main tracks"))
    main: float = slot(COST_PER_KM, N_("Main track"))
    siding: float | None = slot(COST_PER_KM, N_("Siding"), None)


@frozen(kw_only=True, eq=False)
class HousingPrice(Record):
    tracks: int = slot(_TRACKS, N_("Main tracks"))
    traffic: float = slot(TRAFFIC, N_("Traffic in the fifth year"))
    diesel: float = slot(COST_PER_KM, N_("With diesel traction"))
    electric: float = slot(COST_PER_KM, N_("With electric traction"))


@frozen(kw_only=True, eq=False)
class StationRow(Record):
    station: StationKind = slot(Choice(StationKind), N_("Kind of station"))
    tracks: int | None = slot(_TRACKS, N_("Main tracks"), None)
    sidings: int = slot(_SIDINGS, N_("Number of sidings"))
    useful_length: float = slot(TRACK_LENGTH, N_("Useful length of tracks"))


@frozen(kw_only=True, eq=False)
class StationPrice(StationRow):
    ac: float | None = slot(COST, N_("With alternating current"), None)
    dc: float | None = slot(COST, N_("With direct current"), None)
    diesel: float | None = slot(COST, N_("With diesel traction"), None)


@frozen(kw_only=True, eq=False)
class StationUpkeep(StationRow):
    traction: Traction = slot(Choice(Traction), N_("Traction"))
    local: float = slot(_YEARLY, N_("With local interlocking"))
    centralised: float | None = slot(_YEARLY, N_("With centralised control"), None)


@frozen(kw_only=True, eq=False)
class Upkeep(Record):
    supply: Power = slot(Choice(Power), N_("Kind of power supply"))
    single: float = slot(_YEARLY_PER_KM, N_("On single track"))
    inserts: float = slot(_YEARLY_PER_KM, N_("With double-track inserts"))
    double: float = slot(_YEARLY_PER_KM, N_("On double track"))


@frozen(kw_only=True, eq=False)
class TrainRunning(Record):
    series: str = slot(Words(), N_("Series"))
    mass: float = slot(_MASS, N_("Mass of the consist"))
    per_km: float = slot(Measure("UAH/km", 0, 1e6), N_("A kilometre on the level"))
    a: float = slot(Measure("UAH/m", 0, 1e6), N_("A metre of height climbed"))
    b: float = slot(Measure("UAH/m", 0, 1e6), N_("A metre of height lost under the brakes"))
    v: float = slot(Measure("UAH/km", 0, 1e6), N_("Saved on a kilometre of braking descent"))


@frozen(kw_only=True, eq=False)
class SimilarSeries(Record):
    series: str | None = slot(Words(), N_("Series"), None)
    supply: Supply | None = slot(Choice(Supply), N_("Kind of power supply"), None)
    like: str = slot(Words(), N_("Series whose running costs apply"))

    def suits(self, locomotive: Locomotive) -> bool:
        named = self.series is None or same_series(self.series, locomotive.name)
        return named and self.supply in (None, locomotive.supply)


@frozen(kw_only=True, eq=False)
class StopFactor(Record):
    trains: float = slot(Measure("", 0, 1000), N_("Freight trains a day, both ways"))
    starting: float = slot(_FACTOR, N_("Share for starting"))
    waiting: float = slot(_FACTOR, N_("Share for waiting"))


@frozen(kw_only=True, eq=False)
class Region(Record):
    region: str = slot(Words(), N_("Region"))
    factor: float = slot(_FACTOR, N_("Factor of the outside effect"))


@frozen(kw_only=True, eq=False)
class Prices(Declared):
    kind = "prices"

    year: int = slot(whole(1900, 2200), N_("Year of the prices"))
    index: float = slot(Measure("", 1e-3, 1e5).usually(0.1, 200), N_("Price index"))

    single_formation: float = slot(_WIDTH, N_("Assumed width of a single-track formation"))
    double_formation: float = slot(_WIDTH, N_("Assumed width of a double-track formation"))
    difficulty: Difficulty = slot(Choice(Difficulty), N_("Assumed difficulty"))
    rails: str = slot(Words(), N_("Assumed rails"))
    sleepers: int = slot(_SLEEPERS, N_("Assumed sleepers a km"))
    sidings: int = slot(_SIDINGS, N_("Assumed sidings of a station"))
    passenger_mass: float = slot(_MASS, N_("Assumed mass of a passenger train"))

    return_ratio: float | None = slot(
        RETURN_RATIO, N_("Assumed traffic back, as a share of that out"), None
    )
    building_factor: float = slot(_FACTOR, N_("Factor for all other costs of building"))
    volume_factor: float = slot(_FACTOR, N_("Factor for additional earthworks"))
    siding_width: float = slot(_WIDTH, N_("Formation that a siding adds"))
    rock_factor: float = slot(_FACTOR, N_("Factor on the price of earthworks in rock"))
    passenger_base: float = slot(_FACTOR, N_("Cost of a passenger train, the fixed share"))
    passenger_factor: float = slot(_FACTOR, N_("Cost of a passenger train, the factor on its mass"))
    curve_height: float = slot(
        Measure("m/°", 0, 1).usually(0.003, 0.05), N_("Height that a degree of curve equals")
    )
    braking_descent: float = slot(STEEPNESS, N_("Descent above which braking is costed"))
    outside_gain: float = slot(_PER_TKM, N_("Outside effect, the part that a region scales"))
    outside_loss: float = slot(_PER_TKM, N_("Outside effect, the part that is taken off"))

    difficulties: tuple[DifficultyPrices, ...] = slot(
        Table(DifficultyPrices), N_("Earthworks and preparation of the site")
    )
    earthwork_volumes: tuple[EarthworkVolume, ...] = slot(Table(EarthworkVolume), N_("Volumes"))
    structures: tuple[StructurePrice, ...] = slot(Table(StructurePrice), N_("Culverts and bridges"))
    tunnels: tuple[TunnelPrice, ...] = slot(Table(TunnelPrice), N_("Tunnels"))
    permanent_way: tuple[TrackPrice, ...] = slot(Table(TrackPrice), N_("Permanent way"))
    signalling: tuple[SignallingPrice, ...] = slot(Table(SignallingPrice), N_("Signalling"))
    power_supply: tuple[SupplyPrice, ...] = slot(Table(SupplyPrice), N_("Power supply"))
    housing: tuple[HousingPrice, ...] = slot(Table(HousingPrice), N_("Housing"))
    stations: tuple[StationPrice, ...] = slot(Table(StationPrice), N_("Stations"))
    upkeep: tuple[Upkeep, ...] = slot(Table(Upkeep), N_("Upkeep of the line"))
    station_upkeep: tuple[StationUpkeep, ...] = slot(Table(StationUpkeep), N_("Upkeep of stations"))
    train_running: tuple[TrainRunning, ...] = slot(Table(TrainRunning), N_("Running of trains"))
    similar_series: tuple[SimilarSeries, ...] = slot(
        Table(SimilarSeries), N_("Series that stand in for those without a row"), ()
    )
    stop_factors: tuple[StopFactor, ...] = slot(Table(StopFactor), N_("Stops of trains"))
    regions: tuple[Region, ...] = slot(Table(Region), N_("Regions"))
