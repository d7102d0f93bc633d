"""The check of the traction motors for heating."""

import math
from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.intervals import current_intervals
from railspec.engine.traction.results import Heating, RunResult
from railspec.model.titles import series
from railspec.report.chapters.runs.energy import place_cells, place_columns
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, citing
from railspec.report.phrases import posted_place, shown, tonnes


def blocks(run: RunResult) -> Iterator[Block]:
    yield Paragraph(
        _(
            "The overheat τ of the windings above the air follows "
            "dτ/dt\u00a0=\u00a0(τ∞\u00a0−\u00a0τ)\u00a0/\u00a0T. The steady overheat τ∞ depends "
            "on the motor's current, and is nil without it. The equation is solved exactly over "
            "each step of the run; the table gives the means of each interval."
        )
    )
    for heating in run.heating:
        duty, own = heating.duty, heating.duty.locomotive
        text = _(
            "For {series}, T is {constant}, τ starts at {start}, and τ∞ is read off its thermal "
            "characteristic {source}.",
            series=series(own),
            constant=shown(own.heating_time, "min"),
            start=shown(duty.starting_overheat, "°C"),
            source="{source}",
        )
        if duty.regenerates and not own.regenerating.has("motor_current"):
            text += " " + _(
                "The motor's current in regeneration is not known, so its heat is not counted."
            )
        yield citing(text, own.origin.source("motor_heating"))
        yield _table(run, heating)
        yield conclusion(run, heating)


def _table(run: RunResult, heating: Heating) -> Table:
    duty = heating.duty
    columns = [
        *place_columns(),
        Column(_("Current of a motor"), "A", 0, "I_m"),
        Column(_("Time"), "min", 2, "Δt"),
        Column("", "", 3, "Δt/T"),
        Column(_("Steady overheat"), "°C", 1, "τ_∞"),
        Column(_("Overheat at the end"), "°C", 1, "τ"),
    ]
    constant = duty.locomotive.heating_time or 1
    rows: list[list[Cell]] = []
    for it in current_intervals(run.journey, duty):
        rows.append(
            [
                *place_cells(it),
                it.motor_current,
                it.time,
                it.time / constant,
                it.steady_overheat,
                it.overheat,
            ]
        )
        if it.dwell and it.overheat is not None:
            cooled = it.overheat * math.exp(-it.dwell / constant)
            rows.append([it.end / 1000, it.end / 1000, 0, it.dwell, it.dwell / constant, 0, cooled])
    hottest = max(range(len(rows)), key=lambda n: float(rows[n][-1] or 0))
    caption = _("Overheat of the motors of {series}", series=series(duty.locomotive))
    return Table(
        caption, columns, rows, marked=frozenset({hottest}), marks=_("The hottest row is shaded.")
    )


def conclusion(run: RunResult, heating: Heating) -> Conclusion:
    text = (
        _("The motors of {series} overheat by at most {reached}, within the permitted {most}.")
        if heating.passes
        else _(
            "The motors of {series} overheat by {reached} at {place}, above the permitted {most}."
        )
    ).format(
        series=series(heating.duty.locomotive),
        reached=shown(heating.greatest_overheat, "°C", 1),
        place=posted_place(run.model.running_line, heating.chainage),
        most=shown(heating.permitted_overheat, "°C"),
    )
    if heating.passing_mass:
        text += " " + _("A consist of {mass} would pass.", mass=tonnes(heating.passing_mass))
    return Conclusion(text, heating.passes)
