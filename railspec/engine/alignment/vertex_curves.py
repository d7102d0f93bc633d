"""A plan that is given by its vertices: a circular curve, and transitions, at each."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railspec.core.formulas import Apply, silently
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.elements import PlanElement
from railspec.engine.alignment.results import PlanCurve
from railspec.model.plan import Hand, Point, corners


class Dimensions(NamedTuple):
    tangent: float
    exit_tangent: float
    length: float
    shortening: float
    bisector: float


def dimensions(
    angle: float, radius: float, entry: float, leaving: float, apply: Apply = silently
) -> Dimensions:
    """`entry` and `leaving` are the lengths of the transitions."""
    values = {f.R: radius, f.alpha: angle, f.l_t: entry, f.p: 0.0, f.m: 0.0, **f.PI}
    if entry != leaving:
        values |= {f.l_1: entry, f.l_2: leaving}
        for formula in f.UNEQUAL_TRANSITIONS:
            values[formula.result] = float(apply(formula, values))
        return Dimensions(*(values[symbol] for symbol in (f.T_1, f.T_2, f.K, f.D_c, f.B_c)))
    if entry:
        values[f.p], values[f.m] = apply(f.SHIFT, values), apply(f.LEAD, values)
    for formula in (f.TANGENT, f.CURVE_LENGTH, f.SHORTENING, f.BISECTOR):
        values[formula.result] = float(apply(formula, values))
    return Dimensions(*(values[symbol] for symbol in (f.T, f.T, f.K, f.D_c, f.B_c)))


def chain_and_curves(
    points: Sequence[Point], start: float
) -> tuple[list[PlanElement], list[PlanCurve]]:
    """Chainage runs along the curves. Where two overlap, the straight between them is negative."""
    places, chain, curves = corners(points), list[PlanElement](), list[PlanCurve]()
    reached, behind = start, 0.0
    for n, point in enumerate(points[1:], 1):
        leg = places[n] - places[n - 1]
        heading = cmath.phase(leg)
        place = places[n - 1] + cmath.rect(behind, heading)
        straight = PlanElement(reached, abs(leg) - behind, place, heading, 0, 0, point)
        if n + 1 == len(points):
            return [*chain, straight], curves
        turn = math.remainder(cmath.phase(places[n + 1] - places[n]) - heading, math.tau)
        angle, radius = math.degrees(abs(turn)), point.radius or 0.0
        entry, leaving = point.transitions
        size = dimensions(angle, radius, entry, leaving)
        straight = straight._replace(length=straight.length - size.tangent)
        parts = tuple(_parts(straight, point, turn, size.length))
        begins = straight.end
        curves.append(
            PlanCurve(
                hand=Hand.LEFT if turn > 0 else Hand.RIGHT,
                angle=angle,
                radius=radius,
                transition=entry,
                exit_transition=leaving,
                **size._asdict(),
                vertex=begins + size.tangent,
                start=begins,
                circle_start=begins + entry,
                circle_end=begins + size.length - leaving,
                end=begins + size.length,
                straight_before=straight.length,
                row=point,
                corner=places[n],
                elements=parts,
            )
        )
        chain += straight, *parts
        reached, behind = begins + size.length, size.exit_tangent
    raise AssertionError("structure checks refuse a plan of one point")


def _parts(before: PlanElement, point: Point, turn: float, length: float) -> Iterator[PlanElement]:
    entry, leaving = point.transitions
    # Transitions that are too long for the curve are an error; here they are cut to fit.
    share = min(1, length / (entry + leaving or 1))
    entry, leaving = share * entry, share * leaving
    peak = turn / (length - (entry + leaving) / 2)
    for run, first, last in (
        (entry, 0, peak),
        (length - entry - leaving, peak, peak),
        (leaving, peak, 0),
    ):
        if run > 0:
            yield (before := before.followed_by(run, first, last, point))
