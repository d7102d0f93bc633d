"""Grows lines from one station, in steps that keep to the tracing grade and the least radius.

A step follows the ground where the grade allows, and so does no work. Where it cannot, it carries
its elevation on, and pays for the earthworks, or for a tunnel or a viaduct. Of the lines in one
state (a cell, a direction and a working height), only the cheapest goes on: this is the hybrid A*
search.
"""

import math
from typing import NamedTuple

import numpy as np
from attrs import field

from railspec.core.classes import define
from railspec.model.terrain import Array
from railspec.tools.trace.cells import HEADINGS, WIDENING, Cells
from railspec.tools.trace.problem import Problem

_LAYERS = np.array([-8, -4, -2, -1, -7 / 8, -5 / 8, -3 / 8, -1 / 8])
_LAYERS = np.append(_LAYERS, -_LAYERS[::-1])
"""The edges between the layers of working heights, as shares of the greatest."""
_SUBSTEPS, _LONGEST_SUBSTEP = 4, 250.0
_BATCH = 4000
_CAPACITY = 2_000_000
_LEAD = 60.0
"""m. The first transition begins about so far before its circle would."""


class Tips(NamedTuple):
    """The far ends of lines."""

    place: Array
    heading: Array
    elevation: Array
    height: Array
    passed: Array
    """The number of waypoints behind it."""
    cost: Array
    parent: Array

    def pick(self, which: Array) -> "Tips":
        return Tips(*(column[which] for column in self))


