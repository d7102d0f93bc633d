"""A file's sheets as grids of cells. What it holds decides how it is read, not its name."""

import csv
import datetime
import io
import os
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import zip_longest
from pathlib import Path

from attrs import evolve, field

from railspec.core import limits
from railspec.core.classes import frozen
from railspec.core.file_reading import LEGACY_ENCODING, Unreadable, decode, read_bytes
from railspec.core.i18n import _
from railspec.core.source import CELL_BAR, SourceFile, Span
from railspec.inputs.tables.sheets import workbooks
from railspec.inputs.tables.sheets.areas import ALL, Area, one

Cell = str | float | datetime.date
"""Text is trimmed; an empty cell is the empty text."""

_INVISIBLE = re.compile(
    "[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff](?![0-9])|[\u200b-\u200f\u202a-\u202e\u2060\ufeff]"
)
_SPACES = re.compile(r"[^\S\x1e]+")


@frozen(eq=False)
class Sheet:
    path: str
    title: str
    name: str
    """The title, where messages need it: in a workbook of several sheets."""
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    legacy: bool = False
    whole: "Sheet | None" = None
    """The sheet as it stands in the file, if this is a part of it or is turned."""
    is_turned: bool = False
    moved: Mapping[int, tuple[int, int]] = field(factory=dict)
    """For a row of a further range: the row that it was, and how far to the right it stood."""

    @property
    def row_indexes(self) -> range:
        return range(len(self.rows))

    def cell(self, row: int, index: int) -> Cell:
        cells = self.rows[row]
        return cells[index] if 0 <= index < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        """The columns with anything in them, though it be a dash."""
        return [index for index, cell in enumerate(self.rows[row]) if cell != ""]

    def turned(self) -> "Sheet":
        rows = list(zip_longest(*self.rows, fillvalue=""))
        return evolve(self, rows=rows, whole=self, is_turned=True)

    def cut(self, ranges: Sequence[Area], hidden: Sequence[Area]) -> "Sheet":
        """The first range stays where it is, and each further one goes under it."""
        first, *further = ranges or [Area(ALL, ALL)]

        def cells(row: int, columns: range) -> list[Cell]:
            holes = [it.columns for it in hidden if row in it.rows]
            own = enumerate(self.rows[row][columns.start : columns.stop], columns.start)
            kept = ["" if holes and any(at in it for it in holes) else cell for at, cell in own]
            return [*[""] * first.columns.start, *kept]

        within = self.row_indexes[: first.rows.stop]
        rows = [cells(row, first.columns) if row in first.rows else [] for row in within]
        moved = {}
        for area in further:
            for row in self.row_indexes[area.rows.start : area.rows.stop]:
                moved[len(rows)] = row, area.columns.start - first.columns.start
                rows.append(cells(row, area.columns))
        return evolve(self, rows=rows, whole=self.whole or self, moved=moved)

    def without(self, columns: Container[int]) -> "Sheet":
        rows = [["" if at in columns else cell for at, cell in enumerate(row)] for row in self.rows]
        return evolve(self, rows=rows, whole=self.whole or self)

    def comes_from(self, row: int, area: Area) -> bool:
        was, shift = self.moved.get(row, (row, 0))
        return was in area.rows and any(at + shift in area.columns for at in self.filled(row))

    def in_file(self, area: Area) -> Area:
        rows, columns = area
        if rows != ALL and rows.start in self.moved:
            was, shift = self.moved[rows.start]
            rows = range(was, was + len(rows))
            columns = range(columns.start + shift, columns.stop + shift)
        return Area(columns, rows) if self.is_turned else Area(rows, columns)

    @cached_property
    def source(self) -> SourceFile:
        """A line for each row, so that diagnostics can point into it as into any file."""
        if self.whole:
            return self.whole.source
        lines = (CELL_BAR.join(map(shown, row)) for row in self.rows)
        return SourceFile(self.path, "\n".join(lines), sheet=self.name)

    def span(self, row: int, column: int | None = None) -> Span:
        """Of a cell, or of the whole row. Both count from 0."""
        if self.whole:
            if column is None and not (self.is_turned or row in self.moved):
                return self.whole.span(row)
            column = next(iter(self.filled(row)), 0) if column is None else column
            rows, columns = self.in_file(Area(one(row), one(column)))
            return self.whole.span(min(rows.start, len(self.whole.rows) - 1), columns.start)
        start, texts = self.source.line_start(row + 1), [shown(cell) for cell in self.rows[row]]
        if column is None or column >= len(texts):
            return Span(self.source, start, start + len(CELL_BAR.join(texts)))
        start += sum(len(text) + len(CELL_BAR) for text in texts[:column])
        return Span(self.source, start, start + len(texts[column]))


def shown(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell).replace(CELL_BAR.strip(), "¦")


def _cell(value: object) -> Cell:
    match value:
        case bool():
            return str(value).lower()
        case int() | float():
            return float(f"{value:.15g}")
        case datetime.date():
            return value
    return _SPACES.sub(" ", _INVISIBLE.sub("", str(value))).strip(" ")


def _grid(rows: Iterable[Sequence[object]]) -> list[list[Cell]]:
    grid = []
    for row in rows:
        if any(value != "" for value in row[limits.COLUMNS :]):
            raise Unreadable(
                _("it has more than {most} columns", most=limits.COLUMNS), _("remove some")
            )
        grid.append([_cell(it) if it != "" else it for it in row[: limits.COLUMNS]])
    return grid


def read_sheets(path: Path) -> list[Sheet]:
    """A workbook's sheets; or a text, once for each delimiter that it might have."""
    data, name = read_bytes(path), os.path.normpath(path)
    if workbooks.is_workbook(data):
        sheets = workbooks.read(data)
        return [
            Sheet(name, title, title if len(sheets) > 1 else "", _grid(rows))
            for title, rows in sheets.items()
        ]
    text, encoding = decode(data)
    if text.lstrip().startswith(("<", "%PDF", "{\\rtf")):
        raise Unreadable(
            _("it is neither a workbook nor delimited text"), _("save it as xlsx or CSV")
        )
    text = re.sub("\r\r\n|\r\n?", "\n", text.removeprefix("\ufeff").removesuffix("\x1a"))
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE)
    delimiters = declared[1] if declared else [d for d in "\t;,|" if d in text or d == ";"]
    text = text[declared.end() :] if declared else text
    return [
        Sheet(name, "", "", _split(text, d), d, encoding == LEGACY_ENCODING) for d in delimiters
    ]


def _split(text: str, delimiter: str) -> list[list[Cell]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            # A quote that is never closed would swallow the rows below it without a word.
            if any(
                cell.count("\n") > 1 and cell.count(delimiter) > cell.count("\n") for cell in row
            ):
                raise csv.Error
            rows.append(row)
    except csv.Error:
        cause = _("a quote in row {row} is never closed", row=len(rows) + 1)
        raise Unreadable(cause, _("close it, or remove it")) from None
    return _grid(rows)
