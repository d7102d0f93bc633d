"""A number outside its usual range, and the unit or the decimal sign that would bring it in."""

import math
import re
from collections.abc import Iterator

from attrs import evolve

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, warning
from railspec.core.i18n import _, alternatives, amount
from railspec.core.source import Span
from railspec.model.schema import Measure, Record
from railspec.semantics.quantities import Quantity

_CONFUSED = (
    ("m", "km", "cm", "mm"),
    ("t", "kg", "Mt"),
    ("min", "h", "s", "d"),
    ("kN", "kgf", "tf", "N"),
    ("UAH", "kUAH", "MUAH"),
    ("km/h", "m/s"),
    ("km²", "ha", "m²"),
    ("°", "rad"),
    ("‰", "%"),
)
"""Units that are typed for one another."""
_RARE = {"cm": 50, "mm": 500, "d": 0.2, "s": 200, "Mt": 0, "rad": 0, "%": 0}
"""Offered only for an attribute whose usual values start below so many of them."""
_MOST_OFFERED = 2
MOST_DOUBTS = 10
"""Of one attribute in one block. A column in the wrong unit has the slip in every row."""


def implausible(span: Span, message: str, hint: str) -> Diagnostic:
    remark = _("if it is right, add `confirmed = true` to its block or table")
    return warning(Code.IMPLAUSIBLE, span, message, hint, notes=[remark])


def as_last(doubt: Diagnostic) -> Diagnostic:
    return evolve(doubt, notes=(*doubt.notes, _("no more of these are listed for this block")))


def disagreement(
    record: Record, names: tuple[str, ...], message: str, hint: str
) -> Iterator[Diagnostic]:
    """A warning on values that do not go together, unless one of them is confirmed."""
    origin = record.origin
    if not any(origin.source(name).confirmed for name in names):
        yield implausible(origin.own_place(*names), message, hint)


def unusual(typed: Quantity, shape: Measure, span: Span, name: str) -> Diagnostic:
    least, most = shape.usual
    if abs(typed.in_unit(units.unit(shape.unit))) > most:
        message, bound = _("`{name}` is {value}, but is seldom above {bound}"), most
    else:
        message, bound = _("`{name}` is {value}, but is seldom below {bound}"), least
    return implausible(
        span,
        message.format(name=name, value=typed, bound=amount(bound, shape.unit)),
        likely_slip(typed, shape) or _("check the number and its unit"),
    )


def likely_slip(typed: Quantity, shape: Measure) -> str | None:
    """As a question, since only the author knows."""
    number, symbol = typed.value, typed.unit.symbol
    if not number or shape.usual[1] == math.inf or number < 0 <= shape.least:
        return None

    def fits(factor: float) -> bool:
        return _is_usual(Quantity(number * factor, typed.unit), shape)

    others = likely_units(number, shape, symbol)
    forms = [amount(number, other) for other in others]
    if symbol in ("%", "‰") and abs(number) <= 1 and fits(1 / typed.unit.scale):
        return _(
            "a fraction may stand here: was {forms} meant?",
            forms=_scaled(typed, 1 / typed.unit.scale),
        )
    if not symbol and not shape.whole and number >= 10 and shape.usual[1] <= 5 and fits(0.01):
        return _("per cent may stand here: was {forms} meant?", forms=_scaled(typed, 0.01))
    shifts = (0.1, 10, 0.01, 100, 0.001, 1000) if not shape.whole else ()
    shift = next(filter(fits, shifts), None)
    if forms:
        # A lost comma is as likely as a unit that is still farther off.
        forms += [amount(number / 10, symbol)] * (shift == 0.1 and number == int(number))
        return _("the unit may be wrong: was {forms} meant?", forms=alternatives(forms))
    if shift:
        return _("the decimal sign may be wrong: was {forms} meant?", forms=_scaled(typed, shift))
    return None


def likely_units(number: float, shape: Measure, typed: str | None = None) -> list[str]:
    """Those in which the number is usual: the attribute's own first, then the most typical."""
    least, most = shape.usual
    if not number or most == math.inf:
        return []
    wanted, middle = units.unit(shape.unit), math.sqrt((least or most / 1000) * most)
    fitting = [
        symbol
        for symbol in dict.fromkeys((shape.unit, *_confusable(typed or shape.unit)))
        if symbol and symbol != typed and _is_usual(Quantity(number, units.unit(symbol)), shape)
        if symbol == shape.unit or _is_customary(symbol, shape)
    ]

    def oddness(symbol: str) -> tuple[bool, float]:
        value = Quantity(abs(number), units.unit(symbol)).in_unit(wanted)
        return symbol != shape.unit, abs(math.log(value / middle))

    # A bare number is most likely in the attribute's own unit, unless it is a length.
    plain = typed is None and shape.unit in fitting and shape.unit != "m"
    return sorted(fitting, key=oddness)[: 1 if plain else _MOST_OFFERED]


def _is_usual(quantity: Quantity, shape: Measure) -> bool:
    return shape.is_usual(quantity.in_unit(units.unit(shape.unit)))


def _is_customary(symbol: str, shape: Measure) -> bool:
    """Nobody gives an element's length in centimetres."""
    if symbol not in _RARE:
        return True
    least = Quantity(shape.usual[0], units.unit(shape.unit)).in_unit(units.unit(symbol))
    return 0 < least < _RARE[symbol]


def _confusable(symbol: str) -> Iterator[str]:
    """The unit with one of its factors exchanged."""
    whole = [family for family in _CONFUSED if symbol in family]
    if whole:
        yield from whole[0]
        return
    first = re.split("[/·]", symbol)[0]
    for family in _CONFUSED:
        if first in family:
            yield from (other + symbol.removeprefix(first) for other in family)


def _scaled(typed: Quantity, factor: float) -> str:
    return f"`{Quantity(typed.value * factor, typed.unit)}`"
