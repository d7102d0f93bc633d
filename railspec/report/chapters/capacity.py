"""What lines and sections both say of their capacity."""

from collections.abc import Iterator

from attrs import evolve

from railspec.core.i18n import N_, _
from railspec.drawing.crossing_schemes import draw_chain, draw_schemes
from railspec.engine.capacity.results import CapacityResult, Passing
from railspec.report.document import Block, Cell, Column, Figure, Paragraph, Table, calculations
from railspec.report.phrases import shown

_PASSING = {
    Passing.ODD: N_("odd"),
    Passing.EVEN: N_("even"),
    Passing.NEITHER: N_("both stop"),
}


def limiting_stretch(name: str, capacity: CapacityResult) -> Iterator[Block]:
    """Its period, and the pairs that follow from it."""
    if capacity.period is None or capacity.limiting_stretch is None:
        return
    stretch = capacity.stretches[capacity.limiting_stretch - 1]
    if capacity.period_steps:
        text = _("The stretch {near} – {far} has the longest period, and so limits the capacity.")
        yield Paragraph(text.format(near=stretch.from_, far=stretch.to))
    else:
        yield Paragraph(_("Under automatic block on double track, the period is the headway."))
    if capacity.schemes:
        yield from _schemes(name, capacity)
    else:
        yield from calculations(capacity.period_steps)
    if capacity.whole_day:
        yield Paragraph(
            _("No time is set aside for maintenance, and the factor of reliability is taken as 1.")
        )
    yield from calculations(capacity.available_steps)


def _schemes(name: str, capacity: CapacityResult) -> Iterator[Block]:
    yield Paragraph(
        _(
            "At each wayside station one train of a crossing passes and the other stops; at a yard "
            "both stop. That gives these schemes for the stretch."
        )
    )
    yield Figure(
        f"{name}.crossings",
        _("Schemes of crossing on the limiting stretch"),
        draw_schemes(capacity),
    )
    yield from calculations(
        evolve(it, subject=_("scheme {n}", n=it.subject)) for it in capacity.period_steps
    )
    if any(it.scheme is None for it in capacity.stretches) or len(capacity.stretches) == 1:
        return
    yield Paragraph(
        _(
            "The schemes of neighbouring stretches must agree. They are chosen for all stations "
            "together, so that the longest period is least: {period}.",
            period=shown(round(capacity.period or 0, 1), "min"),
        )
    )
    columns = [
        Column(_("Stretch")),
        Column(_("at its start"), over=_("Train that passes")),
        Column(_("at its end"), over=_("Train that passes")),
        Column(_("Period"), "min", symbol="T"),
        Column(_("Available pairs a day"), "", 1),
    ]
    rows: list[list[Cell]] = [
        [
            f"{it.from_} – {it.to}",
            *(_(_PASSING[end]) for end in (it.scheme.first, it.scheme.last)),
            round(it.scheme.period, 1),
            it.available_pairs,
        ]
        for it in capacity.stretches
        if it.scheme
    ]
    marked = frozenset({(capacity.limiting_stretch or 0) - 1})
    yield Table(
        _("Periods of the stretches"),
        columns,
        rows,
        marked=marked,
        marks=_("The limiting stretch is shaded."),
    )
    yield Figure(f"{name}.chain", _("Chosen chain of crossings"), draw_chain(capacity))


def in_words(capacity: CapacityResult) -> str:
    text = _(
        "The available capacity is {pairs} pairs of trains a day.",
        pairs=shown(capacity.available_pairs, "", 1),
    )
    if capacity.needed_pairs:
        text += " " + _(
            "With the reserve, {needed} are needed; the trains use {share} of it.",
            needed=shown(capacity.needed_pairs, "", 1),
            share=shown(capacity.used_share, "%", 1),
        )
    return text
