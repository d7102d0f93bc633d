"""Writes each table of the document as a sheet of a workbook."""

import datetime
import io
import re
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from attrs import field

from railspec.core.classes import define
from railspec.core.i18n import _
from railspec.drawing.text_metrics import printable
from railspec.report.captions import full_caption
from railspec.report.document import Cell, Document, Table
from railspec.report.phrases import Shown

_LONGEST_NAME, _WIDEST, _NARROWEST = 31, 60, 11
HEADING = {"bold": True, "text_wrap": True, "align": "center", "valign": "vcenter", "border": 1}
_UNDATED = datetime.datetime(1980, 1, 1)
"""So that the same input gives the same bytes."""


def new_workbook(stream: io.BytesIO, **properties: str) -> Any:
    workbook = xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True})
    workbook.set_properties({**properties, "created": _UNDATED})
    return workbook


def to_xlsx(document: Document) -> bytes:
    stream = io.BytesIO()
    title, author = printable(document.full_title), printable(document.author)
    with new_workbook(stream, title=title, author=author) as workbook:
        book = _Book(workbook)
        for block in document.blocks():
            if isinstance(block, Table):
                book.add(block)
    return stream.getvalue()


def _sheet_name(number: str, caption: str) -> str:
    name = f"{number} " + " ".join(re.sub(r"[][:*?/\\]", " ", printable(caption)).split())
    # Excel counts a name's length in UTF-16.
    return name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").strip("' ")


def _number_format(decimals: int | None, unit: str = "") -> str:
    digits = "General" if decimals is None else f"{0:.{decimals}f}"
    return f'{digits}" {unit}"' if unit else digits


@define
class _Book:
    workbook: Any
    _formats: dict[object, Any] = field(factory=dict)

    def _format(self, **look: object) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(look)
        return self._formats[key]

    def add(self, table: Table) -> None:
        sheet = self.workbook.add_worksheet(_sheet_name(table.number, table.caption))
        sheet.write_string(0, 0, printable(full_caption(table)), self._format(bold=True))
        top = self._head(sheet, table)
        for at, row in enumerate(table.rows):
            self._row(
                sheet, top + at, table, row, {"bg_color": "#FDF3D7"} if at in table.marked else {}
            )
        if table.total:
            self._row(sheet, top + len(table.rows), table, table.total, {"bold": True})
        sheet.freeze_panes(top, 0)
        sheet.repeat_rows(1, top - 1)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)

    def _head(self, sheet: Any, table: Table) -> int:
        """It gives the first row under the headings."""
        look, row, left = self._format(**HEADING), 1 + bool(table.spans), 0
        for over, width in table.spans:
            if width > 1:
                sheet.merge_range(1, left, 1, left + width - 1, "", look)
            sheet.write_string(1, left, printable(over), look)
            left += width
        lines = 1
        for at, column in enumerate(table.columns):
            heading = f"{column.name}, {_(column.unit)}" if column.unit else column.name
            texts = (*heading.split(), *(column.show(cells[at]) for cells in table.rows))
            width = min(max(_NARROWEST, len(heading) // 3, *map(len, texts)) + 2, _WIDEST)
            sheet.set_column(at, at, width)
            sheet.write_string(row, at, printable(heading), look)
            lines = max(lines, len(heading) // width + 2)
        sheet.set_row(row, 15 * lines)
        return row + 1

    def _row(
        self, sheet: Any, at: int, table: Table, cells: Sequence[Cell], own: dict[str, Any]
    ) -> None:
        look = {"border": 1, "valign": "top", **own}
        for index, (column, cell) in enumerate(zip(table.columns, cells, strict=False)):
            if isinstance(cell, Shown):
                digits = _number_format(cell.decimals, cell.unit)
                sheet.write_number(at, index, cell.value, self._format(num_format=digits, **look))
            elif isinstance(cell, str):
                # Never `write`, which would take `=1+1` for a formula.
                sheet.write_string(at, index, printable(cell), self._format(text_wrap=True, **look))
            elif cell is None:
                sheet.write_blank(at, index, None, self._format(**look))
            else:
                digits = _number_format(column.decimals)
                sheet.write_number(at, index, cell, self._format(num_format=digits, **look))
