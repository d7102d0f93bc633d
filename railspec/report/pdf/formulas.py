"""An expression as data, from which `formulas.typ` builds the mathematics."""

from railspec.core.expressions import Constant, Expression, Operation, Sum, Symbol
from railspec.report.notation import (
    SIGNS,
    Binding,
    binding,
    function_name,
    letter_primes_and_index,
    needs_brackets,
    number,
)

Node = dict[str, object]


def symbol(notation: str) -> Node:
    letter, primes, index = letter_primes_and_index(notation)
    return {"kind": "symbol", "letter": letter, "primes": primes, "index": index}


def node(expression: Expression) -> Node:
    match expression:
        case Constant(value):
            return {"kind": "number", "text": number(value)}
        case Symbol(notation):
            return symbol(notation)
        case Sum(term):
            inner = _bracketed(node(term)) if binding(term) is Binding.SUM else node(term)
            return {"kind": "prefix", "sign": "∑", "body": inner}
        case Operation(operator) if operator in SIGNS:
            return _chain(expression)
        case Operation():
            return _operation(expression)
    raise TypeError(expression)


def _bracketed(body: Node, opening: str = "(", closing: str = ")", name: str = "") -> Node:
    return {"kind": "brackets", "name": name, "opening": opening, "closing": closing, "body": body}


def _operand(operation: Operation, position: int) -> Node:
    operand = node(operation.operands[position])
    return _bracketed(operand) if needs_brackets(operation, position) else operand


def _chain(operation: Operation) -> Node:
    """Terms or factors side by side. Nested, a long sum would be too deep for Typst to read."""
    parts, signs = [], []
    while True:
        parts.append(_operand(operation, 1))
        signs.append(SIGNS[operation.operator])
        left = operation.operands[0]
        if not isinstance(left, Operation) or left.operator not in SIGNS:
            break
        if binding(left) is not binding(operation):
            break
        operation = left
    parts.append(_operand(operation, 0))
    return {"kind": "chain", "parts": parts[::-1], "signs": signs[::-1]}


def _operation(operation: Operation) -> Node:
    parts = [_operand(operation, position) for position in range(len(operation.operands))]
    match operation.operator:
        case "/":
            return {"kind": "fraction", "above": parts[0], "below": parts[1]}
        case "^":
            return {"kind": "power", "body": parts[0], "exponent": parts[1]}
        case "sqrt":
            return {"kind": "root", "body": parts[0]}
        case "abs":
            return _bracketed(parts[0], "|", "|")
        case "negate":
            return {"kind": "prefix", "sign": "−", "body": parts[0]}
    arguments: Node = {"kind": "chain", "parts": parts, "signs": [";"] * (len(parts) - 1)}
    return _bracketed(arguments, name=function_name(operation.operator))
