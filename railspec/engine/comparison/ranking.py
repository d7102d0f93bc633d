"""Compares variants by net present value, and finds where the winner changes."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.formulas import Apply, Working, silently
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.comparison.payback import by_payback
from railspec.engine.comparison.results import (
    ComparisonResult,
    RateSwitch,
    TrafficSwitch,
    VariantResult,
)
from railspec.engine.economics import formulas as f
from railspec.engine.economics.operating import Operation
from railspec.engine.line.results import LineResult
from railspec.model.comparison import Comparison, Terms, Variant

_TRAFFIC_SPAN = 10
"""Traffic is tried from this many times less to this many times more."""
_RATES = (0.5, 100.0)
_SAMPLES = 120
_TIE = 1e-7
"""Of a sample step. A lead that lasts less is only several variants meeting at one point."""

Values = Callable[[float], Sequence[float] | None]
"""Each variant's value at a traffic or a rate; None where a table does not reach."""


@frozen
class Entry:
    comparison: Comparison
    variant: Variant
    line: LineResult | None
    operation: Operation | None

    def costs(self, traffic: float | None, apply: Apply = silently) -> VariantResult:
        """Given costs stay as they are at any traffic; a line's follow it."""
        comparison, variant, line = self.comparison, self.variant, self.line
        capital, operating, gaps = variant.capital, variant.operating_cost, []
        if capital is None and line and (building := line.building_cost):
            capital, gaps = _millions(building.total), list(building.gaps)
        if operating is None and line and self.operation:
            out, ratio = traffic or line.model.freight_out, comparison.return_ratio
            back = None if out is None or ratio is None else out * ratio
            yearly = self.operation.cost(out, back, explained=False)
            operating, gaps = _millions(yearly.total), [*gaps, *yearly.gaps]
        reduced = None
        if capital is not None and operating is not None:
            sums = {f.E: comparison.rate / 100, f.K: capital, f.C: operating}
            reduced = float(apply(f.REDUCED_COST, sums, variant.name))
        return VariantResult(
            length=variant.length or (line.length / 1000 if line else None),
            capital=capital,
            operating_cost=operating,
            outside_effect=None,
            revenue=None,
            net_present_value=None,
            reduced_cost=reduced,
            model=variant,
            gaps=tuple(dict.fromkeys(gaps)),
            steps=(),
        )

    def appraise(self, terms: Terms, apply: Apply = silently) -> VariantResult:
        comparison, variant = self.comparison, self.variant
        traffic, rate, costs = terms.traffic, terms.discount_rate, self.costs(terms.traffic, apply)
        length, capital, operating = costs.length or 0.0, costs.capital, costs.operating_cost
        values = {
            f.G: traffic,
            f.L: comparison.tariff_length or length,
            f.back: terms.return_ratio,
            f.d: terms.revenue_rate,
        }
        revenue, effect = float(apply(f.REVENUE, values, variant.name)), variant.outside_effect
        if effect is None:
            prices = comparison.prices_of(variant)
            assert prices is not None
            values[f.region] = next(
                r.factor for r in prices.regions if r.region == comparison.region
            )
            values[f.gain], values[f.loss] = (
                p * prices.index for p in (prices.outside_gain, prices.outside_loss)
            )
            effect = float(apply(f.OUTSIDE_EFFECT, values, variant.name))
        value = None
        if capital is not None and operating is not None:
            sums = {f.D: revenue, f.C: operating, f.effect: effect, f.E: rate / 100, f.K: capital}
            value = float(apply(f.NET_PRESENT_VALUE, sums, variant.name))
        return evolve(costs, outside_effect=effect, revenue=revenue, net_present_value=value)


def _millions(thousands: float | None) -> float | None:
    return None if thousands is None else thousands / 1000


def compare(comparison: Comparison, entries: Sequence[Entry]) -> ComparisonResult:
    lines = {entry.variant.name: entry.line for entry in entries if entry.line}
    terms, variants = comparison.terms, dict[str, VariantResult]()
    for entry in entries:
        working = Working(MANUALS)
        found = (
            entry.appraise(terms, working.apply)
            if terms
            else entry.costs(comparison.traffic, working.apply)
        )
        variants[entry.variant.name] = evolve(found, steps=tuple(working.steps))
    result = by_payback(
        ComparisonResult(completed=False, variants=variants, model=comparison, lines=lines)
    )
    return _by_value(result, entries, terms) if terms else result


def _by_value(result: ComparisonResult, entries: Sequence[Entry], terms: Terms) -> ComparisonResult:
    traffic, rate, names = terms.traffic, terms.discount_rate, list(result.variants)
    left = {gap.table for variant in result.variants.values() for gap in variant.gaps}

    def values(traffic: float, rate: float) -> list[float] | None:
        """No trial leaves a table that the given terms keep within."""
        tried = [it.appraise(terms._replace(traffic=traffic, discount_rate=rate)) for it in entries]
        found = [variant.net_present_value for variant in tried]
        beyond = any(gap.table not in left for variant in tried for gap in variant.gaps)
        return None if beyond or None in found else [value or 0.0 for value in found]

    here = values(traffic, rate)
    by_traffic = _Scan.of(
        lambda t: values(t, rate), traffic, traffic / _TRAFFIC_SPAN, traffic * _TRAFFIC_SPAN
    )
    by_rate = _Scan.of(lambda r: values(traffic, r), rate, min(_RATES[0], rate), _RATES[1])
    ranked = sorted(here or (), reverse=True)
    return evolve(
        result,
        completed=here is not None,
        best=names[_winner(here)] if here else None,
        margin=ranked[0] - ranked[1] if ranked[1:] else None,
        traffic_switches=tuple(
            TrafficSwitch(traffic=at, winner=names[n]) for at, n in by_traffic.switches
        ),
        rate_switches=tuple(
            RateSwitch(discount_rate=at, winner=names[n]) for at, n in by_rate.switches
        ),
        traffic_range=(by_traffic.curves[0][0], by_traffic.curves[-1][0]) if here else (),
        traffic_curves=tuple(by_traffic.curves),
        rate_curves=tuple(by_rate.curves),
    )


def _winner(values: Sequence[float]) -> int:
    """The first of equals."""
    best = max(values)
    return next(n for n, value in enumerate(values) if value >= best - 1e-12 * abs(best))


@frozen
class _Scan:
    curves: list[tuple[float, tuple[float, ...]]]
    switches: list[tuple[float, int]]

    @classmethod
    def of(cls, values: Values, start: float, low: float, high: float) -> "_Scan":
        """Outwards from the given value both ways, as far as the tables reach."""
        curves: dict[float, tuple[float, ...]] = {}
        switches: list[tuple[float, int]] = []
        for end in (low, high):
            previous = None
            for at in np.geomspace(start, end, _SAMPLES // 2).tolist():
                if (found := values(at)) is None:
                    break
                curves[at] = tuple(found)
                if previous is not None and _winner(curves[previous]) != _winner(found):
                    switches += _switches(values, previous, at)
                previous = at
        return cls(sorted(curves.items()), sorted(switches))


def _switches(values: Values, near: float, end: float) -> Iterator[tuple[float, int]]:
    """Every change of winner from one sample to the next: a lead may be shorter than the step."""

    def winner(at: float) -> int:
        return _winner(values(at) or [0.0])

    past, last = (end - near) * _TIE, winner(end)
    while (holder := winner(near)) != last:
        far = end
        for _ in range(40):
            middle = (near + far) / 2
            near, far = (middle, far) if winner(middle) == holder else (near, middle)
        near = far + past if abs(end - far) > abs(past) else end
        if winner(near) != holder:
            yield far, winner(near)
