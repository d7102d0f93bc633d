"""Judges many plans at once, roughly: what each would cost, and how far it breaks the norms."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from railspec.core.classes import frozen
from railspec.core.rounding import DUST
from railspec.model.terrain import Array
from railspec.tools.fit.limits import envelopes
from railspec.tools.trace.height_costs import table_rows
from railspec.tools.trace.polylines import offsets
from railspec.tools.trace.problem import Problem

_SPARE = 8.0
"""m. Kept on every length that has a limit: vertices are rounded, and nudged onto waypoints."""
_ON_SITE = 0.9
"""The share of the greatest height that a station is held to, before the line is rounded off."""
_PER_VERTEX, _PER_DEGREE = 60.0, 1.0
"""The metres of line that a plan may grow by to be rid of one. They only steer the search."""


class Rounding(NamedTuple):
    """Of a vertex."""

    radius: float
    transition: float


class CostEstimate(NamedTuple):
    """For each plan. Costs are in metres of line, and faults in metres of breach."""

    cost: Array
    faults: Array


class Loops(NamedTuple):
    """Passing loops, which need a straight and a gentle grade."""

    shares: Sequence[float] = ()
    """Of the line's length, at each axis."""
    site: float = 0
    straight: float = 0
    """The site, and the room that it needs to grow."""


class _Axes(NamedTuple):
    places: Array
    curved: Array
    chainages: Array
    edges: Array
    """The chainages at which the circles begin and end, in turn."""


