"""The graph of a whole day: how it was laid, its indicators, its locomotives and its times."""

from collections.abc import Iterator, Sequence

from railspec.core.i18n import _, clock
from railspec.drawing.locomotive_links import draw_links
from railspec.engine.operations.graph_results import Locomotives, TrainIndicators
from railspec.engine.operations.results import SectionResult, Stop, TimedTrain, TrainKind
from railspec.model.timetable import Heading
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import shown

_TRAINS_IN_A_TABLE = 8


def laying(section: SectionResult) -> Iterator[Block]:
    model = section.model
    if not model.through_pairs:
        return
    text = _(
        "The through trains are laid round the other trains, each on its quickest path. "
        "Neighbouring trains are then taken out and laid again many times, and the graph with the "
        "least time on the way is kept."
    )
    if model.evenly_spaced:
        text += " " + _("The trains of a direction leave in equal shares of the day, one in each.")
    yield Paragraph(text)
    yield Conclusion(laid_in_words(section), section.through.trains == section.through.wanted)


def laid_in_words(section: SectionResult) -> str:
    through = section.through
    if through.trains == through.wanted:
        text = _("The graph has all its through trains: {odd} odd and {even} even.")
    else:
        text = _(
            "The graph holds only {odd} odd and {even} even through trains, of {wanted} in all."
        )
    return text.format(odd=through.odd_trains, even=through.even_trains, wanted=through.wanted)


def indicators(section: SectionResult) -> Iterator[Block]:
    if not (section.model.has_day_graph and section.timetable):
        return
    columns = [
        Column(_("Train")),
        Column(_("Leaves")),
        Column(_("Arrives")),
        Column(_("Run"), "km"),
        *(Column(h, "h", 2, over=_("Time")) for h in (_("on the way"), _("in motion"))),
        Column(_("Stops")),
        *(Column(h, "km/h", 1, over=_("Speed")) for h in (_("sectional"), _("technical"))),
    ]

    def figures(it: TrainIndicators) -> list[Cell]:
        times = it.total_time, it.running_time
        return [it.train_km, *times, it.stops, it.sectional_speed, it.technical_speed]

    rows: dict[bool, list[list[Cell]]] = {True: [], False: []}
    for train, own in zip(section.timetable, section.train_indicators, strict=True):
        ends = clock(train.stops[0].departure), clock(train.stops[-1].arrival)
        rows[train.kind is TrainKind.THROUGH].append([str(train.number), *ends, *figures(own)])
    if rows[True]:
        total: list[Cell] = [_("In all"), "", "", *figures(section.through)]
        yield Table(_("Indicators of the through trains"), columns, rows[True], total)
    if rows[False]:
        total = [_("All trains"), "", "", *figures(section.all_trains)]
        yield Table(_("Indicators of the other trains"), columns, rows[False], total)
    yield from calculations(section.steps["speeds"])
    if section.through.trains:
        yield Conclusion(speeds_in_words(section))
    used: list[list[Cell]] = [
        [name, section.tracks_used[name], it.tracks]
        for name, it in zip(section.model.names, section.model.points, strict=True)
    ]
    headings = [Column(_("Station")), Column(_("Most trains at once")), Column(_("Tracks"))]
    yield Table(
        _("Use of the stations' tracks"), headings, used[1:-1] or used
    ).without_empty_columns()


def speeds_in_words(section: SectionResult) -> str:
    through = section.through
    return _(
        "The through trains have a sectional speed of {sectional} and a technical speed of "
        "{technical}; the ratio is {ratio}. If no train ever waited, the sectional speed would be "
        "{bound}.",
        sectional=shown(through.sectional_speed, "km/h", 1),
        technical=shown(through.technical_speed, "km/h", 1),
        ratio=shown(through.speed_ratio, "", 2),
        bound=shown(through.best_sectional_speed, "km/h", 1),
    )


def arrival_and_departure_columns() -> Iterator[Column]:
    for event in (_("Arrive"), _("Leave")):
        yield from (Column(_("train"), over=event), Column(_("at"), over=event))


def locomotives(name: str, section: SectionResult) -> Iterator[Block]:
    if (found := section.locomotives) is None:
        return
    yield Paragraph(
        _(
            "At each yard, a locomotive takes a through train that leaves at least the turnaround "
            "time after its arrival. Trains are linked for the least total wait. Other trains have "
            "locomotives of their own."
        )
    )
    columns = [Column(_("Station")), *arrival_and_departure_columns(), Column(_("Stand"), "min")]
    rows: Iterator[list[Cell]] = (
        [
            it.yard,
            str(it.arrives_with),
            clock(it.arrival),
            str(it.leaves_with),
            clock(it.departure),
            it.wait,
        ]
        for it in found.links
    )
    total: list[Cell] = [_("In all"), "", "", "", "", round(60 * found.time_at_yards)]
    yield Table(_("Links of the locomotives"), columns, rows, total)
    yield from calculations(section.steps["fleet"])
    yield Conclusion(fleet_in_words(found))
    whole, pages = draw_links(section, found)
    yield Figure(f"{name}.locomotives", _("Working day of the locomotives"), whole, pages=pages)


def fleet_in_words(found: Locomotives) -> str:
    return _(
        "The fleet of locomotives for the through trains is {fleet}, and each runs {run} a day.",
        fleet=found.fleet,
        run=shown(found.daily_run, "km", 0),
    )


def times(section: SectionResult) -> Iterator[Block]:
    """A row for each station, and a column for each train."""
    if section.timetable:
        yield Paragraph(_("Where a train stops, its arrival stands above its departure."))
    for way, caption in (
        (Heading.ODD, _("Timetable of the odd trains")),
        (Heading.EVEN, _("Timetable of the even trains")),
    ):
        own = (train for train in section.timetable if train.direction is way)
        trains = sorted(own, key=lambda train: train.stops[0].departure)
        names = section.model.names[:: 1 if way is Heading.ODD else -1]
        for first in range(0, len(trains), _TRAINS_IN_A_TABLE):
            yield _times(caption, names, trains[first:][:_TRAINS_IN_A_TABLE])


def _times(caption: str, stations: Sequence[str], trains: Sequence[TimedTrain]) -> Table:
    def cell(stop: Stop) -> str:
        return "\n".join(map(clock, dict.fromkeys((stop.arrival, stop.departure))))

    cells = [{stop.station: cell(stop) for stop in train.stops} for train in trains]
    columns = [Column(_("Station")), *(Column(str(train.number)) for train in trains)]
    return Table(
        caption, columns, ([name, *(it.get(name, "") for it in cells)] for name in stations)
    )
