"""The styles of a report. Those that a template has are used as they are."""

from enum import Enum
from typing import NamedTuple

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart

from railspec.drawing.shapes import GREY, RED
from railspec.report.column_widths import POINT
from railspec.report.word.markup import (
    BOLD,
    KEEP_NEXT,
    NAMESPACES,
    Element,
    aligned,
    colour,
    escaped,
    font,
    paragraph,
    parsed,
    size,
    twips,
)

_KEEP_LINES = "<w:keepLines/>"
_HELD = KEEP_NEXT + _KEEP_LINES
_MONO = font("Courier New")
_INDENT = 12.5
_SMALL = size(12)
CAPITALS = "<w:caps/>"
NO_NUMBER = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'


def _set(before: int, after: int, side: str = "left", left: float = 0, first: float = 0) -> str:
    """Single-spaced, whatever a template's `Normal` says. Spaces in points, indents in mm."""
    start = f'w:{"hanging" if first < 0 else "firstLine"}="{twips(abs(first))}"'
    return (
        f'<w:spacing w:before="{before * 20}" w:after="{after * 20}" w:line="240" '
        f'w:lineRule="auto"/><w:ind w:left="{twips(left)}" {start}/>{aligned(side)}'
    )


def _bar(code: str) -> str:
    line = f'w:val="single" w:sz="18" w:space="6" w:color="{code[1:]}"'
    return f"{_KEEP_LINES}<w:pBdr><w:left {line}/></w:pBdr>"


def _heading(level: int, before: int) -> str:
    return f'{_HELD}{_set(before, 12, first=_INDENT)}<w:outlineLvl w:val="{level - 1}"/>'


class _Definition(NamedTuple):
    name: str
    layout: str = ""
    looks: str = ""
    base: str = "Normal"


class Style(Enum):
    """A style comes after the one that it is based on."""

    NORMAL = _Definition("Normal", base="")
    TEXT = _Definition("Body Text")
    HEADING_1 = _Definition(
        "heading 1", f'{_HELD}{_set(0, 21, "center")}<w:outlineLvl w:val="0"/>', BOLD + CAPITALS
    )
    HEADING_2 = _Definition("heading 2", _heading(2, 14), BOLD)
    HEADING_3 = _Definition("heading 3", _heading(3, 12), BOLD + "<w:i/>")
    UNNUMBERED = _Definition(
        "Unnumbered Heading",
        f'{NO_NUMBER}{_set(0, 21, "center")}<w:outlineLvl w:val="9"/>',
        base="heading 1",
    )
    TITLE = _Definition("Title", _set(0, 12, "center"), BOLD + CAPITALS + size(18))
    SUBTITLE = _Definition("Subtitle", _set(18, 12, "center"), BOLD + size(16))
    COVER = _Definition("Title Page", _set(0, 6, "center"))
    CONTENTS_1 = _Definition("toc 1", _set(8, 0))
    CONTENTS_2 = _Definition("toc 2", _set(4, 0, left=5))
    HEADER = _Definition("header", _set(0, 0, "right"), _SMALL)
    CAPTION = _Definition("caption", _KEEP_LINES + _set(4, 4), _SMALL)
    TABLE_CAPTION = _Definition("Table Caption", _HELD + _set(8, 4), base="caption")
    FIGURE_CAPTION = _Definition("Figure Caption", _set(3, 14, "center"), base="caption")
    FIGURE = _Definition("Figure", KEEP_NEXT + _set(10, 0, "center"))
    CELL = _Definition("Table Text", _set(1, 1), _SMALL)
    COLUMN = _Definition("Table Heading", KEEP_NEXT + aligned("center"), BOLD, "Table Text")
    STEP = _Definition("Formula Title", _HELD)
    FORMULA = _Definition("Formula", _set(3, 8, "center"))
    WHERE = _Definition("Formula Symbols", '<w:ind w:firstLine="0"/>' + aligned("left"))
    ADVERSE = _Definition("Adverse Conclusion", _bar(RED) + _set(8, 8, left=3))
    FINDING = _Definition("Finding", _bar(GREY) + _set(0, 0, left=3), _SMALL)
    LISTING = _Definition(
        "Listing", _set(0, 0, left=11, first=-11), _MONO + "<w:noProof/>" + size(9)
    )


HEADINGS = (Style.HEADING_1, Style.HEADING_2, Style.HEADING_3)
CODE = _MONO + "<w:noProof/>" + size(10)
ASIDE = colour(GREY) + size(10)
_GRID = "Table Grid"


