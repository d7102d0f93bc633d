"""Tells the rows of data from column numbers, repeated headings, totals and footnotes."""

import re
from functools import cached_property
from itertools import pairwise

from attrs import define, field

from railspec.core.codes import Code
from railspec.core.i18n import _, amount
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import is_blank, looks_like_number, read_figure, resembles_number
from railspec.inputs.tables.sheets import Cell, shown
from railspec.inputs.tables.stations import station_in
from railspec.inputs.tables.vocabulary import understand
from railspec.model.section import Flow

TOTAL = re.compile(
    r"(?:(?:разом|[ву]сього|итого|всего|totals?|sum|сум+а|підсумок|загальна|общая)\b|[Σ∑])"
    r"[ :.]*(?P<more>.*)",
    re.IGNORECASE,
)
_CONTINUED = re.compile(
    r"(продовж|продолж|закінчення|окончание|кінець)\w*\.?( табл.*)?|(table.*)?\(?continued\b.*",
    re.IGNORECASE,
)


def data_rows(body: Body) -> list[int]:
    return _Rows(body).sort()


@define(slots=False)
class _Rows:
    body: Body
    data: list[int] = field(factory=list)
    numbering: list[str] = field(factory=list)
    """The row of column numbers, once it is met."""
    run: float = 0
    starts: set[float] = field(factory=lambda: {0.0})
    """The lengths up to each row. A subtotal may count from any of them."""
    measured: bool = True

    def sort(self) -> list[int]:
        body, grid = self.body, self.body.sheet.rows
        below = [r for r in range(body.header.rows.stop, len(grid)) if self._filled(r)]
        numbered = (
            row
            for row in reversed(below)
            if any(looks_like_number(body.cell(row, name)) for name in body.measures)
        )
        last, after_heading = next(numbered, len(grid)), True
        for row in below:
            if self._is_heading(row):
                if self.data and not after_heading:
                    body.tell(row, None, _("the rows under this heading are joined to those above"))
                after_heading = True
                continue
            if self._numbers_the_columns(row, after_heading):
                self._skip_numbers(row)
            elif self._is_total(row, row == last):
                self._skip_total(row)
            elif row > last and self._is_footnote(row):
                body.tell(row, None, _("this is taken as a footnote"))
            elif self._is_aligned(row):
                self._keep(row)
            after_heading = False
        return self.data

    def _filled(self, row: int) -> list[Cell]:
        return [cell for cell in self.body.sheet.rows[row] if not is_blank(cell)]

    def _keep(self, row: int) -> None:
        self.data.append(row)
        self.starts.add(round(self.run, 4))
        length = self._length(row)
        self.run += length or 0
        self.measured &= length is not None or is_blank(self.body.cell(row, "length"))

    def _is_heading(self, row: int) -> bool:
        header, grid, cells = self.body.header, self.body.sheet.rows, self._filled(row)
        if any(grid[row] == grid[other] for other in header.rows):
            return True
        if len(cells) == 1 and _CONTINUED.fullmatch(str(cells[0])):
            return True
        if row != header.rows.stop or any(map(resembles_number, cells)):
            return False
        symbols = (understand(str(cell), self.body.record) for cell in cells)
        return len(cells) > 1 and all(len(symbol.words) <= 3 for symbol in symbols)

    def _is_footnote(self, row: int) -> bool:
        first, *more = self._filled(row)
        return not (more or resembles_number(first) or station_in(first))

    def _texts(self, row: int) -> list[str]:
        return [shown(cell).strip("().") for cell in self._filled(row)]

    @cached_property
    def _small_lengths(self) -> bool:
        """In kilometres, a row such as `1 | 2 | 4` may well be an element."""
        column = self.body.columns.get("length")
        return bool(column and column.heading.unit and column.heading.unit.symbol == "km")

    def _numbers_the_columns(self, row: int, after_heading: bool) -> bool:
        body, texts = self.body, self._texts(row)
        if len(texts) < max(len(body.columns), 2):
            return False
        exact = texts == [str(n + 1) for n in range(len(texts))]
        if after_heading and exact:
            return True
        if self._small_lengths or body.record is Flow or len(texts) < 3:
            return texts == self.numbering and (after_heading or not self._small_lengths)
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
        if self._small_lengths and len(self.numbering) == 2:
            hint = _("if it is an element, give the lengths in metres; if not, remove the row")
            self.body.warn(Code.TABLE_READING, row, None, message, hint)
        else:
            self.body.tell(row, None, message)

    def _length(self, row: int) -> float | None:
        cell = self.body.cell(row, "length")
        is_number = isinstance(cell, str | float) and looks_like_number(cell)
        return read_figure(cell, "").value if is_number else None

    def _adds_up(self, row: int) -> bool:
        length = self._length(row)
        return length is not None and round(self.run - length, 4) in self.starts

    def _is_total(self, row: int, is_last: bool) -> bool:
        body, cells = self.body, enumerate(self.body.sheet.rows[row])
        required = (name for name in body.columns if body.slots[name].required)
        whole = not any(is_blank(body.cell(row, name)) for name in required)
        labels = ((index, m) for index, cell in cells if (m := TOTAL.fullmatch(str(cell))))
        index, label = next(labels, (0, None))
        if label is None:
            bare = all(is_blank(body.cell(row, name)) for name in ("grade", "descent"))
            adds_up = len(self.data) > 1 and self._length(row) == round(self.run, 4)
            return is_last and "grade" in body.columns and bare and adds_up
        places = [body.columns[name].index for name in body.measures]
        texts = [c.index for name, c in body.columns.items() if name not in body.measures]
        texts += [column.index for column in body.header.others if column.is_remarks]
        leads = index <= min(places, default=0) and index not in texts
        if leads or (index in places and not whole):
            return True
        # Among remarks and names, the word alone proves nothing: `Сума кутів 30°`.
        if not whole:
            return not label["more"] or self._length(row) is None or self._adds_up(row)
        if len(self.data) > 1 and self._length(row) == round(self.run, 4) and is_last:
            return True
        if not label["more"] or re.match(r"(по|for)\b", label["more"]):
            message = _("this may be a total, but the row is read as data")
            hint = _("if it is a total, remove the row; if not, reword this cell")
            body.warn(Code.TABLE_READING, row, index, message, hint)
        return False

    def _skip_total(self, row: int) -> None:
        """A total that does not add up tells of a row that was lost or misread."""
        body = self.body
        if self._length(row) and self.measured and not body.faulty and not self._adds_up(row):
            message = _("the lengths add up to {sum}, not to this total", sum=amount(self.run, ""))
            hint = _("look for a row that is lost or mistyped")
            body.warn(Code.TABLE_READING, row, body.columns["length"].index, message, hint)
        else:
            body.tell(row, None, _("this is taken as a total, and left out"))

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
