"""What is worked out for a section."""

from collections.abc import Mapping
from enum import Enum, StrEnum, auto

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import internal, measured
from railspec.engine.capacity.results import CapacityResult
from railspec.engine.operations.graph_results import (
    Intervals,
    Locomotives,
    OneTrain,
    ThroughTrains,
    TrainIndicators,
)
from railspec.model.section import Section
from railspec.model.timetable import Heading

MOST_TRAINS = 49
"""Of one kind, each way: a hundred numbers hold no more."""


class TrainKind(StrEnum):
    THROUGH = "through"
    PICKUP = "pickup"
    TRIP = "trip"
    BLOCK = "block"
    FIXED = "fixed"
    SUBURBAN = "suburban"


@frozen(kw_only=True)
class Wagons:
    loaded: int = 0
    empty: int = 0

    @property
    def total(self) -> int:
        return self.loaded + self.empty


NO_WAGONS = Wagons()

# ---- Flows


@frozen(kw_only=True)
class CargoWork:
    """One row of the table of loading and unloading."""

    station: str
    cargo: str | None
    in_: str | None
    loaded_odd: int
    loaded_even: int
    unloaded_odd: int
    unloaded_even: int


@frozen(kw_only=True)
class EmptyFlow:
    wagons: int
    from_: str
    to: str
    in_: str | None


@frozen
class Imbalance:
    station: str
    kind: str | None
    arriving: int
    leaving: int


# ---- Block trains


class Rejection(StrEnum):
    TOO_SMALL = "too_small"
    NO_CARGO = "no_cargo"
    NO_YARD = "no_yard"
    CANNOT_UNLOAD = "cannot_unload"
    DOES_NOT_PAY = "does_not_pay"


@frozen(kw_only=True)
class LoadingGroup:
    station: str
    daily_wagons: int
    wagons: int
    loading_time: float | None = measured("h")


@frozen(kw_only=True)
class BlockTrain:
    """A flow, or two or three that join, tested as a train. Its groups are in running order."""

    cargo: str | None
    to: str
    stepped: bool
    daily_wagons: int
    groups: tuple[LoadingGroup, ...]
    saving: float | None = measured("UAH", default=None)
    extra_cost: float | None = measured("UAH", default=None)
    reason: Rejection | None = None
    per_month: int = 0
    calendar: tuple[int, ...] = ()
    """Trains on each of ten days."""
    steps: tuple[Step, ...] = internal(default=())


# ---- Pickup trains


@frozen(kw_only=True)
class StretchLoad:
    """`from` and `to` are in the order of the stations, whichever way the train goes."""

    from_: str
    to: str
    length: float = measured("km")
    loaded: int
    empty: int
    wagons: int
    running_time: float = measured("min")


@frozen(kw_only=True)
class StationWork:
    dropped: Wagons
    picked: Wagons


@frozen(kw_only=True)
class FewerTrains:
    """The check whether fewer trains than the count calls for pass by mass and length."""

    zone: str | None
    by_count: int
    trains: int
    """The fewest that pass the limits that are known."""
    wagons: int
    """On the heaviest stretch, as is `mass`."""
    fitting_wagons: int | None
    mass: float | None = measured("t")
    mass_limit: float | None = measured("t")

    @property
    def proven(self) -> bool:
        return self.trains < self.by_count and None not in (self.fitting_wagons, self.mass_limit)


@frozen(kw_only=True)
class DirectionWork:
    trains: int
    fewer_trains: tuple[FewerTrains, ...] = ()
    heaviest_stretch: int
    stretches: tuple[StretchLoad, ...]
    stations: Mapping[str, StationWork]


@frozen(kw_only=True)
class ZoneWork:
    name: str
    from_: str
    to: str
    odd_trains: int
    even_trains: int


@frozen(kw_only=True)
class Proposal:
    zones: tuple[ZoneWork, ...]
    wagon_hours: float | None = measured("h")
    unzoned_wagon_hours: float | None = measured("h")
    adopted: bool


# ---- The timetable


@frozen(kw_only=True)
class Stop:
    """Minutes from the midnight before the train sets out. Where it passes, both are the same."""

    station: str
    arrival: float
    departure: float
    dropped: Wagons = NO_WAGONS
    picked: Wagons = NO_WAGONS


@frozen(kw_only=True)
class TimedTrain:
    number: int | str
    kind: TrainKind
    direction: Heading
    zone: str | None = None
    stops: tuple[Stop, ...]


@frozen(kw_only=True)
class Scheme:
    """A way to lay the pickup trains. The first even one leaves `offset` after the first odd."""

    offset: float = measured("min")
    wagon_hours: float = measured("h")


@frozen(kw_only=True)
class Schemes:
    first_yard: Scheme | None
    last_yard: Scheme | None
    best: Scheme


