"""The curves and the station of each row of a profile, with those that have rows of their own."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.break_points import BreakPoint
from railspec.inputs.nodes import named
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import plain_value, resembles_number
from railspec.inputs.tables.clause import ABOVE, BELOW
from railspec.inputs.tables.profile.curves import Curves
from railspec.inputs.tables.profile.stations import Stations
from railspec.syntax import ast

_OF_CURVES = ("radius", "curve", "angle", "minutes")
_LEVEL, _STEEP = 1.5, 2.5
"""‰. A station stands on the one, and hardly on more than the other."""


class Marks:
    def __init__(self, body: Body, data: Sequence[int], are_points: bool = False) -> None:
        self.rows: list[int] = []
        """Those with a length, a place, a grade or a level."""
        self._body = body
        self._curves: dict[int, list[ast.Row]] = defaultdict(list)
        self._stations: dict[int, ast.Name] = {}
        self._between: list[tuple[int, ast.Name]] = []
        """Stations in rows of their own, each with the count of `rows` above it."""
        self._read(data)
        if not are_points:
            for count, station in self._between:
                self._assign_station(count, station)
            self._between = []

    def of(self, row: int) -> tuple[ast.Entry, ...]:
        ruling = self._body.attribute(row, "ruling")
        station = [_row(self._stations[row])] if row in self._stations else []
        return (*self._curves.get(row, ()), *station, *filter(None, [ruling]))

    def has_curve(self, row: int) -> bool:
        return bool(self._curves.get(row))

    def take_station(self, row: int) -> ast.Name | None:
        return self._stations.pop(row, None)

    def move(self, end: int, element: int) -> None:
        """From a row that is only an end of the line."""
        if end != element:
            self._curves[element] += self._curves.pop(end, [])
            if station := self.take_station(end):
                self._put(element, station)

    def with_rows_between(self, points: list[BreakPoint]) -> list[BreakPoint]:
        """A station between two points stands on the element that they bound."""
        for count, station in self._between:
            at = min(max(count, 1), len(points) - 1)
            points[at] = points[at]._replace(marks=(*points[at].marks, _row(station)))
        return points

    def _read(self, data: Sequence[int]) -> None:
        body, curves, stations = self._body, Curves(self._body), Stations(self._body, data)
        figures = [name for name in body.measures if name not in _OF_CURVES]
        for row in data:
            own, station = curves.read(row), stations.read(row)
            cells = [body.cell(row, name) for name in figures if body.has(row, name)]
            is_text = len(cells) == 1 and (station or own) and not resembles_number(cells[0])
            if cells and not (is_text and plain_value(cells[0]) is None):
                self.rows.append(row)
                self._curves[row] += own
                self._stations |= {row: station} if station else {}
                continue
            if station:
                self._between.append((len(self.rows), station))
            if own and self.rows:
                self._curves[self.rows[-1]] += own  # an element's second curve
            elif own or not (station or self._is_checked(row)):
                hint = _(
                    "give it a length and a grade; if it is not needed, write `{clause}`",
                    clause=body.selection.ignoring([row]),
                )
                body.fault(Code.MISSING, row, None, _("this row is no element"), hint)
        curves.report_doubts()

    def _is_checked(self, row: int) -> bool:
        """A chainage or a level alone, which the elements are held against."""
        others = (it for it in self._body.header.others if it.field)
        return any(self._body.has(row, column) for column in others)

    def _assign_station(self, count: int, station: ast.Name) -> None:
        body, sides = self._body, {}
        if count:
            sides[ABOVE] = self.rows[count - 1]
        if count < len(self.rows):
            sides[BELOW] = self.rows[count]
        free = {side: row for side, row in sides.items() if row not in self._stations} or sides
        if not free:
            return
        grades = {side: self._steepness(row) for side, row in free.items()}
        side = body.clause.station_rows or min(reversed(grades), key=grades.__getitem__)
        side = side if side in free else next(iter(free))
        is_plain = min(grades.values()) <= _LEVEL and max(grades.values()) > _STEEP
        if len(free) > 1 and not (body.clause.station_rows or is_plain):
            message = (
                _("this station is put on the element above it")
                if side == ABOVE
                else _("this station is put on the element below it")
            )
            hint = _(
                "for the element above write `{above}`, and for the one below `{below}`",
                above=evolve(body.clause, station_rows=ABOVE),
                below=evolve(body.clause, station_rows=BELOW),
            )
            body.doubt(sides[ABOVE] + 1, None, message, hint)
        self._put(free[side], station)

    def _steepness(self, row: int) -> float:
        return max(abs(plain_value(self._body.cell(row, it)) or 0) for it in ("grade", "descent"))

    def _put(self, row: int, station: ast.Name) -> None:
        if self._stations.setdefault(row, station).text != station.text:
            cause = _(
                "`{first}` and `{second}` would stand on this one element",
                first=self._stations[row].text,
                second=station.text,
            )
            self._body.fault(Code.CONTRADICTION, row, None, cause, _("give each an element"))


def _row(station: ast.Name) -> ast.Row:
    return ast.Row(station.span, "station", (named("name", station),))
