"""An expression as a Word equation, broken into lines.

Word cannot break a fraction or a root, and LibreOffice breaks nothing, so it is done here.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from railspec.core.expressions import Constant, Expression, Operation, Sum, Symbol
from railspec.core.formulas import Step
from railspec.core.i18n import _
from railspec.drawing.text_metrics import text_width
from railspec.report.notation import (
    SIGNS,
    Binding,
    binding,
    function_name,
    letter_primes_and_index,
    needs_brackets,
    number,
    rounded_result,
    sides,
)
from railspec.report.word.markup import escaped, font

_MATH_FONT = font("Cambria Math")
_SCRIPT = 0.75
_PLAIN = "<m:rPr><m:nor/></m:rPr>"
_NOTHING = "\u200b"


class Piece(NamedTuple):
    markup: str
    width: float
    """An estimate, in ems."""


def equation(step: Step, room: float, sign: str) -> list[str]:
    """An `m:oMathPara` for each line. `room` is in ems, and `sign` ends it."""
    result = step.formula.result
    unit = _(result.unit)
    value = _number(rounded_result(step))
    unit = unit if unit in ("", "°") else f"\u00a0{unit}"
    value = _joined([value, _text(unit.removesuffix(sign) + sign)])
    lines = [_whole(result)]
    for n, side in enumerate([*(_pieces(side, room - 5) for side in sides(step)), [value]]):
        pieces = _after(_sign("="), side)
        # A side that a line can hold is not broken, but the first must not leave its symbol alone.
        if n and _joined(pieces).width <= room:
            pieces = [_joined(pieces)]
        for piece in pieces:
            if lines[-1].width + piece.width <= room:
                lines[-1] = _joined([lines[-1], piece])
            else:
                # A sign with nothing on its left is unary to Word, and an error to LibreOffice.
                lines.append(Piece(_run(_NOTHING) + piece.markup, piece.width))
    return [f"<m:oMathPara><m:oMath>{line.markup}</m:oMath></m:oMathPara>" for line in lines]


def _joined(pieces: Iterable[Piece]) -> Piece:
    markups, widths = zip(*pieces, strict=True)
    return Piece("".join(markups), sum(widths))


def _after(lead: Piece, pieces: list[Piece]) -> list[Piece]:
    return [_joined([lead, pieces[0]]), *pieces[1:]]


def _run(text: str, mode: str = "", looks: str = _MATH_FONT) -> str:
    content = f'<m:t xml:space="preserve">{escaped(text)}</m:t>'
    return f"<m:r>{mode}<w:rPr>{looks}</w:rPr>{content}</m:r>"


def _text(text: str, looks: str = _MATH_FONT) -> Piece:
    """Upright, and not spaced as mathematics: a decimal comma stays close to its digits."""
    return Piece(_run(text, _PLAIN, looks), text_width(text, 1))


def _number(value: float) -> Piece:
    digits = number(value)
    plain = digits.replace(".", "").isdigit()
    return Piece(_run(digits), text_width(digits, 1)) if plain else _text(digits)


def _centred(part: Piece) -> str:
    """LibreOffice sets a part of a fraction flush left if it starts with text."""
    starts_with_text = part.markup.partition("<m:r>")[2].startswith(_PLAIN)
    return _run(_NOTHING) + part.markup if starts_with_text else part.markup


def _sign(sign: str) -> Piece:
    return Piece(_run(sign), 0.75 if sign == "·" else 1.3)


def _scripted(kind: str, base: Piece, script: Piece) -> Piece:
    """`kind` is `sub` or `sup`."""
    tag = f"m:s{kind.title()}"
    markup = f"<{tag}><m:e>{base.markup}</m:e><m:{kind}>{script.markup}</m:{kind}></{tag}>"
    return Piece(markup, base.width + script.width * _SCRIPT)


def _bracketed(content: Piece, opening: str = "(", closing: str = ")") -> Piece:
    ends = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
    return Piece(f"<m:d>{ends}<m:e>{content.markup}</m:e></m:d>", content.width + 0.9)


def _symbol(notation: str) -> Piece:
    letter, primes, index = letter_primes_and_index(notation)
    if re.fullmatch("[A-Za-zα-ω]", letter):
        base = Piece(_run(letter), text_width(letter, 1.1))
    else:  # LibreOffice would take a word for one of its commands
        base = _text(letter, _MATH_FONT + "<w:i/>")
    if primes:  # those of a text font are raised already
        base = _joined([base, _text(primes, font("Times New Roman"))])
    return _scripted("sub", base, _text(index)) if index else base


def _whole(expression: Expression) -> Piece:
    match expression:
        case Constant(value):
            return _number(value)
        case Symbol(notation):
            return _symbol(notation)
        case Sum(term):
            inner = _bracketed(_whole(term)) if binding(term) is Binding.SUM else _whole(term)
            sign = '<m:chr m:val="∑"/><m:subHide m:val="1"/><m:supHide m:val="1"/>'
            parts = f"<m:naryPr>{sign}</m:naryPr><m:sub/><m:sup/><m:e>{inner.markup}</m:e>"
            return Piece(f"<m:nary>{parts}</m:nary>", inner.width + 1.6)
        case Operation():
            return _operation(expression)
    raise TypeError(expression)


def _operation(operation: Operation) -> Piece:
    parts = [
        _bracketed(_whole(operand)) if needs_brackets(operation, position) else _whole(operand)
        for position, operand in enumerate(operation.operands)
    ]
    first, last = parts[0], parts[-1]
    match operation.operator:
        case "/":
            markup = f"<m:f><m:num>{_centred(first)}</m:num><m:den>{_centred(last)}</m:den></m:f>"
            return Piece(markup, max(first.width, last.width) + 0.3)
        case "^":
            return _scripted("sup", first, last)
        case "sqrt":
            square = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return Piece(f"<m:rad>{square}<m:e>{first.markup}</m:e></m:rad>", first.width + 1)
        case "abs":
            return _bracketed(first, "|", "|")
        case "negate":
            return _joined([_sign("−"), first])
        case "min" | "max" | "tan" | "sin" | "cos":
            arguments = [first, *(it for part in parts[1:] for it in (_text("; "), part))]
            return _joined(
                [_text(function_name(operation.operator)), _bracketed(_joined(arguments))]
            )
    return _joined([first, _sign(SIGNS[operation.operator]), last])


def _pieces(expression: Expression, room: float) -> list[Piece]:
    """A line may break before each. What is too wide to stack is written on the line."""
    whole = _whole(expression)
    if isinstance(expression, Sum) and whole.width > room:
        return _enclosed(_pieces(expression.term, room), "∑(")
    if not isinstance(expression, Operation):
        return [whole]
    operator, operands = expression.operator, expression.operands
    if whole.width <= room and operator not in ("+", "-"):
        return [whole]

    def operand(position: int, bracketed: bool = False) -> list[Piece]:
        if not (bracketed or needs_brackets(expression, position)):
            return _pieces(operands[position], room)
        inner = _bracketed(_whole(operands[position]))
        return [inner] if inner.width <= room else _enclosed(_pieces(operands[position], room))

    match operator:
        case "/":
            above = operand(0, binding(operands[0]) is Binding.SUM)
            return above + _after(_text(" / "), operand(1, binding(operands[1]) < Binding.ATOM))
        case "^" | "sqrt":
            *rest, last = operand(0, bracketed=operator == "sqrt")
            power = _whole(operands[1] if operator == "^" else Constant(0.5))
            return [*rest, _scripted("sup", last, power)]
        case "abs":
            return _enclosed(operand(0), "|", "|")
        case "negate":
            return _after(_sign("−"), operand(0))
        case "min" | "max" | "tan" | "sin" | "cos":
            arguments = operand(0)
            for position in range(1, len(operands)):
                arguments[-1:] = [_joined([arguments[-1], _text("; ")]), *operand(position)]
            return _enclosed(arguments, f"{function_name(operator)}(")
    return operand(0) + _after(_sign(SIGNS[operator]), operand(1))


def _enclosed(pieces: list[Piece], opening: str = "(", closing: str = ")") -> list[Piece]:
    """In brackets that may stand on different lines."""
    *rest, last = _after(_text(opening), pieces)
    return [*rest, _joined([last, _text(closing)])]
