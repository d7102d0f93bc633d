"""A profile with a row for each element: the chainages of its ends, and a grade or two levels."""

from collections.abc import Sequence
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.i18n import _, amount
from railspec.inputs.break_points import BreakPoint
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.layouts.by_lengths import check_lengths
from railspec.inputs.tables.places import Places
from railspec.inputs.tables.profile.cross_checks import checked_profile
from railspec.inputs.tables.profile.grades import Grades
from railspec.inputs.tables.profile.marks import Marks
from railspec.syntax import ast

_APART = 0.005
"""m. Figures that differ by less are one."""


def read(body: Body, data: Sequence[int]) -> Sequence[ast.Entry]:
    """Lengths may stand in for the chainages, where there are two levels."""
    marks, grades = Marks(body, data), Grades(body)
    starts, ends = Places(body, "from"), Places(body, "to")
    points: list[BreakPoint] = []
    for row in marks.rows:
        reached = points[-1].chainage if points else body.clause.start or 0
        if "length" in body.columns:
            start, end = reached, reached + _needed(body, row, "length")
        else:
            start = reached if points and not starts.is_given(row) else starts.read(row) or 0
            end = ends.read(row) or 0
        span, grade = body.sheet.span(row), grades.read(row) if "grade" in body.columns else None
        first, last = (
            BreakPoint(span, start),
            BreakPoint(span, end, grade=grade, marks=marks.of(row)),
        )
        if "grade" not in body.columns:
            first = first._replace(elevation=_needed(body, row, "start_elevation"))
            last = last._replace(elevation=_needed(body, row, "end_elevation"))
        if points and not body.faulty:
            _join(body, row, "from", points[-1].chainage, first.chainage)
            _join(body, row, "start_elevation", points[-1].elevation or 0, first.elevation or 0)
        points += [last] if points else [first, last]
    if "from" in body.columns:
        starts.report_doubts()
        ends.report_doubts()
    if "length" in body.columns:
        check_lengths(body, marks.rows, [b.chainage - a.chainage for a, b in pairwise(points)])
    grades.report_doubts()
    return checked_profile(body, data, marks.rows, points)


def _needed(body: Body, row: int, name: str) -> float:
    if not body.has(row, name):
        body.lacks(row, name)
    return body.metres(row, name) or 0


def _join(body: Body, row: int, name: str, end: float, start: float) -> None:
    if abs(end - start) > _APART:
        cause = _(
            "this element starts at {start}, but the one before it ends at {end}",
            start=amount(start, "m"),
            end=amount(end, "m"),
        )
        hint = _("correct one of them, or add the element that is missing")
        body.fault(Code.CONTRADICTION, row, name, cause, hint)
