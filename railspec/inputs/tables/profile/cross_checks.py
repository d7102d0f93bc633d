"""Columns that say again what others say: they are read, and held against those."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from attrs import evolve

from railspec.core.diagnostics import Log
from railspec.core.i18n import _
from railspec.inputs.break_points import BreakPoint, profile_through
from railspec.inputs.nodes import value_in
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.fields import LEVELS, PARTS_OF_PLACES, PLACES
from railspec.inputs.tables.places import Places
from railspec.syntax import ast

_METRE, _TENTH_OF_KM = 1.0, 100.0
_CENTIMETRES, _GRADE = 0.02, 0.05
"""What rounding may lose: m of a level, and ‰ of a grade."""


class Stretch(NamedTuple):
    row: int
    length: float | None
    grade: float | None


def checked_profile(
    body: Body, data: Sequence[int], rows: Sequence[int], points: list[BreakPoint]
) -> Sequence[ast.Entry]:
    """`rows` are those of the elements between the points."""
    if body.faulty or not points:
        return []
    stretches = [
        Stretch(row, abs(end.chainage - start.chainage), value_in(end.grade, "‰"))
        for row, (start, end) in zip(rows, pairwise(points), strict=True)
    ]
    if (level := cross_check(body, data, stretches).get("start_elevation")) is not None:
        points[0] = points[0]._replace(elevation=level)
    entries = profile_through(points, body.log)
    body.faulty = entries is None
    return entries or []


def cross_check(body: Body, data: Sequence[int], stretches: Sequence[Stretch]) -> dict[str, float]:
    """Gives the chainage and the elevation of the start, as far as those columns tell them."""
    starts: dict[str, float] = {}
    if body.faulty or not stretches or any(it.length is None for it in stretches):
        return starts
    lengths = [it.length or 0 for it in stretches]
    for name in dict.fromkeys(it.field for it in body.header.others):
        parts = (name or "", *PARTS_OF_PLACES.get(name or "", ()))
        others = [it for it in body.header.others if it.field in parts]
        redundant = Body(evolve(body.header, columns=others, fields=parts), Log())
        if name not in ("length", *PLACES, *LEVELS) or len(redundant.header.claims[name]) > 1:
            continue
        values, column = _values(redundant, name, data), redundant.columns[name]
        if len(values) < 2 or (name in LEVELS and any(it.grade is None for it in stretches)):
            continue
        in_km = column.heading.unit is not None and column.heading.unit.symbol == "km"
        steps, slack = lengths, [_TENTH_OF_KM if in_km else _METRE] * len(lengths)
        if name in LEVELS:
            steps = [(it.length or 0) * (it.grade or 0) / 1000 for it in stretches]
            slack = [_CENTIMETRES + length * _GRADE / 1000 for length in lengths]
        if name == "length":
            pairs = zip(stretches, slack, strict=True)
            odd = (
                it.row for it, most in pairs if abs(values.get(it.row, 0) - (it.length or 0)) > most
            )
            start, wrong = 0.0, next(odd, None)
        else:
            start, wrong = _start_and_mismatch(values, [it.row for it in stretches], steps, slack)
        for row in data:
            for taken in redundant.columns.values():
                body.take(row, taken.index)
        if wrong is not None:
            message = _(
                "`{heading}` does not agree with the columns that are read", heading=column.text
            )
            hint = _(
                "correct the one that is wrong; if this is not needed, write `{clause}`",
                clause=body.selection.ignoring(
                    columns=[it.index for it in redundant.columns.values()]
                ),
            )
            body.doubt(wrong, column.index, message, hint)
        elif name != "length":
            starts["start_elevation" if name in LEVELS else "start_chainage"] = round(start, 3)
    return starts


def _values(redundant: Body, name: str, data: Sequence[int]) -> dict[int, float]:
    """None at all, if one of them cannot be read."""
    values = {}
    places = Places(redundant, name) if name in PLACES else None
    for row in (row for row in data if redundant.has(row, *redundant.columns)):
        value = places.read(row) if places else redundant.metres(row, name)
        if value is None or redundant.faulty:
            return {}
        values[row] = value
    return values


def _start_and_mismatch(
    values: dict[int, float], rows: Sequence[int], steps: Sequence[float], slack: Sequence[float]
) -> tuple[float, int | None]:
    """The value at the start, and the first row that disagrees. A value may be of either end."""
    reached, allowed = [0.0, *accumulate(steps)], [0.0, *accumulate(slack)]
    outcomes = []
    for bisect in (bisect_right, bisect_left):
        places = {row: bisect(rows, row) for row in values}
        wrong = (
            after
            for before, after in pairwise(values)
            if abs(
                values[after] - values[before] - reached[places[after]] + reached[places[before]]
            )
            > allowed[places[after]] - allowed[places[before]] + 1e-6
        )
        first = next(iter(values))
        outcomes.append((values[first] - reached[places[first]], next(wrong, None)))
    return max(outcomes, key=lambda it: float("inf") if it[1] is None else it[1])
