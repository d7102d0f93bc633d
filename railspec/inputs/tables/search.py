"""Finds a table's header among the titles of a sheet, and with it the table's layout."""

import re
from collections.abc import Iterator
from functools import cached_property

from attrs import evolve

from railspec.core.classes import frozen
from railspec.inputs.tables.cells import is_blank, may_be_number, reads_as_number
from railspec.inputs.tables.flows import contents as of_flows
from railspec.inputs.tables.headers.fields import SEVERAL
from railspec.inputs.tables.headers.header import Header
from railspec.inputs.tables.headers.headings import columns_of, names_variants
from railspec.inputs.tables.headers.meanings import holds_figures, paired, understand
from railspec.inputs.tables.headers.sample import Sample
from railspec.inputs.tables.headers.vocabulary import FORWARD
from railspec.inputs.tables.layouts.catalogue import Layout, layouts_of
from railspec.inputs.tables.profile import contents as of_profiles
from railspec.inputs.tables.sheets.grid import Sheet
from railspec.inputs.tables.sheets.selection import Selection
from railspec.model.line_rows import Element
from railspec.model.schema import Record
from railspec.model.section import Flow

_FIRST_ROWS = 100
_TALLEST = 3
_BY_CONTENTS = {Element: of_profiles.STEPS, Flow: of_flows.STEPS}


@frozen
class Found:
    header: Header
    layout: Layout
    """The one that the header fits, or else the one that it comes nearest to."""
    missing: tuple[str, ...]

    @cached_property
    def score(self) -> tuple[int, ...]:
        header = self.header
        headings = [columns[0].heading for columns in header.claims.values()]
        return (
            not self.missing,
            0 if self.missing else -self.layout.rank,
            not (self.missing or _is_subheading(header.sheet, header.rows.stop)),
            sum(len(it) if name in SEVERAL else len(it) == 1 for name, it in header.claims.items()),
            sum(heading.unit is not None for heading in headings),
            any(re.search(FORWARD, heading.words) for heading in headings),
            sum(column.stated and bool(column.texts) for column in header.columns),
        )


def find_table(selection: Selection, record: type[Record]) -> Found | None:
    """The first that has every column of a layout, or else the one that comes nearest."""
    best, data = None, _first_figures(selection, record)
    for start in range(min(len(selection.sheet.rows), _FIRST_ROWS) if data is None else data + 1):
        for rows in _header_rows(selection.sheet, start, data, record):
            found = _fitted(selection, rows, record)
            if not found.header.claims:
                continue
            # Among equals the first is kept, unless it only begins with a title.
            retitled = best and rows and rows.stop == best.header.rows.stop
            if best is None or found.score > best.score or (found.score == best.score and retitled):
                best = found
        if best and not best.missing and data is None and start >= best.header.rows.stop - 1:
            break
    return best


def _fitted(selection: Selection, rows: range, record: type[Record]) -> Found:
    columns, sample = columns_of(selection, rows, record), Sample(selection, rows)
    for step in _BY_CONTENTS.get(record, ()):
        columns = sorted(step(columns, sample), key=lambda it: it.index)
    fields = {column.field for column in columns}
    stated = {column.field for column in columns if column.stated}
    # Of the layouts that fit, one that reads the columns which the clause names comes first.
    layout, missing = min(
        ((layout, layout.missing(fields)) for layout in layouts_of(record)),
        key=lambda it: ("cells" in it[1], len(it[1]), len(stated - it[0].fields)),
    )
    return Found(Header(selection, record, rows, columns, layout.fields), layout, missing)


def _first_figures(selection: Selection, record: type[Record]) -> int | None:
    """Where the clause names columns of figures, the header ends above their first."""
    sheet = selection.sheet
    stated = [index for index, text in selection.headings.items() if holds_figures(text, record)]
    for row in sheet.row_indexes[: _FIRST_ROWS if stated else 0]:
        cells = [cell for index in stated if not is_blank(cell := sheet.cell(row, index))]
        figures = any(map(may_be_number, cells))
        if figures and not (_is_subheading(sheet, row) or (row and names_variants(sheet, row))):
            return row
    return None


def _header_rows(
    sheet: Sheet, start: int, data: int | None, record: type[Record]
) -> Iterator[range]:
    if start == data:
        yield range(start, start)
        return
    for stop in range(start + 1, min(start + _TALLEST, len(sheet.rows)) + 1):
        last = sheet.rows[stop - 1]
        # The stations of a chessboard may be numbered.
        has_corner = record is Flow and any(
            paired(str(cell), record) or understand(str(cell), record).field == "station"
            for cell in last[:2]
        )
        has_figures = any(map(reads_as_number, last)) and not has_corner
        if stop - 1 == data or all(map(is_blank, last)) or has_figures:
            return
        if stop < len(sheet.rows) and names_variants(sheet, stop):
            yield range(start, stop + 1)
            return
        yield range(start, stop)


def _is_subheading(sheet: Sheet, row: int) -> bool:
    """Words alone, some of them under a merged cell."""
    filled = sheet.filled(row) if 0 < row < len(sheet.rows) else []
    return (
        len(filled) > 1
        and not any(reads_as_number(sheet.cell(row, index)) for index in filled)
        and any(sheet.cell(row - 1, index) == "" for index in filled)
    )


def without_ignored(found: Found) -> Found:
    """The ignored columns have served the header, and are now emptied."""
    selection = found.header.selection
    if not selection.ignored:
        return found
    emptied = evolve(selection, sheet=selection.sheet.without(selection.ignored))
    return evolve(found, header=evolve(found.header, selection=emptied))
