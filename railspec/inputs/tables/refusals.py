"""Says why no layout fits a table, and how a clause would make one fit."""

from collections.abc import Sequence

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, listed
from railspec.core.source import Span
from railspec.inputs.tables.cells import halves, reads_as_number
from railspec.inputs.tables.headers.fields import fields
from railspec.inputs.tables.headers.meanings import usual_heading
from railspec.inputs.tables.layouts.catalogue import LAYOUTS, Layout, layouts_of
from railspec.inputs.tables.search import Found, find_table
from railspec.inputs.tables.sheets.selection import Selection
from railspec.model import schema
from railspec.model.schema import Record
from railspec.model.section import Flow

_ROWS = 30


def refusal(
    selections: Sequence[Selection], nearest: Found | None, record: type[Record], place: Span
) -> Diagnostic:
    layout = nearest.layout if nearest else layouts_of(record)[0]
    selection = nearest.header.selection if nearest else max(selections, key=_number_count)
    place = selection.sheet.span(nearest.header.last_row) if nearest else place
    hint = _hint(selection, nearest, layout)
    wanted = listed(list(dict.fromkeys(_(it.name) for it in layouts_of(record))))
    if other := _of_another_kind(selections, record):
        message = _(
            "this is laid out as {layout}; here is wanted one of these: {wanted}",
            layout=_(other.name),
            wanted=wanted,
        )
    elif nearest:
        message = _(
            "this layout is not known; the nearest is {layout}, which also has {names}",
            layout=_(layout.name),
            names=listed(f"`{name}`" for name in nearest.missing),
        )
    else:
        message = _("the layout cannot be told, since no row of headings is found")
    return error(Code.MALFORMED_TABLE, place, message, hint)


def _of_another_kind(selections: Sequence[Selection], record: type[Record]) -> Layout | None:
    records = dict.fromkeys(it.record for it in LAYOUTS if it.record is not record)
    found = (find_table(it, other) for other in records for it in selections if not it.headings)
    return next(
        (it.layout for it in found if it and not it.missing and "station" not in it.layout.needs),
        None,
    )


def _number_count(selection: Selection) -> int:
    return sum(reads_as_number(cell) for row in selection.sheet.rows[:_ROWS] for cell in row)


def _hint(selection: Selection, nearest: Found | None, layout: Layout) -> str:
    """It takes the columns that are left, in order. The user sees the guess before it is used."""
    sheet, header = selection.sheet, nearest.header if nearest else None
    rows = sheet.row_indexes[header.rows.stop if header else 0 :][:_ROWS]
    taken = (
        {
            it.index
            for it in header.columns
            if it.field or it.is_serial or (it.heading.unit and layout.record is Flow)
        }
        if header
        else set()
    )
    free = {
        index: cells
        for index in sorted({index for row in rows for index in sheet.filled(row)} - taken)
        if (cells := [cell for row in rows if (cell := sheet.cell(row, index)) != ""])
        and [float(n + 1) for n in range(len(cells))] != [_float(cell) for cell in cells]
    }
    missing = list(nearest.missing if nearest else layout.needs)
    stated = {}
    pairs = [
        at for at, cells in free.items() if 2 * sum(bool(halves(it)) for it in cells) > len(cells)
    ]
    if pairs and missing == ["length", "grade"]:
        stated, missing = {pairs[0]: "grade, ‰ / length, m"}, []
    for name in missing:
        is_figure = isinstance(fields(layout.record)[name].shape, schema.Measure)
        fits = (
            index
            for index, cells in free.items()
            if index not in stated
            and is_figure == (2 * sum(map(reads_as_number, cells)) >= len(cells))
        )
        if (index := next(fits, None)) is None:
            headings = listed(f"`{usual_heading(it, layout.record)}`" for it in missing)
            return _("add {headings}, in English, Ukrainian or Russian", headings=headings)
        stated[index] = usual_heading(name, layout.record)
    return _("say which column is what, as in `{clause}`", clause=selection.stating(stated))


def _float(cell: object) -> object:
    return float(cell) if isinstance(cell, str) and cell.isdecimal() else cell
