"""The peak hour of a suburban line, as a zone schedule."""

from itertools import cycle

from railspec.core.i18n import _, figure
from railspec.drawing.charts import SMALL, Entries, legend
from railspec.drawing.labels import Labeller
from railspec.drawing.shapes import AMBER, BLUE, GREEN, GREY, INK, RED, VIOLET, Drawing, Pen, Text
from railspec.drawing.text_metrics import first_line
from railspec.drawing.time_graph import TimeGraph, downwards, height_for, page_spans
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.suburban.timetable import HOUR
from railspec.model.timetable import Heading


def draw_suburban(line: SuburbanResult) -> tuple[Drawing, list[Drawing]]:
    """The whole; and, where that is too tall for a page, the same in pages."""
    distances = line.model.distances
    height = height_for(distances, 6.5)
    pages = [_sheet(line, *page) for page in page_spans(distances, height)]
    return _sheet(line, range(len(distances)), height), pages


def _sheet(line: SuburbanResult, stations: range, height: float) -> Drawing:
    model = line.model
    distances = {model.stations[n].name: model.distances[n] for n in stations}
    period = max(HOUR, line.chosen.peak_span) if line.timetable else HOUR
    graph = TimeGraph.of(distances, period, height, zoned=True)
    start = 0.0
    for number, zone in enumerate(line.zones, 1):
        shown = [graph.rows[name] for name, km in distances.items() if start <= km <= zone.distance]
        if len(shown) > 1:
            graph.band(shown[0], shown[-1], number % 2 == 1, _("zone {name}", name=number))
        start = zone.distance
    graph.rule()
    labeller = Labeller(graph.drawing, graph.box)
    palette = cycle((BLUE, RED, GREEN, VIOLET, AMBER, INK))
    colours: dict[str | None, str] = {zone.station: next(palette) for zone in line.zones}
    for train in reversed(line.timetable):
        outward = train.direction is Heading.ODD
        pen = Pen(colours[train.zone], 0.5 if outward else 0.2, dashed=not outward)
        for piece in graph.trace(train, pen):
            labeller.avoid(piece)
    for train in line.timetable:
        down = downwards(train)
        for stop, side in ((train.stops[0], -1), (train.stops[-1], 1)):
            if stop.station in graph.rows:
                minute = figure(round(stop.arrival % period, 1))
                at = graph.at(stop.arrival, stop.station)
                text = Text(*at, minute, size=2.1, colour=colours[train.zone])
                labeller.beside(text, [(side, side * down)], 8)
    for train in line.timetable:
        outward = train.direction is Heading.ODD
        sample = Text(
            0, 0, "", size=2.5 if outward else 2.1, colour=colours[train.zone], bold=outward
        )
        graph.number(labeller, train, sample)
    entries: Entries = [
        (Pen(colour, 0.5), _("to {station}", station=first_line(name or "", 150, SMALL)))
        for name, colour in colours.items()
    ]
    entries.append((Pen(GREY, 0.2, dashed=True), _("trains to the terminal")))
    entries.append((None, _("small figures: the minute at which a train leaves, and arrives")))
    legend(graph.drawing, graph.box.left, entries)
    return graph.drawing