class Styles:
    """Styles go by name, for their ids differ with the language of the Word that saved them."""

    def __init__(self, word: Document) -> None:
        self._root: Element = word.styles.element
        self._found: dict[str, Element] = {
            (it.name_val or "").casefold(): it for it in self._root.style_lst if it.styleId
        }
        for style in Style:
            self._add_paragraph_style(style.value)
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        lines = "".join(f'<w:{it} w:val="single" w:sz="4" w:color="auto"/>' for it in sides)
        self._add(_GRID, "table", f"<w:tblPr><w:tblBorders>{lines}</w:tblBorders></w:tblPr>")
        self.grid = self._id(_GRID)
        self._number_headings(word)

    def paragraph(self, style: Style, content: str, layout: str = "") -> str:
        return paragraph(self._id(style.value.name), content, layout)

    def points(self, style: Style) -> float:
        return float(self._inherited(style, "w:sz/@w:val", "20").removesuffix("pt")) / 2

    def line_height(self, style: Style) -> float:
        """In millimetres."""
        spacing = self._inherited(
            style, "w:spacing[not(@w:lineRule='exact')]/@w:line", "240", "pPr"
        )
        return 1.15 * self.points(style) * POINT * float(spacing.removesuffix("pt")) / 240

    def typeface(self, style: Style) -> str:
        return self._inherited(style, "w:rFonts/@w:ascii", "")

    def _inherited(self, style: Style, path: str, default: str, kind: str = "rPr") -> str:
        seen, found = [], self._found[style.value.name.casefold()]
        while found is not None and found not in seen:
            if values := found.xpath(f"w:{kind}/{path}"):
                return str(values[0])
            seen.append(found)
            found = found.base_style
        values = self._root.xpath(f"w:docDefaults/w:{kind}Default/w:{kind}/{path}")
        return str(values[0]) if values else default

    def _id(self, name: str) -> str:
        return str(self._found[name.casefold()].styleId)

    def _add_paragraph_style(self, style: _Definition) -> None:
        links = f'<w:basedOn w:val="{escaped(self._id(style.base))}"/>' if style.base else ""
        if "outlineLvl" in style.layout:
            links += f'<w:next w:val="{escaped(self._id("Body Text"))}"/>'
        looks = style.looks
        if looks == _SMALL and self.points(Style.NORMAL) < 12:  # not larger than a template's text
            looks = ""
        properties = f"<w:pPr>{style.layout}</w:pPr><w:rPr>{looks}</w:rPr>"
        self._add(style.name, "paragraph", f"{links}<w:qFormat/>{properties}")

    def _add(self, name: str, kind: str, content: str) -> None:
        if name.casefold() in self._found:
            return
        key = name.title().replace(" ", "").replace("Toc", "TOC")
        while self._root.get_by_id(key) is not None:
            key += "_"
        head = f'<w:style w:type="{kind}" w:styleId="{key}"><w:name w:val="{name}"/>'
        (style,) = parsed(f"{head}{content}</w:style>")
        self._root.append(style)
        self._found[name.casefold()] = style

    def _number_headings(self, word: Document) -> None:
        """Word numbers them, so that a chapter can be added. A template's own list is kept."""
        headings = [self._found[style.value.name] for style in HEADINGS]
        own = 'w:pPr/w:numPr/w:numId[@w:val != "0"]/@w:val'
        if found := headings[0].xpath(own):
            key, bare = int(found[0]), [it for it in headings if not it.xpath(own)]
        else:
            key, bare = _new_list(word, [it.styleId for it in headings]), headings
        for heading in bare:
            numbered = heading.get_or_add_pPr().get_or_add_numPr()
            numbered.get_or_add_ilvl().val = headings.index(heading)
            numbered.get_or_add_numId().val = key


def _new_list(word: Document, styles: list[str]) -> int:
    lists = _lists(word)
    key = 1 + max(map(int, lists.xpath("w:abstractNum/@w:abstractNumId")), default=0)
    levels = "".join(
        f'<w:lvl w:ilvl="{n}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="{escaped(style)}"/><w:suff w:val="space"/>'
        f'<w:lvlText w:val="{"%1.%2.%3"[: 3 * n + 2]}"/><w:lvlJc w:val="left"/></w:lvl>'
        for n, style in enumerate(styles)
    )
    (outline,) = parsed(
        f'<w:abstractNum w:abstractNumId="{key}">'
        f'<w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
    )
    earlier = (qn("w:numPicBullet"), qn("w:abstractNum"))
    lists.insert(sum(it.tag in earlier for it in lists), outline)
    return int(lists.add_num(key).numId)


def _lists(word: Document) -> Element:
    """python-docx cannot make this part where a file has none."""
    if not any(it.reltype == RELATIONSHIP_TYPE.NUMBERING for it in word.part.rels.values()):
        name, root = PackURI("/word/numbering.xml"), parse_xml(f"<w:numbering {NAMESPACES}/>")
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, root, word.part.package)
        word.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    return word.part.numbering_part.element
