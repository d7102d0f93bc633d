"""The chapter of a section."""

from collections.abc import Iterable

from railspec.core.i18n import _
from railspec.engine.operations.results import SectionResult
from railspec.report.chapters.parts import Parts, task_of
from railspec.report.chapters.sections import (
    block_trains,
    capacity,
    conclusions,
    description,
    flows,
    graph,
    idle,
    pickup,
    timetable,
)
from railspec.report.document import Block, Chapter
from railspec.report.phrases import heading

__all__ = ["chapter", "conclusions", "task", "title"]


def title(section: SectionResult) -> str:
    model = section.model
    if not model.has_day_graph:
        return heading(_("Local work of the section"), model)
    return heading(
        _("Train graph of the section") if section.timetable else _("Capacity of the section"),
        model,
    )


def task(section: SectionResult, parts: Parts) -> str:
    if section.model.has_day_graph:
        if parts >= {"capacity", "timetable", "indicators"}:
            return _(
                "to find the section's capacity, to lay its train graph and to find its indicators"
            )
        if "capacity" in parts and parts <= {"description", "intervals", "capacity", "checks"}:
            return _("to find the section's capacity")
    elif parts >= {"pickup_trains", "idle_time"}:
        if "block_trains" in parts:
            return _(
                "to plan the block trains and the pickup trains, and to find the wagons' idle time"
            )
        return _("to plan the pickup trains, and to find the wagons' idle time")
    tasks = {
        "description": _("to describe the section"),
        "intervals": _("to find the running times and the intervals"),
        "capacity": _("to find the section's capacity"),
        "flows": _("to find the flows of loaded and empty wagons"),
        "block_trains": _("to plan the block trains"),
        "pickup_trains": _("to plan the pickup trains"),
        "timetable": _("to make the day's timetable"),
        "indicators": _("to find the indicators of the graph"),
        "locomotives": _("to find how many locomotives are needed"),
        "idle_time": _("to find the wagons' idle time"),
        "stations": _("to make the timetables of the stations"),
    }
    return task_of(parts, tasks)


def chapter(name: str, section: SectionResult) -> Chapter:
    local, whole_day = bool(section.model.all_flows), section.model.has_day_graph
    times = graph.times if whole_day else timetable.of_stations
    parts: dict[str, tuple[str, Iterable[Block]]] = {
        "description": (_("The section"), description.blocks(name, section)),
        "intervals": (_("Running times and intervals"), capacity.intervals(section)),
        "capacity": (_("Capacity"), capacity.blocks(name, section)),
        "flows": (_("Loading, unloading and empties"), flows.blocks(section) if local else ()),
        "block_trains": (_("Block trains"), block_trains.blocks(section)),
        "pickup_trains": (_("Pickup trains"), pickup.blocks(name, section) if local else ()),
        "timetable": (_("The day's timetable"), timetable.blocks(name, section)),
        "indicators": (_("Indicators of the graph"), graph.indicators(section)),
        "locomotives": (_("Turnround of the locomotives"), graph.locomotives(name, section)),
        "idle_time": (_("Idle time and indicators"), idle.blocks(section) if local else ()),
        "stations": (_("Timetables of the stations"), times(section)),
    }
    return Chapter.of(title(section), parts)
