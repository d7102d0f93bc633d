"""Compares variants by their costs alone: does the extra capital pay back within 1 / E years?"""

from attrs import evolve

from railspec.core.formulas import Working
from railspec.core.rounding import DUST
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.comparison.results import ComparisonResult, Payback
from railspec.engine.economics import formulas as f


def by_payback(result: ComparisonResult) -> ComparisonResult:
    """From the cheapest to build upwards, each variant meets the best so far.

    The winner has the least E·K + C. On a tie, that is the one that costs less to build.
    """
    if any(variant.reduced_cost is None for variant in result.variants.values()):
        return result
    costs = {n: (v.capital or 0.0, v.operating_cost or 0.0) for n, v in result.variants.items()}
    reduced = {name: variant.reduced_cost or 0.0 for name, variant in result.variants.items()}
    best, *others = sorted(costs, key=costs.__getitem__)
    paybacks = []
    for name in others:
        working, years = Working(MANUALS), None
        values = dict(zip((f.K_1, f.C_1, f.K_2, f.C_2), costs[name] + costs[best], strict=True))
        if values[f.C_1] < values[f.C_2]:
            years = working.apply(f.PAYBACK, values, f"{name} – {best}")
        pays, steps = reduced[name] < reduced[best] - DUST, tuple(working.steps)
        paybacks.append(Payback(dearer=name, cheaper=best, years=years, pays=pays, steps=steps))
        best = name if pays else best
    second = min((cost for name, cost in reduced.items() if name != best), default=None)
    return evolve(
        result,
        completed=True,
        best=best,
        cheapest=best,
        margin=None if second is None else 100 * (second - reduced[best]) / result.model.rate,
        payback=paybacks[-1].years if paybacks else None,
        paybacks=tuple(paybacks),
    )
