"""Where the passing loops of a traced line go: the fewest, on the easiest sites."""

from collections.abc import Sequence

import numpy as np

from railspec.engine.line.results import LineResult
from railspec.model.lookup import site_length
from railspec.model.norms import Layout
from railspec.model.terrain import Array
from railspec.tools.fit.constraints import SPACING
from railspec.tools.trace.cost_estimate import Loops
from railspec.tools.trace.problem import Problem

_PER_LOOP = 5000.0
"""The metres of line that one more loop counts for. It only steers the choice."""
_OVER_SITE = np.linspace(-0.5, 0.5, 31)


def needs_loops(result: LineResult) -> bool:
    stretches = result.capacity.stretches if result.capacity else ()
    return any(stretch.loops for stretch in stretches)


def chosen_loops(
    problem: Problem, result: LineResult, share: float, failed: Sequence[float]
) -> Loops | None:
    """No stretch takes more than that share of the allowed time. None if that cannot be.

    `failed` are the places of earlier tries, as shares of the length. Others are preferred.
    """
    line, capacity = result.model, result.capacity
    assert capacity and capacity.allowed_time
    site = site_length(line) or line.useful_length or 1
    straight = site + 2 * line.growth * Layout.TRANSVERSE.tracks_in_line
    (first, last), (start, end) = line.axes.values(), problem.ends
    between = np.arange(
        line.start + start.straight + straight / 2 + SPACING,
        line.breaks[-1] - end.straight - straight / 2 - SPACING,
        SPACING,
    )
    axes = np.array([first, *between, last])
    rows = capacity.elements
    minutes = np.cumsum([0, *((it.forward_time or 0) + (it.backward_time or 0) for it in rows)])
    times = np.interp(axes, [*(it.start for it in rows), last], minutes)
    costs = np.array([0, *_site_costs(problem, result, between, straight), 0])
    for place in failed:
        costs[1:-1] += _PER_LOOP * (abs(between - line.start - place * result.length) < site / 5)
    before = np.zeros(len(axes), int)
    for n in range(1, len(axes)):
        reached = times[n] - times[:n] <= share * capacity.allowed_time
        reached &= axes[n] - axes[:n] > straight
        so_far = np.where(reached, costs[:n], np.inf)
        before[n], costs[n] = so_far.argmin(), costs[n] + so_far.min()
    if np.isinf(costs[-1]):
        return None
    chosen = [before[-1]]
    while chosen[-1]:
        chosen.append(before[chosen[-1]])
    return Loops(((axes[chosen[-2::-1]] - line.start) / result.length).tolist(), site, straight)


def _site_costs(problem: Problem, result: LineResult, axes: Array, length: float) -> Array:
    """In metres of line: for the climb that a site loses, the curves in it, and its earthworks."""
    design, limits = result.design, problem.limits
    assert design is not None
    places = axes[:, None] + length * _OVER_SITE
    rise = np.ptp(result.model.elevations_at(places), axis=1)
    lost = (rise * 1000 - limits.station * length).clip(0) / problem.grade
    curved = sum(((it.start < places) & (places < it.end)).mean(axis=1) for it in result.curves)
    heights = abs(np.interp(places, design.chainages, design.heights))
    work = problem.ends[0].sidings * heights.mean(axis=1) / problem.metre_cost
    depth = heights.max(axis=1) / limits.greatest_height  # near 1, it has no room to be levelled
    costs = _PER_LOOP * (1 + depth**4) + 2 * lost + length * (2 * curved + work)
    return np.where(depth > 1, np.inf, costs)
