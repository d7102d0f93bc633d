"""Unfolds a table with a column for each station into one row for each cell."""

from collections.abc import Iterator, Sequence

from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import _
from railspec.model import schema
from railspec.semantics.errors import Mistake
from railspec.semantics.messages import given_twice, wrong_width
from railspec.syntax import ast

_STATION = "station"


def unfolded(entries: Sequence[ast.Entry], shape: schema.Table) -> list[ast.Entry]:
    grid = [entry for entry in entries if isinstance(entry, ast.Cells)]
    if not shape.crossed or not grid:
        return list(entries)
    own = schema.slots(shape.record).keys() - set(shape.crossed) | {_STATION}
    headings = _headings(grid[0])
    rows: list[ast.Entry] = [entry for entry in entries if not isinstance(entry, ast.Cells)]
    station = None
    for row in grid[1:]:
        if len(row.cells) != len(headings):
            raise Mistake(wrong_width(row.span, len(row.cells), len(headings), grid[0].span))
        cells = dict(_filled(row, headings))
        # On paper, a station is named once for all of its rows.
        if (station := cells.get(_STATION, station)) is None:
            message = _("this row names no station")
            raise Mistake(error(Code.MALFORMED_TABLE, row.span, message, _("write a value")))
        shared = {name: cell for name, cell in cells.items() if name in own and name != _STATION}
        for name in (name for name in cells if name not in own):
            values = dict(zip(shape.crossed, (station, headings[name], cells[name]), strict=True))
            attributes = tuple(
                ast.Attribute(value.span, ast.Name(value.span, key), value)
                for key, value in (values | shared).items()
            )
            rows.append(ast.Row(cells[name].span, shape.sentence or "", attributes))
    return rows


def _headings(row: ast.Cells) -> dict[str, ast.Expression]:
    found: dict[str, ast.Expression] = {}
    for cell in row.cells:
        if isinstance(cell, ast.Name | ast.Text | ast.Number):
            text = cell.span.text if isinstance(cell, ast.Number) else cell.text
            if text in found:
                raise Mistake(given_twice(text, cell.span, found[text].span))
            found[text] = cell
    if len(found) < len(row.cells) or _STATION not in found:
        message = _("a table starts with a row of headings")
        hint = _("the headings are `station | cargo | in`, and then the names of stations")
        raise Mistake(error(Code.MALFORMED_TABLE, row.span, message, hint))
    return found


def _filled(
    row: ast.Cells, headings: dict[str, ast.Expression]
) -> Iterator[tuple[str, ast.Expression]]:
    for name, cell in zip(headings, row.cells, strict=True):
        if isinstance(cell, ast.Heading):
            message = _("only the first row of a table holds headings")
            raise Mistake(error(Code.MALFORMED_TABLE, cell.span, message, _("write a value")))
        if not isinstance(cell, ast.Blank):
            yield name, cell
