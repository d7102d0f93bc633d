"""The one expression type behind a formula's value, its symbols and its numbers put in."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, reduce
from operator import add, itemgetter, mul, sub
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen

Array = NDArray[np.float64]


class Expression:
    """Python's operators build the tree, so the engine's formulas read as they are printed."""

    __slots__ = ()

    def __add__(self, other: "Operand") -> "Expression":
        return Operation("+", (self, lift(other)))

    def __radd__(self, other: float) -> "Expression":
        return lift(other) + self

    def __sub__(self, other: "Operand") -> "Expression":
        return Operation("-", (self, lift(other)))

    def __rsub__(self, other: float) -> "Expression":
        return lift(other) - self

    def __mul__(self, other: "Operand") -> "Expression":
        return Operation("*", (self, lift(other)))

    def __rmul__(self, other: float) -> "Expression":
        return lift(other) * self

    def __truediv__(self, other: "Operand") -> "Expression":
        return Operation("/", (self, lift(other)))

    def __rtruediv__(self, other: float) -> "Expression":
        return lift(other) / self

    def __pow__(self, other: "Operand") -> "Expression":
        return Operation("^", (self, lift(other)))


Operand = Expression | float


@frozen
class Constant(Expression):
    value: float


@frozen(eq=False)
class Symbol(Expression):
    notation: str
    """`F_r` prints as F with the subscript r."""
    unit: str = ""
    meaning: str = ""
    decimals: int | None = None
    """That it is customarily written with; otherwise its size and its unit decide."""


@frozen
class Operation(Expression):
    operator: str
    """A key of `OPERATORS`."""
    operands: tuple[Expression, ...]

    @cached_property
    def function(self) -> "_Function":
        operator, parts = OPERATORS[self.operator], [*map(_function, self.operands)]
        if len(parts) == 2:
            left, right = parts
            return lambda values: operator(left(values), right(values))
        return lambda values: operator(*[part(values) for part in parts])


@frozen
class Sum(Expression):
    """Σ of a term whose symbols are bound to several values each."""

    term: Expression

    @cached_property
    def symbols(self) -> list[Symbol]:
        return symbols(self.term)

    def function(self, values: Mapping[Symbol, Any]) -> Any:
        return sum(map(_function(self.term), _rows(self, values)))


def _divide(left: Any, right: Any) -> Any:
    return left / right if isinstance(right, float) and right else np.divide(left, right)


# On plain numbers Python's own operators are ten times as quick as NumPy's, but some would raise.
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": add,
    "-": sub,
    "*": mul,
    "/": _divide,
    "^": np.power,
    "negate": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "tan": lambda degrees: np.tan(np.radians(degrees)),
    "sin": lambda degrees: np.sin(np.radians(degrees)),
    "cos": lambda degrees: np.cos(np.radians(degrees)),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}

Bindings = Mapping[Symbol, float | tuple[float, ...]]
_Function = Callable[[Mapping[Symbol, Any]], Any]


def lift(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(float(operand))


def evaluate(expression: Expression, values: Mapping[Symbol, Any]) -> Any:
    """The value for numbers, or the values for arrays of them."""
    return _function(expression)(values)


def _function(expression: Expression) -> _Function:
    """An operation keeps its own, so that its tree is walked only once."""
    if isinstance(expression, (Operation, Sum)):
        return expression.function
    if isinstance(expression, Constant):
        return lambda _values: expression.value
    return itemgetter(expression)


def _rows(total: Sum, values: Mapping[Symbol, Any]) -> Iterator[Mapping[Symbol, Any]]:
    """The values for each term of a Σ, each good until the next is asked for."""
    series = [symbol for symbol in total.symbols if isinstance(values[symbol], tuple)]
    row = dict(values)
    for items in zip(*[values[symbol] for symbol in series], strict=True):
        row.update(zip(series, items, strict=True))
        yield row


def substitute(expression: Expression, replacements: Mapping[Symbol, Expression]) -> Expression:
    match expression:
        case Symbol():
            return replacements.get(expression, expression)
        case Operation(operator, operands):
            return Operation(operator, tuple(substitute(part, replacements) for part in operands))
        case Sum(term):
            return Sum(substitute(term, replacements))
    return expression


def with_numbers(expression: Expression, values: Bindings) -> Expression:
    """The expression with a number in place of each symbol, and each Σ written out."""
    match expression:
        case Symbol():
            value = values[expression]
            return expression if isinstance(value, tuple) else Constant(value)
        case Operation(operator, operands):
            return Operation(operator, tuple(with_numbers(part, values) for part in operands))
        case Sum(term):
            terms = [with_numbers(term, row) for row in _rows(expression, values)]
            return _added(terms) if terms else Constant(0)
    return expression


def _added(terms: list[Expression]) -> Expression:
    # Halving keeps the tree shallow however many terms there are.
    half = len(terms) // 2
    return _added(terms[:half]) + _added(terms[half:]) if half else terms[0]


def walk(expression: Expression) -> Iterator[Expression]:
    yield expression
    match expression:
        case Operation(operands=operands):
            for operand in operands:
                yield from walk(operand)
        case Sum(term):
            yield from walk(term)


def symbols(expression: Expression) -> list[Symbol]:
    """Its symbols, once each, in reading order."""
    return list(dict.fromkeys(part for part in walk(expression) if isinstance(part, Symbol)))
