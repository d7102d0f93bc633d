"""The longitudinal profile as railway engineers know it: the design line over a grid of rows."""

from collections.abc import Sequence
from itertools import starmap, zip_longest

import numpy as np

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _, amount, figure, fixed, typeset
from railspec.drawing.charts import Entries, Scale, legend, round_step, sheet_spans, within
from railspec.drawing.labels import Labeller, spread
from railspec.drawing.profile import SCALES, ProfileSheet
from railspec.drawing.profile_rows import ROWS, SIZE, Column, Grid
from railspec.drawing.shapes import (
    BLUE,
    GREY,
    GRID,
    INK,
    LANDSCAPE_WIDTH,
    PALE_AMBER,
    PALE_RED,
    RED,
    WHITE,
    Anchor,
    Area,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
    thinned,
)
from railspec.drawing.text_metrics import first_line, text_width
from railspec.engine.alignment.ground import simplified
from railspec.engine.line.results import LineResult

_LEFT, _RIGHT = 24.0, 264.0
_TOP, _PLOT = 9.0, 85.0
_HEADROOM, _FOOTROOM = 17.0, 8.0
"""Within the plot: for the structures' labels, and for the working heights of cuttings."""
_MOST_SHEETS = 60
_COLUMN, _FULL = SIZE + 0.55, 0.6
"""The width of an upright figure; and the share of a row that chosen points may fill."""
_DESIGN, _GROUND = Pen(RED, 0.5), Pen(INK, 0.25)
_SHAPES = {"round": N_("pipe"), "box": N_("box"), "concrete": N_("concrete box")}


def draw_profile_sheets(line: LineResult) -> list[ProfileSheet]:
    model, width = line.model, _RIGHT - _LEFT
    usual = 10 if line.length <= 2 * 10 * width else 25 if line.length <= 6 * 25 * width else 50
    least = round_step(line.length / (_MOST_SHEETS * width), (1, 2, 2.5, 5))
    while usual > 10 and len(model.ground) * _COLUMN > _FULL * line.length / usual:
        usual = 10 if usual == 25 else 25
    metres = max(model.sheet_scale / 1000 if model.sheet_scale else usual, least)
    spans = sheet_spans(model.breaks[0], model.breaks[-1], metres * width)
    extremes = [_elevations(line, near, far) for near, far in spans]
    relief = max(1, *(high - low for low, high in extremes))
    rise = max(round_step(relief / (_PLOT - _HEADROOM - _FOOTROOM), SCALES), 0.1)
    sheets = []
    for (near, far), (low, high) in zip(spans, extremes, strict=True):
        floor = (low + high - rise * (_PLOT - _HEADROOM + _FOOTROOM)) / 2
        x = Scale(near, far, _LEFT, _LEFT + (far - near) / metres)
        y = Scale(floor, floor + rise * _PLOT, _TOP + _PLOT, _TOP)
        drawing = _Sheet(line, Drawing(LANDSCAPE_WIDTH, 0, to_scale=True), x, y).draw()
        sheets.append(ProfileSheet(drawing, metres * 1000, rise * 1000))
    return sheets


def _design(line: LineResult, places: Sequence[float]) -> list[float]:
    return list(line.model.elevations_at(places))


def _ground(line: LineResult, places: Sequence[float]) -> list[float]:
    return list(line.design.ground.at(np.array(places))) if line.design else []


def _elevations(line: LineResult, near: float, far: float) -> tuple[float, float]:
    places = within((*line.model.breaks, *(row.chainage for row in line.heights)), near, far)
    found = [*_design(line, places), *_ground(line, places)]
    return min(found), max(found)


