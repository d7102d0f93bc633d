"""A profile with a row for each element: its length and its grade."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from railspec.core.codes import Code
from railspec.core.i18n import _, amount
from railspec.core.units import unit
from railspec.inputs.nodes import element, value_in
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.profile.cross_checks import Stretch, cross_check
from railspec.inputs.tables.profile.grades import Grades
from railspec.inputs.tables.profile.marks import Marks
from railspec.inputs.tables.sheets.grid import shown
from railspec.syntax import ast

_SHORT = 20
"""m. If most elements are shorter, they were probably given in kilometres."""
_RISING = 4
"""So many lengths, each greater than the last, are seldom chance."""


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    marks, grades = Marks(body, data), Grades(body)
    rows, stretches = [], []
    for row in marks.rows:
        length, grade = body.attribute(row, "length"), grades.read(row)
        if length and grade:
            stretches.append(Stretch(row, value_in(length, "m"), value_in(grade, "‰")))
            rows.append(element(body.sheet.span(row), length, grade, marks.of(row)))
    grades.report_doubts()
    check_lengths(body, marks.rows, [it.length or 0 for it in stretches])
    for name, value in cross_check(body, data, stretches).items():
        if value:
            message = _("`{name}` is not taken from a table of lengths and grades", name=name)
            hint = _("to count as it does, add `{entry}`", entry=f"{name} = {value:.10g} m")
            body.tell(stretches[0].row, None, message, hint)
    return rows


def check_lengths(body: Body, rows: Sequence[int], lengths: Sequence[float]) -> None:
    column = body.columns["length"]
    if column.stated or not lengths:
        return
    least = _RISING - (len(column.heading.words) < 3)  # `S` is a symbol for both
    rising = len(lengths) >= least and all(a < b for a, b in pairwise(lengths))
    pickets = all(
        re.match(r"пк|pk|\d+ ?\+", shown(body.cell(row, "length")).casefold()) for row in rows
    )
    if rising or pickets:
        hint = _(
            "if they are chainages, write `{chainages}`; if not, `{lengths}`",
            chainages=body.stating(column, "to"),
            lengths=body.stating(column, "length"),
        )
        message = _("these are read as lengths, but each is greater than the last")
        body.doubt(column.row, column.index, message, hint)
    # Beside grades, each cell in metres is checked as it would be in `.rail`.
    in_metres = column.heading.unit == unit("m") and "grade" not in body.columns
    if (column.heading.unit is None or in_metres) and median(lengths) < _SHORT:
        message = _(
            "the lengths are taken as metres, and half of them are under {short}",
            short=amount(_SHORT, "m"),
        )
        hint = _(
            "for kilometres write `{kilometres}`, and for metres `{metres}`",
            kilometres=body.stating(column, "length", "km"),
            metres=body.stating(column, "length", "m"),
        )
        body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
