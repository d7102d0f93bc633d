"""The structure of a line's plan, in each of its forms."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.model.alignment import Position
from railspec.model.line import Line
from railspec.model.plan import (
    Clothoid,
    ElementRow,
    Point,
    corners,
    curvatures,
    element_rows_of,
    points_of,
)
from railspec.semantics.messages import lacks

_SHARPEST, _FLATTEST = 179.0, 1e-4
"""Degrees of turn at a vertex."""
_WAYS = ("bearing", "left", "right")


def _given(row: Position, *names: str) -> list[str]:
    return [name for name in names if getattr(row, name, None) is not None]


def check_position(row: Position) -> Iterator[Diagnostic]:
    origin, degrees = row.origin, _given(row, "latitude", "longitude")
    if origin.broken:
        return
    ways = [*_given(row, "east", "north")[:1], *degrees[:1], *_given(row, "after")]
    for names, message in (
        (ways, _("this place is given in more than one way")),
        (_given(row, *_WAYS), _("the way on from here is given more than once")),
    ):
        if len(names) > 1:
            yield error(
                Code.CONTRADICTION, origin.place(names[1]), message, _("remove one of them")
            )
            return
    if len(degrees) == 1:
        other = "longitude" if degrees == ["latitude"] else "latitude"
        yield lacks(_("this place"), [other], origin.span, _("give it in degrees"))


def check_plan(line: Line) -> Iterator[Diagnostic]:
    rows, first = line.plan, line.plan[0]
    if curved := next((element for element in line.profile if element.curves), None):
        message = _("the curves in the profile's rows are not used: the line has a `plan`")
        yield warning(Code.NO_EFFECT, curved.curves[0].origin.span, message, _("remove them"))
    if not isinstance(first, Point) or first.after is not None:
        hint = _("begin it with `{example}`", example="point east 0 m north 0 m bearing 90°")
        yield error(Code.MISSING, first.origin.span, _("the plan has no starting point"), hint)
    elif len(rows) < 2:
        message = _("a plan needs two points at least")
        yield error(Code.MISSING, line.origin.place("plan"), message, _("add the other end"))
    elif elements := element_rows_of(rows):
        yield from _end(first)
        yield from _elements(points_of(rows), elements)
    else:
        points = points_of(rows)
        yield from (*_end(points[0]), *_end(points[-1]))
        yield from list(_legs(points)) or _vertices(points)


def _end(point: Point) -> Iterator[Diagnostic]:
    if point.radius is not None:
        message = _("an end of the plan has no curve")
        yield error(
            Code.CONTRADICTION, point.origin.place("radius"), message, _("remove the radius")
        )


def _needs_bearing(first: Point) -> Iterator[Diagnostic]:
    if first.bearing is None:
        message = _("the direction in which the plan starts is not given")
        hint = _("add `bearing …°`, clockwise from north; 90° is east")
        yield error(Code.MISSING, first.origin.span, message, hint)


def _elements(points: Sequence[Point], rows: Sequence[ElementRow]) -> Iterator[Diagnostic]:
    yield from _needs_bearing(points[0])
    for point in points[1:2]:
        message = _("a plan is given by its vertices or by its elements, not by both")
        hint = _("keep the first point, and after it either points or elements")
        yield error(Code.CONTRADICTION, point.origin.span, message, hint)
    if sum(row.length for row in rows) < 0.01:
        yield error(
            Code.OUT_OF_RANGE, rows[0].origin.span, _("this plan has no length"), _("correct it")
        )
    for row, (first, last) in zip(rows, curvatures(rows), strict=True):
        if isinstance(row, Clothoid) and first == last:
            message = _("the line is curved alike before this clothoid and after it")
            hint = _(
                "a clothoid takes its radii from its neighbours; where two meet with no circle, "
                "put `{example}` between them",
                example="arc 0 m left radius 800 m",
            )
            yield error(Code.CONTRADICTION, row.origin.span, message, hint)


def _legs(points: Sequence[Point]) -> Iterator[Diagnostic]:
    """A leg needs the way that it goes, and coordinates leave no room for one."""
    for n, (point, following) in enumerate(zip(points, [*points[1:], None], strict=True)):
        way = _given(point, *_WAYS)
        if following is None or following.after is None:
            for name in way:
                message = _("no leg follows this point, so `{name}` cannot be used", name=name)
                hint = _("remove it, or give the next point as `point after … m`")
                yield error(Code.CONTRADICTION, point.origin.place(name), message, hint)
        elif n == 0:
            yield from _needs_bearing(point)
        elif not way:
            message = _("the angle that the line turns by here is not given")
            hint = _("add `left …°` or `right …°`, or the next leg's `bearing …°`")
            yield error(Code.MISSING, point.origin.span, message, hint)


def _vertices(points: Sequence[Point]) -> Iterator[Diagnostic]:
    legs = [far - near for near, far in pairwise(corners(points))]
    doubled = [point for point, leg in zip(points[1:], legs, strict=True) if abs(leg) < 0.01]
    for point in doubled:
        message = _("this point is the same as the one before it")
        yield error(Code.DUPLICATE, point.origin.span, message, _("remove one of them"))
    for point, (before, after) in zip(points[1:], pairwise(() if doubled else legs), strict=False):
        span, turn = point.origin.span, abs(math.degrees(cmath.phase(after / before)))
        if turn < _FLATTEST:
            yield error(
                Code.CONTRADICTION, span, _("the line does not turn here"), _("remove the point")
            )
        elif turn > _SHARPEST:
            hint = _("check the coordinates; a hairpin takes two vertices")
            yield error(Code.OUT_OF_RANGE, span, _("the line turns straight back here"), hint)
        elif point.radius is None:
            message = _(
                "the line turns by {angle} here, and needs a curve", angle=amount(turn, "°", 1)
            )
            yield error(Code.MISSING, span, message, _("add `radius … m`"))
