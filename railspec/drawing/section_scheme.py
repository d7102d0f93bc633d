"""The scheme of a section, and of the stations beyond its yards."""

import math
from itertools import pairwise

from railspec.core.i18n import _, figure
from railspec.drawing.charts import SMALL, legend, square
from railspec.drawing.shapes import GREY, INK, TEXT_WIDTH, WHITE, Drawing, Pen, Text
from railspec.drawing.text_metrics import wrapped
from railspec.model.section import Section, Station

_OWN, _OUTSIDE = Pen(INK, 0.35), Pen(GREY, 0.25, dashed=True)
_MOST_IN_A_ROW = 14


def _outside(section: Section, name: str, column: int, way: int) -> list[tuple[Station, int]]:
    """The stations beyond this one with their columns, each branch after the one before."""
    return [
        place
        for station in section.stations
        if station.beyond == name
        for place in ((station, column + way), *_outside(section, station.name, column + way, way))
    ]


def draw_section_scheme(section: Section) -> Drawing:
    """Not to scale. A long one goes on in the next row, and a branch lies under its junction."""
    last = len(section.names) - 1
    cells = {name: (column, 0) for column, name in enumerate(section.names)}
    for yard, column, way in ((section.names[0], 0, -1), (section.names[-1], last, 1)):
        lane, before = 0, yard
        for station, at in _outside(section, yard, column, way):
            lane += station.beyond != before
            cells[before := station.name] = at, lane
    first = min(column for column, _lane in cells.values())
    gaps = max(column for column, _lane in cells.values()) - first
    per_row = math.ceil(gaps / math.ceil(gaps / _MOST_IN_A_ROW))
    step = TEXT_WIDTH / (per_row + 1)
    names = {name: wrapped(name, step - 0.8, 2.8, True) for name in cells}
    height = 9 + 3.4 * max(name.count("\n") + 1 for name in names.values())
    links: list[tuple[str, str, float | None]] = [
        (a, b, far - near)
        for (a, near), (b, far) in pairwise(zip(section.names, section.distances, strict=True))
    ]
    links += [(it.beyond, it.name, it.distance) for it in section.stations if it.beyond]
    drawing = Drawing(TEXT_WIDTH, 0)
    for start in range(first, first + gaps, per_row):
        places = {
            name: (step * (column - start + 0.5), drawing.height + height * (lane + 1) - 5)
            for name, (column, lane) in cells.items()
            if start <= column <= start + per_row
        }
        for near, far, km in (link for link in links if {*link[:2]} <= places.keys()):
            (x0, y0), (x1, y1) = places[near], places[far]
            own = far in section.names
            for shift in (-0.45, 0.45) if own and section.tracks == 2 else (0,):
                bend = (x0 + (x1 - x0) / 4, y1 + shift)
                drawing.line(_OWN if own else _OUTSIDE, (x0, y0 + shift), bend, (x1, y1 + shift))
            if km:
                drawing.add(Text((x0 + x1) / 2, y1 + 2.8, figure(round(km, 1)), size=SMALL))
        for name, (x, y) in places.items():
            half = 1.1 if name in section.names[1:-1] else 1.8
            fill = INK if name in (section.names[0], section.names[-1]) else WHITE
            drawing.add(square((x, y), half, fill, _OWN))
            label = Text(x, 0, names[name], size=2.8, bold=True)
            drawing.add(Text(x, y - 2.6 - label.box.height / 2, label.text, size=2.8, bold=True))
        drawing.height += height * (1 + max(cells[name][1] for name in places))
    entries = [(INK, _("yards of the section")), (None, _("figures: kilometres"))]
    legend(drawing, 2, entries)
    return drawing
