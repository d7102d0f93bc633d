"""Syntax errors within a number, a unit or a sign, and how to mend each."""

import re
import unicodedata
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import N_, _
from railspec.core.source import Span
from railspec.core.units import plain_unit
from railspec.syntax.errors.stop import Stop
from railspec.syntax.tokens import AMBIGUOUS_NUMBER, SECOND_MINUS

_DIGITS = str.maketrans("ОоOoЗз", "000033")
_CHARACTERS = {
    ":": N_("remove it; to divide, write `/`"),
    "\u00ad": N_("remove this invisible hyphen, or type `-` if it stands for a minus"),
    "'": N_('put text in double quotes: `"…"`'),
    "‘": N_('put text in double quotes: `"…"`'),
    "\ufffd": N_("the file was damaged when it was saved: type the character again"),
}
_KEYS = {"ю": ".", "б": ",", "Ж": ":", "ж": ":", ".": "."}
_BROKEN_NUMBER = re.compile(r"(?<![\w.,])(\d+)([.,] +| +[.,] *|[юбЖж?'’`])(\d+)(?![\d.,])")
_PERMILLE = re.compile(r"(?<=[\d ])(?:[0oо°]/[0oо]{2}|%[0oо.]|%%|⁰/₀₀)(?!\w)")


def ambiguous_comma(stop: Stop) -> Diagnostic | None:
    if stop.token.type != AMBIGUOUS_NUMBER:
        return None
    text = stop.token.text
    return error(
        Code.AMBIGUOUS_COMMA,
        stop.token.span,
        _("`{text}` could be one number or two here", text=text),
        _(
            "write `{one}` for one number, or `{two}` for two",
            one=text.replace(",", "."),
            two=text.replace(",", ", "),
        ),
    )


def broken_number(stop: Stop) -> Diagnostic | None:
    """A space after the comma; or its key pressed in the other keyboard layout, or with Shift."""
    whole = stop.span
    for match in _BROKEN_NUMBER.finditer(whole.file.text, whole.start, whole.end):
        span = Span(whole.file, *match.span())
        if not span.start <= stop.token.span.start <= span.end + 1:
            continue
        sign = match[2].strip()
        if sign in ",.":
            message = _("a number holds no space beside its decimal sign")
        elif sign in "юбЖж":
            message = _("`{letter}` is on the key of `{sign}`", letter=sign, sign=_KEYS[sign])
        elif len(match[3]) == 3:
            return None  # it may part thousands
        else:
            message = _("`{sign}` is no decimal sign", sign=sign)
        mended = f"{match[1]}{_KEYS.get(sign, ',')}{match[3]}"
        hint = _("remove the space: `{mended}`") if " " in match[2] else _("write `{mended}`")
        return error(Code.UNEXPECTED, span, message, hint.format(mended=mended))
    return None


def permille_spelt_out(stop: Stop) -> Diagnostic | None:
    whole = stop.span
    if match := _PERMILLE.search(whole.file.text, whole.start, whole.end):
        span, hint = Span(whole.file, *match.span()), _("write `‰` or `permille`")
        return error(Code.UNKNOWN_UNIT, span, _("this is not `‰`"), hint)
    return None


def stray_character(stop: Stop) -> Diagnostic | None:
    token = stop.token
    if token.type != "UNREAD":
        return None
    if token.text in '"“”„«':
        hint = _("add the closing quote on the same line")
        return error(Code.UNCLOSED_TEXT, token.span, _("this text is never closed"), hint)
    hint = _(_CHARACTERS.get(token.text, N_("remove it, or put the name that holds it in quotes")))
    if (
        re.search("MINUS|HYPHEN|DASH|BAR", unicodedata.name(token.text, ""))
        and token.text not in _CHARACTERS
    ):
        hint = _("type `-` if it stands for a minus, or else remove it")
    if token.text == ":" and stop.position == 1 and stop.inside_block:
        hint = _("write `=` between a name and its value")
    message = _(
        "the character `{character}` ({name}) has no meaning here",
        character=token.text,
        name=unicodedata.name(token.text, f"U+{ord(token.text):04X}").lower(),
    )
    return error(Code.STRAY_CHARACTER, token.span, message, hint)


def foreign_comment(stop: Stop) -> Diagnostic | None:
    for token in stop.piece[max(0, stop.position - 1) : stop.position + 1]:
        if token.span.file.text.startswith(("//", "/*"), token.span.start):
            return error(
                Code.UNEXPECTED, token.span, _("this is not a comment"), _("start it with `#`")
            )
    return None


def malformed_number(stop: Stop) -> Diagnostic | None:
    span = stop.token.span
    if re.match("[.,][0-9]", span.file.text[span.start : span.start + 2]):
        hint = _("write a number as `0.5` or `0,5`, with one decimal sign")
        return error(Code.UNEXPECTED, span, _("this is not a whole number or a decimal"), hint)
    return None


def dot_after_unit(stop: Stop) -> Diagnostic | None:
    """`хв.` and `мин.` are as often written with a dot as without."""
    for unit, dot in pairwise(stop.piece[: stop.position + 1]):
        if (unit.type, dot.type) == ("UNIT", "DOT") and unit.touches(dot):
            hint = _("write `{mended}`", mended=unit.text)
            return error(Code.UNEXPECTED, unit.span.to(dot.span), _("a unit takes no dot"), hint)
    return None


def double_minus(stop: Stop) -> Diagnostic | None:
    if stop.token.type != SECOND_MINUS:
        return None
    hint = _("write one `-` for a negative number")
    return error(Code.UNEXPECTED, stop.token.span, _("two minus signs would cancel out"), hint)


def lookalike(stop: Stop) -> Diagnostic | None:
    """Letters for digits."""
    for token, following in pairwise(stop.piece[: stop.position + 1]):
        digits = token.text.translate(_DIGITS)
        if (
            token.type == "NAME"
            and digits.isdigit()
            and len(digits) > 1
            and plain_unit(following.text)
        ):
            message = _("`{text}` has letters where digits should be", text=token.text)
            return error(Code.UNEXPECTED, token.span, message, _("write `{mended}`", mended=digits))
    return None
