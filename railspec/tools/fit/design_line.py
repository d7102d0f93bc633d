"""The design line of least earthworks: first on a coarse lattice, then on a fine one near that."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.expressions import Array
from railspec.core.i18n import _, amount
from railspec.core.rounding import DUST, round_down, round_up
from railspec.tools.fit.constraints import SPACING, Bound, Constraints
from railspec.tools.fit.lattice import Sample, Step, cheapest
from railspec.tools.fit.limits import envelopes
from railspec.tools.source_edit import Refusal

_FINEST = 0.1
"""‰. Grades are written no finer, and so a level is 5 mm."""
_COARSE = ((_FINEST, 1e7), (0.5, 3e7), (1.0, 1e8), (2.0, 3e8))
"""A step of the grades, and the most states for which the first pass takes it."""
_NEAR_LEVELS, _NEAR_GRADES, _NEAR_STEPS = 120, 12, 5
_MOST_PASSES, _SETTLED = 12, 2e-3
_BREACH, _TOO_HIGH = 1e9, 1e4
"""The volumes that a metre costs: past a bound; and above the greatest height, a metre long."""


class Slopes(NamedTuple):
    """A design line, by the nodes of its constraints."""

    start_elevation: float
    grades: Array

    def elevations(self, nodes: Array) -> Array:
        return np.cumsum([self.start_elevation, *(self.grades * np.diff(nodes) / 1000)])


class _Window(NamedTuple):
    """For each step: the least and the greatest elevation at its start, and grade."""

    low: Array
    high: Array
    least: Array
    greatest: Array


def fit_design_line(
    constraints: Constraints, start_elevation: float | None, slack: float = 0
) -> Slopes:
    """Without a start elevation, that is chosen too.

    `slack` is the share by which the earthworks may grow for the sake of fewer elements.
    """
    band = _band(constraints, start_elevation)
    states = float(((band.high - band.low) * 2 * band.greatest).sum()) * 1000 / SPACING
    unit = next((unit for unit, most in _COARSE if states / unit**2 < most), None)
    if unit is None:
        line = constraints.limits.line
        message = _(
            "`{name}` is too long, or its ground too far from any design line", name=line.name
        )
        raise Refusal(error(Code.TOO_COMPLEX, line.origin.span, message, _("split it")))
    _cost, slopes = _Lattice(constraints, start_elevation, unit).solve(band)
    for finer in (0.5, _FINEST):
        if finer < unit:
            slopes = _refined(_Lattice(constraints, start_elevation, finer), slopes)
    _refuse_breaches(constraints, slopes)
    if slack and (breaks := np.count_nonzero(np.diff(slopes.grades))):
        # Whatever wins at this price of a break has saved no more than the price of all of them.
        heights = np.interp(
            constraints.pieces.middles, constraints.nodes, slopes.elevations(constraints.nodes)
        )
        heights -= constraints.ground.at(constraints.pieces.middles)
        volume = float(
            constraints.pieces.weights
            @ constraints.limits.volume(heights, constraints.pieces.sidings)
        )
        slopes = _refined(
            _Lattice(constraints, start_elevation, _FINEST, slack * volume / breaks), slopes
        )
    return slopes


def _band(constraints: Constraints, start_elevation: float | None) -> _Window:
    """Between the envelopes of the ground, with room to round off a summit."""
    limits, nodes = constraints.limits, constraints.nodes
    low = constraints.ground.at(nodes)
    high = low.copy()
    for bound in constraints.bounds:
        node = abs(nodes - bound.chainage).argmin()
        low[node], high[node] = min(low[node], bound.greatest), max(high[node], bound.least)
    if start_elevation is not None:
        low[0], high[0] = min(low[0], start_elevation), max(high[0], start_elevation)
    reach = np.cumsum([0, *(constraints.steepest * np.diff(nodes) / 1000)])
    low, high = envelopes(low, high, reach)
    steepest = min(limits.ruling, (abs(np.diff([low, high])) * 1000 / np.diff(nodes)).max())
    rounding = steepest**2 * limits.element / max(limits.difference, _FINEST) / 2000
    low, high = low - rounding - 2, high + rounding + 2
    if start_elevation is not None:
        low, high = np.clip([low, high], start_elevation - reach, start_elevation + reach)
    return _Window(low[:-1], high[:-1], -constraints.steepest, constraints.steepest)


def _refined(lattice: "_Lattice", slopes: Slopes) -> Slopes:
    """Again and again near the last line, while that pays."""
    cost, nodes = math.inf, lattice.constraints.nodes
    for _pass in range(_MOST_PASSES):
        levels, room = slopes.elevations(nodes)[:-1], _NEAR_LEVELS * lattice.level
        near = sliding_window_view(np.pad(slopes.grades, _NEAR_STEPS, "edge"), 2 * _NEAR_STEPS + 1)
        more = _NEAR_GRADES * lattice.unit
        window = _Window(levels - room, levels + room, near.min(1) - more, near.max(1) + more)
        before, (cost, slopes) = cost, lattice.solve(window)
        held_back = abs(slopes.elevations(nodes)[:-1] - levels).max() > 0.8 * room
        if not held_back or cost > before * (1 - _SETTLED):
            break
    return slopes


@frozen
class _Lattice:
    constraints: Constraints
    start_elevation: float | None
    unit: float
    """Of grades, ‰."""
    per_break: float = 1e-3
    """A volume. However small, it makes the simplest of equal lines win."""

    @property
    def level(self) -> float:
        return self.unit * SPACING / 1000

    @property
    def datum(self) -> float:
        ground = round(float(self.constraints.ground.at(self.constraints.nodes[0])), 2)
        return ground if self.start_elevation is None else self.start_elevation

    def solve(self, window: _Window) -> tuple[float, Slopes]:
        constraints, datum = self.constraints, self.datum
        levels = _whole(
            (window.low - datum) / self.level - 1, (window.high - datum) / self.level + 1
        )
        if self.start_elevation is not None:
            levels[0] = range(1)
        grades = _whole(
            *np.clip(window[2:], -constraints.steepest, constraints.steepest) / self.unit
        )
        changes = np.floor(constraints.changes / self.unit + DUST).astype(int).tolist()
        steps = list(map(Step, levels, grades, changes, self._samples()))
        run = round_up(constraints.limits.element / SPACING)
        if (path := cheapest(steps, run, self.per_break)) is None:
            # Norms so stiff that no line stays in the window. A level one always exists.
            low, high = np.minimum(window.low, datum), np.maximum(window.high, datum)
            return self.solve(_Window(low, high, -constraints.steepest, constraints.steepest))
        return path.cost, Slopes(datum + path.level * self.level, np.array(path.grades) * self.unit)

    def _samples(self) -> list[list[Sample]]:
        constraints = self.constraints
        starts = constraints.nodes[:-1]
        samples: list[list[Sample]] = [[] for _start in starts]

        def locate(chainage: float) -> tuple[int, float]:
            step = min(max(int((chainage - starts[0]) // SPACING), 0), len(starts) - 1)
            return step, (chainage - starts[step]) / SPACING

        grounds = constraints.ground.at(constraints.pieces.middles) - self.datum
        for middle, weight, sidings, ground in zip(*constraints.pieces, grounds, strict=True):
            step, share = locate(middle)
            samples[step].append(Sample(share, partial(self._earthworks, ground, weight, sidings)))
        for bound in constraints.bounds:
            step, share = locate(bound.chainage)
            samples[step].append(Sample(share, partial(self._breach, bound, share.is_integer())))
        return samples

    def _earthworks(self, ground: float, weight: float, sidings: float, levels: Array) -> Array:
        limits, heights = self.constraints.limits, levels * self.level - ground
        excess = np.maximum(abs(heights) - limits.greatest_height + 0.25, 0)
        return np.asarray(weight * (limits.volume(heights, sidings) + _TOO_HIGH * excess))

    def _breach(self, bound: Bound, at_node: bool, levels: Array) -> Array:
        # Between nodes a sample is up to half a level out. The range must still hold a level.
        half = self.level / 2
        least, greatest = bound.least + half * (not at_node), bound.greatest - half * (not at_node)
        if greatest - least < self.level:
            middle = (least + greatest) / 2
            least, greatest = middle - half, middle + half
        elevations = self.datum + levels * self.level
        misses = abs(elevations - elevations.clip(least, greatest))
        return np.where(misses > DUST, _BREACH * misses, 0)


def _whole(lows: Sequence[float] | Array, highs: Sequence[float] | Array) -> list[range]:
    pairs = zip(lows, highs, strict=True)
    return [range(round_up(low), round_down(high) + 1) for low, high in pairs]


def _refuse_breaches(constraints: Constraints, slopes: Slopes) -> None:
    elevations, breaches = slopes.elevations(constraints.nodes), {}
    for chainage, least, greatest, cause in constraints.bounds:
        reached = float(np.interp(chainage, constraints.nodes, elevations))
        wanted = min(max(reached, least), greatest)
        if abs(wanted - reached) > (0.006 if greatest - least < 0.01 else 1e-6):
            message = _(
                "no design line within the norms comes to {wanted} at {place}; the nearest is "
                "{reached}",
                wanted=amount(wanted, "m", 2),
                place=constraints.limits.line.posts.picket(chainage),
                reached=amount(reached, "m", 2),
            )
            hint = _(
                "ease this or another fixed elevation, lengthen the plan, or steepen the "
                "`ruling_grade`"
            )
            breaches[cause] = error(Code.NO_DESIGN_LINE, cause, message, hint)
    if breaches:
        raise Refusal(*breaches.values())
