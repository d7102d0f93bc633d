"""Source files, and places in them."""

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from attrs import field

from railspec.core.classes import frozen
from railspec.core.i18n import _, listed

_LINE_END = re.compile("\r\n?")
_SOFT_BREAK = re.compile("[\u2028\u2029\x0b\x85]")
"""Such as Word's Shift+Enter. It ends an entry, but no editor counts it as a line's end."""
new = tuple.__new__
"""Makes a named tuple in half the time of its own constructor, for those made at every token."""
CELL_BAR = " | "
"""Between the cells of a table's row, in the text that stands for the table."""


def _tidy(text: str) -> str:
    return _LINE_END.sub("\n", text.removeprefix("\ufeff").removesuffix("\x1a"))


def with_visible_breaks(text: str) -> str:
    return _SOFT_BREAK.sub("↵", text)


@frozen(eq=False)
class SourceFile:
    name: str
    """What messages call the file: its path as the user gave it, or `std.wagons`."""
    as_typed: str = field(converter=_tidy, repr=False, alias="text")
    """With the lines that an editor counts."""
    folder: Path | None = None
    """Where its `use "…"` lines start from."""
    standard: bool = False
    sheet: str | None = None
    """Not None for a table, whose lines are its rows. Empty where its file has no other sheet."""

    @cached_property
    def text(self) -> str:
        """As the compiler reads it: with the same offsets, but every break a line's end."""
        return _SOFT_BREAK.sub("\n", self.as_typed)

    @property
    def listing(self) -> str:
        return with_visible_breaks(self.as_typed)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.as_typed))]

    def is_same_file(self, other: "SourceFile") -> bool:
        """Perhaps as it was read at another time."""
        return (self.name, self.sheet) == (other.name, other.sheet)

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset, both from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def position(self, offset: int) -> tuple[int, int]:
        """The same; but in a table, the row and the column of the cell."""
        line, column = self.locate(offset)
        if self.sheet is not None:
            column = self.text.count(CELL_BAR, offset - column + 1, offset) + 1
        return line, column

    def offset(self, line: int, column: int) -> int:
        """The reverse of `locate`, but never past the end."""
        start = self.line_start(min(line, len(self._line_starts)))
        return min(start + column - 1, len(self.as_typed))

    def line_start(self, line: int) -> int:
        return self._line_starts[line - 1]

    def line_text(self, line: int) -> str:
        start = self._line_starts[line - 1]
        end = self.as_typed.find("\n", start)
        return self.as_typed[start:] if end < 0 else self.as_typed[start:end]


class Span(NamedTuple):
    file: SourceFile
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.file.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.file.locate(self.start)[0]

    @property
    def column(self) -> int:
        return self.file.position(self.start)[1]

    @property
    def indent(self) -> int:
        """The characters before it, from the last break of any kind."""
        return self.start - self.file.text.rfind("\n", 0, self.start) - 1

    @property
    def cell(self) -> str:
        """`row 7, column C`, for a place in a table; otherwise empty."""
        if self.file.sheet is None:
            return ""
        letters, number = "", self.column
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        parts = [_("sheet `{name}`", name=self.file.sheet)] * bool(self.file.sheet)
        parts.append(_("row {row}", row=self.line))
        parts += [_("column {column}", column=letters)] * (CELL_BAR not in self.text)
        return listed(parts)

    def holds(self, inner: "Span") -> bool:
        """By lines and columns, for the two may be of different readings of their file."""
        if inner.file is self.file:
            return self.start <= inner.start and inner.end <= self.end
        outer, own = self.file.locate, inner.file.locate
        return (
            self.file.is_same_file(inner.file)
            and outer(self.start) <= own(inner.start)
            and own(inner.end) <= outer(self.end)
        )

    def moved_to(self, file: SourceFile) -> "Span":
        """The same lines and columns, in another reading of its file."""
        if file is self.file:
            return self
        return Span(file, *(file.offset(*self.file.locate(at)) for at in (self.start, self.end)))

    def to(self, last: "Span") -> "Span":
        return new(Span, (self.file, self.start, last.end))


def typed(text: str) -> Span:
    """Words of the command line, as a place that a diagnostic can show."""
    source = SourceFile(_("the command"), " ".join(text.split()))
    return Span(source, 0, len(source.text))


def bundled(folder: str) -> Path:
    """`grammar` or `stdlib`: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parent.parent
    installed = package / "_bundled" / folder
    return installed if installed.is_dir() else package.parent / folder
