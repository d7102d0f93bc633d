"""A train, and its runs."""

import math
from enum import StrEnum
from functools import cached_property

from railspec.core.classes import frozen
from railspec.core.expressions import Bindings
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Provenance
from railspec.core.spelling import same_series
from railspec.model import symbols
from railspec.model.equipment import Track
from railspec.model.line import Line
from railspec.model.method import ROTATING_MASS, RUN_SHEETS, Method, Rounding
from railspec.model.schema import (
    DURATION,
    GRADE,
    OPERATION,
    PERCENTAGE,
    RADIUS,
    SPEED,
    SPEED_OR_REST,
    STATION,
    STEEPNESS,
    TRACK_LENGTH,
    Choice,
    CountOrShare,
    Declared,
    Flag,
    Measure,
    Place,
    Record,
    Reference,
    Rows,
    Several,
    Standard,
    slot,
    whole,
)
from railspec.model.stock import OVERHEAT, Locomotive, Service, Shoes, Wagon
from railspec.model.traction_tables import AIR_TEMPERATURE, Frost

_DECELERATION = Measure("m/s2", 0.01, 5).usually(0.05, 2)
_EMPTY_AXLE_LOAD = 6.0
"""t. Up to this, the rules count a wagon as empty."""
MARGIN = Measure("%", 0, 300).usually(0.5, 100)


class Braking(StrEnum):
    SHOES = "shoes"
    REGENERATIVE = "regenerative"


class ShareOf(StrEnum):
    MASS = "mass"
    COUNT = "count"


class TrainPoint(StrEnum):
    MIDDLE = "middle"
    HEAD = "head"


@frozen(kw_only=True, eq=False)
class WagonGroup(Record):
    amount: int | float = slot(CountOrShare(), N_("A number of wagons, or their share"))
    wagon: Wagon = slot(Reference("wagon"), N_("Wagon"))
    by: ShareOf | None = slot(Choice(ShareOf), N_("What the share is of"), None)
    load: float | None = slot(
        PERCENTAGE.usually(5, 100), N_("Share of the load capacity that is used"), None
    )

    @property
    def count(self) -> int | None:
        return self.amount if isinstance(self.amount, int) else None

    @property
    def loading(self) -> Bindings | None:
        """What `symbols.GROSS_MASS` takes; None where the wagon's own gross mass holds."""
        wagon = self.wagon
        if self.load is None and wagon.gross is not None:
            return None
        return {
            symbols.TARE: wagon.tare or 0,
            symbols.LOAD: 1 if self.load is None else self.load / 100,
            symbols.CAPACITY: wagon.capacity or 0,
        }

    @cached_property
    def gross(self) -> float:
        return float(symbols.GROSS_MASS(self.loading) if self.loading else self.wagon.gross or 0)

    @property
    def cargo(self) -> float | None:
        return None if self.wagon.tare is None else self.gross - self.wagon.tare

    @property
    def axle_load(self) -> float:
        return self.gross / self.wagon.axles

    @property
    def empty(self) -> bool:
        return self.axle_load <= _EMPTY_AXLE_LOAD

    @property
    def masses(self) -> Bindings:
        """What a formula of its resistance may take."""
        return {symbols.AXLE_LOAD: self.axle_load, symbols.GROSS_MASS.result: self.gross}


@frozen(kw_only=True, eq=False)
class Helper(Record):
    locomotive: Locomotive = slot(Reference("locomotive"), N_("Locomotive"))
    from_: str = slot(STATION, N_("From station"))
    to: str = slot(STATION, N_("To station"))
    count: int = slot(whole(1, 10).usually(1, 4), N_("Number of locomotives"), 1)

    def ends_on(self, line: Line, sign: int) -> tuple[float, float] | None:
        """Its chainages, in the order of travel. None where it does not work this way."""
        if self.from_ not in line.axes or self.to not in line.axes:
            return None
        start, end = line.axes[self.from_], line.axes[self.to]
        return (start, end) if sign * (end - start) > 0 else None


