"""A profile given by its points, as the elements between them. For files and `.rail` alike."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, note
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.inputs import nodes
from railspec.inputs.nodes import named, quantity, value_in
from railspec.syntax import ast

_DIGITS = 9
"""So that 2.25 m in 900 m is 2.5 ‰, without a floating-point error."""


class BreakPoint(NamedTuple):
    span: Span
    chainage: float
    elevation: float | None = None
    station: ast.Name | None = None
    """Its axis is at this point."""
    grade: ast.Attribute | None = None
    """Of the element that ends here, as are the `marks`. None if the elevations give it."""
    marks: tuple[ast.Entry, ...] = ()


class _Element(NamedTuple):
    first: BreakPoint
    last: BreakPoint
    grade: ast.Attribute
    marks: list[ast.Entry]

    @property
    def steepness(self) -> float:
        return abs(value_in(self.grade, "‰") or 0)

    @property
    def has_station(self) -> bool:
        return any(isinstance(it, ast.Row) and it.kind == "station" for it in self.marks)


def profile_through(points: Sequence[BreakPoint], log: Log) -> list[ast.Row | ast.Attribute] | None:
    """The elements, and what the points say of the line's start. None after an error."""
    if not _are_sound(points, log):
        return None
    first, falls = points[0], points[-1].chainage < points[0].chainage
    if falls:
        message = _("the chainages fall, so the line runs as the rows do and is counted from 0")
        log.add(note(Code.TABLE_READING, first.span, message))
        points = [it._replace(chainage=first.chainage - it.chainage) for it in points]
    elements = list(_elements(points))
    if not all(_place(point, elements, log) for point in points if point.station):
        return None
    entries: list[ast.Row | ast.Attribute] = []
    if points[0].chainage or any(point.station for point in points[1:-1]):
        entries.append(quantity("start_chainage", first.span, points[0].chainage, "m"))
    if first.elevation is not None:
        entries.append(quantity("start_elevation", first.span, first.elevation, "m"))
    for start, end, grade, marks in elements:
        length = quantity("length", end.span, round(end.chainage - start.chainage, 6), "m")
        entries.append(nodes.element(end.span, length, grade, marks))
    return entries


def _are_sound(points: Sequence[BreakPoint], log: Log) -> bool:
    if len(points) < 2:
        message, hint = _("a profile needs two points at least"), _("add its other end")
        log.extend(error(Code.MISSING, point.span, message, hint) for point in points)
        return False
    faults = []
    way = math.copysign(1, sum(1 if b.chainage > a.chainage else -1 for a, b in pairwise(points)))
    for before, point in pairwise(points):
        if (point.chainage - before.chainage) * way <= 0:
            message = _("this chainage is not beyond the one before it")
            hint = _("correct it, or put the rows in order")
            faults.append(error(Code.OUT_OF_ORDER, point.span, message, hint))
    for point in points if points[-1].grade is None else ():
        between = point is not points[0] and point is not points[-1]
        if point.elevation is None and not (between and (point.station or point.marks)):
            message = _("`{name}` is empty", name="elevation")
            faults.append(error(Code.MISSING, point.span, message, _("fill it in")))
    log.extend(faults)
    return not faults


def _elements(points: Sequence[BreakPoint]) -> Iterator[_Element]:
    """A point without an elevation breaks nothing, nor does a station's on an even grade."""
    held: _Element | None = None
    start, marks = points[0], list[ast.Entry]()
    for point in points[1:]:
        marks += point.marks
        grade = point.grade
        if grade is None and point.elevation is not None and start.elevation is not None:
            slope = 1000 * (point.elevation - start.elevation) / (point.chainage - start.chainage)
            grade = quantity("grade", point.span, round(slope, _DIGITS) + 0, "‰")
        if grade is None:
            continue
        element = _Element(start, point, grade, marks)
        is_even = held and value_in(held.grade, "‰") == value_in(grade, "‰")
        if held and is_even and _only_station_is_at_joint(held, element):
            element = _Element(held.first, point, grade, [*held.marks, *marks])
        elif held:
            yield held
        held, start, marks = element, point, []
    if held:
        yield held


def _only_station_is_at_joint(before: _Element, after: _Element) -> bool:
    """The one station of two elements stands where they meet."""
    others = before.first.station or after.last.station or before.has_station or after.has_station
    return bool(before.last.station) and not others


def _place(point: BreakPoint, elements: Sequence[_Element], log: Log) -> bool:
    """At a break, the station goes on the gentler of the two elements."""
    assert point.station
    at = bisect_left(elements, point.chainage, key=lambda it: it.last.chainage)
    near = [it for it in elements[at : at + 2] if it.first.chainage <= point.chainage]
    free = [it for it in near if not it.has_station]
    if not free:
        message = _("this station has no element of its own")
        hint = _("add a point between it and the station before it")
        log.add(error(Code.CONTRADICTION, point.station.span, message, hint))
        return False
    entries = [named("name", point.station)]
    # At an end of the line it stands in the middle of its element, as in any other profile.
    if elements[0].first.chainage < point.chainage < elements[-1].last.chainage:
        entries.append(quantity("axis", point.span, point.chainage, "m"))
    # Of two alike, the earlier is taken, since the next station may need the later.
    holder = min(free, key=lambda it: (it.last.station not in (None, point.station), it.steepness))
    holder.marks.append(ast.Row(point.station.span, "station", tuple(entries)))
    return True
