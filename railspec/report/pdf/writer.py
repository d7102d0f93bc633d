"""The document as a PDF file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import asdict

from railspec.core.i18n import _
from railspec.report.document import Document
from railspec.report.pdf import trial_layout
from railspec.report.pdf.blocks import Blocks, Data
from railspec.report.pdf.compiling import compiler
from railspec.report.pdf.embedded_pages import is_long, with_pages_embedded
from railspec.report.pdf.figure_placement import with_figures_placed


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
    if not is_long(body):
        return _note(opening, with_figures_placed(body, trial_layout.ends))
    with TemporaryDirectory(prefix="railspec-") as name:
        return _note(opening, with_pages_embedded(body, Path(name)), Path(name))


def _note(opening: Data, body: Sequence[Data], folder: Path | None = None) -> bytes:
    pdf = compiler("report.typ", {"opening": opening, "body": body}, folder).compile(format="pdf")
    assert isinstance(pdf, bytes)
    return pdf