@define
class Search:
    problem: Problem
    cells: Cells
    rate: float
    """What a metre of the way that is left is expected to cost."""
    tips: Tips = field(init=False)
    count: int = 0
    best: Array = field(init=False)
    """For each state, its cheapest tip; 0, a tip that no line has, where there is none."""
    _estimates: Array = field(init=False)
    """For each tip, the f of A*: its cost, plus the expected cost of the rest of its way."""
    _open: Array = field(init=False)

    def __attrs_post_init__(self) -> None:
        kinds = (complex, np.float32, np.float32, np.float32, np.int16, np.float32, np.int32)
        self.tips = Tips(*(np.zeros(_CAPACITY, kind) for kind in kinds))
        self._estimates = np.zeros(_CAPACITY, np.float32)
        self._estimates[0], self.count = np.inf, 1
        self.best = np.zeros(math.prod(self._shape), np.int32)
        self._open = np.empty(0, np.intp)
        self._admit(self._sites())

    def grow(self, bound: float) -> Array | None:
        """Lengthen the most promising lines by a step. Gives the new tips, or None at the end."""
        estimates = self._estimates[self._open]
        self._open, estimates = self._open[estimates < bound], estimates[estimates < bound]
        if not self._open.size or self.count + 15 * _BATCH > _CAPACITY:
            return None
        last = min(_BATCH, len(estimates)) - 1
        chosen = np.flatnonzero(estimates <= np.partition(estimates, last)[last])[:_BATCH]
        taken, self._open = self._open[chosen], np.delete(self._open, chosen)
        taken = taken[self.best[self.states(self.tips.pick(taken))] == taken]
        return self._admit(self._steps(taken))

    @property
    def _shape(self) -> tuple[int, ...]:
        return self.cells.count, HEADINGS, len(_LAYERS) + 1, len(self.problem.waypoints) + 1

    def states(self, tips: Tips, facing: bool = False) -> Array:
        """With `facing`, those of tips that come from the other station to meet these."""
        sector = np.rint(tips.heading * HEADINGS / math.tau).astype(int) + facing * HEADINGS // 2
        layer = _LAYERS.searchsorted(tips.height / self.problem.height)
        passed = len(self.problem.waypoints) - tips.passed if facing else tips.passed
        indexes = (self.cells.at(tips.place), sector % HEADINGS, layer, passed)
        return np.asarray(np.ravel_multi_index(indexes, self._shape))

    def way_to(self, tip: int) -> tuple[Array, Array]:
        """The places from the station to this tip, and their elevations."""
        chain = [tip]
        while parent := self.tips.parent[chain[-1]]:
            chain.append(parent)
        tips = self.tips.pick(np.array([chain[-1], *reversed(chain)]))
        tips.place[0] = self.problem.ends[0].place
        return tips.place, tips.elevation

    def nearest(self) -> Tips:
        """Of the tips in the open, the one with the least way left to go."""
        heights = abs(self.tips.height[: self.count])
        tips = self.tips.pick(np.flatnonzero(heights <= self.problem.height)[1:])
        return tips.pick(self._direct(tips).argsort()[:1])

    def _sites(self) -> Tips:
        """The station's straight, in each direction and at each elevation that it may have."""
        problem, end = self.problem, self.problem.ends[0]
        around = np.arange(2 * HEADINGS) * math.pi / HEADINGS
        headings = around if end.inward is None else np.angle([end.inward])
        straight = end.straight + _LEAD
        count = math.ceil(straight / _LEAD)
        along = np.linspace(0, straight, count + 1)[1:]
        places = end.place + np.exp(1j * headings)[:, None] * along
        if end.elevation is None:
            middle = problem.land.ground(places).mean(axis=1)
            starts = middle[:, None] + problem.height * np.linspace(-1, 1, 17)
        else:
            starts = np.full((len(headings), 1), end.elevation)
        grades = np.tile([-1, 0, 1], starts.shape[1]) * problem.limits.station / 1000
        elevations = starts.repeat(3, axis=1)[..., None] + grades[:, None] * along
        nothing = np.zeros(len(headings), int)
        station = Tips(places[:, 0], headings, nothing, nothing, nothing, nothing, nothing)
        return self._allowed_tips(station, places, elevations, straight, end.sidings)

    def _steps(self, taken: Array) -> Tips:
        """Straight on, or turning gently or sharply; along the ground, or climbing, or falling."""
        problem, step = self.problem, self.cells.step
        sharpest = min(step / (WIDENING * problem.radius), math.pi / 4)
        gentle = min(sharpest / 2, math.tau / HEADINGS)
        turns = np.tile([0, gentle, -gentle, sharpest, -sharpest], len(taken))
        tips = self.tips.pick(taken.repeat(5))._replace(parent=taken.repeat(5))
        shares = np.linspace(0, 1, max(_SUBSTEPS, round(step / _LONGEST_SUBSTEP)) + 1)[1:]
        chords = np.exp(1j * (tips.heading[:, None] + turns[:, None] * shares / 2)) * step * shares
        places, most = tips.place[:, None] + chords, problem.grade * step / 1000
        following = (problem.land.ground(places[:, -1]) - tips.elevation).clip(-most, most)
        following[abs(tips.height) > problem.height] = 0  # the ground is out of its reach
        rises = np.stack(np.broadcast_arrays(following, most, -most), axis=1)
        elevations = tips.elevation[:, None, None] + rises[..., None] * shares
        return self._allowed_tips(
            tips._replace(heading=tips.heading + turns), places, elevations, step
        )

    def _allowed_tips(
        self, tips: Tips, places: Array, elevations: Array, length: float, sidings: float = 0
    ) -> Tips:
        """The tips of those ways in plan, each with its ways in profile, that are allowed."""
        problem, land, limits = self.problem, self.problem.land, self.problem.limits
        clear = land.clearance(places) >= problem.margin(length / places.shape[1])
        clear &= land.bounds.beyond_edge(places) <= 1e-3
        clear[:, -1] &= self.cells.at(places[:, -1]) >= 0
        heights = elevations - land.ground(places)[:, None]
        work = np.where(abs(heights) > problem.height, np.inf, limits.volume(heights, sidings))
        work = limits.or_structure(work, heights, sidings).mean(axis=2)
        plan, profile = np.nonzero(clear.all(axis=1, keepdims=True) & np.isfinite(work))
        heights, passed = heights[plan, profile], tips.passed.copy()
        for n, (place, within) in enumerate(problem.waypoints):
            passed += (passed == n) & (
                abs(places - place).min(axis=1) < max(within, 0.6 * self.cells.size)
            )
        return Tips(
            places[plan, -1],
            tips.heading[plan],
            elevations[plan, profile, -1],
            heights[:, -1],
            passed[plan],
            tips.cost[plan] + length * (problem.metre_cost + work[plan, profile]),
            tips.parent[plan],
        )

    def _admit(self, tips: Tips) -> Array:
        states = self.states(tips)
        estimates = (tips.cost + self.rate * self._remaining(tips)).astype(np.float32)
        better = np.flatnonzero(
            estimates < self._estimates[self.best[states]] - self.problem.metre_cost
        )
        better = better[estimates[better].argsort(kind="stable")]
        won, firsts = np.unique(states[better], return_index=True)
        chosen, new = better[firsts], np.arange(self.count, self.count + len(won))
        for stored, column in zip(self.tips, tips, strict=True):
            stored[new] = column[chosen]
        self._estimates[new], self.best[won] = estimates[chosen], new
        self._open, self.count = np.append(self._open, new), self.count + len(new)
        return new

    def _direct(self, tips: Tips) -> Array:
        """To the other station, by way of the waypoints."""
        marks = self.problem.marks[1:]
        beyond = np.append(abs(np.diff(marks))[::-1].cumsum()[::-1], 0)
        return np.asarray(abs(marks[tips.passed] - tips.place) + beyond[tips.passed])

    def _remaining(self, tips: Tips) -> Array:
        """Long enough to gain the height, too."""
        climb = abs(self.problem.far_elevation - tips.elevation) / self.problem.grade * 1000
        return np.asarray(np.maximum(self._direct(tips), climb))
