"""Tells syntax errors apart by the slips that people make, and says how to mend each."""

import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import N_, _, alternatives, listed
from railspec.core.source import Span
from railspec.core.spelling import nearest, suggestion
from railspec.core.units import parse_unit, plain_unit
from railspec.syntax.braces import DECLARATIONS, KINDS
from railspec.syntax.examples import EXAMPLES
from railspec.syntax.tokens import AMBIGUOUS_NUMBER, END, SECOND_MINUS, Line, Token

_KEYWORDS = "use let formula require like within at from to of by load beyond empty cargo in \
curve radius length angle station ruling limit wagons until between and east north transition"
_SENTENCES = [
    word
    for word, form in EXAMPLES.items()
    if form.startswith(word) and word.upper() not in DECLARATIONS
]
"""The words that start a row."""
_SIGNS = {"EQUAL": "=", "LBRACE": "{", "RPAR": ")", "RSQB": "]", "COMMA": ",", "LPAR": "("}
_DIGITS = str.maketrans("ОоOoЗз", "000033")
_TELLTALES = {"curve": "curve", "at": "element", "from": "flow"}
_BEFORE_A_NAME = (
    "=",
    "station",
    "from",
    "to",
    "beyond",
    "cargo",
    "in",
    "of",
    "between",
    "and",
    "stop",
)
_CHARACTERS = {
    ":": N_("remove it; to divide, write `/`"),
    "\u00ad": N_("remove this invisible hyphen, or type `-` if it stands for a minus"),
    "'": N_('put text in double quotes: `"…"`'),
    "‘": N_('put text in double quotes: `"…"`'),
    "\ufffd": N_("the file was damaged when it was saved: type the character again"),
}


_NESTED = ("profile", "plan", "flows", "groups", "capacity", "costs", "block_trains")
_KEYS = {"ю": ".", "б": ",", "Ж": ":", "ж": ":", ".": "."}
_BROKEN_NUMBER = re.compile(r"(?<![\w.,])(\d+)([.,] +| +[.,] *|[юбЖж?'’`])(\d+)(?![\d.,])")
_PERMILLE = re.compile(r"(?<=[\d ])(?:[0oо°]/[0oо]{2}|%[0oо.]|%%|⁰/₀₀)(?!\w)")
_CURVE = re.compile(
    r"\b[RР] *=? *(?P<radius>\d+(?:[.,]\d+)?)(?: *(?P<radius_unit>k?m|к?м)\b)?"
    r"(?:[ ,;]+(?P<symbol>[LlKКSαaаУу])\w{0,2}? *=? *(?P<size>\d+(?:[.,]\d+)?)"
    r"(?: *(?P<size_unit>(?:k?m|к?м)\b|°)(?P<minutes>\d+['′’])?)?)?"
)


@frozen
class _Stop:
    """Where the parser stopped."""

    piece: Line
    position: int
    acceptable: set[str]
    inside_block: bool

    @property
    def token(self) -> Token:
        return self.piece[self.position]

    @property
    def previous(self) -> Token | None:
        return self.piece[self.position - 1] if self.position else None

    @property
    def keywords(self) -> list[str]:
        return [word for word in _KEYWORDS.split() if word.upper() in self.acceptable]


def explain(piece: Line, position: int, acceptable: set[str], inside_block: bool) -> Diagnostic:
    stop = _Stop(piece, position, acceptable, inside_block)
    return next(filter(None, (slip(stop) for slip in _SLIPS)), None) or _unexpected(stop)


def too_complex(piece: Line, most: int) -> Diagnostic:
    return error(
        Code.TOO_COMPLEX,
        piece[0].span.to(piece[-1].span),
        _("this has more than {most} operators and brackets", most=most),
        _("name its parts with `let`"),
    )


def _ambiguous_comma(stop: _Stop) -> Diagnostic | None:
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


def _broken_number(stop: _Stop) -> Diagnostic | None:
    """A space after the comma; or its key pressed in the other keyboard layout, or with Shift."""
    whole = stop.piece[0].span.to(stop.piece[-1].span)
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


def _permille_spelt_out(stop: _Stop) -> Diagnostic | None:
    whole = stop.piece[0].span.to(stop.piece[-1].span)
    if match := _PERMILLE.search(whole.file.text, whole.start, whole.end):
        span, hint = Span(whole.file, *match.span()), _("write `‰` or `permille`")
        return error(Code.UNKNOWN_UNIT, span, _("this is not `‰`"), hint)
    return None


