"""Tables, with fixed columns."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, takewhile
from typing import NamedTuple

from railspec.core.i18n import _
from railspec.drawing.shapes import PALE_AMBER
from railspec.drawing.text_metrics import wrapped
from railspec.report import column_widths
from railspec.report.column_widths import PADDING, POINT, SANS, SERIF, Fit
from railspec.report.document import Column, Table
from railspec.report.word.markup import (
    BOLD,
    KEEP_NEXT,
    aligned,
    escaped,
    run,
    size,
    symbol,
    twips,
    unit,
)
from railspec.report.word.pages import Pages
from railspec.report.word.styles import Style, Styles

_SHORT = 0.45
"""Of a page. A table that is no taller is never split."""
_SAFE = 0.94
"""Of a page, for a part whose height is only an estimate."""
_LEAST_ROWS = 4
CAPTION_HEIGHT = 11
_MIDDLE = '<w:vAlign w:val="center"/>'


def _spans(table: Table) -> Iterator[tuple[str, int, int]]:
    ends = accumulate(width for _over, width in table.spans)
    for (over, width), end in zip(table.spans, ends, strict=True):
        yield over, end - width, end


def fit(table: Table, pages: Pages, styles: Styles) -> Fit:
    face = SERIF if styles.typeface(Style.CELL).startswith("Times") else SANS
    upright, turned = pages.upright.width, pages.landscape.width
    return column_widths.fit(
        table, upright, lambda _wanted: turned, styles.points(Style.CELL), face
    )


def frame(widths: Sequence[float], rows: str, style: str = "") -> str:
    """A table of fixed columns. Without a style it has no lines."""
    look = f'<w:tblStyle w:val="{escaped(style)}"/>' if style else ""
    padding = f'w:w="{twips(PADDING) if style else 0}" w:type="dxa"'
    columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr>{look}<w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr>"
        f"<w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>"
    )


def row(cells: Sequence[str], properties: str = "<w:cantSplit/>") -> str:
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def cell(width: float, content: str, properties: str = _MIDDLE) -> str:
    measure = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{measure}{properties}</w:tcPr>{content}</w:tc>"


class Part(NamedTuple):
    rows: range
    height: float
    """By estimate, with its caption and its head."""


def parts(table: Table, fitted: Fit, room: float, page: float) -> list[Part]:
    """Word cannot caption the continuation of a table, so the table is split here.

    `room` is what is left of the first page. A wrong estimate leaves a gap, and does no more
    harm: each part is kept whole, and each continuation starts a page.
    """
    em = fitted.points * POINT

    @cache
    def breaks(text: str, width: float, bold: bool) -> int:
        return wrapped(text, width - 2 * PADDING, em * SERIF, bold).count("\n")

    def height(texts: Iterable[str], bold: bool = False) -> float:
        cells = zip(texts, fitted.widths, strict=True)
        lines = max(breaks(text, width, bold) for text, width in cells)
        return (lines + 1) * 1.15 * em + 0.9

    head = CAPTION_HEIGHT + height((f"{it.name}, {_(it.unit)}" for it in table.columns), True)
    head += 2.3 * em * bool(table.spans)
    rows = [height(map(Column.show, table.columns, row)) for row in table.rows_and_total]
    room -= (1 - _SAFE) * page
    if head + sum(rows) <= max(room, _SHORT * page):
        return [Part(range(len(rows)), head + sum(rows))]
    if head + sum(rows[:_LEAST_ROWS]) > room or room < page / 5:
        room = _SAFE * page
    found, first = [], 0
    while first < len(rows):
        ends = accumulate(rows[first:], initial=head)
        last = first + max(1, sum(1 for _end in takewhile(room.__ge__, ends)) - 1)
        if last == len(rows) - 1 and last - first > 1:  # no row is left alone
            last -= 1
        found.append(Part(range(first, last), head + sum(rows[first:last])))
        first, room = last, _SAFE * page
    return found


def alignments(table: Table) -> list[str]:
    return [aligned("right") if table.is_numeric(n) else "" for n in range(len(table.columns))]


def grid(table: Table, part: range, fitted: Fit, sides: Sequence[str], styles: Styles) -> str:
    """`sides` are the table's `alignments`, which take all its rows to find."""
    looks = "" if fitted.points == styles.points(Style.CELL) else size(fitted.points)
    rows = table.rows_and_total
    markup = _head(table, fitted.widths, looks, styles)
    for n in part:
        weight = BOLD if n == len(table.rows) else ""
        shade = f'<w:shd w:val="clear" w:fill="{PALE_AMBER[1:]}"/>' if n in table.marked else ""
        cells = []
        for column, value, width, side in zip(
            table.columns, rows[n], fitted.widths, sides, strict=True
        ):
            layout = KEEP_NEXT * (n != part[-1]) + side + _mark(looks)
            text = styles.paragraph(Style.CELL, run(column.show(value), weight + looks), layout)
            cells.append(cell(width, text, shade))
        markup.append(row(cells))
    return frame(fitted.widths, "".join(markup), styles.grid)


def _mark(looks: str) -> str:
    """The paragraph's own mark, which sets the height of an empty cell."""
    return f"<w:rPr>{looks}</w:rPr>" if looks else ""


def _head(table: Table, widths: list[float], looks: str, styles: Styles) -> list[str]:
    def heading(width: float, content: str, merge: str = "") -> str:
        return cell(width, styles.paragraph(Style.COLUMN, content, _mark(looks)), merge + _MIDDLE)

    def title(column: Column) -> str:
        letter = run(" ", looks) + symbol(column.symbol, looks) if column.symbol else ""
        return run(column.heading, looks) + letter + run(unit(column.unit), looks)

    upper = []
    lower = [heading(width, title(it)) for width, it in zip(widths, table.columns, strict=True)]
    for over, start, end in _spans(table):
        if over:
            span = f'<w:gridSpan w:val="{end - start}"/>'
            upper.append(heading(sum(widths[start:end]), run(over, looks), span))
            continue
        for n in range(start, end):
            upper.append(heading(widths[n], title(table.columns[n]), '<w:vMerge w:val="restart"/>'))
            lower[n] = heading(widths[n], "", "<w:vMerge/>")
    return [row(cells, "<w:cantSplit/><w:tblHeader/>") for cells in (upper, lower) if cells]
