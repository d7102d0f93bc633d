"""Ground levels, each at its chainage."""

from collections.abc import Sequence

from railspec.inputs.nodes import quantity
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.places import Places
from railspec.syntax import ast


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    places, rows = Places(body, "chainage"), []
    for row in data:
        span, metres = body.sheet.span(row, body.columns["chainage"].index), places.read(row)
        place = None if metres is None else quantity("chainage", span, metres, "m")
        rows.append(body.row(row, (place, body.attribute(row, "elevation"))))
    places.remark()
    return rows
