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
from railspec.tools.trace.height_costs import table_rows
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


class _Ways(NamedTuple):
    """Onward from tips. The axes are the samples along a way, its profiles, and the plans."""

    places: Array
    elevations: Array
    """At the last sample."""
    heights: Array
    work: Array
    """For a metre; infinite where the height is not allowed."""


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
        along = np.linspace(0, straight, count + 1)[1:, None]
        places = end.place + np.exp(1j * headings) * along
        ground = problem.land.ground(places)
        if end.elevation is None:
            starts = ground.mean(axis=0) + problem.height * np.linspace(-1, 1, 17)[:, None]
        else:
            starts = np.full((1, len(headings)), end.elevation)
        grades = np.tile([-1, 0, 1], len(starts))[:, None] * problem.limits.station / 1000
        elevations = starts.repeat(3, axis=0) + grades * along[:, None]
        heights = elevations - ground[:, None]
        work = problem.limits.volume(heights, end.sidings)
        work[abs(heights) > problem.height] = np.inf
        nothing = np.zeros(len(headings), int)
        station = Tips(places[0], headings, nothing, nothing, nothing, nothing, nothing)
        return self._allowed_tips(station, _Ways(places, elevations[-1], heights, work), straight)

    def _steps(self, taken: Array) -> Tips:
        """Straight on, or turning gently or sharply; along the ground, or climbing, or falling."""
        problem, step = self.problem, self.cells.step
        sharpest = min(step / (WIDENING * problem.radius), math.pi / 4)
        gentle = min(sharpest / 2, math.tau / HEADINGS)
        turns = np.array([0, gentle, -gentle, sharpest, -sharpest], np.float32)[:, None]
        count = max(_SUBSTEPS, round(step / _LONGEST_SUBSTEP))
        shares = np.linspace(0, 1, count + 1, dtype=np.float32)[1:, None, None]
        tips = self.tips.pick(taken)._replace(parent=taken)
        chords = np.exp(0.5j * turns * shares) * step * shares
        places = (tips.place + np.exp(1j * tips.heading) * chords).reshape(count, -1)
        headings = (tips.heading + turns).ravel()
        tips = Tips(*(np.tile(column, len(turns)) for column in tips))._replace(heading=headings)
        ground, most = problem.land.ground(places), np.float32(problem.grade * step / 1000)
        following = (ground[-1] - tips.elevation).clip(-most, most)
        following[abs(tips.height) > problem.height] = 0  # the ground is out of its reach
        rises = np.stack(np.broadcast_arrays(following, most, -most))
        heights = (tips.elevation - ground)[:, None] + rises * shares
        work = problem.costs.allowed.take(table_rows(heights))
        return self._allowed_tips(tips, _Ways(places, tips.elevation + rises, heights, work), step)

    def _allowed_tips(self, tips: Tips, ways: _Ways, length: float) -> Tips:
        problem, land, places = self.problem, self.problem.land, ways.places
        clear = land.clearance(places) >= problem.margin(length / len(places))
        clear &= land.bounds.holds(places)
        clear[-1] &= self.cells.at(places[-1]) >= 0
        work = ways.work.mean(axis=0)
        allowed = np.flatnonzero(clear.all(axis=0) & np.isfinite(work))
        plan, passed = allowed % places.shape[1], tips.passed.copy()
        for n, (place, within) in enumerate(problem.waypoints):
            passed += (passed == n) & (
                abs(places - place).min(axis=0) < max(within, 0.6 * self.cells.size)
            )
        return Tips(
            places[-1][plan],
            tips.heading[plan],
            ways.elevations.take(allowed),
            ways.heights[-1].take(allowed),
            passed[plan],
            tips.cost[plan] + length * (problem.metre_cost + work.take(allowed)),
            tips.parent[plan],
        )

    def _admit(self, tips: Tips) -> Array:
        states = self.states(tips)
        estimates = (tips.cost + self.rate * self._remaining(tips)).astype(np.float32)
        better = np.flatnonzero(
            estimates < self._estimates[self.best[states]] - self.problem.metre_cost
        )
        # By state, and then by estimate: positive floats have the order of their bits.
        better = better[(states[better] << 32 | estimates[better].view(np.int32)).argsort()]
        chosen = better[np.diff(states[better], prepend=-1) != 0]
        new = np.arange(self.count, self.count + len(chosen))
        for stored, column in zip(self.tips, tips, strict=True):
            stored[self.count : self.count + len(new)] = column[chosen]
        self._estimates[new], self.best[states[chosen]] = estimates[chosen], new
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