@frozen
class _Sheet:
    line: LineResult
    drawing: Drawing
    x: Scale
    y: Scale

    def draw(self) -> Drawing:
        line, drawing, x, y = self.line, self.drawing, self.x, self.y
        drawing.layer("SCALE")
        for value in y.ticks(9):
            drawing.line(Pen(GRID, 0.12), (x.start, y(value)), (x.end, y(value)))
            if y(value) < y.start - 1.5:
                drawing.add(
                    Text(x.start - 4, y(value), typeset(figure(value)), Anchor.END, SIZE, GREY)
                )
        drawing.line(Pen(GREY, 0.25), (x.start - 3, y.end), (x.start - 3, y.start))
        labeller = Labeller(drawing, Box(x.start - 2.9, 0, LANDSCAPE_WIDTH, y.start))
        breaks = within(line.model.breaks, x.low, x.high)
        points = within(line.design.ground.chainages if line.design else (), x.low, x.high)
        drawing.layer("EARTHWORKS")
        self._earthworks()
        drawing.layer("ORDINATES")
        if line.design:
            for place, level in zip(points, _ground(line, points), strict=True):
                drawing.line(Pen(GRID, 0.15), (x(place), y(level)), (x(place), y.start))
            drawing.layer("GROUND")
            labeller.avoid(self._plot(_GROUND, points, _ground(line, points)))
        drawing.layer("DESIGN_LINE")
        labeller.avoid(self._plot(_DESIGN, breaks, _design(line, breaks)))
        drawing.layer("STATIONS")
        self._stations(labeller)
        drawing.layer("WORKING_HEIGHTS")
        every = sorted({*breaks, *points})
        columns = self._columns(every, breaks)
        self._working_heights(labeller, columns)
        drawing.layer("STRUCTURES")
        self._structures(labeller)
        drawing.layer("GRID")
        grid = Grid(line, drawing, x, y.start)
        grid.draw(columns)
        drawing.height = y.start + sum(height for _title, height in ROWS.values()) + 0.5
        entries: Entries = [(_DESIGN, _("design line"))]
        if line.design:
            entries += [
                (_GROUND, _("ground")),
                (PALE_RED, _("embankment")),
                (PALE_AMBER, _("cutting")),
            ]
            entries.append((None, _("red figures by the line: working heights, m")))
        if len(columns) < len(every):
            entries.append((None, _("the table has the points for which there is no room here")))
        drawing.layer("LEGEND")
        legend(drawing, _LEFT, [*entries, (None, _("a curve drawn upwards turns right"))])
        return drawing

    def _columns(self, places: list[float], breaks: list[float]) -> list[Column]:
        """Every point is lettered, moved aside if need be. Of too many, the most telling are."""
        line, x = self.line, self.x
        room = int((x.end - x.start + 5.4) / _COLUMN)
        if len(places) > room:
            levels = np.array(_ground(line, places) or _design(line, places))
            needed = np.flatnonzero(np.isin(places, breaks if len(breaks) < room * _FULL else []))
            along, tolerance = np.array(places), 0.05
            while len(kept := simplified(along, levels, tolerance, needed)) > max(room * _FULL, 2):
                tolerance *= 1.3
            places = along[kept].tolist()
        sizes = [_COLUMN] * len(places)
        xs = spread(list(map(x, places)), sizes, x.start - 2.8, x.end + 2.6)
        return list(
            starmap(Column, zip_longest(places, xs, _design(line, places), _ground(line, places)))
        )

    def _plot(
        self, pen: Pen, places: Sequence[float], levels: Sequence[float]
    ) -> tuple[Point, ...]:
        points = thinned(zip(map(self.x, places), map(self.y, levels), strict=True))
        self.drawing.line(pen, *points)
        return points

    def _earthworks(self) -> None:
        line, x = self.line, self.x
        chainages = within((row.chainage for row in line.heights), x.low, x.high)
        for mass in line.masses:
            if mass.end > x.low and mass.start < x.high:
                places = within(chainages, max(mass.start, x.low), min(mass.end, x.high))
                outline = zip(
                    [*places, *places[::-1]],
                    [*_design(line, places), *_ground(line, places)[::-1]],
                    strict=True,
                )
                fill = PALE_RED if mass.kind == "embankment" else PALE_AMBER
                self.drawing.add(
                    Area(thinned((x(place), self.y(level)) for place, level in outline), fill)
                )

    def _working_heights(self, labeller: Labeller, columns: Sequence[Column]) -> None:
        """Above the design line on an embankment, and below it in a cutting."""
        for it in columns:
            if it.ground is not None:
                side, anchor = (-1, Anchor.START) if it.design >= it.ground else (1, Anchor.END)
                words = fixed(abs(it.design - it.ground), 2)
                levels = (self.y(it.design) + side * away for away in (1.1, 2.2))
                labeller.first_free(
                    Text(it.x, level, words, anchor, SIZE, RED, upright=True) for level in levels
                )

    def _stations(self, labeller: Labeller) -> None:
        for name, axis in self.line.stations.items():
            if self.x.low <= axis.chainage <= self.x.high:
                at = self.x(axis.chainage)
                title = first_line(name, 70, 2.8, True)
                words = (
                    title
                    + "\n"
                    + _("axis {place}", place=self.line.model.posts.picket(axis.chainage))
                )
                half = max(text_width(part, 2.8, True) for part in words.splitlines()) / 2
                centre = min(max(at, self.x.start - 3 + half), LANDSCAPE_WIDTH - half)
                labeller.first_free(
                    Text(centre + d * half, 3.6, words, size=2.8, bold=True) for d in (0, 1, -1)
                )
                stem = ((at, 10), (at, self.y(axis.elevation)))
                self.drawing.line(Pen(INK, 0.25), *stem)
                self.drawing.add(
                    Rectangle(Box(at - 1.3, 7.6, at + 1.3, 10.2), WHITE, Pen(INK, 0.3))
                )
                self.drawing.add(Rectangle(Box(at - 1.3, 7.6, at, 10.2), INK))
                labeller.avoid(stem)

    def _structures(self, labeller: Labeller) -> None:
        line, x, y = self.line, self.x, self.y
        for culvert in line.culverts:
            if x.low <= culvert.chainage <= x.high:
                at = x(culvert.chainage)
                level = y(_design(line, [culvert.chainage])[0] - culvert.embankment)
                level = min(max(level, y.end + 2), y.start)
                self.drawing.add(
                    Rectangle(Box(at - 0.9, level - 1.8, at + 0.9, level), WHITE, Pen(BLUE, 0.35))
                )
                size = f"{culvert.barrels} × {amount(culvert.opening or 0, 'm')}"
                words = f"{_(_SHAPES[culvert.shape])} {size}" if culvert.shape else _("culvert")
                self._callout(labeller, culvert.chainage, words)
        for structure in line.structures:
            if structure.end > x.low and structure.start < x.high:
                places = within(
                    line.model.breaks, max(structure.start, x.low), min(structure.end, x.high)
                )
                top = [
                    (x(place), y(level))
                    for place, level in zip(places, _design(line, places), strict=True)
                ]
                side = 1.4 if structure.kind == "bridge" else -1.6
                self.drawing.line(Pen(BLUE, 0.4), top[0], *((a, b + side) for a, b in top), top[-1])
                words = f"{_(structure.kind)} {amount(round(structure.end - structure.start), 'm')}"
                self._callout(
                    labeller, (places[0] + places[-1]) / 2, words, structure.start, structure.end
                )

    def _callout(self, labeller: Labeller, place: float, words: str, *ends: float) -> None:
        """A label at the top of a leader from the design line."""
        at, level = self.x(place), self.y(_design(self.line, [place])[0])
        words = f"{words}\n{' – '.join(map(self.line.model.posts.picket, ends or [place]))}"
        spots = (
            (level - rise, side)
            for rise in (11, 16.5, 22, 27.5)
            for side in (Anchor.START, Anchor.END)
        )
        texts = (
            Text(at + (0.6 if s is Anchor.START else -0.6), top, words, s, 2.2, BLUE)
            for top, s in spots
        )
        if placed := labeller.first_free(texts):
            self.drawing.line(Pen(BLUE, 0.15), (at, placed.box.top), (at, level - 7))
