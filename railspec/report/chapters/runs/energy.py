"""A run's currents, energy and fuel."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.results import CurrentInterval, RunResult
from railspec.model.titles import series
from railspec.report.chapters.runs.speed import MEAN_SPEEDS
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Paragraph,
    Table,
    calculations,
    citing,
)
from railspec.report.phrases import shown


def blocks(run: RunResult) -> Iterator[Block]:
    own = run.model.train.locomotive
    if own.has_currents:
        text = _(
            "At full power the current is read off the locomotive's table {source}. At part power "
            "it is taken in proportion to the force, which is an estimate."
        )
        yield citing(text, own.origin.source("tractive_effort"))
        yield _currents(run)
    if remarks := " ".join(_remarks(run)):
        yield Paragraph(remarks)
    titles = {it.locomotive.name: series(it.locomotive) for it in run.duties}
    yield from calculations(
        (it for it in run.steps if it.formula.result not in MEAN_SPEEDS), titles
    )
    yield Conclusion(" ".join(in_words(run)))


def _remarks(run: RunResult) -> Iterator[str]:
    electric = dict.fromkeys(it.locomotive for it in run.duties if not it.locomotive.diesel)
    if run.regenerated_energy is not None:
        yield _(
            "Regeneration takes as much of the braking force as it can, and the contact line is "
            "taken to accept all that it returns."
        )
    if len(run.duties) > 1:
        yield _("Each locomotive gives the same share of the force that it could.")
    for own in electric:
        if not own.has_currents:
            yield _(
                "No currents are known for {series}, so its energy follows from the work.",
                series=series(own),
            )
        if own.own_needs is None:
            yield _(
                "The own needs of {series} are not known, and are left out.", series=series(own)
            )


def in_words(run: RunResult) -> Iterator[str]:
    if run.energy is not None:
        yield _("It uses {amount} of energy.", amount=shown(run.energy, "kWh", 0))
    if run.regenerated_energy:
        returned = shown(run.regenerated_energy, "kWh", 0)
        yield _("That is net of {amount} which regeneration returns.", amount=returned)
    if run.fuel is not None:
        yield _("It uses {amount} of fuel.", amount=shown(run.fuel, "kg", 0))


def place_columns() -> list[Column]:
    return [Column(_("From"), "km", 3), Column(_("To"), "km", 3)]


def place_cells(row: CurrentInterval) -> list[Cell]:
    return [row.start / 1000, row.end / 1000]


def _currents(run: RunResult) -> Table:
    columns = [
        *place_columns(),
        Column(_("Speed at the start"), "km/h", 1, "V_1"),
        Column(_("Speed at the end"), "km/h", 1, "V_2"),
        Column(_("Mean current"), "A", 0, "I"),
        Column(_("Time"), "min", 2, "Δt"),
        Column("", "A·min", 0, "I·Δt"),
    ]
    drawing = [(it, it.line_current) for it in run.currents if it.line_current]
    rows = (
        [*place_cells(it), it.start_speed, it.end_speed, current, it.time, current * it.time]
        for it, current in drawing
    )
    sums = sum(it.time for it, _i in drawing), sum(it.time * current for it, current in drawing)
    in_all: list[Cell] = [_("In all"), "", "", "", "", *sums]
    return Table(_("Current of one locomotive, by intervals"), columns, rows, in_all)
