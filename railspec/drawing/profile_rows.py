"""The grid of rows under a longitudinal profile."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _, degrees, figure, fixed, picket, typeset
from railspec.drawing.charts import Scale
from railspec.drawing.labels import Labeller
from railspec.drawing.shapes import (
    GREY,
    INK,
    RED,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
)
from railspec.drawing.text_metrics import wrapped
from railspec.engine.line.results import LineResult
from railspec.model.plan import Hand

SIZE = 2.2
ROWS = {
    "design": (N_("Design elevations, m"), 11.0),
    "grades": (N_("Grades, ‰, and lengths, m"), 9.0),
    "ground": (N_("Ground elevations, m"), 11.0),
    "distances": (N_("Distances, m"), 7.5),
    "pickets": (N_("Pickets"), 4.5),
    "curves": (N_("Straights and curves"), 17.0),
    "kilometres": (N_("Kilometres"), 6.0),
}
_THIN, _RED_THIN = Pen(GREY, 0.15), Pen(RED, 0.15)
_BULGE = 2.2


def _bulge(hand: Hand) -> float:
    return -_BULGE if hand is Hand.RIGHT else _BULGE


class Column(NamedTuple):
    """A point whose elevations are lettered."""

    chainage: float
    x: float
    """Of its figures, which crowded neighbours move aside."""
    design: float
    ground: float | None


@frozen
class Grid:
    line: LineResult
    drawing: Drawing
    x: Scale
    top: float

    def draw(self, columns: Sequence[Column]) -> None:
        boxes, top = {}, self.top
        for name, (title, height) in ROWS.items():
            box = boxes[name] = Box(self.x.start, top, self.x.end, top + height)
            self.drawing.add(
                Rectangle(box._replace(left=0.2, right=box.right + 2.8), None, Pen(INK, 0.2))
            )
            self.drawing.add(
                Text(1, box.centre[1], wrapped(_(title), box.left - 4.5, SIZE), Anchor.START, SIZE)
            )
            top += height
        self.drawing.line(Pen(INK, 0.2), (self.x.start - 3, self.top), (self.x.start - 3, top))
        for edge in (self.x.start, self.x.end):
            self.drawing.line(_THIN, (edge, boxes["grades"].top), (edge, boxes["grades"].bottom))
        self._levels(boxes["design"], [(it, it.design) for it in columns], RED)
        self._grades(boxes["grades"])
        ground = [(it, it.ground) for it in columns if it.ground is not None]
        self._levels(boxes["ground"], ground, INK)
        self._distances(boxes["distances"], [it.chainage for it, _level in ground])
        self._pickets(boxes["pickets"])
        self._curves(boxes["curves"])
        self._kilometres(boxes["kilometres"])

    def _labeller(self, box: Box) -> Labeller:
        return Labeller(self.drawing, box._replace(left=box.left - 2.9, right=box.right + 2.7))

    def _fitted(self, cell: Box, texts: Iterable[Text]) -> None:
        """The first of them that fits into the cell, if any does."""
        Labeller(self.drawing, cell).first_free(texts)

    def _levels(self, box: Box, levels: Sequence[tuple[Column, float]], colour: str) -> None:
        for column, level in levels:
            at, words = (column.x, box.centre[1] + 0.4), typeset(fixed(level, 2))
            self.drawing.add(Text(*at, words, size=SIZE, colour=colour, upright=True))
            self.drawing.line(_THIN, (self.x(column.chainage), box.top), (column.x, box.top + 1.3))

    def _cell(self, box: Box, start: float, end: float) -> Box | None:
        if end <= self.x.low or start >= self.x.high:
            return None
        return box._replace(
            left=self.x(max(start, self.x.low)), right=self.x(min(end, self.x.high))
        )

    def _grades(self, box: Box) -> None:
        for grade, same in groupby(self.line.elements, lambda element: element.grade):
            rows = list(same)
            length = sum(row.length for row in rows)
            cell = self._cell(box, rows[0].start, rows[0].start + length)
            if cell and cell.width >= 0.3:
                self._grade(cell, grade, length)

    def _grade(self, cell: Box, grade: float, length: float) -> None:
        """The diagonal goes the way of the grade, with the grade above it and the length below."""
        centre, middle = cell.centre
        left, right = (cell.left + 0.5, Anchor.START), (cell.right - 0.5, Anchor.END)
        if grade > 0:
            start, end, above, below = cell.bottom, cell.top, left, right
        elif grade < 0:
            start, end, above, below = cell.top, cell.bottom, right, left
        else:
            start = end = middle
            above = below = (centre, Anchor.MIDDLE)
        self.drawing.line(_RED_THIN, (cell.left, start), (cell.right, end))
        self.drawing.line(_RED_THIN, (cell.right, cell.top), (cell.right, cell.bottom))
        for half, (x, anchor), y, words in (
            (cell._replace(bottom=middle), above, cell.top + 1.5, figure(abs(grade), 4)),
            (cell._replace(top=middle), below, cell.bottom - 1.5, figure(round(length, 1))),
        ):
            self._fitted(half, [Text(x, y, words, anchor, size, RED) for size in (SIZE, 1.8)])

    def _distances(self, box: Box, places: Sequence[float]) -> None:
        for near, far in pairwise(places):
            cell = self._cell(box, near, far)
            if cell and cell.width >= 0.4:
                self.drawing.line(_THIN, (cell.right, cell.top), (cell.right, cell.bottom))
                words = figure(round(far - near))
                self._fitted(
                    cell, [Text(*cell.centre, words, size=SIZE, upright=up) for up in (False, True)]
                )

    def _pickets(self, box: Box) -> None:
        """A stroke for every hundred metres, numbered within its kilometre."""
        apart = self.x(100) - self.x(0)
        every = next((n for n in (1, 5) if n * apart >= 1.9), None)
        if every is None:
            return
        labeller = self._labeller(box)
        for chainage, posted in self.line.model.posts.every(100, self.x.low, self.x.high):
            at, number = self.x(chainage), round(posted / 100)
            self.drawing.line(_THIN, (at, box.top), (at, box.top + 0.9))
            if number % every == 0:
                labeller.first_free([Text(at, box.top + 2.6, str(number % 10), size=2.0)])

    def _kilometres(self, box: Box) -> None:
        kilometres = Scale(self.x.low / 1000, self.x.high / 1000, self.x.start, self.x.end)
        labeller = self._labeller(box)
        model = self.line.model
        for row, reach in zip(model.chainage_breaks, model.posts.reaches[1:], strict=True):
            if self.x.low <= reach.start <= self.x.high:
                at, words = self.x(reach.start), f"{picket(row.at)} = {picket(row.to)}"
                self.drawing.line(Pen(RED, 0.3), (at, box.top), (at, box.top + 1.8))
                labeller.first_free(
                    Text(at, box.top + 3.8, words, anchor, 2.0, RED)
                    for anchor in (Anchor.MIDDLE, *Anchor)
                )
        step = kilometres.step(max(9, min(kilometres(1) - kilometres(0), 1e4) * 0.99))
        for chainage, posted in model.posts.every(1000 * step, self.x.low, self.x.high):
            at, km = self.x(chainage), posted / 1000
            self.drawing.line(Pen(INK, 0.3), (at, box.top), (at, box.top + 1.8))
            labeller.first_free(
                [Text(at, box.top + 3.8, typeset(figure(km, 9)), size=2.5, bold=True)]
            )

    def _curves(self, box: Box) -> None:
        line, middle = self.line, box.centre[1]
        labeller, outline = self._labeller(box), self._clipped(self._plan_outline(), middle)
        self.drawing.line(Pen(RED, 0.35), *outline)
        labeller.avoid(outline)
        straights = [line.model.breaks[0]]
        for curve in line.curves:
            side = _bulge(curve.hand)
            straights += curve.start, curve.end
            if cell := self._cell(box, curve.start, curve.end):
                radius = f"R = {figure(round(curve.radius, 2))}"
                sizes = f"K = {fixed(curve.length, 2)}"
                if curve.tangent is not None:
                    tangents = (fixed(it or 0, 2) for it in (curve.tangent, curve.exit_tangent))
                    sizes = f"T = {'/'.join(dict.fromkeys(tangents))}  {sizes}"
                if any(spirals := (curve.transition, curve.exit_transition)):
                    sizes += (
                        f"  l = {'/'.join(dict.fromkeys(figure(round(it, 2)) for it in spirals))}"
                    )
                texts = (f"α = {degrees(curve.angle)}  {radius}\n{sizes}", radius)
                levels = (middle - math.copysign(3.2, side), middle + math.copysign(5.5, side))
                shifts = (0, -4, 4, -8, 8, -16, 16)
                labeller.first_free(
                    Text(cell.centre[0] + shift, level, words, size=2.0, colour=RED)
                    for words in texts
                    for level in levels
                    for shift in shifts
                )
        for start, end in zip(
            straights[::2], [*straights[1::2], line.model.breaks[-1]], strict=True
        ):
            if line.plan and (cell := self._cell(box, start, end)) and cell.width > 12:
                places = (cell.centre[0] + cell.width * share for share in (0, -0.25, 0.25))
                labeller.first_free(
                    Text(at, middle - 1.7, fixed(end - start, 2), size=2.0, colour=RED)
                    for at in places
                )
        if line.plan is None:
            self._curves_of_rows(box, labeller)

    def _plan_outline(self) -> list[tuple[float, float]]:
        """Chainages, each with how far the row's line stands off its middle there."""
        breaks = self.line.model.breaks
        points: list[tuple[float, float]] = [(breaks[0], 0)]
        for curve in self.line.curves:
            side = _bulge(curve.hand)
            # A transition from another radius starts off the straight already.
            entry = side * bool(curve.transition and curve.elements[0].first)
            leaving = side * bool(curve.exit_transition and curve.elements[-1].last)
            points += [(curve.start, entry), (curve.circle_start, side)]
            points += [(curve.circle_end, side), (curve.end, leaving)]
        return [*points, (breaks[-1], 0)]

    def _clipped(self, points: list[tuple[float, float]], middle: float) -> list[Point]:
        low, high = self.x.low, self.x.high
        clipped: list[Point] = []
        for (a, near), (b, far) in pairwise(points):
            if b < low or a > high:
                continue
            for place, own in ((max(a, low), near), (min(b, high), far)):
                side = near + (far - near) * (place - a) / (b - a) if b > a else own
                clipped.append((self.x(place), middle + side))
        return clipped or [(self.x.start, middle), (self.x.end, middle)]

    def _curves_of_rows(self, box: Box, labeller: Labeller) -> None:
        """Without a plan, neither a curve's place on its element is known nor its hand."""
        for element, bends in zip(self.line.elements, self.line.bends, strict=True):
            if bends and (cell := self._cell(box, element.start, element.start + element.length)):
                words = "\n".join(
                    f"R = {figure(b.radius)}  K = {fixed(b.arc, 0)}" for b in bends[:2]
                )
                levels = (box.centre[1] - 3.4, box.centre[1] + 3.4)
                labeller.first_free(
                    Text(cell.centre[0], y, words, size=2.0, colour=RED) for y in levels
                )
