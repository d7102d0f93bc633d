"""Where the cursor stands, judged by the tokens before it: text being typed seldom parses."""

import re
from collections.abc import Sequence

from railspec.core.classes import frozen
from railspec.core.source import SourceFile, Span
from railspec.lsp.analysis import slot_named
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.syntax import braces
from railspec.syntax.parser import scan
from railspec.syntax.tokens import END, Token

Scope = schema.Rows | schema.Table | schema.Nested | None
"""None in braces that hold only `source` and `basis`."""

_WORD = re.compile(r"(?:\w[\w'’]*(?:[/·]\w*)?)?$")


@frozen
class Cursor:
    word: Span
    """What is typed of the word so far."""
    entry: Sequence[Token]
    """The tokens of this entry that stand before the word."""
    scopes: Sequence[Scope]
    """Of the blocks around it, from the outermost in."""


def cursor_at(source: SourceFile, offset: int) -> Cursor | None:
    """None in a comment or a text."""
    line_start = source.text.rfind("\n", 0, offset) + 1
    typed = _WORD.search(source.text, max(line_start, offset - 100), offset)
    start = typed.start() if typed else offset
    scopes: list[Scope] = []
    entry: list[Token] = []
    end = 0
    for line in scan(SourceFile("", source.text[:start])):
        entry = []
        if not line[0].span.indent and braces.starts_declaration(line):
            scopes.clear()  # whatever brace was forgotten above
        for token in line:
            if token.type == "LBRACE":
                scopes.append(_scope(scopes, entry))
            elif token.type == "RBRACE":
                del scopes[-1:]
            entry = [] if token.type in ("LBRACE", "RBRACE", END) else [*entry, token]
        end = line[-1].span.end
    gap = source.text[end:start]
    entry = [] if "\n" in gap else entry
    if "#" in gap.rpartition("\n")[2] or any(token.text in '"«“„' for token in entry):
        return None
    # Digits are a number that awaits its unit, unless they begin a series such as 2ТЭ116.
    digits = re.match(r"\d+", source.text[start:offset])
    if digits and not {"locomotive", "like"} & {token.text for token in entry}:
        entry = [*entry, Token("NUMBER", digits[0], Span(source, start, start + digits.end()))]
        start += digits.end()
    return Cursor(Span(source, start, offset), entry, scopes)


def _scope(outer: Sequence[Scope], heading: Sequence[Token]) -> Scope:
    words = [token.text for token in heading] or [""]
    if not outer:
        return schema.Nested(KINDS[words[0]]) if words[0] in KINDS else None
    if outer[-1] is None:
        return None
    word = "station" if isinstance(outer[-1], schema.Table) else words[0]
    slot = slot_named(outer[-1].record, word)
    return (
        slot.shape
        if slot and isinstance(slot.shape, schema.Rows | schema.Table | schema.Nested)
        else None
    )
