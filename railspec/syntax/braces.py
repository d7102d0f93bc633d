"""Puts back a forgotten brace, where the indentation shows that it belongs.

One missing brace would otherwise make a mistake of every line after it.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, Log, error
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.syntax.tokens import Line, Token

KINDS = (
    "locomotive",
    "wagon",
    "train",
    "line",
    "route",
    "run",
    "section",
    "suburban",
    "comparison",
    "method",
    "norms",
    "prices",
    "frost",
    "report",
)
"""A test holds them to the model's, which the syntax may not import."""
DECLARATIONS = ("USE", "LET", "FORMULA", "REQUIRE")
"""The types of the words that start a declaration with no block."""
_NAMES = ("NAME", "STRING", "NUMBER")


def starts_declaration(line: Line) -> bool:
    if len(line) < 2 or not (line[1].is_word or line[1].type in _NAMES):
        return False
    if line[0].type in DECLARATIONS:
        return True
    return line[0].text in KINDS and any(token.type == "LBRACE" for token in line)


def balance(lines: Iterable[Line], surplus: int, log: Log) -> Iterable[Line]:
    """The same lines, with every block closed. A stray `}` is left for the parser.

    `surplus` is how many more `{` there are than `}`.
    """
    if surplus < 0:
        _open_blocks(lines := list(lines), -surplus, log)
    closed = _close_blocks(lines, surplus, log)
    # A missing brace is told before the mistakes on the lines that it spoils.
    return list(closed) if surplus else closed


def _indent(line: Line) -> int:
    return line[0].span.indent


def _after(line: Line, type: str, text: str) -> Token:
    last = line[-1].span
    return Token(type, text, Span(last.file, last.end, last.end))


def _open_blocks(lines: list[Line], missing: int, log: Log) -> None:
    within = [(line, at) for line in lines if (at := _unopened_within(line))]
    below = [(line, len(line)) for line, after in pairwise(lines) if _is_heading(line, after)]
    for line, at in [*within, *below][:missing]:
        line.insert(at, _after(line[:at], "LBRACE", "{"))
        message = _("what follows is a block, but it has no `{`")
        log.add(error(Code.UNBALANCED_BRACE, line[at].span, message, _("add `{` here")))


def _unopened_within(line: Line) -> int | None:
    """Where the attributes start in `station А at 0 km  saving = 4 h }` or `line l  plan {…} }`."""
    types = [token.type for token in line]
    if "EQUAL" in types[2:] and types[-1] == "RBRACE" and "LBRACE" not in types:
        return types.index("EQUAL") - 1
    if line[0].text in ("profile", "plan") and types[-1] == "RBRACE" and "LBRACE" not in types:
        return 1
    if types[:4] == ["NAME", "NAME", "NAME", "LBRACE"] and line[0].text in KINDS:
        return 2 if types.count("RBRACE") > types.count("LBRACE") else None
    return None


def _is_heading(line: Line, following: Line) -> bool:
    words = line[0].is_word and all(token.is_word or token.type in _NAMES for token in line)
    return (words or line[-1].text == "table") and _indent(following) > _indent(line)


@define
class _Block:
    brace: Token
    indent: int
    indents_its_lines: bool | None
    """None until the next line shows it. A block that starts within a line is taken to."""

    def ends_before(self, line: Line) -> bool:
        if self.indents_its_lines is None:
            self.indents_its_lines = _indent(line) > self.indent
        if starts_declaration(line):
            return True
        # Its own `}` stands level with its heading; any other line there is outside it.
        outermost = self.indent if line[0].type == "RBRACE" else self.indent + 1
        return self.indents_its_lines and _indent(line) < outermost


def _close_blocks(lines: Iterable[Line], missing: int, log: Log) -> Iterator[Line]:
    blocks: list[_Block] = []
    last: Line = []

    def closer() -> Line:
        brace = _after(last, "RBRACE", "}")
        log.add(
            error(
                Code.UNBALANCED_BRACE,
                blocks.pop().brace.span,
                _("this block is never closed"),
                _("add `}}` after line {line}", line=brace.span.line),
                related=[Label(brace.span, _("it seems to end here"))],
            )
        )
        return [brace]

    for line in lines:
        while missing > 0 and blocks and blocks[-1].ends_before(line):
            missing -= 1
            yield closer()
        yield (last := line)
        for token in line:
            if token.type == "LBRACE":
                blocks.append(_Block(token, _indent(line), None if token is line[-1] else True))
            elif token.type == "RBRACE":
                del blocks[-1:]
    while blocks:
        yield closer()
