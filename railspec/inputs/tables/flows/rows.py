"""The flows of one row, whether the table is a list or a chessboard."""

import re
from collections.abc import Mapping

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.i18n import _
from railspec.core.spelling import canonical
from railspec.inputs.nodes import named
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import DITTO, is_blank
from railspec.inputs.tables.flows.counters import Wagons
from railspec.inputs.tables.flows.wagon_counts import (
    station_name,
)
from railspec.inputs.tables.headers.fields import STATIONS
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import folded
from railspec.inputs.tables.headers.vocabulary import EMPTY, KINDS_OF_WAGON, LOADED
from railspec.inputs.tables.sheets.areas import one
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.inputs.tables.sheets.hidden_cells import Merged
from railspec.syntax import ast

_EMPTY_WAGONS = re.compile(r"(?:пор(?:ож\w*)?\b\.?|empt(?:y|ies))( вагон\w*)? ?(?P<kind>.*)", re.I)


def heads_a_group(cell: Cell) -> bool:
    """`Навантажені` or `Порожні вагони`, in a row of its own."""
    return bool(re.fullmatch(rf"\w*({LOADED}|{EMPTY})\w*( (вагон|wagon)\w*)?", folded(shown(cell))))


@define
class FlowRows:
    body: Body
    has_empties: bool = False
    _above: dict[str, ast.Name] = field(factory=dict)
    _in_empties: bool = False
    """The rows stand under `Порожні`."""
    _told: set[str] = field(factory=set)

    def names(self, row: int) -> dict[str, ast.Name] | None:
        """Its stations, cargo and kind of wagon, with those that it takes from the row above."""
        body, names = self.body, {}
        cells = [cell for _index, cell in body.non_blank(row)]
        if len(cells) == 1 and heads_a_group(cells[0]):
            self._in_empties = bool(re.search(EMPTY, folded(shown(cells[0]))))
            for index, _cell in body.unread(row):
                body.take(row, index)
            return None
        continues = any(body.cell(row, it) == "" for it in STATIONS if it in body.columns)
        for name in (it for it in (*STATIONS, "cargo", "in") if it in body.columns):
            cell, column = body.cell(row, name), body.columns[name]
            if self._repeats(cell, column) and name in self._above:
                names[name] = self._above[name]
                if cell == "" and not isinstance(cell, Merged) and name in STATIONS:
                    self._tell(row, column.index, _("an empty cell repeats the station above it"))
            elif is_blank(cell) or DITTO.fullmatch(shown(cell)):
                if cell == "" and continues and name in self._above and not column.stated:
                    self._doubt_merged(row, column)
            elif body.is_sound(row, name):
                text = station_name(shown(cell)) if name in STATIONS else canonical(shown(cell))
                names[name] = ast.Name(body.sheet.span(row, column.index), text)
        self._above = names
        lacking = [it for it in STATIONS if it in body.columns and it not in names]
        if lacking and any(body.has(row, it) for it in body.numeric_columns):
            body.lacks(row, lacking[0])
        return None if lacking else names

    def _repeats(self, cell: Cell, column: Column) -> bool:
        is_merged = column.field in STATIONS or column.index in self.body.selection.merged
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

    def flow(self, row: int, names: Mapping[str, ast.Name], wagons: Wagons) -> ast.Row:
        body, (column, count, number) = self.body, wagons
        names, empty = dict(names), count.empty or self._in_empties
        if count.back:
            names["from"], names["to"] = names["to"], names["from"]
        if "cargo" in names and (said := _EMPTY_WAGONS.fullmatch(names["cargo"].text)):
            empty = True
            if re.search(KINDS_OF_WAGON, folded(said["kind"])):
                names.setdefault("in", evolve(names["cargo"], text=said["kind"]))
        heading = body.sheet.span(column.row, column.index)
        for name, text in (("in", count.kind), ("cargo", count.cargo)):
            names |= {name: ast.Name(heading, text)} if text else {}
        span, flag = body.sheet.span(row, column.index), None
        if empty:
            names.pop("cargo", None)
            flag = named("empty", ast.Name(span, "true"))
        elif body.has(row, "empty"):
            flag = body.attribute(row, "empty")
        self.has_empties |= flag is not None
        daily = named("wagons", ast.Number(span, number, None))
        return body.row(row, (daily, flag, *(named(name, value) for name, value in names.items())))
