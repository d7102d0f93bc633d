"""Where the parser stopped, and what it would have taken there."""

from railspec.core.classes import frozen
from railspec.core.source import Span
from railspec.syntax.tokens import Line, Token

_KEYWORDS = "use let formula require like within at from to of by load beyond empty cargo in \
curve radius length angle station ruling limit wagons until between and east north transition \
latitude longitude after bearing left right cant vertical for sheet row"
"""Those that a message may offer, in the order in which it lists them."""


@frozen
class Stop:
    piece: Line
    position: int
    acceptable: set[str]
    inside_block: bool

    @property
    def token(self) -> Token:
        return self.piece[self.position]

    @property
    def span(self) -> Span:
        """Of the whole piece."""
        return self.piece[0].span.to(self.piece[-1].span)

    @property
    def types(self) -> list[str]:
        return [token.type for token in self.piece]

    @property
    def previous(self) -> Token | None:
        return self.piece[self.position - 1] if self.position else None

    @property
    def keywords(self) -> list[str]:
        return [word for word in _KEYWORDS.split() if word.upper() in self.acceptable]
