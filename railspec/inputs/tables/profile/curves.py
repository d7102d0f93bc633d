"""An element's curves, in the manuals' many forms."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.i18n import _, figure, listed, plural
from railspec.core.units import unit
from railspec.inputs.nodes import named, value_in
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import Figure
from railspec.inputs.tables.clause import confirm_hint
from railspec.inputs.tables.profile.curve_texts import grouped, labelled
from railspec.inputs.tables.profile.stations import names_station
from railspec.inputs.tables.sheets.grid import Cell
from railspec.syntax import ast

_STRAIGHT = re.compile(r"∞|inf(inity)?|прям\w*\.?|straight", re.IGNORECASE)
_GREATEST_ANGLE = 45
_SCANNED = (100, 450)
"""A scan reads the degree sign of 10° to 45° as a zero."""
_LEAST_TURN, _HALF_TURN = 0.1, 180
_METRE = unit("m")
_UNITS = {"radius": "m", "curve": "m", "angle": "°"}


class _Value(NamedTuple):
    figure: Figure
    at: int
    column: str | None = None
    """The field whose heading gives its unit. None for a value with a label of its own."""


@define
class Curves:
    body: Body
    _angle_rows: list[int] = field(factory=list)
    _whole_rows: list[tuple[int, int]] = field(factory=list)

    def read(self, row: int) -> list[ast.Row]:
        body, was_faulty = self.body, self.body.faulty
        body.faulty = False
        curves = self._values(row)
        damaged, body.faulty = body.faulty, body.faulty or was_faulty
        return [] if damaged else [it for values in curves for it in self._curve(row, values)]

    def report_doubts(self) -> None:
        body = self.body
        if rows := self._angle_rows:
            numbers = listed([*(row + 1 for row in rows[:20]), *(["…"] if rows[20:] else [])])
            message = plural(
                "read as an angle and a radius, not as a radius and a length: row {rows}",
                "read as an angle and a radius, not as a radius and a length: rows {rows}",
                len(rows),
                rows=numbers,
            )
            body.tell(rows[0], body.columns["radius"].index, message)
        for row, index in self._whole_rows[: not body.clause.whole_curves]:
            message = _("a curve with only a radius is taken to be as long as its element")
            body.doubt(row, index, message, self._whole_hint(index))

    def _whole_hint(self, index: int) -> str:
        sheet, whole = self.body.sheet, evolve(self.body.clause, whole_curves=True)
        if any(names_station(sheet.cell(row, index)) for row in sheet.row_indexes):
            return confirm_hint(whole)  # the column must stay
        return _(
            "if such curves fill their elements, write `{whole}`; to leave them out, `{ignore}`",
            whole=whole,
            ignore=self.body.selection.ignoring(columns=[index]),
        )

    def _values(self, row: int) -> list[dict[str, _Value]]:
        """Of each curve. Those in the columns are of the first."""
        body, plain = self.body, dict[str, _Value]()
        if _STRAIGHT.fullmatch(str(body.cell(row, "radius"))):
            return []
        texts: list[tuple[int, str, str]] = []
        for name in (it for it in _UNITS if body.has(row, it)):
            cell, index = body.cell(row, name), body.columns[name].index
            values, rest = labelled(cell) if isinstance(cell, str) else ([], "")
            if values and not re.search(r"\w", rest):
                texts += ((index, *value) for value in values)
            else:
                plain |= self._in_column(row, name, cell)
        if len(plain) + len(texts) < 2:  # beside a whole curve, a remark may only repeat it
            texts += self._among_remarks(row, has_radius=bool(plain or texts))
        curves = [
            {
                name: _Value(read, index)
                for name, (index, text) in curve.items()
                if (read := body.figure(row, index, text))
            }
            for curve in grouped([(name, (index, text)) for index, name, text in texts])
        ]
        if minutes := body.figure(row, "minutes"):
            plain |= self._with_minutes(row, plain.get("angle"), minutes)
        if curves and not plain.keys() & curves[0].keys():
            plain |= curves.pop(0)
        # A straight element may have zeros here, and a sign only tells the curve's hand.
        sized = (
            {
                name: it._replace(figure=Figure(abs(it.figure.value), it.figure.unit))
                for name, it in curve.items()
                if it.figure.value
            }
            for curve in (plain, *curves)
        )
        return [curve for curve in sized if curve]

    def _among_remarks(self, row: int, has_radius: bool) -> Iterator[tuple[int, str, str]]:
        cells = self.body.non_blank(row)
        named_by = self.body.columns.get("station")
        remarks = [
            *self.body.unread(row),
            *(it for it in cells if named_by and it[0] == named_by.index and "=" in str(it[1])),
        ]
        for index, cell in remarks or cells[: len(cells) == 1 and not has_radius]:
            values, rest = labelled(cell) if isinstance(cell, str) else ([], "")
            # `L=40` alone may be a bridge's.
            has_radius = has_radius or any(name == "radius" for name, _text in values)
            if values and has_radius and (not re.search(r"\w", rest) or "radius" in dict(values)):
                self.body.take(row, index, rest)
                yield from ((index, *value) for value in values)

    def _in_column(self, row: int, name: str, cell: Cell) -> dict[str, _Value]:
        """The radius and the next value may stand in one cell: `800/600`."""
        body, index = self.body, self.body.columns[name].index
        if isinstance(cell, str) and _STRAIGHT.fullmatch(cell):
            return {}
        parts = re.split(" ?[|/] ?", cell) if isinstance(cell, str) else [cell]
        other = {"radius": "curve", "curve": "radius"}.get(name)
        is_pair = len(parts) == 2 and other and not body.has(row, other)
        texts = dict(zip(("radius", "curve"), parts, strict=True)) if is_pair else {name: cell}
        figures = {part: body.figure(row, index, text) for part, text in texts.items()}
        return {part: _Value(it, index, name) for part, it in figures.items() if it}

    def _with_minutes(self, row: int, angle: _Value | None, minutes: Figure) -> dict[str, _Value]:
        if "angle" not in self.body.columns:
            return {}
        if not 0 <= minutes.value < 60:
            cause, hint = _("these cannot be an angle's minutes"), _("write from 0 to 59")
            self.body.fault(Code.DAMAGED_CELL, row, "minutes", cause, hint)
        degrees = (abs(angle.figure.value) if angle else 0) + minutes.value / 60
        return {"angle": _Value(Figure(degrees, unit("°")), self.body.columns["angle"].index)}

    def _entry(self, row: int, name: str, value: _Value) -> ast.Attribute:
        symbol = "°" if name == "angle" else "m"
        if value.column:
            own = symbol if _UNITS[value.column] != symbol else None
            return named(name, self.body.number(row, value.column, value.figure, own))
        span, stated = self.body.sheet.span(row, value.at), value.figure.unit
        label = ast.Name(span, stated.symbol if stated else symbol)
        return named(name, ast.Number(span, value.figure.value, label))

    def _curve(self, row: int, values: dict[str, _Value]) -> Iterator[ast.Row]:
        body = self.body
        first, second, angle = (values.get(name) for name in _UNITS)
        entries: tuple[ast.Attribute, ...]
        if first and second and not angle and self._is_angle(first):
            self._angle_rows.append(row)
            entries = (self._entry(row, "angle", first), self._entry(row, "radius", second))
        elif first and second:
            entries = (self._entry(row, "radius", first), self._entry(row, "length", second))
            radius, length = (value_in(it, "m") or math.nan for it in entries)
            turn = math.degrees(length / radius)
            self._doubt(row, first, second, turn)
            if angle:
                self._compare(row, first.at, turn, self._entry(row, "angle", angle))
        elif first and angle:
            entries = (self._entry(row, "radius", first), self._entry(row, "angle", angle))
        elif first and (body.clause.whole_curves or not first.column):
            self._whole_rows.append((row, first.at))
            entries = (self._entry(row, "radius", first),)
        else:
            hint = _("a curve takes a radius, and a length or an angle")
            if first:
                hint += "; " + self._whole_hint(first.at)
            lacks = "curve" if first else "radius"
            body.fault(Code.MISSING, row, lacks, _("half of this curve is missing"), hint)
            return
        yield ast.Row(entries[0].span, "curve", entries)

    def _is_angle(self, first: _Value) -> bool:
        """Manuals put an angle and a radius into the columns of a radius and a length."""
        if first.column != "radius" or first.figure.unit:
            return first.column == "radius" and first.figure.unit == unit("°")
        stated = self.body.columns["radius"].heading.unit or _METRE
        return stated.scale <= _METRE.scale and first.figure.value <= _GREATEST_ANGLE

    def _doubt(self, row: int, first: _Value, second: _Value, turn: float) -> None:
        body, radius, length = self.body, first.figure.value, second.figure.value
        column = body.columns.get(first.column or "")
        may_be_scan = _SCANNED[0] <= radius <= _SCANNED[1] and radius < length
        if may_be_scan and column and not (column.stated or "angle" in body.columns):
            angle = figure(radius / 10)
            message = _(
                "this is read as a radius of {first} m, but may be a scan of {angle}° on a radius "
                "of {second} m",
                first=figure(radius),
                second=figure(length),
                angle=angle,
            )
            hint = _(
                "if it is a radius, write `{clause}`; if not, put `{angle}°` in the cell",
                clause=body.stating(column, column.field or "radius"),
                angle=angle,
            )
        elif _HALF_TURN < turn < math.inf:
            message = _("this curve is read as turning by {angle}°", angle=figure(round(turn)))
            hint = _("if the first value is an angle, write it with `°`")
        elif turn < _LEAST_TURN and second.column == "curve":
            message = _("this curve is so short that it hardly turns")
            clause = body.stating(body.columns["curve"], "curve", "km")
            hint = _("if its length is in kilometres, write `{clause}`", clause=clause)
        else:
            return
        body.warn(Code.DOUBTFUL_NUMBER, row, first.at, message, hint)

    def _compare(self, row: int, index: int, turn: float, angle: ast.Attribute) -> None:
        """`turn` is the angle that the curve's length gives, in degrees."""
        if not math.isclose(turn, value_in(angle, "°") or 0, rel_tol=0.25):
            message = _("the curve's length and its angle do not agree; the length is used")
            hint = _("correct one of them, or leave it out")
            self.body.warn(Code.CONTRADICTION, row, index, message, hint)
