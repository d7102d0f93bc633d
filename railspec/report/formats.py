"""The document in each format that is wanted, and its figures."""

import tempfile
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.file_reading import (
    Unreadable,
    read_bytes,
    relative_to,
    unreadable,
    whole_file,
)
from railspec.core.file_writing import Written, unwritable
from railspec.core.i18n import _
from railspec.core.output_folder import FIGURES
from railspec.drawing import dot
from railspec.drawing.svg import to_svg
from railspec.report.compose import compose
from railspec.report.document import Document, Figure

if TYPE_CHECKING:
    from railspec.report.html.writer import Locate


def documents(
    compilation: Compilation, formats: Collection[str], template: Path | None, log: Log
) -> dict[str, Written]:
    with _missing_programs_told(compilation, log):
        return _documents(compilation, formats, template, log)
    return {}


def live_html(compilation: Compilation, locate: "Locate", log: Log) -> str:
    """For the preview. Empty where the log says why."""
    from railspec.report.html.writer import to_html

    with _missing_programs_told(compilation, log):
        document = compose(compilation)
        pictures = {
            it.name: _picture(it, _render_once)[0]
            for it in document.blocks()
            if isinstance(it, Figure)
        }
        return "".join(to_html(document, pictures, compilation, locate))
    return ""


_render_once = lru_cache(maxsize=8)(dot.render)
"""Most edits leave a preview's diagrams as they were."""


def _picture(figure: Figure, render: Callable[[str], str] = dot.render) -> tuple[str, str | None]:
    """Its SVG; and its DOT, where Graphviz draws it."""
    if not figure.graphviz:
        return to_svg(figure.drawing), None
    source = dot.to_dot(figure.drawing, figure.name.rpartition(".")[2])
    return render(source), source


@contextmanager
def _missing_programs_told(compilation: Compilation, log: Log) -> Iterator[None]:
    try:
        yield
        return
    except dot.NoGraphviz:
        message = _("cannot draw the diagrams: Graphviz is not installed")
        hint = _("install Graphviz, and put its `neato` on the PATH")
    except ModuleNotFoundError as missing:
        if missing.name != "ezdxf":
            raise
        message = _("cannot write DXF: the extra `cad` is not installed")
        hint = _('in the folder of railspec, run `pip install ".[cad]"`')
    place = whole_file(Path(compilation.sources[0].name))
    log.add(error(Code.UNWRITABLE_OUTPUT, place, message, hint))


def _documents(
    compilation: Compilation, formats: Collection[str], template: Path | None, log: Log
) -> dict[str, Written]:
    """Each writer is imported only when it is wanted."""
    document = compose(compilation)
    figures = [block for block in document.blocks() if isinstance(block, Figure)]
    files: dict[str, Written] = {}
    pictures = {}
    for figure in figures:
        pictures[figure.name], source = _picture(figure)
        if source:
            files[f"{FIGURES}{figure.name}.dot"] = source
        files[f"{FIGURES}{figure.name}.svg"] = pictures[figure.name]
    if "html" in formats:
        from railspec.report.html.writer import to_html

        files["report.html"] = to_html(document, pictures, compilation)
    if "docx" in formats:
        files["report.docx"] = _word(compilation, document, pictures, template, log)
    if "pdf" in formats:
        files["report.pdf"] = _pdf(document, pictures, log)
    if "xlsx" in formats:
        from railspec.report.workbook import to_xlsx

        files["tables.xlsx"] = to_xlsx(document)
    if "md" in formats:
        from railspec.report.markdown import to_markdown

        files["report.md"] = to_markdown(document)
    if "dxf" in formats:
        from railspec.drawing.dxf import to_dxf

        files |= {
            f"{FIGURES}{it.name}.dxf": to_dxf(it.drawing, it.caption)
            for it in figures
            if it.drawing.layers
        }
    return files


def _pdf(document: Document, pictures: Mapping[str, str], log: Log) -> bytes:
    from railspec.report.pdf.writer import to_pdf

    try:
        return to_pdf(document, pictures)
    except OSError as failure:  # a long note needs temporary files
        log.add(unwritable(Path(tempfile.tempdir or "."), failure))
        return b""


def _word(
    compilation: Compilation,
    document: Document,
    pictures: Mapping[str, str],
    template: Path | None,
    log: Log,
) -> bytes:
    from railspec.report.word.writer import to_docx

    own, named_at = compilation.report, None
    if template is None and own and own.template:
        named_at = own.origin.place("template")
        template = relative_to(named_at.file, own.template)
    try:
        return to_docx(document, pictures, read_bytes(template) if template else None)
    except Unreadable as failure:
        log.add(unreadable(template or Path(), failure, named_at))
        return b""
