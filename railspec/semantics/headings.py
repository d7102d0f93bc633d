"""Matches a table's headings with the fields of its rows."""

from railspec.core import units
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import suggestion_or_choice
from railspec.core.units import Unit
from railspec.model import schema
from railspec.model.schema import Record, Slot
from railspec.semantics import schema_errors
from railspec.semantics.errors import Mistake, each
from railspec.semantics.messages import given_twice
from railspec.semantics.quantities import Quantity, number_in, read_unit
from railspec.syntax import ast


@frozen
class Columns:
    span: Span
    slots: tuple[Slot, ...]
    units: tuple[Unit | None, ...]


def read_headings(
    row: ast.Cells, first_row: ast.Cells | None, record: type[Record], log: Log
) -> Columns | None:
    known = {n: s for n, s in schema.slots(record).items() if isinstance(s.shape, schema.Value)}
    seen: dict[str, Span] = {}

    def column(position: int) -> tuple[Slot, Unit | None]:
        cell = row.cells[position]
        assert isinstance(cell, ast.Name | ast.Heading)
        name, label = (cell, None) if isinstance(cell, ast.Name) else (cell.name, cell.unit)
        if name.text not in known:
            hint = suggestion_or_choice(name.text, known)
            message = _("this table has no column `{name}`", name=name.text)
            raise Mistake(error(Code.UNKNOWN_ATTRIBUTE, name.span, message, hint))
        if name.text in seen:
            raise Mistake(given_twice(name.text, name.span, seen[name.text]))
        seen[name.text] = name.span
        below = first_row.cells[position:][:1] if first_row else ()
        return known[name.text], _unit(known[name.text], name, label, below)

    try:
        if not all(isinstance(cell, ast.Name | ast.Heading) for cell in row.cells):
            raise _malformed(row, record, _("a table starts with a row of headings"))
        slots, column_units = zip(*each(column, range(len(row.cells)), log), strict=True)
        for slot in known.values():
            if slot.is_missing([it.name for it in slots]):
                raise _malformed(row, record, _("the column `{name}` is missing", name=slot.name))
    except Mistake as mistake:
        mistake.report(log)
        return None
    return Columns(row.span, slots, column_units)


def _malformed(row: ast.Cells, record: type[Record], message: str) -> Mistake:
    hint = _("the headings are `{headings}`", headings=schema_errors.headings(record))
    return Mistake(error(Code.MALFORMED_TABLE, row.span, message, hint))


def _unit(
    slot: Slot, name: ast.Name, label: ast.Name | None, below: tuple[object, ...]
) -> Unit | None:
    """A column's unit is checked once, at its heading, and not again in every row."""
    wanted = slot.shape.unit if isinstance(slot.shape, schema.Measure) else None
    if label is not None:
        unit = read_unit(label)
        if wanted is not None:
            number_in(Quantity(1, unit), units.unit(wanted), label.span, f"`{slot.name}`")
        return unit
    if wanted and any(isinstance(cell, ast.Number) and cell.unit is None for cell in below):
        message = _("the column `{name}` needs a unit", name=slot.name)
        hint = _("write `{mended}`", mended=f"{slot.name} [{wanted}]")
        raise Mistake(error(Code.MISSING_UNIT, name.span, message, hint))
    return None
