"""A run that is driven to save energy: the driver's card, and what the margin buys."""

from collections.abc import Iterator

from railspec.core.i18n import N_, _
from railspec.drawing.trade_off import draw_trade_off
from railspec.engine.traction.results import Move, RunResult
from railspec.report.chapters.runs.energy import place_columns
from railspec.report.document import Block, Cell, Column, Conclusion, Figure, Paragraph, Table
from railspec.report.phrases import shown

_MOVES = {
    Move.PULL: N_("Full power"),
    Move.HOLD: N_("Hold the speed"),
    Move.COAST: N_("Coast"),
    Move.REGENERATE: N_("Brake by regeneration"),
    Move.BRAKE: N_("Brake"),
}


def blocks(name: str, run: RunResult) -> Iterator[Block]:
    yield Paragraph(
        _(
            "The quickest run takes {quickest}, and this one {time}. A dynamic programme chooses "
            "where to pull, hold the speed, coast and brake, within every limit, so that the "
            "margin saves the most. Its plan is then driven by the equation of motion.",
            quickest=shown(run.quickest_time, "min", 2),
            time=shown(run.running_time, "min", 2),
        )
    )
    yield _card(run)
    if len(run.stretches) > 1:
        yield _margins(run)
    if len(run.trade_off) > 1:
        diesel = run.model.train.locomotive.diesel
        caption = (
            _("Fuel against the running time") if diesel else _("Energy against the running time")
        )
        yield Figure(f"{name}.trade_off", caption, draw_trade_off(run))
    yield from map(Conclusion, saving_in_words(run))


def _card(run: RunResult) -> Table:
    columns = [
        *place_columns(),
        Column(_("What to do")),
        Column(_("Speed at the start"), "km/h", 0),
        Column(_("Speed at the end"), "km/h", 0),
        Column(_("Time from the departure"), "min", 1),
    ]
    rows: list[list[Cell]] = [
        [it.start / 1000, it.end / 1000, _(_MOVES[it.move]), it.start_speed, it.end_speed, it.time]
        for it in run.card
    ]
    return Table(_("Driver's card"), columns, rows)


def _margins(run: RunResult) -> Table:
    columns = [
        Column(_("Stretch")),
        Column(_("Quickest time"), "min", 2),
        Column(_("Running time"), "min", 2),
        Column(_("Margin of time"), "%", 1),
    ]
    rows: list[list[Cell]] = [
        [
            f"{it.from_} – {it.to}",
            it.quickest_time,
            it.running_time,
            100 * (it.running_time / it.quickest_time - 1),
        ]
        for it in run.stretches
    ]
    return Table(_("How the margin is shared between the stretches"), columns, rows)


def saving_in_words(run: RunResult) -> Iterator[str]:
    for used, quickest, unit in (
        (run.energy, run.quickest_energy, "kWh"),
        (run.fuel, run.quickest_fuel, "kg"),
    ):
        if used is not None and quickest is not None:
            text = (
                _("Against the quickest run, which uses {quickest}, it saves {saved}.")
                if used <= quickest
                else _("The quickest run uses {quickest}; so slow a run takes {saved} more.")
            )
            saved = shown(abs(quickest - used), unit, 0)
            if quickest > 0:
                saved += f" ({shown(100 * abs(1 - used / quickest), '%', 1)})"
            yield text.format(quickest=shown(quickest, unit, 0), saved=saved)
