"""The document tree. It says what the report holds, and leaves the looks to the writers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import TypeVar

from attrs import evolve, field

from railspec.core.classes import frozen
from railspec.core.diagnostics import Diagnostic
from railspec.core.expressions import Symbol
from railspec.core.formulas import Step
from railspec.core.i18n import _, figure, fixed, typeset
from railspec.core.provenance import Provenance
from railspec.core.source import SourceFile, Span
from railspec.drawing.shapes import Drawing
from railspec.report.notation import letter_and_index

T = TypeVar("T")
Cell = str | float | None


@frozen
class Phrase:
    """A run of text in one type."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    link: str = ""
    """The `anchor` of the table or figure whose number it is, or `PAGES`."""
    source: Provenance | None = None
    """What it cites. Numbering puts the citation in place of `{}` in its text."""


PAGES = "pages"
"""Marks a phrase with `{}` for the number of pages. A format that has none leaves it out."""


def _phrases(text: str | Iterable[Phrase | str]) -> tuple[Phrase, ...]:
    parts = [text] if isinstance(text, str) else text
    return tuple(Phrase(part) if isinstance(part, str) else part for part in parts)


@frozen
class Paragraph:
    phrases: tuple[Phrase, ...] = field(converter=_phrases)
    marker: str = ""
    """Of an item of a list: `–` or `1.`."""
    depth: int = 0
    """Of a list inside a list."""

    @property
    def text(self) -> str:
        return "".join(phrase.text for phrase in self.phrases)

    @property
    def leads(self) -> bool:
        """It makes no sense without what follows: a subheading, or the words before a list."""
        return self.text.endswith(":") or all(phrase.bold for phrase in self.phrases)


def citing(text: str, source: Provenance) -> Paragraph:
    """A text with `{source}` where the citation stands."""
    before, _field, after = text.partition("{source}")
    return Paragraph([before, Phrase("{}", source=source), after])


class Citation(str):
    """A cell that names a source. Numbering puts the citation in its place."""

    source: Provenance

    @classmethod
    def of(cls, source: Provenance | None) -> "Citation | None":
        if source is None or source == Provenance():
            return None
        cell = cls(source)
        cell.source = source
        return cell


@frozen
class Conclusion:
    text: str
    favourable: bool = True
    place: Span | None = None
    """Of the finding that it tells of."""


@frozen
class Column:
    heading: str
    unit: str = ""
    decimals: int | None = None
    """None shows as many as a number has."""
    symbol: str = ""
    over: str = ""
    """A heading that it shares with its neighbours."""

    @property
    def name(self) -> str:
        """The heading and the symbol, as plain text."""
        return f"{self.heading} {''.join(letter_and_index(self.symbol))}".strip()

    def show(self, cell: Cell) -> str:
        if cell is None:
            return "–"
        if isinstance(cell, str):
            return cell
        return typeset(figure(cell) if self.decimals is None else fixed(cell, self.decimals))


def _rows(rows: Iterable[Sequence[Cell]]) -> tuple[Sequence[Cell], ...]:
    return tuple(rows)


@frozen
class Table:
    caption: str
    columns: Sequence[Column]
    rows: tuple[Sequence[Cell], ...] = field(converter=_rows)
    total: Sequence[Cell] | None = None
    marked: frozenset[int] = frozenset()
    """The rows that are shaded, counted from 0."""
    marks: str = ""
    """A sentence that says which those are."""
    subject: str = ""
    """What the text calls it and its neighbours of the same subject; by default its caption."""
    number: str = ""
    places: Sequence[Sequence[Span | None]] = ()
    """For each row, where it is written; or else where each cell after its first is."""

    def without_empty_columns(self) -> "Table":
        kept = [
            n
            for n in range(len(self.columns))
            if not self.rows or any(row[n] is not None for row in self.rows)
        ]

        def cut(row: Sequence[T]) -> list[T]:
            return [row[n] for n in kept]

        total = self.total and cut(self.total)
        return evolve(self, columns=cut(self.columns), rows=map(cut, self.rows), total=total)

    @property
    def rows_and_total(self) -> tuple[Sequence[Cell], ...]:
        return (*self.rows, self.total) if self.total else self.rows

    @property
    def spans(self) -> list[tuple[str, int]]:
        """The upper row of headings, each with the columns that it covers; empty if it has none."""
        spans = [(over, len(list(same))) for over, same in groupby(c.over for c in self.columns)]
        return spans if any(over for over, _width in spans) else []

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows_and_total)


@frozen
class Figure:
    name: str
    """Its file's name, without the extension."""
    caption: str
    drawing: Drawing
    graphviz: bool = False
    pages: Sequence[Drawing] = ()
    """The same in parts, for paper, where the whole is too tall for a page."""
    subject: str = ""
    number: str = ""


@frozen
class Calculation:
    """A formula, the numbers put in, the result and the source."""

    step: Step
    number: str = ""
    citation: str = ""
    symbols: Sequence[Symbol] = ()
    """Those that the reader has not met in this chapter."""


@frozen
class Findings:
    diagnostics: Sequence[Diagnostic]


@frozen
class Listing:
    source: SourceFile


class Role(Enum):
    NUMBERED = auto()
    UNNUMBERED = auto()
    """Such as the introduction."""
    APPENDIX = auto()


@frozen
class Chapter:
    title: str
    blocks: "Sequence[Block]"
    name: str = ""
    """By which a `report` names it."""
    role: Role = Role.NUMBERED
    number: str = ""

    @classmethod
    def of(cls, title: str, parts: "Mapping[str, tuple[str, Iterable[Block]]]") -> "Chapter":
        """With those of its parts, by their names, that have anything to say."""
        chapters = (cls(heading, list(blocks), name) for name, (heading, blocks) in parts.items())
        return cls(title, [chapter for chapter in chapters if chapter.blocks])

    @property
    def label(self) -> str:
        """What stands before its title: `2.1`, or `Appendix A`."""
        return _("Appendix {n}", n=self.number) if self.role is Role.APPENDIX else self.number

    @property
    def parts(self) -> "list[Chapter]":
        return [block for block in self.blocks if isinstance(block, Chapter)]


Block = Paragraph | Conclusion | Table | Figure | Calculation | Findings | Listing | Chapter


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """These and all inside them, in reading order."""
    for block in blocks:
        yield block
        if isinstance(block, Chapter):
            yield from walk(block.blocks)


def anchor(block: Table | Figure) -> str:
    return f"{type(block).__name__.lower()}-{block.number}"


@frozen
class TitlePage:
    """Each part is whole lines of text."""

    title: str
    top: Sequence[str] = ()
    work: Sequence[str] = ()
    """Under the title, and before the topic."""
    topic: str = ""
    variant: str = ""
    people: Sequence[str] = ()
    foot: str = ""


@frozen
class Document:
    title_page: TitlePage
    front: Sequence[Chapter]
    """What stands before the contents."""
    chapters: Sequence[Chapter]
    file: str = ""
    """The name of the source file."""
    author: str = ""

    @property
    def full_title(self) -> str:
        return f"{self.title_page.title}: {self.title_page.topic or self.file}"

    def blocks(self) -> Iterator[Block]:
        return walk([*self.front, *self.chapters])


def calculations(steps: Iterable[Step], titles: Mapping[str, str] | None = None) -> list[Block]:
    """`titles` take the place of the names that the steps were applied to."""
    titles = titles or {}
    return [Calculation(evolve(it, subject=titles.get(it.subject, it.subject))) for it in steps]


def yes_or_no(value: bool | None) -> str | None:
    return None if value is None else _("yes") if value else _("no")
