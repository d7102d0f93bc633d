"""The cells under a header, and what each of them says."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from attrs import define

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, note, warning
from railspec.core.i18n import _
from railspec.core.spelling import canonical
from railspec.inputs.tables.cells import (
    Damaged,
    Figure,
    decimal_signs,
    failure,
    is_blank,
    is_failed,
    read_figure,
)
from railspec.inputs.tables.header import Column, Header
from railspec.inputs.tables.sheets import Cell, Sheet, shown
from railspec.inputs.tables.vocabulary import fields
from railspec.model import schema
from railspec.model.schema import Record
from railspec.syntax import ast

_YES = ("true", "yes", "так", "да", "1", "+", "x", "х")
_NO = ("false", "no", "ні", "нет", "0")


@define(slots=False)
class Body:
    header: Header
    record: type[Record]
    log: Log
    faulty: bool = False

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet

    @cached_property
    def columns(self) -> Mapping[str, Column]:
        return {name: columns[0] for name, columns in self.header.claims.items()}

    @cached_property
    def slots(self) -> Mapping[str, schema.Slot]:
        return fields(self.record)

    @cached_property
    def measures(self) -> dict[str, schema.Measure]:
        shapes = ((name, self.slots[name].shape) for name in self.columns)
        return {name: shape for name, shape in shapes if isinstance(shape, schema.Measure)}

    @cached_property
    def _decimal(self) -> str:
        rows = range(self.header.rows.stop, len(self.sheet.rows))
        signs = {decimal_signs(self.cell(row, name)) for row in rows for name in self.measures}
        return "".join(sorted(signs)) or ("." if self.sheet.delimiter == "," else "")

    def cell(self, row: int, name: str) -> Cell:
        cells, column = self.sheet.rows[row], self.columns.get(name)
        return cells[column.index] if column and column.index < len(cells) else ""

    def fault(self, code: Code, row: int, name: str | None, cause: str, hint: str) -> None:
        index = self.columns[name].index if name in self.columns and name else None
        self.log.add(error(code, self.sheet.span(row, index), cause, hint))
        self.faulty = True

    def warn(self, code: Code, row: int, index: int | None, message: str, hint: str) -> None:
        self.log.add(warning(code, self.sheet.span(row, index), message, hint))

    def tell(self, row: int, index: int | None, message: str, hint: str | None = None) -> None:
        self.log.add(note(Code.TABLE_READING, self.sheet.span(row, index), message, hint))

    def unread(self, row: int) -> list[tuple[int, Cell]]:
        """The filled cells outside the columns that are read, with their places."""
        read = {column.index for column in self.columns.values()}
        cells = enumerate(self.sheet.rows[row])
        return [(index, cell) for index, cell in cells if index not in read and not is_blank(cell)]

    def is_sound(self, row: int, name: str) -> bool:
        """For a cell of text, where a formula's error would pass for a name."""
        if is_failed(cell := self.cell(row, name)):
            self.fault(Code.DAMAGED_CELL, row, name, *failure(cell).args)
        return not is_failed(cell)

    def figure(self, row: int, name: str, text: Cell | None = None) -> Figure | None:
        """With the cell's own unit, if it has one. None for an empty cell, or a faulty one."""
        cell = self.cell(row, name) if text is None else text
        try:
            return None if is_blank(cell) else read_figure(cell, self._decimal)
        except Damaged as damage:
            self.fault(Code.DAMAGED_CELL, row, name, *damage.args)
            return None

    def number(self, row: int, name: str, figure: Figure, unit: str | None = None) -> ast.Number:
        """In the cell's unit, or the column's, or the usual one."""
        column, shape = self.columns[name], self.measures[name]
        span, value, symbol = self.sheet.span(row, column.index), figure.value, unit or shape.unit
        value *= 1 if figure.unit else column.heading.scale
        stated = figure.unit or (None if unit else column.heading.unit)
        if stated and (stated.symbol, symbol, figure.unit) == ("%", "‰", None):
            value *= 10  # the heading has had its warning
        elif (
            stated and symbol and (figure.unit or stated.dimension == units.unit(symbol).dimension)
        ):
            symbol = stated.symbol
        elif column.in_pickets:
            value *= 100
        return ast.Number(span, value, ast.Name(span, symbol) if symbol else None)

    def row(self, row: int, entries: Iterable[ast.Attribute | None]) -> ast.Row:
        return ast.Row(self.sheet.span(row), "", tuple(filter(None, entries)))

    def attribute(self, row: int, name: str) -> ast.Attribute | None:
        cell, shape = self.cell(row, name), self.slots[name].shape
        if is_blank(cell):
            if self.slots[name].required:
                hint = (
                    _("fill it in; write 0 for a level element")
                    if name == "grade"
                    else _("fill it in")
                )
                self.fault(Code.MISSING, row, name, _("`{name}` is empty", name=name), hint)
            return None
        span = self.sheet.span(row, self.columns[name].index)
        if isinstance(shape, schema.Measure):
            figure = self.figure(row, name)
            return named(name, self.number(row, name, figure)) if figure else None
        if not self.is_sound(row, name):
            return None
        text = canonical(shown(cell))
        if isinstance(shape, schema.Flag):
            text = (
                "true" if text.casefold() in _YES else "false" if text.casefold() in _NO else text
            )
        return named(name, ast.Name(span, text))


def named(name: str, value: ast.Expression) -> ast.Attribute:
    return ast.Attribute(value.span, ast.Name(value.span, name), value)
