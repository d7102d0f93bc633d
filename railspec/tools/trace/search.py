"""Grows lines from one station, in steps that keep to the tracing grade and the least radius.

A step follows the ground where the grade allows, and so does no work. Where it cannot, it carries
its elevation on, and pays for the earthworks. Of the lines that reach one cell, in one direction
and at one working height, only the cheapest goes on: this is the hybrid A* search.
"""

import math
from typing import NamedTuple

import numpy as np
from attrs import define, field

from railspec.core.classes import frozen
from railspec.model.terrain import Array
from railspec.tools.trace.problem import Problem

_CELLS, _HEADINGS, _HEIGHTS = 6000, 48, 9
_SUBSTEPS = 4
_BATCH = 4000
_CAPACITY = 5_000_000
_LEAD = 60.0
"""m. The first transition begins about so far before its circle would."""
_WIDENING = 1.15
"""Of the least radius. It leaves room for the transitions and straights that come later."""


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


@frozen
class Cells:
    """How tips are sorted, by both searches alike."""

    problem: Problem
    step: float

    @classmethod
    def of(cls, problem: Problem) -> "Cells":
        # A step must leave its cell, and a turn its sector.
        by_area = 1.45 * math.sqrt(problem.land.bounds.area / _CELLS)
        return cls(problem, max(by_area, _WIDENING * problem.radius * math.tau / _HEADINGS, 150))

    @property
    def size(self) -> float:
        return self.step / 1.45

    @property
    def shape(self) -> tuple[int, ...]:
        west, south, east, north = self.problem.land.bounds
        across, up = (int(extent / self.size) + 2 for extent in (east - west, north - south))
        return across, up, _HEADINGS, _HEIGHTS, len(self.problem.waypoints) + 1

    def of_tips(self, tips: Tips, facing: bool = False) -> Array:
        """With `facing`, the cells of tips that come from the other station to meet these."""
        local = (tips.place - complex(*self.problem.land.bounds[:2])) / self.size
        sector = np.rint(tips.heading * _HEADINGS / math.tau) + facing * _HEADINGS // 2
        layer = np.rint((tips.height / self.problem.height + 1) * (_HEIGHTS - 1) / 2)
        passed = len(self.problem.waypoints) - tips.passed if facing else tips.passed
        indexes = (local.real, local.imag, sector % _HEADINGS, layer, passed)
        return np.asarray(
            np.ravel_multi_index([i.astype(np.intp) for i in indexes], self.shape, "clip")
        )


