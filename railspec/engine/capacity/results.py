"""What is worked out of a line's or a section's capacity."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import internal, measured
from railspec.engine.alignment.results import Gap


class Passing(StrEnum):
    """Which train of a crossing passes a station without a stop."""

    ODD = "odd"
    EVEN = "even"
    NEITHER = "neither"


class CrossingTimes(NamedTuple):
    """Minutes."""

    crossing: float
    arrivals: float
    to_start: float
    to_stop: float


@frozen(kw_only=True)
class CrossingScheme:
    first: Passing
    last: Passing
    """At the stretch's two ends, in the order of the stations."""
    period: float = measured("min")


@frozen(kw_only=True)
class Loop:
    """A proposed passing loop."""

    chainage: float = measured("m")
    has_site: bool | None
    """The line there can hold a station as it is. None where no norms say what that takes."""
    obstructed: bool = internal()
    """A bridge or a tunnel is in the way."""


@frozen(kw_only=True)
class PairTime:
    """An element, or its part up to a station or a loop, there and back at balancing speeds."""

    element: int
    start: float = measured("m")
    length: float = measured("m")
    forward_time: float | None = measured("min")
    backward_time: float | None = measured("min")
    total: float | None = measured("min")
    """Both ways, since the last station or loop."""
    station: str | None
    """At its end."""
    loop: bool


@frozen(kw_only=True)
class StretchCapacity:
    from_: str
    to: str
    start: float = measured("m")
    length: float = measured("m")
    forward_time: float | None = measured("min")
    backward_time: float | None = measured("min")
    time: float | None = measured("min")
    available_pairs: float | None = None
    fits: bool = False
    loops: tuple[Loop, ...] = ()
    period: float | None = measured("min", default=None)
    scheme: CrossingScheme | None = None


@frozen(kw_only=True)
class CapacityResult:
    needed_pairs: float | None
    allowed_time: float | None = measured("min")
    """For a pair of trains over one stretch; on double track, the allowed headway."""
    fits: bool | None
    stretches: tuple[StretchCapacity, ...]
    freight_pairs: float | None = None
    """As given, or else as the traffic needs."""
    traffic_pairs: float | None = None
    """Of design trains a day, to carry the line's net traffic."""
    elements: tuple[PairTime, ...] = ()
    limiting_stretch: int | None = None
    period: float | None = measured("min", default=None)
    """Of the limiting stretch, as are the schemes and the available pairs."""
    schemes: tuple[CrossingScheme, ...] = ()
    available_pairs: float | None = None
    freight_paths: float | None = None
    """Pairs that the other kinds of train leave."""
    reserve_pairs: float | None = None
    """Beyond those that are needed."""
    used_share: float | None = measured("%", default=None)
    assumed: Mapping[str, float] = internal(factory=dict)
    gaps: tuple[Gap, ...] = internal(default=())
    steps: tuple[Step, ...] = internal(default=())
    period_steps: tuple[Step, ...] = internal(default=())
    available_steps: tuple[Step, ...] = internal(default=())
    crossing_times: CrossingTimes | None = internal(default=None)
    whole_day: bool = internal(default=True)
    """No time is taken off for maintenance or for failures."""
