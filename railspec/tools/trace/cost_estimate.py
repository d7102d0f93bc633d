"""Judges many plans at once, roughly: what each would cost, and how far it breaks the norms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from railspec.core.classes import frozen
from railspec.core.rounding import DUST
from railspec.model.terrain import Array
from railspec.tools.fit.limits import envelopes
from railspec.tools.trace.problem import Problem

_SPARE = 8.0
"""m. Kept on every length that has a limit: vertices are rounded, and nudged onto waypoints."""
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


class _Axes(NamedTuple):
    places: Array
    curved: Array
    chainages: Array


@frozen
class CostEstimator:
    problem: Problem
    straights: tuple[float, float]
    """The least between reverse curves, and between those of one hand."""
    easing: float
    """Of the ruling grade, at the least radius."""
    samples: int

    def __call__(self, vertices: Array, roundings: Sequence[Rounding]) -> CostEstimate:
        """A row of vertices is a plan."""
        problem, (start, end) = self.problem, self.problem.ends
        points = np.pad(vertices, ((0, 0), (1, 1)), constant_values=(start.place, end.place))
        legs = np.diff(points) + DUST
        turns = np.angle(legs[:, 1:] / legs[:, :-1])
        radii, spirals = np.reshape(roundings, (-1, 2)).T
        slants = np.tan(np.minimum(abs(turns), 3) / 2)
        axes = self._axes(points, legs, turns, radii, radii * slants)

        tangents = np.pad(
            (radii + spirals**2 / (24 * radii)) * slants + spirals / 2, ((0, 0), (1, 1))
        )
        least = np.zeros(legs.shape)
        least[:, 1:-1] = np.where(turns[:, 1:] * turns[:, :-1] < 0, *self.straights)
        least[:, 0] += start.straight
        least[:, -1] += end.straight
        faults = (least + _SPARE - abs(legs) + tangents[:, :-1] + tangents[:, 1:]).clip(0).sum(1)
        for inward, leg in ((start.inward, legs[:, 0]), (end.inward, -legs[:, -1])):
            if inward is not None:
                faults += (abs(leg - abs(leg) * inward) - 1).clip(0)
        work, too_high = self._earthworks(axes)
        curves = _PER_VERTEX * len(radii) + _PER_DEGREE * np.degrees(abs(turns)).sum(1)
        cost = axes.chainages[:, -1] + curves + work / problem.metre
        return CostEstimate(cost, faults + too_high + self._strays(axes))

    def _axes(
        self, points: Array, legs: Array, turns: Array, radii: Array, tangents: Array
    ) -> _Axes:
        """Even samples of straights and circles. Transitions move the axis too little."""
        plans, parts = len(points), 2 * legs.shape[1] - 1
        directions, cut = legs / abs(legs), np.pad(tangents, ((0, 0), (1, 1)))
        lengths, curvatures = np.zeros((2, plans, parts))
        starts = np.zeros((plans, parts), complex)
        lengths[:, 0::2] = (abs(legs) - cut[:, :-1] - cut[:, 1:]).clip(0)
        lengths[:, 1::2], curvatures[:, 1::2] = radii * abs(turns), np.sign(turns) / radii
        starts[:, 0::2] = points[:, :-1] + directions * cut[:, :-1]
        starts[:, 1::2] = points[:, 1:-1] - directions[:, :-1] * tangents
        ends = lengths.cumsum(axis=1)
        chainages = ends[:, -1:] * np.linspace(0, 1, self.samples)
        part = (chainages[..., None] > ends[:, None, :-1]).sum(axis=2)
        row = np.arange(plans)[:, None]
        along = chainages - (ends - lengths)[row, part]
        half = along * curvatures[row, part] / 2
        chords = directions[row, part // 2] * along * np.sinc(half / np.pi) * np.exp(1j * half)
        return _Axes(starts[row, part] + chords, part % 2, chainages)

    def _earthworks(self, axes: _Axes) -> tuple[Array, Array]:
        """Under a design line that runs midway between the envelopes of the ground."""
        problem, limits, (start, end) = self.problem, self.problem.limits, self.problem.ends
        ground, chainages = problem.land.ground.at(axes.places), axes.chainages
        spacing = chainages[:, 1:2]
        off_sites = chainages - start.site, chainages[:, -1:] - chainages - end.site
        # A grade is reached from a station's by steps, and a hump is rounded off by them.
        gain = limits.difference / limits.element
        grades = (limits.station + gain * np.minimum(*off_sites).clip(0)).clip(max=problem.grade)
        grades = np.minimum(
            grades, max(limits.ruling - self.easing, 0.1) + problem.grade * (1 - axes.curved)
        )
        reach = (grades * spacing / 1000).cumsum(axis=1)
        design = np.mean(envelopes(ground, ground, reach), axis=0)
        faults = np.zeros(len(ground))
        for level, rise in (
            (start.elevation, reach - reach[:, :1]),
            (end.elevation, reach[:, -1:] - reach),
        ):
            if level is not None:
                design = design.clip(level - rise, level + rise)
        if start.elevation is not None:
            faults += abs(design[:, 0] - start.elevation) / problem.grade * 1000
        width = problem.grade / max(gain, 1e-3) / (problem.distance / self.samples)
        design = uniform_filter1d(
            design, 1 + 2 * min(int(width / 2), self.samples // 8), mode="nearest"
        )
        heights = design - ground
        sidings = start.sidings * (off_sites[0] < 0) + end.sidings * (off_sites[1] < 0)
        faults += 20 * (abs(heights).max(axis=1) - problem.height).clip(0)
        return (limits.volume(heights, sidings) * spacing).sum(axis=1), faults

    def _strays(self, axes: _Axes) -> Array:
        """Into an obstacle, off the land, or past a waypoint."""
        problem, places = self.problem, axes.places
        margin = problem.margin(float(axes.chainages[:, 1].mean()))
        edge = max(float(problem.land.beyond_edge(problem.marks).max()), -_SPARE)
        faults = (margin - problem.land.obstacles.at(places)).clip(0).max(axis=1)
        faults += (problem.land.beyond_edge(places) - edge).clip(0).max(axis=1)
        for place, within in problem.waypoints:
            faults += (abs(offsets(places, place)) - max(within - 2, 1)).clip(0)
        return np.asarray(faults)


def offsets(axes: Array, place: complex) -> Array:
    """From the nearest point of each polyline to the place."""
    legs = np.diff(axes) + DUST
    seen = (place - axes[..., :-1]) / legs
    misses = (seen - seen.real.clip(0, 1)) * legs
    return np.take_along_axis(misses, abs(misses).argmin(axis=-1, keepdims=True), axis=-1)[..., 0]
