"""An expression as LaTeX, which is how Markdown holds a formula."""

import re

from railspec.core.expressions import Constant, Expression, Operation, Sum, Symbol
from railspec.report.notation import (
    Binding,
    binding,
    function_name,
    letter_primes_and_index,
    needs_brackets,
    number,
)

_SIGNS = {"+": "+", "-": "-", "*": r"\cdot"}


def upright(text: str) -> str:
    return r"\text{" + re.sub(r"([#$%&_{}])", r"\\\1", text) + "}"


def latex(expression: Expression) -> str:
    match expression:
        case Constant(value):
            return number(value).replace("−", "-").replace(",", "{,}")
        case Symbol(notation):
            letter, primes, index = letter_primes_and_index(notation)
            primes = primes.replace("′", "'").replace("″", "''")
            base = (letter if letter.isalpha() else upright(letter)) + primes
            return f"{base}_{{{upright(index)}}}" if index else base
        case Sum(term):
            inner = latex(term)
            return rf"\sum {_bracketed(inner) if binding(term) is Binding.SUM else inner}"
    assert isinstance(expression, Operation)
    return _operation(expression)


def _bracketed(content: str) -> str:
    return rf"\left({content}\right)"


def _operation(operation: Operation) -> str:
    parts = [
        _bracketed(latex(operand)) if needs_brackets(operation, position) else latex(operand)
        for position, operand in enumerate(operation.operands)
    ]
    match operation.operator:
        case "/":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "^":
            return f"{{{parts[0]}}}^{{{parts[1]}}}"
        case "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case "abs":
            return rf"\left|{parts[0]}\right|"
        case "negate":
            return f"-{parts[0]}"
        case "min" | "max" | "tan" | "sin" | "cos":
            return f"\\mathrm{{{function_name(operation.operator)}}}{_bracketed('; '.join(parts))}"
    return f" {_SIGNS[operation.operator]} ".join(parts)