class DrawnScheme(StrEnum):
    FUNNEL_DOWN = "funnel_down"
    FUNNEL_UP = "funnel_up"
    BEST = "best"
    OWN = "own"


class ObstacleCause(StrEnum):
    NOT_SERVED = "not_served"
    OVERLOADED = "overloaded"
    NO_GAP = "no_gap"
    TOO_MANY_TRAINS = "too_many_trains"
    WAGON_DOES_NOT_FIT = "wagon_does_not_fit"
    STALL = "stall"
    RUNAWAY = "runaway"
    UNBALANCED = "unbalanced"
    NO_ROOM = "no_room"


@frozen(kw_only=True)
class Obstacle:
    """Why there is no timetable."""

    cause: ObstacleCause
    stretch: int | None = None
    direction: Heading | None = None
    kind: TrainKind | None = None
    needed: float | None = measured("min", default=None)
    longest_gap: float | None = measured("min", default=None)
    trains: int = 0
    windows: int = 0
    stations: tuple[str, ...] = ()
    """The ends of a flow that no given pickup train serves; or those that run out of tracks."""


class ConflictCause(Enum):
    HEADWAY = auto()
    OVERTAKING = auto()
    FOLLOWING = auto()
    CROSSING = auto()
    ARRIVALS = auto()
    WINDOW = auto()
    TRACKS = auto()


@frozen
class Conflict:
    """Between a fixed train and an earlier one, a window, or a station's tracks."""

    train: int | str
    other: int | str | None
    place: int
    """A stretch; or for `TRACKS`, a station."""
    cause: ConflictCause
    time: int


@frozen(kw_only=True)
class Hold:
    """A pickup train stands longer than its work takes, so as to save wagon-hours."""

    train: int | str
    station: str
    time: float = measured("min")


@frozen
class TimeShortage:
    """A given train has less time than it needs: at a station, or on the stretch up to it."""

    train: int | str
    station: str
    running: bool
    given: int
    needed: int


# ---- Idle time


@frozen(kw_only=True)
class Standing:
    """Wagons that come with one train and leave with another."""

    wagons: int
    arrives_with: int | str
    arrival: float
    leaves_with: int | str
    departure: float
    wagon_hours: float = measured("h")
    loading_until: float | None = None
    """For a block train's group."""
    in_: str | None = None


@frozen(kw_only=True)
class Indicators:
    local_wagons: int
    loaded: int
    unloaded: int
    operations: int
    double_operations: float | None
    wagon_hours: float | None = measured("h")
    mean_idle: float | None = measured("h")
    idle_per_operation: float | None = measured("h")


@frozen(kw_only=True)
class StationResult(Indicators):
    standing: tuple[Standing, ...]


@frozen(kw_only=True)
class SectionResult(Indicators):
    kind: str = "section"
    completed: bool
    obstacle: Obstacle | None
    length: float = measured("km")
    cargo_work: tuple[CargoWork, ...]
    empties: tuple[EmptyFlow, ...]
    block_trains: tuple[BlockTrain, ...]
    rejected_block_trains: tuple[BlockTrain, ...]
    routed_share: float = measured("%")
    busiest_day: int | None
    odd: DirectionWork
    even: DirectionWork
    zones: tuple[ZoneWork, ...]
    proposal: Proposal | None
    first_end_exchange: int
    last_end_exchange: int
    short_interval_at: str
    schemes: Schemes | None
    scheme: DrawnScheme | None = None
    """The one that the timetable and both diagrams have."""
    pickup_wagon_hours: float | None = measured("h")
    timetable: tuple[TimedTrain, ...]
    stations: Mapping[str, StationResult]
    intervals: Intervals
    capacity: CapacityResult | None
    through: ThroughTrains
    all_trains: TrainIndicators
    train_indicators: tuple[OneTrain, ...]
    locomotives: Locomotives | None
    tracks_used: Mapping[str, int]
    holds: tuple[Hold, ...]

    model: Section = internal()
    imbalances: tuple[Imbalance, ...] = internal()
    conflicts: tuple[Conflict, ...] = internal()
    empties_derived: bool = internal()
    trains_saved_by_empties: int = internal()
    """By the plan of empties with the fewest trains, whether it is taken or not."""
    time_shortages: tuple[TimeShortage, ...] = internal()
    wagons_by_yard: int = internal()
    """Wagons a day that go from one zone to another, and so by way of a yard."""
    block_size_limit: int | None = internal()
    """The most loaded wagons that the mass and the length of a train allow."""
    steps: Mapping[str, tuple[Step, ...]] = internal()
    """By topic."""

    @property
    def is_timed(self) -> bool:
        """Its local trains have their times, though some through trains may have found none."""
        return self.wagon_hours is not None
