"""Highlights `.rail` text with Pygments."""

from typing import ClassVar

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from railspec.core.units import SPELLINGS
from railspec.syntax.braces import KINDS
from railspec.syntax.parser import keywords

_UNIT = words(SPELLINGS, suffix=r"(?![\w'’])").get()  # type: ignore[no-untyped-call]
_DIGITS = r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_QUANTITY = bygroups(Number, Text, Keyword.Type)  # type: ignore[no-untyped-call]


class RailLexer(RegexLexer):
    name = "railspec"
    aliases: ClassVar[list[str]] = ["railspec", "rail"]
    filenames: ClassVar[list[str]] = ["*.rail"]

    tokens = {  # noqa: RUF012
        "root": [
            (r"#.*", Comment.Single),
            (r'"(?:\\.|[^"\\\n])*"|«[^»\n]*»|[“„][^“”\n]*[“”]', String),
            (r"([^\W\d]\w*)(?=[ \t]*=(?!=))", Name.Attribute),
            (words(KINDS, prefix="^", suffix=r"(?=[ \t]+\S)"), Keyword.Declaration),
            (words(keywords(), prefix=r"(?<![.\w])", suffix=r"\b"), Keyword),
            (r"(?:ПК|PK) ?\d+\+[\d.,]+|\d+°\d+['′’]|\d+:\d\d(?::\d\d)?", Number),
            (
                rf"({_DIGITS})([ \u00a0]*)((?:{_UNIT})(?:[/·]\w+)*)",
                _QUANTITY,
            ),
            (rf"{_DIGITS}(?!\w)", Number),
            (r"\w[\w'’]*", Name),
            (r"[-−+*/^=<>!|]", Operator),
            (r"[{}()\[\],;.]", Punctuation),
            (r"\n|[^\S\n]+|.", Text),
        ]
    }
