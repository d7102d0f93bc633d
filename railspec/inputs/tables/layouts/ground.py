"""Ground levels, each at its chainage or at a distance from the last."""

import re
from collections.abc import Sequence
from itertools import pairwise

from railspec.core.i18n import _
from railspec.inputs.nodes import quantity
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.vocabulary import DISTANCE
from railspec.inputs.tables.places import Places
from railspec.syntax import ast


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    places, rows, chainages = Places(body, "chainage"), [], []
    for row in data:
        span, metres = body.sheet.span(row, body.columns["chainage"].index), places.read(row)
        place = None if metres is None else quantity("chainage", span, metres, "m")
        rows.append(body.row(row, (place, body.attribute(row, "elevation"))))
        chainages.append(metres or 0)
    places.report_doubts()
    column = body.columns["chainage"]
    rises = all(a < b for a, b in pairwise(chainages))
    if re.search(DISTANCE, column.heading.words) and not (rises or column.stated or body.faulty):
        hint = _(
            "if each is from the row above, write `{clause}`", clause=body.stating(column, "length")
        )
        body.doubt(
            column.row, column.index, _("these are read as chainages, but do not rise"), hint
        )
    return rows


def by_steps(body: Body, data: Sequence[int]) -> list[ast.Row]:
    """Each row gives its distance from the row above."""
    reached, rows = body.clause.start or 0, list[ast.Row]()
    for row in data:
        if rows and not body.has(row, "length"):
            body.lacks(row, "length")
        reached += body.metres(row, "length") or 0
        span = body.sheet.span(row, body.columns["length"].index)
        place = quantity("chainage", span, reached, "m")
        rows.append(body.row(row, (place, body.attribute(row, "elevation"))))
    return rows
