"""The message for a syntax error of no known kind: what was expected, with an example."""

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, alternatives, listed
from railspec.syntax.braces import DECLARATIONS, KINDS
from railspec.syntax.errors.stop import Stop
from railspec.syntax.examples import EXAMPLES
from railspec.syntax.tokens import END

_SIGNS = {"EQUAL": "=", "LBRACE": "{", "RPAR": ")", "RSQB": "]", "COMMA": ",", "LPAR": "("}
_EXAMPLE_BY_KEYWORD = {"curve": "curve", "at": "element", "from": "flow"}


def unexpected(stop: Stop) -> Diagnostic:
    token = stop.token
    found = _("the end of the line") if token.text == "\n" else f"`{token.text}`"
    message = _("expected {wanted}, but found {found}", wanted=_wanted(stop), found=found)
    return error(Code.UNEXPECTED, token.span, message, _form(stop))


def _wanted(stop: Stop) -> str:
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
    if "STRING" in acceptable and "LBRACE" not in acceptable:  # a block's title may be left out
        return _("a text")
    return alternatives(words) if words else _("a comparison")


def _form(stop: Stop) -> str:
    """An example of what the line seems to be."""
    first = stop.piece[0].text
    if not stop.inside_block and first in KINDS:
        example = f'{first} name "Title" {{ … }}'
    elif stop.piece[0].type in DECLARATIONS and stop.inside_block:
        return _("`{word}` belongs outside all blocks", word=first)
    elif "VBAR" in stop.types:
        return _("a table's cells are parted by `|`, and an empty one is `-`")
    else:
        words = {token.text for token in stop.piece}
        known = (
            [first]
            if first in EXAMPLES
            else [s for w, s in _EXAMPLE_BY_KEYWORD.items() if w in words]
        )
        if stop.types[:3] == ["NUMBER", "MINUS", "NUMBER"]:
            known = ["group"]
        is_row = stop.piece[0].type == "NUMBER"
        example = (
            EXAMPLES[known[0]] if known else EXAMPLES["element"] if is_row else "length = 850 m"
        )
    return _("the form is `{example}`", example=example)
