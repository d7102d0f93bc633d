"""A plan that is given element by element. Each arc, with its transitions, is one curve."""

import cmath
import math
from collections.abc import Iterator, Sequence

from railspec.engine.alignment.elements import PlanElement
from railspec.engine.alignment.results import PlanCurve
from railspec.model.plan import Arc, Clothoid, ElementRow, Point, curvatures, heading_of

_WIDEST = math.radians(179)
"""The tangents of a curve that turns more meet nowhere near it."""


def chain_of(first: Point, rows: Sequence[ElementRow], start: float) -> list[PlanElement]:
    """A clothoid between curves of opposite hands is cut where it is straight."""
    last = PlanElement(start, 0, first.place, heading_of(first.bearing or 0), 0, 0, first)
    chain = []
    for row, (near, far) in zip(rows, curvatures(rows), strict=True):
        reverses = near * far < 0
        length = row.length * near / (near - far) if reverses else row.length
        last = last.followed_by(length, near, 0 if reverses else far, row)
        if row.bearing is not None:
            last = last._replace(heading=heading_of(row.bearing))
        chain.append(last)
        if reverses:
            chain.append(last := last.followed_by(row.length - length, 0, far, row))
    return chain


def curves_of(chain: Sequence[PlanElement]) -> Iterator[PlanCurve]:
    """A clothoid between two arcs of one hand is the transition of the sharper one."""
    reached = chain[0].start
    for n, circle in enumerate(chain):
        if not isinstance(arc := circle.row, Arc):
            continue
        entry = [it for it in chain[max(n - 1, 0) : n] if _is_transition(it, it.first, it.last)]
        leaving = [it for it in chain[n + 1 : n + 2] if _is_transition(it, it.last, it.first)]
        parts = (*entry, circle, *leaving)
        first, last, turn = parts[0], parts[-1], abs(sum(part.turn for part in parts))
        length = last.end - first.start
        tangent = exit_tangent = shortening = bisector = corner = None
        if 0 < turn < _WIDEST:
            chord = (last.end_place - first.place) * cmath.rect(1, -first.heading)
            exit_tangent = abs(chord.imag) / math.sin(turn)
            tangent = chord.real - exit_tangent * math.cos(turn)
            shortening = tangent + exit_tangent - length
            corner = first.place + cmath.rect(tangent, first.heading)
            centre = circle.place + 1j * cmath.rect(1 / circle.first, circle.heading)
            bisector = abs(corner - centre) - arc.radius
        yield PlanCurve(
            hand=arc.hand,
            angle=math.degrees(turn),
            radius=arc.radius,
            transition=sum((it.length for it in entry), 0.0),
            exit_transition=sum((it.length for it in leaving), 0.0),
            tangent=tangent,
            exit_tangent=exit_tangent,
            length=length,
            vertex=None if tangent is None else first.start + tangent,
            start=first.start,
            circle_start=circle.start,
            circle_end=circle.end,
            end=last.end,
            straight_before=first.start - reached,
            shortening=shortening,
            bisector=bisector,
            row=arc,
            corner=corner,
            elements=parts,
        )
        reached = last.end


def _is_transition(element: PlanElement, away: float, beside: float) -> bool:
    return isinstance(element.row, Clothoid) and abs(away) < abs(beside)
