"""Goes down the document tree, and puts each block on a page that suits it."""

import math
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import closing
from itertools import count

from docx.document import Document as WordDocument
from docx.exceptions import PythonDocxError
from docx.oxml.exceptions import XmlchemyError

from railspec.core.file_reading import Unreadable
from railspec.core.i18n import _
from railspec.drawing import dot
from railspec.drawing.shapes import PAGE_WIDTH, Drawing
from railspec.drawing.svg import to_svg
from railspec.drawing.text_metrics import text_width
from railspec.report.captions import Finding, label, sheet_caption
from railspec.report.column_widths import POINT
from railspec.report.document import (
    Block,
    Calculation,
    Chapter,
    Conclusion,
    Document,
    Figure,
    Findings,
    Listing,
    Paragraph,
    Phrase,
    Role,
    Table,
    anchor,
)
from railspec.report.word import blocks, front_matter, package, tables
from railspec.report.word.markup import (
    KEEP_NEXT,
    NEW_PAGE,
    bookmark_of,
    bookmarked,
    counter,
    phrase,
    run,
    twips,
)
from railspec.report.word.pages import NoRoom, Page, Pages
from railspec.report.word.pictures import Pictures
from railspec.report.word.styles import CODE, HEADINGS, NO_NUMBER, Style, Styles

# python-docx checks nothing as it reads, so a damaged file may fail in any of these ways.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError),
    *(LookupError, ValueError, TypeError, AttributeError, PythonDocxError, XmlchemyError),
)
_HEADING_HEIGHT = 15
_FIRST_KEY = 100_000
"""Of bookmarks and pictures: clear of those in a template's headers."""


def to_docx(document: Document, pictures: Mapping[str, str], template: bytes | None) -> bytes:
    """`pictures` holds the SVG of each figure, by its name."""
    writer = _Writer(package.blank(), pictures) if template is None else _on(template, pictures)
    with closing(writer.pictures):
        body = writer.body(document)
        media = writer.pictures.files()
    return package.saved(writer.word, body, media, document.full_title, document.author)


def _on(template: bytes, pictures: Mapping[str, str]) -> "_Writer":
    try:
        return _Writer(package.emptied(template), pictures)
    except NoRoom as failure:
        cause = _("its margins leave no room for the text")
        raise Unreadable(cause, _("choose a larger page or narrower margins")) from failure
    except _DAMAGE as failure:
        hint = _("save it from Word as `.docx` or `.dotx`, without macros or a password")
        raise Unreadable(_("it is not a Word document or template"), hint) from failure


