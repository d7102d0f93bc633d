"""Drives the LALR parser: reads keywords as names where it must, and goes on after an error."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from attrs import field

from railspec.core import limits
from railspec.core.cache import cached
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Log, error
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span, new
from railspec.core.spelling import canonical
from railspec.syntax import ast, braces, tokens
from railspec.syntax.builder import Builder, Skipped
from railspec.syntax.grammar import grammar, grammar_text
from railspec.syntax.lalr_driver import Checkpoint, Driver, Table
from railspec.syntax.tokens import END, Line, Token, unquoted

_WORD = re.compile(r"\w+|\S")
_PIECE_ENDS = frozenset((END, "LBRACE", "RBRACE"))
_OPERATORS = frozenset(
    ("PLUS", "MINUS", "TIMES", "OVER", "CARET", "LPAR", "LSQB", "DOT", "SUPERSCRIPT")
)


@cache
def _table() -> Table:
    return Table(grammar(), Builder())


def keywords() -> list[str]:
    """The words that the grammar quotes."""
    return sorted(word for word in grammar().terminals.values() if word.isalpha())


def parse(source: SourceFile, log: Log) -> ast.File:
    if (
        len(source.text) > limits.TOKENS
        and _WORD.subn("", source.text, limits.TOKENS)[1] >= limits.TOKENS
    ):
        message = _("the file has more than {most} words and signs", most=limits.TOKENS)
        log.add(error(Code.TOO_COMPLEX, Span(source, 0, 1), message, _("split it")))
        raise Abandoned
    lines = braces.balance(tokens.lines(_tokens(source)), _brace_surplus(source), log)
    return ast.File(source, _PieceReader(Driver(_table()), log).read(source, lines))


def parse_expression(span: Span, log: Log) -> ast.Expression | None:
    """One that stands alone: on the command line, or in a cell. None where the log says why."""
    own, require = Log(), Token("REQUIRE", "require", span._replace(end=span.start))
    words = list(_tokens(span.file, span.start, span.end))
    if _PIECE_ENDS.isdisjoint(word.type for word in words):
        match _PieceReader(Driver(_table()), own).read(span.file, tokens.lines([require, *words])):
            case (ast.Require(left=found, comparison=None, reason=None),) if not own.has_errors:
                return found
    hint = _("the form is `{example}`", example="freight.mass` / `3000 t")
    log.add(
        error(Code.UNEXPECTED, span, _("`{text}` is not one name or value", text=span.text), hint)
    )
    return None


def parse_standard(source: SourceFile) -> ast.File:
    """A file of the standard library, which has no mistakes and is read by every process."""
    return cached(source.name, grammar_text() + source.text, lambda: parse(source, Log()))


def scan(source: SourceFile) -> list[Line]:
    """Its tokens, without spaces and comments. Any text can be scanned."""
    return list(tokens.lines(_tokens(source)))


def _tokens(source: SourceFile, start: int = 0, end: int = sys.maxsize) -> Iterator[Token]:
    pattern, words = _lexer()
    for match in pattern.finditer(source.text, start, end):
        if (type := match.lastgroup) and type != "COMMENT":
            text, (start, end) = match[type], match.span(type)
            yield new(Token, (words.get(text, type), text, new(Span, (source, start, end))))


def _brace_surplus(source: SourceFile) -> int:
    """Counted ahead, so that the parser need not hold all tokens. None spans lines."""
    lines = (line for line in source.text.split("\n") if "{" in line or "}" in line)
    types = Counter(match.lastgroup for line in lines for match in _lexer()[0].finditer(line))
    return types["LBRACE"] - types["RBRACE"]


@cache
def _lexer() -> tuple[re.Pattern[str], dict[str, str]]:
    """The grammar's terminals as one pattern, in Lark's order. It is thrice as quick as Lark's."""
    patterns = dict(grammar().terminals)
    words = {text: name for name, text in patterns.items() if text.isalpha()}
    space = patterns.pop("SPACE")
    others = "|".join(f"(?P<{name}>{text})" for name, text in patterns.items() if text not in words)
    return re.compile(rf"(?:{space})?+(?:{others}|\Z)"), words


def _resumes(line: Line) -> bool:
    heading = not line[0].span.indent and len(line) > 2 and line[2].type in ("LBRACE", "STRING")
    return braces.starts_declaration(line) or (heading and line[1].is_word)


