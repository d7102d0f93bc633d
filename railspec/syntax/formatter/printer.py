"""Breaks tokens into lines, indents them, and puts the comments back."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from attrs import field

from railspec.core.classes import define
from railspec.core.diagnostics import Abandoned, Log
from railspec.core.source import SourceFile
from railspec.syntax import ast
from railspec.syntax.formatter import columns
from railspec.syntax.formatter.spacing import named, spaced
from railspec.syntax.parser import parse, scan
from railspec.syntax.tokens import END, Token

_INDENT = "  "
_OPENERS, _CLOSERS = ("LBRACE", "LPAR", "LSQB"), ("RBRACE", "RPAR", "RSQB")


@define
class _Line:
    depth: int
    block: int
    """The offset of the `{` that it stands under."""
    tokens: list[Token] = field(factory=list)
    comment: str = ""
    text: str = ""

    @property
    def blank(self) -> bool:
        return not (self.tokens or self.comment)


def tidy(source: SourceFile, log: Log) -> str | None:
    """The text in the one style. None where it cannot be parsed: the log then says why."""
    try:
        nodes = list(ast.walk(*parse(source, log).declarations))
    except Abandoned:
        return None
    if log.has_errors:
        return None
    # A row gives its values made-up names, at their places: those are not the user's names.
    attributes = (node for node in nodes if isinstance(node, ast.Attribute))
    made_up = {id(it.name) for it in attributes if it.name.span == it.value.span}
    written = (node for node in nodes if isinstance(node, ast.Name) and id(node) not in made_up)
    names = {name.span.start for name in written if name.span.text == name.text}
    tokens = named((token for line in scan(source) for token in line), names)
    lines = _without_needless_blanks(list(_lines(source.text, tokens)))
    kinds = {
        node.span.start: node.kind if isinstance(node, ast.Row) else columns.CELLS
        for node in nodes
        if isinstance(node, ast.Row | ast.Cells)
    }
    _set_texts(lines, kinds)
    text = "".join(f"{line}\n" for line in _with_comments(lines))
    # A safeguard: if the rules above changed any token, the source is left as it is.
    return text if _words(SourceFile("", text)) == _words(source) else source.text


def _words(source: SourceFile) -> list[tuple[str, str]]:
    return [(token.type, token.text) for line in scan(source) for token in line]


def _multiline_braces(tokens: Sequence[Token]) -> set[int]:
    """The positions of braces whose block takes several lines."""
    opened, multiline = [], set()
    for at, token in enumerate(tokens):
        if token.type == "LBRACE":
            opened.append(at)
        elif (
            token.type == "RBRACE"
            and "\n" in tokens[first := opened.pop()].span.to(token.span).text
        ):
            multiline |= {first, at}
    return multiline


def _lines(text: str, tokens: Sequence[Token]) -> Iterator[_Line]:
    """What stands between two tokens is only spaces, line ends and comments."""
    multiline = _multiline_braces(tokens)
    opened: list[int] = [-1]
    line, end = _Line(0, -1), 0
    for at, token in enumerate((*tokens, None)):
        gap = text[end : token.span.start if token else len(text)]
        comments = [re.sub("^[^#]*", "", part).rstrip() for part in gap.split("\n")]
        kind = token.type if token else END
        if kind == "LBRACE" and not any(comments):
            comments = [""]
        starts_body = at - 1 in multiline and tokens[at - 1].type == "LBRACE"
        if len(comments) == 1 and (
            starts_body or (at in multiline and kind == "RBRACE") or not token
        ):
            comments.append("")
        for comment in comments[:-1]:
            line.comment = comment
            yield line
            line = _Line(len(opened) - 1, opened[-1])
        if token is None:
            line.comment = comments[-1]
            yield line
            return
        if kind in _CLOSERS:
            opened.pop()
            line.depth -= not line.tokens
        elif kind in _OPENERS:
            opened.append(token.span.start)
        line.tokens.append(token)
        end = token.span.end


def _without_needless_blanks(lines: Sequence[_Line]) -> list[_Line]:
    kept: list[_Line] = []
    for line in lines:
        last = kept[-1] if kept else None
        if line.blank and (not last or last.blank or _has(last.tokens[-1:], _OPENERS)):
            continue
        if last and last.blank and _has(line.tokens[:1], _CLOSERS):
            kept.pop()
        kept.append(line)
    return kept[:-1] if kept and kept[-1].blank else kept


def _has(tokens: Sequence[Token], types: Sequence[str]) -> bool:
    return any(token.type in types for token in tokens)


def _set_texts(lines: Sequence[_Line], kinds: Mapping[int, str]) -> None:
    """Give each line its text. Rows of one kind in one block share their columns."""
    tables: dict[tuple[int, str], list[_Line]] = defaultdict(list)
    for line in lines:
        line.text = spaced(line.tokens)
        kind = kinds.get(line.tokens[0].span.start, "") if line.tokens else ""
        if columns.has_columns(kind) and not _holds_several(line.tokens):
            tables[line.block, kind].append(line)
    for (_block, kind), rows in tables.items():
        for row, text in zip(rows, columns.aligned(kind, [r.tokens for r in rows]), strict=True):
            row.text = text


def _holds_several(tokens: Sequence[Token]) -> bool:
    first = next((token.type for token in tokens if token.type in (END, "LBRACE")), None)
    return first == END


def _with_comments(lines: Sequence[_Line]) -> Iterator[str]:
    """Comments at the ends of neighbouring lines start in one column."""
    for trailing, group in groupby(lines, lambda line: bool(line.tokens and line.comment)):
        texts = [(_INDENT * line.depth + line.text, line.comment) for line in group]
        column = max(columns.width(text) for text, _comment in texts) + 2
        for text, comment in texts:
            gap = columns.padding(text, column) if trailing else ""
            yield (text + gap + comment).rstrip()
