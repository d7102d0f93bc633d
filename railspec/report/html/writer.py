"""Fills the page's template from the document tree."""

import marshal
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, count, islice, repeat
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters.html import HtmlFormatter

from railspec.compiler import Compilation
from railspec.core.cache import cached
from railspec.core.expressions import Constant
from railspec.core.formulas import Step
from railspec.core.i18n import _, language
from railspec.core.source import SourceFile, Span
from railspec.drawing.shapes import PAGE_WIDTH
from railspec.drawing.svg import to_svg
from railspec.drawing.text_metrics import printable
from railspec.report.captions import (
    Finding,
    closing_sign,
    full_caption,
    prose_and_code,
    sheet_caption,
    step_title,
    symbol_lines,
)
from railspec.report.document import (
    PAGES,
    Cell,
    Chapter,
    Column,
    Document,
    Paragraph,
    Phrase,
    Table,
    anchor,
)
from railspec.report.highlighting import RailLexer
from railspec.report.html import mathml
from railspec.report.html.chains import Chains
from railspec.report.html.readouts import with_readouts
from railspec.report.notation import letter_and_index, rounded_result, sides

_PIECES_AT_ONCE = 2000
_LONGEST_NAME = 26
"""Letters. A longer text in a cell may be broken over lines."""


Locate = Callable[[Span | None], Markup]
"""Gives the attributes of an element that stands for this place in the source."""


class _Environment(jinja2.Environment):
    """Keeps the compiled templates in the user's cache."""

    def compile(self, source: Any, name: Any = None, filename: Any = None, *more: Any) -> Any:
        def make() -> bytes:
            return marshal.dumps(jinja2.Environment.compile(self, source, name, filename, *more))

        # This file holds the settings that a template is compiled with.
        inputs = jinja2.__version__, Path(__file__).read_text(encoding="utf-8"), source
        return marshal.loads(cached(f"template-{name}", "".join(inputs), make))


@cache
def templates(*more: Path) -> jinja2.Environment:
    environment = _Environment(
        loader=jinja2.FileSystemLoader([Path(__file__).parent, *more]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        code_spans=_code_spans,
        worded=Finding.of,
        svg=lambda drawing: Markup(to_svg(drawing)),
        with_readouts=with_readouts,
        listing=_listing,
        rows=_rows,
        symbol=_symbol,
        step_title=step_title,
        caption=full_caption,
        anchor=anchor,
        phrases=_phrases,
        symbol_lines=symbol_lines,
        closing_sign=closing_sign,
        sheet_caption=sheet_caption,
        equation=_equation,
    )
    return environment


def to_html(
    document: Document,
    pictures: Mapping[str, str],
    compilation: Compilation,
    locate: Locate = lambda _span: Markup(),
) -> Iterator[str]:
    """In pieces. `pictures` holds the SVG of each figure, by its name."""
    page = (
        templates()
        .get_template("report.html")
        .generate(
            chains=Chains.of(compilation),
            locate=locate,
            _=_,
            language=language(),
            document=document,
            outline=_outline(document),
            pictures=pictures,
            upright_width=PAGE_WIDTH,
        )
    )
    while pieces := list(islice(page, _PIECES_AT_ONCE)):
        yield printable("".join(pieces).expandtabs(4))
    yield "\n"


def _outline(document: Document) -> Iterator[tuple[str, object, str, int]]:
    """Each block with its kind, a chapter with its id and its level, and the end of each chapter.

    A template that called itself for a chapter would hold all of it in memory.
    """

    def within(chapter: Chapter, key: str, level: int) -> Iterator[tuple[str, object, str, int]]:
        yield "Chapter", chapter, key, level
        keys = (f"{key}-{n}" for n in count(1))
        for block in chapter.blocks:
            if isinstance(block, Chapter):
                yield from within(block, next(keys), level + 1)
            else:
                yield type(block).__name__, block, "", level
        yield "End", chapter, key, level

    for n, chapter in enumerate(document.front, 1):
        yield from within(chapter, f"f{n}", 2)
    yield "Contents", document, "", 2
    for n, chapter in enumerate(document.chapters, 1):
        yield from within(chapter, f"s{n}", 2)


def _phrases(paragraph: Paragraph) -> Markup:
    def marked(it: Phrase) -> Markup:
        text = Markup("<br>").join(it.text.split("\n"))
        for tag, wanted in (("code", it.code), ("i", it.italic), ("b", it.bold)):
            text = Markup("<{0}>{1}</{0}>").format(tag, text) if wanted else text
        return Markup('<a href="#{}">{}</a>').format(it.link, text) if it.link else text

    return Markup().join(marked(it) for it in paragraph.phrases if it.link != PAGES)


def _rows(table: Table, numeric: Sequence[bool], locate: Locate) -> Iterator[Markup]:
    """Here and not in the template, which takes five times as long over a cell."""

    def cell(value: Cell, column: Column, is_number: bool, place: str) -> str:
        is_name = isinstance(value, str) and 0 < len(value) <= _LONGEST_NAME
        kind = ' class="n"' if is_number else ' class="name"' if is_name else ""
        text = column.show(value)
        return f"<td{kind}{place}>{escape(text) if isinstance(value, str) else text}</td>"

    def row(cells: Sequence[Cell], kind: str, spans: Sequence[Span | None] = ()) -> Markup:
        own = chain(["", *map(locate, spans)] if len(spans) > 1 else (), repeat(""))
        place = locate(spans[0]) if len(spans) == 1 else ""
        return Markup(
            f"<tr{kind}{place}>{''.join(map(cell, cells, table.columns, numeric, own))}</tr>"
        )

    for number, cells in enumerate(table.rows):
        spans = table.places[number] if table.places else ()
        yield row(cells, ' class="marked"' if number in table.marked else "", spans)
    if table.total:
        yield row(table.total, ' class="total"')


def _equation(step: Step) -> list[Markup]:
    parts = [mathml.math(step.formula.result)]
    for side in sides(step):
        parts += mathml.terms(side, "=")
    return [*parts, mathml.math(Constant(rounded_result(step)), "=")]


def _symbol(notation: str) -> Markup:
    letter, index = letter_and_index(notation)
    return Markup("<i>{}</i><sub>{}</sub>" if index else "<i>{}</i>").format(letter, index)


def _code_spans(text: str) -> Markup:
    return Markup().join(
        Markup("<code>{}</code>").format(part) if n % 2 else escape(part)
        for n, part in enumerate(prose_and_code(text))
    )


def _listing(source: SourceFile) -> Iterator[Markup]:
    """No token spans lines, so they may be highlighted a few at a time."""
    lines = source.listing.removesuffix("\n").split("\n")
    lexer, formatter = RailLexer(stripnl=False), HtmlFormatter(nowrap=True)
    for at in range(0, len(lines), _PIECES_AT_ONCE):
        html = highlight("\n".join(lines[at : at + _PIECES_AT_ONCE]) + "\n", lexer, formatter)
        yield from map(Markup, html.removesuffix("\n").split("\n"))
