"""The cheapest design line: first on a coarse lattice, then on a fine one near that.

Costs are volumes of earthworks. Each break of the profile, and each metre that lies open to the
snow, counts as a volume too.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve
from numpy.lib.stride_tricks import sliding_window_view

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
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
_SNOW_WORTH = 2.0
"""m. A metre that is open to the snow costs as much as an embankment so far above it."""
_CUT_HOLLOW, _TIE_BREAKER = 1e4, 1e-3
"""Volumes: of a stream that runs into a cutting; and one that only settles a tie."""
_SLACK_TRIES = 7


class Slopes(NamedTuple):
    """A design line, by the nodes of its constraints."""

    start_elevation: float
    grades: Array

    @property
    def breaks(self) -> int:
        return int(np.count_nonzero(np.diff(self.grades)))

    def elevations(self, nodes: Array) -> Array:
        return np.cumsum([self.start_elevation, *(self.grades * np.diff(nodes) / 1000)])


class _Window(NamedTuple):
    """For each step: the least and the greatest elevation at its start, and grade."""

    low: Array
    high: Array
    least: Array
    greatest: Array


def fit_design_line(
    constraints: Constraints,
    start_elevation: float | None,
    slack: float | None,
    rough: bool = False,
) -> Slopes:
    """Without a start elevation, that is chosen too.

    `slack` is the share by which the earthworks may pass the least, for the sake of fewer elements.
    Without it, a break costs what the line's method says, and hollows get cover. A `rough` line
    stays on the coarse lattice, and may miss its bounds.
    """
    if slack is not None:
        constraints = evolve(constraints, hollows=())
    band = _band(constraints, start_elevation)
    states = float(((band.high - band.low) * 2 * band.greatest).sum()) * 1000 / SPACING
    unit = next((unit for unit, most in _COARSE if states / unit**2 < most), None)
    if unit is None:
        line = constraints.limits.line
        message = _(
            "`{name}` is too long, or its ground too far from any design line", name=line.name
        )
        raise Refusal(error(Code.TOO_COMPLEX, line.origin.span, message, _("split it")))
    per_break = constraints.limits.line.method.break_volume if slack is None else 0
    lattice = _Lattice(constraints, start_elevation, unit, max(per_break, _TIE_BREAKER))
    _cost, slopes = lattice.solve(band)
    if rough:
        return slopes
    for finer in (0.5, _FINEST):
        if finer < unit:
            slopes = _refined(evolve(lattice, unit=finer), slopes)
    if breaches := _breaches(constraints, slopes):
        raise Refusal(*breaches)
    return _simplified(lattice, slopes, slack) if slack else slopes


def _simplified(lattice: "_Lattice", slopes: Slopes, slack: float) -> Slopes:
    """The line with the fewest breaks within the allowance, by bisecting the price of a break."""
    allowed = (1 + slack) * (volume := lattice.volume(slopes))
    low, high = lattice.per_break, math.inf
    price = max(low, 4 * slack * volume / max(slopes.breaks, 1))
    for _try in range(_SLACK_TRIES):
        found = slopes
        for unit in (0.5, _FINEST):
            found = _refined(evolve(lattice, unit=unit, per_break=price), found)
        if lattice.volume(found) > allowed or _breaches(lattice.constraints, found):
            high = price
        else:
            low, slopes = price, min(slopes, found, key=lambda it: it.breaks)
        price = 3 * price if high == math.inf else math.sqrt(max(low, high / 9) * high)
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
    low, high = low - rounding - 2, high + rounding + 2 + max(limits.snow_height or 0, 1)
    if start_elevation is not None:
        low, high = np.clip([low, high], start_elevation - reach, start_elevation + reach)
    return _Window(low[:-1], high[:-1], -constraints.steepest, constraints.steepest)


def _refined(lattice: "_Lattice", slopes: Slopes) -> Slopes:
    """Solves again near the last line, for as long as that lowers the cost."""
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
    per_break: float

    @property
    def level(self) -> float:
        return self.unit * SPACING / 1000

    @property
    def datum(self) -> float:
        ground = round(float(self.constraints.ground.at(self.constraints.nodes[0])), 2)
        return ground if self.start_elevation is None else self.start_elevation

    def solve(self, window: _Window) -> tuple[float, Slopes]:
        constraints, datum = self.constraints, self.datum
        levels = _integer_ranges(
            (window.low - datum) / self.level - 1, (window.high - datum) / self.level + 1
        )
        if self.start_elevation is not None:
            levels[0] = range(1)
        grades = _integer_ranges(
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

    def volume(self, slopes: Slopes) -> float:
        constraints, pieces = self.constraints, self.constraints.pieces
        design = np.interp(pieces.middles, constraints.nodes, slopes.elevations(constraints.nodes))
        heights = design - constraints.ground.at(pieces.middles)
        return float(pieces.weights @ constraints.limits.volume(heights, pieces.sidings))

    def _samples(self) -> list[list[Sample]]:
        constraints, pieces = self.constraints, self.constraints.pieces
        starts = constraints.nodes[:-1]
        samples: list[list[Sample]] = [[] for _start in starts]

        def add(chainage: float, cost: Callable[..., Array], *arguments: object) -> None:
            step = min(max(int((chainage - starts[0]) // SPACING), 0), len(starts) - 1)
            share = (chainage - starts[step]) / SPACING
            # Between nodes a sample is up to half a level out.
            tolerance = 0 if share.is_integer() else self.level / 2
            samples[step].append(Sample(share, partial(cost, *arguments, tolerance)))

        near, far = (constraints.ground.at(edges) - self.datum for edges in pieces[:2])
        for start, end, weight, sidings, *grounds in zip(*pieces, near, far, strict=True):
            add((start + end) / 2, self._earthworks, grounds, weight, sidings)
        if (snow := constraints.limits.snow_height) is not None:
            price = float(constraints.limits.volume(np.array(snow + _SNOW_WORTH)))
            corners = np.union1d(constraints.nodes, constraints.ground.chainages)
            after = corners.searchsorted(pieces.middles)
            lengths = np.bincount(np.append(after - 1, after), np.tile(pieces.lengths / 2, 2))
            for n in np.flatnonzero(lengths):
                least = constraints.ground.at(corners[n]) + snow
                add(corners[n], self._snow, least, price * lengths[n])
        for hollow in constraints.hollows:
            add(hollow.chainage, self._hollow, hollow, constraints.ground.at(hollow.chainage))
        for bound in constraints.bounds:
            add(bound.chainage, self._breach, bound)
        return samples

    def _earthworks(
        self,
        grounds: Sequence[float],
        weight: float,
        sidings: float,
        _tolerance: float,
        levels: Array,
    ) -> Array:
        limits, (near, far) = self.constraints.limits, grounds
        heights = levels * self.level - (near + far) / 2
        excess = np.maximum(abs(heights) + abs(far - near) / 2 - limits.greatest_height + 0.25, 0)
        costs = limits.volume(heights, sidings) + _TOO_HIGH * excess
        return np.asarray(weight * limits.or_structure(costs, heights, sidings))

    def _snow(self, least: float, price: float, tolerance: float, levels: Array) -> Array:
        return np.where(self.datum + levels * self.level < least + tolerance - DUST, price, 0)

    def _hollow(self, hollow: Bound, ground: float, tolerance: float, levels: Array) -> Array:
        elevations = self.datum + levels * self.level
        uncovered = np.where(elevations < ground - 0.1 - tolerance, _CUT_HOLLOW, 100 * _CUT_HOLLOW)
        return np.where(elevations < hollow.least + tolerance, uncovered, 0)

    def _breach(self, bound: Bound, tolerance: float, levels: Array) -> Array:
        half, least, greatest = self.level / 2, bound.least + tolerance, bound.greatest - tolerance
        if greatest - least < self.level:  # the range must still hold a level
            middle = (least + greatest) / 2
            least, greatest = middle - half, middle + half
        elevations = self.datum + levels * self.level
        misses = abs(elevations - elevations.clip(least, greatest))
        return np.where(misses > DUST, _BREACH * misses, 0)


def _integer_ranges(lows: Sequence[float] | Array, highs: Sequence[float] | Array) -> list[range]:
    pairs = zip(lows, highs, strict=True)
    return [range(round_up(low), round_down(high) + 1) for low, high in pairs]


def _breaches(constraints: Constraints, slopes: Slopes) -> list[Diagnostic]:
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
    return list(breaches.values())
