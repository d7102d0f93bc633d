"""Accounts for every cell that no layout has read."""

import re
from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.i18n import _, listed, plural
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import is_blank, reads_as_number
from railspec.inputs.tables.clause import ignore_hint
from railspec.inputs.tables.flows.periods import days_in
from railspec.inputs.tables.flows.wagon_counts import describe, is_count
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.profile.stations import is_landmark, may_be_station
from railspec.inputs.tables.sheets.areas import one
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.model.alignment import GroundPoint
from railspec.model.line_rows import Element
from railspec.model.plan import Point
from railspec.model.section import Flow

_QUOTED = 3
_POINT_NAME = re.compile(r"(ву|вк|в|vi?|pi)? ?-?[0-9]*|(поч|кін|нач|кон|start|end).*|[нпк]т", re.I)


def check_unread(body: Body, data: Sequence[int]) -> None:
    headed = {column.index: column for column in body.header.others}
    filled: dict[int, dict[int, Cell]] = defaultdict(dict)
    for row in data:
        for index, cell in body.unread(row):
            if row not in body.selection.kept or cell == body.sheet.cell(row, index):
                filled[index][row] = cell
    unknown: list[Column] = []
    for index, cells in sorted(filled.items()):
        column = headed.get(index)
        if _names_points(body, column, cells):
            continue
        if _is_serial(column, index, cells, len(data)):
            _check_serial(body, index, data, cells)
            continue
        if not column or column.is_remarks or sum(map(reads_as_number, cells.values())) < len(data):
            _check_decimals(body, index, list(cells))
        if column and not (
            _is_prose(column) or body.has_taken(index) or _could_be(body, column, cells)
        ):
            unknown.append(column)
        else:
            _report_cells(body, index, column, cells)
    if unknown:
        message = plural(
            "this column is not read: {names}",
            "these columns are not read: {names}",
            len(unknown),
            names=listed(f"`{column.text}`" for column in unknown),
        )
        clause = body.selection.ignoring(columns=[column.index for column in unknown])
        hint = ignore_hint(clause)
        body.doubt(unknown[0].row, unknown[0].index, message, hint)


def _is_prose(column: Column | None) -> bool:
    return column is None or column.is_remarks or column.field == "station"


def check_above(body: Body) -> None:
    """Titles are words. Figures above the header are data that is not read."""
    sheet = body.sheet
    above = sheet.row_indexes[: body.header.rows.start]
    if rows := [row for row in above if any(map(reads_as_number, sheet.rows[row]))]:
        hint = ignore_hint(body.selection.ignoring(rows))
        body.doubt(rows[0], None, _("the figures above the headings are not read"), hint)


def _is_serial(column: Column | None, index: int, cells: dict[int, Cell], count: int) -> bool:
    if column and column.text:
        return column.is_serial
    return index == 0 and list(map(shown, cells.values())) == [str(n + 1) for n in range(count)]


def _names_points(body: Body, column: Column | None, cells: dict[int, Cell]) -> bool:
    texts = [shown(cell) for cell in cells.values()]
    has_names = body.header.record is Point and not all(map(str.isdecimal, texts))
    is_headed_so = column and re.match("точк|верш|point|vertex", column.heading.words)
    return has_names and bool(is_headed_so or all(map(_POINT_NAME.fullmatch, texts)))


def _report_cells(body: Body, index: int, column: Column | None, cells: dict[int, Cell]) -> None:
    is_prose = _is_prose(column)
    if body.header.record in (Element, GroundPoint, Point):
        landmarks = {row: cell for row, cell in cells.items() if is_landmark(cell)}
        cells = {row: cell for row, cell in cells.items() if row not in landmarks}
        if landmarks:
            message = _("these remarks change nothing: {texts}", texts=_quotes(landmarks))
            body.tell(next(iter(landmarks)), index, message)
    if not cells:
        return
    # A column that gives stations or curves must stay, and only these cells go.
    clause = body.selection.ignoring(columns=[index])
    if body.has_taken(index):
        partly = [row for row, rest in cells.items() if rest != body.sheet.cell(row, index)]
        parts = (body.selection.name(one(it), one(index)) for it in cells if it not in partly)
        keep = (*body.clause.keep, *(body.selection.name(one(it)) for it in partly))
        clause = evolve(body.clause.ignoring(*parts), keep=keep)
    hint = ignore_hint(clause)
    if name := _could_be(body, column, cells):
        stated = body.stating(column or Column(index, 0), name)
        if rival := body.columns.get(name):
            stated = evolve(stated, ignore=body.selection.ignoring(columns=[rival.index]).ignore)
        hint = _("to read it as `{name}`, write `{clause}`", name=name, clause=stated) + f"; {hint}"
    if column and not is_prose and not body.has_taken(index):
        message = _("the column `{heading}` is not read", heading=column.text)
        body.doubt(column.row, index, message, hint)
    else:
        body.doubt(next(iter(cells)), index, _("not read: {texts}", texts=_quotes(cells)), hint)


