"""Axes, grids and legends."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.i18n import figure, typeset
from railspec.core.rounding import round_down, round_up
from railspec.drawing.labels import spread
from railspec.drawing.shapes import (
    GREY,
    GRID,
    RULE,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
    thinned,
)
from railspec.drawing.text_metrics import text_width, wrapped

_STRIP = 0.08
"""mm. The finest that a pen tells apart."""
SMALL = 2.5
"""mm: just over 7 pt."""
_MOST_NAMES = 70

Entry = tuple[Pen | str | None, str]
"""Of a legend. A sample is a pen, a fill colour, or nothing."""
Entries = list[Entry]


def round_step(least: float, series: Sequence[float] = (1, 2, 5)) -> float:
    """The first number of the series, times a power of ten, that is at least so great."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(m * power for m in (*series, 10) if m * power >= least * (1 - 1e-9))


def shrunk(scale: float, extent: float, room: float) -> float:
    """A customary scale, in mm for a unit; halved until the extent has room at it."""
    return scale / 2.0 ** max(math.ceil(math.log2(max(scale * extent / room, 1))), 0)


def within(places: Iterable[float], near: float, far: float) -> list[float]:
    """The two ends, and the places between them."""
    return [near, *(place for place in places if near < place < far), far]


def sheet_spans(start: float, end: float, reach: float) -> list[tuple[float, float]]:
    """The ends of each sheet, where one holds `reach`."""
    count = max(round_up((end - start) / reach), 1)
    return list(pairwise([*(start + n * reach for n in range(count)), end]))


def square(centre: Point, half: float, fill: str, outline: Pen | None = None) -> Rectangle:
    x, y = centre
    return Rectangle(Box(x - half, y - half, x + half, y + half), fill, outline)


