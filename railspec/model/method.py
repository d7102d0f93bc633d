"""A method: every coefficient and empirical formula that a calculation rests on.

In its tables the first row that matches is used, and an empty cell matches anything.
"""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.interpolation import interpolate
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST, round_down, round_half_up, round_up
from railspec.core.units import GRAVITY, Weight
from railspec.model import stock, symbols
from railspec.model.cant import CantDeficiency, Gauge, GreatestCant
from railspec.model.equipment import CulvertShape, EmptiesPlan, Inlet, Signalling, Soil, Track
from railspec.model.line_tables import (
    CrossingTime,
    CulvertType,
    Removal,
    RunoffFactor,
    StartStopTime,
    StormGroup,
)
from railspec.model.schema import (
    PERCENTAGE,
    SHORT_TIME,
    SPEED_OR_REST,
    STEEPNESS,
    TRACK_LENGTH,
    Choice,
    Declared,
    Flag,
    FormulaFor,
    Measure,
    Record,
    Several,
    Table,
    Words,
    slot,
    slots,
    whole,
)
from railspec.model.stock import Bearings, Service, Shoes, Wagon
from railspec.model.traction_tables import (
    BrakeProvision,
    LocomotiveResistance,
    Preparation,
    ShoeForce,
    ShoeFriction,
    StartingResistance,
    StoppingDistance,
    WagonResistance,
)

ROTATING_MASS = Measure("", 1, 2).usually(1, 1.3)
INTERVAL = Measure("min", 0.5, 240).usually(1, 60)
TRAIN_NUMBER = whole(1, 99_999)
SPLIT_LEVEL = N_("Straightening breaks a level element at a summit or a sag")
JOIN_SHORT = N_("Straightening joins a short element to the nearer of two long ones")
RUN_SHEETS = N_("A run is also drawn on sheets at 1 km = 20 mm")
FOLLOWING = N_("Interval between following trains; under semi-automatic block")
MAINTENANCE = (
    Measure("min", 0, 1200).usually(15, 480),
    N_("Time for maintenance a day; for capacity. By default none"),
)
RELIABILITY = Measure("", 0.1, 1).usually(0.7, 1), N_("Factor of reliability; by default 1")
PACKET_SHARE = (
    Measure("%", 0, 100).usually(5, 100),
    N_("Share of trains that run in packets of two"),
)
_USE = Measure("%", 10, 100).usually(50, 100)
_FIRST_ATTRIBUTES = (
    ("suburban", "first_suburban_number"),
    ("section", "time_to_stop"),
    ("run", "electric_efficiency"),
    ("train", "electric_reserve"),
    ("line", "curve_resistance"),
)
"""A method's attributes stand in groups. These start them, from the last group back."""
_RESERVE = Measure("%", 0, 50).usually(1, 30)


class Rounding(StrEnum):
    DOWN = "down"
    UP = "up"
    NEAREST = "nearest"

    def whole(self, value: float) -> int:
        return {"down": round_down, "up": round_up, "nearest": round_half_up}[self](value)


class MassRounding(StrEnum):
    DOWN = "down"
    UP = "up"
    NONE = "none"


class Straightening(StrEnum):
    FEWEST = "fewest"
    SEQUENTIAL = "sequential"


class AxleLoadOf(StrEnum):
    WAGONS = "wagons"
    LOCOMOTIVE = "locomotive"


class FailedMomentum(StrEnum):
    LOWER_MASS = "lower_mass"
    ELEMENT_RULES = "element_rules"


@frozen(kw_only=True, eq=False)
class SeriesLength(Record):
    series: str = slot(Words(), N_("Series"))
    length: float = slot(Measure("m", 1, 500).usually(6, 250), N_("Length"))


