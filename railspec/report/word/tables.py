"""Tables, in the largest type at which their columns fit the page."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from railspec.drawing.shapes import PALE_AMBER
from railspec.drawing.text_metrics import text_width
from railspec.report.document import Column, Table
from railspec.report.word.markup import (
    BOLD,
    KEEP_NEXT,
    POINT,
    aligned,
    escaped,
    run,
    size,
    symbol,
    twips,
    unit,
)
from railspec.report.word.pages import Page, Pages
from railspec.report.word.styles import Style, Styles

_PADDING = 1.2
_SHORT = 11
"""Rows of a table that is not split between pages."""
_PHRASE = 15
"""Ems of a text that a column should hold on one line."""
_MIDDLE = '<w:vAlign w:val="center"/>'


class Fit(NamedTuple):
    page: Page
    points: float
    widths: list[float]


class _Need(NamedTuple):
    """The widths of a column, in ems."""

    least: float
    """No word is broken."""
    easy: float
    most: float
    """Nothing wraps."""


def _longest_word(text: str, bold: bool = False) -> float:
    """With a little to spare, for a broken word looks worse than a wide column."""
    words = re.split(r"[ \n]|(?<=[^\W\d]-)(?=[^\W\d])", text)
    return max(text_width(word, 1.05 if bold else 1, bold) for word in words)


def _needs(table: Table) -> list[_Need]:
    needs = []
    rows = [(row, row is table.total) for row in table.rows_and_total]
    for n, column in enumerate(table.columns):
        texts = {(column.show(row[n]), bold) for row, bold in rows} or {("", False)}
        title = column.name + unit(column.unit)
        full = max(text_width(text, 1, bold) for text, bold in texts)
        words = max(_longest_word(title, True), *(_longest_word(*it) for it in texts))
        least, heading = min(words, 1.5 * _PHRASE), text_width(title, 1, True)
        easy = max(least, min(full, _PHRASE), heading / 4)
        needs.append(_Need(least, easy, max(easy, min(full, 5 * _PHRASE), heading / 2)))
    for over, start, end in _spans(table):
        shared = sum(it.least for it in needs[start:end])
        lack = (_longest_word(over, True) - shared) / (end - start)
        if lack > 0:
            needs[start:end] = [_Need(*(ems + lack for ems in it)) for it in needs[start:end]]
    return needs


def _spans(table: Table) -> Iterator[tuple[str, int, int]]:
    ends = accumulate(width for _over, width in table.spans)
    for (over, width), end in zip(table.spans, ends, strict=True):
        yield over, end - width, end


def fit(table: Table, pages: Pages, styles: Styles) -> Fit:
    needs, usual = _needs(table), styles.points(Style.CELL)
    # Widths are known for Arial, and Times is narrower.
    em = POINT * (0.95 if styles.typeface(Style.CELL).startswith("Times") else 1.03)
    least, easy, most = (list(widths) for widths in zip(*needs, strict=True))
    trials = [
        *((pages.upright, points, easy) for points in (usual, 11, 10)),
        *((pages.upright, points, least) for points in (10, 9, 8)),
        *((pages.landscape, points, easy) for points in (usual, 11, 10)),
        *((pages.landscape, points, least) for points in (10, 9, 8, 7)),
    ]
    for page, points, wanted in trials:
        room = (page.width - 2 * _PADDING * len(needs)) / (em * points)
        # A text squeezed to a word a line is worse than a turned page.
        if points <= usual and max(sum(wanted), 0.7 * sum(easy)) <= room:
            break
    for ample in (easy, most):
        lacks = [max(0, it - given) for it, given in zip(ample, wanted, strict=True)]
        share = min(1, max(0, room - sum(wanted)) / (sum(lacks) or 1))
        wanted = [given + lack * share for given, lack in zip(wanted, lacks, strict=True)]
    widths = [ems * em * points + 2 * _PADDING for ems in wanted]
    whole = page.width
    if len(widths) < 4 and any(map(table.is_numeric, range(len(widths)))):
        whole = min(whole, max(0.6 * whole, 1.2 * sum(widths)))  # or the eye would lose the row
    return Fit(page, points, [width * whole / sum(widths) for width in widths])


def frame(widths: Sequence[float], rows: str, style: str = "") -> str:
    """A table of fixed columns. Without a style it has no lines."""
    look = f'<w:tblStyle w:val="{escaped(style)}"/>' if style else ""
    padding = f'w:w="{twips(_PADDING) if style else 0}" w:type="dxa"'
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


def grid(table: Table, fitted: Fit, styles: Styles) -> str:
    looks = "" if fitted.points == styles.points(Style.CELL) else size(fitted.points)
    sides = [aligned("right") if table.is_numeric(n) else "" for n in range(len(table.columns))]
    rows = table.rows_and_total
    markup = _head(table, fitted.widths, looks, styles)
    for n, values in enumerate(rows):
        # Neither end of a long table is left alone on a page.
        held = n < len(rows) - 1 and (len(rows) <= _SHORT or n in (0, len(rows) - 2))
        weight = BOLD if n == len(table.rows) else ""
        shade = f'<w:shd w:val="clear" w:fill="{PALE_AMBER[1:]}"/>' if n in table.marked else ""
        cells = []
        for column, value, width, side in zip(
            table.columns, values, fitted.widths, sides, strict=True
        ):
            layout = KEEP_NEXT * held + side + _mark(looks)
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
