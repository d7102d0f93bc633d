"""What a drawing is made of. Lengths are millimetres on paper, and y grows downwards."""

from collections.abc import Iterable
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from attrs import field

from railspec.core.classes import define, frozen
from railspec.drawing.text_metrics import text_width

Point = tuple[float, float]

FONT = "Arial"
LINE_SPACING = 1.2
PAGE_WIDTH = 180.0
"""Of a figure on an upright A4 page. A writer may shrink it."""
TEXT_WIDTH = 165.0
"""Of one that states its scale: it fits between margins of 30 and 15 mm as it is."""
LANDSCAPE_WIDTH = 267.0
"""Between the margins of an A4 page on its side."""

# Colours that colour-blind readers can tell apart, and that stay distinct in grey.
INK = "#1b1f24"
GREY = "#66707a"
RULE = "#b4bcc4"
GRID = "#e1e5e9"
WHITE = "#ffffff"
BLUE = "#0b5cad"
RED = "#c4320a"
GREEN = "#0a7d55"
AMBER = "#b87800"
VIOLET = "#8a4fa3"
PALE_BLUE = "#dcebf8"
PALE_RED = "#fbe0d6"
PALE_AMBER = "#fbedc8"
PALE_BLUE_GREY = "#f0f4f9"
PALE_GREY = "#eff1f3"


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


class Anchor(StrEnum):
    START = "start"
    MIDDLE = "middle"
    END = "end"


@frozen
class Pen:
    colour: str = INK
    width: float = 0.2
    dashed: bool = False
    arrow: bool = False
    dotted: bool = False


@frozen
class Polyline:
    points: tuple[Point, ...]
    pen: Pen


@frozen
class Area:
    """A filled polygon."""

    points: tuple[Point, ...]
    fill: str


@frozen
class Rectangle:
    box: Box
    fill: str | None
    outline: Pen | None = None


@frozen
class Text:
    x: float
    y: float
    """The middle of its height; for upright text, the place that `anchor` names."""
    text: str
    anchor: Anchor = Anchor.MIDDLE
    size: float = 2.5
    colour: str = INK
    bold: bool = False
    upright: bool = False
    """It reads from the bottom up."""

    @property
    def box(self) -> Box:
        lines = self.text.split("\n")
        length = max(text_width(line, self.size, self.bold) for line in lines)
        half = self.size * (1 + LINE_SPACING * (len(lines) - 1)) / 2
        before = length * {Anchor.START: 0, Anchor.MIDDLE: 0.5, Anchor.END: 1}[self.anchor]
        if self.upright:
            return Box(self.x - half, self.y + before - length, self.x + half, self.y + before)
        return Box(self.x - before, self.y - half, self.x - before + length, self.y + half)


Shape = Polyline | Area | Rectangle | Text


@frozen
class Readout:
    """What a screen may tell a reader who points into a strip of a chart."""

    strip: Box
    point: Point
    text: str


@define
class Drawing:
    """Later shapes lie over earlier ones."""

    width: float
    height: float
    shapes: list[Shape] = field(factory=list)
    layers: dict[int, str] = field(factory=dict)
    """By the number of each one's first shape. Only a drawing that is meant for CAD has any."""
    readouts: list[Readout] = field(factory=list)
    to_scale: bool = False
    """It is printed at its own size, on paper that is large enough."""

    def layer(self, name: str) -> None:
        """What is drawn from now on goes on this layer."""
        self.layers[len(self.shapes)] = name

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def line(self, pen: Pen, *points: Point) -> None:
        self.shapes.append(Polyline(points, pen))


def clipped(points: Iterable[Point], box: Box) -> list[tuple[Point, ...]]:
    """The parts of a line that lie in a box, by Liang and Barsky."""
    parts: list[list[Point]] = []
    for (x0, y0), (x1, y1) in pairwise(points):
        enter, leave = 0.0, 1.0
        for start, run, low, high in (
            (x0, x1 - x0, box.left, box.right),
            (y0, y1 - y0, box.top, box.bottom),
        ):
            if run:
                near, far = sorted(((low - start) / run, (high - start) / run))
                enter, leave = max(enter, near), min(leave, far)
            elif not low <= start <= high:
                leave = -1
        if enter <= leave:
            first, last = ((x0 + t * (x1 - x0), y0 + t * (y1 - y0)) for t in (enter, leave))
            if enter or not parts:
                parts.append([first])
            parts[-1].append(last)
    return list(map(tuple, parts))


def thinned(points: Iterable[Point], gap: float = 0.08) -> tuple[Point, ...]:
    """Without the points that paper could not tell from the one before. The ends stay."""
    kept: list[Point] = []
    last = None
    for last in points:
        if not kept or abs(last[0] - kept[-1][0]) >= gap or abs(last[1] - kept[-1][1]) >= gap:
            kept.append(last)
    return (*kept, last) if last is not None and last is not kept[-1] else tuple(kept)