@frozen(kw_only=True, eq=False)
class Method(Declared):
    kind = "method"

    curve_resistance: Formula = slot(
        FormulaFor(symbols.CURVE_RESISTANCE, (symbols.RADIUS,), (0.3, 5)),
        N_("Resistance in a curve"),
    )
    straightening_constant: float = slot(
        Measure("", 1, 1e5).usually(500, 10_000),
        N_("Greatest length (m) × change of grade (‰) of a merged element"),
    )

    straightening: Straightening | None = slot(
        Choice(Straightening), N_("Method of straightening; by default `fewest`"), None
    )
    split_level_elements: bool = slot(Flag(), SPLIT_LEVEL, False)
    join_short_elements: bool = slot(Flag(), JOIN_SHORT, False)
    tight_margin: float = slot(
        STEEPNESS, N_("Grades within this of the ruling one are tight running")
    )
    tracing_reserve: float = slot(
        STEEPNESS, N_("Reserve of the ruling grade for curves, in tracing")
    )
    structure_reach: float = slot(
        Measure("m", 0, 5000).usually(5, 1000), N_("Reach of a structure from a low point")
    )
    break_volume: float = slot(
        Measure("m3", 0, 1e6).usually(0, 50_000),
        N_("Earthworks that one break of the profile is worth, in fitting"),
        0.0,
    )
    hollow_depth: float = slot(
        Measure("m", 0, 20), N_("Least depth of a terrain's hollow that needs a structure"), 0.0
    )
    gauges: tuple[Gauge, ...] = slot(Table(Gauge), N_("Factors of cant"), ())
    cants: tuple[GreatestCant, ...] = slot(
        Table(GreatestCant), N_("Greatest cant; where the line's norms have none"), ()
    )
    cant_deficiencies: tuple[CantDeficiency, ...] = slot(
        Table(CantDeficiency), N_("Deficiencies of cant; where the line's norms have none"), ()
    )
    single_track_use: float = slot(_USE, N_("Share of a single track's capacity that may be used"))
    double_track_use: float = slot(_USE, N_("Share of a double track's capacity that may be used"))
    removals: tuple[Removal, ...] = slot(Table(Removal), N_("Paths that other trains take"))
    crossing_times: tuple[CrossingTime, ...] = slot(Table(CrossingTime), N_("Crossing times"))
    start_stop_times: tuple[StartStopTime, ...] = slot(
        Table(StartStopTime), N_("Times to start and stop")
    )
    runoff_factors: tuple[RunoffFactor, ...] = slot(Table(RunoffFactor), N_("Factors of runoff"))
    storm_groups: tuple[StormGroup, ...] = slot(Table(StormGroup), N_("Storm districts"), ())
    culvert_types: tuple[CulvertType, ...] = slot(Table(CulvertType), N_("Types of culvert"))

    electric_reserve: float = slot(_RESERVE, N_("Reserve of an electric locomotive's rated force"))
    diesel_reserve: float = slot(_RESERVE, N_("Reserve of a diesel locomotive's rated force"))
    mass_step: float = slot(
        Measure("t", 0.001, 1000).usually(0.001, 100), N_("Step of the rated mass")
    )
    mass_rounding: MassRounding = slot(Choice(MassRounding), N_("Rounding of the rated mass"))
    wagon_rounding: Rounding | None = slot(
        Choice(Rounding),
        N_("Rounding of wagon counts; by default down for a rated train of one kind, else nearest"),
        None,
    )
    gravity: float = slot(Measure("m/s2", 9.7, 10), N_("Acceleration of gravity"), GRAVITY)
    starting_axle_load: AxleLoadOf | None = slot(
        Choice(AxleLoadOf),
        N_("Axle load for the starting resistance; by default the wagons'"),
        None,
    )
    failed_momentum: FailedMomentum | None = slot(
        Choice(FailedMomentum),
        N_("Where momentum does not carry the train over; by default whichever is nearer"),
        None,
    )
    locomotive_lengths: tuple[SeriesLength, ...] = slot(
        Table(SeriesLength), N_("Lengths of locomotives; in place of the library's"), ()
    )
    stopping_allowance: float = slot(
        Measure("m", 0, 200).usually(1, 100), N_("Allowance for inexact stopping")
    )
    standard_tracks: tuple[float, ...] = slot(Several(TRACK_LENGTH), N_("Standard useful lengths"))

    resistance_floor: float = slot(
        SPEED_OR_REST.usually(0, 30), N_("Speed below which resistance stays the same")
    )
    locomotive_resistance: tuple[LocomotiveResistance, ...] = slot(
        Table(LocomotiveResistance), N_("Basic resistance of locomotives")
    )
    wagon_resistance: tuple[WagonResistance, ...] = slot(
        Table(WagonResistance), N_("Basic resistance of wagons")
    )
    starting_resistance: tuple[StartingResistance, ...] = slot(
        Table(StartingResistance), N_("Starting resistance of wagons")
    )
    rotating_mass: float = slot(ROTATING_MASS, N_("Rotating-mass factor"))

    shoe_friction: tuple[ShoeFriction, ...] = slot(Table(ShoeFriction), N_("Friction of shoes"))
    shoe_forces: tuple[ShoeForce, ...] = slot(Table(ShoeForce), N_("Force of wagons' shoes"))
    service_braking: float = slot(
        PERCENTAGE.usually(20, 100), N_("Share of the shoes' force in service braking")
    )
    preparation: tuple[Preparation, ...] = slot(Table(Preparation), N_("Time to prepare brakes"))
    stopping_distances: tuple[StoppingDistance, ...] = slot(
        Table(StoppingDistance), N_("Norm of the stopping distance")
    )
    brake_ratio_of_consist: bool = slot(
        Flag(), N_("The brake ratio leaves out the locomotive's mass, with its brakes"), False
    )
    brake_provision: tuple[BrakeProvision, ...] = slot(
        Table(BrakeProvision), N_("Least brake provision, and the speeds that it allows"), ()
    )

    electric_efficiency: float = slot(stock.EFFICIENCY, N_("Efficiency of electric traction"))
    starting_overheat: float = slot(stock.OVERHEAT, N_("Overheat of the motors at the start"), 15.0)
    run_sheets: bool = slot(Flag(), RUN_SHEETS, False)
    fuel_rate: float = slot(
        Measure("kg/kWh", 0, 10).usually(0.1, 1), N_("Fuel for a kilowatt-hour at the wheel")
    )
    idle_fuel_rate: float = slot(
        Measure("kg/h", 0, 1000).usually(2, 150), N_("Fuel of one idling section")
    )

    time_to_stop: float = slot(SHORT_TIME, N_("Time added for a stop"))
    electric_time_to_start: float = slot(
        SHORT_TIME, N_("Time added for a start, electric traction")
    )
    diesel_time_to_start: float = slot(SHORT_TIME, N_("Time added for a start, diesel traction"))

    headway: float = slot(INTERVAL, N_("Least interval between trains in one direction"))
    crossing_interval: float = slot(
        SHORT_TIME, N_("Least time from an arrival to the opposing departure; on single track")
    )
    arrival_interval: float = slot(
        SHORT_TIME, N_("Least time between opposing arrivals; on single track")
    )
    following_interval: float = slot(SHORT_TIME, FOLLOWING, 4.0)
    gathering_time: float = slot(
        Measure("d", 0.1, 30).usually(0.5, 10),
        N_("Longest time in which a flow may fill a block train"),
    )
    empties_plan: EmptiesPlan | None = slot(
        Choice(EmptiesPlan), N_("Plan of empties; by default `fewest_wagon_km`"), None
    )
    first_pickup_number: int = slot(TRAIN_NUMBER, N_("Number of the first pickup train"))
    first_trip_number: int = slot(TRAIN_NUMBER, N_("Number of the first trip train"))
    first_block_number: int = slot(TRAIN_NUMBER, N_("Number of the first block train"))
    first_through_number: int = slot(TRAIN_NUMBER, N_("Number of the first through train"), 3001)
    first_suburban_number: int = slot(TRAIN_NUMBER, N_("Number of the first suburban train"))

    @classmethod
    def serves(cls, name: str) -> str:
        """The kind of block whose calculation an attribute enters."""
        names = list(slots(cls))
        firsts = (
            kind for kind, first in _FIRST_ATTRIBUTES if names.index(first) <= names.index(name)
        )
        return next(firsts)

    def force(self, given: float) -> float:
        """With g = 10, a manual makes 10 N of each kgf."""
        return given * (self.gravity / GRAVITY) if isinstance(given, Weight) else given

    def time_to_start(self, diesel: bool) -> float:
        return self.diesel_time_to_start if diesel else self.electric_time_to_start

    def capacity_use(self, tracks: int) -> tuple[float, Provenance]:
        """The share of the capacity that may be used, %."""
        name = "single_track_use" if tracks == 1 else "double_track_use"
        return getattr(self, name), self.origin.source(name)

    def removal(self, tracks: int, inserts: bool, signalling: Signalling) -> Removal | None:
        rows = (
            r for r in self.removals if r.tracks in (None, tracks) and r.inserts in (None, inserts)
        )
        return next((row for row in rows if row.signalling in (None, signalling)), None)

    def crossing_time(self, signalling: Signalling, hand_worked: bool) -> float | None:
        rows = (row for row in self.crossing_times if row.signalling is signalling)
        return next((row.time for row in rows if row.hand_worked in (None, hand_worked)), None)

    def runoff_factor(self, soil: Soil | None, probability: float) -> float | None:
        rows = (row for row in self.runoff_factors if row.soil is soil)
        return interpolate(((row.probability, row.factor) for row in rows), probability)

    def culverts_like(
        self, shape: CulvertShape | None, inlet: Inlet | None, opening: float | None
    ) -> list[CulvertType]:
        rows = (
            r for r in self.culvert_types if shape in (None, r.shape) and inlet in (None, r.inlet)
        )
        return [row for row in rows if opening in (None, row.opening)]

    def locomotive_formulas(self, track: Track) -> LocomotiveResistance | None:
        return next((r for r in self.locomotive_resistance if r.track in (None, track)), None)

    def wagon_formula(self, wagon: Wagon, axle_load: float, track: Track) -> Formula | None:
        for row in self.wagon_resistance:
            if (
                row.service in (None, wagon.service)
                and row.axles in (None, wagon.axles)
                and row.bearings in (None, wagon.bearings)
                and _up_to(axle_load, row.axle_load_up_to)
            ):
                return row.welded if track is Track.WELDED else row.jointed
        return None

    def starting_formula(self, bearings: Bearings) -> Formula | None:
        rows = self.starting_resistance
        return next((r.resistance for r in rows if r.bearings in (None, bearings)), None)

    def friction(self, shoes: Shoes) -> Formula | None:
        return next((r.friction for r in self.shoe_friction if r.shoes in (None, shoes)), None)

    def shoe_force(self, shoes: Shoes, cargo: float) -> ShoeForce | None:
        rows = self.shoe_forces
        return next((r for r in rows if r.shoes is shoes and _up_to(r.cargo_from, cargo)), None)

    def preparation_for(self, service: Service, axles: int) -> Preparation:
        """Structure checks see to it that the last row matches every train."""
        rows = (r for r in self.preparation if r.service in (None, service))
        return next(row for row in rows if _up_to(axles, row.axles_up_to))

    def stopping_distance(
        self, descent: float, service: Service = Service.FREIGHT, speed: float = 0
    ) -> float:
        return next(
            row.distance
            for row in self.stopping_distances
            if row.service in (None, service)
            and speed >= (row.speed_from or 0)
            and (row.speed_above is None or speed > row.speed_above)
            and _up_to(descent, row.descent_up_to)
        )


def _up_to(value: float, limit: float | None) -> bool:
    return limit is None or value <= limit + DUST
