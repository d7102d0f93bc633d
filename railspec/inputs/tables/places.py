"""Places along a line, which a survey gives as kilometres, pickets and pluses."""

from itertools import pairwise
from statistics import median

from attrs import field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.core.units import unit
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import is_blank, plain_value
from railspec.inputs.tables.headers.fields import PARTS_OF_PLACES
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.model.line_rows import Element

_PICKET, _KILOMETRE = 100, 1000
_FAR_LEVELS, _FAR_BREAKS = 20, 100
"""Pickets. If most points stand farther apart, the numbers are rather metres."""
_LEAP = 5
"""Pickets, in a survey that often goes by one."""
_NEAR_LEVELS, _NEAR_BREAKS = 2, 20
"""m. If most stand nearer, the numbers are rather kilometres."""


@define
class Places:
    """Row after row: a kilometre or a picket that is left out stays as it was."""

    body: Body
    name: str
    _bare: list[float] = field(factory=list)
    """The numbers that have no unit of their own."""
    _km: float = 0
    _base: float | None = None
    _by_pickets: bool = False
    _start_anew: bool = False

    def is_given(self, row: int) -> bool:
        return self.body.has(row, self.name, *PARTS_OF_PLACES[self.name])

    def read(self, row: int) -> float | None:
        """In metres. None after a fault."""
        body, cell = self.body, self.body.cell(row, self.name)
        km, plus = (body.figure(row, name) for name in PARTS_OF_PLACES[self.name])
        if km and km.value != self._km:
            self._km, self._base = km.value, km.value * _KILOMETRE
        if self._by_pickets and self._base is not None and self._is_plus(cell):
            plus = body.figure(row, self.name)
            self._base = self._base // _PICKET * _PICKET
        elif not is_blank(cell):
            self._base = self._stated(row)
        elif self._base is None or not (plus or km):
            body.lacks(row, self.name)
            return None
        if self._base is None:
            return None
        if plus and self._by_pickets and not 0 <= plus.value < 2 * _PICKET:
            cause = _("this plus does not lie within a picket")
            hint = _("give the metres from the last picket")
            body.fault(Code.DAMAGED_CELL, row, PARTS_OF_PLACES[self.name][1], cause, hint)
        return self._base + (plus.value if plus else 0)

    def _is_plus(self, cell: Cell) -> bool:
        """Excel keeps a typed `+40` as 40."""
        value, last = plain_value(cell), self._bare[-1:]
        is_bare = self.body.columns[self.name].heading.pluses and value is not None and last
        return shown(cell).startswith("+") or bool(is_bare and value != last[0] + 1)

    def _stated(self, row: int) -> float | None:
        body, pickets = self.body, self.body.columns[self.name].heading.pickets
        figure, metres = body.figure(row, self.name), body.metres(row, self.name)
        if figure is None or metres is None:
            return None
        text = shown(body.cell(row, self.name)).casefold()
        self._by_pickets = pickets or text.startswith(("пк", "pk"))
        if not figure.unit:
            self._bare.append(figure.value)
        # Pickets may start anew in each kilometre, or run on through the whole line.
        self._start_anew |= self._km > 0 and metres < _KILOMETRE
        runs_on = metres >= _KILOMETRE and metres // _KILOMETRE == self._km
        runs_on &= not (self._start_anew and metres == _KILOMETRE)
        if runs_on or PARTS_OF_PLACES[self.name][0] not in body.columns:
            return metres
        if metres > _KILOMETRE:
            cause = _("this picket does not lie in its kilometre")
            hint = _("correct one of them, or remove the column of kilometres")
            body.fault(Code.CONTRADICTION, row, self.name, cause, hint)
            return None
        return self._km * _KILOMETRE + metres

    def _has_lost_pluses(self, steps: list[float]) -> bool:
        if any(part in self.body.columns for part in PARTS_OF_PLACES[self.name]):
            return False
        leaps = any(abs(b - a) > _LEAP and b < _PICKET for a, b in pairwise(self._bare))
        return leaps and 4 * steps.count(1) >= len(steps)

    def report_doubts(self) -> None:
        body, column = self.body, self.body.columns[self.name]
        if (km := PARTS_OF_PLACES[self.name][0]) in body.columns:
            message = _("kilometres and pickets count from 0: km 1, picket 5 is 1500 m")
            body.tell(column.row, body.columns[km].index, message)
        steps = [abs(b - a) for a, b in pairwise(self._bare)]
        # Under a heading in metres too: `1,400` may be a thousand and four hundred.
        if not steps or column.stated or column.heading.unit not in (None, unit("m")):
            return
        is_profile, metres = body.header.record is Element, body.stating(column, self.name, "m")
        if column.heading.pickets and self._has_lost_pluses(steps):
            hint = _(
                "if they are pluses, write `{pluses}`; if not, `{pickets}`",
                pluses=body.stating(column, self.name, "pickets and pluses"),
                pickets=body.stating(column, self.name, "pickets"),
            )
            message = _("some pickets leap, and may be pluses that have lost their `+`")
            body.doubt(column.row, column.index, message, hint)
        elif column.heading.pickets and median(steps) >= (
            _FAR_BREAKS if is_profile else _FAR_LEVELS
        ):
            message = _("these are read as pickets of 100 m, but may be metres")
            hint = _(
                "for metres write `{metres}`, and for pickets `{pickets}`",
                metres=metres,
                pickets=body.stating(column, self.name, "pickets"),
            )
            body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
        elif not column.heading.pickets and median(steps) < (
            _NEAR_BREAKS if is_profile else _NEAR_LEVELS
        ):
            message = _("these are read as metres, but may be kilometres")
            hint = _(
                "for kilometres write `{kilometres}`, and for metres `{metres}`",
                kilometres=body.stating(column, self.name, "km"),
                metres=metres,
            )
            body.warn(Code.DOUBTFUL_NUMBER, column.row, column.index, message, hint)
