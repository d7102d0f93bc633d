"""A profile with grades, and one column of chainages: where each element ends, or starts."""

from collections.abc import Sequence
from itertools import pairwise

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.i18n import _, amount
from railspec.inputs.break_points import BreakPoint
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.fields import PLACES
from railspec.inputs.tables.places import Places
from railspec.inputs.tables.profile.cross_checks import checked_profile
from railspec.inputs.tables.profile.grades import Grades
from railspec.inputs.tables.profile.marks import Marks
from railspec.syntax import ast

_LONGER = 5
"""A first element so many times as long as any other is rather the line before the table."""


def read(body: Body, data: Sequence[int]) -> Sequence[ast.Entry]:
    name = next(it for it in reversed(PLACES) if it in body.columns)
    marks, places, grades = Marks(body, data), Places(body, name), Grades(body)
    rows = marks.rows
    if _is_staggered(rows, places, grades):
        return _read_staggered(body, data, marks, places, grades)
    chainages = [places.read(row) or 0 for row in rows]
    places.report_doubts()
    if body.faulty or not rows:
        return []
    if _gives_starts(body, name, rows, chainages):
        ends, start, elements = chainages[1:], chainages[0], rows[:-1]
        marks.move(rows[-1], rows[-2])
    elif grades.is_given(rows[0]) and chainages[0] != (body.clause.start or 0):
        ends, start, elements = chainages, _start(body, name, rows[0], chainages), rows
    else:
        ends, start, elements = chainages[1:], chainages[0], rows[1:]
        marks.move(rows[0], rows[min(1, len(rows) - 1)])
    for row in (rows[0], rows[-1]):
        if row not in elements and grades.is_given(row):
            body.tell(row, None, _("this row only marks an end of the line; its grade is not read"))
    points = [BreakPoint(body.sheet.span(rows[0]), start)]
    for row, end in zip(elements, ends, strict=True):
        points.append(
            BreakPoint(body.sheet.span(row), end, None, None, grades.read(row), marks.of(row))
        )
    grades.report_doubts()
    return checked_profile(body, data, elements, points)


def _is_staggered(rows: Sequence[int], places: Places, grades: Grades) -> bool:
    """As on a drawing: each grade has a row between those of its two chainages."""
    kinds = [(places.is_given(row), grades.is_given(row)) for row in rows]
    return len(rows) > 2 and kinds == [*[(True, False), (False, True)] * (len(rows) // 2), kinds[0]]


def _read_staggered(
    body: Body, data: Sequence[int], marks: Marks, places: Places, grades: Grades
) -> Sequence[ast.Entry]:
    ends, elements, points = marks.rows[::2], marks.rows[1::2], list[BreakPoint]()
    for end, element in zip(ends, (None, *elements), strict=True):
        station = marks.take_station(end)
        point = BreakPoint(body.sheet.span(element or end), places.read(end) or 0, None, station)
        marks.move(end, element or elements[0])
        points.append(
            point._replace(grade=grades.read(element), marks=marks.of(element))
            if element
            else point
        )
    places.report_doubts()
    grades.report_doubts()
    return checked_profile(body, data, elements, points)


def _gives_starts(body: Body, name: str, rows: Sequence[int], chainages: Sequence[float]) -> bool:
    """The heading says, or else the row without a grade does."""
    first, last = (Grades(body).is_given(row) for row in (rows[0], rows[-1]))
    if len(rows) < 2 or (name == "to" and last) or (name != "from" and not first):
        return False
    column = body.columns[name]
    if not last or (column.stated and name == "from"):
        return True
    starts = name == "from" or chainages[0] == (body.clause.start or 0)
    if body.clause.start is None or starts:
        # A zero beside the first chainage may only fill the cell.
        starts = starts and (name == "from" or body.figure(rows[0], "grade") != (0, None))
        message = (
            _("each chainage is taken as where its element starts, so the last has no end")
            if starts
            else _("each chainage is taken as where its element ends")
        )
        hint = _(
            "for ends write `{ends}`, and for starts `{starts}`",
            ends=body.stating(column, "to"),
            starts=body.stating(column, "from"),
        )
        body.doubt(column.row, column.index, message, hint)
    return starts


def _start(body: Body, name: str, row: int, chainages: Sequence[float]) -> float:
    if body.clause.start is not None:
        return body.clause.start
    longest = max((abs(b - a) for a, b in pairwise(chainages)), default=chainages[0])
    if chainages[0] > _LONGER * longest or chainages[-1] < chainages[0]:
        message = _(
            "the table does not say where its first element starts; from 0 it is {length} long",
            length=amount(chainages[0], "m"),
        )
        hint = _("give that chainage, as in `{clause}`", clause=evolve(body.clause, start=0))
        body.fault(Code.MISSING, row, name, message, hint)
    return 0
