"""Nodes of the syntax tree, for what is read from outside the language."""

from collections.abc import Iterable

from railspec.core import units
from railspec.core.source import Span
from railspec.syntax import ast


def named(name: str, value: ast.Expression) -> ast.Attribute:
    return ast.Attribute(value.span, ast.Name(value.span, name), value)


def quantity(name: str, span: Span, value: float, unit: str) -> ast.Attribute:
    return named(name, ast.Number(span, value, ast.Name(span, unit)))


def value_in(entry: ast.Attribute | None, symbol: str) -> float | None:
    """None unless it is a number in a unit of that kind."""
    if entry is None or not isinstance(entry.value, ast.Number):
        return None
    wanted = units.unit(symbol)
    own = units.unit(entry.value.unit.text) if entry.value.unit else wanted
    fits = own.dimension == wanted.dimension
    return entry.value.value * own.scale / wanted.scale if fits else None


def element(
    span: Span, length: ast.Attribute, grade: ast.Attribute, marks: Iterable[ast.Entry]
) -> ast.Row:
    """A curve that has only a radius takes the element's length."""

    def sized(mark: ast.Entry) -> ast.Entry:
        if isinstance(mark, ast.Row) and mark.kind == "curve" and len(mark.entries) == 1:
            return ast.Row(mark.span, mark.kind, (*mark.entries, length))
        return mark

    return ast.Row(span, "element", (length, grade, *map(sized, marks)))
