"""The wagons that the cells of a row count, a day's of each."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from railspec.core.classes import define
from railspec.core.i18n import _, amount, figure
from railspec.core.rounding import round_half_up
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import halves
from railspec.inputs.tables.clause import ignore_hint
from railspec.inputs.tables.flows.wagon_counts import (
    Count,
    describe,
    fraction_of,
    is_crossed,
)
from railspec.inputs.tables.headers.header import Column


class Wagons(NamedTuple):
    column: Column
    of: Count
    number: float


@define
class Counter:
    body: Body
    _told: bool = False

    @cached_property
    def counts(self) -> dict[Column, Count]:
        """A plain column is the total, if others say that they are parts."""
        counts = {column: describe(column) for column in self.body.numeric_columns}
        has_parts = any(it.among or it.kind or it.cargo for it in counts.values())
        return {
            column: count._replace(total=True) if has_parts and not any(count) else count
            for column, count in counts.items()
        }

    def wagons(self, row: int) -> list[Wagons]:
        """A total is checked against the rest, or else holds the loaded wagons with the empty."""
        found = [it for column in self.counts for it in self._in_cell(row, column)]
        parts = [count for count in self.counts.values() if not count.total]
        own = [it for it in found if not (parts and self.counts[it.column].total)]
        for total in (it for it in found if it not in own and not it.of.empty):
            summands = [it for it in own if it.of.back or not total.of.back]
            if all(count.empty for count in parts):
                own.insert(
                    0, total._replace(number=total.number - sum(it.number for it in summands))
                )
            else:
                is_fraction = halves(self.body.cell(row, total.column))
                self._compare(
                    row, total, [it for it in summands if not (is_fraction and it.of.empty)]
                )
        return [it._replace(number=self._daily(row, it)) for it in own]

    def _in_cell(self, row: int, column: Column) -> list[Wagons]:
        body, count = self.body, self.counts[column]
        if is_crossed(cell := body.cell(row, column)):
            return []
        pair = halves(cell) if not str(cell).startswith("#") else None
        counts = fraction_of(column, count)
        if pair and not counts:
            counts = [count._replace(empty=False), count._replace(empty=True)]
            if not self._told:
                body.tell(row, column.index, _("a fraction is read as loaded and empty wagons"))
            self._told = True
        found = [
            Wagons(column, part, read.value * column.heading.scale)
            for part, text in zip(counts or [count], pair or (cell,), strict=False)
            if (read := body.figure(row, column.index, text))
        ]
        if found[1:] and found[0].of.total and not count.total:  # `всього/порожніх`
            found[0] = found[0]._replace(number=found[0].number - found[1].number)
        return found

    def _compare(self, row: int, total: Wagons, parts: Sequence[Wagons]) -> None:
        own = sum(it.number for it in parts)
        if not (self.body.faulty or math.isclose(own, total.number)):
            message = _("the row adds up to {sum}, not to this total", sum=amount(own, ""))
            hint = _(
                "look for a cell that is lost or mistyped; if there is none, write `{clause}`",
                clause=self.body.selection.ignoring(columns=[total.column.index]),
            )
            self.body.doubt(row, total.column.index, message, hint)

    def _daily(self, row: int, wagons: Wagons) -> float:
        days, (column, _count, number) = self.body.clause.days, wagons
        if days is None or days == 1 or not math.isfinite(number):
            return number
        daily = round_half_up(number / days)
        if not math.isclose(daily, number / days):
            message = _(
                "{exact} wagons a day are rounded to {daily}",
                exact=figure(round(number / days, 2)),
                daily=daily,
            )
            if daily:
                self.body.tell(row, column.index, message)
            else:
                clause = self.body.ignoring_cell(row, column.index)
                hint = ignore_hint(clause)
                self.body.doubt(row, column.index, message, hint)
        return daily
