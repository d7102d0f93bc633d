"""A profile written as a table of chainages and elevations."""

from collections.abc import Iterator, Sequence

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.i18n import _, amount
from railspec.inputs.break_points import BreakPoint, profile_through
from railspec.inputs.nodes import quantity
from railspec.model import schema
from railspec.model.line_rows import ProfilePoint
from railspec.model.schema import Record
from railspec.semantics.errors import Mistake
from railspec.semantics.partial_records import PartialRecord
from railspec.syntax import ast

_SAME = 0.001
"""m."""


def record_of(shape: schema.Table, headings: ast.Cells | None) -> type[Record]:
    """What the rows under these headings are."""
    names = (getattr(it, "name", it) for it in (headings.cells if headings else ()))
    by_points = any(getattr(it, "text", "") in ("chainage", "elevation") for it in names)
    return shape.points if shape.points and by_points else shape.record


def elements(records: Sequence[Record], log: Log) -> list[ast.Row | ast.Attribute]:
    points = [it for it in records if isinstance(it, ProfilePoint) and not it.origin.broken]
    if len(points) < len(records):
        raise Mistake
    if points[0].radius or points[0].curve or points[0].angle:
        message = _("no element ends at the first point")
        hint = _("write a curve in the row where its element ends")
        raise Mistake(error(Code.MISPLACED, points[0].origin.span, message, hint))
    entries = profile_through([_break_point(point) for point in points], log)
    if entries is None:
        raise Mistake
    return entries


def _break_point(point: ProfilePoint) -> BreakPoint:
    origin = point.origin
    station = ast.Name(origin.place("station"), point.station) if point.station else None
    marks: list[ast.Entry] = [*_curve(point)]
    if radius := point.vertical_radius:
        marks.append(quantity("vertical_radius", origin.place("vertical_radius"), radius, "m"))
    return BreakPoint(origin.span, point.chainage, point.elevation, station, None, tuple(marks))


def _curve(point: ProfilePoint) -> Iterator[ast.Row]:
    parts = (("radius", "radius", "m"), ("length", "curve", "m"), ("angle", "angle", "°"))
    entries = tuple(
        quantity(name, point.origin.place(column), value, unit)
        for name, column, unit in parts
        if (value := getattr(point, column))
    )
    if len(entries) == 1:
        hint = _("a curve takes a radius, and a length or an angle")
        raise Mistake(
            error(Code.MISSING, entries[0].span, _("half of this curve is missing"), hint)
        )
    if entries:
        yield ast.Row(entries[0].span, "curve", entries)


def take_start(draft: PartialRecord, entry: ast.Attribute, log: Log) -> None:
    """A chainage or an elevation that the profile gives its line, unless the line differs."""
    assert isinstance(entry.value, ast.Number)
    name, value = entry.name.text, entry.value.value
    own, rival = draft.values.get(name), name
    if name == "start_chainage" and draft.values.get("zero_at_first_station"):
        rival = "zero_at_first_station"
    elif not isinstance(own, float | int) or abs(own - value) <= _SAME:
        if own is None and name not in draft.broken:
            draft.put(name, value, entry.span)
        return
    message = _("by its profile, the line starts at {value}", value=amount(value, "m", 2))
    hint = _("remove `{name}`, or correct the profile", name=rival)
    log.add(error(Code.CONTRADICTION, draft.places[rival], message, hint))
    draft.broken.add(rival)
    draft.values |= {name: value, "zero_at_first_station": False}  # so that no more errors follow
