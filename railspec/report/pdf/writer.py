"""Hands the document to Typst. It goes as data, so no text in it is ever read as markup."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import typst
from attrs import asdict

from railspec.core.i18n import _, language
from railspec.drawing.text_metrics import printable
from railspec.report.column_widths import LONGEST_WORD
from railspec.report.document import Document
from railspec.report.paper import UPRIGHT
from railspec.report.pdf.blocks import Blocks, Data
from railspec.report.pdf.figure_placement import End, with_figures_placed

_TEMPLATE = Path(__file__).parent / "template" / "report.typ"


def to_pdf(document: Document, pictures: Mapping[str, str]) -> bytes:
    """`pictures` holds the SVG of each figure, by its name."""
    blocks = Blocks(pictures)
    front = [block for chapter in document.front for block in blocks.chapter(chapter)]
    body = [block for chapter in document.chapters for block in blocks.chapter(chapter)]
    opening = {
        "title-page": asdict(document.title_page),
        "author": document.author,
        "full-title": document.full_title,
        "front": front,
        "contents": _("Contents"),
    }
    pdf = _compiler(opening, with_figures_placed(body, _ends)).compile(format="pdf")
    assert isinstance(pdf, bytes)
    return pdf


def _ends(blocks: Sequence[Data]) -> list[End]:
    found = _compiler(None, blocks).query("<end>", field="value")
    return [End(*end) for end in json.loads(found)]


def _compiler(opening: Data | None, body: Sequence[Data]) -> typst.Compiler:
    """Without an opening, the body is set only to be measured."""
    data = {
        "language": language(),
        "paper": asdict(UPRIGHT),
        "longest-word": LONGEST_WORD,
        "opening": opening,
        "body": body,
    }
    inputs = {"document": json.dumps(_printable(data), ensure_ascii=False)}
    return typst.Compiler(_TEMPLATE, font_paths=_fonts(), sys_inputs=inputs)


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def _printable(data: object) -> object:
    match data:
        case str():
            return data if data.isprintable() else printable(data.expandtabs(4))
        case dict():
            return {key: _printable(value) for key, value in data.items()}
        case list() | tuple():
            return [_printable(item) for item in data]
    return data