def _could_be(body: Body, column: Column | None, cells: dict[int, Cell]) -> str | None:
    if column and body.header.record is Flow and days_in(column.text) not in (None, 1):
        return None
    if column and column.field in body.header.fields and column.half is None:
        return column.field
    words = all(map(may_be_station, cells.values()))
    if body.header.record is Element and words and "station" not in body.columns:
        return "station"
    if body.header.record is not Flow or not all(map(is_count, cells.values())):
        return None
    if column is None or "cells" in body.columns:
        return "wagons" if column else "wagons back"
    has_kinds = any(describe(it).kind for it in body.numeric_columns)
    return None if column.heading.unit else f"wagons {'in' if has_kinds else 'of'} {column.text}"


def _quotes(cells: dict[int, Cell]) -> str:
    texts = [f"`{text[:40]}`" for text in dict.fromkeys(map(shown, cells.values()))]
    return listed([*texts[:_QUOTED], *["…"] * (len(texts) > _QUOTED)])


def _check_decimals(body: Body, index: int, rows: Sequence[int]) -> None:
    """Between commas, `4,5` falls into two cells, and an empty last column hides that."""
    if body.sheet.delimiter != "," or all(it.index != index - 1 for it in body.numeric_columns):
        return
    for row in rows:
        text = ",".join(map(shown, body.sheet.rows[row][index - 1 : index + 1]))
        if re.fullmatch(r"[^\w.,]*[0-9 ]+,[0-9]+", text):
            message = _("`{text}` is read as two cells, but may be one number", text=text)
            hint = _("put numbers with a decimal comma in quotes, or part the cells by `;`")
            body.warn(Code.DOUBTFUL_NUMBER, row, index, message, hint)


def _check_serial(body: Body, index: int, data: Sequence[int], cells: dict[int, Cell]) -> None:
    """A break in the count tells of a lost row, a subtotal or a second table."""
    before, unnumbered, step = None, 0, 0
    hidden = bool(body.clause.ignore or body.clause.range)
    for at, row in enumerate(data):
        if at and hidden:  # a row that the clause hides may have had a number
            unnumbered += sum(not body.sheet.filled(it) for it in range(data[at - 1] + 1, row))
        text = shown(cells.get(row, ""))
        found = re.fullmatch(r"([0-9]{1,9})[.)]?( ?[^\W\d]|['′*])?", text)
        if found is None:
            if text and row not in body.selection.kept:
                message = _(
                    "`{text}` is no row number, but the row is read as data", text=text[:60]
                )
                body.doubt(row, index, message, body.keep_or_ignore(row))
            unnumbered += 1
            continue
        number = int(found[1])
        if before is not None:
            step = step or (-1 if number == before - 1 and number > 1 else 1)
            # `3а`, and the row of an element's second curve, may repeat a number.
            repeats = found[2] or ("length" in body.columns and is_blank(body.cell(row, "length")))
            if not (0 if repeats else 1) <= (number - before) * step <= 1 + unnumbered:
                message = _("number {number} follows {before}", number=number, before=before)
                hint = _(
                    "look for a lost row, or for a second table joined to this one; if there is "
                    "none, write `{clause}`",
                    clause=body.ignoring_cell(row, index)
                    if body.has_taken(index)
                    else body.selection.ignoring(columns=[index]),
                )
                body.doubt(row, index, message, hint)
        before, unnumbered = number, 0