def _curve_by_symbols(stop: _Stop) -> Diagnostic | None:
    """`R=800 m L=600 m`, as a drawing has it."""
    whole = stop.piece[0].span.to(stop.piece[-1].span)
    # Its length may follow a `;`, where the piece ends.
    match = _CURVE.search(whole.file.text, whole.start, whole.end + 30)
    if (
        not match
        or match.start() >= whole.end
        or "AT" not in (token.type for token in stop.piece[: stop.position])
    ):
        return None
    radius, size = (f"{match[name]} {match[f'{name}_unit'] or 'm'}" for name in ("radius", "size"))
    if match["size"] is None:
        size = "length … m"
    elif match["symbol"] in "αaаУу" or match["size_unit"] == "°":
        size = f"angle {match['size']}°{match['minutes'] or ''}"
    else:
        size = f"length {size}"
    hint = _("write `{mended}`", mended=f"curve radius {radius} {size}")
    message = _("a curve is written in words")
    return error(Code.UNEXPECTED, Span(whole.file, *match.span()), message, hint)


def _brackets_for_braces(stop: _Stop) -> Diagnostic | None:
    types = [token.type for token in stop.piece]
    first = stop.piece[0].text
    heads_a_block = first in KINDS if not stop.inside_block else first in _NESTED
    at = next((n for n, type in enumerate(types) if type in ("LPAR", "LSQB")), None)
    if not heads_a_block or at is None or at > stop.position or "EQUAL" in types[:at]:
        return None
    if types[-1] == "LBRACE":
        return None  # the brackets hold its title
    message = _("a block stands in braces")
    return error(Code.UNEXPECTED, stop.piece[at].span, message, _("use `{` and `}`"))


def _stray_character(stop: _Stop) -> Diagnostic | None:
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


def _foreign_comment(stop: _Stop) -> Diagnostic | None:
    for token in stop.piece[max(0, stop.position - 1) : stop.position + 1]:
        if token.span.file.text.startswith(("//", "/*"), token.span.start):
            return error(
                Code.UNEXPECTED, token.span, _("this is not a comment"), _("start it with `#`")
            )
    return None


def _stray_brace(stop: _Stop) -> Diagnostic | None:
    if stop.token.type != "RBRACE" or stop.inside_block:
        return None
    message = _("this `}` closes nothing")
    return error(Code.UNBALANCED_BRACE, stop.token.span, message, _("remove it"))


def _outside_a_block(stop: _Stop) -> Diagnostic | None:
    first = stop.piece[0]
    if stop.inside_block or first.type in DECLARATIONS:
        return None
    if first.text in KINDS and (stop.token.type != "EQUAL" or stop.position > 1):
        return None
    words = [*KINDS, *(word.lower() for word in DECLARATIONS)]
    if stop.position == 1 and stop.token.type == "EQUAL":
        hint = _("move it inside a block, or name a value with `let {name} = …`", name=first.text)
    elif first.text in ("import", "include", "using"):
        hint = _("write `{mended}`", mended="use")
    else:
        hint = suggestion(first.text, words) or _(
            "outside a block, a line starts with {words}", words=alternatives(words)
        )
    message = _("`{word}` does not start a declaration", word=first.text)
    return error(Code.UNEXPECTED, first.span, message, hint)


def _misspelt_keyword(stop: _Stop) -> Diagnostic | None:
    """The parser may have taken it for a unit or a name, and stopped only at the next token."""
    previous = stop.previous
    suspects = [(stop.token, stop.keywords)] if stop.token.type in ("NAME", "UNIT") else []
    if previous and previous.type == "UNIT" and parse_unit(previous.text) is None:
        suspects.insert(0, (previous, stop.keywords))
    # A row has more than two words. `track welded` lacks its `=`, and is no `rock`.
    is_row = len(stop.piece) > 3 and stop.piece[1].type != "EQUAL"
    if stop.inside_block and stop.piece[0].type == "NAME" and is_row:
        suspects.append((stop.piece[0], _SENTENCES))
    for token, words in suspects:
        if meant := nearest(token.text, words):
            message = _("expected `{meant}`, but found `{word}`", meant=meant, word=token.text)
            return error(Code.UNEXPECTED, token.span, message, suggestion(token.text, words))
    return None


