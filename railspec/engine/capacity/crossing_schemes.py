"""How a pair of trains crosses on single track: at each station one passes, and the other stops."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from railspec.core.expressions import Expression, Symbol
from railspec.core.formulas import Formula
from railspec.engine.capacity import formulas as f
from railspec.engine.capacity.results import CrossingScheme, CrossingTimes, Passing
from railspec.engine.sources import COURSE_WORK

Times = tuple[float, float]
"""Of a stretch: odd, and even."""


def _end(passing: Passing, leaving: Passing) -> tuple[Symbol, ...]:
    """What one end adds to the period, its interval first. `leaving` leaves the stretch there."""
    if passing is Passing.NEITHER:
        return f.crossing, f.to_start, f.to_stop
    return (f.crossing, f.to_start) if passing is leaving else (f.arrivals, f.to_stop)


def symbols_of(times: CrossingTimes) -> dict[Symbol, float]:
    return dict(zip((f.crossing, f.arrivals, f.to_start, f.to_stop), times, strict=True))


def period_formula(first: Passing, last: Passing) -> Formula:
    body: Expression = f.t_odd + f.t_even
    for term in (*_end(first, Passing.EVEN), *_end(last, Passing.ODD)):
        body = body + term
    return Formula(f.T, body, COURSE_WORK)


def schemes_of(
    stretch: int, running: Sequence[Times], times: CrossingTimes
) -> Iterator[CrossingScheme]:
    """Four; but fewer next to a yard, where every train stops."""
    either, yard = (Passing.ODD, Passing.EVEN), (Passing.NEITHER,)
    values = {**symbols_of(times), f.t_odd: running[stretch][0], f.t_even: running[stretch][1]}
    ends = either if stretch else yard, either if stretch < len(running) - 1 else yard
    for first, last in product(*ends):
        period = float(period_formula(first, last)(values))
        yield CrossingScheme(first=first, last=last, period=period)


def best_chain(running: Sequence[Times], times: CrossingTimes) -> list[CrossingScheme]:
    """A scheme for each stretch, so that neighbours agree and the greatest period is least."""

    def rank(chain: list[CrossingScheme]) -> list[float]:
        return sorted((round(it.period, 9) for it in chain), reverse=True)

    best: dict[Passing, list[CrossingScheme]] = {Passing.NEITHER: []}
    for stretch in range(len(running)):
        chains = [[*best[it.first], it] for it in schemes_of(stretch, running, times)]
        best = {chain[-1].last: chain for chain in sorted(chains, key=rank, reverse=True)}
    return best[Passing.NEITHER]


class Passage(NamedTuple):
    """When the two trains of a pair enter and leave one stretch."""

    odd_enters: float
    odd_leaves: float
    even_enters: float
    even_leaves: float


def passages(
    chain: Sequence[CrossingScheme], running: Sequence[Times], times: CrossingTimes
) -> list[Passage]:
    """The pairs' graph that repeats at the chain's greatest period."""
    period, values, found = max(it.period for it in chain), symbols_of(times), list[Passage]()
    for (before, scheme), (odd, even) in zip(pairwise([None, *chain]), running, strict=True):
        assert scheme is not None
        odd += times.to_start * (scheme.first is not Passing.ODD)
        odd += times.to_stop * (scheme.last is not Passing.ODD)
        even += times.to_start * (scheme.last is not Passing.EVEN)
        even += times.to_stop * (scheme.first is not Passing.EVEN)
        start = 0.0
        if before:
            waits = scheme.first is Passing.EVEN
            start = found[-1].even_enters + times.crossing if waits else found[-1].odd_leaves
        back = start + odd + values[_end(scheme.last, Passing.ODD)[0]]
        if before and scheme.first is Passing.EVEN:  # it must go straight on into the next stretch
            back = found[-1].even_enters + period - even
        found.append(Passage(start, start + odd, back, back + even))
    return found
