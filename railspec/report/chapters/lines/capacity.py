"""A line's capacity."""

from collections.abc import Iterator

from railspec.core.i18n import _, listed, picket
from railspec.engine.line.results import LineResult
from railspec.model.alignment import Capacity
from railspec.report.chapters.inputs import assumptions
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, calculations
from railspec.report.phrases import shown


def blocks(line: LineResult) -> Iterator[Block]:
    capacity, traffic = line.capacity, line.model.capacity
    if capacity is None or traffic is None:
        return
    yield from assumptions(Capacity, capacity.assumed, line.model.method.name)
    if capacity.needed_pairs is None:
        yield Conclusion(
            _("A figure is missing, so capacity is not checked: see the findings."), False
        )
        return
    yield from calculations(capacity.steps)
    yield Paragraph(
        _(
            "Times are those of {train} at its balancing speeds, under the ceiling.",
            train=traffic.train.name,
        )
    )
    columns = [Column(_("Stretch")), Column(_("Length"), "km", 2)]
    columns += [
        Column(h, "min", 1, over=_("Time")) for h in (_("forward"), _("backward"), _("in all"))
    ]
    columns += [Column(_("Available pairs a day"), "", 1), Column(_("Loops proposed at"))]
    rows: list[list[Cell]] = [
        [
            f"{s.from_} – {s.to}",
            s.length / 1000,
            s.forward_time,
            s.backward_time,
            s.time,
            s.available_pairs,
            listed(picket(int(loop.chainage), 0) for loop in s.loops) or None,
        ]
        for s in capacity.stretches
    ]
    failed = frozenset(n for n, stretch in enumerate(capacity.stretches) if not stretch.fits)
    yield Table(
        _("Capacity of the stretches"), columns, rows, marked=failed
    ).without_empty_columns()
    text = (
        _("Every stretch carries the {needed} pairs a day that are needed.")
        if capacity.fits
        else _(
            "Not every stretch carries the {needed} pairs a day that are needed: see the findings."
        )
    )
    yield Conclusion(text.format(needed=shown(capacity.needed_pairs, "", 1)), bool(capacity.fits))
