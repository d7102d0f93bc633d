"""What the rules of a new line are given, and how they word a length."""

from typing import Any

from railspec.core.classes import frozen
from railspec.core.i18n import _, amount
from railspec.core.provenance import Provenance
from railspec.core.rounding import hundredths_up
from railspec.core.source import Span
from railspec.engine.line.results import LineResult
from railspec.model.line import Line
from railspec.model.lookup import Found, limit_of, suits
from railspec.model.norms import Conditions, Norms
from railspec.norms.verdicts import Verdict, not_checked

CENTIMETRE = 0.01
"""Elevations are written no finer."""


def metres(length: float) -> str:
    return amount(round(length, 2), "m")


def shortfall(length: float) -> str:
    return amount(hundredths_up(length), "m")


@frozen
class Design:
    result: LineResult
    norms: Norms
    train_length: float | None
    """Of the longest train that is rated for the line."""

    @property
    def line(self) -> Line:
        return self.result.model

    @property
    def place(self) -> Span:
        return self.line.origin.place("norms")

    @property
    def difficult(self) -> bool:
        return self.line.conditions is not Conditions.NORMAL

    @property
    def ruling_grade(self) -> float | None:
        """The declared one, or the steeper of those found in the two directions."""
        grades = (self.result.ruling_grade, self.result.backward.ruling_grade)
        return max((grade for grade in grades if grade is not None), default=None)

    def limit(self, name: str) -> Found | None:
        return limit_of(self.line, name)

    def row(self, table: str) -> tuple[Any, Provenance] | None:
        """The row for the line's category, and the table's source."""
        found = self.limit(table)
        rows = (
            (row for row in found.value if suits(row, self.line, found.category)) if found else ()
        )
        return next(((row, found.authority) for row in rows if found), None)

    def lacks(self, rule: str, table: str) -> Verdict:
        """The verdict where the pack has no figure for this line."""
        if self.norms.complete and self.result.category:
            return not_checked(rule, _("these norms set no limit for this line"))
        if self.result.category is None:
            return not_checked(rule, _("the line's category is not known"))
        reason = _(
            "`{norms}` has no figure for this line: give `{table}` in `norms mine like {norms}`",
            norms=self.norms.name,
            table=table,
        )
        return not_checked(rule, reason, self.place)

    def needs_useful_length(self, rule: str, table: str) -> Verdict:
        if self.norms.complete and not self.limit(table):
            return self.lacks(rule, table)
        return not_checked(rule, _("give the line's `useful_length`"), self.place)
