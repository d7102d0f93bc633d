"""Locomotives and wagons."""

from enum import StrEnum

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.model import symbols
from railspec.model.schema import (
    FORCE,
    SHOE_FORCE,
    SPEED,
    SPEED_OR_REST,
    Choice,
    Declared,
    FormulaFor,
    Measure,
    Record,
    Several,
    Table,
    Words,
    slot,
    whole,
)

POWER_RESISTANCE = FormulaFor(
    symbols.POWER_RESISTANCE, (symbols.SPEED,), (0.6, 15), symbols.LOCOMOTIVE_MASS
)
COASTING_RESISTANCE = evolve(POWER_RESISTANCE, result=symbols.COASTING_RESISTANCE)
WAGON_RESISTANCE = FormulaFor(
    symbols.WAGON_RESISTANCE,
    (symbols.SPEED, symbols.AXLE_LOAD),
    (0.4, 10),
    symbols.GROSS_MASS.result,
)
STARTING_RESISTANCE = FormulaFor(
    symbols.STARTING_RESISTANCE, (symbols.AXLE_LOAD,), (0.3, 20), symbols.GROSS_MASS.result
)

_VEHICLE_MASS = Measure("t", 1, 2000)
_VEHICLE_LENGTH = Measure("m", 1, 500)


class Supply(StrEnum):
    AC = "ac"
    DC = "dc"
    DUAL = "dual"
    ELECTRIC = "electric"
    DIESEL = "diesel"


class Service(StrEnum):
    FREIGHT = "freight"
    PASSENGER = "passenger"


class Bearings(StrEnum):
    ROLLER = "roller"
    PLAIN = "plain"


class Shoes(StrEnum):
    CAST_IRON = "cast_iron"
    COMPOSITE = "composite"


@frozen(kw_only=True, eq=False)
class EffortPoint(Record):
    speed: float = slot(SPEED_OR_REST, N_("Speed"))
    force: float = slot(Measure("kN", 0, 1e4).usually(0, 1e4), N_("Tractive force"))


@frozen(kw_only=True, eq=False)
class Locomotive(Declared):
    kind = "locomotive"

    variants: tuple[str, ...] = slot(
        Several(Words()), N_("Variants of the series that are calculated as it is"), ()
    )
    supply: Supply = slot(Choice(Supply), N_("Power supply"))
    mass: float = slot(_VEHICLE_MASS.usually(15, 700), N_("Mass"))
    axles: int = slot(whole(2, 100).usually(2, 48), N_("Axles"))
    sections: int = slot(whole(1, 8), N_("Sections"), 1)
    length: float = slot(_VEHICLE_LENGTH.usually(6, 250), N_("Length"))
    top_speed: float = slot(SPEED, N_("Top speed"))
    rated_speed: float = slot(SPEED.usually(3, 200), N_("Rated speed"))
    rated_force: float = slot(FORCE, N_("Tractive force at the rated speed"))
    starting_force: float = slot(FORCE, N_("Tractive force at starting"))
    shoe_force: float | None = slot(SHOE_FORCE, N_("Force of the cast-iron shoes on an axle"), None)
    resistance: Formula | None = slot(
        POWER_RESISTANCE, N_("Basic resistance under power; in place of the method's"), None
    )
    coasting_resistance: Formula | None = slot(
        COASTING_RESISTANCE, N_("Basic resistance when coasting"), None
    )
    tractive_effort: tuple[EffortPoint, ...] = slot(
        Table(EffortPoint), N_("Tractive force from rest to the top speed")
    )

    @property
    def diesel(self) -> bool:
        return self.supply is Supply.DIESEL


@frozen(kw_only=True, eq=False)
class Wagon(Declared):
    kind = "wagon"

    service: Service = slot(Choice(Service), N_("Kind of service"), Service.FREIGHT)
    axles: int = slot(whole(2, 100).usually(2, 32), N_("Axles"))
    tare: float | None = slot(_VEHICLE_MASS.usually(5, 250), N_("Tare"), None)
    capacity: float | None = slot(Measure("t", 0, 2000).usually(2, 500), N_("Load capacity"), None)
    gross: float | None = slot(
        _VEHICLE_MASS.usually(5, 750), N_("Gross mass; in place of tare and load"), None
    )
    length: float = slot(_VEHICLE_LENGTH.usually(5, 60), N_("Length"))
    bearings: Bearings = slot(Choice(Bearings), N_("Bearings"), Bearings.ROLLER)
    top_speed: float | None = slot(SPEED, N_("Top speed"), None)
    shoes: Shoes | None = slot(Choice(Shoes), N_("Brake shoes; in place of the train's"), None)
    shoe_force: float | None = slot(
        SHOE_FORCE, N_("Force of the shoes on an axle; in place of the method's"), None
    )
    resistance: Formula | None = slot(
        WAGON_RESISTANCE, N_("Basic resistance; in place of the method's"), None
    )
    starting_resistance: Formula | None = slot(
        STARTING_RESISTANCE, N_("Starting resistance; in place of the method's"), None
    )