@frozen(kw_only=True, eq=False)
class Train(Declared):
    kind = "train"

    locomotive: Locomotive = slot(Reference("locomotive"), N_("Locomotive"))
    locomotive_count: int = slot(whole(1, 10).usually(1, 5), N_("Number of locomotives"), 1)
    helpers: tuple[Helper, ...] = slot(Rows(Helper, "helper"), N_("Helpers"), ())
    wagons: tuple[WagonGroup, ...] = slot(Rows(WagonGroup, "wagons"), N_("Wagons"), ())
    mass: float | None = slot(
        Measure("t", 0, 1e5).usually(0, 20_000), N_("Given mass of the consist"), None
    )
    wagon_rounding: Rounding | None = slot(
        Choice(Rounding), N_("Rounding of wagon counts; in place of the method's"), None
    )
    line: Line | None = slot(Reference("line"), N_("Line that it is rated for"), None)
    method: Method = slot(Reference("method"), N_("Method of calculation"), OPERATION)
    track: Track | None = slot(Choice(Track), N_("Track; in place of the line's"), None)
    ruling_grade: float | None = slot(
        STEEPNESS.usually(1, 50), N_("Ruling grade; in place of the line's"), None
    )
    ruling_curve: float | None = slot(RADIUS, N_("Radius of a curve on that grade"), None)
    starting_grade: float | None = slot(
        GRADE, N_("Grade to start on; in place of the steepest station"), None
    )
    useful_length: float | None = slot(
        TRACK_LENGTH, N_("Useful length of station tracks; in place of the line's"), None
    )
    top_speed: float | None = slot(SPEED, N_("Top speed of the train"), None)
    shoes: Shoes = slot(Choice(Shoes), N_("Brake shoes of the wagons"), Shoes.CAST_IRON)
    locomotive_brakes: bool = slot(Flag(), N_("The locomotive's brakes count"), False)
    braked_axles: float | None = slot(
        Measure("%", 1, 100).usually(50, 100), N_("Share of the wagons' axles that is braked"), None
    )
    brake_ratio: float | None = slot(
        Measure("", 0.01, 2).usually(0.1, 1), N_("Brake ratio; in place of the shoes' forces"), None
    )
    keep_to_brake_provision: bool = slot(
        Flag(), N_("Its runs keep to the speeds that its brake provision allows"), False
    )
    braking: Braking | None = slot(
        Choice(Braking), N_("Brakes of its runs; by default `shoes`"), None
    )
    deceleration: float | None = slot(
        _DECELERATION, N_("Constant deceleration; in place of the shoes"), None
    )
    descent_margin: float = slot(
        Measure("km/h", 0, 50).usually(0, 25),
        N_("Margin taken off the permitted speed on a descent"),
        0.0,
    )
    rotating_mass: float | None = slot(
        ROTATING_MASS, N_("Rotating-mass factor; in place of the method's"), None
    )
    air_temperature: float | None = slot(AIR_TEMPERATURE, N_("Air temperature; for frost"), None)
    frost: Frost | None = slot(
        Reference("frost"),
        N_("Factors for frost"),
        Standard("std.frost", "hard_frost", ("air_temperature",)),
    )

    @property
    def by_shoes(self) -> bool:
        """Its shoes are calculated, and limit its speed."""
        return self.deceleration is None and self.braking is not Braking.REGENERATIVE

    @property
    def locomotives(self) -> list[Locomotive]:
        """Its own, and those of its helpers."""
        return [self.locomotive, *(helper.locomotive for helper in self.helpers)]

    @property
    def counted(self) -> bool:
        return any(group.count is not None for group in self.wagons)

    @property
    def rated(self) -> bool:
        """Its mass is to be calculated."""
        return self.mass is None and not self.counted and bool(self.wagons)

    @property
    def service(self) -> Service:
        services = {group.wagon.service for group in self.wagons}
        if self.locomotive.multiple_unit:
            services.add(Service.PASSENGER)
        return Service.PASSENGER if services == {Service.PASSENGER} else Service.FREIGHT

    @property
    def brakes_with_locomotive(self) -> bool:
        """A light engine has no other brakes."""
        return self.locomotive_brakes or not self.wagons or self.mass == 0

    @property
    def count_rounding(self) -> Rounding:
        """One more wagon of a single kind would take a rated train over its rating."""
        usual = Rounding.DOWN if self.rated and len(self.wagons) == 1 else Rounding.NEAREST
        return self.wagon_rounding or self.method.wagon_rounding or usual

    @property
    def locomotive_length(self) -> float:
        return self.length_of(self.locomotive)

    def length_of(self, own: Locomotive) -> float:
        """A method corrects only the library's figure, never the user's own."""
        rows = self.method.locomotive_lengths if own.origin.place("length").file.standard else ()
        return next((it.length for it in rows if same_series(it.series, own.name)), own.length)

    def track_on(self, line: Line | None) -> Track:
        return self.track or (line.track if line else Track.JOINTED)

    def resistance_of(self, group: WagonGroup, track: Track) -> Formula | None:
        wagon = group.wagon
        loaded = wagon.loaded_welded if track is Track.WELDED else wagon.loaded_jointed
        own = wagon.resistance or (None if group.empty else loaded)
        return own or self.method.wagon_formula(wagon, group.axle_load, track)

    def starting_resistance_of(self, group: WagonGroup) -> Formula | None:
        wagon = group.wagon
        return wagon.starting_resistance or self.method.starting_formula(wagon.bearings)

    def shoes_of(self, group: WagonGroup) -> Shoes:
        return group.wagon.shoes or self.shoes

    def shoe_force_of(self, group: WagonGroup) -> tuple[float, Provenance] | None:
        """The wagon's own figure, or the method's for its load."""
        wagon, cargo = group.wagon, group.cargo
        if wagon.shoe_force is not None:
            return self.method.force(wagon.shoe_force), wagon.origin.source("shoe_force")
        # With no tare, all that is known is whether it is loaded.
        on_axle = (0 if group.empty else math.inf) if cargo is None else cargo / wagon.axles
        row = self.method.shoe_force(self.shoes_of(group), on_axle)
        if row is None:
            return None
        source = self.method.origin.source("shoe_forces").with_basis(row.basis)
        return self.method.force(row.force), source


