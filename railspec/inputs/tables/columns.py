"""Checks whole columns: the headings of those that are read, and what the others hide."""

import re
from collections import defaultdict
from collections.abc import Sequence

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, error
from railspec.core.i18n import _, amount, listed, plural
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import is_blank, looks_like_number
from railspec.inputs.tables.grades import direction
from railspec.inputs.tables.header import Column
from railspec.inputs.tables.sheets import shown
from railspec.inputs.tables.vocabulary import unit_in

_NOT_A_DAY = re.compile(
    r"\b(рік|року|річн|год|місяц|месяц|тижд|тижн|недел|квартал|year|annu|month|week|hour|тонн?\b)"
)


def check_headings(body: Body) -> bool:
    """Say what is taken for granted. False where the columns cannot be read."""
    assumed = []
    for name, (column, *rivals) in body.header.claims.items():
        span = body.sheet.span(column.row, column.index)
        if rivals:
            message = _("two columns could hold `{name}`", name=name)
            other = Label(body.sheet.span(rivals[0].row, rivals[0].index), _("the other one"))
            hint = _("rename or remove one")
            body.log.add(error(Code.MALFORMED_TABLE, span, message, hint, related=[other]))
            body.faulty = True
        elif name == "wagons" and not _is_daily(column):
            cause = _("`{heading}` is not the wagons of one day", heading=column.text)
            hint = _("give the wagons a day, and head the column so")
            body.fault(Code.WRONG_UNIT, column.row, name, cause, hint)
        elif name in body.measures and (symbol := body.measures[name].unit):
            _check_unit(body, name, symbol)
            if column.heading.unit is None:
                usual = amount(100, "m") if column.in_pickets else _(symbol)
                assumed.append(f"`{span.text}`: {usual}")
            if column.heading.strange and not body.faulty:
                message = _("`{heading}` is read as `{name}`", heading=column.text, name=name)
                body.tell(column.row, column.index, message, _("if it is not that, remove it"))
    if assumed and not body.faulty:
        message = _("headings without a unit take the usual one: {units}", units=listed(assumed))
        body.tell(body.header.rows[-1], None, message)
    if body.sheet.upright:
        body.tell(body.header.rows[-1], None, _("each column of this table is read as a row"))
    return not body.faulty


def _is_daily(column: Column) -> bool:
    heading = column.heading
    return not _NOT_A_DAY.search(heading.words) and heading.unit in (None, unit_in("добу"))


def _check_unit(body: Body, name: str, symbol: str) -> None:
    column, wanted = body.columns[name], units.unit(symbol)
    stated, hint = column.heading.unit, _("give it in `{unit}`", unit=wanted.symbol)
    if column.heading.unknown_unit:
        cause = _("unknown unit `{unit}`", unit=column.heading.unknown_unit)
        body.fault(Code.UNKNOWN_UNIT, column.row, name, cause, hint)
    elif stated is None or (name, stated.symbol) == ("radius", "°"):
        return
    elif stated.dimension != wanted.dimension:
        cause = _("`{name}` cannot be in `{unit}`", name=name, unit=stated.symbol)
        body.fault(Code.WRONG_UNIT, column.row, name, cause, hint)
    elif (stated.symbol, wanted.symbol) == ("%", "‰"):
        message = _("this column is in per cent, so its grades are taken ten times as steep")
        hint = _("if ‰ was meant, write it so")
        body.warn(Code.GRADE_IN_PERCENT, column.row, column.index, message, hint)


def check_unread(body: Body, data: Sequence[int]) -> None:
    headed = {column.index: column for column in body.header.others}
    filled: dict[int, list[int]] = defaultdict(list)
    for row in data:
        for index, cell in body.unread(row):
            if not ("grade" in body.columns and direction(cell)):
                filled[index].append(row)
    ignored = []
    for index, rows in sorted(filled.items()):
        column = headed.get(index)
        if column and column.is_serial:
            _check_serial(body, index, data)
            continue
        cells = (body.sheet.rows[row][index] for row in rows)
        is_remarks = column is not None and column.is_remarks
        if is_remarks or not column or sum(map(looks_like_number, cells)) < len(data):
            _check_decimals(body, index, rows)
        if column and column.heading.field == "force":
            _warn_of_rival(body, column)
        elif not is_remarks:
            ignored.append((index, rows[0], column))
    if ignored:
        names = (
            f"`{column.text}`" if column else _("one without a heading")
            for _index, _row, column in ignored
        )
        message = plural(
            "this column is not read: {names}",
            "these columns are not read: {names}",
            len(ignored),
            names=listed(dict.fromkeys(names)),
        )
        index, row, column = ignored[0]
        body.tell(column.row if column else row, index, message)


def _warn_of_rival(body: Body, column: Column) -> None:
    message = _("the force is read from `{heading}`, not here", heading=body.columns["force"].text)
    hint = _("leave one column of forces")
    body.warn(Code.TABLE_READING, column.row, column.index, message, hint)


def _check_decimals(body: Body, index: int, rows: Sequence[int]) -> None:
    """Between commas, `4,5` falls into two cells, and an empty last column hides that."""
    if body.sheet.delimiter != "," or all(
        body.columns[name].index != index - 1 for name in body.measures
    ):
        return
    for row in rows:
        text = ",".join(map(shown, body.sheet.rows[row][index - 1 : index + 1]))
        if re.fullmatch(r"[^\w.,]*[0-9 ]+,[0-9]+", text):
            message = _("`{text}` is read as two cells, but may be one number", text=text)
            hint = _("put numbers with a decimal comma in quotes, or part the cells by `;`")
            body.warn(Code.DOUBTFUL_NUMBER, row, index, message, hint)


def _check_serial(body: Body, index: int, data: Sequence[int]) -> None:
    """A break in the count tells of a lost row, a subtotal or a second table."""
    before, unnumbered, step = None, 0, 0
    for row in data:
        cells = body.sheet.rows[row]
        if index >= len(cells) or is_blank(cells[index]):
            unnumbered += 1
            continue
        text = shown(cells[index])
        found = re.fullmatch(r"([0-9]{1,9})[.)]?( ?[^\W\d]|['′*])?", text)
        if found is None:
            message = _("`{text}` is no row number, but the row is read as data", text=text[:60])
            hint = _("if it is a subtotal, begin it with `Total`; if not, number it")
            body.warn(Code.TABLE_READING, row, index, message, hint)
            unnumbered += 1
            continue
        number = int(found[1])
        if before is not None:
            step = step or (-1 if number == before - 1 and number > 1 else 1)
            # `3а`, and the row of an element's second curve, may repeat a number.
            repeats = found[2] or ("length" in body.columns and is_blank(body.cell(row, "length")))
            if not (0 if repeats else 1) <= (number - before) * step <= 1 + unnumbered:
                message = _("number {number} follows {before}", number=number, before=before)
                hint = _("look for a lost row, or for a second table joined to this one")
                body.warn(Code.TABLE_READING, row, index, message, hint)
        before, unnumbered = number, 0
