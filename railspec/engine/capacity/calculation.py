"""The capacity of a chain of stretches, against the trains that it must carry."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Expression, Symbol
from railspec.core.formulas import Formula, Working
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST, round_down
from railspec.engine.capacity import crossing_schemes
from railspec.engine.capacity import formulas as f
from railspec.engine.capacity.results import CapacityResult, CrossingTimes, StretchCapacity
from railspec.engine.sources import COURSE_WORK
from railspec.model.alignment import Capacity
from railspec.model.method import Method
from railspec.model.section import Section

_OTHER_KINDS = ((f.n_p, f.e_p), (f.n_s, f.e_s), (f.n_q, f.e_q))


@frozen(kw_only=True)
class Terms:
    given: Capacity | Section
    """For the maintenance time, the reliability and the packets."""
    method: Method
    tracks: int
    semi_automatic: bool
    values: Mapping[Symbol, float]
    """The pairs of each kind, the paths that each takes, and the intervals."""
    crossing_times: CrossingTimes | None
    """For the crossing schemes. Without them, `values` has one time for all that a pair loses."""
    source: Provenance


def calculate(stretches: Sequence[StretchCapacity], terms: Terms) -> CapacityResult:
    """The stretches come with their running times."""
    given, (use, use_source) = terms.given, terms.method.capacity_use(terms.tracks)
    values = {
        **terms.values,
        f.use: use / 100,
        f.maintenance: given.maintenance_time or 0.0,
        f.reliability: given.reliability or 1.0,
        f.packets: (given.packet_share or 0.0) / 100,
    }
    whole_day = not values[f.maintenance] and values[f.reliability] == 1
    day = f.WHOLE_DAY if whole_day else f.WORKING_DAY
    in_packets = bool(values[f.packets]) and terms.tracks == 1
    needs, periods, outcome = (Working(terms.source) for _ in range(3))
    formula = Formula(f.n, _paths_taken(values) / f.use, use_source)
    needed = values[f.n] = needs.apply(formula, values)

    available = f.available_pairs(day, in_packets)
    stretches = _with_periods(stretches, terms)
    for n, it in enumerate(stretches):
        if it.period is not None:
            pairs = float(available({**values, f.T: it.period}))
            stretches[n] = evolve(it, available_pairs=pairs, fits=pairs >= needed - DUST)
    # A stretch that the train cannot pass limits all.
    index = min(range(len(stretches)), key=lambda n: stretches[n].available_pairs or 0)
    worst, allowed = stretches[index], None
    if needed:
        allowed = needs.apply(_allowed(f.allowed_period(day, in_packets), worst, terms), values)
    result = CapacityResult(
        needed_pairs=needed,
        allowed_time=allowed,
        fits=all(it.fits for it in stretches),
        stretches=tuple(stretches),
        freight_pairs=values[f.n_f],
        limiting_stretch=index + 1,
        steps=tuple(needs.steps),
        crossing_times=terms.crossing_times,
        whole_day=whole_day,
    )
    if worst.period is None:
        return result
    values |= {**_times(worst), f.T: worst.period}
    schemes = []
    if worst.scheme and terms.crossing_times:
        schemes = list(
            crossing_schemes.schemes_of(index, _running(stretches), terms.crossing_times)
        )
        for n, scheme in enumerate(schemes, 1):
            periods.apply(
                crossing_schemes.period_formula(scheme.first, scheme.last), values, str(n)
            )
    elif period := _period_formula(terms):
        periods.apply(period, values)
    values[f.available] = outcome.apply(available, values)
    values[f.whole_pairs] = round_down(values[f.available])
    left: Expression = f.whole_pairs
    for pairs_of, paths in _OTHER_KINDS:
        left = left - paths * pairs_of if values[pairs_of] else left
    if left is not f.whole_pairs:
        outcome.apply(Formula(f.FREIGHT_PATHS, left, COURSE_WORK), values)
    return evolve(
        result,
        period=worst.period,
        schemes=tuple(schemes),
        available_pairs=values[f.available],
        freight_paths=max(0.0, float(Formula(f.FREIGHT_PATHS, left)(values))),
        used_share=outcome.apply(f.USED_SHARE, values),
        reserve_pairs=outcome.apply(f.RESERVE, values),
        period_steps=tuple(periods.steps),
        available_steps=tuple(outcome.steps),
    )


def _paths_taken(values: Mapping[Symbol, float]) -> Expression:
    """Pickup and fast trains are among the freight trains, and so count one path less."""
    total: Expression = f.n_f
    for pairs, paths in _OTHER_KINDS:
        if values[pairs]:
            total = total + (paths if pairs is f.n_p else paths - 1) * pairs
    return total


def _times(stretch: StretchCapacity) -> dict[Symbol, float]:
    odd, even = stretch.forward_time or 0.0, stretch.backward_time or 0.0
    return {f.t_odd: odd, f.t_even: even, f.t_longest: max(odd, even)}


def _running(stretches: Sequence[StretchCapacity]) -> list[crossing_schemes.Times]:
    return [(it.forward_time or 0.0, it.backward_time or 0.0) for it in stretches]


def _period_formula(terms: Terms) -> Formula | None:
    """None where the period is the headway."""
    if terms.tracks == 1:
        return f.LUMPED_PERIOD
    return f.FOLLOWING_PERIOD if terms.semi_automatic else None


def _with_periods(stretches: Sequence[StretchCapacity], terms: Terms) -> list[StretchCapacity]:
    if terms.tracks == 1 and terms.crossing_times:
        chain = crossing_schemes.best_chain(_running(stretches), terms.crossing_times)
        pairs = zip(stretches, chain, strict=True)
        return [it if it.time is None else evolve(it, period=s.period, scheme=s) for it, s in pairs]
    formula = _period_formula(terms) or Formula(f.T, f.headway)
    return [
        it if it.time is None else evolve(it, period=float(formula({**terms.values, **_times(it)})))
        for it in stretches
    ]


def _allowed(period: Expression, worst: StretchCapacity, terms: Terms) -> Formula:
    if terms.tracks == 2:
        return Formula(f.ALLOWED_PERIOD, period)
    if terms.crossing_times is None:
        return Formula(f.ALLOWED_TIME, period - (f.tau + f.t_s))
    # As much as the limiting stretch's scheme adds to its running times.
    lost = (worst.period or 0) - (worst.time or 0)
    return Formula(f.ALLOWED_TIME, period - round(lost, 9))
