"""The longitudinal profile with its straightened line, above a grid of grades and curves."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.i18n import _, figure, fixed, typeset
from railspec.drawing.charts import (
    SMALL,
    Chart,
    Entries,
    Scale,
    legend,
    name_band,
    name_stations,
    number_axis,
    round_step,
    sheet_spans,
    within,
)
from railspec.drawing.shapes import (
    GREY,
    INK,
    PALE_AMBER,
    PALE_BLUE,
    PALE_RED,
    RED,
    RULE,
    TEXT_WIDTH,
    Anchor,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
)
from railspec.drawing.text_metrics import text_width, wrapped
from railspec.engine.line.results import LineResult
from railspec.engine.profile.results import Grade

_LEFT, _RIGHT = 17.0, TEXT_WIDTH - 3
_PLOT_HEIGHT = 40.0
_MOST_SHEETS = 8
_NARROWEST_CELL = 2.8
SCALES = (1, 1.25, 1.5, 2, 2.5, 4, 5)
"""Times a power of ten."""
_REAL, _STRAIGHT = Pen(INK, 0.45), Pen(RED, 0.3, dashed=True)


@frozen
class ProfileSheet:
    drawing: Drawing
    horizontal: float
    vertical: float
    """The denominators of its scales."""


def draw_profile(line: LineResult) -> list[ProfileSheet]:
    """At a scale with room to letter nearly every element, on as many sheets as that takes."""
    width = _RIGHT - _LEFT
    short = float(np.percentile([element.length for element in line.elements], 8))
    wanted = max(short / _NARROWEST_CELL, line.length / (width * _MOST_SHEETS))
    count = math.ceil(line.length / (wanted * width))
    metres_per_mm = round_step(line.length / (count * width), SCALES)
    spans = sheet_spans(line.model.breaks[0], line.model.breaks[-1], metres_per_mm * width)
    outlines = [_outline(line, line.elements, near, far)[1] for near, far in spans]
    relief = max(max(heights) - min(heights) for heights in outlines)
    rise_per_mm = round_step(max(relief, 2) * 1.2 / _PLOT_HEIGHT, SCALES)
    sheets = []
    for (near, far), heights in zip(spans, outlines, strict=True):
        x = Scale(near, far, _LEFT, _LEFT + (far - near) / metres_per_mm)
        low = (max(heights) + min(heights) - rise_per_mm * _PLOT_HEIGHT) / 2
        drawing = _sheet(line, x, low, low + rise_per_mm * _PLOT_HEIGHT)
        sheets.append(ProfileSheet(drawing, metres_per_mm * 1000, rise_per_mm * 1000))
    return sheets


def _outline(
    line: LineResult, grades: Sequence[Grade], near: float, far: float
) -> tuple[list[float], list[float]]:
    model = line.model
    breaks = [*(grade.start for grade in grades), model.breaks[-1]]
    heights = model.elevations_at(breaks)
    places = within(breaks, near, far)
    return places, np.interp(places, breaks, heights).tolist()


def _sheet(line: LineResult, x: Scale, low: float, high: float) -> Drawing:
    stations = {n: s.chainage for n, s in line.stations.items() if x.low <= s.chainage <= x.high}
    top = name_band(stations) + 1
    drawing = Drawing(TEXT_WIDTH, 0, to_scale=True)
    kilometres = evolve(x, low=x.low / 1000, high=x.high / 1000)
    chart = Chart(drawing, kilometres, Scale(low, high, top + _PLOT_HEIGHT, top))
    marked = _marked(line)
    drawing.layer("DECISIVE_ELEMENTS")
    for element, left, right in _cells(line.elements, x, merge=False):
        if element and element.first in marked:
            drawing.add(Rectangle(Box(left, top, right, top + _PLOT_HEIGHT), marked[element.first]))
    drawing.layer("SCALE")
    chart.frame(_("Elevation, m"), None)
    drawing.layer("STATIONS")
    name_stations(drawing, ((x(at), name) for name, at in stations.items()), top, chart.box.bottom)
    for layer, pen, grades in (
        ("DESIGN_LINE", _REAL, line.elements),
        ("STRAIGHTENED", _STRAIGHT, line.straightened),
    ):
        drawing.layer(layer)
        Chart(drawing, x, chart.y).plot(pen, *_outline(line, grades, x.low, x.high))
    drawing.layer("GRID")
    bottom = _grid(drawing, line, x, chart.box.bottom)
    for tick in map(kilometres, kilometres.numbered(9)):
        drawing.line(Pen(GREY), (tick, bottom), (tick, bottom + 1))
    number_axis(drawing, kilometres, bottom + 2.6)
    drawing.add(Text(_LEFT - 8, bottom + 2.6, _("km"), Anchor.END, SMALL))
    drawing.height = bottom + 4.5
    kinds = {
        PALE_RED: _("ruling element"),
        PALE_AMBER: _("momentum element"),
        PALE_BLUE: _("ruling descent"),
    }
    entries: Entries = [
        (_REAL, _("profile")),
        (_STRAIGHT, _("straightened")),
        *((fill, words) for fill, words in kinds.items() if fill in marked.values()),
    ]
    drawing.layer("LEGEND")
    legend(drawing, _LEFT, entries)
    return drawing


def _marked(line: LineResult) -> dict[int | None, str]:
    marks: dict[int | None, str] = dict.fromkeys(line.momentum_elements, PALE_AMBER)
    marks |= {line.ruling_element: PALE_RED, line.ruling_descent_element: PALE_BLUE}
    marks.pop(None, None)
    return marks


def _cells(
    grades: Sequence[Grade], x: Scale, merge: bool = True
) -> Iterator[tuple[Grade | None, float, float]]:
    """What shows of each grade. Those too narrow to see are run together, as None."""
    left = x.start
    for grade in grades:
        if grade.start + grade.length > x.low and grade.start < x.high:
            own, right = max(x(grade.start), x.start), min(x(grade.start + grade.length), x.end)
            if right - own >= 0.4 or (not merge and right - left >= 0.4):
                yield grade, own, right
                left = right
            elif right - left >= 1:
                yield None, left, right
                left = right


def _grid(drawing: Drawing, line: LineResult, x: Scale, top: float) -> float:
    def number(grade: Grade) -> list[str]:
        return [str(grade.first) if grade.first == grade.last else f"{grade.first}–{grade.last}"]

    def slope(grade: Grade) -> list[str]:
        return [figure(round(grade.grade, 2)), figure(round(grade.length))]

    def curve(grade: Grade) -> list[str]:
        curves = line.bends[grade.first - 1]
        if not curves:
            return []
        radius = figure(round(min(curve.radius for curve in curves)))
        return [radius + ("…" if len(curves) > 1 else ""), fixed(sum(c.arc for c in curves), 0)]

    def straightened(grade: Grade) -> list[str]:
        return [fixed(grade.reduced_grade, 2), figure(round(grade.length))]

    rows = [(_("Element"), 4.5, line.elements, number, INK)]
    rows.append((_("Grade, ‰\nLength, m"), 14, line.elements, slope, INK))
    if line.least_radius:
        rows.append((_("Radius, m\nCurve, m"), 14, line.elements, curve, INK))
    rows.append((_("Straightened reduced, ‰\nLength, m"), 14, line.straightened, straightened, RED))
    for title, height, grades, words, colour in rows:
        lines = "\n".join(wrapped(part, _LEFT - 1.5, 2.1) for part in title.split("\n"))
        drawing.add(Text(_LEFT - 1, top + height / 2 + 0.2, lines, Anchor.END, 2.1, colour))
        for grade, left, right in _cells(grades, x):
            drawing.line(Pen(RULE, 0.15), (right, top), (right, top + height))
            if grade:
                letter_cell(drawing, Box(left, top, right, top + height), words(grade), colour)
        drawing.add(Rectangle(Box(x.start, top, x.end, top + height), None, Pen(GREY, 0.2)))
        top += height
    return top


def letter_cell(drawing: Drawing, cell: Box, words: list[str], colour: str) -> None:
    """One above the other: level where they fit, else upright, else left to the table."""
    size, share = 2.1, cell.height / max(len(words), 1)
    widest = max((text_width(typeset(word), size) for word in words), default=0)
    upright = widest > cell.width - 0.3
    if upright and (cell.width < size + 0.1 or widest > share - 0.2):
        return
    x = cell.centre[0]
    for row, word in enumerate(words):
        y = cell.top + share * (row + 0.5)
        drawing.add(Text(x, y, typeset(word), size=size, colour=colour, upright=upright))
    if len(words) > 1:
        half = min(cell.width / 2 - 0.4, 3)
        drawing.line(Pen(RULE, 0.15), (x - half, cell.centre[1]), (x + half, cell.centre[1]))
