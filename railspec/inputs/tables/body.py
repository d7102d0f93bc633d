"""The cells under a header, what each of them says, and which of them are read."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from attrs import evolve, field

from railspec.core import units
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, note, warning
from railspec.core.i18n import _
from railspec.core.spelling import canonical
from railspec.inputs.nodes import named, value_in
from railspec.inputs.tables.cells import (
    NO,
    YES,
    Damaged,
    Figure,
    decimal_signs,
    failure,
    halves,
    is_blank,
    is_failed,
    read_figure,
)
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.headers.fields import fields
from railspec.inputs.tables.headers.header import Column, Header
from railspec.inputs.tables.headers.meanings import usual_heading
from railspec.inputs.tables.sheets.areas import one
from railspec.inputs.tables.sheets.grid import Cell, Sheet, shown
from railspec.inputs.tables.sheets.selection import Selection
from railspec.model import schema
from railspec.syntax import ast

_FARTHEST = 1e12


@define
class Body:
    header: Header
    log: Log
    crossed: schema.Crossed | None = None
    """What the rows of a chessboard are, where the table's name says so."""
    faulty: bool = False
    _remainders: dict[tuple[int, int], str] = field(factory=dict)
    """What is left of the cells that were read outside their columns."""

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    @property
    def selection(self) -> Selection:
        return self.header.selection

    @property
    def clause(self) -> Clause:
        return self.selection.clause

    @cached_property
    def columns(self) -> Mapping[str, Column]:
        return {name: columns[0] for name, columns in self.header.claims.items()}

    @cached_property
    def slots(self) -> Mapping[str, schema.Slot]:
        return fields(self.header.record)

    @cached_property
    def measures(self) -> dict[str, schema.Measure]:
        shapes = ((name, self.slots[name].shape) for name in self.columns)
        return {name: shape for name, shape in shapes if isinstance(shape, schema.Measure)}

    @cached_property
    def numeric_columns(self) -> list[Column]:
        return [column for name in self.measures for column in self.header.claims[name]]

    @cached_property
    def _decimal(self) -> str:
        rows = self.sheet.row_indexes[self.header.rows.stop :]
        signs = {decimal_signs(self.cell(row, name)) for row in rows for name in self.measures}
        return "".join(sorted(signs)) or ("." if self.sheet.delimiter == "," else "")

    def cell(self, row: int, name: str | Column) -> Cell:
        column = self.columns.get(name) if isinstance(name, str) else name
        cell = self.sheet.cell(row, column.index) if column else ""
        if column is None or column.half is None:
            return cell
        return (halves(cell, by_dash=column.field in ("from", "to")) or (cell, ""))[column.half]

    def has(self, row: int, *names: str | Column) -> bool:
        return not all(is_blank(self.cell(row, name)) for name in names)

    def non_blank(self, row: int) -> list[tuple[int, Cell]]:
        """Its cells that hold more than a dash, each with its column."""
        return [it for it in enumerate(self.sheet.rows[row]) if not is_blank(it[1])]

    def unread(self, row: int) -> list[tuple[int, Cell]]:
        """What is filled outside the columns that are read, and not yet taken, with its place."""
        cells = (
            (index, self._remainders.get((row, index), cell))
            for index, cell in enumerate(self.sheet.rows[row])
            if index not in self.header.read_indexes
        )
        return [(index, cell) for index, cell in cells if not is_blank(cell)]

    def take(self, row: int, index: int, rest: str = "") -> None:
        """A cell outside those columns is read, but for this much of it."""
        self._remainders[row, index] = rest.strip(" ,;.") if re.search(r"\w", rest) else ""

    def has_taken(self, index: int) -> bool:
        return any(at == index for _row, at in self._remainders)

    def texts_around(self) -> Iterator[tuple[int, str]]:
        """Titles, footnotes, and any other row that holds one text."""
        for row in self.sheet.row_indexes:
            texts = [shown(cell) for _index, cell in self.non_blank(row)]
            is_title = row < self.header.rows.start and texts
            if is_title or (len(texts) == 1 and " " in texts[0]):
                yield row, " ".join(texts)

    def fault(self, code: Code, row: int, at: str | int | None, cause: str, hint: str) -> None:
        """`at` is a field or a column."""
        if isinstance(at, str):
            at = self.columns[at].index if at in self.columns else None
        self.log.add(error(code, self.sheet.span(row, at), cause, hint))
        self.faulty = True

    def warn(self, code: Code, row: int, index: int | None, message: str, hint: str) -> None:
        self.log.add(warning(code, self.sheet.span(row, index), message, hint))

    def doubt(self, row: int, index: int | None, message: str, hint: str) -> None:
        """For what is left unread, or read on a guess. The hint quotes a clause that settles it."""
        self.warn(Code.TABLE_READING, row, index, message, hint)

    def doubt_meaning(self, column: Column, heading: str, name: str, stated_as: str = "") -> None:
        """The column is read as `name`, on a guess."""
        message = _("`{heading}` is read as `{name}`", heading=heading, name=name)
        hint = _(
            "if it is that, write `{clause}`; if not, `{ignore}`",
            clause=self.stating(column, stated_as or name),
            ignore=self.selection.ignoring(columns=[column.index]),
        )
        self.doubt(column.row, column.index, message, hint)

    def tell(self, row: int, index: int | None, message: str, hint: str | None = None) -> None:
        self.log.add(note(Code.TABLE_READING, self.sheet.span(row, index), message, hint))

    def stating(self, column: Column, name: str, unit: str | None = None) -> Clause:
        """The clause in which the column is this field, in this unit or else in its own."""

        def heading(it: Column) -> str:
            own = name if it is column else it.field or ""
            usual = usual_heading(own, self.header.record, it.heading) if own in self.slots else own
            return f"{own}, {unit}" if unit and it is column else usual

        pair = [it for it in self.header.columns if it.index == column.index and it is not column]
        both = sorted((column, *pair * (column.half is not None)), key=lambda it: it.half or 0)
        return self.selection.stating({column.index: " / ".join(map(heading, both))})

    def ignoring_cell(self, row: int, index: int) -> Clause:
        return self.clause.ignoring(self.selection.name(one(row), one(index)))

    def keep_or_ignore(self, row: int) -> str:
        clause, part = self.clause, self.selection.name(one(row))
        return _(
            "to leave the row out write `{ignore}`, and to read it `{keep}`",
            ignore=clause.ignoring(part),
            keep=evolve(clause, keep=(*clause.keep, part)),
        )

    def is_sound(self, row: int, name: str) -> bool:
        """For a cell of text, where a formula's error would pass for a name."""
        if is_failed(cell := self.cell(row, name)):
            self.fault(Code.DAMAGED_CELL, row, name, *failure(cell).args)
        return not is_failed(cell)

    def figure(self, row: int, at: str | int, text: Cell | None = None) -> Figure | None:
        """With the cell's own unit, if it has one. None for an empty cell, or a faulty one."""
        if text is None:
            text = self.cell(row, at) if isinstance(at, str) else self.sheet.cell(row, at)
        try:
            return None if is_blank(text) else read_figure(text, self._decimal)
        except Damaged as damage:
            self.fault(Code.DAMAGED_CELL, row, at, *damage.args)
            return None

    def number(self, row: int, name: str, figure: Figure, unit: str | None = None) -> ast.Number:
        """In the cell's unit, or the column's, or the usual one."""
        column, shape = self.columns[name], self.measures[name]
        span, value, symbol = self.sheet.span(row, column.index), figure.value, unit or shape.unit
        value *= math.copysign(1, column.heading.scale) if figure.unit else column.heading.scale
        stated = figure.unit or (None if unit else column.heading.unit)
        if stated and (stated.symbol, symbol, figure.unit) == ("%", "‰", None):
            value *= 10  # the heading has had its warning
        elif (
            stated and symbol and (figure.unit or stated.dimension == units.unit(symbol).dimension)
        ):
            symbol = stated.symbol
        elif column.heading.pickets:
            value *= 100
        return ast.Number(span, value + 0, ast.Name(span, symbol) if symbol else None)

    def metres(self, row: int, name: str) -> float | None:
        """Of a length, a place or a level that a layout has to reckon with."""
        if (figure := self.figure(row, name)) is None:
            return None
        number = self.number(row, name, figure)
        metres = value_in(named(name, number), "m")
        if metres is not None and abs(number.value) < _FARTHEST:
            return metres
        cause = _("`{text}` is no distance or height", text=self.cell(row, name))
        self.fault(Code.WRONG_UNIT, row, name, cause, _("give it in `{unit}`", unit="m"))
        return None

    def row(self, row: int, entries: Iterable[ast.Attribute | None]) -> ast.Row:
        return ast.Row(self.sheet.span(row), "", tuple(filter(None, entries)))

    def lacks(self, row: int, name: str) -> None:
        hint = _("fill it in; write 0 for a level element") if name == "grade" else _("fill it in")
        self.fault(Code.MISSING, row, name, _("`{name}` is empty", name=name), hint)

    def attribute(self, row: int, name: str) -> ast.Attribute | None:
        cell, shape = self.cell(row, name), self.slots[name].shape
        if is_blank(cell):
            if self.slots[name].is_missing([it for it in self.columns if self.has(row, it)]):
                self.lacks(row, name)
            return None
        span = self.sheet.span(row, self.columns[name].index)
        if isinstance(shape, schema.Measure):
            figure = self.figure(row, name)
            return named(name, self.number(row, name, figure)) if figure else None
        if not self.is_sound(row, name):
            return None
        text = canonical(shown(cell))
        if isinstance(shape, schema.Flag):
            text = "true" if YES.fullmatch(text) else "false" if NO.fullmatch(text) else text
        return named(name, ast.Name(span, text))
