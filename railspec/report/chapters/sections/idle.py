"""A section's idle time and indicators."""

from collections.abc import Iterator

from railspec.core.i18n import _, clock
from railspec.engine.operations.results import Indicators, SectionResult
from railspec.report.chapters.sections.graph import arrival_and_departure_columns
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, calculations
from railspec.report.phrases import shown


def blocks(section: SectionResult) -> Iterator[Block]:
    if section.is_timed:
        text = _(
            "The day repeats. A wagon leaves with a train that departs at least {handling} after "
            "it arrived, and wagons are matched to departures for the least wagon-hours.",
            handling=shown(section.model.handling_time / 60, "h"),
        )
        if any(group.in_ for station in section.stations.values() for group in station.standing):
            text += " " + _("A wagon leaves only as its own kind.")
        if section.block_trains:
            text += " " + _(
                "A block train's group stands at its loading station from the arrival of its "
                "empties to its own departure."
            )
        yield Paragraph(text)
        yield _standing(section)
    columns = {
        "local_wagons": Column(_("Local wagons"), symbol="n_l"),
        "loaded": Column(_("Loaded"), symbol="U_l"),
        "unloaded": Column(_("Unloaded"), symbol="U_u"),
        "wagon_hours": Column(_("Wagon-hours"), "", 1, "B"),
        "mean_idle": Column(_("Mean idle time"), "h", 2),
        "idle_per_operation": Column(_("Idle per operation"), "h", 2),
        "double_operations": Column(_("Double operations"), "", 2),
    }

    def row(name: str, indicators: Indicators) -> list[Cell]:
        return [name, *(getattr(indicators, field) for field in columns)]

    rows = (row(name, station) for name, station in section.stations.items())
    headings = [Column(_("Station")), *columns.values()]
    yield Table(_("Indicators of local work"), headings, rows, row(_("Section"), section))
    yield from calculations(section.steps["indicators"])
    if section.mean_idle is not None:
        yield Conclusion(
            _(
                "Local wagons stand {hours} wagon-hours a day, or {mean} each.",
                hours=shown(section.wagon_hours, "", 1),
                mean=shown(section.mean_idle, "h", 2),
            )
        )


def _standing(section: SectionResult) -> Table:
    columns = [Column(_("Station")), Column(_("Kind of wagon")), Column(_("Wagons"))]
    columns += arrival_and_departure_columns()
    columns += [Column(_("Idle time"), "h", 2), Column(_("Wagon-hours"), "", 1)]
    rows: list[list[Cell]] = [
        [
            "" if position else name,
            group.in_,
            group.wagons,
            str(group.arrives_with),
            clock(group.arrival),
            str(group.leaves_with),
            clock(group.departure),
            (group.departure - group.arrival) / 60,
            group.wagon_hours,
        ]
        for name, station in section.stations.items()
        for position, group in enumerate(station.standing)
    ]
    total: list[Cell] = [
        _("Section"),
        None,
        section.local_wagons,
        "",
        "",
        "",
        "",
        section.mean_idle,
        section.wagon_hours,
    ]
    return Table(_("Idle time of wagons"), columns, rows, total).without_empty_columns()
