"""Fits a table to the page, for Word and PDF alike: the page, the type, and the columns."""

import re
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import NamedTuple

from railspec.core.i18n import _
from railspec.drawing.text_metrics import text_width
from railspec.report.document import Table

PADDING = 1.2
"""mm, on either side of a cell."""
LONGEST_WORD = 30
"""A longer one may be broken anywhere."""
POINT = 25.4 / 72
"""mm."""
SERIF, SANS = 0.95, 1.03
"""The width of a face, against the Arial of `text_width`, with a little to spare."""
_SHORT = 11.0
"""In ems. A cell no wider stays on one line while there is room."""
_BREAKS = re.compile(r"[ \n]|(?<=[^\W\d]-)(?=[^\W\d])")


class Fit(NamedTuple):
    landscape: bool
    points: float
    widths: list[float]
    """In millimetres."""


def fit(
    table: Table, upright: float, landscape: Callable[[float], float], points: float, face: float
) -> Fit:
    """In the largest type, up to `points`, at which it fits; and upright if it can be.

    `upright` is the page's width. `landscape` gives that of the turned page for a wanted width.
    """
    least, easy, usual, most = _needs(table, face)
    padding = 2 * PADDING * len(least)
    choices = [(False, usual, size) for size in (points, 11, 10)]
    choices += [(False, easy, 9), *((False, least, size) for size in (8.5, 8, 7.5))]
    choices += [(True, easy, size) for size in (points, 11)]
    choices += [(True, least, size) for size in (10, 9, 8, 7)]
    for turned, needed, size in choices:
        page, wanted = landscape(0) if turned else upright, sum(needed) * size * POINT + padding
        if size <= points and wanted <= page:
            break
    else:
        page = landscape(wanted)
    em, ems = size * POINT, least
    for ample in (easy, usual, most):
        ems = _widened(ems, ample, (page - padding) / em)
    widths = [width * em + 2 * PADDING for width in ems]
    if len(widths) < 4 and sum(widths) < 0.6 * page:
        page *= 0.6  # a narrow table is hard to read across the whole page
    return Fit(turned, size, [width * page / sum(widths) for width in widths])


def _widened(widths: list[float], wanted: list[float], room: float) -> list[float]:
    """What room is left goes to the columns in proportion to what each lacks."""
    wanted = list(map(max, widths, wanted))
    lack = sum(wanted) - sum(widths)
    share = min(1, max(0, room - sum(widths)) / lack) if lack > 0 else 0
    return [width + share * (want - width) for width, want in zip(widths, wanted, strict=True)]


def _words(texts: Iterable[str]) -> set[str]:
    return {word[:LONGEST_WORD] for text in texts for word in _BREAKS.split(text)}


def _needs(table: Table, face: float) -> tuple[list[float], ...]:
    """In ems: the widths that break no word, no short cell, no usual cell, and no cell."""

    def widest(texts: Iterable[str], bold: bool = False) -> float:
        return max((text_width(text, face, bold) for text in texts), default=0)

    least, easy, usual, most = [], [], [], []
    for n, column in enumerate(table.columns):
        cells = [column.show(row[n]) for row in table.rows]
        total = [column.show(table.total[n])] if table.total else []
        name, unit = column.name + ("," if column.unit else ""), _(column.unit)
        words = max(widest(_words(set(cells))), widest([unit, *_words([name, *total])], bold=True))
        size_of = {cell: widest(cell.split("\n")) for cell in set(cells)}
        sizes = [size_of[cell] for cell in cells]
        whole = max(words, *sizes, widest(total, bold=True))
        heading = widest([f"{name} {unit}"], bold=True)
        least.append(words)
        easy.append(max(words, whole if whole <= _SHORT else 0, min(heading / 3, _SHORT)))
        usual.append(max(easy[-1], min(whole, 1.15 * sum(sizes) / max(1, len(sizes)))))
        most.append(max(whole, easy[-1], heading / 1.7))
    for over, group in groupby(range(len(least)), lambda n: table.columns[n].over):
        shared = list(group)
        for widths in (least, easy, usual, most):
            lack = widest(_words([over]), bold=True) - sum(widths[n] for n in shared)
            for n in shared:
                widths[n] += max(0, lack) / len(shared)
    return least, easy, usual, most
