"""The columns that some rows of headings make."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import evolve

from railspec.inputs.tables.cells import is_blank
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import Heading, paired, understand
from railspec.inputs.tables.headers.vocabulary import is_something_else, side
from railspec.inputs.tables.sheets.grid import Cell, Sheet, shown
from railspec.inputs.tables.sheets.selection import Selection
from railspec.model.alignment import GroundPoint
from railspec.model.line_rows import Element
from railspec.model.schema import Record

_VARIANT = re.compile(r"((вар|var)\w*\.? ?№? ?)?([0-9]{1,2}|[IVXІ]{1,4})", re.IGNORECASE)
_PLUS = re.compile(r"\+|(плюс\w*( точк\w+)?|plus|\+),? ?(\(?[мm]\)?)?|[мm]")
_KM = re.compile(r"км|km|к[іи]лометр\w*(, км)?")


def columns_of(selection: Selection, rows: range, record: type[Record]) -> list[Column]:
    own = {column.index: column for column in _merged(selection.sheet, rows, record)}
    columns = [
        half
        for index, column in own.items()
        if index not in selection.ignored and index not in selection.headings
        for half in _halves(column, column.text, record)
    ]
    for index, text in selection.headings.items():
        under = own.get(index) or Column(index, rows[-1] if rows else rows.start)
        stated = evolve(under, heading=understand(text, record), text=text, stated=True)
        columns += _halves(stated, text, record)
    columns.sort(key=lambda column: column.index)
    if record is Element:
        columns = _with_curve_length(columns)
    return _with_chainage_parts(columns, record) if record in (Element, GroundPoint) else columns


def names_variants(sheet: Sheet, row: int) -> bool:
    """`1 | 2 | 3` under one merged heading, and nothing under the others."""
    runs: list[list[str]] = []
    for index in sheet.filled(row):
        if not _VARIANT.fullmatch(text := shown(sheet.cell(row, index))):
            return False
        if sheet.cell(row - 1, index) != "":
            runs.append([])
        elif not runs:
            return False
        runs[-1].append(text)
    numbers = ([int(text) for text in run if text.isdecimal()] for run in runs)
    counted = all((b - a) % 10 == 1 for run in numbers for a, b in pairwise(run))
    return bool(runs) and counted and all(len(run) > 1 for run in runs)


def _merged(sheet: Sheet, rows: range, record: type[Record]) -> Iterator[Column]:
    """A merged cell holds its text in its first column, and stands over those beside it too."""
    grid = [sheet.rows[row] for row in rows]
    above = [""] * len(grid)
    named = len(grid) - (len(grid) > 1 and names_variants(sheet, rows[-1]))
    for index in range(max(map(len, grid), default=0)):
        own = [_text(row[index]) if index < len(row) else "" for row in grid]
        if not any(own):
            above = own
            continue
        first = next(level for level, text in enumerate(own) if text)
        above = [*above[:first], *own[first:]]
        lowest = max(level for level, text in enumerate(own) if text)
        readings = (above[:named], own[:named], own[lowest:named])
        whole, alone, lower = (understand(_joined(texts), record) for texts in readings)
        # `Радіус` under `Довжина і радіус` is a radius; `довжина` under `Криві` is a curve's.
        specific = lower.field and lower.field != "length" and lower.unit
        heading = lower if specific else whole if whole.field else alone
        if is_something_else(whole.words, record) or _adds_a_side(whole, heading):
            heading = whole  # `R` under `Вертикальні криві`
        yield Column(index, rows[lowest], heading, _joined(own), tuple(filter(None, above)))


def _adds_a_side(whole: Heading, heading: Heading) -> bool:
    """`Позначка, м` under `Кінець`."""
    return heading.field in ("chainage", "elevation") and bool(whole.field and side(whole.words))


def _joined(texts: Sequence[str]) -> str:
    return ", ".join(filter(None, texts))


def _text(cell: Cell) -> str:
    return "" if is_blank(cell) else shown(cell) if isinstance(cell, float) else str(cell)


def _halves(column: Column, text: str, record: type[Record]) -> list[Column]:
    pair = paired(text, record)
    return [evolve(column, heading=it, half=half) for half, it in enumerate(pair)] or [column]


def _with_curve_length(columns: list[Column]) -> list[Column]:
    """A second `L`, after `R`, is the curve's."""
    names = [column.field for column in columns]
    if "curve" in names or "radius" not in names or names.count("length") < 2:
        return columns
    start = names.index("radius") + 1
    for at, column in enumerate(columns[start : start + 2], start):
        if names[at] == "length" and column.heading.words in ("l", "s"):
            return [*columns[:at], column.holding("curve"), *columns[at + 1 :]]
    return columns


def _with_chainage_parts(columns: list[Column], record: type[Record]) -> list[Column]:
    """A survey gives a place in up to three columns: `км | ПК | +`."""

    def place(column: Column) -> str:
        """The field that it is a part of, if it is a part: `+` follows it, and `км` comes first."""
        if record is not Element:
            return "chainage"
        step = 1 if _KM.fullmatch(column.text.casefold()) else -1
        beside = [it.field for it in columns if it.index == column.index + step]
        own = side(" ".join(column.texts).casefold())
        return own or next((it for it in beside if it in ("from", "to")), "chainage")

    def part(column: Column) -> Column:
        if column.stated or column.half is not None or not column.texts:
            return column
        name, text = place(column), column.texts[-1].casefold()
        prefix = "" if name == "chainage" else f"{name}_"
        siblings = [it for it in columns if it.field == name and it is not column]
        # A lone `м` under `Довжина` is only that column's unit.
        if column.field not in (None, name) and len(column.texts) > 1:
            return column
        if _PLUS.fullmatch(text) and (siblings or record is GroundPoint or "+" in text):
            return evolve(column, heading=understand(f"{prefix}plus, m", record))
        pickets = any(it.heading.pickets for it in siblings)
        alone = not siblings or all(_PLUS.fullmatch(it.text.casefold()) for it in siblings)
        if _KM.fullmatch(text) and (pickets or alone):
            name = f"{prefix}km" if pickets else name
            return evolve(column, heading=understand(f"{name}, km", record))
        return column

    return [part(column) for column in columns]
