"""How a section's work is organised, in sentences."""

from collections.abc import Callable, Iterator

from railspec.core.i18n import _, listed, plural
from railspec.engine.operations.results import SectionResult, TrainKind
from railspec.report.chapters.capacity import in_words
from railspec.report.chapters.parts import Parts
from railspec.report.chapters.sections import graph
from railspec.report.chapters.sections.block_trains import route
from railspec.report.chapters.sections.timetable import scheme_in_words
from railspec.report.phrases import shown


def paragraphs(section: SectionResult, parts: Parts) -> Iterator[str]:
    # For each paragraph: the part that its sentences sum up, and what writes them.
    topics: list[dict[str, Callable[[SectionResult], Iterator[str]]]] = []
    if section.model.has_day_graph:
        topics += [
            {"capacity": _capacity},
            {"timetable": _graph, "indicators": _speeds, "locomotives": _fleet},
        ]
    if section.model.all_flows:
        topics += [
            {"block_trains": _block_trains},
            {"timetable": _trips, "flows": _empties},
            {"pickup_trains": _pickup_trains, "timetable": _scheme},
            {"idle_time": _indicators},
        ]
    for topic in topics:
        if said := [it for name, write in topic.items() if name in parts for it in write(section)]:
            yield " ".join(said)


def _capacity(section: SectionResult) -> Iterator[str]:
    if section.capacity:
        yield in_words(section.capacity)


def _graph(section: SectionResult) -> Iterator[str]:
    if section.through.wanted:
        yield graph.laid_in_words(section)


def _speeds(section: SectionResult) -> Iterator[str]:
    if section.through.trains:
        yield graph.speeds_in_words(section)


def _fleet(section: SectionResult) -> Iterator[str]:
    if section.locomotives:
        yield graph.fleet_in_words(section.locomotives)


def _block_trains(section: SectionResult) -> Iterator[str]:
    for train in section.block_trains:
        counted = (
            plural("{n} stepped train a month", "{n} stepped trains a month", train.per_month)
            if train.stepped
            else plural("{n} sender train a month", "{n} sender trains a month", train.per_month)
        )
        yield _("The plan has {trains}: {route}.", trains=counted, route=route(train))
    if section.block_trains:
        share = shown(section.routed_share, "%", 1)
        yield _("Block trains take {share} of the loading.", share=share)
    elif section.model.block_trains:
        yield _("No block train runs: all wagons go in pickup trains.")


def _trips(section: SectionResult) -> Iterator[str]:
    trips = (it.stops[0] for it in section.timetable if it.kind is TrainKind.TRIP)
    if yards := list(dict.fromkeys(stop.station for stop in trips if stop.picked.empty)):
        yield _("Trip trains bring the block trains' empties from {yards}.", yards=listed(yards))


def _empties(section: SectionResult) -> Iterator[str]:
    model = section.model
    for yard in (model.names[0], model.names[-1]):
        if sent := sum(it.wagons for it in section.empties if it.from_ == yard):
            yield plural(
                "Pickup trains bring {n} empty wagon a day from {yard}.",
                "Pickup trains bring {n} empty wagons a day from {yard}.",
                sent,
                yard=yard,
            )
        if taken := sum(it.wagons for it in section.empties if it.to == yard):
            yield plural(
                "Pickup trains take {n} empty wagon a day away to {yard}.",
                "Pickup trains take {n} empty wagons a day away to {yard}.",
                taken,
                yard=yard,
            )


def _pickup_trains(section: SectionResult) -> Iterator[str]:
    yield _(
        "The pickup trains a day number {odd} in the odd direction and {even} in the even.",
        odd=section.odd.trains,
        even=section.even.trains,
    )
    if section.zones:
        zones = listed(f"{zone.from_} – {zone.to}" for zone in section.zones)
        yield _("They work in zones: {zones}.", zones=zones)


def _scheme(section: SectionResult) -> Iterator[str]:
    if section.scheme:
        yield scheme_in_words(section)
    if not section.is_timed:
        yield _("No timetable can be made.")


def _indicators(section: SectionResult) -> Iterator[str]:
    if section.mean_idle is not None:
        yield _(
            "The local wagons, {wagons} a day, stand {hours} wagon-hours. That is {mean} for a "
            "wagon, and {each} for a cargo operation. The factor of double operations is {factor}.",
            wagons=section.local_wagons,
            hours=shown(section.wagon_hours, "", 1),
            mean=shown(section.mean_idle, "h", 2),
            each=shown(section.idle_per_operation, "h", 2),
            factor=shown(section.double_operations, "", 2),
        )
