"""How a formula is set in type, for any writer: where it needs brackets, and how numbers show."""

import math
import re
from enum import IntEnum

from railspec.core.expressions import Constant, Expression, Operation, Sum, Symbol, with_numbers
from railspec.core.formulas import Formula, Step
from railspec.core.i18n import _, customary, figure, typeset

_CLOSE = 1e-3
SIGNS = {"+": "+", "-": "−", "*": "·"}


class Binding(IntEnum):
    """How tightly an expression holds together."""

    SUM = 1
    PRODUCT = 2
    FRACTION = 3
    ATOM = 4


def binding(expression: Expression) -> Binding:
    match expression:
        case Operation("+" | "-" | "negate"):
            return Binding.SUM
        case Constant(value) if value < 0:
            return Binding.SUM
        case Operation("*") | Sum():
            return Binding.PRODUCT
        case Operation("/" | "^"):
            return Binding.FRACTION
    return Binding.ATOM


def needs_brackets(parent: Operation, position: int) -> bool:
    operand = parent.operands[position]
    signed = isinstance(operand, Constant) or getattr(operand, "operator", "") == "negate"
    match parent.operator, position:
        case "+", 1:
            return binding(operand) is Binding.SUM and (signed or _starts_with_minus(operand))
        case ("-", 1) | ("*", _) | ("negate", _):
            return binding(operand) is Binding.SUM
        case "^", 0:
            return binding(operand) is not Binding.ATOM
    return False


def _starts_with_minus(expression: Expression) -> bool:
    while isinstance(expression, Operation) and expression.operator in "+-":
        expression = expression.operands[0]
    return binding(expression) is Binding.SUM


def number(value: float) -> str:
    """One that `sides` or `rounded_result` has rounded, or a formula's own."""
    return typeset(figure(value, 10))


def _decimals(symbol: Symbol, value: float) -> int:
    """As an engineer writes it: 5007 t, 24.2 km/h, 0.99 N/kN, 0.354."""
    size = abs(value) if math.isfinite(value) else 0
    if symbol.decimals is not None:
        return symbol.decimals
    if size >= 1 or not size or (symbol.unit in ("N/kN", "‰") and size >= 0.1):
        return 0 if size >= 1000 else 1 if size >= 100 else 2
    return 2 - math.floor(math.log10(size))


def rounded(symbol: Symbol, value: float, more: int = 0) -> float:
    """A figure that was given in a few digits stays as it is."""
    if not math.isfinite(value):
        return value
    if symbol.decimals is not None:
        return round(value, symbol.decimals)
    short = float(f"{value:.5g}")
    if short == float(f"{value:.13g}") and (abs(short) < 0.1 or short == round(short, 3)):
        return short
    return round(value, _decimals(symbol, value) + more)


def rounded_result(step: Step) -> float:
    return rounded(step.formula.result, step.value)


def function_name(operator: str) -> str:
    return _("tan") if operator == "tan" else operator


def letter_and_index(notation: str) -> tuple[str, str]:
    """`F_r` and `q0` have a subscript."""
    notation = "·".join(map(customary, notation.split("·")))
    match = re.fullmatch(r"([^_]+)_(.+)|([^\d_]+)(\d+)", notation)
    return (match[1] or match[3], match[2] or match[4]) if match else (notation, "")


def letter_primes_and_index(notation: str) -> tuple[str, str, str]:
    """For a writer that must keep the primes of `w″_0` out of the italics."""
    primed, index = letter_and_index(notation)
    letter = primed.rstrip("′″") or primed
    return letter, primed[len(letter) :], index


def sides(step: Step) -> list[Expression]:
    """What follows the result's symbol, between `=` signs: symbols, and then numbers.

    The numbers get more digits where the usual ones would not give the result, as in a difference.
    """
    body, last_digit = (
        step.formula.body,
        10.0 ** -_decimals(step.formula.result, rounded_result(step)),
    )
    for more in range(6):
        values = {
            symbol: tuple(rounded(symbol, it, more) for it in value)
            if isinstance(value, tuple)
            else rounded(symbol, value, more)
            for symbol, value in step.values.items()
        }
        found = Formula(step.formula.result, body)(values)
        close = _CLOSE if step.formula.result.decimals is None else 0
        if math.isclose(
            found, step.value, rel_tol=close, abs_tol=last_digit * (1 if close else 0.6)
        ):
            break
    numbers = with_numbers(body, values)
    return [side for side in dict.fromkeys((body, numbers)) if not isinstance(side, Constant)]
