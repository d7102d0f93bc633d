"""WordprocessingML in small pieces. Text gets into it only through `escaped`.

Word refuses properties that are out of the schema's order, so callers give them in that order.
"""

import zlib
from html import escape
from typing import Any

from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from railspec.core.i18n import _
from railspec.drawing.text_metrics import printable
from railspec.report.column_widths import POINT
from railspec.report.document import PAGES, Phrase
from railspec.report.notation import letter_and_index

Element = Any
"""A node of lxml, which has no types."""

BOLD = "<w:b/>"
KEEP_NEXT = "<w:keepNext/>"
NEW_PAGE = "<w:pageBreakBefore/>"
TAB = "<w:r><w:tab/></w:r>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
NAMESPACES = nsdecls("w", "m", "r", "wp", "a", "pic")


def parsed(markup: str) -> list[Element]:
    return list(parse_xml(f"<w:body {NAMESPACES}>{markup}</w:body>"))


def serialised(element: Element) -> str:
    _declaration, _end, markup = serialize_part_xml(element).decode().partition("?>")
    return markup.strip()


def escaped(text: str) -> str:
    return escape(printable(text.expandtabs(4)))


def twips(millimetres: float) -> int:
    return round(millimetres / POINT * 20)


def size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/>'


def colour(code: str) -> str:
    return f'<w:color w:val="{code.lstrip("#").upper()}"/>'


def font(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>'


def aligned(side: str) -> str:
    return f'<w:jc w:val="{side}"/>'


def _run(content: str, looks: str) -> str:
    return f"<w:r><w:rPr>{looks}</w:rPr>{content}</w:r>" if looks else f"<w:r>{content}</w:r>"


def run(text: str, looks: str = "") -> str:
    lines = (f'<w:t xml:space="preserve">{line}</w:t>' for line in escaped(text).split("\n"))
    return _run("<w:br/>".join(lines), looks) if text else ""


def paragraph(style: str, content: str, layout: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{escape(style)}"/>{layout}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {escaped(instruction)} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(instruction: str, cached: object) -> str:
    return field_start(instruction) + run(str(cached)) + FIELD_END


def bookmarked(name: str, key: int, content: str) -> str:
    """`key` is unique in the file."""
    return f'<w:bookmarkStart w:id="{key}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{key}"/>'


def bookmark_of(anchor: str) -> str:
    return f"_Ref{zlib.crc32(anchor.encode()):010}"


def counter(name: str, number: str) -> str:
    """`2.3`, as Word's own captions count: one that is added later renumbers those after it."""
    chapter, dot, n = number.rpartition(".")
    restart = r" \r 1" if n == "1" else ""
    return run(chapter + dot) + field(rf"SEQ {name}{restart} \* ARABIC", n)


def phrase(it: Phrase, code: str) -> str:
    """`code` is the looks of code."""
    if it.link == PAGES:
        before, _field, after = it.text.partition("{}")
        return run(before) + field("NUMPAGES", "") + run(after)
    if it.link:
        return field(rf"REF {bookmark_of(it.link)} \h", it.text)
    return run(it.text, code if it.code else BOLD * it.bold + "<w:i/>" * it.italic)


def symbol(notation: str, looks: str = "") -> str:
    letter, index = letter_and_index(notation)
    lowered = '<w:vertAlign w:val="subscript"/>'
    return run(letter, f"<w:i/>{looks}") + run(index, looks + lowered)


def unit(name: str) -> str:
    """What follows the name of a quantity."""
    return ", " + _(name).replace(" ", "\u00a0") if name else ""
