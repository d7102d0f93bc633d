"""The table of a sweep, and its CSV."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railspec.core.i18n import Language, _, figure, language
from railspec.core.units import PLAIN, Unit
from railspec.semantics.quantities import Quantity
from railspec.tools.sweep.answers import Answer, Shown
from railspec.tools.sweep.axes import Column
from railspec.tools.sweep.request import Plan

Cell = str | float | bool | None

_DIGITS = 10
_LONGEST_TEXT = 32_000
"""Excel takes no more in a cell."""


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    varied: int
    """The number of columns before the shown ones."""
    reasons: int
    """The number of those after them."""

    @property
    def headings(self) -> list[str]:
        return [f"{it.heading} [{_(it.unit)}]" if it.unit else it.heading for it in self.columns]


def tabulate(plan: Plan, answers: Mapping[int, Answer], own: Sequence[Shown]) -> Table:
    """`own` are the shown values of the file as it stands, for the unit of an empty column."""
    ordered = [answers[number] for number in sorted(answers)]
    columns, units = list(plan.columns), []
    for n, heading in enumerate(plan.shown):
        values = (*(answer.shown[n] for answer in ordered), own[n])
        units.append(next((value.unit for value in values if isinstance(value, Quantity)), PLAIN))
        columns.append(Column(heading, units[-1].symbol))
    reasons: dict[str, list[Sequence[str]]] = {
        "error": [it.failures for it in ordered],
        "warning": [it.warnings for it in ordered],
    }
    reasons = {heading: texts for heading, texts in reasons.items() if any(texts)}
    rows = [
        [
            *(value.shown for value in plan.variant(number)),
            *map(_cell, answer.shown, units),
            *("; ".join(texts[at])[:_LONGEST_TEXT] or None for texts in reasons.values()),
        ]
        for at, (number, answer) in enumerate(zip(sorted(answers), ordered, strict=True))
    ]
    return Table(
        [*columns, *(Column(it, is_label=True) for it in reasons)],
        rows,
        len(plan.columns),
        len(reasons),
    )


def _cell(value: Shown, unit: Unit) -> Cell:
    if not isinstance(value, Quantity):
        return value
    return value.in_unit(unit) if unit.dimension == value.unit.dimension else str(value)


def to_csv(table: Table) -> bytes:
    """For a double click in Excel: with a mark, and by semicolons where commas are decimal."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="," if language() is Language.EN else ";")
    writer.writerows([_text(cell) for cell in row] for row in (table.headings, *table.rows))
    return stream.getvalue().encode("utf-8-sig", "replace")


def _text(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).lower()
        case str():  # a spreadsheet would take `=1+1` for a formula
            return "'" * cell.startswith(("=", "+", "-", "@")) + cell
    return figure(cell, _DIGITS)
