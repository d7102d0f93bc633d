"""The scheme of pickup trains: what each drops, picks up and carries, and the funnel."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from railspec.core.i18n import N_, _, amount, plural
from railspec.drawing.charts import SMALL, Entries, Scale, legend, square
from railspec.drawing.shapes import (
    BLUE,
    GREEN,
    GREY,
    GRID,
    INK,
    PAGE_WIDTH,
    PALE_BLUE,
    PALE_GREY,
    RED,
    VIOLET,
    Anchor,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
)
from railspec.drawing.text_metrics import first_line, wrapped
from railspec.drawing.time_graph import downwards
from railspec.engine.operations.results import (
    DirectionWork,
    DrawnScheme,
    SectionResult,
    TimedTrain,
    TrainKind,
    Wagons,
)
from railspec.model.timetable import DAY

_CENTRE, _NAME_WIDTH, _TRACK = 70.0, 36.0, 50.0
"""Where the names stand, how wide they may be, and how far to each side the trains run."""
_FUNNEL = (147.0, 177.0)
_TALLEST = 215.0
_HEAVIEST = Pen(RED, 0.7, arrow=True)
_ZONE = Pen(GREEN, 0.4)
_COLOURS = {1: BLUE, -1: VIOLET}
_SCHEMES = {
    DrawnScheme.FUNNEL_DOWN: N_("Funnel down"),
    DrawnScheme.FUNNEL_UP: N_("Funnel up"),
    DrawnScheme.BEST: N_("Best found"),
    DrawnScheme.OWN: N_("As given"),
}


def wagon_groups(dropped: Wagons, picked: Wagons) -> list[str]:
    """`−5/2` and `+3/0`, as loaded / empty; an empty text where there are no wagons."""
    groups = (("−", dropped), ("+", picked))
    return [f"{sign}{it.loaded}/{it.empty}" if it.total else "" for sign, it in groups]


def draw_pickup_scheme(section: SectionResult) -> tuple[Drawing, list[Drawing]]:
    """The whole; and, where that is too tall for a page, the same in pages."""
    count = len(section.model.names)
    whole = _sheet(section, range(count))
    pages = min(math.ceil(whole.height / _TALLEST), count - 1)
    ends = [round((count - 1) * page / pages) for page in range(pages + 1)]
    return whole, [_sheet(section, range(a, b + 1)) for a, b in pairwise(ends) if pages > 1]


def _sheet(section: SectionResult, stations: range) -> Drawing:
    every = section.model.names
    names = [wrapped(every[station], _NAME_WIDTH - 2, 2.9, bold=True) for station in stations]
    heights = [max(6.0, 3.5 * (name.count("\n") + 1) + 1.5) for name in names]
    gap = 9.0 if len(every) <= 14 else 5.5
    steps = ((above + below) / 2 + gap for above, below in pairwise(heights))
    rows = list(accumulate(steps, initial=12 + heights[0] / 2))
    drawing = Drawing(PAGE_WIDTH, rows[-1] + heights[-1] / 2 + 9)
    for index, (name, y, height) in enumerate(zip(names, rows, heights, strict=True)):
        yard = stations[index] not in section.model.wayside
        drawing.line(Pen(GRID, 0.2), (_CENTRE - _TRACK, y), (_CENTRE + _TRACK, y))
        drawing.line(Pen(GRID, 0.2), (_FUNNEL[0] - 2, y), (_FUNNEL[1] + 2, y))
        box = Box(
            _CENTRE - _NAME_WIDTH / 2, y - height / 2, _CENTRE + _NAME_WIDTH / 2, y + height / 2
        )
        drawing.add(
            Rectangle(box, PALE_BLUE if yard else PALE_GREY, Pen(INK, 0.35 if yard else 0.15))
        )
        drawing.add(Text(_CENTRE, y, name, size=2.9, bold=True))
    for index, stretch in enumerate(section.odd.stretches[stations.start : stations[-1]]):
        middle = rows[index] + heights[index] / 2 + gap / 2
        drawing.add(Text(_CENTRE, middle, amount(stretch.length, "km"), size=SMALL, colour=GREY))
    levels = dict(zip(stations, rows, strict=True))
    _zones(drawing, section, levels)
    _direction(drawing, section.odd, 1, levels)
    _direction(drawing, section.even, -1, levels)
    _funnel(drawing, section, levels)
    entries: Entries = [
        (None, _("−5/2 dropped and +5/2 picked up: loaded / empty")),
        (None, _("27/14 = 41: loaded / empty = all wagons on the stretch")),
        (Pen(RED, 0.7), _("heaviest stretch")),
    ]
    for n, zone in enumerate(section.zones, 1):
        if n == 1 or zone.name != str(n):
            name = first_line(zone.name, 120, SMALL)
            entries.append((_ZONE, _("{n}: zone {name}", n=n, name=name)))
    legend(drawing, 2, entries)
    return drawing


def _zones(drawing: Drawing, section: SectionResult, rows: dict[int, float]) -> None:
    """A bracket beside the stations of each zone; the legend has their names."""
    x, gates = _CENTRE + _NAME_WIDTH / 2 + 1.6, section.model.gates
    for number, zone in enumerate(section.zones, 1):
        shown = [y for station, y in rows.items() if gates[zone.from_] <= station <= gates[zone.to]]
        if not shown:
            continue
        top, bottom = shown[0] - 2.6, shown[-1] + 2.6
        drawing.line(_ZONE, (x - 1, top), (x, top), (x, bottom), (x - 1, bottom))
        drawing.add(Text(x + 0.8, top + 0.9, str(number), Anchor.START, SMALL, GREEN, True))


def _direction(drawing: Drawing, work: DirectionWork, sign: int, rows: dict[int, float]) -> None:
    """Odd trains run down the left side, and even ones up the right."""
    x, colour = _CENTRE - sign * _TRACK, _COLOURS[sign]
    inward, outward = (Anchor.START, Anchor.END)[::sign]
    title = _("Odd direction") if sign > 0 else _("Even direction")
    trains = plural("{n} train a day", "{n} trains a day", work.trains)
    drawing.add(Text(x, 3, title, size=2.9, colour=colour, bold=True))
    drawing.add(Text(x, 7, trains, colour=colour))
    symbols = ("N1", "N2") if sign > 0 else ("N4", "N3")
    most = max(stretch.wagons for stretch in work.stretches)
    for (index, top), (_next, bottom) in pairwise(rows.items()):
        stretch = work.stretches[index]
        heaviest = stretch.wagons == most > 0
        ends = [(x, top + 1.2), (x, bottom - 1.2)][::sign]
        drawing.line(_HEAVIEST if heaviest else Pen(colour, 0.35, arrow=True), *ends)
        words = f"{stretch.loaded}/{stretch.empty} = {stretch.wagons}"
        if index in (0, len(work.stretches) - 1):
            words = f"{symbols[index > 0]}: {words}"
        y = (top + bottom) / 2
        drawing.add(Text(x + sign * 2.2, y, words, inward, 2.6, RED if heaviest else INK, heaviest))
    stations = list(work.stations.values())
    for station, y in ((stations[index], y) for index, y in rows.items()):
        drawing.add(square((x, y), 0.7, colour))
        words = "\n".join(filter(None, wagon_groups(station.dropped, station.picked)))
        if words:
            drawing.add(Text(x - sign * 2.5, y, words, outward, 2.6, colour))


def _funnel(drawing: Drawing, section: SectionResult, rows: dict[int, float]) -> None:
    """The pickup trains at the times that the timetable has, so that the diagrams agree."""
    middle, gates = sum(_FUNNEL) / 2, section.model.gates
    drawing.add(Text(middle, 7, f"N1 + N4 = {section.first_end_exchange}"))
    drawing.add(Text(middle, drawing.height - 3, f"N2 + N3 = {section.last_end_exchange}"))
    trains = [train for train in section.timetable if train.kind is TrainKind.PICKUP]
    if not trains:
        return
    scheme = section.scheme or DrawnScheme.BEST
    drawing.add(Text(middle, 3, _(_SCHEMES[scheme]), size=2.9, bold=True))
    origin = _first_departure(trains, scheme)
    shifts = [(it.stops[0].departure - origin) % DAY - it.stops[0].departure for it in trains]
    end = max(it.stops[-1].arrival + shift for it, shift in zip(trains, shifts, strict=True))
    x = Scale(0, end, *_FUNNEL)
    for train, shift in zip(trains, shifts, strict=True):
        stops = [stop for stop in train.stops if gates[stop.station] in rows]
        points = (
            (x(t + shift), rows[gates[s.station]]) for s in stops for t in (s.arrival, s.departure)
        )
        pen = Pen(_COLOURS[downwards(train)], 0.4, arrow=True)
        drawing.line(pen, *dict.fromkeys(points))


def _first_departure(trains: Sequence[TimedTrain], scheme: DrawnScheme) -> float:
    """The departure that the picture starts with: the first of a funnel, after the longest lull."""
    starts = [train.stops[0].departure for train in trains]
    ways = {DrawnScheme.FUNNEL_DOWN: (1,), DrawnScheme.FUNNEL_UP: (-1,)}
    firsts = (it for it in trains if downwards(it) in ways.get(scheme, (1, -1)))
    return min(
        (train.stops[0].departure for train in firsts),
        key=lambda origin: max((start - origin) % DAY for start in starts),
    )