@frozen
class CostEstimator:
    problem: Problem
    straights: tuple[float, float]
    """The least between reverse curves, and between those of one hand."""
    easing: float
    """Of the ruling grade, at the least radius."""
    guide: Array
    """For each sample in or near a tunnel or a viaduct, the line's elevation; elsewhere NaN."""
    loops: Loops

    @property
    def samples(self) -> int:
        return len(self.guide)

    def __call__(self, vertices: Array, roundings: Sequence[Rounding]) -> CostEstimate:
        """A row of vertices is a plan."""
        problem, (start, end) = self.problem, self.problem.ends
        points = _between(start.place, vertices, end.place)
        legs = np.diff(points) + DUST
        turns = np.angle(legs[:, 1:] / legs[:, :-1])
        radii, spirals = np.reshape(roundings, (-1, 2)).T
        slants = np.tan(np.minimum(abs(turns), 3) / 2)
        axes = self._axes(points, legs, turns, radii, radii * slants)

        tangents = _between(0, (radii + spirals**2 / (24 * radii)) * slants + spirals / 2, 0)
        least = np.zeros(legs.shape)
        least[:, 1:-1] = np.where(turns[:, 1:] * turns[:, :-1] < 0, *self.straights)
        least[:, 0] += start.straight
        least[:, -1] += end.straight
        faults = (least + _SPARE - abs(legs) + tangents[:, :-1] + tangents[:, 1:]).clip(0).sum(1)
        for inward, leg in ((start.inward, legs[:, 0]), (end.inward, -legs[:, -1])):
            if inward is not None:
                faults += (abs(leg - abs(leg) * inward) - 1).clip(0)
        starts, ends = axes.edges[:, 0::2] - spirals / 2, axes.edges[:, 1::2] + spirals / 2
        for share in self.loops.shares:
            axis = share * axes.chainages[:, -1:]
            apart = np.maximum(starts - axis, axis - ends)
            faults += (self.loops.straight / 2 + 2 * _SPARE - apart).clip(0).sum(1)
        work, too_high = self._earthworks(axes)
        curves = _PER_VERTEX * len(radii) + _PER_DEGREE * np.degrees(abs(turns)).sum(1)
        cost = axes.chainages[:, -1] + curves + work / problem.metre_cost
        return CostEstimate(cost, faults + too_high + self._plan_faults(axes))

    def _axes(
        self, points: Array, legs: Array, turns: Array, radii: Array, tangents: Array
    ) -> _Axes:
        """Even samples of straights and circles. Transitions move the axis too little."""
        plans, parts = len(points), 2 * legs.shape[1] - 1
        directions, cut = legs / abs(legs), _between(0, tangents, 0)
        lengths, curvatures = np.zeros((2, plans, parts))
        starts = np.zeros((plans, parts), complex)
        lengths[:, 0::2] = (abs(legs) - cut[:, :-1] - cut[:, 1:]).clip(0)
        lengths[:, 1::2], curvatures[:, 1::2] = radii * abs(turns), np.copysign(1 / radii, turns)
        starts[:, 0::2] = points[:, :-1] + directions * cut[:, :-1]
        starts[:, 1::2] = points[:, 1:-1] - directions[:, :-1] * tangents
        ends = lengths.cumsum(axis=1)
        chainages = ends[:, -1:] * np.linspace(0, 1, self.samples)
        # Each part's samples, in turn.
        firsts = np.ceil(ends[:, :-1] / chainages[:, 1:2]).clip(max=self.samples).astype(int)
        counts = np.diff(firsts, prepend=0, append=self.samples).ravel()

        def spread(values: Array) -> Array:
            return values.ravel().repeat(counts).reshape(chainages.shape)

        along, curvature = chainages - spread(ends - lengths), spread(curvatures)
        # A chord leaves at half of its arc's angle. Single precision keeps it to a millimetre.
        half = (along * curvature / 2).astype(np.float32)
        sine, chords = np.sin(half), np.empty(half.shape, complex)
        along *= np.divide(sine, half, out=np.ones_like(half), where=half != 0)
        chords.real, chords.imag = along * np.cos(half), along * sine
        places = spread(starts) + chords * spread(directions.repeat(2, axis=1)[:, :-1])
        return _Axes(places, curvature != 0, chainages, ends[:, :-1])

    def _earthworks(self, axes: _Axes) -> tuple[Array, Array]:
        """Under a design line that runs midway between the envelopes of the ground."""
        problem, limits, (start, end) = self.problem, self.problem.limits, self.problem.ends
        ground, chainages = problem.land.ground(axes.places).astype(float), axes.chainages
        spacing = chainages[:, 1:2]
        length, loops = chainages[:, -1:], self.loops
        off_sites = [chainages - start.site, length - chainages - end.site]
        off_sites += (abs(chainages - share * length) - loops.site / 2 for share in loops.shares)
        off_site = reduce(np.minimum, off_sites)
        # A grade is reached from a station's by steps, and a hump is rounded off by them.
        gain = limits.difference / limits.element
        grades = (limits.station + gain * off_site.clip(0)).clip(max=problem.grade)
        grades = np.minimum(
            grades, max(limits.ruling - self.easing, 0.1) + problem.grade * ~axes.curved
        )
        reach = (grades * spacing / 1000).cumsum(axis=1)
        followed = np.where(np.isnan(self.guide), ground, self.guide)
        design = np.add(*envelopes(followed, followed, reach)) / 2
        faults = np.zeros(len(ground))
        # A station lies in the open, and an end at its fixed elevation.
        room = np.where(off_site < 0, _ON_SITE * problem.height, np.inf)
        low, high = ground - room, ground + room
        fixed = [(n, it.elevation) for n, it in ((0, start), (-1, end)) if it.elevation is not None]
        for column, level in fixed:
            low[:, column] = high[:, column] = level
        if ((design < low) | (design > high)).any():
            high, low = envelopes(high, low, reach)
            design = np.where(low > high, (low + high) / 2, design.clip(low, high))
        for column, level in fixed:
            faults += (abs(design[:, column] - level) - DUST).clip(0) / problem.grade * 1000
        width = problem.grade / max(gain, 1e-3) / (problem.distance / self.samples)
        design = uniform_filter1d(
            design, 1 + 2 * min(int(width / 2), self.samples // 8), mode="nearest"
        )
        heights = design - ground
        rows, on_site = table_rows(heights), off_site < 0
        work, barred = problem.costs.steering.take(rows), np.isinf(problem.costs.allowed.take(rows))
        sidings = np.where(off_sites[1][on_site] < 0, end.sidings, start.sidings)
        work[on_site] = limits.volume(heights[on_site], sidings)
        faults += 20 * ((abs(heights) - problem.height) * (barred | on_site)).max(axis=1).clip(0)
        return (work * spacing).sum(axis=1), faults

    def _plan_faults(self, axes: _Axes) -> Array:
        """Into an obstacle, off the land, or past a waypoint."""
        problem, places = self.problem, axes.places
        margin = problem.margin(float(axes.chainages[:, 1].mean()))
        edge = max(float(problem.land.bounds.beyond_edge(problem.marks).max()), -_SPARE)
        faults = (margin - problem.land.clearance(places).min(axis=1)).clip(0)
        faults += (problem.land.bounds.beyond_edge(places).max(axis=1) - edge).clip(0)
        for place, within in problem.waypoints:
            faults += (abs(offsets(places, place)) - max(within - 2, 1)).clip(0)
        return np.asarray(faults)


def _between(first: complex, rows: Array, last: complex) -> Array:
    """As `np.pad` would give, in a tenth of its time."""
    padded = np.empty((len(rows), rows.shape[1] + 2), rows.dtype)
    padded[:, 0], padded[:, 1:-1], padded[:, -1] = first, rows, last
    return padded
