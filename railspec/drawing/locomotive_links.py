"""The locomotives' day: a row for each, with the trains that it hauls."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.drawing.charts import SMALL, Scale, legend
from railspec.drawing.shapes import (
    GREY,
    GRID,
    INK,
    LANDSCAPE_WIDTH,
    PAGE_WIDTH,
    WHITE,
    Anchor,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
)
from railspec.engine.operations.graph_results import Locomotives
from railspec.engine.operations.results import SectionResult, TimedTrain
from railspec.model.timetable import DAY, Heading

_ROW, _ROWS_ON_A_SHEET = 7.0, 20
_FILLS = {Heading.ODD: WHITE, Heading.EVEN: "#c9d3de"}
_EDGE, _WAIT = Pen(INK, 0.2), Pen(GREY, 0.3)

_Turn = tuple[TimedTrain, float, float]
"""A train, with the minutes from its row's midnight at which it leaves and arrives."""


def _rows(section: SectionResult, locomotives: Locomotives) -> Iterator[list[_Turn]]:
    """A locomotive takes the next row on the next day, until its round is done."""
    trains = {train.number: train for train in section.timetable}
    links = {link.arrives_with: link for link in locomotives.links}
    while links:
        train = min((trains[number] for number in links), key=lambda it: it.stops[0].departure)
        time = start = train.stops[0].departure
        turns = []
        while link := links.pop(train.number, None):
            end = time + train.stops[-1].arrival - train.stops[0].departure
            turns.append((train, time, end))
            train, time = trains[link.leaves_with], end + link.wait
        length = round(time - start)
        for midnight in range(0, length, DAY):
            shifts = (midnight, midnight + length)
            moved = ((it, a - shift, b - shift) for shift in shifts for it, a, b in turns)
            yield [(it, a, b) for it, a, b in moved if b > 0 and a < DAY]


def draw_links(section: SectionResult, locomotives: Locomotives) -> tuple[Drawing, list[Drawing]]:
    """The whole; and, where one sheet does not hold it, the same in parts."""
    rows = list(enumerate(_rows(section, locomotives), 1))
    parts = [rows[n:][:_ROWS_ON_A_SHEET] for n in range(0, len(rows), _ROWS_ON_A_SHEET)]
    return _sheet(section, rows), [_sheet(section, part) for part in parts if len(parts) > 1]


def _sheet(section: SectionResult, rows: list[tuple[int, list[_Turn]]]) -> Drawing:
    shortest = min((b - a for _number, turns in rows for _train, a, b in turns), default=DAY)
    width = PAGE_WIDTH if shortest >= 70 else LANDSCAPE_WIDTH  # for a train's number
    drawing = Drawing(width, 8 + _ROW * len(rows))
    x, bottom = Scale(0, DAY, 12, width - 3), 6 + _ROW * len(rows)
    for hour in range(25):
        drawing.line(Pen(GRID, 0.15), (x(60 * hour), 6), (x(60 * hour), bottom))
        drawing.add(Text(x(60 * hour), 3, str(hour), size=SMALL))
    drawing.add(Text(8, 3, _("h"), Anchor.END, SMALL, GREY))
    for position, (number, turns) in enumerate(rows):
        y = 6 + _ROW * (position + 0.5)
        drawing.add(Text(8, y, str(number), Anchor.END, 2.8, INK, True))
        drawing.line(_WAIT, (x(0), y), (x(DAY), y))
        for train, start, end in turns:
            box = Box(x(max(start, 0)), y - 2.2, x(min(end, DAY)), y + 2.2)
            drawing.add(Rectangle(box, _FILLS[train.direction], _EDGE))
            text = Text(*box.centre, str(train.number), size=SMALL)
            if text.box.width < box.width or (start >= 0 and end <= DAY):
                drawing.add(text)
    first, last = section.model.names[0], section.model.names[-1]
    ways = [(_FILLS[Heading.ODD], f"{first} – {last}"), (_FILLS[Heading.EVEN], f"{last} – {first}")]
    legend(drawing, 12, [*ways, (_WAIT, _("at a yard")), (None, _("a row for each locomotive"))])
    return drawing
