"""A table in a file, as the rows that it would be if it were written out in `.rail`.

First the table is found (`search`), and with it its layout (`layouts`); then its rows (`rows`).
Last, whatever cell is left is told of (`unread`).
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error
from railspec.core.file_reading import Unreadable, note_legacy_encoding, unreadable, whole_file
from railspec.core.i18n import _, alternatives, listed
from railspec.core.source import Span
from railspec.core.spelling import canonical, suggestion_or_choice
from railspec.inputs.tables import columns, unread
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import halves, reads_as_number
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.headers.fields import fields
from railspec.inputs.tables.headers.meanings import paired, understand, usual_heading
from railspec.inputs.tables.refusals import refusal
from railspec.inputs.tables.rows import data_rows
from railspec.inputs.tables.search import Found, find_table, without_ignored
from railspec.inputs.tables.sheets.grid import Sheet, read_sheets
from railspec.inputs.tables.sheets.selection import Selection, select
from railspec.model.schema import Crossed, Record
from railspec.syntax import ast

_TALLEST_TURNED = 100
_NOTHING_SETTLED = Clause()


@frozen
class Table:
    record: type[Record]
    rows: Sequence[ast.Row]
    faulty: bool
    """Some cells could not be read. They are reported, and their rows are left out."""
    implied: Sequence[ast.Attribute] = ()
    """What it says of the block that holds it, such as a line's `start_elevation`."""


def read_table(
    path: Path,
    records: Sequence[type[Record]],
    log: Log,
    clause: Clause = _NOTHING_SETTLED,
    named_at: Span | None = None,
    crossed: Crossed | None = None,
) -> Table | None:
    """As that one of these kinds of record whose layout it has."""
    place = named_at or whole_file(path)
    try:
        sheets = chosen_sheets(read_sheets(path), clause.sheet, place, log)
    except Unreadable as failure:
        log.add(unreadable(path, failure, named_at))
        return None
    found = _found(sheets, clause, records, place) if sheets else None
    if isinstance(found, Diagnostic):
        log.add(found)
    if not isinstance(found, Found):
        return None
    header = without_ignored(found).header
    if header.sheet.legacy:
        note_legacy_encoding(header.sheet.source, log)
    body = Body(header, log, crossed)
    if not columns.check_headings(body):
        return None
    data = data_rows(body)
    entries = found.layout.read(body, data)
    if entries or not body.faulty:
        unread.check_above(body)
        unread.check_unread(body, data)
    if not entries and not body.faulty:
        message = _("no rows stand under this header")
        body.fault(Code.MISSING, header.last_row, None, message, _("add some"))
    required = [slot for slot in fields(header.record).values() if slot.required]
    named = ((it, _names(it)) for it in entries if isinstance(it, ast.Row))
    rows = [it for it, names in named if not any(slot.is_missing(names) for slot in required)]
    implied = [it for it in entries if isinstance(it, ast.Attribute)]
    return Table(header.record, rows, body.faulty, implied)


def _names(row: ast.Row) -> set[str]:
    return {entry.name.text for entry in row.entries if isinstance(entry, ast.Attribute)}


