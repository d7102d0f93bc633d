"""What is worked out for a line's costs."""

from collections.abc import Mapping

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import internal, measured
from railspec.engine.alignment.results import Gap


@frozen
class Item:
    """One line of an estimate. `cost` is None where a figure is missing."""

    name: str
    subject: str
    quantity: float | None
    unit: str
    rate: float | None
    """kUAH for a unit."""

    @property
    def cost(self) -> float | None:
        return None if self.quantity is None or self.rate is None else self.quantity * self.rate


@frozen(kw_only=True)
class Estimate:
    items: tuple[Item, ...] = internal()
    assumed: Mapping[str, object] = internal()
    """The pack's defaults that were used, by the attribute of `costs` that would replace each."""
    gaps: tuple[Gap, ...] = internal()
    steps: tuple[Step, ...] = internal()


@frozen(kw_only=True)
class BuildingCost(Estimate):
    main_volume: float | None = measured("m3")
    station_volume: float | None = measured("m3")
    earthworks: float | None = measured("kUAH")
    structures: float | None = measured("kUAH")
    track: float | None = measured("kUAH")
    per_km_works: float | None = measured("kUAH")
    stations: float | None = measured("kUAH")
    total: float | None = measured("kUAH")
    per_km: float | None = measured("kUAH/km")


@frozen(kw_only=True)
class Haul:
    """One direction. The `braking_` figures are those of its braking descents."""

    braking_length: float = measured("km")
    braking_height: float = measured("m")
    braking_angle: float = measured("°")
    train_cost: float | None = measured("UAH")
    freight_trains: float | None = None
    trains: float | None = None
    """A year, with passenger trains counted in."""


@frozen(kw_only=True)
class OperatingCost(Estimate):
    forward: Haul | None
    backward: Haul | None
    running: float | None = measured("kUAH/year")
    stops: float | None = measured("kUAH/year")
    upkeep: float | None = measured("kUAH/year")
    total: float | None = measured("kUAH/year")
