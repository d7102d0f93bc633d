"""A line's capacity."""

from collections.abc import Iterator, Sequence

from railspec.core.i18n import _, listed
from railspec.core.rounding import DUST
from railspec.engine.capacity.results import PairTime
from railspec.engine.economics.estimator import total
from railspec.engine.line.results import LineResult
from railspec.model.alignment import Capacity
from railspec.report.chapters.capacity import limiting_stretch
from railspec.report.chapters.inputs import assumptions
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, calculations
from railspec.report.phrases import shown


def blocks(name: str, line: LineResult) -> Iterator[Block]:
    capacity, traffic = line.capacity, line.model.capacity
    if capacity is None or traffic is None:
        return
    yield from assumptions(Capacity, capacity.assumed, line.model.method)
    if capacity.needed_pairs is None:
        yield Conclusion(_("A figure is missing, so capacity is not checked."), False)
        return
    yield from calculations(capacity.steps)
    yield Paragraph(
        _("Times are those of the design train at its balancing speeds, within the speed limits.")
    )
    if line.model.tracks == 1:
        yield _elements(line, capacity.elements)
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
            listed(line.model.posts.picket(int(loop.chainage)) for loop in s.loops) or None,
        ]
        for s in capacity.stretches
    ]
    failed = frozenset(n for n, stretch in enumerate(capacity.stretches) if not stretch.fits)
    yield Table(
        _("Capacity of the stretches"),
        columns,
        rows,
        marked=failed,
        marks=_("The shaded rows do not pass."),
    ).without_empty_columns()
    yield from limiting_stretch(name, capacity)
    yield from conclusion(line)


def conclusion(line: LineResult) -> Iterator[Conclusion]:
    if (capacity := line.capacity) is None or capacity.needed_pairs is None:
        return
    text = (
        _("Every stretch carries the {needed} pairs a day that are needed.")
        if capacity.fits
        else _("Not every stretch carries the {needed} pairs a day that are needed.")
    )
    text = text.format(needed=shown(capacity.needed_pairs, "", 1))
    given, carrying = capacity.freight_pairs, capacity.traffic_pairs
    short = given is not None and carrying is not None and given < carrying - DUST
    if short:
        text += " " + _(
            "That rests on the {given} pairs of freight trains that are given; the traffic takes "
            "{carrying}.",
            given=shown(given),
            carrying=shown(carrying, "", 1),
        )
    yield Conclusion(text, bool(capacity.fits) and not short)


def _elements(line: LineResult, times: Sequence[PairTime]) -> Table:
    ways = _("forward"), _("backward")
    columns = [
        Column(_("Element")),
        *(Column(way, "‰", 2, over=_("Reduced grade")) for way in ways),
        Column(_("Length"), "km", 3),
        *(Column(way, "min", 2, over=_("Time for a kilometre")) for way in (*ways, _("both"))),
        Column(_("Time both ways"), "min", 2),
        Column(_("Running sum"), "min", 2),
        Column(_("Ends at")),
    ]

    def row(it: PairTime) -> list[Cell]:
        grade, km = line.elements[it.element - 1], it.length / 1000
        both = total((it.forward_time, it.backward_time))
        rates = (t and t / km for t in (it.forward_time, it.backward_time, both))
        loop = (
            _("loop, {place}", place=line.model.posts.picket(it.start + it.length))
            if it.loop
            else ""
        )
        grades = grade.reduced_grade, grade.backward_reduced_grade
        return [it.element, *grades, km, *rates, both, it.total, it.station or loop]

    ends = frozenset(n for n, it in enumerate(times) if it.station or it.loop)
    return Table(
        _("Time of a pair of trains, by element"),
        columns,
        map(row, times),
        marked=ends,
        marks=_("The shaded rows end a stretch."),
    )
