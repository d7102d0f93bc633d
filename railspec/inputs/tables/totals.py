"""Rows of sums and means, with a label or without one."""

import re
from collections import defaultdict
from functools import cached_property
from operator import mul

from attrs import field

from railspec.core.classes import define
from railspec.core.i18n import _, amount
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import TOTAL, halves, is_blank, plain_value
from railspec.inputs.tables.flows.wagon_counts import is_count, is_total
from railspec.inputs.tables.headers.fields import STATIONS
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import folded
from railspec.inputs.tables.headers.vocabulary import AMONG
from railspec.inputs.tables.sheets.grid import shown
from railspec.model.line_rows import Element
from railspec.model.section import Flow

_MEAN = re.compile(
    r"([ву] )?(середн|средн|сер\.|ср\.|average|mean\b|avg\b|макс|мін(імум|\.|$)|мин(имум|\.|$)"
    r"|max|min(imum|\.|$))\w*[ :.]*(?P<more>.*)",
    re.IGNORECASE,
)


@define
class Totals:
    body: Body
    _rows: list[int] = field(factory=list)
    _sums: dict[Column, float] = field(factory=lambda: defaultdict(float))
    _starts: dict[Column, dict[float, int]] = field(factory=lambda: defaultdict(dict))
    """The sum up to each row, and that row's place. A subtotal may count from any of them."""
    _damaged: set[Column] = field(factory=set)

    def count(self, row: int) -> None:
        for column in self._summed:
            self._starts[column].setdefault(round(self._sums[column], 4), len(self._rows))
            value, cell = self._value(row, column), self.body.cell(row, column)
            self._sums[column] += value or 0
            if value is None and not (is_blank(cell) or is_count(cell)):
                self._damaged.add(column)
        self._rows.append(row)

    def leaves_out(self, row: int, is_last: bool) -> bool:
        if self._is_labelled(row, is_last):
            self._compare(row)
            return True
        return self._is_a_part(row) or self._is_unlabelled(row, is_last)

    def _is_a_part(self, row: int) -> bool:
        body = self.body
        texts = (folded(cell) for cell in body.sheet.rows[row] if isinstance(cell, str))
        is_part = body.header.record is Flow and any(re.match(AMONG, text) for text in texts)
        if is_part:
            message = _("this row is a part of the one above it, and is left out")
            body.doubt(row, None, message, body.keep_or_ignore(row))
        return is_part

    @cached_property
    def _summed(self) -> list[Column]:
        return [it for it in self.body.numeric_columns if it.field in ("length", "wagons", "cells")]

    def _value(self, row: int, column: Column) -> float | None:
        """Of `12/3`, the loaded wagons."""
        cell = self.body.cell(row, column)
        return plain_value((halves(cell) or (cell,))[0])

    def _is_complete(self, row: int) -> bool:
        body = self.body
        if body.header.record is Element:
            places = [name for name in ("length", "chainage", "to") if name in body.columns][:1]
            levels = ("grade", "descent", "elevation", "end_elevation")
            return all(body.has(row, name) for name in places) and body.has(row, *levels)
        required = [name for name in body.columns if body.slots[name].required or name == "station"]
        return all(body.has(row, name) for name in required if name != "wagons")

    def _adds_up(self, row: int, column: Column, least: int = 0) -> bool:
        """To the sum of the rows above it, or of so many of them at least."""
        value = self._value(row, column)
        start = self._starts[column].get(round(self._sums[column] - (value or 0), 4))
        return value is not None and start is not None and len(self._rows) - start >= least

    def _is_labelled(self, row: int, is_last: bool) -> bool:
        body, complete = self.body, self._is_complete(row)
        if "cells" in body.columns and any(is_total(shown(it)) for it in body.sheet.rows[row]):
            return True
        texts = [it.index for name, it in body.columns.items() if name not in body.measures]
        texts += [column.index for column in body.header.others if column.is_remarks]
        labels = (
            (index, found)
            for index, cell in enumerate(body.sheet.rows[row])
            if isinstance(cell, str)
            # A station may be called Середня.
            and (found := TOTAL.fullmatch(cell) or (index not in texts and _MEAN.fullmatch(cell)))
        )
        index, label = next(labels, (0, None))
        if not label:
            return False
        body.take(row, index, label.string)  # so that no hint drops its column
        places = [column.index for column in body.numeric_columns]
        is_bare = not label["more"] or re.match(r"(по|for|ваг|wag)", label["more"])
        leads = index <= min(places, default=0) and index not in texts
        if leads or (index in places and not complete) or (body.header.record is Flow and is_bare):
            return True
        # Among remarks and names, the word alone proves nothing: `Сума кутів 30°`.
        given = [column for column in self._summed if self._value(row, column) is not None]
        if not complete:
            return not label["more"] or all(self._adds_up(row, it) for it in given)
        if (
            is_last
            and given
            and all(self._adds_up(row, it, max(len(self._rows), 2)) for it in given)
        ):
            return True
        if is_bare:
            message = _("this may be a total, but the row is read as data")
            body.doubt(row, index, message, body.keep_or_ignore(row))
            body.take(row, index)
        return False

    def _compare(self, row: int) -> None:
        """A total that does not add up tells of a row that was lost or misread."""
        body = self.body
        is_sum = any(is_total(shown(cell)) for cell in body.sheet.rows[row])
        for column in self._summed if is_sum and not body.faulty else ():
            sound = column not in self._damaged
            if self._value(row, column) and sound and not self._adds_up(row, column):
                message = _(
                    "the rows above add up to {sum}, not to this total",
                    sum=amount(self._sums[column], ""),
                )
                hint = _(
                    "look for a row that is lost or mistyped; if there is none, write `{clause}`",
                    clause=body.selection.ignoring([row]),
                )
                body.doubt(row, column.index, message, hint)
                return
        body.tell(row, None, _("this is taken as a total, and left out"))

    def _is_unlabelled(self, row: int, is_last: bool) -> bool:
        """It is left out only if something besides one figure sets it apart from the data."""
        body, serial = self.body, self.body.header.serial
        if len(self._rows) < 2:
            return False
        unnumbered = bool(serial and is_blank(body.cell(row, serial)))
        unnumbered = unnumbered and bool(serial and not is_blank(body.cell(self._rows[-1], serial)))
        is_flow = body.header.record is Flow
        nameless = is_flow and not body.has(row, *STATIONS)
        # Whatever it is called, the last row of a chessboard may be its sums.
        nameless = nameless or (
            is_last
            and sum(bool(self._value(row, it)) for it in body.header.claims.get("cells", ())) > 2
        )
        is_apart = unnumbered or (nameless if is_flow else is_last and not self._is_complete(row))
        if not (is_apart or (is_last and not is_flow)):
            return False
        given = [column for column in body.numeric_columns if self._value(row, column) is not None]
        if not given:
            return False
        summed = [column for column in given if column in self._summed]
        least = 2 if is_apart else len(self._rows)
        adds_up = bool(summed) and all(self._adds_up(row, it, least) for it in summed)
        all_match = is_last and all(self._is_sum_or_mean(row, column) for column in given)
        if not (adds_up or (all_match and (is_apart or len(self._rows) > 2))):
            return False
        if is_apart or (adds_up and all_match and len(self._rows) > 2 and not serial):
            message = _("this row looks like a sum or a mean, and is left out")
            body.doubt(row, None, message, body.keep_or_ignore(row))
            return True
        if len(self._rows) > 2 or not serial:
            message = _("this row looks like a sum or a mean, but is read as data")
            body.doubt(row, None, message, body.keep_or_ignore(row))
        return False

    def _is_sum_or_mean(self, row: int, column: Column) -> bool:
        """The cell is its column's sum or mean, to the digits that it shows."""
        own = self._value(row, column) or 0
        values = [self._value(above, column) or 0 for above in self._rows]
        means = [sum(values) / len(values)] if len(set(values)) > 1 else []
        if (length := self.body.columns.get("length")) and length is not column and means:
            weights = [self._value(above, length) or 0 for above in self._rows]
            means.append(sum(map(mul, values, weights)) / (sum(weights) or 1))
        digits = len(shown(own).partition(".")[2])
        near = any(abs(own - mean) <= 0.5 * 10**-digits for mean in means)
        return near or abs(own - sum(values)) < 1e-4
