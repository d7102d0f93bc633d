"""A sheet true to scale with north up."""

import math
from collections.abc import Iterable

import numpy as np

from railspec.core.classes import frozen
from railspec.core.i18n import _, amount
from railspec.drawing.charts import SMALL, Scale, round_step, square
from railspec.drawing.labels import Corner, Labeller
from railspec.drawing.shapes import (
    GREY,
    GRID,
    INK,
    LANDSCAPE_WIDTH,
    TEXT_WIDTH,
    WHITE,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
    clipped,
    thinned,
)
from railspec.drawing.text_metrics import wrapped
from railspec.engine.alignment.plan import Plan
from railspec.model.terrain import Array, Bounds

_MARGIN, _TALLEST, _LOWEST = 17.0, 190.0, 40.0
_SHEETS = ((LANDSCAPE_WIDTH, 155.0), (TEXT_WIDTH, 225.0))
"""On A4 either way up, with room for a legend and a caption."""


@frozen
class Map:
    drawing: Drawing
    labeller: Labeller
    east: Scale
    north: Scale
    metres: float
    """In a millimetre."""

    @classmethod
    def around(cls, places: Array) -> "Map":
        west, south, east, north = Bounds.around(places)
        room = TEXT_WIDTH - 2 * _MARGIN
        least = max((east - west) / room, (north - south) / _TALLEST, 0.1)
        metres = round_step(least, (1, 1.25, 2, 2.5, 4, 5))
        height = max((north - south) / metres, _LOWEST) + 2 * _MARGIN
        return cls._centred(places, metres, TEXT_WIDTH, height)

    @classmethod
    def sheets(cls, plan: Plan, metres: float) -> list["Map"]:
        """Each holds as much of the axis as it can, from where the last one ended."""
        count = math.ceil(plan.length / metres) + 1
        places, sheets = plan.places(np.linspace(plan.start, plan.end, count)), []
        while len(places) > 1:
            wide, tall = (
                (np.maximum.accumulate(it) - np.minimum.accumulate(it)) / metres + 2 * _MARGIN
                for it in (places.real, places.imag)
            )
            held, size = max((int(((wide <= w) & (tall <= h)).sum()), (w, h)) for w, h in _SHEETS)
            sheets.append(cls._centred(places[:held], metres, *size))
            places = places[held - 1 :]
        return sheets

    @classmethod
    def _centred(cls, places: Array, metres: float, width: float, height: float) -> "Map":
        west, south, east, north = Bounds.around(places)
        drawing = Drawing(width, height, to_scale=True)
        frame = Box(0.2, 0.2, width - 0.2, height - 0.2)

        def scale(middle: float, start: float, end: float) -> Scale:
            half = metres * abs(end - start) / 2
            return Scale(middle - half, middle + half, start, end)

        across = scale((west + east) / 2, frame.left, frame.right)
        up = scale((south + north) / 2, frame.bottom, frame.top)
        return cls(drawing, Labeller(drawing, frame), across, up, metres)

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.east.low, self.north.low, self.east.high, self.north.high)

    def at(self, place: complex) -> Point:
        return self.east(place.real), self.north(place.imag)

    def through(self, places: Iterable[complex]) -> tuple[Point, ...]:
        return thinned(map(self.at, places))

    def shows(self, plan: Plan, chainage: float) -> bool:
        return self.labeller.bounds.holds(self.at(complex(*plan.locate(chainage)[:2])))

    def line(self, pen: Pen, points: Iterable[Point], avoided: bool = True) -> None:
        """Draw what lies on the sheet, and keep labels off it."""
        for part in clipped(points, self.labeller.bounds):
            self.drawing.line(pen, *part)
            if avoided:
                self.labeller.avoid(part)

    def along(self, plan: Plan, start: float, end: float) -> tuple[Point, ...]:
        parts = (it for it in plan.elements if it.end > start and it.start < end)
        inner = [
            at for it in parts for at in np.linspace(it.start, it.end, 2 + int(30 * abs(it.turn)))
        ]
        return self.through(plan.places(np.unique(np.clip([start, end, *inner], start, end))))

    def across(self, plan: Plan, chainage: float, half: float, pen: Pen) -> tuple[Point, Corner]:
        """Draw a stroke across the line. Gives its left end, and the way outwards from there."""
        east, north, heading = plan.locate(chainage)
        (x, y), dx, dy = self.at(complex(east, north)), -math.sin(heading), -math.cos(heading)
        stroke = (x - half * dx, y - half * dy), (x + half * dx, y + half * dy)
        self.drawing.line(pen, *stroke)
        self.labeller.avoid(stroke)
        return (x + half * dx, y + half * dy), (1 if dx >= 0 else -1, 1 if dy > 0 else -1)

    def station(self, plan: Plan, name: str | None, axis: float) -> None:
        (x, y), corner = self.across(plan, axis, 2.2, Pen(INK, 0.4))
        cx, cy = self.at(complex(*plan.locate(axis)[:2]))
        self.drawing.add(square((cx, cy), 1, WHITE, Pen(INK, 0.4)))
        self.labeller.avoid(
            [(cx - 1, cy - 1), (cx + 1, cy + 1), (cx + 1, cy - 1), (cx - 1, cy + 1)]
        )
        if name:
            text = Text(x, y, wrapped(name, 32, 2.9, True), size=2.9, bold=True)
            self.labeller.beside(text, [corner], 15)

    def frame(self) -> None:
        drawing, labeller, frame = self.drawing, self.labeller, self.labeller.bounds
        drawing.layer("FRAME")
        for x in map(self.east, self.east.ticks(18)):
            drawing.line(Pen(GRID, 0.12), (x, frame.top), (x, frame.bottom))
        for y in map(self.north, self.north.ticks(18)):
            drawing.line(Pen(GRID, 0.12), (frame.left, y), (frame.right, y))
        drawing.add(Rectangle(frame, None, Pen(GREY, 0.25)))
        drawing.line(Pen(INK, 0.3), (5, 13), (5, 6))
        drawing.line(Pen(INK, 0.3), (4.1, 8), (5, 6), (5.9, 8))
        labeller.first_free([Text(5, 3.8, _("North"), size=2.5, bold=True)])
        step, y = self.east.step(18), frame.bottom - 2.5
        end = 3 + step / self.metres
        drawing.line(Pen(INK, 0.3), (3, y - 1), (3, y), (end, y), (end, y - 1))
        labeller.avoid([(3, y), (end, y)])
        labeller.avoid([(5, 13), (5, 6)])
        words = amount(step / 1000, "km") if step >= 1000 else amount(step, "m")
        labeller.first_free([Text(end + 1.2, y - 0.6, words, Anchor.START, SMALL)])