def _unquoted_name(stop: _Stop) -> Diagnostic | None:
    previous, token = stop.previous, stop.token
    if previous is None or previous.type != "NAME" or stop.position < 2:
        return None
    opener = stop.piece[stop.position - 2]
    if not stop.inside_block and stop.position == 2 and opener.text in KINDS:
        hint = _('write `{kind} {name} "The title" {{`', kind=opener.text, name=previous.text)
        return error(Code.UNEXPECTED, token.span, _("a block's title goes in quotes"), hint)
    if opener.text not in _BEFORE_A_NAME or previous.text[0].isdigit():
        return None
    hyphenated = token.type in ("MINUS", "DOT") and previous.touches(token)
    if not hyphenated and token.type not in ("NAME", "NUMBER"):
        return None
    last = token
    for following in stop.piece[stop.position + 1 :]:
        if following.type not in ("NAME", "NUMBER", "MINUS", "UNIT"):
            break
        last = following
    if stop.piece[stop.position + 1 :][:1] and stop.piece[stop.position + 1].type == "EQUAL":
        return None
    span = previous.span.to(last.span)
    message = _("a name with a space, a dot or a hyphen needs quotes")
    return error(Code.UNEXPECTED, span, message, _('write `"{name}"`', name=span.text))


def _two_entries(stop: _Stop) -> Diagnostic | None:
    ahead = [token.type for token in stop.piece[stop.position : stop.position + 3]]
    if END not in stop.acceptable or not stop.inside_block:
        return None
    if ahead[1:2] != ["EQUAL"] and (ahead[0], *ahead[2:]) != ("COMMA", "EQUAL"):
        return None
    message = _("two entries on one line need a `;` between them")
    return error(Code.UNEXPECTED, stop.token.span, message, _("put `;` or a new line here"))


def _wrong_equals(stop: _Stop) -> Diagnostic | None:
    types = [token.type for token in stop.piece]
    if types[-2:] == ["EQUAL", "LBRACE"] or (types[1:2] == ["EQUAL"] and "OF" in types):
        span = stop.piece[types.index("EQUAL")].span
        return error(Code.UNEXPECTED, span, _("no `=` is written here"), _("remove it"))
    if stop.token.type == "EQUAL" and "COMPARISON" in stop.acceptable:
        span, hint = stop.token.span, _("write `==`")
        if (sign := span.file.text[span.end : span.end + 1]) in ("<", ">"):
            span, hint = span._replace(end=span.end + 1), _("write `{mended}`", mended=f"{sign}=")
        return error(Code.UNEXPECTED, span, _("`=` does not compare"), hint)
    return None


def _malformed_number(stop: _Stop) -> Diagnostic | None:
    span = stop.token.span
    if re.match("[.,][0-9]", span.file.text[span.start : span.start + 2]):
        hint = _("write a number as `0.5` or `0,5`, with one decimal sign")
        return error(Code.UNEXPECTED, span, _("this is not a whole number or a decimal"), hint)
    return None


def _dot_after_unit(stop: _Stop) -> Diagnostic | None:
    """`хв.` and `мин.` are as often written with a dot as without."""
    for unit, dot in pairwise(stop.piece[: stop.position + 1]):
        if (unit.type, dot.type) == ("UNIT", "DOT") and unit.touches(dot):
            hint = _("write `{mended}`", mended=unit.text)
            return error(Code.UNEXPECTED, unit.span.to(dot.span), _("a unit takes no dot"), hint)
    return None


def _list_without_brackets(stop: _Stop) -> Diagnostic | None:
    if stop.token.type == "COMMA" and END in stop.acceptable and stop.piece[1].type == "EQUAL":
        hint = _("remove it; or, for a list, write `[А, Б]`")
        return error(Code.UNEXPECTED, stop.token.span, _("a comma cannot stand here"), hint)
    return None


def _double_minus(stop: _Stop) -> Diagnostic | None:
    if stop.token.type != SECOND_MINUS:
        return None
    hint = _("write one `-` for a negative number")
    return error(Code.UNEXPECTED, stop.token.span, _("two minus signs would cancel out"), hint)


def _tabs_for_bars(stop: _Stop) -> Diagnostic | None:
    span = stop.piece[0].span.to(stop.piece[-1].span)
    if (
        not stop.inside_block
        or "\t" not in span.text.strip()
        or any(t.text in "=|" or t.type in ("AT", "FROM") for t in stop.piece)
    ):
        return None
    hint = _("replace each tab with `|`, and put the columns' names in the first row")
    return error(Code.MALFORMED_TABLE, span, _("a table's cells are not parted by tabs"), hint)


