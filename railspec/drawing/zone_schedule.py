"""The zone schedule: a section's working day as a time–distance graph."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _, clock
from railspec.drawing.charts import SMALL, Entries, legend
from railspec.drawing.labels import Labeller
from railspec.drawing.pickup_scheme import wagon_groups
from railspec.drawing.shapes import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    PALE_AMBER,
    PALE_RED,
    RED,
    VIOLET,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
)
from railspec.drawing.time_graph import A3, A4, Sheet, TimeGraph, downwards, height_for, page_spans
from railspec.engine.operations.results import SectionResult, Standing, TimedTrain, TrainKind
from railspec.model.timetable import DAY, Heading

# Width and dashes alone tell the kinds apart, for a print in black and white.
_TRAINS = {
    TrainKind.FIXED: (Pen(RED, 0.6), N_("fixed train")),
    TrainKind.THROUGH: (Pen(INK, 0.25), N_("through train")),
    TrainKind.TRIP: (Pen(GREEN, 0.3, dashed=True), N_("trip train")),
    TrainKind.BLOCK: (Pen(GREEN, 0.9, dotted=True), N_("block train")),
    TrainKind.PICKUP: (Pen(BLUE, 0.65, dashed=True), N_("odd pickup train")),
}
# Pickup trains meet at stations, where one colour would not tell their labels apart.
_EVEN_PICKUP = Pen(VIOLET, 0.65, dashed=True)
_LIMITING = Pen(AMBER, 0.9)
_WINDOW = "#d5d9de"
_BAR_EDGE = Pen("#dcc285", 0.12)
_SIZES = {4: (A4, 1), 48: (A3, 1), 110: (A3, 2), 200: (A3, 4), math.inf: (A3, 6)}
"""By the most trains that each is first tried for: a sheet, and how many of it make the day."""
_CROWDED = 0.06
"""The share of labels that may stand away from their points, on leaders."""
_LANE, _MOST_LANES = 3.0, 8
_UNDER_THE_LINE, _OVER_THE_NEXT = 3.6, 3.8
"""Left free of bars, for the trains' labels."""


class _Bar(NamedTuple):
    """The part of a group's standing that falls within one day, in minutes."""

    start: float
    end: float
    loading_until: float
    wagons: int
    lane: int


def _pen(train: TimedTrain) -> Pen:
    even_pickup = (train.kind, train.direction) == (TrainKind.PICKUP, Heading.EVEN)
    return _EVEN_PICKUP if even_pickup else _TRAINS[train.kind][0]


def _bars(groups: Sequence[Standing]) -> list[_Bar]:
    """Each in the first lane that is free. A group keeps its lane past midnight if it can."""
    bars: list[_Bar] = []
    for standing in sorted(groups, key=lambda g: g.arrival - g.departure):
        lane = 0
        for midnight in range(0, int(standing.departure), DAY):
            start = max(standing.arrival - midnight, 0)
            end = min(standing.departure - midnight, DAY)
            taken = {bar.lane for bar in bars if bar.start < end + 8 and start < bar.end + 8}
            lane = next(n for n in (lane, *range(len(taken) + 1)) if n not in taken)
            loading = min((standing.loading_until or 0) - midnight, end)
            bars.append(_Bar(start, end, loading, standing.wagons, lane))
    return bars


