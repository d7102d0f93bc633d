"""Fits a table to the paper: the size of its type, and the width of each column."""

from collections.abc import Iterable
from itertools import groupby

from railspec.core.classes import frozen
from railspec.core.i18n import _
from railspec.drawing.text_metrics import text_width
from railspec.report.document import Table
from railspec.report.pdf.paper import UPRIGHT, Paper, landscape

PADDING = 0.4
"""On either side of a cell, in ems."""
LONGEST_WORD = 30
"""The template may break a longer one anywhere."""
_SERIF = 0.93
"""The width of the text's face, against that of the lettering in drawings."""
_SHORT = 11.0
"""In ems. A cell no wider stays on one line while there is room."""
_MM = 25.4 / 72


@frozen
class Fit:
    paper: Paper
    size: float
    """Of the type, in points."""
    widths: list[float]
    """In millimetres."""


def fit(table: Table) -> Fit:
    least, easy, usual, most = _needs(table)
    choices = [(UPRIGHT, usual, 10.0), (UPRIGHT, easy, 9)]
    choices += [(UPRIGHT, least, size) for size in (8.5, 8, 7.5)]
    choices += [(landscape(), least, size) for size in (10, 9, 8, 7)]
    for paper, needed, size in choices:
        if sum(needed) * size * _MM <= paper.text_width:
            break
    else:
        paper = landscape(sum(least) * size * _MM)
    em = size * _MM
    widths = least
    for wanted in (easy, usual, most):
        widths = _towards(widths, wanted, paper.text_width / em)
    narrow = len(widths) < 4 and sum(widths) * em < paper.text_width * 0.6
    stretch = paper.text_width * (0.6 if narrow else 1) / sum(widths)
    return Fit(paper, size, [width * stretch for width in widths])


def _towards(widths: list[float], wanted: list[float], room: float) -> list[float]:
    """What room is left goes to the columns in proportion to what each lacks."""
    wanted = list(map(max, widths, wanted))
    lack = sum(wanted) - sum(widths)
    share = min(1, (room - sum(widths)) / lack) if lack > 0 else 0
    return [width + share * (want - width) for width, want in zip(widths, wanted, strict=True)]


def _widest(texts: Iterable[str], bold: bool = False) -> float:
    return max((text_width(text, _SERIF, bold) for text in texts), default=0) + 2 * PADDING


def _words(texts: Iterable[str]) -> set[str]:
    return {word[:LONGEST_WORD] for text in texts for word in text.split(" ")}


def _needs(table: Table) -> tuple[list[float], ...]:
    """In ems: the widths that break no word, no short cell, no usual cell, and no cell."""
    least, easy, usual, most = [], [], [], []
    for n, column in enumerate(table.columns):
        cells = [column.show(row[n]) for row in table.rows]
        total = [column.show(table.total[n])] if table.total else []
        name, unit = column.name + ("," if column.unit else ""), _(column.unit)
        words = max(_widest(_words(cells)), _widest([unit, *_words([name, *total])], bold=True))
        whole = max(words, _widest(cells), _widest(total, bold=True))
        heading = _widest([f"{name} {unit}"], bold=True)
        least.append(words)
        mean = sum(_widest([cell]) for cell in cells) / max(1, len(cells))
        easy.append(max(words, whole if whole <= _SHORT else 0, min(heading / 3, _SHORT)))
        usual.append(max(easy[-1], min(whole, mean * 1.15)))
        most.append(max(whole, easy[-1], heading / 1.7))
    for over, group in groupby(range(len(least)), lambda n: table.columns[n].over):
        shared = list(group)
        for widths in (least, easy, usual, most):
            lack = _widest(_words([over]), bold=True) - sum(widths[n] for n in shared)
            for n in shared:
                widths[n] += max(0, lack) / len(shared)
    return least, easy, usual, most