@define
class Search:
    problem: Problem
    cells: Cells
    tips: Tips = field(init=False)
    count: int = 0
    best: Array = field(init=False)
    """For each cell, its cheapest tip; 0, a tip that no line has, where there is none."""
    _promise: Array = field(init=False)
    """Of each tip: its cost, and the least that the rest of its way can cost."""
    _open: Array = field(init=False)

    def __attrs_post_init__(self) -> None:
        kinds = (complex, np.float32, np.float32, np.float32, np.int16, np.float32, np.int32)
        self.tips = Tips(*(np.zeros(_CAPACITY, kind) for kind in kinds))
        self._promise = np.zeros(_CAPACITY, np.float32)
        self._promise[0], self.count = np.inf, 1
        self.best = np.zeros(math.prod(self.cells.shape), np.int32)
        self._open = np.empty(0, np.intp)
        self._admit(self._sites())

    def grow(self, bound: float) -> Array | None:
        """Lengthen the most promising lines by a step. Gives the new tips, or None at the end."""
        promise = self._promise[self._open]
        self._open, promise = self._open[promise < bound], promise[promise < bound]
        if not self._open.size or self.count + 15 * _BATCH > _CAPACITY:
            return None
        last = min(_BATCH, len(promise)) - 1
        chosen = np.flatnonzero(promise <= np.partition(promise, last)[last])[:_BATCH]
        taken, self._open = self._open[chosen], np.delete(self._open, chosen)
        taken = taken[self.best[self.cells.of_tips(self.tips.pick(taken))] == taken]
        return self._admit(self._steps(taken))

    def way_to(self, tip: int) -> Array:
        """The places from the station to this tip."""
        places = []
        while tip:
            places.append(self.tips.place[tip])
            tip = self.tips.parent[tip]
        return np.array([self.problem.ends[0].place, *reversed(places)])

    def _sites(self) -> Tips:
        """The station's straight, in each direction and at each elevation that it may have."""
        problem, end = self.problem, self.problem.ends[0]
        around = np.arange(2 * _HEADINGS) * math.pi / _HEADINGS
        headings = around if end.inward is None else np.angle([end.inward])
        straight = end.straight + _LEAD
        count = math.ceil(straight / self.cells.step * _SUBSTEPS)
        along = np.linspace(0, straight, count + 1)[1:]
        places = end.place + np.exp(1j * headings)[:, None] * along
        if end.elevation is None:
            middle = problem.land.ground.at(places).mean(axis=1)
            starts = middle[:, None] + np.linspace(
                -problem.height, problem.height, 2 * _HEIGHTS - 1
            )
        else:
            starts = np.full((len(headings), 1), end.elevation)
        grades = np.tile([-1, 0, 1], starts.shape[1]) * problem.limits.station / 1000
        elevations = starts.repeat(3, axis=1)[..., None] + grades[:, None] * along
        nothing = np.zeros(len(headings), int)
        station = Tips(places[:, 0], headings, nothing, nothing, nothing, nothing, nothing)
        return self._laid(station, places, elevations, straight, end.sidings)

    def _steps(self, taken: Array) -> Tips:
        """Straight on, or turning gently or sharply; along the ground, or climbing, or falling."""
        problem, step = self.problem, self.cells.step
        sharpest = min(step / (_WIDENING * problem.radius), math.pi / 4)
        gentle = min(sharpest / 2, math.tau / _HEADINGS)
        turns = np.tile([0, gentle, -gentle, sharpest, -sharpest], len(taken))
        tips = self.tips.pick(taken.repeat(5))._replace(parent=taken.repeat(5))
        shares = np.arange(1, _SUBSTEPS + 1) / _SUBSTEPS
        chords = np.exp(1j * (tips.heading[:, None] + turns[:, None] * shares / 2)) * step * shares
        places, most = tips.place[:, None] + chords, problem.grade * step / 1000
        following = (problem.land.ground.at(places[:, -1]) - tips.elevation).clip(-most, most)
        rises = np.stack(np.broadcast_arrays(following, most, -most), axis=1)
        elevations = tips.elevation[:, None, None] + rises[..., None] * shares
        return self._laid(tips._replace(heading=tips.heading + turns), places, elevations, step)

    def _laid(
        self, tips: Tips, places: Array, elevations: Array, length: float, sidings: float = 0
    ) -> Tips:
        """The tips of those ways in plan, each with its ways in profile, that are allowed."""
        problem, land = self.problem, self.problem.land
        clear = land.obstacles.at(places) >= problem.margin(length / places.shape[1])
        clear &= land.beyond_edge(places) <= 1e-3
        heights = elevations - land.ground.at(places)[:, None]
        allowed = clear.all(axis=1, keepdims=True) & (abs(heights) <= problem.height).all(axis=2)
        plan, profile = np.nonzero(allowed)
        heights, passed = heights[plan, profile], tips.passed.copy()
        for n, (place, within) in enumerate(problem.waypoints):
            passed += (passed == n) & (
                abs(places - place).min(axis=1) < max(within, 0.6 * self.cells.size)
            )
        work = problem.limits.volume(heights, sidings).mean(axis=1)
        return Tips(
            places[plan, -1],
            tips.heading[plan],
            elevations[plan, profile, -1],
            heights[:, -1],
            passed[plan],
            tips.cost[plan] + length * (problem.metre + work),
            tips.parent[plan],
        )

    def _admit(self, tips: Tips) -> Array:
        cells = self.cells.of_tips(tips)
        promise = (tips.cost + self.problem.metre * self._remaining(tips)).astype(np.float32)
        better = np.flatnonzero(promise < self._promise[self.best[cells]] - self.problem.metre)
        better = better[promise[better].argsort(kind="stable")]
        won, firsts = np.unique(cells[better], return_index=True)
        chosen, new = better[firsts], np.arange(self.count, self.count + len(won))
        for stored, column in zip(self.tips, tips, strict=True):
            stored[new] = column[chosen]
        self._promise[new], self.best[won] = promise[chosen], new
        self._open, self.count = np.append(self._open, new), self.count + len(new)
        return new

    def _remaining(self, tips: Tips) -> Array:
        """By way of the waypoints, and long enough to gain the height."""
        problem, end, marks = self.problem, self.problem.ends[1], self.problem.marks[1:]
        beyond = np.append(abs(np.diff(marks))[::-1].cumsum()[::-1], 0)
        direct = abs(marks[tips.passed] - tips.place) + beyond[tips.passed]
        level = problem.land.ground.at(marks[-1:])[0] if end.elevation is None else end.elevation
        return np.asarray(np.maximum(direct, abs(level - tips.elevation) / problem.grade * 1000))
