"""Straightens a corridor into tangents and curves, and moves the vertices to cost least."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from cmaes import SepCMA
from scipy.ndimage import binary_dilation

from railspec.core.classes import frozen
from railspec.core.interpolation import interpolate
from railspec.engine.alignment.ground import simplified
from railspec.engine.alignment.plan import lay_out
from railspec.model import symbols
from railspec.model.plan import Point
from railspec.model.terrain import Array
from railspec.norms.plan import least_straights
from railspec.tools.trace.corridors import Corridor
from railspec.tools.trace.cost_estimate import CostEstimator, Loops, Rounding
from railspec.tools.trace.polylines import chainages, evenly, offsets
from railspec.tools.trace.problem import Problem

_SPACING, _MOST_SAMPLES = 70.0, 1000
_APPROACH = 6
"""The samples beside a structure over which the design line does not follow the ground."""
_PENALTY = 30.0
"""The metres of line that a metre of breach counts for."""
_STALLED = 0.5
"""A try that leaves more than this share of a plan's faults is the last."""
_POPULATION = 24
_WIDER = 0.002
"""The share of its cost that a plan may gain for a wider curve."""


class Layout(NamedTuple):
    points: list[Point]
    cost: float
    axis: Array
    corridor: Corridor


def straighten(problem: Problem, corridor: Corridor) -> Layout | None:
    """None where no plan within the norms was found."""
    way, along = corridor.places, chainages(corridor.places)
    kept = [int(abs(way - point.place).argmin()) for point in problem.waypoints]
    kept += [n for n, end in zip((1, len(way) - 2), problem.ends, strict=True) if end.inward]
    vertices = way[simplified(along, way, problem.radius / 12, kept)][1:-1]
    return _Shaper.of(problem, corridor, Loops()).shaped(vertices, (0.08, 8), (0.04, 10))


def with_room(problem: Problem, layout: Layout, loops: Loops) -> Layout | None:
    """The same plan, moved to give each loop its site."""
    vertices = np.array([point.place for point in layout.points[1:-1]], complex)
    return _Shaper.of(problem, layout.corridor, loops).shaped(vertices, (0.05, 8))


def _guide(problem: Problem, corridor: Corridor) -> Array:
    way = corridor.places
    samples = min(max(int(chainages(way)[-1] / _SPACING), 50), _MOST_SAMPLES)
    elevations = evenly(way, samples, corridor.elevations)
    beyond = abs(elevations - problem.land.ground(evenly(way, samples))) > problem.height
    near = binary_dilation(beyond & bool(problem.limits.structures), iterations=_APPROACH)
    return np.where(near, elevations, np.nan)


