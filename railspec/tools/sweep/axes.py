"""The values that a target takes: a list or a range, as the command line gives them."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from railspec.core import limits, units
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.units import Unit
from railspec.inputs.tables.cells import Damaged, Figure, read_figure
from railspec.model import schema
from railspec.semantics.errors import Mistake
from railspec.semantics.quantities import Quantity, number_in
from railspec.syntax.strings import quoted
from railspec.tools import rail_text

_PIECE = re.compile(r'"[^"]*"|«[^»]*»|\[[^\]]*\]|\([^)]*\)|.', re.DOTALL)
_RANGE = re.compile(r"(.+?)(?:\.\.+|…)([^:]+)(?::(.+))?")
_DASHED = re.compile(r"\d[^-–—+*(]*[-–—]\s*\d[^-–—+*(]*")
"""It would be taken for a subtraction."""
_NAMED = (
    schema.Reference
    | schema.Words
    | schema.Choice
    | schema.FormulaFor
    | schema.Table
    | schema.Surface
)


class Value(NamedTuple):
    shown: str | float | None
    """In the table of results. A number is in its column's unit."""
    written: str | None
    """As a file would have it. None leaves the file's own."""
    fault: str = ""


class Column(NamedTuple):
    heading: str
    unit: str = ""
    is_label: bool = False
    """It is only copied. Any other heading is a path."""


class Axis(NamedTuple):
    """Columns that change together."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]


def as_text(text: str, shape: schema.Shape | None) -> Value:
    """A name or a file needs no quotes here."""
    bare = text.strip('"«»')
    return Value(bare, quoted(bare)) if isinstance(shape, _NAMED) else Value(text, text)


def as_number(figure: Figure, column: Unit) -> Value:
    own = figure.unit or column
    written = rail_text.quantity(figure.value, own.symbol)
    fits = own.dimension == column.dimension and bool(own.symbol) == bool(column.symbol)
    return Value(units.convert(figure.value, own, column) if fits else written, written)


def takes_numbers(shape: schema.Shape | None) -> bool:
    item = shape.item if isinstance(shape, schema.Several) else shape
    return item is None or isinstance(item, schema.Measure | schema.CountOrShare | schema.Place)


def read_axis(path: str, shape: schema.Shape | None, values: Span) -> Axis:
    found: list[Figure | str] = []
    for item in _items(values, shape):
        if takes_numbers(shape) and (ends := _RANGE.fullmatch(item)):
            found += _range(ends, shape, values)
        elif takes_numbers(shape) and _DASHED.fullmatch(item):
            raise malformed(values, _("a range is written with `..`, and has a step"))
        else:
            found.append(_figure(item, shape, values) or item)
    column = next((it.unit for it in found if isinstance(it, Figure) and it.unit), units.PLAIN)
    rows = [
        [
            as_text(it, shape)
            if isinstance(it, str)
            else as_number(Figure(it.value, it.unit or units.PLAIN), column)
        ]
        for it in found
    ]
    return Axis([Column(path, column.symbol)], rows)


def _items(values: Span, shape: schema.Shape | None) -> list[str]:
    """Parted by semicolons if there are any, and else by those commas that are not decimal ones."""
    pieces = _PIECE.findall(values.text)
    sign = ";" if ";" in pieces else ","
    fractions = (isinstance(shape, schema.Measure) and not shape.whole) or (
        isinstance(shape, schema.CountOrShare) and "%" in pieces
    )
    items = [""]
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        if piece == sign and not (
            sign == "," and fractions and before.isdigit() and after.isdigit()
        ):
            items.append("")
        else:
            items[-1] += piece
    for item in items if sign == "," and fractions else ():
        # Beside `4‰`, `7,5‰` can only be one number. Alone it may be two, as `3000,4000t` may.
        doubtful = r"\d,\d{3}|\d,\d+,\d|^[-+\d\s]+,\d+\s*$"
        alone = len(items) == 1 and not _RANGE.fullmatch(item)
        if re.search(r"\d,\d" if alone else doubtful, item):
            hint = _("part the values by `;`, each with its unit, or write a decimal point")
            raise Mistake(
                error(
                    Code.AMBIGUOUS_COMMA,
                    values,
                    _("`{text}` may be one number, or several", text=item),
                    hint,
                )
            )
    if not (filled := [item.strip() for item in items if item.strip()]):
        raise malformed(values, _("no values are given"))
    return filled


def malformed(span: Span, message: str) -> Mistake:
    hint = _(
        "the form is `{example}`",
        example="freight.mass=3000t..6000t:250t` / `freight.mass=3000t,4500t",
    )
    return Mistake(error(Code.WRONG_VALUE, span, message, hint))


def _figure(
    text: str, shape: schema.Shape | None, span: Span, unit: Unit | None = None
) -> Figure | None:
    """None for anything but a number. One in the wrong unit would fail every variant."""
    try:
        figure = (
            read_figure(text.strip(), "," if "," in text else ".") if takes_numbers(shape) else None
        )
    except Damaged:
        return None
    if figure and isinstance(shape, schema.Measure):
        own = figure.unit or unit
        number_in(
            Quantity(figure.value, own or units.PLAIN, bare=own is None),
            units.unit(shape.unit),
            span,
            f"`{text.strip()}`",
        )
    return figure


def _range(ends: re.Match[str], shape: schema.Shape | None, span: Span) -> Iterator[Figure]:
    """A unit on any of its three numbers serves for the others. The step of a count is 1."""
    texts = [ends[1], ends[2], ends[3] or "1"]
    unit = next((it.unit for text in texts if (it := _figure(text, None, span)) and it.unit), None)
    if unit and not ends[3]:
        raise malformed(span, _("this range has no step"))
    numbers = []
    for text in texts:
        if (figure := _figure(text, shape, span, unit)) is None or not abs(figure.value) < 1e15:
            raise malformed(span, _("`{text}` is not a number", text=text))
        wanted = unit or units.PLAIN
        numbers.append(
            Decimal(
                repr(
                    number_in(
                        Quantity(figure.value, figure.unit or wanted), wanted, span, f"`{text}`"
                    )
                )
            )
        )
    first, last, step = numbers
    if not step:
        raise malformed(span, _("the step cannot be zero"))
    step = abs(step).copy_sign(last - first)
    count = int((last - first) / step) + 1
    refuse_too_many(count, span)
    return (Figure(float(first + n * step), unit) for n in range(count))


def refuse_too_many(count: int, span: Span) -> None:
    if count > limits.VARIANTS:
        message = _("this makes more than {most} variants", most=limits.VARIANTS)
        raise Mistake(
            error(Code.TOO_COMPLEX, span, message, _("take a longer step, or vary less at once"))
        )