def _found(
    sheets: Sequence[Sheet], clause: Clause, records: Sequence[type[Record]], place: Span
) -> Found | Diagnostic:
    known = [it for it in records if all(_is_known(text, it) for _part, text in clause.columns)]
    if not known:
        return _unknown_heading(clause, records[0], place)
    upright = [select(sheet, clause) for sheet in sheets]
    candidates, turned = list(_candidates(upright, known)), list[Selection]()
    # A list that is turned on its side looks like a chessboard.
    if all(it.missing or "cells" in it.layout.needs for it in candidates) or any(
        it.lost for it in upright
    ):
        turned = [select(it.turned(), clause) for it in sheets if len(it.rows) <= _TALLEST_TURNED]
        candidates += _turned(turned, known)
    complete = [it for it in candidates if not it.missing and not it.header.selection.lost]
    if not complete:
        if lost := min((it.lost for it in (*upright, *turned)), key=len):
            message = _("the table has no column or heading `{name}`", name=lost[0].strip('"'))
            hint = _("name a column by its letter, as in Excel, and a row by its number")
            return error(Code.UNKNOWN_NAME, place, message, hint)
        nearest = max(candidates, key=lambda it: it.score, default=None)
        return refusal(upright, nearest, nearest.header.record if nearest else known[0], place)
    first = min(it.layout.rank for it in complete)
    complete = [it for it in complete if it.layout.rank == first]
    titles = list(dict.fromkeys(it.header.sheet.title for it in complete))
    if titles[1:]:
        names = listed(f"`{title}`" for title in titles)
        choices = alternatives(str(evolve(clause, sheet=title)) for title in titles[:6])
        message = _("several sheets hold such a table: {names}", names=names)
        return error(Code.AMBIGUOUS_NAME, place, message, _("write {clauses}", clauses=choices))
    # Decimal commas must not part a table whose one column holds fractions.
    return max(
        complete, key=lambda it: (_has_halves(it) and it.header.sheet.delimiter != ",", it.score)
    )


def _has_halves(found: Found) -> bool:
    return any(column.half for column in found.header.columns)


def _is_known(text: str, record: type[Record]) -> bool:
    return bool(paired(text, record) or understand(text, record).field)


def _unknown_heading(clause: Clause, record: type[Record], place: Span) -> Diagnostic:
    text = next(text for _part, text in clause.columns if not _is_known(text, record))
    usual = [usual_heading(name, record) for name in fields(record) if name != "cells"]
    hint = suggestion_or_choice(text, usual)
    message = _("this table has no column `{name}`", name=text)
    return error(Code.UNKNOWN_NAME, place, message, hint)


def _candidates(
    selections: Sequence[Selection], records: Sequence[type[Record]]
) -> Iterator[Found]:
    sheets = [it.sheet for it in selections]
    for found in (find_table(it, record) for record in records for it in selections):
        if found and not _is_split_wrongly(found, sheets):
            yield found


def _is_split_wrongly(found: Found, sheets: Sequence[Sheet]) -> bool:
    """The commas before units part a `;` file's headings too, into what may pass for a header."""
    header = found.header
    rows = header.rows or [header.last_row]
    texts = "".join(str(cell) for row in rows for cell in header.sheet.rows[row])
    below = header.sheet.row_indexes[header.rows.stop :][:2]
    texts += "".join(
        str(header.sheet.cell(row, index)) for row in below for index in header.read_indexes
    )
    return header.sheet.delimiter == "," and any(
        other.delimiter != ","
        and (other.delimiter in texts or other.delimiter == "\t")
        and 2 * sum(len(row) > 1 for row in other.rows) > sum(map(bool, other.rows))
        for other in sheets
    )


def _turned(selections: Sequence[Selection], records: Sequence[type[Record]]) -> Iterator[Found]:
    """Tables whose headings run down the first column."""
    for found in (find_table(it, record) for record in records for it in selections):
        if found and not found.missing and "cells" not in found.layout.needs:
            below = found.header.sheet.rows[found.header.rows.stop :][:2]
            if (
                any(any(map(halves, row)) or sum(map(reads_as_number, row)) > 1 for row in below)
                or found.header.selection.headings
            ):
                yield found


def chosen_sheets(sheets: list[Sheet], wanted: str | None, place: Span, log: Log) -> list[Sheet]:
    """By name, or by number from 1."""
    if not sheets:
        raise Unreadable(_("it has no sheets"))
    if wanted is None or sheets[0].delimiter:
        return sheets
    titles = [sheet.title for sheet in sheets]
    key = canonical(wanted).strip().casefold()
    chosen = [sheet for sheet in sheets if canonical(sheet.title).strip().casefold() == key]
    chosen = chosen or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    if not chosen:
        hint = suggestion_or_choice(wanted, titles)
        message = _("the workbook has no sheet `{name}`", name=wanted)
        log.add(error(Code.UNKNOWN_NAME, place, message, hint))
    return chosen
