"""Formulas and values as plain text."""

from railspec.core.expressions import Constant, Expression, Operation, Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import _, amount, listed, plural
from railspec.core.source import Span
from railspec.model.schema import Declared, Link
from railspec.report.notation import Binding, binding, needs_brackets, number
from railspec.semantics.quantities import Quantity


def written(expression: Expression) -> str:
    match expression:
        case Constant(value):
            return number(value).replace("−", "-")
        case Symbol(notation):
            return notation
        case Sum(term):
            return f"Σ({written(term)})"
    assert isinstance(expression, Operation)
    operator = expression.operator
    parts = [_operand(expression, at) for at in range(len(expression.operands))]
    if operator == "negate":
        return f"-{parts[0]}"
    if operator.isalpha():
        return f"{operator}({'; '.join(parts)})"
    return {"^": "^", "*": " · "}.get(operator, f" {operator} ").join(parts)


def _operand(parent: Operation, position: int) -> str:
    operand = parent.operands[position]
    tight = binding(operand) is Binding.ATOM or getattr(operand, "operator", "") == "^"
    # On one line, a fraction and a power need the brackets that their shape spares them in print.
    flat = {
        ("/", 0): binding(operand) is Binding.SUM,
        ("/", 1): not tight,
        ("^", 1): binding(operand) is not Binding.ATOM,
    }.get((parent.operator, position))
    text = written(operand)
    return f"({text})" if flat or needs_brackets(parent, position) else text


def value_text(value: object, unit: str = "") -> str:
    match value:
        case bool():
            return str(value).lower()
        case int() | float():
            return amount(value, unit)
        case Declared(name=name) | Link(name=name):
            return name
        case Formula(body=body):
            return written(body)
        case str() | Quantity():
            return str(value)
        case tuple() if len(value) <= 12 and all(map(_is_short, value)):
            return f"[{listed(value_text(item, unit) for item in value)}]"
        case tuple() | dict():
            return plural("{n} row", "{n} rows", len(value))
    return _("none") if value is None else "{…}"


def _is_short(value: object) -> bool:
    return isinstance(value, int | float | str | Quantity)


def place(span: Span) -> str:
    return f"{span.file.name}:{span.line}"
