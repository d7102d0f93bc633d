"""An element's grade, whose sign may stand beside it, or be the column that it stands in."""

import re

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.nodes import named, quantity
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import DITTO, Figure, is_sign
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.inputs.tables.sheets.hidden_cells import Merged
from railspec.syntax import ast

_WORDS = {
    1: re.compile(r"підйом|подъ[её]м|вгору|вверх|ascent|climb|rise|up(hill)?|[↑↗]"),
    -1: re.compile(r"спуск|вниз|descent|fall|down(hill)?|[↓↘]"),
    0: re.compile(r"площадка|майданчик|гор(изонталь\w*)?|level|flat|→"),
}
_SHORT = {"п": 1, "під": 1, "под": 1, "/": 1, "с": -1, "сп": -1, "\\": -1, "0": 0, "±": 0}
"""These are signs only in a column that is known to hold them."""
_BOTH = ("grade", "descent")
_WORD = re.compile(r"\(?([^\W\d]{4,}|[↑↗↓↘])\)?")
_RATIO = 0.05
"""No survey has only grades below this in ‰, and no railway has a ratio far above it."""


def _direction(cell: Cell) -> int | None:
    text = shown(cell).casefold().strip(".")
    return next((sign for sign, words in _WORDS.items() if words.fullmatch(text)), None)


def sign_in(cell: Cell) -> int | None:
    if is_sign(cell):
        return 1 if cell == "+" else -1
    return _SHORT.get(shown(cell).casefold().strip("."), _direction(cell))


@define
class Grades:
    body: Body
    _bare: list[float] = field(factory=list)
    _signed: bool = False
    _last: ast.Attribute | None = None
    _above: int | None = None

    def is_given(self, row: int) -> bool:
        return self.body.has(row, "grade", "descent")

    def read(self, row: int) -> ast.Attribute | None:
        is_merged = self._last and isinstance(self.body.cell(row, "grade"), Merged)
        if not is_merged or self.is_given(row):
            self._last = self._own(row)
        return self._last

    def _own(self, row: int) -> ast.Attribute | None:
        body = self.body
        if body.has(row, "descent"):
            return self._of_two_columns(row)
        index, sign = self._sign(row)
        if "descent" in body.columns and all(is_sign(body.cell(row, it)) for it in _BOTH):
            sign = 0  # a dash for the climb, and one for the descent
        if _direction(body.cell(row, "grade")) == 0 or (sign == 0 and not self.is_given(row)):
            return quantity("grade", body.sheet.span(row, body.columns["grade"].index), 0, "‰")
        if worded := self._with_word(row):
            return worded
        entry = body.attribute(row, "grade")
        if entry is None or not isinstance(entry.value, ast.Number):
            return entry
        if (figure := body.figure(row, "grade")) and figure.value and not figure.unit:
            self._bare.append(abs(figure.value))
        if not sign or entry.value.value * sign >= 0:
            return entry
        word = body.sheet.cell(row, index)
        if entry.value.value < 0 or shown(body.cell(row, "grade")).startswith("+"):
            cause = _("the grade's sign does not agree with `{word}`", word=word)
            hint = _("correct one of them, or leave it out")
            body.fault(Code.CONTRADICTION, row, "grade", cause, hint)
            return None
        if not self._signed:
            body.tell(row, index, _("grades beside `{word}` are read as descents", word=word))
        self._signed = True
        return named("grade", evolve(entry.value, value=-entry.value.value))

    def _with_word(self, row: int) -> ast.Attribute | None:
        """`спуск 9`, or `6 (підйом)`."""
        body, text = self.body, shown(self.body.cell(row, "grade"))
        word = _WORD.search(text)
        rest = text.replace(word[0], "").strip() if word else ""
        if not (word and (sign := _direction(word[1])) and rest[:1].isdigit()):
            return None
        figure = body.figure(row, "grade", rest) or Figure(0)
        signed = figure._replace(value=sign * figure.value)
        return named("grade", body.number(row, "grade", signed))

    def _sign(self, row: int) -> tuple[int, int | None]:
        """With the column that says it."""
        body = self.body
        cell = body.cell(row, "sign")
        if isinstance(cell, Merged):
            return body.columns["sign"].index, self._above
        if cell != "":
            sign = self._above if DITTO.fullmatch(shown(cell)) else sign_in(cell)
            self._above = sign
            if sign is None:
                cause, hint = _("`{text}` is no sign", text=shown(cell)), _("write `+` or `-`")
                body.fault(Code.DAMAGED_CELL, row, "sign", cause, hint)
            return body.columns["sign"].index, sign or 0
        for index, cell in body.unread(row):
            if (sign := _direction(cell)) is not None:
                body.take(row, index)
                return index, sign
        return 0, None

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

    def report_doubts(self) -> None:
        body = self.body
        sign = body.columns.get("sign")
        is_bare = sign and not (
            sign.text or any(body.cell(it, sign) == "+" for it in body.sheet.row_indexes)
        )
        if sign and is_bare and self._signed:
            body.doubt_meaning(sign, "-", "sign")
        if self._bare and max(self._bare) < _RATIO and not (column := body.columns["grade"]).stated:
            message = _("the grades are so small that they may be plain ratios")
            hint = _(
                "if 0.004 is 4 ‰, write `{ratio}`; if not, `{mille}`",
                ratio=body.stating(column, "grade", "ratio"),
                mille=body.stating(column, "grade"),
            )
            body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