class _Writer:
    def __init__(self, word: WordDocument, pictures: Mapping[str, str]) -> None:
        package.prepare(word)
        self.word = word
        self.pictures = Pictures(word)
        self._svgs = pictures
        self._styles = Styles(word)
        self._pages = Pages(word, self._styles)
        self._keys = count(_FIRST_KEY)
        # Headings wait for the block that follows, so as to be on its page however that is turned.
        self._headings: list[str] = []
        # A wide drawing waits for the end of its part, so that text fills the page before it.
        self._sheets: list[Figure] = []

    def body(self, document: Document) -> list[str]:
        pages, styles = self._pages, self._styles
        pages.add(pages.cover, front_matter.title_page(document.title_page, pages.cover, styles))
        for chapter in document.front:
            self._headings.append(styles.paragraph(Style.UNNUMBERED, run(chapter.title)))
            for block in chapter.blocks:
                self._block(block)
        self._add(front_matter.contents(document, pages.upright, styles))
        for n, chapter in enumerate(document.chapters, 1):
            self._chapter(chapter, (n,))
        return pages.close()

    def _add(
        self, markup: str, height: float = 0, page: Page | None = None, whole: bool = False
    ) -> None:
        height += _HEADING_HEIGHT * len(self._headings)
        self._pages.add(
            page or self._pages.upright, "".join(self._headings) + markup, height, whole
        )
        self._headings.clear()

    def _chapter(self, chapter: Chapter, position: tuple[int, ...]) -> None:
        title, layout = run(chapter.title), ""
        if len(position) == 1:
            self._pages.new_page()
            layout = NEW_PAGE
        if not chapter.number.replace(".", "").isdigit():
            layout += NO_NUMBER
            if chapter.role is Role.APPENDIX:
                title = run(f"{chapter.label} \n") + run(chapter.title, '<w:caps w:val="0"/>')
        title = bookmarked(front_matter.bookmark(position), next(self._keys), title)
        style = HEADINGS[min(len(position), len(HEADINGS)) - 1]
        self._headings.append(self._styles.paragraph(style, title, layout))
        parts = count(1)
        for block in chapter.blocks:
            if isinstance(block, Chapter):
                self._chapter(block, (*position, next(parts)))
            else:
                self._block(block)
        if self._headings:
            self._add("")
        self._add_waiting_sheets()

    def _block(self, block: Block) -> None:
        styles, width = self._styles, self._pages.upright.width
        match block:
            case Paragraph():
                self._paragraph(block)
            case Conclusion(text, True):
                self._paragraph(Paragraph(text))
            case Conclusion(text):
                height = 6 + blocks.text_height(text, width, styles) / 1.5
                self._add(styles.paragraph(Style.ADVERSE, run(text)), height)
            case Table():
                self._table(block)
            case Figure(drawing=drawing) if self._is_turned(drawing):
                self._sheets.append(block)
            case Figure():
                self._add_waiting_sheets()
                self._figure(block)
            case Calculation():
                self._add(*blocks.calculation(block, width, styles, self._gap()))
            case Findings(diagnostics):
                markup = "".join(blocks.finding(Finding.of(it), styles) for it in diagnostics)
                self._add(markup, 32 * len(diagnostics))
            case Listing(source):
                self._add(blocks.listing(source, styles))

    def _gap(self) -> str:
        """Word has no space after a table."""
        return (
            '<w:spacing w:before="240"/>' if self._pages.after_table and not self._headings else ""
        )

    def _paragraph(self, it: Paragraph) -> None:
        content = run(it.marker and f"{it.marker}\u00a0") + "".join(
            phrase(p, CODE) for p in it.phrases
        )
        layout = KEEP_NEXT * it.leads + self._gap()
        if it.depth:
            layout += f'<w:ind w:left="{twips(7 * it.depth)}"/>'
        height = blocks.text_height(it.text, self._pages.upright.width, self._styles)
        self._add(self._styles.paragraph(Style.TEXT, content, layout), height)

    def _caption(self, block: Table | Figure, words: str, again: bool = False) -> str:
        """Its number is a counter, which the text's references follow."""
        before, _n, after = label(block).partition("{n}")
        if again:
            number = phrase(Phrase(block.number, link=anchor(block)), "")
        else:
            number = counter(before.strip(), block.number)
            number = bookmarked(bookmark_of(anchor(block)), next(self._keys), number)
        return run(before) + number + run(after + words)

    def _table(self, table: Table) -> None:
        pages, styles = self._pages, self._styles
        caption = styles.paragraph(Style.TABLE_CAPTION, self._caption(table, table.caption))
        if not table.columns:
            self._add(caption)
            return
        fitted, sides = tables.fit(table, pages, styles), tables.alignments(table)
        page = pages.landscape if fitted.landscape else pages.upright
        room = pages.sure_room(page) - _HEADING_HEIGHT * len(self._headings)
        for part in tables.parts(table, fitted, room, page.height):
            if part.rows.start:
                before, _n, after = _("Table {n}, continued").partition("{n}")
                number = phrase(Phrase(table.number, link=anchor(table)), "")
                words = run(before) + number + run(after)
                pages.new_page()
                caption = styles.paragraph(Style.TABLE_CAPTION, words, NEW_PAGE)
            grid = tables.grid(table, part.rows, fitted, sides, styles)
            self._add(caption + grid, part.height, page, True)

    def _add_waiting_sheets(self) -> None:
        waiting, self._sheets = self._sheets, []
        for figure in waiting:
            self._figure(figure)

    def _is_turned(self, drawing: Drawing) -> bool:
        upright = self._pages.upright
        room = upright.width + sum(upright.spare) if drawing.to_scale else PAGE_WIDTH
        return drawing.width > max(room, upright.width)

    def _figure(self, figure: Figure) -> None:
        if not figure.pages:
            self._sheet(figure, figure.drawing, self._svgs[figure.name], figure.caption)
        for n, part in enumerate(figure.pages, 1):
            svg = dot.render(dot.to_dot(part, "sheet")) if figure.graphviz else to_svg(part)
            caption = sheet_caption(figure.caption, n, len(figure.pages))
            self._sheet(figure, part, svg, caption, again=n > 1)

    def _sheet(
        self, figure: Figure, drawing: Drawing, svg: str, caption: str, again: bool = False
    ) -> None:
        pages, styles = self._pages, self._styles
        # A chart may shrink a little. A drawing with a scale to keep uses the margins.
        left, right = pages.upright.spare if drawing.to_scale else (0, 0)
        room = pages.upright.width + left + right
        turned = self._is_turned(drawing)
        em = styles.points(Style.FIGURE_CAPTION) * POINT
        line = pages.landscape.width if turned else pages.upright.width
        lines = math.ceil(text_width(label(figure) + caption, em) / line)
        taken = 1.2 * em * lines + (3.5 if turned else 8)
        page = pages.sheet(drawing.width, drawing.height + taken) if turned else pages.upright
        room = page.width if turned else room
        if self._headings and turned and drawing.height + taken + _HEADING_HEIGHT > page.height:
            self._add("")
        taken += _HEADING_HEIGHT * len(self._headings)
        height = max(page.height - taken, page.height / 2)
        scale = min(1, room / drawing.width, height / drawing.height)
        extent = drawing.width * scale, drawing.height * scale
        image = self.pictures.add(next(self._keys), svg, *extent, caption)
        layout = '<w:spacing w:before="0"/>' if turned else ""
        if not turned and drawing.to_scale and extent[0] > page.width + 0.1:
            layout = f'<w:ind w:left="{-twips(left)}" w:right="{-twips(right)}"/>'
        markup = styles.paragraph(Style.FIGURE, image, layout)
        markup += styles.paragraph(Style.FIGURE_CAPTION, self._caption(figure, caption, again))
        self._add(markup, extent[1] + 1.2 * em * lines + 9, page, whole=True)
