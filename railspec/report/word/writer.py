"""Goes down the document tree, and puts each block on a page that suits it."""

import math
import zipfile
import zlib
from collections.abc import Mapping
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
from railspec.report.captions import Finding, sheet_caption
from railspec.report.column_widths import POINT
from railspec.report.document import (
    Block,
    Calculation,
    Chapter,
    Conclusion,
    Document,
    Figure,
    Findings,
    KeyFigures,
    Listing,
    Paragraph,
    Table,
)
from railspec.report.numbering import Numbering
from railspec.report.word import blocks, front_matter, package, tables
from railspec.report.word.markup import KEEP_NEXT, counted, run, twips
from railspec.report.word.pages import NoRoom, Page, Pages
from railspec.report.word.pictures import picture
from railspec.report.word.styles import HEADINGS, Style, Styles

# python-docx checks nothing as it reads, so a damaged file may fail in any of these ways.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError),
    *(LookupError, ValueError, TypeError, AttributeError, PythonDocxError, XmlchemyError),
)
_HEADING_HEIGHT = 17
_FIRST_KEY = 100_000
"""Of bookmarks and pictures: clear of those in a template's headers."""


def to_docx(document: Document, pictures: Mapping[str, str], template: bytes | None) -> bytes:
    """`pictures` holds the SVG of each figure, by its name."""
    writer = _Writer(package.blank(), pictures) if template is None else _on(template, pictures)
    writer.write(document)
    return package.saved(writer.word, document.full_title, document.author)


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
        self._pictures = pictures
        self._styles = Styles(word)
        self._pages = Pages(word, self._styles)
        self._numbering = Numbering()
        self._keys = count(_FIRST_KEY)
        # Headings wait for the block that follows, so as to be on its page however that is turned.
        self._headings: list[str] = []

    def write(self, document: Document) -> None:
        pages = self._pages
        pages.add(pages.cover, front_matter.title_page(document, pages.cover, self._styles))
        for chapter in document.front:
            self._chapter(chapter, ())
        self._add(front_matter.contents(document, pages.upright, self._styles))
        for n, chapter in enumerate(document.chapters, 1):
            self._numbering.new_chapter()
            self._chapter(chapter, (n,))
        if self._headings:
            self._add("")
        pages.close()

    def _add(self, markup: str, page: Page | None = None) -> None:
        self._pages.add(page or self._pages.upright, "".join(self._headings) + markup)
        self._headings.clear()

    def _chapter(self, chapter: Chapter, number: tuple[int, ...]) -> None:
        title, style = run(chapter.title), Style.UNNUMBERED
        if number:
            key, style = next(self._keys), HEADINGS[min(len(number), len(HEADINGS)) - 1]
            start = f'<w:bookmarkStart w:id="{key}" w:name="{front_matter.bookmark(number)}"/>'
            title = f'{start}{title}<w:bookmarkEnd w:id="{key}"/>'
        layout = "<w:pageBreakBefore/>" if number == (1,) else ""
        self._headings.append(self._styles.paragraph(style, title, layout))
        parts = count(1)
        for block in chapter.blocks:
            if isinstance(block, Chapter):
                self._chapter(block, (*number, next(parts)) if number else ())
            else:
                self._block(block)

    def _block(self, block: Block) -> None:
        styles, width = self._styles, self._pages.upright.width
        match block:
            case Paragraph(text):
                self._add(styles.paragraph(Style.TEXT, run(text), KEEP_NEXT * text.endswith(":")))
            case Conclusion(text, favourable):
                if not self._headings:
                    self._pages.hold()
                style = Style.CONCLUSION if favourable else Style.ADVERSE
                self._add(styles.paragraph(style, run(text)))
            case Table():
                self._table(block)
            case Figure():
                self._figure(block)
            case Calculation(step):
                self._add(blocks.calculation(step, self._numbering, width, styles))
            case Findings(diagnostics):
                self._add("".join(blocks.finding(Finding.of(it), styles) for it in diagnostics))
            case KeyFigures():
                self._add(blocks.key_figures(block, width, styles))
            case Listing(source):
                self._add(blocks.listing(source, styles))

    def _table(self, table: Table) -> None:
        label = counted(_("Table {n}."), self._numbering.next("table"))
        caption = self._styles.paragraph(Style.TABLE_CAPTION, label + run(f" {table.caption}"))
        if not table.columns:
            self._add(caption)
            return
        fitted = tables.fit(table, self._pages, self._styles)
        page = self._pages.landscape if fitted.landscape else self._pages.upright
        self._add(caption + tables.grid(table, fitted, self._styles), page)

    def _figure(self, figure: Figure) -> None:
        number = self._numbering.next("figure")
        if not figure.pages:
            self._sheet(figure.drawing, self._pictures[figure.name], figure.caption, number)
        for n, part in enumerate(figure.pages, 1):
            svg = dot.render(dot.to_dot(part, "sheet")) if figure.graphviz else to_svg(part)
            caption = sheet_caption(figure.caption, n, len(figure.pages))
            self._sheet(part, svg, caption, number, again=n > 1)

    def _sheet(
        self, drawing: Drawing, svg: str, caption: str, number: int, again: bool = False
    ) -> None:
        pages, styles, label = self._pages, self._styles, _("Figure {n}.")
        # A chart may shrink a little. A drawing with a scale to keep uses the margins.
        left, right = pages.upright.spare if drawing.to_scale else (0, 0)
        room = pages.upright.width + left + right
        turned = drawing.width > max(room, 0 if drawing.to_scale else PAGE_WIDTH)
        em = styles.points(Style.FIGURE_CAPTION) * POINT
        line = pages.landscape.width if turned else pages.upright.width
        lines = math.ceil(text_width(f"{label} {caption}", em) / line)
        taken = 1.2 * em * lines + (3.5 if turned else 8)
        page = pages.sheet(drawing.width, drawing.height + taken) if turned else pages.upright
        room = page.width if turned else room
        if self._headings and turned and drawing.height + taken + _HEADING_HEIGHT > page.height:
            self._add("")
        taken += _HEADING_HEIGHT * len(self._headings)
        height = max(page.height - taken, page.height / 2)
        scale = min(1, room / drawing.width, height / drawing.height)
        extent = drawing.width * scale, drawing.height * scale
        image = picture(self.word, next(self._keys), svg, *extent, caption)
        layout = '<w:spacing w:before="0"/>' if turned else ""
        if not turned and drawing.to_scale and extent[0] > page.width + 0.1:
            layout = f'<w:ind w:left="{-twips(left)}" w:right="{-twips(right)}"/>'
        text = counted(label, number, again) + run(f" {caption}")
        markup = styles.paragraph(Style.FIGURE, image, layout)
        self._add(markup + styles.paragraph(Style.FIGURE_CAPTION, text), page)
