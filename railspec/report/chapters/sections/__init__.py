"""The chapter of a section."""

from collections.abc import Iterable

from railspec.core.i18n import _
from railspec.engine.operations.results import SectionResult
from railspec.report.chapters.sections import (
    block_trains,
    conclusions,
    description,
    flows,
    idle,
    pickup,
    timetable,
)
from railspec.report.document import Block, Chapter, KeyFigures, Paragraph
from railspec.report.phrases import heading, shown


def key_figures(section: SectionResult) -> KeyFigures:
    figures = [
        (_("Pickup trains, odd / even"), f"{section.odd.trains} / {section.even.trains}"),
        (_("Local wagons a day"), shown(section.local_wagons)),
        (_("Wagon-hours"), shown(section.wagon_hours, "", 1)),
        (_("Mean idle time"), shown(section.mean_idle, "h", 2)),
    ]
    if section.model.block_trains:
        figures.append(
            (_("Block trains a month"), shown(sum(b.per_month for b in section.block_trains)))
        )
        figures.append((_("Routed share"), shown(section.routed_share, "%", 1)))
    return KeyFigures(heading(section.model), figures)


def chapter(name: str, section: SectionResult) -> Chapter:
    parts: dict[str, Iterable[Block]] = {
        _("The section"): description.blocks(name, section),
        _("Loading, unloading and empties"): flows.blocks(section),
        _("Block trains"): block_trains.blocks(section),
        _("Pickup trains"): pickup.blocks(name, section),
        _("The day's timetable"): timetable.blocks(name, section),
        _("Idle time and indicators"): idle.blocks(section),
        _("Timetables of the stations"): timetable.of_stations(section),
        _("Conclusions"): map(Paragraph, conclusions.paragraphs(section)),
    }
    return Chapter.of(heading(section.model), parts)