@define
class _PieceReader:
    """Feeds the parser one piece at a time: the tokens up to a `{`, a `}` or an entry's end."""

    driver: Driver
    log: Log
    entry_starts: list[tuple[Checkpoint, Line]] = field(factory=list)
    """For each open block: the parser as it was before the block's heading, and that heading."""
    closed: tuple[Checkpoint, Line] | None = None
    """The same for the block that the last piece closed, whose entry is still going on."""
    tabbed: Span | None = None
    lost: bool = False
    """After what may be the rest of a block, nothing is read until a declaration starts."""

    def read(self, source: SourceFile, lines: Iterable[Line]) -> tuple[ast.Declaration, ...]:
        for line in lines:
            self.lost = self.lost and not _resumes(line)
            if self.lost:
                continue
            end = line[-1].span.end
            piece: Line = []
            for token in (*line, new(Token, (END, "\n", new(Span, (source, end, end))))):
                piece.append(token)
                if token.type in _PIECE_ENDS and not self.lost:
                    self._read_piece(piece)
                    piece = []
        declarations: tuple[ast.Declaration, ...] = self.driver.finish()
        return declarations

    def _read_piece(self, piece: Line) -> None:
        if len(self.entry_starts) > limits.BLOCK_DEPTH:
            message = _("blocks lie more than {most} deep here", most=limits.BLOCK_DEPTH)
            brace, hint = self.entry_starts[-1][1][-1].span, _("close each block with `}`")
            self.log.add(error(Code.TOO_COMPLEX, brace, message, hint))
            raise Abandoned
        start = self.driver.checkpoint()
        entry_start = (self.closed[0], self.closed[1] + piece) if self.closed else (start, piece)
        most = limits.OPERATORS
        if len(piece) > most and sum(token.type in _OPERATORS for token in piece) > most:
            from railspec.syntax.errors.explanation import too_complex

            self.log.add(too_complex(piece, most))
            self._skip(*entry_start)
        elif (failed := self._feed(piece)) is not None and not self._retry(piece, failed, start):
            from railspec.syntax.errors.explanation import explain

            self.driver.rewind(start)
            self._feed(piece[:failed])
            inside = bool(self.entry_starts)
            mistake = explain(piece, failed, self._acceptable(), inside)
            # A table pasted with tabs is one mistake, not one for each row.
            table = self.entry_starts[-1][1][-1].span if inside else None
            if mistake.code is not Code.MALFORMED_TABLE or table is not self.tabbed:
                self.log.add(mistake)
            if mistake.code is Code.MALFORMED_TABLE:
                self.tabbed = table
            self._skip(*entry_start)
        self.closed = None
        if piece[-1].type == "LBRACE":
            self.entry_starts.append(entry_start)
        elif piece[-1].type == "RBRACE" and self.entry_starts:
            self.closed = self.entry_starts.pop()

    def _feed(self, piece: Line) -> int | None:
        """Feed tokens, and say which one the parser refused."""
        push = self.driver.push
        for position, token in enumerate(piece):
            if token.type == "UNREAD" or not push(token.type, token):
                return position
        return None

    def _retry(self, piece: Line, failed: int, start: Checkpoint) -> bool:
        """Where both a keyword and a name could stand, as in `limit = 5`, try the name."""
        for position, token in enumerate(piece[: min(failed, 2)]):
            if token.is_keyword:
                self.driver.rewind(start)
                renamed = [*piece[:position], token.retyped("NAME"), *piece[position + 1 :]]
                if self._feed(renamed) is None:
                    return True
        return False

    def _skip(self, start: Checkpoint, entry: Line) -> None:
        """Put one UNREAD token in place of the whole entry, and keep the sign that ends it."""
        self.driver.rewind(start)
        closer = entry[-1]
        skipped = Skipped("UNREAD", "", entry[0].span.to(entry[max(0, len(entry) - 2)].span))
        skipped.words = tuple(canonical(unquoted(token)) for token in entry[:-1])
        self.driver.push(skipped.type, skipped)
        outside = not self.entry_starts and closer.type != "LBRACE"
        self.lost = outside and entry[0].text.upper() not in braces.DECLARATIONS
        self.driver.push(END if outside else closer.type, closer)

    def _acceptable(self) -> set[str]:
        """The types of token that could come next."""
        here, acceptable = self.driver.checkpoint(), set()
        for type in filter(str.isupper, self.driver.choices.keys() - {"$END", "UNREAD"}):
            if self.driver.push(type, None, build=False):
                acceptable.add(type)
            self.driver.rewind(here)
        return acceptable
