"""The chapter of a suburban line."""

from collections.abc import Iterator

from railspec.core.i18n import _, listed, plural
from railspec.drawing.suburban import draw_suburban
from railspec.engine.operations.results import TimedTrain
from railspec.engine.suburban.results import PatternResult, SuburbanResult
from railspec.model.timetable import Heading
from railspec.report.chapters.parts import Parts, task_of
from railspec.report.document import (
    Block,
    Cell,
    Chapter,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
    yes_or_no,
)
from railspec.report.phrases import heading, shown

_TRAINS_IN_A_TABLE = 10


def title(line: SuburbanResult) -> str:
    return heading(_("Suburban traffic on the line"), line.model)


def task(parts: Parts) -> str:
    if parts >= {"zones", "patterns", "peak"}:
        return _("to divide the suburban line into zones, and to choose and draw its timetable")
    tasks = {
        "zones": _("to divide the suburban line into zones"),
        "patterns": _("to choose between a parallel and a zonal timetable"),
        "peak": _("to draw the timetable of the peak hour"),
    }
    return task_of(parts, tasks)


def chapter(name: str, line: SuburbanResult) -> Chapter:
    parts = {
        "zones": (_("Zones and trains"), _zones(line)),
        "patterns": (_("Parallel and zonal timetables"), _patterns(line)),
        "peak": (_("The peak hour"), _peak(name, line)),
    }
    return Chapter.of(title(line), parts)


def conclusions(line: SuburbanResult, parts: Parts) -> Iterator[str]:
    for name, blocks in (("zones", _zones(line)), ("patterns", _patterns(line))):
        if name in parts:
            yield from (it.text for it in blocks if isinstance(it, Conclusion))
    if "peak" in parts:
        yield _(
            "Trains in the peak hour: {peak}. Train sets needed: {sets}.",
            peak=line.peak_trains,
            sets=line.chosen.train_sets,
        )


def _zones(line: SuburbanResult) -> Iterator[Block]:
    model = line.model
    columns = [
        Column(_("Stretch")),
        Column(_("Ends at"), "km"),
        Column(_("Passengers a day, one way")),
        Column(_("Peak share"), "%"),
    ]
    rows = (
        (f"{near.name} – {far.name}", km, far.passengers, share)
        for near, far, km, share in zip(
            model.stations, model.stations[1:], model.distances[1:], model.peak_shares, strict=False
        )
    )
    yield Table(_("Passengers"), columns, rows)
    if model.most_zones:
        yield Paragraph(
            _(
                "Of all splits into at most {n} zones, this one has the fewest train-km.",
                n=model.most_zones,
            )
        )
    yield from calculations(line.steps["zones"])
    columns = [
        Column(_("Zone"), symbol="k"),
        Column(_("Trains turn at")),
        Column(_("Distance"), "km", symbol="L"),
        Column(_("Greatest density"), symbol="G_k"),
        Column(_("Trains a day"), symbol="N"),
        Column(_("In the peak hour"), symbol="N_p"),
        Column(_("Stops cost"), "min", symbol="Δt"),
    ]
    zones = (
        (str(n), z.station, z.distance, z.density, z.trains, z.peak_trains, z.stop_cost)
        for n, z in enumerate(line.zones, 1)
    )
    yield Table(
        _("Zones"), columns, zones, [_("In all"), "", "", "", line.trains, line.peak_trains, ""]
    )
    yield Conclusion(
        plural(
            "{n} train a day runs each way, and turns at {stations}.",
            "{n} trains a day run each way, and turn at {stations}.",
            line.trains,
            stations=listed(zone.station for zone in line.zones),
        )
    )


def _patterns(line: SuburbanResult) -> Iterator[Block]:
    yield Paragraph(
        _(
            "In a parallel timetable every train stops everywhere. In a zonal one each runs "
            "non-stop to its own zone, the farthest first. The period holds one train for each "
            "zone."
        )
    )
    yield from calculations(line.steps["patterns"])

    def facts(pattern: PatternResult) -> list[Cell]:
        return [
            shown(pattern.period, "min", 1),
            shown(pattern.trains_per_hour, "", 1),
            shown(pattern.passenger_hours, "", 0),
            shown(pattern.train_sets),
            shown(pattern.peak_span, "min", 1),
            yes_or_no(pattern.fits),
        ]

    names = [
        _("Period"),
        _("Trains an hour that it can carry"),
        _("Passenger-hours a day, one way"),
        _("Train sets"),
        _("Time that the peak hour's trains take"),
        _("They fit into the hour"),
    ]
    columns = [Column(_("Quantity")), Column(_("Parallel")), Column(_("Zonal"))]
    yield Table(
        _("The two timetables"),
        columns,
        zip(names, facts(line.parallel), facts(line.zonal), strict=True),
    )
    if not line.chosen.fits:
        text = _("The peak hour's trains do not fit into the {pattern} timetable.")
    elif line.model.pattern:
        text = _("The {pattern} timetable is the author's choice.")
    else:
        text = _(
            "The {pattern} timetable is chosen: of those that fit, it has the fewest "
            "passenger-hours."
        )
    yield Conclusion(text.format(pattern=_(line.pattern)), line.chosen.fits)


def _peak(name: str, line: SuburbanResult) -> Iterator[Block]:
    yield Paragraph(
        _(
            "Times are minutes from the start of the hour. Trains to the terminal mirror those "
            "from it, and are timed for the fewest train sets. A bar marks a station that is "
            "passed."
        )
    )
    for way, caption in (
        (Heading.ODD, _("Trains from the terminal")),
        (Heading.EVEN, _("Trains to the terminal")),
    ):
        trains = [train for train in line.timetable if train.direction is way]
        stations = [s.name for s in line.model.stations][:: 1 if way is Heading.ODD else -1]
        for first in range(0, len(trains), _TRAINS_IN_A_TABLE):
            part = trains[first : first + _TRAINS_IN_A_TABLE]
            times = list(map(_times, part))
            columns = [Column(_("Station")), *(Column(str(train.number), "", 1) for train in part)]
            yield Table(
                caption, columns, ([s, *(own.get(s, "") for own in times)] for s in stations)
            )
    whole, pages = draw_suburban(line)
    caption = _("Zone schedule of the suburban trains")
    yield Figure(f"{name}.zone-schedule", caption, whole, graphviz=True, pages=pages)


def _times(train: TimedTrain) -> dict[str, Cell]:
    ends = train.stops[0], train.stops[-1]
    return {
        stop.station: stop.departure if stop.departure > stop.arrival or stop in ends else "|"
        for stop in train.stops
    }