def _lookalike(stop: _Stop) -> Diagnostic | None:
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


def _missing_equals(stop: _Stop) -> Diagnostic | None:
    first, *rest = stop.piece
    if not stop.inside_block or not first.is_word or not rest or first.type in DECLARATIONS:
        return None
    if first.type == "CURVE":
        message = _("a curve goes on the same line as its element")
        return error(Code.UNEXPECTED, first.span, message, _("join it to the line above"))
    if (
        first.text in EXAMPLES
        or not 0 < stop.position <= 2
        or rest[0].type in ("EQUAL", "VBAR", "UNIT_LABEL")
    ):
        return None
    if stop.token.type == "EQUAL":
        span = first.span.to(rest[0].span)
        hint = _("write `{mended}`", mended=f"{first.text}_{rest[0].text}")
        return error(Code.UNEXPECTED, span, _("an attribute's name holds no space"), hint)
    if rest[0].type in (END, "RBRACE") or (rest[0].is_keyword and stop.position == 2):
        return None
    message = _("`=` is missing after `{name}`", name=first.text)
    hint = _("write `{name} = …`, with each attribute on a line of its own", name=first.text)
    return error(Code.UNEXPECTED, rest[0].span, message, hint)


def _missing_at(stop: _Stop) -> Diagnostic | None:
    types = [token.type for token in stop.piece]
    if types[:2] != ["NUMBER", "UNIT"] or "AT" not in stop.acceptable:
        return None
    token = stop.piece[2]
    message = _("expected `{meant}`, but found `{word}`", meant="at", word=token.text.strip())
    return error(
        Code.UNEXPECTED,
        token.span,
        message,
        _("the form is `{example}`", example=EXAMPLES["element"]),
    )


_SLIPS: tuple[Callable[[_Stop], Diagnostic | None], ...] = (
    _ambiguous_comma,
    _double_minus,
    _permille_spelt_out,
    _broken_number,
    _curve_by_symbols,
    _brackets_for_braces,
    _stray_character,
    _lookalike,
    _tabs_for_bars,
    _foreign_comment,
    _stray_brace,
    _outside_a_block,
    _two_entries,
    _misspelt_keyword,
    _wrong_equals,
    _unquoted_name,
    _malformed_number,
    _dot_after_unit,
    _missing_at,
    _missing_equals,
    _list_without_brackets,
)


def _unexpected(stop: _Stop) -> Diagnostic:
    token = stop.token
    found = _("the end of the line") if token.text == "\n" else f"`{token.text}`"
    message = _("expected {wanted}, but found {found}", wanted=_wanted(stop), found=found)
    return error(Code.UNEXPECTED, token.span, message, _form(stop))


def _wanted(stop: _Stop) -> str:
    acceptable = stop.acceptable
    if stop.inside_block and stop.position == 0 and "NAME" in acceptable:
        return _("an attribute or a row")
    if "EQUAL" in acceptable:
        return "`=`"
    if "DEGREES" in acceptable:
        return _("a value")
    if "NAME" in acceptable:
        return _("a name")
    words = [*stop.keywords, *(sign for type, sign in _SIGNS.items() if type in acceptable)]
    if END in acceptable:
        rest = _("the end of the line")
        shown = listed(f"`{word}`" for word in stop.keywords)
        return _("{others} or {last}", others=shown, last=rest) if shown else rest
    return alternatives(words) if words else _("a comparison")


def _form(stop: _Stop) -> str:
    """An example of what the line seems to be."""
    first = stop.piece[0].text
    if not stop.inside_block and first in KINDS:
        example = f'{first} name "Title" {{ … }}'
    elif stop.piece[0].type in DECLARATIONS and stop.inside_block:
        return _("`{word}` belongs outside all blocks", word=first)
    elif any(token.type == "VBAR" for token in stop.piece):
        return _("a table's cells are parted by `|`, and an empty one is `-`")
    else:
        words = {token.text for token in stop.piece}
        known = [first] if first in EXAMPLES else [s for w, s in _TELLTALES.items() if w in words]
        if [token.type for token in stop.piece[:3]] == ["NUMBER", "MINUS", "NUMBER"]:
            known = ["group"]
        is_row = stop.piece[0].type == "NUMBER"
        example = (
            EXAMPLES[known[0]] if known else EXAMPLES["element"] if is_row else "length = 850 m"
        )
    return _("the form is `{example}`", example=example)