def _roundings(problem: Problem) -> Iterator[Rounding]:
    """From the least radius up; each with the middle of its transitions, then the shortest."""
    found = problem.limits.design.limit("transitions")
    rows = found.value if found else ()
    wider = {row.radius for row in rows} or {problem.radius * n for n in (1.5, 2, 3)}
    for radius in sorted(
        {problem.radius, *(radius for radius in wider if radius > problem.radius)}
    ):
        least = interpolate(((row.radius, row.least) for row in rows), radius) or 0
        most = interpolate(((row.radius, row.greatest) for row in rows), radius) or 0
        yield Rounding(radius, max((least + most) // 20 * 10, math.ceil(least)))
        yield Rounding(radius, math.ceil(least))


@frozen
class _Shaper:
    problem: Problem
    estimator: CostEstimator
    roundings: Sequence[Rounding]
    corridor: Corridor

    @classmethod
    def of(cls, problem: Problem, corridor: Corridor, loops: Loops) -> "_Shaper":
        design = problem.limits.design
        reverse, same, _source = least_straights(design) or (0, 0, None)
        found = design.limit("long_curve_easing")
        easing = float(found.value({symbols.RADIUS: problem.radius})) if found else 0
        estimator = CostEstimator(
            problem, (reverse, same), easing, _guide(problem, corridor), loops
        )
        return cls(problem, estimator, list(_roundings(problem)), corridor)

    def shaped(self, vertices: Array, *rounds: tuple[float, int]) -> Layout | None:
        """Each round has its spread, in radii, and its effort."""
        radius = self.problem.radius
        for spread, effort in rounds:
            vertices = self.thinned(self.optimised(vertices, spread * radius, effort))
        before = math.inf
        for _attempt in range(3):
            if (faults := self.estimate(vertices)[1]) == 0 or faults > _STALLED * before:
                break
            before = faults
            vertices = self.thinned(self.optimised(vertices, 0.05 * radius, 16, 10 * _PENALTY))
        return self.finished(vertices)

    def estimate(self, vertices: Array, roundings: Sequence[Rounding] = ()) -> tuple[float, float]:
        cost, faults = self.estimator(
            vertices[None], roundings or [self.roundings[0]] * len(vertices)
        )
        return cost[0], faults[0]

    def _scores(self, plans: Array, penalty: float = _PENALTY) -> Array:
        # Where a line is dear, as in mountains, a breach has more to gain.
        penalty *= max(self.corridor.cost / self.problem.metre_cost / self.problem.distance, 1) ** 2
        cost, faults = self.estimator(
            self._on_bearings(plans), [self.roundings[0]] * plans.shape[1]
        )
        return np.asarray(cost + penalty * faults)

    def _on_bearings(self, plans: Array) -> Array:
        """With the outer vertices on the bearings that the stations fix."""
        plans = plans.copy()
        for column, end in zip((0, -1), self.problem.ends, strict=True):
            if end.inward is not None and plans.shape[1]:
                along = ((plans[:, column] - end.place) / end.inward).real.clip(1)
                plans[:, column] = end.place + along * end.inward
        return plans

    def optimised(
        self, vertices: Array, spread: float, effort: int, penalty: float = _PENALTY
    ) -> Array:
        """By the evolution strategy sep-CMA-ES, which needs no smooth ground. Its seed is fixed."""
        if not vertices.size:
            return vertices
        strategy = SepCMA(np.zeros(2 * len(vertices)), spread, seed=1, population_size=_POPULATION)
        best, least = vertices, self._scores(vertices[None], penalty)[0]
        for _generation in range(effort * (4 + len(vertices))):
            moves = np.array([strategy.ask() for _member in range(_POPULATION)])
            plans = vertices + moves.view(complex)
            scores = self._scores(plans, penalty)
            strategy.tell(list(zip(moves, scores.tolist(), strict=True)))
            if scores.min() < least:
                best, least = plans[scores.argmin()], scores.min()
            if np.ptp(scores) < 1:
                break
        return np.asarray(self._on_bearings(best[None])[0])

    def thinned(self, vertices: Array) -> Array:
        """Without each vertex, or with two made one, as long as that pays."""
        start, end = self.problem.ends
        while vertices.size:
            points = np.array([start.place, *vertices, end.place])
            fewer = [np.delete(vertices, n) for n in range(len(vertices))]
            for n, (a, b, c, d) in enumerate(
                zip(points, points[1:], points[2:], points[3:], strict=False)
            ):
                if abs(across := ((b - a) * (d - c).conjugate()).imag) > 1e-6:
                    meeting = a + (b - a) * ((c - a) * (d - c).conjugate()).imag / across
                    fewer.append(np.array([*vertices[:n], meeting, *vertices[n + 2 :]]))
            plans = np.array([plan for plan in fewer if (abs(plan - start.place) < 1e6).all()])
            scores = self._scores(plans)
            if scores.min() > self._scores(vertices[None])[0]:
                break
            vertices = self._on_bearings(plans)[scores.argmin()]
        return vertices

    def finished(self, vertices: Array) -> Layout | None:
        cost, faults = self.estimate(vertices)
        roundings = self._widened(vertices) if faults < 1 else None
        if roundings is None:
            return None
        # The search saw no transitions. The vertices beside each waypoint make up for them.
        for _nudge in range(8):
            points = self._points(vertices, roundings)
            plan = lay_out(points, 0)
            axis = plan.places(np.linspace(0, plan.length, int(plan.length / 20) + 2))
            misses = [(offsets(axis, p.place), p) for p in self.problem.waypoints]
            misses = [(miss, p) for miss, p in misses if abs(miss) > p.within - 0.5]
            if not misses:
                return Layout(points, cost, axis, self.corridor)
            for miss, point in misses:
                corners = np.array([it.place for it in points])
                legs = np.stack([corners[:-1], corners[1:]], axis=1)
                leg = abs(offsets(legs, point.place)).argmin()
                vertices = vertices.copy()
                vertices[max(leg - 1, 0) : leg + 1] += (
                    1.5 * miss * (1 - (point.within - 1) / abs(miss))
                )
            vertices = self._on_bearings(vertices[None])[0]
        return None

    def _widened(self, vertices: Array) -> list[Rounding] | None:
        """Each curve as wide as it can be at next to no cost."""
        start, end = self.problem.ends
        legs = np.diff([start.place, *vertices, end.place])
        roundings = [self.roundings[0]] * len(vertices)
        widest_first = sorted(self.roundings, key=lambda it: (-it.radius, -it.transition))
        for n, turn in enumerate(abs(np.angle(legs[1:] / legs[:-1]))):
            cost, faults = self.estimate(vertices, roundings)
            for rounding in (it for it in widest_first if it.radius * turn > it.transition + 1):
                roundings[n] = rounding
                new_cost, new_faults = self.estimate(vertices, roundings)
                if new_faults <= faults and new_cost <= cost * (1 + _WIDER):
                    break
            else:
                return None
        return roundings

    def _points(self, vertices: Array, roundings: Sequence[Rounding]) -> list[Point]:
        origin, (start, end) = self.problem.limits.line.origin, self.problem.ends

        def point(place: complex, radius: float | None = None, transition: float = 0) -> Point:
            return Point(
                origin=origin,
                east=place.real,
                north=place.imag,
                radius=radius,
                transition=transition,
            )

        inner = (
            point(v, *rounding)
            for v, rounding in zip(vertices.round(1).tolist(), roundings, strict=True)
        )
        return [point(start.place), *inner, point(end.place)]
