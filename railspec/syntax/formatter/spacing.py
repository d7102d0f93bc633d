"""The space between the tokens of one line."""

from collections.abc import Iterable, Sequence, Set

from railspec.syntax.tokens import END, Token

_NONE_BEFORE = {"RPAR", "RSQB", "COMMA", END, "DOT", "SUPERSCRIPT"}
_NONE_AFTER = {"LPAR", "LSQB", "DOT"}
_OPERAND_ENDS = {
    *("NAME", "NUMBER", "UNIT", "STRING", "DEGREES", "PICKET", "CLOCK"),
    *("RPAR", "RSQB", "SUPERSCRIPT"),
}


def named(tokens: Iterable[Token], names: Set[int]) -> list[Token]:
    """With the keywords that the parser took as names, by their offsets, marked as such."""
    return [t.retyped("NAME") if t.is_keyword and t.span.start in names else t for t in tokens]


def spaced(tokens: Sequence[Token]) -> str:
    text = ""
    for at, token in enumerate(tokens):
        earlier = tokens[at - 2] if at > 1 else None
        text += (_gap(earlier, tokens[at - 1], token) if at else "") + token.text
    return text


def _gap(earlier: Token | None, left: Token, right: Token) -> str:
    as_typed = "" if left.touches(right) else " "
    after_operand = earlier is not None and earlier.type in _OPERAND_ENDS
    # Here a space decides: `5 m ^ 2` is not `5 m^2`, and `А-Б` is meant as one name.
    if left.type == "UNIT" and right.type in ("CARET", "SUPERSCRIPT"):
        return as_typed
    if "MINUS" in (left.type, right.type) and _is_hyphen(left if left.type == "MINUS" else right):
        return ""
    if right.type in _NONE_BEFORE or left.type in _NONE_AFTER or "CARET" in (left.type, right.type):
        return ""
    if left.type in ("PLUS", "MINUS") and not after_operand:
        return " " if right.type in ("PLUS", "MINUS") else ""
    if right.type in ("LPAR", "LSQB") and left.type in _OPERAND_ENDS:
        return ""
    if right.type == "UNIT" and right.text in ("°", "º", "˚"):
        return ""
    return "" if (left.type, right.type) == ("LBRACE", "RBRACE") else " "


def _is_hyphen(minus: Token) -> bool:
    file, start, end = minus.span
    return file.text[start - 1 : start].isalpha() and file.text[end : end + 1].isalpha()
