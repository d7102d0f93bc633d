"""A section's running times, station intervals and capacity."""

from collections.abc import Iterator

from railspec.core.i18n import N_, _
from railspec.engine.operations.conditions import interval_source
from railspec.engine.operations.results import SectionResult
from railspec.model.section import Section
from railspec.report.chapters.capacity import in_words, limiting_stretch
from railspec.report.chapters.inputs import assumptions
from railspec.report.document import (
    Block,
    Cell,
    Citation,
    Column,
    Conclusion,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import shown

_INTERVALS = {
    "headway": N_("Headway"),
    "following_interval": N_("Interval between following trains"),
    "arrival_interval": N_("Interval between opposing arrivals"),
    "crossing_interval": N_("Crossing interval"),
    "time_to_start": N_("Time added for a start"),
    "time_to_stop": N_("Time added for a stop"),
}


def intervals(section: SectionResult) -> Iterator[Block]:
    model = section.model
    if not (model.has_day_graph or model.intervals):
        return
    if model.has_day_graph:
        yield from calculations(section.steps["running"])
        yield _running_times(section)
    if section.steps["intervals"]:
        yield Paragraph(_("Each interval that is worked out is rounded up to a whole minute."))
        yield from calculations(section.steps["intervals"])
    rows = [
        [_(label), shown(time, "min"), Citation.of(interval_source(model, name))]
        for name, label in _INTERVALS.items()
        if (time := getattr(section.intervals, name)) is not None
    ]
    columns = list(map(Column, (_("Quantity"), _("Value"), _("Source"))))
    yield Table(_("Adopted intervals and added times"), columns, rows).without_empty_columns()


def _running_times(section: SectionResult) -> Table:
    over = _("Running time, without starts and stops")
    columns = [Column(_("Stretch")), Column(_("Length"), "km")]
    columns += [Column(way, "min", over=over) for way in (_("odd"), _("even"), _("in all"))]
    pairs = list(zip(section.odd.stretches, section.even.stretches, strict=True))
    numbers = [
        (a.length, a.running_time, b.running_time, a.running_time + b.running_time)
        for a, b in pairs
    ]
    rows: Iterator[list[Cell]] = (
        [f"{it.from_} – {it.to}", *row] for (it, _back), row in zip(pairs, numbers, strict=True)
    )
    total: list[Cell] = [_("In all"), *map(sum, zip(*numbers, strict=True))]
    return Table(_("Lengths and running times of the stretches"), columns, rows, total)


def blocks(name: str, section: SectionResult) -> Iterator[Block]:
    if (capacity := section.capacity) is None or not section.model.has_day_graph:
        return
    if capacity.needed_pairs:
        yield from assumptions(Section, capacity.assumed, section.model.method, "removals")
        yield from calculations(capacity.steps[:1])
    yield from limiting_stretch(name, capacity)
    yield Conclusion(in_words(capacity), bool(capacity.fits))
