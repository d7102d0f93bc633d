"""The rows of a profile: elements, with their curves and stations in the manuals' many forms."""

import math
import re
from collections.abc import Iterator, Sequence

from attrs import define, evolve, field

from railspec.core.codes import Code
from railspec.core.i18n import _, amount, figure, listed, plural
from railspec.core.units import unit
from railspec.inputs.tables.body import Body, named
from railspec.inputs.tables.cells import Figure, is_blank
from railspec.inputs.tables.grades import Grades
from railspec.inputs.tables.stations import station
from railspec.syntax import ast

_STRAIGHT = re.compile(r"∞|inf(inity)?|прям\w*\.?|straight", re.IGNORECASE)
_CURVE_IN_WORDS = re.compile(
    r"\b(R ?=? ?|Р ?= ?)\d[\d ]{2}|\b(радіус|радиус|radius)\w* ?=? ?\d", re.IGNORECASE
)
_GREATEST_ANGLE = 45
_SCANNED = (100, 450)
"""A scan reads the degree sign of 10° to 45° as a zero."""
_LEAST_TURN, _HALF_TURN = 0.1, 180
_METRE = unit("m")
_SHORT = 20
"""m. If most elements are shorter, they were probably given in kilometres."""


def elements(body: Body, data: Sequence[int]) -> list[ast.Row]:
    return _Profile(body).read(data)


def _measured(number: ast.Number) -> float:
    """In metres, or in degrees."""
    return number.value * (unit(number.unit.text).scale if number.unit else 1)


