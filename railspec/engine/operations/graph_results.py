"""What is worked out of a section's whole graph."""

from railspec.core.classes import frozen
from railspec.core.records import measured


@frozen(kw_only=True)
class Intervals:
    """As the graph keeps them. One that does not apply is None."""

    headway: float | None = measured("min")
    following_interval: float | None = measured("min")
    crossing_interval: float | None = measured("min")
    arrival_interval: float | None = measured("min")
    time_to_start: float = measured("min")
    time_to_stop: float = measured("min")


@frozen(kw_only=True)
class TrainIndicators:
    trains: int
    train_km: float = measured("km")
    total_time: float = measured("h")
    running_time: float = measured("h")
    stops: int
    sectional_speed: float | None = measured("km/h")
    technical_speed: float | None = measured("km/h")
    speed_ratio: float | None


@frozen(kw_only=True)
class OneTrain(TrainIndicators):
    number: int | str


@frozen(kw_only=True)
class ThroughTrains(TrainIndicators):
    wanted: int
    odd_trains: int
    even_trains: int
    best_sectional_speed: float | None = measured("km/h")
    """The bound: that of trains which never wait."""


@frozen(kw_only=True)
class LocomotiveLink:
    yard: str
    arrives_with: int | str
    arrival: float
    leaves_with: int | str
    departure: float
    wait: float = measured("min")


@frozen(kw_only=True)
class Locomotives:
    """Those of the through trains."""

    links: tuple[LocomotiveLink, ...]
    time_at_yards: float = measured("h")
    fleet: int
    daily_run: float = measured("km")