def draw_zone_schedule(section: SectionResult) -> tuple[Drawing, list[Drawing]]:
    """The whole; and, where one sheet does not hold it, the same in parts.

    Labels keep their size. The paper grows until they have room: A4, A3, and several of A3.
    """
    model, trains = section.model, len(section.timetable)
    bars = {name: _bars(station.standing) for name, station in section.stations.items()}
    lanes = max((bar.lane + 1 for own in bars.values() for bar in own), default=0)
    gap = _UNDER_THE_LINE + _OVER_THE_NEXT + _LANE * min(max(lanes, 2), _MOST_LANES)

    def drawn(stations: range, size: Sheet, shown: tuple[float, float]) -> tuple[Drawing, float]:
        distances = {model.names[n]: model.distances[n] for n in stations}
        graph = TimeGraph.of(distances, DAY, size.height, bool(section.zones), size.width, shown)
        return graph.drawing, _Sheet(section, graph, bars).draw()

    sizes = [size for most, size in _SIZES.items() if trains <= most][:2]
    for sheet, across in sizes:
        height = height_for(model.distances, gap, sheet)
        height = (
            height if sheet is A4 else max(height, min(sheet.height, 30.0 * len(model.wayside)))
        )
        size = Sheet(sheet.width * across, height)
        whole, crowding = drawn(range(len(model.names)), size, (0, DAY))
        if crowding <= _CROWDED and (sheet is A3 or height <= sheet.height):
            break
    spans = page_spans(model.distances, height, sheet) or [(range(len(model.names)), height)]
    parts = list(product(spans, pairwise(range(0, DAY + 1, DAY // across))))
    return whole, [
        drawn(stations, sheet._replace(height=own), shown)[0]
        for (stations, own), shown in parts
        if len(parts) > 1
    ]


@frozen
class _Sheet:
    section: SectionResult
    graph: TimeGraph
    bars: dict[str, list[_Bar]]

    def draw(self) -> float:
        """Gives the share of the labels that found no place close by."""
        graph = self.graph
        self._zones()
        closures = list(self._windows())
        graph.rule()
        counts = list(self._standing())
        labeller = Labeller(graph.drawing, graph.box)
        trains = sorted(self.section.timetable, key=lambda train: list(_TRAINS).index(train.kind))
        for train in trains:
            for piece in graph.trace(train, _pen(train)):
                labeller.avoid(piece)
        whole_day = self.section.model.has_day_graph
        own = [it for it in trains[::-1] if whole_day or it.kind is not TrainKind.FIXED]
        first = len(graph.drawing.shapes)
        # What must stand at one spot goes first, and what has a choice of places last.
        for label in (self._minutes, self._groups):
            for train in own:
                label(labeller, train)
        for candidates in counts:
            labeller.first_free(candidates)
        for train in trains[::-1]:
            colour, fixed = _pen(train).colour, train.kind in (TrainKind.FIXED, TrainKind.THROUGH)
            sample = Text(
                0, 0, "", size=SMALL if fixed else 2.9, colour=colour, bold=whole_day or not fixed
            )
            graph.number(labeller, train, sample, every=10)
        for text in closures:
            if graph.box.holds((text.x, text.y)):
                labeller.beside(text, [(1, 1)], 10)
        self._limiting_stretch()
        self._legend()
        labels = sum(isinstance(shape, Text) for shape in graph.drawing.shapes[first:])
        return labeller.crowded / max(labels, 1)

    def _zones(self) -> None:
        """From half-way to the station before, to half-way to the one after."""
        gates, rows = self.section.model.gates, self.graph.rows
        ys = [
            self.graph.box.top,
            *((a + b) / 2 for a, b in pairwise(rows.values())),
            self.graph.box.bottom,
        ]
        for number, zone in enumerate(self.section.zones):
            shown = [
                n
                for n, name in enumerate(rows)
                if gates[zone.from_] <= gates[name] <= gates[zone.to]
            ]
            if shown:
                name = _("zone {name}", name=zone.name)
                self.graph.band(ys[shown[0]], ys[shown[-1] + 1], number % 2 == 0, name)

    def _windows(self) -> Iterator[Text]:
        graph, gates = self.graph, self.section.model.gates
        for window in self.section.model.windows:
            first, last = sorted((gates[window.between], gates[window.and_]))
            ys = [y for name, y in graph.rows.items() if first <= gates[name] <= last]
            if len(ys) > 1:
                for piece in graph.pieces([(time, ys[0]) for time in window.minutes]):
                    box = Box(piece[0][0], ys[0], piece[-1][0], ys[-1])
                    graph.drawing.add(Rectangle(box, _WINDOW))
                words = "–".join(map(clock, window.minutes))
                track = _("odd track") if window.track == "odd" else _("even track")
                words += f"\n{track}" if window.track else ""
                yield Text(graph.x(window.minutes[0] % DAY), (ys[0] + ys[1]) / 2, words, size=SMALL)

    def _standing(self) -> Iterator[list[Text]]:
        """Draws the bars under each station, and gives the places for their numbers."""
        graph = self.graph
        for (name, y), (_next, below) in pairwise(graph.rows.items()):
            bars = self.bars.get(name, [])
            lanes = max((bar.lane + 1 for bar in bars), default=1)
            gap = min(_UNDER_THE_LINE, (below - y) / 4)
            lane = min(_LANE, (below - y - 2 * gap) / lanes)
            for whole in (it for it in bars if it.end > graph.x.low and it.start < graph.x.high):
                bar = whole._replace(
                    start=max(whole.start, graph.x.low), end=min(whole.end, graph.x.high)
                )
                top = y + gap + lane * bar.lane
                box = Box(graph.x(bar.start), top + 0.1 * lane, graph.x(bar.end), top + 0.9 * lane)
                graph.drawing.add(Rectangle(box, PALE_AMBER, _BAR_EDGE))
                if bar.loading_until > bar.start:
                    loading = box._replace(right=graph.x(min(bar.loading_until, bar.end)))
                    graph.drawing.add(Rectangle(loading, PALE_RED, Pen(RED, 0.12)))
                places = (box.left + box.width * share for share in (0.5, 0.65, 0.35, 0.8, 0.2))
                if box.width > 2.5:
                    yield [
                        Text(x, box.centre[1], str(bar.wagons), size=SMALL, colour=INK)
                        for x in places
                    ]

    def _minutes(self, labeller: Labeller, train: TimedTrain) -> None:
        """In the sharp angles between the train's line and the station's.

        The graph of a whole day has every station's, and only the digit that the grid leaves open.
        """
        colour, whole_day = _pen(train).colour, self.section.model.has_day_graph
        down = downwards(train)
        for stop in train.stops:
            first, last = stop is train.stops[0], stop is train.stops[-1]
            stands = stop.departure > stop.arrival or stop.dropped.total + stop.picked.total > 0
            if stop.station in self.graph.rows and (stands or first or last or whole_day):
                corners = {} if last else {stop.departure: (1, down)}
                if not first and (stands or last):
                    corners[stop.arrival] = (-1, -down)
                for time, corner in corners.items():
                    at = self.graph.at(time, stop.station)
                    if self.graph.box.holds(at):
                        text = Text(
                            *at, clock(time)[4 if whole_day else 3 :], size=SMALL, colour=colour
                        )
                        labeller.beside(text, [corner], 12)

    def _groups(self, labeller: Labeller, train: TimedTrain) -> None:
        colour = _pen(train).colour
        down = downwards(train)
        for stop in train.stops:
            words = " ".join(filter(None, wagon_groups(stop.dropped, stop.picked)))
            if words and stop.station in self.graph.rows:
                x, y = self.graph.at(stop.departure if down > 0 else stop.arrival, stop.station)
                text = Text(x, y, words, size=SMALL, colour=colour, bold=True)
                if self.graph.box.holds((x, y)):
                    labeller.beside(text, [(down, -1), (-down, 1)], 25)

    def _limiting_stretch(self) -> None:
        obstacle, rows, box = self.section.obstacle, self.graph.rows, self.graph.box
        if obstacle and obstacle.stretch:
            ends = self.section.model.names[obstacle.stretch - 1 : obstacle.stretch + 1]
            if all(name in rows for name in ends):
                frame = Box(box.left, rows[ends[0]], box.right, rows[ends[1]])
                self.graph.drawing.add(Rectangle(frame, None, _LIMITING))

    def _legend(self) -> None:
        section = self.section
        kinds = {train.kind for train in section.timetable}
        local, whole_day = section.is_timed and section.local_wagons, section.model.has_day_graph
        entries: Entries = [
            (pen, _(name)) for kind, (pen, name) in reversed(_TRAINS.items()) if kind in kinds
        ]
        if TrainKind.PICKUP in kinds:
            entries.insert(1, (_EVEN_PICKUP, _("even pickup train")))
        for present, sample, words in (
            (local, PALE_AMBER, _("wagons standing, with their number")),
            (TrainKind.BLOCK in kinds, PALE_RED, _("a block train's wagons loading")),
            (section.model.windows, _WINDOW, _("maintenance window")),
            (
                section.obstacle and section.obstacle.stretch,
                _LIMITING,
                _("the stretch that limits the trains")
                if section.is_timed
                else _("the stretch with no path"),
            ),
            (local, None, _("−5/2 dropped and +5/2 picked up: loaded / empty")),
            (local and not whole_day, None, _("small figures: minutes of arrival and departure")),
            (
                whole_day,
                None,
                _("small figures: last digit of the minute of arrival, departure or passing"),
            ),
        ):
            if present:
                entries.append((sample, words))
        legend(self.graph.drawing, self.graph.box.left, entries)
