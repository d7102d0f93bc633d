"""A profile with a row for each point: its elevation, and its chainage or a length."""

from collections.abc import Sequence
from itertools import accumulate

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.break_points import BreakPoint
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.clause import confirm_hint
from railspec.inputs.tables.headers.fields import PLACES
from railspec.inputs.tables.layouts.by_lengths import check_lengths
from railspec.inputs.tables.places import Places
from railspec.inputs.tables.profile.cross_checks import checked_profile
from railspec.inputs.tables.profile.marks import Marks
from railspec.syntax import ast


def at_chainages(body: Body, data: Sequence[int]) -> Sequence[ast.Entry]:
    name = next(it for it in PLACES if it in body.columns)
    marks, places = Marks(body, data, are_points=True), Places(body, name)
    rows, column = marks.rows, body.columns[name]
    chainages = [places.read(row) or 0 for row in rows]
    places.report_doubts()
    if body.faulty or not rows:
        return []
    stations = [marks.take_station(row) for row in rows]
    curved = [row for row in rows if marks.has_curve(row)]
    starts = name == "from" or (name != "to" and rows[0] in curved)
    if curved and name == "chainage" and not {rows[0], rows[-1]} & set(curved):
        hint = _(
            "if that is right, write `{ends}`; if it starts there, `{starts}`",
            ends=body.stating(column, "to"),
            starts=body.stating(column, "from"),
        )
        body.doubt(curved[0], None, _("a curve is put on the element that ends in its row"), hint)
    if name == "to" and chainages[0] and not column.stated:
        hint = confirm_hint(body.stating(column, "to"))
        body.doubt(rows[0], None, _("the line is taken to start at the end of this element"), hint)
    return _profile(body, data, marks, chainages, starts, stations)


def after_lengths(body: Body, data: Sequence[int]) -> Sequence[ast.Entry]:
    """The first row or the last has no length: it is an end of the line."""
    marks = Marks(body, data)
    rows = marks.rows
    lengths = [body.metres(row, "length") or 0 for row in rows]
    if body.faulty or not rows:
        return []
    if lengths[0] and lengths[-1]:
        cause = _("this is a profile by lengths and elevations, but one of its ends has no level")
        hint = _("add a first row that has the elevation of the start, and no length")
        body.fault(Code.MISSING, rows[0], None, cause, hint)
        return []
    starts = bool(lengths[0])
    lengths = lengths[:-1] if starts else lengths[1:]
    check_lengths(body, rows, lengths)
    chainages = list(accumulate(lengths, initial=body.clause.start or 0))
    return _profile(body, data, marks, chainages, starts, [None] * len(rows))


def _profile(
    body: Body,
    data: Sequence[int],
    marks: Marks,
    chainages: Sequence[float],
    starts: bool,
    stations: Sequence[ast.Name | None],
) -> Sequence[ast.Entry]:
    """With `starts`, what a row says of an element is of the one that follows its point."""
    rows = marks.rows
    elements = rows[:-1] if starts else rows[1:]
    if elements:
        marks.move(*((rows[-1], rows[-2]) if starts else rows[:2]))
    level = next(
        it for it in ("elevation", "end_elevation", "start_elevation") if it in body.columns
    )
    held = [(), *(marks.of(row) for row in elements)]
    points = [
        BreakPoint(body.sheet.span(row), at, body.metres(row, level), station, None, own)
        for row, at, station, own in zip(rows, chainages, stations, held, strict=True)
    ]
    return checked_profile(body, data, elements, marks.with_rows_between(points))
