"""Ground levels, whose places a survey gives as kilometres, pickets and pluses."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from attrs import define, field

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.core.units import unit
from railspec.inputs.tables.body import Body, named
from railspec.inputs.tables.cells import Figure, is_blank
from railspec.inputs.tables.sheets import shown
from railspec.syntax import ast

_PICKET, _KILOMETRE = 100, 1000
_FAR = 20
"""Pickets. Levels are never taken so far apart, so such numbers are rather metres."""


def points(body: Body, data: Sequence[int]) -> list[ast.Row]:
    places = _Places(body)
    rows = [body.row(row, (places.read(row), body.attribute(row, "elevation"))) for row in data]
    column, steps = body.columns["chainage"], [abs(b - a) for a, b in pairwise(places.pickets)]
    if steps and median(steps) >= _FAR:
        message = _("these are read as pickets of 100 m, but may be metres")
        hint = _("if they are metres, end the heading with `, m`")
        body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
    if "km" in body.columns:
        message = _("kilometres and pickets count from 0: km 1, picket 5 is 1500 m")
        body.tell(column.row, body.columns["km"].index, message)
    return rows


@define
class _Places:
    """A kilometre or a picket that is left out stays as it was."""

    body: Body
    pickets: list[float] = field(factory=list)
    _km: float = 0
    _base: float | None = None
    _by_pickets: bool = False

    def read(self, row: int) -> ast.Attribute | None:
        body, cell = self.body, self.body.cell(row, "chainage")
        plus = body.figure(row, "plus")
        if (km := body.figure(row, "km")) and km.value != self._km:
            self._km, self._base = km.value, km.value * _KILOMETRE
        if self._by_pickets and self._base is not None and shown(cell).startswith("+"):
            plus = body.figure(row, "chainage")
            self._base = self._base // _PICKET * _PICKET
        elif not is_blank(cell):
            self._base = self._stated(row)
        elif self._base is None or not (plus or km):
            return body.attribute(row, "chainage")
        if self._base is None:
            return None
        if plus and self._by_pickets and not 0 <= plus.value < 2 * _PICKET:
            cause = _("this plus does not lie within a picket")
            hint = _("give the metres from the last picket")
            body.fault(Code.DAMAGED_CELL, row, "plus", cause, hint)
        place = Figure(self._base + (plus.value if plus else 0), unit("m"))
        return named("chainage", body.number(row, "chainage", place))

    def _stated(self, row: int) -> float | None:
        body, column = self.body, self.body.columns["chainage"]
        if (figure := body.figure(row, "chainage")) is None:
            return None
        number, metre = body.number(row, "chainage", figure), unit("m")
        stated = unit(number.unit.text) if number.unit else metre
        if stated.dimension != metre.dimension or not math.isfinite(number.value):
            cause = _("`{text}` is no chainage", text=body.cell(row, "chainage"))
            body.fault(Code.WRONG_UNIT, row, "chainage", cause, _("give it in `{unit}`", unit="m"))
            return None
        metres = number.value * stated.scale / metre.scale
        text = shown(body.cell(row, "chainage")).casefold()
        self._by_pickets = column.in_pickets or text.startswith(("пк", "pk"))
        if column.in_pickets and not figure.unit:
            self.pickets.append(figure.value)
        # Pickets may start anew in each kilometre, or run on through the whole line.
        if "km" not in body.columns or (metres >= _KILOMETRE and metres // _KILOMETRE == self._km):
            return metres
        if metres > _KILOMETRE:
            cause = _("this picket does not lie in its kilometre")
            hint = _("correct one of them, or remove the column of kilometres")
            body.fault(Code.CONTRADICTION, row, "chainage", cause, hint)
            return None
        return self._km * _KILOMETRE + metres
