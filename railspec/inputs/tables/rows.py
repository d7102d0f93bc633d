"""Tells the rows of data from column numbers, repeated headings, totals and footnotes."""

import re
from functools import cached_property
from itertools import pairwise

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import may_be_number, resembles_number
from railspec.inputs.tables.clause import ABOVE, BELOW, ignore_hint
from railspec.inputs.tables.flows.rows import heads_a_group
from railspec.inputs.tables.headers.fields import STATIONS
from railspec.inputs.tables.headers.meanings import understand
from railspec.inputs.tables.profile.curve_texts import labelled
from railspec.inputs.tables.profile.stations import is_station_row, may_be_station
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.inputs.tables.totals import Totals
from railspec.model.line_rows import Element
from railspec.model.section import Flow

_CONTINUED = re.compile(
    r"(продовж|продолж|закінчення|окончание|кінець)\w*\.?( табл.*)?|(table.*)?\(?continued\b.*",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    r"[*¹²³]|(приміт|примеч|джерел|источник|склав|виконав|перевірив|составил|выполнил|проверил"
    r"|notes?\b|source\b)",
    re.IGNORECASE,
)


def data_rows(body: Body) -> list[int]:
    return _Rows(body, Totals(body)).classify()


@define
class _Rows:
    body: Body
    totals: Totals
    data: list[int] = field(factory=list)
    numbering: list[str] = field(factory=list)
    """The row of column numbers, once it is met."""

    def classify(self) -> list[int]:
        body, sheet = self.body, self.body.sheet
        below = [row for row in sheet.row_indexes[body.header.rows.stop :] if self._filled(row)]
        last, after_heading = next(filter(self._has_figures, reversed(below)), -1), True
        for at, row in enumerate(below):
            if row in body.selection.kept:
                self._keep(row)
            elif self._is_heading(row):
                if self.data and not after_heading:
                    self._join(row)
                after_heading = True
                continue
            elif self.data and self._heads_another_table(row):
                self._refuse_another_table(row)
                break
            elif self._numbers_the_columns(row, after_heading):
                self._skip_numbers(row)
            elif self.totals.leaves_out(row, row == last):
                pass
            elif self._is_text(row, below[at + 1 : at + 2]):
                self._skip_text(row, row > last)
            elif self._is_aligned(row):
                self._keep(row)
            after_heading = False
        return self.data

    def _filled(self, row: int) -> list[Cell]:
        return [cell for _index, cell in self.body.non_blank(row)]

    def _has_figures(self, row: int) -> bool:
        cells = (self.body.cell(row, column) for column in self.body.numeric_columns)
        return any(map(may_be_number, cells))

    def _keep(self, row: int) -> None:
        self.data.append(row)
        self.totals.count(row)

    def _is_heading(self, row: int) -> bool:
        header, cells = self.body.header, self._filled(row)
        if any(cells == self._filled(other) for other in header.rows):
            return True
        if len(cells) == 1 and _CONTINUED.fullmatch(str(cells[0])):
            return True
        if row != header.rows.stop or header.record is Flow or any(map(resembles_number, cells)):
            return False
        symbols = (understand(str(cell), header.record) for cell in cells)
        return len(cells) > 1 and all(len(symbol.words) <= 3 for symbol in symbols)

    def _join(self, row: int) -> None:
        body, message = self.body, _("the rows under this heading are joined to those above")
        # Numbered rows have a check of their own.
        if (
            body.header.serial
            or row in body.sheet.moved
            or _CONTINUED.fullmatch(str(self._filled(row)[0]))
        ):
            body.tell(row, None, message)
            return
        hint = _(
            "if they are another table, write `{first}`; if not, `{both}`",
            first=self._first_table,
            both=body.selection.ignoring(range(row, row + len(body.header.rows))),
        )
        body.doubt(row, None, message, hint)

    @cached_property
    def _first_table(self) -> str:
        body = self.body
        rows = range(body.header.rows.start, self.data[-1] + 1)
        columns = [index for row in rows for index in body.sheet.filled(row)]
        columns += [column.index for column in body.header.columns]
        part = body.selection.name(rows, range(min(columns), max(columns) + 1))
        return str(evolve(body.clause, range=(part,)))

    def _heads_another_table(self, row: int) -> bool:
        cells = (self.body.cell(row, column) for column in self.body.numeric_columns)
        words = [cell for cell in cells if re.search(r"[^\W\d]{4}", str(cell))]
        is_apart = not self._filled(row - 1) or len(self._filled(row - 1)) == 1
        return (
            bool(words)
            and (is_apart or len(words) > 1)
            and len(filled := self._filled(row)) > 1
            and not any(map(may_be_number, filled))
            and any(len(self._filled(it)) > 1 for it in self.body.sheet.row_indexes[row + 1 :][:3])
        )

    def _refuse_another_table(self, row: int) -> None:
        hint = _("to read only the first, write `{clause}`", clause=self._first_table)
        self.body.fault(Code.MALFORMED_TABLE, row, None, _("another table begins here"), hint)

    def _is_text(self, row: int, following: list[int]) -> bool:
        """Words alone in a row: a title, a footnote, or something that the table means by them."""
        body, (first, *more) = self.body, self._filled(row)
        if more or may_be_number(first):
            return False
        if body.header.record is Element:
            return not (is_station_row(body, row) or "radius" in dict(labelled(shown(first))[0]))
        if body.header.record is Flow and heads_a_group(first):
            return False
        # A station may stand over its flows.
        ends = [name for name in STATIONS if body.has(row, name)]
        return not (ends and following and not body.has(following[0], *ends))

    def _skip_text(self, row: int, is_below: bool) -> None:
        body, text = self.body, shown(self._filled(row)[0])
        if is_below and _FOOTNOTE.match(text):
            body.tell(row, None, _("this is taken as a footnote"))
        elif body.header.record is Flow and "cells" in body.columns and not is_below:
            return  # a station of a chessboard that sends nothing
        else:
            hint = ignore_hint(body.selection.ignoring([row]))
            if body.header.record is Element and may_be_station(text):
                stations = evolve(body.clause, station_rows=ABOVE if is_below else BELOW)
                hint = _("if it is a station, write `{clause}`", clause=stations) + "; " + hint
            body.doubt(row, None, _("this row is not read: `{text}`", text=text[:60]), hint)

    def _texts(self, row: int) -> list[str]:
        return [shown(cell).strip("().") for cell in self._filled(row)]

    @cached_property
    def _small_figures(self) -> bool:
        """In kilometres or pickets, a row such as `1 | 2 | 4` may well be data."""
        headings = (column.heading for column in self.body.numeric_columns)
        return any(it.pickets or (it.unit and it.unit.symbol == "km") for it in headings)

    def _numbers_the_columns(self, row: int, after_heading: bool) -> bool:
        body, texts = self.body, self._texts(row)
        if len(texts) < max(len(body.columns), 2) or not body.header.rows:
            return False
        places = [index for index, _cell in body.non_blank(row)]
        left = places[0] - sum(index < places[0] for index in body.selection.ignored)
        counts = [range(1, len(texts) + 1), [index - left + 1 for index in places]]
        if after_heading and any(texts == list(map(str, count)) for count in counts):
            return True
        if self._small_figures or body.header.record is Flow or len(texts) < 3:
            return texts == self.numbering and (after_heading or not self._small_figures)
        if not (after_heading or "length" in body.columns):
            return texts == self.numbering
        # Letters may come first, a scan makes `З` of 3, and a column may have been taken out.
        found = re.fullmatch(
            r"(?:[^\W\d] )*(1(?: [0-9]{1,2}[^\W\d]?)+)", " ".join(texts).replace("З", "3")
        )
        numbers = [int(digits) for digits in re.findall("[0-9]+", found[1])] if found else []
        rises = all(0 < later - earlier <= 3 for earlier, later in pairwise(numbers))
        return bool(numbers) and rises and numbers[1] <= 3

    def _skip_numbers(self, row: int) -> None:
        self.numbering, message = self._texts(row), _("this is taken as the columns' numbers")
        if self._small_figures and len(self.numbering) == 2:
            self.body.doubt(row, None, message, self.body.keep_or_ignore(row))
        else:
            self.body.tell(row, None, message)

    def _is_aligned(self, row: int) -> bool:
        """With commas between cells, a decimal comma without quotes shifts all that follow it."""
        sheet, width = self.body.sheet, self.body.header.width
        if sheet.delimiter != "," or len(sheet.rows[row]) <= width + self._trailing:
            return True
        cause = _(
            "this row has {cells} cells, but the table has {columns} columns",
            cells=len(sheet.rows[row]),
            columns=width,
        )
        hint = _("put numbers with a decimal comma in quotes, or part the cells by `;`")
        self.body.fault(Code.MALFORMED_TABLE, row, None, cause, hint)
        return False

    @cached_property
    def _trailing(self) -> int:
        """One, where every row ends with a delimiter."""
        header = self.body.header
        rows = [cells for cells in header.sheet.rows[header.rows.stop :] if cells]
        return int(all(len(cells) > header.width and cells[-1] == "" for cells in rows))
