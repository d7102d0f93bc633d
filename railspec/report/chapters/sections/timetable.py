"""A section's timetable: by train, and by station."""

from collections import defaultdict
from collections.abc import Iterator

from railspec.core.i18n import _, clock
from railspec.drawing.pickup_scheme import wagon_groups
from railspec.drawing.zone_schedule import draw_zone_schedule
from railspec.engine.operations.results import (
    DrawnScheme,
    Schemes,
    SectionResult,
    Stop,
    TimedTrain,
    TrainKind,
)
from railspec.model.timetable import DAY
from railspec.report.chapters.sections import graph
from railspec.report.document import Block, Cell, Column, Conclusion, Figure, Paragraph, Table
from railspec.report.phrases import shown


def blocks(name: str, section: SectionResult) -> Iterator[Block]:
    if section.busiest_day and section.is_timed:
        yield Paragraph(_("The day is the calendar's busiest, day {n}.", n=section.busiest_day))
    model = section.model
    if not (model.all_flows or section.timetable or section.obstacle):
        return
    if section.schemes:
        yield from _schemes(section, section.schemes)
    for it in section.holds:
        text = _("Train {train} is held at {station} for {time} in all, which saves wagon-hours.")
        yield Paragraph(text.format(train=it.train, station=it.station, time=shown(it.time, "min")))
    if section.is_timed:
        yield from graph.laying(section)
    if section.timetable and not model.has_day_graph:
        columns = [
            Column(h)
            for h in (
                _("Train"),
                _("Kind"),
                _("Zone"),
                _("From"),
                _("Leaves"),
                _("To"),
                _("Arrives"),
            )
        ]
        columns.append(Column(_("On its way"), "h", 2))
        yield Table(
            _("Trains of the day"), columns, map(_summary, section.timetable)
        ).without_empty_columns()
    if section.is_timed and model.all_flows:
        text = _(
            "Wagons of the pickup trains stand {hours} wagon-hours a day.",
            hours=shown(section.pickup_wagon_hours, "", 1),
        )
        yield Conclusion(text)
    elif not section.is_timed:
        yield Conclusion(_("No timetable can be made."), False)
    whole, pages = draw_zone_schedule(section)
    caption = _("Graph of the trains") if model.has_day_graph else _("Zone schedule of the section")
    yield Figure(f"{name}.zone-schedule", caption, whole, graphviz=True, pages=pages)


def _schemes(section: SectionResult, schemes: Schemes) -> Iterator[Block]:
    yield Paragraph(
        _(
            "In a textbook scheme, the second train of a pair calls at the station next to one "
            "yard just when the first one's wagons are ready there. Starting from both schemes, "
            "each train is then tried at every minute of the day, round all the others."
        )
    )
    names = section.model.names
    tried = {
        DrawnScheme.FUNNEL_UP: (_("Funnel up"), names[0], schemes.first_yard),
        DrawnScheme.FUNNEL_DOWN: (_("Funnel down"), names[-1], schemes.last_yard),
        DrawnScheme.BEST: (_("Best found"), None, schemes.best),
    }
    columns = [
        Column(_("Scheme")),
        Column(_("Short interval at")),
        Column(_("The even train leaves after the odd one by")),
        Column(_("Wagon-hours"), "", 1),
    ]
    rows: list[list[Cell]] = [
        [name, yard, *((_hours(s.offset), s.wagon_hours) if s else (_("does not fit"), None))]
        for name, yard, s in tried.values()
    ]
    drawn = section.scheme or DrawnScheme.BEST
    if drawn is DrawnScheme.OWN:
        rows.append([_("As given"), None, None, section.pickup_wagon_hours])
    marked = frozenset({[*tried, DrawnScheme.OWN].index(drawn)})
    yield Table(
        _("Schemes compared"),
        columns,
        rows,
        marked=marked,
        marks=_("The adopted scheme is shaded."),
    )
    yield Paragraph(scheme_in_words(section))
    if section.model.through_pairs:
        yield Paragraph(_("These figures are without the through trains, which are laid next."))


def _hours(minutes: float) -> str:
    return " ".join(map(shown, divmod(round(minutes), 60), ("h", "min")))


def scheme_in_words(section: SectionResult) -> str:
    names = section.model.names
    return {
        DrawnScheme.FUNNEL_UP: _(
            "The pickup trains are laid funnel up, with the short interval at {yard}.",
            yard=names[0],
        ),
        DrawnScheme.FUNNEL_DOWN: _(
            "The pickup trains are laid funnel down, with the short interval at {yard}.",
            yard=names[-1],
        ),
        DrawnScheme.OWN: _("The pickup trains keep the times that are given."),
    }.get(
        section.scheme or DrawnScheme.BEST,
        _("The pickup trains are laid at the times that gave the fewest wagon-hours."),
    )


def _summary(train: TimedTrain) -> list[Cell]:
    first, last = train.stops[0], train.stops[-1]
    hours = (last.arrival - first.departure) / 60
    return [
        str(train.number),
        _(train.kind),
        train.zone,
        first.station,
        clock(first.departure),
        last.station,
        clock(last.arrival),
        hours,
    ]


def of_stations(section: SectionResult) -> Iterator[Block]:
    if not section.is_timed:
        return
    yield Paragraph(_("A group of wagons is given as loaded / empty."))
    calls: dict[str, list[tuple[TimedTrain, Stop]]] = defaultdict(list)
    for train in section.timetable:
        for stop in train.stops:
            calls[stop.station].append((train, stop))
    headings = (
        _("Train"),
        _("Kind"),
        _("Direction"),
        _("Arrives"),
        _("Leaves"),
        _("Drops"),
        _("Picks up"),
    )
    for name in section.model.names:
        own = sorted(calls[name], key=lambda call: call[1].arrival % DAY)
        mixed = any(train.kind is TrainKind.FIXED for train, _stop in own)
        working = frozenset(
            n for n, (_t, s) in enumerate(own) if mixed and s.dropped.total + s.picked.total
        )
        rows = (_call(train, stop) for train, stop in own)
        yield Table(
            _("Timetable of station {name}", name=name),
            list(map(Column, headings)),
            rows,
            marked=working,
            marks=_("The trains that have work there are shaded."),
            subject=_("Timetables of the stations"),
        )


def _call(train: TimedTrain, stop: Stop) -> list[Cell]:
    first, last = stop is train.stops[0], stop is train.stops[-1]
    groups = wagon_groups(stop.dropped, stop.picked)
    passes = stop.arrival == stop.departure and not (first or last or any(groups))
    arrives = _("passes") if passes else None if first else clock(stop.arrival)
    leaves = None if last else clock(stop.departure)
    return [str(train.number), _(train.kind), _(train.direction), arrives, leaves, *groups]
