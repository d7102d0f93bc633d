"""Numbers the document once, for all formats: chapters, formulas, tables, figures and sources."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.expressions import Symbol
from railspec.core.formulas import Step
from railspec.core.i18n import _
from railspec.report.bibliography import Bibliography
from railspec.report.cross_references import with_references
from railspec.report.document import (
    Block,
    Calculation,
    Cell,
    Chapter,
    Citation,
    Figure,
    Paragraph,
    Phrase,
    Role,
    Table,
)


def appendix_letter(position: int) -> str:
    """From 0."""
    return _("ABCDEFGH")[position]


@define
class Numbering:
    sources: Bibliography = field(factory=Bibliography)
    _chapters: Counter[Role] = field(factory=Counter)
    _counts: Counter[tuple[type, str]] = field(factory=Counter)
    _chapter: str = ""
    _explained: set[Symbol] = field(factory=set)

    def chapters(self, chapters: Iterable[Chapter]) -> list[Chapter]:
        """It goes on from those that it has numbered already."""
        return list(map(self._whole_chapter, chapters))

    def _whole_chapter(self, chapter: Chapter) -> Chapter:
        self._chapters[chapter.role] += 1
        n = self._chapters[chapter.role]
        if chapter.role is Role.APPENDIX:
            self._chapter = appendix_letter(n - 1)
        else:
            self._chapter = str(n) if chapter.role is Role.NUMBERED else ""
        self._explained.clear()  # a reader may start at any chapter
        return self._part(chapter, self._chapter)

    def _part(self, chapter: Chapter, number: str) -> Chapter:
        blocks = list(with_references(self._blocks(chapter.blocks, number)))
        return evolve(chapter, blocks=blocks, number=number)

    def _blocks(self, blocks: Sequence[Block], number: str) -> Iterator[Block]:
        parts = count(1)
        for block in blocks:
            match block:
                case Chapter():
                    yield self._part(block, number and f"{number}.{next(parts)}")
                case Paragraph(phrases):
                    yield evolve(block, phrases=map(self._phrase, phrases))
                case Table(rows=rows):
                    if any(isinstance(cell, Citation) for row in rows for cell in row):
                        rows = tuple(list(map(self._cell, row)) for row in rows)
                    yield evolve(block, rows=rows, number=self._next(block))
                case Figure():
                    yield evolve(block, number=self._next(block))
                case Calculation(step):
                    source, empirical = step.formula.provenance, bool(step.formula.span)
                    citation = self.sources.citation(source, empirical) if source else ""
                    yield Calculation(step, self._next(block), citation, self._new_symbols(step))
                case _:
                    yield block

    def _next(self, block: Block) -> str:
        key = type(block), self._chapter
        self._counts[key] += 1
        return ".".join(filter(None, (self._chapter, str(self._counts[key]))))

    def _phrase(self, phrase: Phrase) -> Phrase:
        if phrase.source is None:
            return phrase
        citation = self.sources.citation(phrase.source) or f"({phrase.source})"
        # Inside the author's own brackets, only the number is wanted.
        filled = phrase.text.format(citation, number=self.sources.numbers(phrase.source))
        return evolve(phrase, text=filled, source=None)

    def _cell(self, cell: Cell) -> Cell:
        if not isinstance(cell, Citation):
            return cell
        return self.sources.citation(cell.source).strip("()").replace(" (", ", ") or None

    def _new_symbols(self, step: Step) -> list[Symbol]:
        new = [symbol for symbol in step.values if symbol.meaning and symbol not in self._explained]
        self._explained.update((*new, step.formula.result))
        return new
