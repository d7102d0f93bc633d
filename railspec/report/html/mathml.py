"""An expression as MathML."""

from markupsafe import Markup, escape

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


def math(expression: Expression, prefix: str = "") -> Markup:
    lead = f'<mo form="infix">{prefix}</mo>' if prefix else ""
    return Markup(f'<math displaystyle="true"><mrow>{lead}{_node(expression)}</mrow></math>')


def terms(expression: Expression, prefix: str) -> list[Markup]:
    """A sum as one formula for each term, because a browser breaks lines only between formulas."""
    if isinstance(expression, Operation) and expression.operator in "+-":
        left, right = expression.operands
        sign = SIGNS[expression.operator]
        if not needs_brackets(expression, 1):
            return terms(left, prefix) + terms(right, sign)
    return [math(expression, prefix)]


def _bracketed(content: str, opening: str = "(", closing: str = ")") -> str:
    sign = "<mo>" if "<mfrac>" in content else '<mo stretchy="false">'
    return f"<mrow>{sign}{opening}</mo>{content}{sign}{closing}</mo></mrow>"


def _node(expression: Expression) -> str:
    match expression:
        case Constant(value):
            return f"<mn>{number(value)}</mn>"
        case Symbol(notation):
            letter, primes, index = letter_primes_and_index(notation)
            base = f"<mi>{escape(letter)}</mi>"
            if primes:  # the glyphs are raised already
                base = f'<mrow>{base}<mi mathvariant="normal">{primes}</mi></mrow>'
            below = f'<mi mathvariant="normal">{escape(index)}</mi>'
            return f"<msub>{base}{below}</msub>" if index else base
        case Sum(term):
            inner = _bracketed(_node(term)) if binding(term) is Binding.SUM else _node(term)
            return f'<mrow><mo largeop="false">∑</mo>{inner}</mrow>'
        case Operation():
            return _operation(expression)
    raise TypeError(expression)


def _operation(operation: Operation) -> str:
    parts = [
        _bracketed(_node(operand)) if needs_brackets(operation, position) else _node(operand)
        for position, operand in enumerate(operation.operands)
    ]
    match operation.operator:
        case "/":
            return f"<mfrac>{parts[0]}{parts[1]}</mfrac>"
        case "^":
            return f'<msup>{parts[0]}<mrow><mspace width="0.1em"/>{parts[1]}</mrow></msup>'
        case "sqrt":
            return f"<msqrt>{parts[0]}</msqrt>"
        case "abs":
            return _bracketed(parts[0], "|", "|")
        case "negate":
            return f"<mrow><mo>−</mo>{parts[0]}</mrow>"
        case "min" | "max" | "tan" | "sin" | "cos":
            arguments = _bracketed("<mo>;</mo>".join(parts))
            return f"<mrow><mi>{function_name(operation.operator)}</mi>{arguments}</mrow>"
    return f"<mrow>{parts[0]}<mo>{SIGNS[operation.operator]}</mo>{parts[1]}</mrow>"