@frozen
class Scale:
    """Maps values from `low` to `high` onto paper from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def rounded(cls, low: float, high: float, start: float, end: float, gap: float = 7) -> "Scale":
        """Widened at both ends to round numbers."""
        high = max(high, low + 1e-3)
        step = cls(low, high, start, end).step(gap)
        ends = round_down(low / step) * step, round_up(high / step) * step
        return cls(*ends, start, end)

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def step(self, gap: float) -> float:
        return round_step(abs((self.high - self.low) * gap / (self.end - self.start)))

    def ticks(self, gap: float) -> list[float]:
        """Round values, at least `gap` apart on paper."""
        step, (low, high) = self.step(gap), sorted((self.low, self.high))
        return [n * step for n in range(round_up(low / step), round_down(high / step) + 1)]

    def numbered(self, gap: float) -> list[float]:
        """The same along x, and far enough apart for their numbers."""
        widest = max((text_width(_number(value), SMALL) for value in self.ticks(gap)), default=0)
        return self.ticks(max(gap, widest + 1.5))


def _number(value: float) -> str:
    return typeset(figure(value, 10))


def number_axis(drawing: Drawing, scale: Scale, y: float, gap: float = 9) -> None:
    for value in scale.numbered(gap):
        text = Text(scale(value), y, _number(value), size=SMALL, colour=GREY)
        if text.box.right <= drawing.width:
            drawing.add(text)


@frozen
class Chart:
    drawing: Drawing
    x: Scale
    y: Scale

    @property
    def box(self) -> Box:
        left, right = sorted((self.x.start, self.x.end))
        return Box(left, self.y.end, right, self.y.start)

    def frame(self, y_title: str, x_title: str | None, x_gap: float = 9) -> None:
        """The grid and the axes. Without `x_title`, x is numbered by a chart below."""
        box, drawing = self.box, self.drawing
        for value in self.y.ticks(5.5):
            y = self.y(value)
            drawing.line(Pen(GRID if value else RULE, 0.15), (box.left, y), (box.right, y))
            drawing.add(Text(box.left - 1, y, _number(value), Anchor.END, SMALL, GREY))
        for x in map(self.x, self.x.numbered(x_gap)):
            drawing.line(Pen(GRID, 0.15), (x, box.top), (x, box.bottom))
        if x_title:
            number_axis(drawing, self.x, box.bottom + 2.6, x_gap)
        drawing.add(Rectangle(box, None, Pen(GREY, 0.2)))
        title = wrapped(y_title, box.height + 2, 2.5)
        widest = max(text_width(_number(value), SMALL) for value in self.y.ticks(5.5))
        at = box.left - max(widest, 4) - 3.2 - 1.5 * title.count("\n")
        drawing.add(Text(at, box.centre[1], title, upright=True))
        if x_title:
            drawing.add(Text(box.centre[0], box.bottom + 6.3, x_title))

    def points(self, xs: Iterable[float], ys: Iterable[float]) -> tuple[Point, ...]:
        return thinned((self.x(x), self.y(y)) for x, y in zip(xs, ys, strict=True))

    def visible(self, xs: Array, ys: Array) -> NDArray[np.intp]:
        """The positions of the points that show. `xs` only rises, or only falls.

        Of a curve that is denser than a pen can draw, those are the ends, the lowest and the
        highest in each narrow strip.
        """
        if len(xs) < 4 * self.box.width / _STRIP:
            return np.arange(len(xs))
        strips = (abs(xs - xs[0]) / abs(self.x.high - self.x.low) * self.box.width) // _STRIP
        starts = np.flatnonzero(np.diff(strips, prepend=-1))
        ends = np.append(starts[1:], len(xs)) - 1
        by_height = np.lexsort((ys, strips))
        return np.unique([starts, ends, by_height[starts], by_height[ends]])

    def plot(self, pen: Pen, xs: Iterable[float], ys: Iterable[float]) -> tuple[Point, ...]:
        points = self.points(xs, ys)
        self.drawing.line(pen, *points)
        return points


def legend(drawing: Drawing, left: float, entries: Iterable[Entry]) -> None:
    """Add it under the drawing."""
    x, y = left, drawing.height + 2.5
    for sample, words in entries:
        indent = 0 if sample is None else 7.5
        width = indent + text_width(words, SMALL)
        if x > left and x + width > drawing.width:
            x, y = left, y + 4
        if isinstance(sample, Pen):
            drawing.line(sample, (x, y), (x + 6, y))
        elif sample:
            drawing.add(Rectangle(Box(x, y - 1.1, x + 6, y + 1.1), sample, Pen(RULE, 0.1)))
        drawing.add(Text(x + indent, y, words, Anchor.START, SMALL))
        x += width + 5
    drawing.height = y + 2.5


def _station_names(names: Iterable[str]) -> list[Text]:
    """As wide as their number allows; upright and small where that is too narrow to read."""
    names = list(names)
    width = min(36.0, 176 / max(len(names), 1) - 2)
    if width >= 12 or all(text_width(name, 2.7, True) <= width for name in names):
        return [Text(0, 0, wrapped(name, width, 2.7, True), size=2.7, bold=True) for name in names]
    lines = 2 if len(names) <= 32 else 1
    cut = (wrapped(name, 26, 2.1).split("\n") for name in names)
    texts = ("\n".join(parts[:lines]) + "…" * (len(parts) > lines) for parts in cut)
    return [Text(0, 0, text, size=2.1, upright=True) for text in texts]


def name_band(names: Iterable[str]) -> float:
    """The height that `name_stations` needs."""
    return 3 + max((text.box.height for text in _station_names(names)), default=0)


def name_stations(
    drawing: Drawing, marks: Iterable[tuple[float, str]], top: float, foot: float
) -> None:
    """Each station's axis from `top` down to `foot`, with its name above on a leader."""
    marks = sorted(marks)
    marks = marks[:: math.ceil(len(marks) / _MOST_NAMES) or 1]
    texts = _station_names(name for _x, name in marks)
    widths = [text.box.width + (0.4 if text.upright else 2) for text in texts]
    centres = spread([x for x, _name in marks], widths, 0, drawing.width)
    for (x, _name), text, centre in zip(marks, texts, centres, strict=True):
        drawing.add(evolve(text, x=centre, y=top - 2.4 - text.box.height / 2))
        drawing.line(Pen(GREY, 0.2), (centre, top - 2), (x, top))
        drawing.line(Pen(GREY, 0.2, dashed=True), (x, top), (x, foot))
