"""An element's grade, whose sign may be a word beside it or the column that it stands in."""

import re

from attrs import define, evolve, field

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.tables.body import Body, named
from railspec.inputs.tables.cells import is_blank
from railspec.inputs.tables.sheets import Cell, shown
from railspec.syntax import ast

_UP = re.compile(r"підйом|подъ[её]м|вгору|вверх|ascent|climb|rise|up(hill)?|[↑↗]")
_DOWN = re.compile(r"спуск|вниз|descent|fall|down(hill)?|[↓↘]")
_RATIO = 0.05
"""No survey has only grades below this in ‰, and no railway has a ratio far above it."""


def direction(cell: Cell) -> int:
    text = shown(cell).casefold().strip(".")
    return 1 if _UP.fullmatch(text) else -1 if _DOWN.fullmatch(text) else 0


@define
class Grades:
    body: Body
    _bare: list[float] = field(factory=list)
    _signed: bool = False

    def read(self, row: int) -> ast.Attribute | None:
        body = self.body
        if not is_blank(body.cell(row, "descent")):
            return self._of_two_columns(row)
        entry = body.attribute(row, "grade")
        if entry is None or not isinstance(entry.value, ast.Number):
            return entry
        if (figure := body.figure(row, "grade")) and figure.value and not figure.unit:
            self._bare.append(abs(figure.value))
        words = [(index, sign) for index, cell in body.unread(row) if (sign := direction(cell))]
        if not words or entry.value.value * words[0][1] >= 0:
            return entry
        if entry.value.value < 0 or shown(body.cell(row, "grade")).startswith("+"):
            word = body.sheet.rows[row][words[0][0]]
            cause = _("the grade's sign does not agree with `{word}`", word=word)
            hint = _("correct one of them, or leave it out")
            body.fault(Code.CONTRADICTION, row, "grade", cause, hint)
            return None
        if not self._signed:
            body.tell(row, words[0][0], _("grades beside this word are read as descents"))
        self._signed = True
        return named("grade", evolve(entry.value, value=-entry.value.value))

    def _of_two_columns(self, row: int) -> ast.Attribute | None:
        body = self.body
        up, down = body.figure(row, "grade"), body.figure(row, "descent")
        if down is None:
            return None
        if up and up.value and down.value:
            cause = _("this element has both a climb and a descent")
            body.fault(Code.CONTRADICTION, row, "descent", cause, _("leave one of them"))
            return None
        if up and up.value:
            return named("grade", body.number(row, "grade", up))
        return named("grade", body.number(row, "descent", down._replace(value=0 - abs(down.value))))

    def remark(self) -> None:
        if self._bare and max(self._bare) < _RATIO:
            column = self.body.columns["grade"]
            message = _("the grades are so small that they may be plain ratios")
            hint = _("write them in ‰: 4 for 0.004")
            self.body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
