"""Points of a plan or of a terrain. A surveyor's X is north, and a draughtsman's is east."""

import re
from collections.abc import Sequence

from railspec.core.i18n import _
from railspec.inputs.nodes import named, value_in
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.meanings import usual_heading
from railspec.inputs.tables.layouts import plain
from railspec.syntax import ast

_AXIS = re.compile(r"(координат\w+ )?[xyху]")
_X_POINTS = re.compile(
    r"\b[xх]\b[^,;yу]{0,30}?(?:(?P<north>північ|север|north)|схід|восток|east)", re.IGNORECASE
)
_OTHER = {"east": "north", "north": "east"}


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    rows = [_without_zeros(row) for row in plain.read(body, data)]
    x, y = body.columns["east"], body.columns["north"]
    if not all(_AXIS.fullmatch(it.heading.words) and not it.stated for it in (x, y)):
        return rows
    for row, text in body.texts_around():
        if said := _X_POINTS.search(text):
            body.tell(row, None, _("x is read as this says"))
            return list(map(_swapped, rows)) if said["north"] else rows
    surveyed, drawn = (
        body.selection.stating(
            {
                it.index: usual_heading(name, body.header.record, it.heading)
                for it, name in zip((x, y), names, strict=True)
            }
        )
        for names in (("north", "east"), ("east", "north"))
    )
    body.doubt(x.row, x.index, *which_is_north(surveyed, drawn))
    return rows


def which_is_north(surveyed: object, drawn: object) -> tuple[str, str]:
    """The message, and the hint with both clauses."""
    return _("x is read as east and y as north, but a surveyor's X is north"), _(
        "for a surveyor's axes write `{surveyed}`; if x is east, `{drawn}`",
        surveyed=surveyed,
        drawn=drawn,
    )


def _without_zeros(row: ast.Row) -> ast.Row:
    """An end of the line may have 0 for its radius."""
    entries = (it for it in row.entries if isinstance(it, ast.Attribute))
    kept = (it for it in entries if it.name.text != "radius" or value_in(it, "m") != 0)
    return ast.Row(row.span, row.kind, tuple(kept))


def _swapped(row: ast.Row) -> ast.Row:
    entries = (it for it in row.entries if isinstance(it, ast.Attribute))
    turned = (named(_OTHER.get(it.name.text, it.name.text), it.value) for it in entries)
    return ast.Row(row.span, row.kind, tuple(turned))
