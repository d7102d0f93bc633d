"""A time–distance graph: time across, stations down at their true distances."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.i18n import _, amount
from railspec.drawing.charts import SMALL, Scale
from railspec.drawing.labels import Labeller, spread
from railspec.drawing.shapes import (
    GREY,
    INK,
    LANDSCAPE_WIDTH,
    PALE_BLUE_GREY,
    RULE,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
    clipped,
)
from railspec.drawing.text_metrics import wrapped
from railspec.engine.operations.results import TimedTrain
from railspec.model.timetable import Heading

_NAME_SIZE, _WIDEST_NAME = 2.8, 34.0
_LEAST_HEIGHT = 125.0
_ZONE_MARGIN = 20.0
_ALONG = (0.45, 0.7, 0.85, 0.25)
"""The shares of a stretch at which a train's number is tried."""
_TOP, _MARGIN = 6.0, 7.0
"""The band of hours, and the room for labels beyond the first and last stations."""


class Sheet(NamedTuple):
    width: float
    height: float
    """From the first station to the last."""


A4, A3 = Sheet(LANDSCAPE_WIDTH, 126), Sheet(389, 206)


def downwards(train: TimedTrain) -> int:
    """1 for a train whose line goes down the graph, and −1 for one whose line goes up."""
    return 1 if train.direction is Heading.ODD else -1


