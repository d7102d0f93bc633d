"""The flows in one row of counts, whether the table is a list or a chessboard."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from attrs import define, evolve, field

from railspec.core.i18n import _, amount, figure
from railspec.core.spelling import canonical
from railspec.inputs.nodes import named
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import DITTO, halves, is_blank
from railspec.inputs.tables.flows.wagon_counts import (
    Count,
    describe,
    fraction_is_there_and_back,
    heading_of,
    is_crossed,
    station_name,
)
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import folded
from railspec.inputs.tables.headers.vocabulary import EMPTY, LOADED
from railspec.inputs.tables.sheets.areas import one
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.inputs.tables.sheets.hidden_cells import Merged
from railspec.syntax import ast

_EMPTY_WAGONS = re.compile(r"порожн\w*( вагон\w*)?|empt(y|ies)", re.IGNORECASE)
_STATIONS = ("from", "to", "station")
_FRACTIONS = re.compile(r"(знаменник|знаменател|denominator)(?!.{0,30}(порожн|empt))", re.I)


class Wagons(NamedTuple):
    column: Column
    of: Count
    number: float


@define(slots=False)
class FlowRows:
    body: Body
    _above: dict[str, ast.Name] = field(factory=dict)
    _has_empties: bool = False
    _told: set[str] = field(factory=set)

    @cached_property
    def counts(self) -> dict[Column, Count]:
        return {column: describe(column) for column in self.body.of_figures}

    def names(self, row: int) -> dict[str, ast.Name] | None:
        """Its stations, cargo and kind of wagon, with those that it takes from the row above."""
        body, names = self.body, {}
        continues = any(body.cell(row, it) == "" for it in _STATIONS if it in body.columns)
        for name in (it for it in (*_STATIONS, "cargo", "in") if it in body.columns):
            cell, column = body.cell(row, name), body.columns[name]
            if self._repeats(cell, column) and name in self._above:
                names[name] = self._above[name]
                if cell == "" and not isinstance(cell, Merged) and name in _STATIONS:
                    self._tell(row, column.index, _("an empty cell repeats the station above it"))
            elif is_blank(cell) or DITTO.fullmatch(shown(cell)):
                if cell == "" and continues and name in self._above and not column.stated:
                    self._doubt_merged(row, column)
            elif body.is_sound(row, name):
                text = station_name(shown(cell)) if name in _STATIONS else canonical(shown(cell))
                names[name] = ast.Name(body.sheet.span(row, column.index), text)
        self._above = names
        lacking = [it for it in _STATIONS if it in body.columns and it not in names]
        if lacking and any(body.has(row, it) for it in self.counts):
            body.lacks(row, lacking[0])
        return None if lacking else names

    def _repeats(self, cell: Cell, column: Column) -> bool:
        is_merged = column.field in _STATIONS or column.index in self.body.selection.merged
        is_ditto = isinstance(cell, Merged) or DITTO.fullmatch(shown(cell))
        return bool(is_ditto or (cell == "" and is_merged))

    def _doubt_merged(self, row: int, column: Column) -> None:
        body = self.body
        if column.field not in self._told:
            self._told.add(column.field or "")
            part = body.selection.name(columns=one(column.index))
            hint = _(
                "if it repeats the cell above, write `{merged}`; if not, `{empty}`",
                merged=evolve(body.clause, merged=(*body.clause.merged, part)),
                empty=body.stating(column, column.field or ""),
            )
            message = _("this cell is read as empty, but may have been merged with the one above")
            body.doubt(row, column.index, message, hint)

    def _tell(self, row: int, index: int, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            self.body.tell(row, index, message)

    def wagons(self, row: int) -> list[Wagons]:
        """A total is checked against the rest, or else holds the loaded wagons with the empty."""
        found = [it for column in self.counts for it in self._in_cell(row, column)]
        parts = [count for count in self.counts.values() if not count.total]
        own = [it for it in found if not it.of.total]
        for total in (it for it in found if it.of.total and not it.of.empty):
            fellows = [it for it in own if it.of.back or not total.of.back]
            if all(count.empty for count in parts):
                rest = total.number - sum(it.number for it in fellows)
                own.insert(0, total._replace(number=rest))
            else:
                self._compare(row, total, fellows)
        return own if parts else found

    def _in_cell(self, row: int, column: Column) -> Iterator[Wagons]:
        body, count = self.body, self.counts[column]
        if is_crossed(cell := body.cell(row, column)):
            return
        pair = halves(cell) if not str(cell).startswith("#") else None
        counts = [count]
        if pair and fraction_is_there_and_back(column):
            counts = [count._replace(back=False), count._replace(back=True)]
        elif pair:
            counts = [count._replace(empty=False), count._replace(empty=True)]
            self._tell(row, column.index, _("a fraction is read as loaded and empty wagons"))
        for part, text in zip(counts, pair or (cell,), strict=True):
            if read := body.figure(row, column.index, text):
                yield Wagons(column, part, read.value * column.heading.scale)

    def _compare(self, row: int, total: Wagons, parts: Sequence[Wagons]) -> None:
        sums = [sum(it.number for it in parts if all_ or not it.of.empty) for all_ in (1, 0)]
        if not (self.body.faulty or any(math.isclose(it, total.number) for it in sums)):
            message = _("the row adds up to {sum}, not to this total", sum=amount(sums[0], ""))
            hint = _(
                "look for a cell that is lost or mistyped; if there is none, write `{clause}`",
                clause=self.body.selection.ignoring(columns=[total.column.index]),
            )
            self.body.doubt(row, total.column.index, message, hint)

    def flow(self, row: int, names: Mapping[str, ast.Name], wagons: Wagons) -> ast.Row:
        body, (column, count, number) = self.body, wagons
        span, heading = (
            body.sheet.span(row, column.index),
            body.sheet.span(column.row, column.index),
        )
        names, empty = dict(names), count.empty
        if count.back:
            names["from"], names["to"] = names["to"], names["from"]
        if "cargo" in names and (empty or _EMPTY_WAGONS.fullmatch(names["cargo"].text)):
            empty = bool(names.pop("cargo"))
        for name, text in (("in", count.kind), ("cargo", None if empty else count.cargo)):
            names |= {name: ast.Name(heading, text)} if text else {}
        flag = named("empty", ast.Name(span, "true")) if empty else None
        if not empty and "empty" in body.columns:
            flag = body.attribute(row, "empty")
        self._has_empties |= flag is not None
        daily = named("wagons", ast.Number(span, self._daily(row, column, number), None))
        return body.row(row, (daily, flag, *(named(name, value) for name, value in names.items())))

    def _daily(self, row: int, column: Column, number: float) -> float:
        days = self.body.clause.days
        if days in (None, 1) or not days or not math.isfinite(number):
            return number
        daily = math.floor(number / days + 0.5)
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
                hint = _("to leave it out, write `{clause}`", clause=clause)
                self.body.doubt(row, column.index, message, hint)
        return daily

    def _speaks_of_empties(self, text: str) -> bool:
        words = folded(text)
        only_empty = re.search(EMPTY, words) and not re.search(f"{LOADED}|вантаж|груз", words)
        return bool(only_empty) and not self._has_empties

    def remark(self) -> None:
        body = self.body
        for row, text in body.texts_around():
            if row < body.header.rows.start and self._speaks_of_empties(text):
                headings = [it for it, count in self.counts.items() if not count.total]
                stated = {
                    it.index: heading_of(self.counts[it]._replace(empty=True)) for it in headings
                }
                hint = _(
                    "if they are empty, write `{empty}`; if not, `{loaded}`",
                    empty=body.selection.stating(stated),
                    loaded=body.selection.ignoring([row]),
                )
                body.doubt(
                    row, None, _("this speaks of empty wagons, but they are read as loaded"), hint
                )
            if _FRACTIONS.search(text):
                message = _("fractions are read as loaded and empty wagons, whatever this says")
                hint = _(
                    "if that is right, write `{clause}`", clause=body.selection.ignoring([row])
                )
                body.doubt(row, None, message, hint)
