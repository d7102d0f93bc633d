"""Finds a table's header among the titles, and the field of each of its columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from railspec.core.classes import frozen
from railspec.inputs.tables.cells import is_blank, looks_like_number
from railspec.inputs.tables.sheets import Cell, Sheet
from railspec.inputs.tables.vocabulary import (
    FORWARD,
    Heading,
    fields,
    is_something_else,
    understand,
)
from railspec.model.alignment import GroundPoint
from railspec.model.line import Element
from railspec.model.schema import Record

_FIRST_ROWS = 100
_TALLEST = 3
_SERIAL = re.compile(
    r"(№+|#|nr?|no|номери?а?|element|елемент|элемент)\.?"
    r"( ?([пз][/. ]{1,2}п\.?|по порядку|(елем|элем|ел\b|эл\b|element|точ|number|no\b).*))?",
    re.IGNORECASE,
)
_REMARKS = re.compile(
    r"приміт|примеч|прим\b|комент|коммент|\bnotes?\b|remark|comment", re.IGNORECASE
)


@frozen
class Column:
    index: int
    row: int
    """The lowest row of the header that has a text in it."""
    heading: Heading
    text: str

    @property
    def is_serial(self) -> bool:
        return bool(_SERIAL.fullmatch(self.text))

    @property
    def is_remarks(self) -> bool:
        return bool(_REMARKS.search(self.text))

    @property
    def in_pickets(self) -> bool:
        pickets = r"((№|номер) )?(пк|pk|п[іи]кет\w*)( пк)?"
        return self.heading.unit is None and bool(re.fullmatch(pickets, self.heading.words))


@frozen
class Header:
    sheet: Sheet
    rows: range
    claims: Mapping[str, Sequence[Column]]
    """For each field, the columns that could hold it."""
    missing: Sequence[str]
    others: Sequence[Column]
    """Those with a heading that are not read."""

    @property
    def score(self) -> tuple[bool, int, int, bool]:
        headings = [columns[0].heading for columns in self.claims.values()]
        return (
            not self.missing,
            sum(len(columns) == 1 for columns in self.claims.values()),
            sum(heading.unit is not None for heading in headings),
            any(re.search(FORWARD, heading.words) for heading in headings),
        )

    @property
    def width(self) -> int:
        return max(len(self.sheet.rows[row]) for row in self.rows)


def find_header(sheet: Sheet, record: type[Record]) -> Header | None:
    """The first that has every required column, or else the one that comes nearest."""
    best = None
    for start in range(min(len(sheet.rows), _FIRST_ROWS)):
        for header in _headers_from(sheet, start, record):
            # Among equals the first is kept, unless it only begins with a title.
            retitled = best and header.score == best.score and header.rows.stop == best.rows.stop
            if header.claims and (best is None or header.score > best.score or retitled):
                best = header
        if best and not best.missing and start >= best.rows.stop - 1:
            break
    return best


def _headers_from(sheet: Sheet, start: int, record: type[Record]) -> Iterator[Header]:
    for stop in range(start + 1, min(start + _TALLEST, len(sheet.rows)) + 1):
        last = sheet.rows[stop - 1]
        if all(map(is_blank, last)) or any(map(looks_like_number, last)):
            return
        claims: dict[str, list[Column]] = defaultdict(list)
        found = list(_columns(sheet, range(start, stop), record))
        if record is Element:
            found = _with_curve_length(found)
        elif record is GroundPoint:
            found = _with_chainage_parts(found)
        for column in found:
            if column.heading.field:
                claims[column.heading.field].append(column)
        chosen = {
            name: [c for c in columns if c.heading.plain] or columns
            for name, columns in claims.items()
        }
        missing = [
            name for name, slot in fields(record).items() if slot.required and name not in chosen
        ]
        read = {column.index for columns in chosen.values() for column in columns}
        others = [column for column in found if column.index not in read]
        yield Header(sheet, range(start, stop), chosen, missing, others)


def _as(column: Column, field: str | None) -> Column:
    return evolve(column, heading=evolve(column.heading, field=field))


def _with_curve_length(columns: list[Column]) -> list[Column]:
    """A second `L`, after `R`, is the curve's."""
    names = [column.heading.field for column in columns]
    if "curve" in names or "radius" not in names or names.count("length") < 2:
        return columns
    start = names.index("radius") + 1
    for at, column in enumerate(columns[start : start + 2], start):
        if names[at] == "length" and column.heading.words in ("l", "s"):
            return [*columns[:at], _as(column, "curve"), *columns[at + 1 :]]
    return columns


def _with_chainage_parts(columns: list[Column]) -> list[Column]:
    """A survey gives a place in up to three columns: `км | ПК | +`."""
    pickets = any(column.in_pickets for column in columns)
    stated = any(column.heading.field == "chainage" for column in columns)

    def part(column: Column) -> Column:
        text = column.text.casefold()
        if re.fullmatch(r"(.*, )?(\+|плюс\w*( точк\w+)?|plus)(,? \(?[мm]\)?)?|[мm]", text):
            return evolve(column, heading=understand("plus, m", GroundPoint))
        is_km = re.fullmatch(r"км|km|к[іи]лометр\w*(, км)?", text)
        if is_km and (pickets or not stated):
            name = "km" if pickets else "chainage"
            return evolve(column, heading=understand(f"{name}, km", GroundPoint))
        return column

    return [part(column) for column in columns]


def _columns(sheet: Sheet, rows: range, record: type[Record]) -> Iterator[Column]:
    """A merged cell holds its text in its first column, and stands over those beside it too."""
    grid = [sheet.rows[row] for row in rows]
    above = [""] * len(grid)
    for index in range(max(map(len, grid))):
        own = [_text(row[index]) if index < len(row) else "" for row in grid]
        if not any(own):
            above = own
            continue
        first = next(level for level, text in enumerate(own) if text)
        above = [*above[:first], *own[first:]]
        lowest = max(level for level, text in enumerate(own) if text)
        readings = (", ".join(filter(None, texts)) for texts in (above, own, own[lowest:]))
        headings = [understand(text, record) for text in readings]
        whole, alone, lower = headings
        # `Радіус` under `Довжина і радіус` is a radius; `довжина` under `Криві` is a curve's.
        specific = lower.field and lower.field != "length" and lower.unit
        heading = lower if specific else whole if whole.field else alone
        if is_something_else(whole.words, record):
            heading = whole  # `R` under `Вертикальні криві`
        yield Column(index, rows[lowest], heading, ", ".join(filter(None, own)))


def _text(cell: Cell) -> str:
    return "" if is_blank(cell) else str(cell)
