"""The parser that runs on the grammar's tables, against Lark's own."""

import lark
import pytest

from railspec.core.diagnostics import Log
from railspec.core.source import SourceFile
from railspec.syntax.builder import Builder
from railspec.syntax.grammar import grammar_text
from railspec.syntax.parser import parse, scan
from railspec.syntax.tokens import END, Token
from tests.helpers import ROOT, SPECS


class Carrier(lark.Token):
    """Lark's token, with ours inside."""

    __slots__ = ("own",)


class Adapter(lark.Transformer):
    def __default__(self, rule, children, _meta):
        if rule.startswith("_"):
            return lark.Tree(rule, children)
        return getattr(Builder(), rule)(*(c.own if isinstance(c, Carrier) else c for c in children))


LARK = lark.Lark(grammar_text(), parser="lalr", lexer="basic", transformer=Adapter())


def by_lark(source):
    parser = LARK.parse_interactive("")
    for line in scan(source):
        for token, following in zip([*line, None], [*line[1:], None, None], strict=True):
            token = token or Token(END, "\n", line[-1].span)
            names_attribute = following is not None and following.type in ("EQUAL", "UNIT_LABEL")
            heads_column = following is not None and following.type == "VBAR"
            if token.is_keyword and (
                names_attribute or heads_column or token.type not in parser.choices()
            ):
                token = token.retyped("NAME")
            carrier = Carrier(token.type, token.text)
            carrier.own = token
            parser.feed_token(carrier)
    return parser.feed_eof()


@pytest.mark.parametrize(
    "path",
    sorted([*(ROOT / "stdlib").glob("*.rail"), *SPECS.glob("*.rail")]),
    ids=lambda path: path.stem,
)
def test_the_tree_is_the_one_that_lark_builds(path):
    source = SourceFile(path.name, path.read_text(encoding="utf-8"))
    assert parse(source, Log()).declarations == by_lark(source)
