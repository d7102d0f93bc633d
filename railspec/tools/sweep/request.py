"""What is asked: the columns, the variants, and the results to show."""

import math
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from railspec.core.classes import frozen
from railspec.core.diagnostics import Log
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span, typed
from railspec.semantics.errors import Mistake, each
from railspec.semantics.messages import given_twice
from railspec.semantics.program import Program
from railspec.syntax import ast
from railspec.syntax.parser import parse_expression
from railspec.tools.sweep.axes import Axis, Column, Value, malformed, read_axis, refuse_too_many
from railspec.tools.sweep.targets import Target, target


@frozen
class Reports:
    folder: Path
    formats: frozenset[str]


@frozen
class Plan:
    """Plain data, so that another process can take it up."""

    source: SourceFile
    axes: Sequence[Axis]
    shown: Sequence[str]
    reports: Reports | None
    table: Path | None
    """Of the variants."""

    @cached_property
    def columns(self) -> list[Column]:
        return [column for axis in self.axes for column in axis.columns]

    @property
    def count(self) -> int:
        return math.prod(len(axis.rows) for axis in self.axes)

    def values(self, column: int) -> set[str]:
        """All that a column takes, as they are written."""
        cells = [(axis, n) for axis in self.axes for n in range(len(axis.columns))]
        axis, n = cells[column]
        return {text for row in axis.rows if (text := row[n].written) is not None}

    def variant(self, number: int) -> list[Value]:
        """From 0. The last axis changes fastest."""
        values: list[Value] = []
        for axis in reversed(self.axes):
            number, row = divmod(number, len(axis.rows))
            values[:0] = axis.rows[row]
        return values

    def label(self, number: int) -> str:
        """What a variant's copied columns say, but for its own number."""
        pairs = zip(self.columns, self.variant(number), strict=True)
        labels = (str(value.shown) for column, value in pairs if column.is_label and value.shown)
        return " ".join(label for label in labels if label != str(number + 1))


def expression(span: Span, log: Log) -> ast.Expression:
    if (found := parse_expression(span, log)) is None:
        raise Mistake
    return found


def axes_of(
    program: Program, vary: Sequence[str], table: Path | None, sheet: str | None, log: Log
) -> list[Axis]:
    seen: list[tuple[Target, Span]] = []

    def resolve(path: str, span: Span) -> Target:
        found = target(expression(span._replace(end=span.start + len(path)), log), program)
        if first := next((at for other, at in seen if found.overlaps(other)), None):
            raise Mistake(given_twice(path, span, first))
        seen.append((found, span))
        return found

    def varied(option: str) -> Axis:
        span = typed(option)
        path, equals, _values = span.text.partition("=")
        if not equals:
            raise malformed(span, _("no values are given"))
        shape = resolve(path.strip(), span._replace(end=len(path))).shape
        return read_axis(path.strip(), shape, span._replace(start=len(path) + 1))

    axes = []
    if table:
        from railspec.tools.sweep.variant_table import read_variants  # most sweeps have no table

        axes.append(read_variants(table, sheet, program, resolve, log))
    axes += each(varied, vary, log)
    refuse_too_many(math.prod(len(it.rows) for it in axes), typed(" ".join(vary)))
    return axes


def shown_of(show: Sequence[str], log: Log) -> list[ast.Expression]:
    """One option may list several."""

    def items(option: str) -> Sequence[ast.Expression]:
        found = parse_expression(typed(f"[{option}]"), Log())
        return (
            found.items
            if isinstance(found, ast.List) and found.items
            else [expression(typed(option), log)]
        )

    return [item for found in each(items, show, log) for item in found]
