"""The rows of a method's tables of resistance and brakes, and the factors for frost."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis
from railspec.model import stock, symbols
from railspec.model.equipment import Track
from railspec.model.schema import (
    SHOE_FORCE,
    SPEED,
    STEEPNESS,
    TRACK_LENGTH,
    Choice,
    Declared,
    Flag,
    FormulaFor,
    Measure,
    Record,
    Table,
    slot,
    whole,
)
from railspec.model.stock import Bearings, Service, Shoes

_AXLE_LOAD = Measure("t", 0, 100).usually(1, 40)
AIR_TEMPERATURE = Measure("°C", -90, 60)


class ConsistKind(StrEnum):
    LOADED = "loaded"
    EMPTY = "empty"
    MIXED = "mixed"
    PASSENGER = "passenger"


@frozen(kw_only=True, eq=False)
class LocomotiveResistance(Record):
    track: Track | None = slot(Choice(Track), N_("Track"), None)
    power: Formula = slot(stock.POWER_RESISTANCE, N_("Under power"))
    coasting: Formula = slot(stock.COASTING_RESISTANCE, N_("Coasting"))


@frozen(kw_only=True, eq=False)
class WagonResistance(Record):
    service: Service | None = slot(Choice(Service), N_("Kind of service"), None)
    axles: int | None = slot(whole(2, 100), N_("Axles"), None)
    bearings: Bearings | None = slot(Choice(Bearings), N_("Bearings"), None)
    axle_load_up_to: float | None = slot(_AXLE_LOAD, N_("Greatest axle load"), None)
    jointed: Formula = slot(stock.WAGON_RESISTANCE, N_("On jointed track"))
    welded: Formula = slot(stock.WAGON_RESISTANCE, N_("On welded track"))


@frozen(kw_only=True, eq=False)
class StartingResistance(Record):
    bearings: Bearings | None = slot(Choice(Bearings), N_("Bearings"), None)
    resistance: Formula = slot(stock.STARTING_RESISTANCE, N_("Starting resistance"))


@frozen(kw_only=True, eq=False)
class ShoeFriction(Record):
    shoes: Shoes | None = slot(Choice(Shoes), N_("Brake shoes"), None)
    friction: Formula = slot(
        FormulaFor(symbols.FRICTION, (symbols.SPEED,), (0.03, 0.6)), N_("Friction coefficient")
    )


@frozen(kw_only=True, eq=False)
class ShoeForce(Record):
    shoes: Shoes = slot(Choice(Shoes), N_("Brake shoes"))
    cargo_from: float = slot(_AXLE_LOAD, N_("Least cargo on an axle"))
    force: float = slot(SHOE_FORCE, N_("Force on an axle"))
    basis: Basis | None = slot(Choice(Basis), N_("Basis of this row"), None)


@frozen(kw_only=True, eq=False)
class Preparation(Record):
    service: Service | None = slot(Choice(Service), N_("Kind of service"), None)
    axles_up_to: int | None = slot(whole(0, 10_000), N_("Most axles in the consist"), None)
    a: float = slot(Measure("s", 0, 100).usually(1, 30), N_("Time on the level"))
    b: float = slot(Measure("s", 0, 100).usually(1, 30), N_("Factor of the grade"))
    basis: Basis | None = slot(Choice(Basis), N_("Basis of this row"), None)


@frozen(kw_only=True, eq=False)
class StoppingDistance(Record):
    service: Service | None = slot(Choice(Service), N_("Kind of service"), None)
    speed_from: float | None = slot(SPEED, N_("At this speed and above"), None)
    speed_above: float | None = slot(SPEED, N_("Above this speed"), None)
    descent_up_to: float | None = slot(STEEPNESS, N_("Steepest descent"), None)
    distance: float = slot(TRACK_LENGTH, N_("Stopping distance"))


@frozen(kw_only=True, eq=False)
class BrakeProvision(Record):
    consist: ConsistKind = slot(Choice(ConsistKind), N_("Kind of consist"))
    axles_up_to: int | None = slot(whole(0, 10_000), N_("Most axles in the consist"), None)
    force: float = slot(Measure("tf", 1, 200), N_("Least force of cast-iron shoes for 100 t"))
    reduced: bool = slot(Flag(), N_("It is below the usual least, and lowers the speed"), False)
    up_to_6: float | None = slot(SPEED, N_("Speed on descents up to 6 ‰"), None)
    up_to_10: float | None = slot(SPEED, N_("Speed on descents up to 10 ‰"), None)
    up_to_15: float | None = slot(SPEED, N_("Speed on descents up to 15 ‰"), None)
    automatic_block: float | None = slot(
        SPEED, N_("Speed on descents up to 10 ‰, under automatic block"), None
    )


@frozen(kw_only=True, eq=False)
class FrostFactor(Record):
    service: Service | None = slot(Choice(Service), N_("Kind of service"), None)
    speed: float = slot(SPEED, N_("Speed"))
    temperature: float = slot(AIR_TEMPERATURE, N_("Air temperature"))
    factor: float = slot(Measure("", 1, 3), N_("Factor on the basic resistance"))


@frozen(kw_only=True, eq=False)
class Frost(Declared):
    kind = "frost"

    starts_below: float = slot(AIR_TEMPERATURE, N_("Temperature down to which the factor is 1"))
    factors: tuple[FrostFactor, ...] = slot(Table(FrostFactor), N_("Factors for frost"))

    def rows_for(self, service: Service) -> list[FrostFactor]:
        return [row for row in self.factors if row.service in (None, service)]