@define
class _Profile:
    body: Body
    angle_rows: list[int] = field(factory=list)

    def read(self, data: Sequence[int]) -> list[ast.Row]:
        body = self.body
        rows: list[ast.Row] = []
        lengths, grades = [], Grades(body)
        for row in data:
            curves = list(self._curve(row))
            if not curves:
                self._look_for_curve(row)
            marks = (*curves, *station(body, row))
            bare = all(is_blank(body.cell(row, name)) for name in ("length", "grade", "descent"))
            if bare and rows and [mark.kind for mark in marks] == ["curve"]:
                rows[-1] = evolve(rows[-1], entries=(*rows[-1].entries, *marks))  # a second curve
                continue
            if bare:
                hint = _("give it a length and a grade, or move its text into an element's row")
                body.fault(Code.MISSING, row, None, _("this row is no element"), hint)
                continue
            length = body.attribute(row, "length")
            cells = (length, grades.read(row), body.attribute(row, "ruling"))
            if length and isinstance(length.value, ast.Number):
                lengths.append(_measured(length.value))
            rows.append(ast.Row(body.sheet.span(row), "element", (*filter(None, cells), *marks)))
        grades.remark()
        self._remark(sorted(lengths))
        return rows

    def _remark(self, lengths: list[float]) -> None:
        body = self.body
        if rows := self.angle_rows:
            numbers = listed([*(row + 1 for row in rows[:20]), *(["…"] if rows[20:] else [])])
            message = plural(
                "read as an angle and a radius, not as a radius and a length: row {rows}",
                "read as an angle and a radius, not as a radius and a length: rows {rows}",
                len(rows),
                rows=numbers,
            )
            body.tell(rows[0], body.columns["radius"].index, message)
        column = body.columns["length"]
        if column.heading.unit is None and lengths and lengths[len(lengths) // 2] < _SHORT:
            message = _(
                "the lengths are taken as metres, and half of them are under {short}",
                short=amount(_SHORT, "m"),
            )
            hint = _("if they are kilometres, end the heading with `, km`")
            body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)

    def _look_for_curve(self, row: int) -> None:
        for index, cell in self.body.unread(row):
            if isinstance(cell, str) and _CURVE_IN_WORDS.search(cell):
                message = _("this seems to be a curve, but the element is read as straight")
                hint = _("give the radius and the curve's length columns of their own")
                self.body.warn(Code.TABLE_READING, row, index, message, hint)

    def _angle(self, row: int) -> Figure | None:
        body = self.body
        angle, minutes = body.figure(row, "angle"), body.figure(row, "minutes")
        if minutes is None or "angle" not in body.columns:
            return angle
        if not 0 <= minutes.value < 60:
            cause, hint = _("these cannot be an angle's minutes"), _("write from 0 to 59")
            body.fault(Code.DAMAGED_CELL, row, "minutes", cause, hint)
        return Figure((abs(angle.value) if angle else 0) + minutes.value / 60, unit("°"))

    def _pair(self, row: int) -> tuple[Figure | None, Figure | None, str]:
        """The radius column's value and the next, which may stand in the same cell: `800/600`."""
        body, cell = self.body, self.body.cell(row, "radius")
        if isinstance(cell, str) and _STRAIGHT.fullmatch(cell):
            return None, None, "curve"
        parts = re.split(" ?[|/] ?", cell) if isinstance(cell, str) else [cell]
        if len(parts) == 2 and is_blank(body.cell(row, "curve")):
            return (
                body.figure(row, "radius", parts[0]),
                body.figure(row, "radius", parts[1]),
                "radius",
            )
        return body.figure(row, "radius"), body.figure(row, "curve"), "curve"

    def _curve(self, row: int) -> Iterator[ast.Row]:
        body, was_faulty = self.body, self.body.faulty
        body.faulty = False
        (first, second, column), angle = self._pair(row), self._angle(row)
        damaged, body.faulty = body.faulty, body.faulty or was_faulty
        # A straight element may have zeros here, and a sign only tells the curve's hand.
        first, second, angle = (
            Figure(abs(it.value), it.unit) if it and it.value else None
            for it in (first, second, angle)
        )
        if damaged or not (first or second or angle):
            return
        if first and second and not angle and self._is_angle(first):
            self.angle_rows.append(row)
            entries = (
                named("angle", body.number(row, "radius", first, "°")),
                named("radius", body.number(row, column, second)),
            )
        elif first and second:
            radius, length = body.number(row, "radius", first), body.number(row, column, second)
            turn = math.degrees(_measured(length) / (_measured(radius) or math.nan))
            self._doubt(row, first, second, turn)
            if angle:
                self._compare(row, turn, body.number(row, "angle", angle))
            entries = (named("radius", radius), named("length", length))
        elif first and angle:
            entries = (
                named("radius", body.number(row, "radius", first)),
                named("angle", body.number(row, "angle", angle)),
            )
        else:
            lacks = "curve" if first else "radius"
            hint = _("a curve takes a radius, and a length or an angle")
            body.fault(Code.MISSING, row, lacks, _("half of this curve is missing"), hint)
            return
        yield ast.Row(entries[0].span, "curve", entries)

    def _is_angle(self, first: Figure) -> bool:
        """Manuals put an angle and a radius into the columns of a radius and a length."""
        if first.unit:
            return first.unit.symbol == "°"
        stated = self.body.columns["radius"].heading.unit or _METRE
        return stated.scale <= _METRE.scale and first.value <= _GREATEST_ANGLE

    def _doubt(self, row: int, first: Figure, second: Figure, turn: float) -> None:
        body = self.body
        may_be_scan = _SCANNED[0] <= first.value <= _SCANNED[1] and first.value < second.value
        if may_be_scan and "angle" not in body.columns:
            angle = figure(first.value / 10)
            message = _(
                "this is read as a radius of {first} m, but may be a scan of {angle}° on a radius "
                "of {second} m",
                first=figure(first.value),
                second=figure(second.value),
                angle=angle,
            )
            hint = _(
                "write `{angle}°` if it is an angle, or give angles a column of their own",
                angle=angle,
            )
        elif _HALF_TURN < turn < math.inf:
            message = _("this curve is read as turning by {angle}°", angle=figure(round(turn)))
            hint = _("if the first value is an angle, write it with `°`")
        elif turn < _LEAST_TURN:
            message = _("this curve is so short that it hardly turns")
            hint = _("if its length is in kilometres, end the heading with `, km`")
        else:
            return
        body.warn(Code.DOUBTFUL_NUMBER, row, body.columns["radius"].index, message, hint)

    def _compare(self, row: int, turn: float, angle: ast.Number) -> None:
        """`turn` is the angle that the curve's length gives, in degrees."""
        if not math.isclose(turn, _measured(angle), rel_tol=0.25):
            message = _("the curve's length and its angle do not agree; the length is used")
            hint, column = _("correct one of them, or leave it out"), self.body.columns["radius"]
            self.body.warn(Code.CONTRADICTION, row, column.index, message, hint)
