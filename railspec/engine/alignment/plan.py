"""The geometry of a plan: a polyline with a circular curve, and transitions, at each vertex."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Apply, silently
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.results import Hand, PlanCurve
from railspec.model.alignment import Point


@frozen
class Plan:
    points: Sequence[Point]
    curves: Sequence[PlanCurve]
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def last_straight(self) -> float:
        return self.end - (self.curves[-1].end if self.curves else self.start)

    @property
    def straight_distance(self) -> float:
        return distance(self.points[0], self.points[-1])

    def places(self, chainages: Array) -> Array:
        """Of the axis, as east + north × 1j."""
        return self._located(chainages)[0]

    def locate(self, chainage: float) -> tuple[float, float, float]:
        """Easting, northing and heading (radians, anticlockwise from east)."""
        (place,), (direction,) = self._located(np.array([chainage]))
        return float(place.real), float(place.imag), float(direction)

    def _located(self, chainages: Array) -> tuple[Array, Array]:
        places, directions = np.empty(len(chainages), complex), np.empty(len(chainages))
        legs = np.searchsorted([curve.end for curve in self.curves], chainages)
        for index in np.unique(legs).tolist():
            ahead, on = self.points[index + 1], np.flatnonzero(legs == index)
            direction, at = heading(self.points[index], ahead), chainages[on]
            curve = self.curves[index] if index < len(self.curves) else None
            short = curve.vertex - np.minimum(at, curve.start) if curve else self.end - at
            places.real[on] = ahead.east - short * math.cos(direction)
            places.imag[on], directions[on] = ahead.north - short * math.sin(direction), direction
            if curve:
                on, at = on[at > curve.start], at[at > curve.start]
                sign, step = 1 if curve.hand is Hand.LEFT else -1, (at - curve.start) / 64
                middles = curve.start + step[:, None] * (np.arange(64) + 0.5)
                headings = direction + sign * turned(curve, middles)
                places.real[on] += step * np.cos(headings).sum(axis=1)
                places.imag[on] += step * np.sin(headings).sum(axis=1)
                directions[on] += sign * turned(curve, at)
        return places, directions


def distance(one: Point, other: Point) -> float:
    return math.hypot(other.east - one.east, other.north - one.north)


def heading(one: Point, other: Point) -> float:
    return math.atan2(other.north - one.north, other.east - one.east)


def turned(curve: PlanCurve, chainages: Array) -> Array:
    """The angle turned since the curve's start, in radians. Curvature is linear in a transition."""
    circle = curve.radius * math.radians(curve.angle)
    # Transitions that are too long for the curve are an error; here they are cut to fit.
    spiral = min(curve.transition, circle)
    along = np.clip(chainages - curve.start, 0, curve.length) * (circle + spiral) / curve.length

    def ramp(run: Array) -> Array:
        rising = np.clip(run, 0, spiral)
        return (rising**2 / (2 * spiral) if spiral else 0) + np.maximum(run - spiral, 0)

    return (ramp(along) - ramp(along - circle)) / curve.radius


def dimensions(
    angle: float, radius: float, transition: float, apply: Apply = silently
) -> tuple[float, float, float, float]:
    """A curve's tangent, its whole length, its shortening and its bisector."""
    values = {f.R: radius, f.alpha: angle, f.l_t: transition, f.p: 0.0, f.m: 0.0, **f.PI}
    if transition:
        values[f.p], values[f.m] = apply(f.SHIFT, values), apply(f.LEAD, values)
    values[f.T], values[f.K] = float(apply(f.TANGENT, values)), float(apply(f.CURVE_LENGTH, values))
    shortening, bisector = float(apply(f.SHORTENING, values)), float(apply(f.BISECTOR, values))
    return values[f.T], values[f.K], shortening, bisector


def lay_out(points: Sequence[Point], start: float) -> Plan:
    """Chainage runs along the curves."""
    curves = []
    reached, behind = start, 0.0
    for (before, point), (_point, after) in pairwise(pairwise(points)):
        turn = math.remainder(heading(point, after) - heading(before, point), math.tau)
        angle, radius = math.degrees(abs(turn)), point.radius or 0.0
        tangent, length, shortening, bisector = dimensions(angle, radius, point.transition)
        straight = distance(before, point) - behind - tangent
        begins = reached + straight
        curves.append(
            PlanCurve(
                hand=Hand.LEFT if turn > 0 else Hand.RIGHT,
                angle=angle,
                radius=radius,
                transition=point.transition,
                tangent=tangent,
                length=length,
                vertex=begins + tangent,
                start=begins,
                circle_start=begins + point.transition,
                circle_end=begins + length - point.transition,
                end=begins + length,
                straight_before=straight,
                shortening=shortening,
                bisector=bisector,
                point=point,
            )
        )
        reached, behind = begins + length, tangent
    return Plan(points, curves, start, reached + distance(*points[-2:]) - behind)
