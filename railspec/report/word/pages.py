"""Upright and landscape pages, and the sections that turn from one to the other."""

from copy import deepcopy
from typing import NamedTuple

from docx.document import Document
from docx.enum.section import WD_ORIENTATION
from docx.oxml.ns import qn
from docx.shared import Mm

from railspec.report.word.markup import Element, field, parsed, serialised
from railspec.report.word.styles import Style, Styles

_SLIVER = (
    '<w:p><w:pPr><w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/></w:pPr></w:p>'
)
_LEAST = 60
"""Millimetres between the margins."""


class Page(NamedTuple):
    section: Element
    width: float
    height: float
    """Between the margins, in millimetres."""

    @property
    def spare(self) -> tuple[float, float]:
        """What the left and right margins can lend, and still be bound and printed."""
        left, right = self.section.left_margin.mm, self.section.right_margin.mm
        return max(0, left - 19.9), max(0, right - 9.9)


class Pages:
    """Takes the body's markup, and starts a section wherever the page changes.

    The markup stays text: as a tree, that of a long note takes ten times the memory.
    """

    def __init__(self, word: Document, styles: Styles) -> None:
        _number_pages(word, styles)
        cover: Element = word.element.body.sectPr
        usual = deepcopy(cover)
        cover.titlePg_val, usual.titlePg_val = True, False
        for numbers in usual.xpath("w:pgNumType"):
            numbers.attrib.pop(qn("w:start"), None)
        self.cover, self.upright = _page(cover), _page(usual)
        self.landscape = _page(_turned(usual, _has_slim_headers(word)))
        self._large = _page(_enlarged(self.landscape.section))
        self._page = self.cover
        self._markup = [""]
        self._used = 0.0
        """Millimetres of the current page, by estimate: only Word knows where its pages end."""
        self._sure = True
        """The current page is known to have started where the estimate has it."""

    def sheet(self, width: float, height: float) -> Page:
        """A4 on its side if that has the room, or else A3: Word knows nothing larger."""
        fits = width <= self.landscape.width + 0.1 and height <= self.landscape.height + 0.1
        return self.landscape if fits else self._large

    def new_page(self) -> None:
        """What comes next starts one."""
        self._used, self._sure = 0, True

    def sure_room(self, page: Page) -> float:
        return self.room(page) if self._sure or page is not self._page else 0

    def room(self, page: Page) -> float:
        """What is left for something that needs a page of this kind."""
        return page.height - self._used if page is self._page else page.height

    def add(self, page: Page, markup: str, height: float = 0, whole: bool = False) -> None:
        """What is `whole` is not split between pages."""
        if page is not self._page:
            self.new_page()
        if height > self.room(page):
            # Something far too tall for the rest of the page surely starts the next one.
            self._sure = whole and height > self.room(page) + page.height / 4 and self._sure
            self._used = 0 if whole else self._used
        self._used = (self._used + height) % page.height
        if page is not self._page:
            self._end_with_paragraph()
            # A section's set-up is the last property of its last paragraph.
            before, end, after = self._markup[-1].rpartition("</w:pPr>")
            self._markup[-1] = before + serialised(self._page.section) + end + after
            self._page = page
        if markup:
            self._markup.append(markup)

    @property
    def after_table(self) -> bool:
        return "<w:tblStyle" in self._last("w:tbl")

    def close(self) -> list[str]:
        """The whole body, in pieces."""
        self._end_with_paragraph()
        return [*self._markup, serialised(self._page.section)]

    def _last(self, tag: str) -> str:
        """The markup of the body's last element, if it is of this kind. Neither kind is nested."""
        markup = self._markup[-1]
        return markup[markup.rfind(f"<{tag}>") :] if markup.endswith(f"</{tag}>") else ""

    def _end_with_paragraph(self) -> None:
        """A section cannot end in a table, and LibreOffice cuts short a bookmark at its end."""
        last = self._last("w:p")
        if not last or "<w:bookmarkStart" in last:
            self.add(self._page, _SLIVER)


def _page(section: Element) -> Page:
    margins = section.left_margin + section.right_margin + section.gutter
    width = (section.page_width - margins) / Mm(1)
    height = (section.page_height - abs(section.top_margin) - abs(section.bottom_margin)) / Mm(1)
    if min(width, height) < _LEAST:
        raise NoRoom
    return Page(section, width, height)


class NoRoom(Exception):
    """The margins leave too little of the page."""


def _turned(upright: Element, slim: bool) -> Element:
    """Its margins are narrow enough for a profile sheet and its caption, at true scale on A4."""
    section = deepcopy(upright)
    if upright.page_width < upright.page_height:
        section.page_width, section.page_height = upright.page_height, upright.page_width
        section.orientation = WD_ORIENTATION.LANDSCAPE
        section.left_margin = section.right_margin = Mm(14.9)
        section.gutter = Mm(0)
        if slim:  # taller ones need the room that the template gives them
            section.top_margin, section.bottom_margin = Mm(16), Mm(13)
            section.header, section.footer = Mm(9), Mm(6)
    return section


def _enlarged(landscape: Element) -> Element:
    section = deepcopy(landscape)
    section.page_width = max(section.page_width, Mm(420))
    section.page_height = max(section.page_height, Mm(297))
    return section


def _has_slim_headers(word: Document) -> bool:
    """Whether every header and footer is one paragraph of text."""
    links = word.part.rels.values()
    parts = (it.target_part for it in links if it.reltype.endswith(("/header", "/footer")))
    tall = "w:p[2] | .//w:tbl | .//w:drawing | .//w:pict | .//w:br"
    return not any(part.element.xpath(tall) for part in parts)


def _number_pages(word: Document, styles: Styles) -> None:
    """At the top right, unless a template has the number somewhere."""
    section: Element = word.sections[-1]
    pairs = [(section.header, section.footer)]
    if word.settings.odd_and_even_pages_header_footer:
        pairs.append((section.even_page_header, section.even_page_footer))
    for header, footer in pairs:
        present = [it._element for it in (header, footer) if not it.is_linked_to_previous]
        fields = ".//w:instrText/text() | .//w:fldSimple/@w:instr"
        if any("PAGE" in text.upper().split() for it in present for text in it.xpath(fields)):
            continue
        # A template's own header keeps its height, so the number then goes to the footer.
        taken = not header.is_linked_to_previous and header._element.xpath(".//w:r | .//w:tbl")
        place = (footer if taken else header)._element
        if not place.xpath(".//w:r | .//w:tbl"):
            place[:] = []
        place.extend(parsed(styles.paragraph(Style.HEADER, field("PAGE", 2))))
