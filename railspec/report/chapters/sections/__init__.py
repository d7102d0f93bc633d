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
from railspec.report.document import Block, Chapter
from railspec.report.phrases import heading

__all__ = ["chapter", "conclusions", "task", "title"]


def title(section: SectionResult) -> str:
    return heading(_("Local work of the section"), section.model)


def task(section: SectionResult) -> str:
    if section.model.block_trains:
        return _(
            "to plan the block trains and the pickup trains, and to find the wagons' idle time"
        )
    return _("to plan the pickup trains, and to find the wagons' idle time")


def chapter(name: str, section: SectionResult) -> Chapter:
    parts: dict[str, tuple[str, Iterable[Block]]] = {
        "description": (_("The section"), description.blocks(name, section)),
        "flows": (_("Loading, unloading and empties"), flows.blocks(section)),
        "block_trains": (_("Block trains"), block_trains.blocks(section)),
        "pickup_trains": (_("Pickup trains"), pickup.blocks(name, section)),
        "timetable": (_("The day's timetable"), timetable.blocks(name, section)),
        "idle_time": (_("Idle time and indicators"), idle.blocks(section)),
        "stations": (_("Timetables of the stations"), timetable.of_stations(section)),
    }
    return Chapter.of(title(section), parts)
