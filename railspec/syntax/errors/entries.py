"""Syntax errors in the shape of an entry or a block, and how to mend each."""

import re

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, alternatives
from railspec.core.source import Span
from railspec.core.spelling import nearest, suggestion
from railspec.core.units import parse_unit
from railspec.syntax.braces import DECLARATIONS, KINDS
from railspec.syntax.errors.stop import Stop
from railspec.syntax.examples import EXAMPLES
from railspec.syntax.tokens import END

_SENTENCES = [
    word
    for word, form in EXAMPLES.items()
    if form.startswith(word) and word.upper() not in DECLARATIONS
]
"""The words that start a row."""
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
_NESTED = ("profile", "plan", "flows", "groups", "capacity", "costs", "block_trains")
_CURVE = re.compile(
    r"\b[RР] *=? *(?P<radius>\d+(?:[.,]\d+)?)(?: *(?P<radius_unit>k?m|к?м)\b)?"
    r"(?:[ ,;]+(?P<symbol>[LlKКSαaаУу])\w{0,2}? *=? *(?P<size>\d+(?:[.,]\d+)?)"
    r"(?: *(?P<size_unit>(?:k?m|к?м)\b|°)(?P<minutes>\d+['′’])?)?)?"
)


def curve_by_symbols(stop: Stop) -> Diagnostic | None:
    """`R=800 m L=600 m`, as a drawing has it."""
    whole = stop.span
    # Its length may follow a `;`, where the piece ends.
    match = _CURVE.search(whole.file.text, whole.start, whole.end + 30)
    if not match or match.start() >= whole.end or "AT" not in stop.types[: stop.position]:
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


def brackets_for_braces(stop: Stop) -> Diagnostic | None:
    types = stop.types
    first = stop.piece[0].text
    heads_a_block = first in KINDS if not stop.inside_block else first in _NESTED
    at = next((n for n, type in enumerate(types) if type in ("LPAR", "LSQB")), None)
    if not heads_a_block or at is None or at > stop.position or "EQUAL" in types[:at]:
        return None
    if types[-1] == "LBRACE":
        return None  # the brackets hold its title
    message = _("a block stands in braces")
    return error(Code.UNEXPECTED, stop.piece[at].span, message, _("use `{` and `}`"))


def stray_brace(stop: Stop) -> Diagnostic | None:
    if stop.token.type != "RBRACE" or stop.inside_block:
        return None
    message = _("this `}` closes nothing")
    return error(Code.UNBALANCED_BRACE, stop.token.span, message, _("remove it"))


def outside_a_block(stop: Stop) -> Diagnostic | None:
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


def misspelt_keyword(stop: Stop) -> Diagnostic | None:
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


def unquoted_name(stop: Stop) -> Diagnostic | None:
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
    if stop.types[stop.position + 1 :][:1] == ["EQUAL"]:
        return None
    span = previous.span.to(last.span)
    message = _("a name with a space, a dot or a hyphen needs quotes")
    return error(Code.UNEXPECTED, span, message, _('write `"{name}"`', name=span.text))


def two_entries(stop: Stop) -> Diagnostic | None:
    ahead = stop.types[stop.position : stop.position + 3]
    if END not in stop.acceptable or not stop.inside_block:
        return None
    if ahead[1:2] != ["EQUAL"] and (ahead[0], *ahead[2:]) != ("COMMA", "EQUAL"):
        return None
    message = _("two entries on one line need a `;` between them")
    return error(Code.UNEXPECTED, stop.token.span, message, _("put `;` or a new line here"))


def wrong_equals(stop: Stop) -> Diagnostic | None:
    types = stop.types
    if types[-2:] == ["EQUAL", "LBRACE"] or (types[1:2] == ["EQUAL"] and "OF" in types):
        span = stop.piece[types.index("EQUAL")].span
        return error(Code.UNEXPECTED, span, _("no `=` is written here"), _("remove it"))
    if stop.token.type == "EQUAL" and "COMPARISON" in stop.acceptable:
        span, hint = stop.token.span, _("write `==`")
        if (sign := span.file.text[span.end : span.end + 1]) in ("<", ">"):
            span, hint = span._replace(end=span.end + 1), _("write `{mended}`", mended=f"{sign}=")
        return error(Code.UNEXPECTED, span, _("`=` does not compare"), hint)
    return None


def list_without_brackets(stop: Stop) -> Diagnostic | None:
    if stop.token.type == "COMMA" and END in stop.acceptable and stop.piece[1].type == "EQUAL":
        hint = _("remove it; or, for a list, write `[А, Б]`")
        return error(Code.UNEXPECTED, stop.token.span, _("a comma cannot stand here"), hint)
    return None


def tabs_for_bars(stop: Stop) -> Diagnostic | None:
    span = stop.span
    if (
        not stop.inside_block
        or "\t" not in span.text.strip()
        or any(t.text in "=|" or t.type in ("AT", "FROM") for t in stop.piece)
    ):
        return None
    hint = _("replace each tab with `|`, and put the columns' names in the first row")
    return error(Code.MALFORMED_TABLE, span, _("a table's cells are not parted by tabs"), hint)


def missing_equals(stop: Stop) -> Diagnostic | None:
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


def missing_at(stop: Stop) -> Diagnostic | None:
    types = stop.types
    if types[:2] != ["NUMBER", "UNIT"] or "AT" not in stop.acceptable:
        return None
    token = stop.piece[2]
    message = _("expected `{meant}`, but found `{word}`", meant="at", word=token.text.strip())
    hint = _("the form is `{example}`", example=EXAMPLES["element"])
    return error(Code.UNEXPECTED, token.span, message, hint)