def height_for(distances: Iterable[float], row_gap: float, sheet: Sheet = A4) -> float:
    """Enough that nearly all neighbouring stations are `row_gap` apart."""
    gaps = sorted(far - near for near, far in pairwise(distances))
    wanted = row_gap * sum(gaps) / gaps[len(gaps) // 5]
    return min(
        max(wanted, min(_LEAST_HEIGHT, 45.0 * len(gaps))),
        max(sheet.height, 1.6 * row_gap * len(gaps)),
    )


def page_spans(
    distances: Sequence[float], height: float, sheet: Sheet = A4
) -> list[tuple[range, float]]:
    """The stations on each page, and its height; none if all fit on one. Pages share a station."""
    if height <= sheet.height:
        return []
    scale = height / (distances[-1] - distances[0])
    even = height / math.ceil(height / sheet.height)
    spans, first = [], 0
    while first < len(distances) - 1:
        last = first + 1
        while last + 1 < len(distances) and (distances[last] - distances[first]) * scale < even:
            if (distances[last + 1] - distances[first]) * scale > sheet.height:
                break
            last += 1
        own = min((distances[last] - distances[first]) * scale, sheet.height)
        spans.append((range(first, last + 1), own))
        first = last
    return spans


@frozen
class TimeGraph:
    drawing: Drawing
    x: Scale
    """From minutes."""
    period: float
    """After which the graph repeats. `x` may show a part of it."""
    rows: dict[str, float]
    box: Box

    @classmethod
    def of(
        cls,
        distances: dict[str, float],
        period: float,
        height: float,
        zoned: bool,
        width: float = LANDSCAPE_WIDTH,
        shown: tuple[float, float] | None = None,
    ) -> "TimeGraph":
        top = _TOP + _MARGIN
        y = Scale(min(distances.values()), max(distances.values()), top, top + height)
        rows = {name: y(distance) for name, distance in distances.items()}
        drawing = Drawing(width, y.end + _MARGIN + _TOP, to_scale=True)
        left = _name_rows(drawing, rows, distances)
        box = Box(left, _TOP, width - (_ZONE_MARGIN if zoned else 3), y.end + _MARGIN)
        start, end = shown or (0, period)
        return cls(drawing, Scale(start, end, box.left, box.right), period, rows, box)

    def band(self, top: float, bottom: float, shaded: bool, name: str) -> None:
        """A zone, with its name in the right margin."""
        box = Box(
            self.box.left,
            max(top, self.box.top),
            self.drawing.width - 0.2,
            min(bottom, self.box.bottom),
        )
        self.drawing.add(Rectangle(box, PALE_BLUE_GREY if shaded else None))
        margin = box._replace(left=self.box.right + 3.5)
        self.drawing.line(
            Pen(GREY, 0.4), (margin.left - 1, box.top + 0.6), (margin.left - 1, box.bottom - 0.6)
        )
        lines = wrapped(name, margin.width - 0.5, SMALL, True).split("\n")[: int(box.height / 2.9)]
        if lines:
            self.drawing.add(
                Text(margin.left, box.centre[1], "\n".join(lines), Anchor.START, SMALL, INK, True)
            )

    def trace(self, train: TimedTrain, pen: Pen) -> list[tuple[Point, ...]]:
        """Draw the part of a train's way that lies among these stations."""
        stops = [stop for stop in train.stops if stop.station in self.rows]
        path = [(time, self.rows[s.station]) for s in stops for time in (s.arrival, s.departure)]
        pieces = list(self.pieces(path)) if len(stops) > 1 else []
        for piece in pieces:
            self.drawing.line(pen, *dict.fromkeys(piece))
        return pieces

    def number(self, labeller: Labeller, train: TimedTrain, sample: Text, every: int = 99) -> None:
        """Write a train's number beside its line where there is room, again after `every` stops."""
        stops = [stop for stop in train.stops if stop.station in self.rows]
        down = downwards(train)
        places = [
            evolve(
                sample,
                text=str(train.number),
                x=self.x((near.departure + share * (far.arrival - near.departure)) % self.period),
                y=self.rows[near.station]
                + share * (self.rows[far.station] - self.rows[near.station]),
            )
            for near, far in pairwise(stops)
            for share in _ALONG[::down]
        ]
        places = [text for text in places if self.box.holds((text.x, text.y))]
        for start in range(0, len(places), every * len(_ALONG)):
            near = places[start:][: 4 * len(_ALONG)]
            if not any(labeller.close_by(text, (1, -down)) for text in near):
                labeller.beside(near[0], [(1, -down), (-1, down)], 25)

    def rule(self) -> None:
        """The grid, with hours; or with minutes, where the period is short."""
        drawing, box, x = self.drawing, self.box, self.x
        in_hours = self.period > 360
        step = 60 if in_hours else next(s for s in (1, 2, 5, 10, 20, 30) if self.period / s <= 24)
        parts = 6 if in_hours else 2  # a day has the customary ten-minute grid
        for tick in range(math.ceil(x.low / step * parts), int(x.high / step * parts) + 1):
            at, whole = x(tick * step / parts), tick % parts == 0
            pen = (
                Pen(RULE, 0.07) if 2 * tick % parts else Pen(RULE, 0.2 if whole else 0.1, not whole)
            )
            drawing.line(pen, (at, box.top), (at, box.bottom))
            if whole:
                words = str(tick // parts * (1 if in_hours else step))
                drawing.add(*(Text(at, y, words) for y in (box.top - 2.4, box.bottom + 2.6)))
        unit = _("h") if in_hours else _("min")
        drawing.add(Text(box.left - 3, box.top - 2.4, unit, Anchor.END, SMALL, GREY))
        for y in self.rows.values():
            drawing.line(Pen(GREY, 0.2), (box.left, y), (box.right, y))
        drawing.add(Rectangle(box, None, Pen(GREY, 0.25)))

    def at(self, time: float, station: str) -> Point:
        return self.x(time % self.period), self.rows[station]

    def pieces(self, path: Sequence[tuple[float, float]]) -> Iterator[tuple[Point, ...]]:
        """What shows of a path of (time, y), which comes in again at the left after the period."""
        first, last = (math.floor(path[end][0] / self.period) for end in (0, -1))
        for lap in range(first, last + 1):
            points = ((self.x(time - lap * self.period), y) for time, y in path)
            yield from (part for part in clipped(points, self.box) if len(set(part)) > 1)


def _name_rows(drawing: Drawing, rows: dict[str, float], distances: dict[str, float]) -> float:
    """Names and distances down the left, moved apart where stations crowd. Gives their width."""
    texts = [
        Text(0, 0, wrapped(name, _WIDEST_NAME, _NAME_SIZE, True), size=_NAME_SIZE, bold=True)
        for name in rows
    ]
    places = [Text(0, 0, amount(round(d, 3), "km"), size=SMALL) for d in distances.values()]
    names_end = max(text.box.width for text in texts) + 1
    places_end = names_end + max(text.box.width for text in places) + 2
    centres = spread(list(rows.values()), [text.box.height + 0.8 for text in texts], _TOP)
    for text, place, y, centre in zip(texts, places, rows.values(), centres, strict=True):
        drawing.add(Text(names_end, centre, text.text, Anchor.END, _NAME_SIZE, INK, True))
        drawing.add(Text(places_end, centre, place.text, Anchor.END, SMALL, GREY))
        drawing.line(Pen(GREY, 0.2), (places_end + 0.6, centre), (places_end + 3, y))
    drawing.height = max(drawing.height, centres[-1] + texts[-1].box.height / 2 + 1)
    return places_end + 3
