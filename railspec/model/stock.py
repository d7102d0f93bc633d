"""Locomotives and wagons."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any

import numpy as np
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
    Flag,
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
_CURRENT = Measure("A", 0, 1e5).usually(5, 10_000)
_POWER = Measure("kW", 1, 1e5).usually(100, 20_000)
EFFICIENCY = Measure("%", 1, 100).usually(50, 100)
OVERHEAT = Measure("°C", 0, 500).usually(0, 250)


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
    motor_current: float | None = slot(_CURRENT, N_("Current of one motor"), None)
    line_current: float | None = slot(
        _CURRENT, N_("Current of the locomotive; for AC, its active part"), None
    )


@frozen(kw_only=True, eq=False)
class HeatingPoint(Record):
    current: float = slot(_CURRENT, N_("Current of one motor"))
    overheat: float = slot(
        Measure("°C", 0, 5000).usually(0, 2000), N_("Overheat that it would reach in the end")
    )


@frozen
class Characteristic:
    """The greatest force at each speed: the least of a table, a force and a power."""

    table: tuple[EffortPoint, ...]
    force: float | None
    power: float | None

    def __bool__(self) -> bool:
        return bool(self.table or self.force)

    @property
    def corners(self) -> list[float]:
        knee = [3.6 * self.power / self.force] if self.power and self.force else []
        return [*(row.speed for row in self.table), *knee]

    def tabulated(self, speed: Any, weigh: Callable[[float], float] = float) -> Any:
        forces = [weigh(row.force) for row in self.table]
        return np.interp(speed, [row.speed for row in self.table], forces, left=0)

    def at(self, speed: Any, weigh: Callable[[float], float] = float) -> Any:
        """kN. `weigh` is a method's own conversion of kgf."""
        force = self.tabulated(speed, weigh) if self.table else np.inf + 0.0 * speed
        if self.force:
            force = np.minimum(force, weigh(self.force))
        if self.power:
            force = np.minimum(force, 3.6 * self.power / np.maximum(speed, 1e-9))
        return force

    def has(self, column: str) -> bool:
        return bool(self.table) and getattr(self.table[0], column) is not None

    def current(self, column: str, speed: Any) -> Any:
        """At the table's own force."""
        currents = [getattr(row, column) for row in self.table]
        return np.interp(speed, [row.speed for row in self.table], currents)


@frozen(kw_only=True, eq=False)
class Locomotive(Declared):
    kind = "locomotive"

    variants: tuple[str, ...] = slot(
        Several(Words()), N_("Variants of the series that are calculated as it is"), ()
    )
    supply: Supply = slot(Choice(Supply), N_("Kind of power supply"))
    multiple_unit: bool = slot(Flag(), N_("It is a multiple unit, and needs no wagons"), False)
    mass: float = slot(_VEHICLE_MASS.usually(15, 900), N_("Mass"))
    axles: int | None = slot(whole(2, 100).usually(2, 64), N_("Axles"), None)
    sections: int = slot(whole(1, 8), N_("Sections"), 1)
    length: float = slot(_VEHICLE_LENGTH.usually(6, 450), N_("Length"))
    top_speed: float = slot(SPEED, N_("Top speed"))
    rated_speed: float | None = slot(
        SPEED.usually(3, 200), N_("Rated speed; needed for a rated mass"), None
    )
    rated_force: float | None = slot(
        FORCE, N_("Tractive force at the rated speed; by default read off the curve"), None
    )
    starting_force: float | None = slot(
        FORCE, N_("Tractive force at starting; by default read off the curve"), None
    )
    shoe_force: float | None = slot(SHOE_FORCE, N_("Force of the cast-iron shoes on an axle"), None)
    resistance: Formula | None = slot(
        POWER_RESISTANCE, N_("Basic resistance under power; in place of the method's"), None
    )
    coasting_resistance: Formula | None = slot(
        COASTING_RESISTANCE, N_("Basic resistance when coasting"), None
    )
    tractive_effort: tuple[EffortPoint, ...] = slot(
        Table(EffortPoint), N_("Tractive force from rest to the top speed"), ()
    )
    power: float | None = slot(_POWER, N_("Power at the wheel; in place of the table"), None)
    greatest_force: float | None = slot(FORCE, N_("Greatest tractive force; with `power`"), None)

    efficiency: float | None = slot(
        EFFICIENCY, N_("Efficiency; where there are no currents, in place of the method's"), None
    )
    voltage: float | None = slot(
        Measure("V", 1, 1e5).usually(500, 50_000), N_("Voltage of the contact line"), None
    )
    own_needs: float | None = slot(
        Measure("kW", 0, 1e4).usually(10, 1500), N_("Power for its own needs"), None
    )
    heating_time: float | None = slot(
        Measure("min", 0.1, 1440).usually(5, 120), N_("Thermal time constant of the motors"), None
    )
    permitted_overheat: float | None = slot(
        OVERHEAT.usually(40, 250), N_("Permitted overheat of the motors"), None
    )
    motor_heating: tuple[HeatingPoint, ...] = slot(
        Table(HeatingPoint), N_("Steady overheat of a motor, by its current"), ()
    )
    regeneration: tuple[EffortPoint, ...] = slot(
        Table(EffortPoint), N_("Force of regenerative braking, and the current returned"), ()
    )
    regenerative_force: float | None = slot(
        FORCE, N_("Greatest force of regenerative braking; in place of the table"), None
    )
    regenerative_power: float | None = slot(
        _POWER, N_("Greatest power of regenerative braking, at the wheel"), None
    )
    regenerative_efficiency: float | None = slot(
        EFFICIENCY, N_("Efficiency of regeneration; where there are no currents"), None
    )

    @property
    def diesel(self) -> bool:
        return self.supply is Supply.DIESEL

    @property
    def pulling(self) -> Characteristic:
        return Characteristic(self.tractive_effort, self.greatest_force, self.power)

    @property
    def regenerating(self) -> Characteristic:
        return Characteristic(self.regeneration, self.regenerative_force, self.regenerative_power)

    @property
    def has_currents(self) -> bool:
        return not self.diesel and self.pulling.has("line_current")

    @property
    def lacks_for_heating(self) -> list[str]:
        """The attributes without which the motors' overheat cannot be found."""
        names = ("motor_heating", "heating_time", "permitted_overheat")
        column = [] if self.pulling.has("motor_current") else ["motor_current"]
        return [*column, *(name for name in names if not getattr(self, name))]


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
    loaded_jointed: Formula | None = slot(
        WAGON_RESISTANCE, N_("Basic resistance when loaded, on jointed track"), None
    )
    loaded_welded: Formula | None = slot(
        WAGON_RESISTANCE, N_("Basic resistance when loaded, on welded track"), None
    )
    starting_resistance: Formula | None = slot(
        STARTING_RESISTANCE, N_("Starting resistance; in place of the method's"), None
    )
