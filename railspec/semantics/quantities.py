"""Arithmetic on numbers with units, checked by dimension."""

import math
import re
from collections.abc import Sequence

from railspec.core import units
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import _, alternatives, amount, figure
from railspec.core.source import Span
from railspec.core.spelling import suggestion
from railspec.core.units import PLAIN, RATIO, Unit
from railspec.semantics.errors import Mistake
from railspec.syntax import ast

_WEIGHT = units.unit("tf")


@frozen
class Quantity:
    value: float
    unit: Unit = PLAIN
    bare: bool = False
    """It was typed without a unit. A ratio that came out of arithmetic is not bare."""

    def in_unit(self, target: Unit) -> float:
        return units.convert(self.value, self.unit, target)

    def __str__(self) -> str:
        return amount(self.value, self.unit.symbol)


def read_unit(name: ast.Name, wanted: Unit | None = None, value: float = 1) -> Unit:
    if found := units.parse_unit(name.text):
        return found
    fitting = [
        s for s in units.SPELLINGS if not wanted or units.unit(s).dimension == wanted.dimension
    ]
    hint = suggestion(name.text, fitting)
    head, slash, tail = name.text.partition("/")
    foreign = units.foreign_unit(name.text)
    if foreign and (not wanted or wanted.dimension == foreign.dimension):
        same = next(s for s in fitting if units.unit(s).dimension == foreign.dimension)
        target = wanted or units.unit(same)
        hint = _(
            "convert the number: {typed} is {converted}",
            typed=f"{figure(value)} {name.text}",
            converted=amount(units.convert(value, foreign, target), target.symbol),
        )
    elif slash and units.parse_unit(head) and (not hint or (tail.isascii() and len(tail) == 1)):
        hint = _("to divide by `{tail}`, put spaces round the `/`", tail=tail)
    elif re.fullmatch("[oо]/[oо]{2}", name.text):
        hint = _("write `‰` or `permille`")
    elif not hint and wanted and wanted.symbol:
        hint = _("give it in `{unit}`", unit=wanted.symbol)
    message = _("unknown unit `{unit}`", unit=name.text)
    hint = hint or _("some units are `m`, `km`, `t`, `kN`, `km/h`, `min` and `permille`")
    raise Mistake(error(Code.UNKNOWN_UNIT, name.span, message, hint))


def number_in(
    quantity: Quantity, wanted: Unit, span: Span, subject: str, likely: Sequence[str] = ()
) -> float:
    """The quantity's value in the unit that `subject` calls for.

    `likely` are the units to offer for a bare number, where they are known.
    """
    if quantity.bare and wanted.symbol:
        hint = _with_unit(quantity.value, wanted, span.text, likely)
        message = _("{subject} needs a unit", subject=subject)
        label = _("{kind} is wanted", kind=units.describe(wanted))
        raise Mistake(error(Code.MISSING_UNIT, span, message, hint, label=label))
    if quantity.unit.dimension != wanted.dimension:
        message = _(
            "{subject} must be {wanted}, but this is {found}",
            subject=subject,
            wanted=units.describe(wanted),
            found=units.describe(quantity.unit),
        )
        hint = _("give it in `{unit}`", unit=wanted.symbol)
        if not wanted.symbol:
            hint = _("write it without a unit")
        elif (quantity.unit.symbol, wanted.symbol) in (("t", "kN"), ("kg", "kN")):
            hint = _("a force of so many tonnes or kilograms is `tf` or `kgf`")
        elif (quantity.unit.dimension, wanted.symbol) == (_WEIGHT.dimension, "t"):
            mass = amount(quantity.in_unit(_WEIGHT), "t")
            hint = _("a weight of {weight} is a mass of {mass}", weight=quantity, mass=mass)
        raise Mistake(error(Code.WRONG_UNIT, span, message, hint))
    return quantity.in_unit(wanted)


