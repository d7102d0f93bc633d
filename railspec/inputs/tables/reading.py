"""A table in a file, as the rows that it would be if it were written out in `.rail`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.file_reading import Unreadable, note_legacy_encoding, unreadable, whole_file
from railspec.core.i18n import _, alternatives, listed
from railspec.core.source import Span
from railspec.core.spelling import canonical, suggestion
from railspec.inputs.tables import columns, flows, ground, profiles
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import looks_like_number
from railspec.inputs.tables.header import Header, find_header
from railspec.inputs.tables.rows import data_rows
from railspec.inputs.tables.sheets import Sheet, read_sheets
from railspec.inputs.tables.vocabulary import fields
from railspec.model import schema
from railspec.model.alignment import GroundPoint
from railspec.model.line import Element
from railspec.model.schema import Record
from railspec.model.section import Flow
from railspec.syntax import ast

_TALLEST_TURNED = 100


@frozen
class Table:
    record: type[Record]
    rows: Sequence[ast.Row]
    faulty: bool
    """Some cells could not be read. They are reported, and their rows are left out."""
    headings: Mapping[str, str]
    """What each field's column is called in the file."""


def read_table(
    path: Path,
    records: Sequence[type[Record]],
    log: Log,
    sheet: str | None = None,
    named_at: Span | None = None,
) -> Table | None:
    """As the first of these kinds of record whose columns the file has."""
    place = named_at or whole_file(path)
    try:
        sheets = chosen_sheets(read_sheets(path), sheet, place, log)
    except Unreadable as failure:
        log.add(unreadable(path, failure, named_at))
        return None
    headers = {record: _headers(sheets, record) for record in records}
    if all(header.missing for found in headers.values() for header in found):
        headers = {r: [*found, *_turned(sheets, r)] for r, found in headers.items()}
    record = next(
        (r for r, found in headers.items() if any(not h.missing for h in found)), records[0]
    )
    header = _best(headers[record], record, path, place, log) if sheets else None
    if header is None:
        return None
    if header.sheet.legacy:
        note_legacy_encoding(header.sheet.source, log)
    body = Body(header, record, log)
    if not columns.check_headings(body):
        return None
    data = data_rows(body)
    columns.check_unread(body, data)
    rows = _READERS.get(record, _rows)(body, data)
    required = {name for name, slot in fields(record).items() if slot.required}
    whole = [
        r
        for r in rows
        if required <= {e.name.text for e in r.entries if isinstance(e, ast.Attribute)}
    ]
    if not rows and not body.faulty:
        body.fault(
            Code.MISSING, header.rows[-1], None, _("no rows stand under this header"), _("add some")
        )
    return Table(record, whole, body.faulty, {n: c.text for n, c in body.columns.items()})


def _headers(sheets: Sequence[Sheet], record: type[Record]) -> list[Header]:
    found = (find_header(sheet, record) for sheet in sheets)
    return [header for header in found if header and not _is_split_wrongly(header, sheets)]


def _is_split_wrongly(header: Header, sheets: Sequence[Sheet]) -> bool:
    """The commas before units part a `;` file's headings too, into what may pass for a header."""
    texts = "".join(str(cell) for row in header.rows for cell in header.sheet.rows[row])
    return header.sheet.delimiter == "," and any(
        other.delimiter != ","
        and (other.delimiter in texts or other.delimiter == "\t")
        and 2 * sum(len(row) > 1 for row in other.rows) > sum(map(bool, other.rows))
        for other in sheets
    )


def _turned(sheets: Sequence[Sheet], record: type[Record]) -> Iterator[Header]:
    """Of tables whose headings run down the first column."""
    low = [sheet.turned() for sheet in sheets if len(sheet.rows) <= _TALLEST_TURNED]
    for header in filter(None, (find_header(sheet, record) for sheet in low)):
        below = header.sheet.rows[header.rows.stop :]
        if not header.missing and below and sum(map(looks_like_number, below[0])) > 1:
            yield header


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
        hint = suggestion(wanted, titles) or _("the choice is {names}", names=alternatives(titles))
        message = _("the workbook has no sheet `{name}`", name=wanted)
        log.add(error(Code.UNKNOWN_NAME, place, message, hint))
    return chosen


def _best(
    headers: list[Header], record: type[Record], path: Path, place: Span, log: Log
) -> Header | None:
    complete = [header for header in headers if not header.missing]
    if len(complete) > 1 and not complete[0].sheet.delimiter:
        titles = [header.sheet.title for header in complete]
        message = _(
            "several sheets hold such a table: {names}", names=listed(f"`{t}`" for t in titles)
        )
        hint = _(
            'choose one: `sheet "{name}"` in a file, or `--sheet` with `import`', name=titles[0]
        )
        log.add(error(Code.AMBIGUOUS_NAME, place, message, hint))
        return None
    best = max(headers, key=lambda header: header.score, default=None)
    if best and not best.missing:
        return best
    wanted = listed(
        f"`{name}, {slot.shape.unit}`"
        if isinstance(slot.shape, schema.Measure) and slot.shape.unit
        else f"`{name}`"
        for name, slot in fields(record).items()
        if slot.required
    )
    hint = _("head the columns {headings}, in English, Ukrainian or Russian", headings=wanted)
    if best:
        message = _("the column `{name}` is missing", name=best.missing[0])
        log.add(error(Code.MALFORMED_TABLE, best.sheet.span(best.rows[-1]), message, hint))
    else:
        message = _("`{path}` has no row of headings", path=path.name)
        log.add(error(Code.MALFORMED_TABLE, place, message, hint))
    return None


def _rows(body: Body, data: Sequence[int]) -> list[ast.Row]:
    return [body.row(row, (body.attribute(row, name) for name in body.columns)) for row in data]


_READERS: dict[type[Record], Callable[[Body, Sequence[int]], list[ast.Row]]] = {
    Element: profiles.elements,
    GroundPoint: ground.points,
    Flow: flows.flows,
}
