"""From the lexer's tokens to the parser's: what takes more than a regular expression."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railspec.core.source import Span, new
from railspec.core.units import plain_unit
from railspec.syntax import strings

END = "_END"
AMBIGUOUS_NUMBER = "AMBIGUOUS_NUMBER"
"""A number whose comma could also separate. The grammar takes it nowhere."""

SECOND_MINUS = "SECOND_MINUS"
"""Nor does it take `--`, which is how some type a dash."""

_OPENERS = frozenset(("LPAR", "LSQB"))
_AMBIGUITY_STARTS = _OPENERS | {"MINUS"}
_ONE_ARGUMENT = ("abs", "sqrt", "count")


class Token(NamedTuple):
    type: str
    text: str
    span: Span

    @property
    def is_word(self) -> bool:
        return self.type == "NAME" or self.is_keyword

    @property
    def is_keyword(self) -> bool:
        return self.type == self.text.upper() and self.text.islower()

    def retyped(self, type: str) -> "Token":
        return new(Token, (type, self.text, self.span))

    def touches(self, following: "Token") -> bool:
        return self.span.end == following.span.start


Line = list[Token]
"""The tokens of one line of the language, without its line end."""


def lines(tokens: Iterable[Token]) -> Iterator[Line]:
    """The lines that hold something, with units and names put together."""
    for line in _logical_lines(_without_breaks_in_brackets(tokens)):
        types = {token.type for token in line}
        if "VBAR" in types or line[0].type == "FORMULA":
            line = _join_unit_labels(line)
        line = _join_numbers(line)
        yield line if types.isdisjoint(_AMBIGUITY_STARTS) else _mark_ambiguities(line)


def _without_breaks_in_brackets(tokens: Iterable[Token]) -> Iterator[Token]:
    """Without the line ends inside brackets that do close."""
    held: list[Token | None] = []
    brackets: list[list[int]] = []
    for token in tokens:
        if token.type in _OPENERS:
            brackets.append([])
        elif not brackets:
            yield token
            continue
        elif token.type in ("RPAR", "RSQB"):
            for position in brackets.pop():
                # Inside brackets `;` parts items, as it does in a spreadsheet with decimal commas.
                end = held[position]
                held[position] = end.retyped("COMMA") if end and end.text == ";" else None
        elif token.type in ("LBRACE", "RBRACE", "EQUAL", "COMPARISON"):
            brackets.clear()
        elif token.type == END:
            brackets[-1].append(len(held))
        held.append(token)
        if not brackets:
            yield from filter(None, held)
            held.clear()
    yield from filter(None, held)


def _logical_lines(tokens: Iterable[Token]) -> Iterator[Line]:
    """A line goes on up to a `{` that opens the next one."""
    line: Line = []
    ended = False
    for token in tokens:
        if token.text == "\n":
            ended = True
            continue
        if ended and line and token.type != "LBRACE":
            yield line
            line = []
        ended = False
        line.append(token)
    if line:
        yield line


def _joined(type: str, tokens: Line) -> Token:
    if len(tokens) == 1:
        return tokens[0] if tokens[0].type == type else tokens[0].retyped(type)
    span = tokens[0].span.to(tokens[-1].span)
    return Token(type, span.text, span)


def _join_unit_labels(line: Line) -> Line:
    """In a table and in a formula, square brackets hold a unit."""
    result: Line = []
    opened = None
    for token in line:
        if token.type == "LSQB" and result and (result[-1].is_word or result[-1].type == "RPAR"):
            opened = len(result)
        result.append(token)
        if token.type == "RSQB" and opened is not None:
            result[opened:] = [_joined("UNIT_LABEL", result[opened:])]
            opened = None
    return result


def _join_numbers(line: Line) -> Line:
    """After a number comes its unit, or the rest of a name such as 2ТЭ116."""
    result: Line = []
    at, count = 0, len(line)
    while at < count:
        token = line[at]
        at += 1
        result.append(token)
        if token.type != "NUMBER" or at == count:
            continue
        word = line[at]
        if token.touches(word) and word.is_word and token.text.isdigit():
            if plain_unit(word.text) is None:
                result[-1] = _joined("NAME", [token, word])
                at += 1
                continue
        if word.type in ("NAME", "UNIT"):
            end = _unit_end(line, at)
            result.append(_joined("UNIT", line[at:end]))
            at = end
    return result


def _unit_end(line: Line, start: int) -> int:
    """A unit holds no space: it goes on while `/h`, `·km` or `^2` touches it."""
    end = start + 1
    while end < len(line) and line[end - 1].touches(line[end]):
        sign, part = line[end], line[min(end + 1, len(line) - 1)]
        factor = sign.text in ("/", "·", "⋅") and (part.is_word or part.type == "UNIT")
        if sign.type == "SUPERSCRIPT":
            end += 1
        elif (factor or (sign.text == "^" and part.text in ("2", "3"))) and sign.touches(part):
            end += 2
        else:
            break
    return end


def _mark_ambiguities(line: Line) -> Line:
    commas_separate: list[bool] = []
    for at, token in enumerate(line):
        if token.type == "LSQB":
            commas_separate.append(True)
        elif token.type == "LPAR":
            before = line[at - 1]
            is_call = at > 0 and before.type == "NAME"
            commas_separate.append(is_call and before.text not in _ONE_ARGUMENT)
        elif token.type in ("RPAR", "RSQB"):
            del commas_separate[-1:]
        elif token.type == "NUMBER" and "," in token.text and commas_separate[-1:] == [True]:
            line[at] = token.retyped(AMBIGUOUS_NUMBER)
        elif token.type == "MINUS" == line[at - 1].type and line[at - 1].touches(token):
            line[at] = token.retyped(SECOND_MINUS)
    return line


def unquoted(token: Token) -> str:
    return strings.unquoted(token.text) if token.type == "STRING" else token.text
