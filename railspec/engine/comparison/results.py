"""What is worked out for a comparison of variants."""

from collections.abc import Mapping

from attrs import field

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import internal, measured
from railspec.engine.alignment.results import Gap
from railspec.engine.line.results import LineResult
from railspec.model.comparison import Comparison, Variant


@frozen(kw_only=True)
class VariantResult:
    length: float | None = measured("km")
    capital: float | None = measured("MUAH")
    operating_cost: float | None = measured("MUAH/year")
    outside_effect: float | None = measured("MUAH/year")
    revenue: float | None = measured("MUAH/year")
    net_present_value: float | None = measured("MUAH")
    reduced_cost: float | None = measured("MUAH/year")
    """E·K + C."""
    model: Variant = internal()
    gaps: tuple[Gap, ...] = internal()
    steps: tuple[Step, ...] = internal()


@frozen(kw_only=True)
class TrafficSwitch:
    traffic: float = measured("Mt/year")
    winner: str
    """Beyond it, seen from the given traffic."""


@frozen(kw_only=True)
class RateSwitch:
    discount_rate: float = measured("%")
    winner: str


@frozen(kw_only=True)
class Payback:
    """Of one variant's extra capital, against the best of those that cost less to build."""

    dearer: str
    cheaper: str
    years: float | None = measured("year")
    """None where it saves nothing in operation."""
    pays: bool
    steps: tuple[Step, ...] = internal()


@frozen(kw_only=True)
class ComparisonResult:
    kind: str = "comparison"
    completed: bool
    best: str | None = None
    cheapest: str | None = None
    """To build and to run. Revenue grows with length, so a longer variant may be the best."""
    margin: float | None = measured("MUAH", default=None)
    variants: Mapping[str, VariantResult] = field(factory=dict)
    payback: float | None = measured("year", default=None)
    """That of the last of `paybacks`."""
    paybacks: tuple[Payback, ...] = ()
    traffic_switches: tuple[TrafficSwitch, ...] = ()
    rate_switches: tuple[RateSwitch, ...] = ()
    traffic_range: tuple[float, ...] = measured("Mt/year", default=())
    """The least and the greatest traffic that were tried."""

    model: Comparison = internal()
    lines: Mapping[str, LineResult] = internal()
    """The results of the variants' lines, by the variants' names."""
    traffic_curves: tuple[tuple[float, tuple[float, ...]], ...] = internal(default=())
    rate_curves: tuple[tuple[float, tuple[float, ...]], ...] = internal(default=())
    """A traffic or a rate, and each variant's value at it."""
