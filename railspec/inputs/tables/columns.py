"""Checks the headings of the columns that are read."""

import re
from collections.abc import Sequence

from attrs import evolve

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, error
from railspec.core.i18n import _, alternatives, amount, listed
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.fields import SEVERAL
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import usual_heading
from railspec.inputs.tables.headers.vocabulary import descents_are_positive

_MOST_CHOICES = 6
_FORCES = ("kN", "kgf", "N")


def check_headings(body: Body) -> bool:
    """Report what is assumed. False where the columns cannot be read."""
    single = {name: it for name, it in body.header.claims.items() if name not in SEVERAL}
    rivals = [columns for columns in single.values() if columns[1:]]
    if rivals:
        _refuse_rivals(body, rivals)
        return False
    assumed = []
    for name, (column,) in single.items():
        if name in body.measures and (symbol := body.measures[name].unit):
            _check_unit(body, name, symbol)
            if column.heading.unit is None and not (column.stated and column.heading.pickets):
                assumed.append((column, amount(100, "m") if column.heading.pickets else _(symbol)))
            if column.heading.strange and not (body.faulty or column.stated):
                body.doubt_meaning(column, column.text, name)
    if not body.faulty:
        _tell_of_units(body, assumed)
        _check_signs(body)
    if body.sheet.is_turned:
        body.tell(body.header.last_row, None, _("each column of this table is read as a row"))
    return not body.faulty


def _refuse_rivals(body: Body, rivals: Sequence[Sequence[Column]]) -> None:
    """Each of `rivals` is the columns that could hold one field."""
    first, second, *_more = rivals[0]
    count = len(rivals[0])
    choices = []
    for chosen in range(min(count, _MOST_CHOICES)):
        taken = [columns[chosen] for columns in rivals if len(columns) == count]
        left = {it.index for columns in rivals if len(columns) == count for it in columns}
        record = body.header.record
        stated = {it.index: usual_heading(it.field or "", record, it.heading) for it in taken}
        ignored = body.selection.ignoring(columns=left - stated.keys()).ignore
        choices.append(evolve(body.selection.stating(stated), ignore=ignored))
    message = _("several columns could hold `{name}`; which is meant?", name=first.field)
    hint = _("write {clauses}", clauses=alternatives(list(map(str, choices))))
    if parts := _side_by_side(body, rivals):
        message = _("{count} tables stand side by side here", count=len(parts))
        hint = _(
            "to read them one after another write `{all}`, and for the first alone `{first}`",
            all=evolve(body.clause, range=parts),
            first=evolve(body.clause, range=parts[:1]),
        )
    other = Label(body.sheet.span(second.row, second.index), _("the other one"))
    span = body.sheet.span(first.row, first.index)
    body.log.add(error(Code.MALFORMED_TABLE, span, message, hint, related=[other]))
    body.faulty = True


def _side_by_side(body: Body, rivals: Sequence[Sequence[Column]]) -> tuple[str, ...]:
    """The ranges of the parts, if all the headings repeat at even steps."""
    header, step = body.header, rivals[0][1].index - rivals[0][0].index
    start = min(column.index for column in header.columns)
    texts = {column.index: column.texts[-1:] for column in header.columns}
    repeats = all(texts.get(start + (at - start) % step) == text for at, text in texts.items())
    if len(rivals) < 2 or not repeats or body.clause.range[1:]:
        return ()
    rows = body.sheet.row_indexes[header.rows.start :]
    lefts = range(start, start + step * len(rivals[0]), step)
    return tuple(body.selection.name(rows, range(left, left + step)) for left in lefts)


def _tell_of_units(body: Body, assumed: Sequence[tuple[Column, str]]) -> None:
    """Metres and ‰ are the rule, and checks catch the rest. Forces are printed in three units."""
    for column, _unit in assumed:
        if column.field == "force":
            hint = _(
                "write {clauses}",
                clauses=alternatives([str(body.stating(column, "force", it)) for it in _FORCES]),
            )
            body.doubt(
                column.row, column.index, _("the force has no unit, and is read in kN"), hint
            )
        elif column.field == "grade" and not column.stated:
            _look_for_per_cent(body, column)
    named = [f"`{column.text}`: {unit}" for column, unit in assumed if column.field != "force"]
    if named:
        message = _(
            "headings without a unit take the usual one: {units}",
            units=listed(dict.fromkeys(named)),
        )
        body.tell(body.header.last_row, None, message)


def _check_signs(body: Body) -> None:
    if (column := body.columns.get("grade")) is None or column.stated:
        return
    if column.heading.scale < 0:
        body.tell(
            column.row, column.index, _("descents are positive here, so the signs are changed")
        )
        return
    for row, text in body.texts_around():
        if descents_are_positive(text):
            heading = usual_heading("grade", body.header.record, evolve(column.heading, scale=-1))
            hint = _(
                "if descents are positive, write `{descents}`; if not, `{climbs}`",
                descents=body.selection.stating({column.index: heading}),
                climbs=body.stating(column, "grade"),
            )
            body.doubt(row, None, _("climbs are read as positive, whatever this says"), hint)


def _look_for_per_cent(body: Body, column: Column) -> None:
    for row, text in body.texts_around():
        if re.search(r"(?<![0-9 ]) ?%(?![оo0])|відсот|процент|per ?cent", text.casefold()):
            hint = _per_cent_hint(body, column, "grade")
            body.doubt(row, None, _("this speaks of per cent, but the grades are read in ‰"), hint)


def _per_cent_hint(body: Body, column: Column, name: str) -> str:
    return _(
        "if ‰ was meant, write `{mille}`; if not, `{cent}`",
        mille=body.stating(column, name, "‰"),
        cent=body.stating(column, name, "%"),
    )


def _check_unit(body: Body, name: str, symbol: str) -> None:
    column, wanted = body.columns[name], units.unit(symbol)
    stated = column.heading.unit
    hint = _("say what its unit is, as in `{clause}`", clause=body.stating(column, name, symbol))
    if column.heading.unknown_unit:
        cause = _("unknown unit `{unit}`", unit=column.heading.unknown_unit)
        body.fault(Code.UNKNOWN_UNIT, column.row, name, cause, hint)
    elif stated is None or (name, stated.symbol) == ("radius", "°"):
        return
    elif stated.dimension != wanted.dimension:
        cause = _("`{name}` cannot be in `{unit}`", name=name, unit=stated.symbol)
        body.fault(Code.WRONG_UNIT, column.row, name, cause, hint)
    elif (stated.symbol, wanted.symbol) == ("%", "‰") and not column.stated:
        message = _("this column is in per cent, so its grades are taken ten times as steep")
        hint = _per_cent_hint(body, column, name)
        body.warn(Code.GRADE_IN_PERCENT, column.row, column.index, message, hint)