def _with_unit(value: float, wanted: Unit, text: str, likely: Sequence[str]) -> str:
    """How to mend a bare number. A small one may have been meant as a ratio, or in kilometres."""
    symbol = wanted.symbol
    forms = (
        [f"{text} {it}" for it in likely or [symbol]]
        if re.fullmatch(r"[-+−–]?[\d\s.,]+", text)
        else []
    )
    if value and abs(value) <= {"‰": 0.06, "%": 1}.get(symbol, 0):
        forms = [amount(value / wanted.scale, symbol), *forms[: abs(value) > 0.06]]
    elif forms and value and symbol == "m" and abs(value) < 100 and not likely:
        forms.append(f"{text} km")
    hint = (
        _("write {forms}", forms=alternatives(forms))
        if forms
        else _("give it a unit, such as `{unit}`", unit=symbol)
    )
    return _("{hint}; `permille` is the same as `‰`", hint=hint) if symbol == "‰" else hint


def alike(quantities: Sequence[Quantity], spans: Sequence[Span]) -> tuple[list[float], Unit]:
    """Their values in one unit: that of the first to have any."""
    unit = next((q.unit for q in quantities if q.unit.symbol), PLAIN)
    pairs = zip(quantities, spans, strict=True)
    return [number_in(quantity, unit, span, _("this value")) for quantity, span in pairs], unit


def operate(
    operator: str, operands: Sequence[Quantity], spans: Sequence[Span], whole: Span
) -> Quantity:
    """An operator or a built-in function of `core.expressions.OPERATORS`."""
    try:
        value, unit = _operate(operator, operands, spans)
    except ZeroDivisionError:
        hint = _("change the divisor, `{divisor}`: its value is 0", divisor=spans[-1].text)
        raise Mistake(error(Code.ARITHMETIC, whole, _("division by zero"), hint)) from None
    except ValueError:
        hint = _("a negative number has no root, and zero no negative power")
        raise Mistake(error(Code.ARITHMETIC, whole, _("this has no value"), hint)) from None
    except OverflowError:
        value, unit = math.inf, PLAIN
    if any(math.isnan(operand.value) for operand in operands):
        return Quantity(math.nan, unit)  # a result that is not there, for a cause already reported
    if not (math.isfinite(value) and 1e-100 < unit.scale < 1e100):
        raise too_large(whole)
    return Quantity(value, unit, all(operand.bare for operand in operands))


def too_large(span: Span) -> Mistake:
    hint = _("numbers go up to {most}", most=figure(1e308))
    return Mistake(error(Code.ARITHMETIC, span, _("this number is too large"), hint))


def _operate(
    operator: str, operands: Sequence[Quantity], spans: Sequence[Span]
) -> tuple[float, Unit]:
    first, last = operands[0], operands[-1]
    match operator:
        case "*":
            return _product(first.value * last.value, first.unit, last.unit, 1)
        case "/":
            return _product(first.value / last.value, first.unit, last.unit, -1)
        case "^" | "sqrt":
            power = 0.5 if operator == "sqrt" else number_in(last, PLAIN, spans[1], _("a power"))
            return _product(math.pow(first.value, power), PLAIN, first.unit, power)
        case "negate":
            return -first.value, first.unit
        case "abs":
            return abs(first.value), first.unit
    values, unit = alike(operands, spans)
    match operator:
        case "+":
            return values[0] + values[1], unit
        case "-":
            return values[0] - values[1], unit
    return (min if operator == "min" else max)(values), unit


def _product(value: float, left: Unit, right: Unit, power: float) -> tuple[float, Unit]:
    if not right.symbol:
        return value, left
    if not left.symbol and power == 1:
        return value, right
    if left.dimension == RATIO and right.dimension != RATIO and power == 1:
        return value * left.scale, right
    unit = left.times(right, power)
    if unit.dimension == RATIO:
        return value * unit.scale, PLAIN
    if unit.dimension == left.dimension:
        return units.convert(value, unit, left), left
    return value, unit