@frozen(kw_only=True, eq=False)
class Run(Declared):
    kind = "run"

    train: Train = slot(Reference("train"), N_("Train"))
    line: Line | None = slot(Reference("line"), N_("Line; in place of the train's"), None)
    from_: str | float | None = slot(Place(), N_("Start; by default the first station"), None)
    to: str | float | None = slot(Place(), N_("End; by default the last station"), None)
    stops: tuple[str | float, ...] = slot(Several(Place()), N_("Stops on the way"), ())
    dwell: tuple[float, ...] = slot(
        Several(DURATION.usually(0.2, 240)),
        N_("Time at the stops; one for all, or one for each"),
        (),
    )
    entry_speed: float = slot(SPEED_OR_REST, N_("Speed at the start"), 0.0)
    exit_speed: float = slot(SPEED_OR_REST, N_("Greatest speed at the end"), 0.0)
    straightened: bool = slot(Flag(), N_("It runs over the straightened profile"), False)
    average_grade: bool = slot(Flag(), N_("The grade is averaged over the train's length"), False)
    deceleration: float | None = slot(
        _DECELERATION, N_("Constant deceleration; in place of the train's brakes"), None
    )
    position: TrainPoint = slot(
        Choice(TrainPoint), N_("Point of the train to follow"), TrainPoint.MIDDLE
    )
    keep_to_curve_speeds: bool = slot(
        Flag(), N_("It keeps to the speed that each curve allows"), False
    )
    sheets: bool | None = slot(Flag(), RUN_SHEETS, None)
    regeneration: bool = slot(Flag(), N_("It brakes regeneratively where it can"), False)
    starting_overheat: float | None = slot(
        OVERHEAT, N_("Overheat of the motors at the start; in place of the method's"), None
    )
    target_time: float | None = slot(
        Measure("min", 0.1, 1e4).usually(0.5, 1500),
        N_("Time to arrive in, stops included; for least energy"),
        None,
    )
    margin: float | None = slot(
        MARGIN, N_("Margin on the quickest running time; in place of `target_time`"), None
    )

    @property
    def regenerates(self) -> bool:
        return self.regeneration or self.train.braking is Braking.REGENERATIVE

    @property
    def on_sheets(self) -> bool:
        return self.train.method.run_sheets if self.sheets is None else self.sheets

    @property
    def backward(self) -> bool:
        start, end = map(self.running_line.chainage, self.ends)
        return end < start

    @property
    def running_line(self) -> Line:
        line = self.line or self.train.line
        assert line is not None, "structure checks refuse a run without a line"
        return line

    @property
    def ends(self) -> tuple[str | float, str | float]:
        """Where it starts and ends. An end left out is the terminus that the other is not."""
        first, last = self.running_line.termini
        start = self.from_ if self.from_ is not None else last if self.to == first else first
        return start, self.to if self.to is not None else first if start == last else last
