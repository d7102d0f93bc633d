"""The land under a plan: contours, forbidden areas and fixed points."""

import math
from collections.abc import Sequence

import numpy as np

from railspec.core.classes import define
from railspec.core.expressions import Array
from railspec.core.i18n import _, amount, figure, typeset
from railspec.drawing.charts import SMALL, Entries, round_step
from railspec.drawing.maps import Map
from railspec.drawing.shapes import (
    INK,
    PALE_RED,
    RED,
    WHITE,
    Area,
    Pen,
    Point,
    Rectangle,
    Text,
)
from railspec.drawing.text_metrics import wrapped
from railspec.engine.alignment.ground import simplified
from railspec.model.route import Route
from railspec.model.terrain import Bounds, Grid, Terrain

_BROWN = "#96703f"
_CONTOUR, _INDEX = Pen("#d3b995", 0.12), Pen("#bb9767", 0.25)
_MESH, _MOST_CONTOURS, _CLOSEST = 0.33, 24, 2.0
"""mm between samples of the terrain; the number of levels; and mm between contours, on average."""


@define
class Land:
    """Drawn first, under the lines; and labelled last, where those leave room."""

    chart: Map
    labels: list[tuple[str, Sequence[Text]]]
    """For each, its layer and the places that it may take."""
    entries: Entries
    top: int = 0
    """The number of shapes that the contours take."""

    @classmethod
    def on(cls, chart: Map, terrain: Terrain | None, route: Route | None) -> "Land":
        land = cls(chart, [], [])
        if terrain:
            land._contours(terrain.resampled(chart.bounds, _MESH * chart.metres))
            land.top = len(chart.drawing.shapes)
        if route:
            land._route(route)
        return land

    def label(self) -> None:
        drawing = self.chart.drawing
        for layer, places in self.labels:
            drawing.layer(layer)
            self.chart.labeller.first_free(places, clear=True)
        if self.top:  # contours break off behind all lettering
            gaps = [Rectangle(it.box, WHITE) for it in drawing.shapes if isinstance(it, Text)]
            drawing.shapes[self.top : self.top] = gaps
            drawing.layers = {
                n if n < self.top else n + len(gaps): it for n, it in drawing.layers.items()
            }

    def _lines(self, places: Array, values: Array, level: float) -> list[tuple[Point, ...]]:
        from contourpy import contour_generator  # of the extra, which a terrain implies

        lines = []
        for line in contour_generator(places.real, places.imag, values).lines(level):
            found = np.asarray(line) @ (1, 1j)
            along = np.cumsum([0, *abs(np.diff(found))])
            lines.append(
                self.chart.through(found[simplified(along, found, self.chart.metres / 15)])
            )
        return lines

    def _route(self, route: Route) -> None:
        chart, drawing = self.chart, self.chart.drawing
        drawing.layer("FORBIDDEN")
        for area in route.forbidden:
            ring = np.exp(1j * np.linspace(0, math.tau, 73))
            outlines = [
                [c.place for c in area.corners],
                *(c.place + c.radius * ring for c in area.corners if c.radius),
            ]
            clipped = (_clipped(list(outline), chart.bounds) for outline in outlines)
            shown = [outline for outline in clipped if len(outline) > 2]
            drawing.add(*(Area(chart.through(outline), PALE_RED) for outline in shown))
            if shown:
                x, y = chart.at(complex(np.mean(shown[0])))
                name = wrapped(area.title or area.name, 30, SMALL)
                moves = ((dx, dy) for dy in (0, 3, -3, 6, -6, 10, -10) for dx in (0, 5, -5))
                places = [Text(x + dx, y + dy, name, size=SMALL, colour=RED) for dx, dy in moves]
                self.labels.insert(0, ("FORBIDDEN", places))
        if route.forbidden:
            self.entries.append((PALE_RED, _("forbidden area")))
        drawing.layer("FIXED_POINTS")
        for point in route.points:
            if chart.bounds.holds(np.array(point.place)):
                x, y = chart.at(point.place)
                diamond = (x - 1.6, y), (x, y - 1.6), (x + 1.6, y), (x, y + 1.6)
                drawing.line(Pen(INK, 0.3), *diamond, diamond[0])
        if route.points:
            self.entries.append((None, _("diamonds: fixed points")))

    def _contours(self, grid: Grid) -> None:
        from scipy.ndimage import gaussian_filter

        # Over half a millimetre of paper, or the noise of a survey would be drawn as specks.
        elevations, drawing = gaussian_filter(grid.elevations, 1.5, truncate=2), self.chart.drawing
        steps = abs(np.diff(elevations, axis=0))[:, 1:] + abs(np.diff(elevations))[1:]
        if np.isnan(steps).all():
            return
        low, high = np.nanmin(elevations), np.nanmax(elevations)
        least = max((high - low) / _MOST_CONTOURS, np.nanmean(steps) * _CLOSEST / _MESH, 0.5)
        interval = round_step(least, (1, 2, 2.5, 5))
        every = 4 if interval / 10 ** math.floor(math.log10(interval)) in (2.5, 5) else 5
        drawing.layer("CONTOURS")
        numbers = range(math.ceil(low / interval), math.floor(high / interval) + 1)
        for number in numbers:
            words, is_index = typeset(figure(number * interval)), number % every == 0
            lines = self._lines(grid.places, elevations, number * interval)
            for points in lines:
                drawing.line(_INDEX if is_index else _CONTOUR, *points)
            if not is_index and len(numbers) >= 8:
                continue
            for points in sorted(lines, key=_extent, reverse=True)[:3]:
                if _extent(points) > 15:
                    order = sorted(range(len(points)), key=lambda n: abs(n - len(points) / 2))
                    places = [Text(*points[n], words, size=1.9, colour=_BROWN) for n in order]
                    self.labels.append(("CONTOURS", places))
        self.entries.append(
            (_INDEX, _("contours, every {interval}", interval=amount(interval, "m")))
        )


def _extent(points: Sequence[Point]) -> float:
    return float(np.ptp(points, axis=0).max())


def _clipped(polygon: list[complex], bounds: Bounds) -> list[complex]:
    """By Sutherland and Hodgman: one edge of the sheet after another."""
    for turn, edge in (
        (1, bounds.east),
        (-1, -bounds.west),
        (-1j, bounds.north),
        (1j, -bounds.south),
    ):
        kept = []
        for a, b in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            over_a, over_b = (a * turn).real - edge, (b * turn).real - edge
            if over_a <= 0:
                kept.append(a)
            if over_a * over_b < 0:
                kept.append(a + (b - a) * over_a / (over_a - over_b))
        polygon = kept
    return polygon
