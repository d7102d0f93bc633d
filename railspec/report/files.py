"""What a build writes."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath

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
from railspec.core.file_writing import Contents, overwritten_inputs, unwritable
from railspec.core.i18n import _
from railspec.core.output_folder import FIGURES, publish
from railspec.core.records import json_pieces
from railspec.drawing import dot
from railspec.drawing.svg import to_svg
from railspec.report.compose import compose
from railspec.report.document import Document, Figure

SCHEMA = 1

_Written = str | bytes | Iterator[str]


def results_json(compilation: Compilation) -> Iterator[str]:
    diagnostics = [diagnostic.to_json() for diagnostic in compilation.diagnostics]
    yield from json_pieces(
        {"schema": SCHEMA, "results": compilation.results, "diagnostics": diagnostics}
    )
    yield "\n"


def write(
    compilation: Compilation,
    folder: Path,
    formats: Collection[str],
    template: Path | None,
    log: Log,
    other_inputs: Iterable[Path] = (),
) -> tuple[Path, ...]:
    """All files, or none; and none for a source that cannot be understood."""
    if not (compilation.program and compilation.understood):
        return ()
    own = Log()
    contents = render(compilation, formats, template, own)
    inputs = [*compilation.program.input_files(), *filter(None, [template]), *other_inputs]
    own.extend(overwritten_inputs((folder / name for name in contents), inputs))
    log.extend(own)
    if own.has_errors:
        return ()
    stems = {PurePosixPath(name).stem for name in contents}

    def obsolete(name: str) -> bool:
        """A build of the results alone knows no figures, and leaves them to their report."""
        undrawn = name.startswith(FIGURES) and PurePosixPath(name).stem not in stems
        return undrawn and set(formats) != {"json"}

    try:
        return publish(folder, contents, log, obsolete)
    except OSError as failure:
        log.add(unwritable(folder, failure))
        return ()


def render(
    compilation: Compilation, formats: Collection[str], template: Path | None, log: Log
) -> dict[str, Contents]:
    """The contents of each file, by its path in the output folder. Of no use after an error."""
    files: dict[str, _Written] = {}
    place = whole_file(Path(compilation.sources[0].name))
    try:
        if set(formats) != {"json"}:
            files |= _documents(compilation, formats, template, log)
    except dot.NoGraphviz:
        message = _("cannot draw the diagrams: Graphviz is not installed")
        hint = _("install Graphviz, and put its `neato` on the PATH")
        log.add(error(Code.UNWRITABLE_OUTPUT, place, message, hint))
    except ModuleNotFoundError as missing:
        if missing.name != "ezdxf":
            raise
        message = _("cannot write DXF: the extra `cad` is not installed")
        hint = _('in the folder of railspec, run `pip install ".[cad]"`')
        log.add(error(Code.UNWRITABLE_OUTPUT, place, message, hint))
    if "json" in formats:
        files["results.json"] = results_json(compilation)
    return {name: _encoded(data) for name, data in files.items()}


def _encoded(data: _Written) -> Contents:
    if isinstance(data, Iterator):
        return (piece.encode("utf-8", "replace") for piece in data)
    return data.encode("utf-8", "replace") if isinstance(data, str) else data


def _documents(
    compilation: Compilation, formats: Collection[str], template: Path | None, log: Log
) -> dict[str, _Written]:
    """Each writer is imported only when it is wanted."""
    document = compose(compilation)
    figures = [block for block in document.blocks() if isinstance(block, Figure)]
    files: dict[str, _Written] = {}
    pictures = {}
    for figure in figures:
        if figure.graphviz:
            source = dot.to_dot(figure.drawing, figure.name.rpartition(".")[2])
            files[f"figures/{figure.name}.dot"] = source
            pictures[figure.name] = dot.render(source)
        else:
            pictures[figure.name] = to_svg(figure.drawing)
        files[f"figures/{figure.name}.svg"] = pictures[figure.name]
    if "html" in formats:
        from railspec.report.html.writer import to_html

        files["report.html"] = to_html(document, pictures)
    if "docx" in formats:
        files["report.docx"] = _word(compilation, document, pictures, template, log)
    if "pdf" in formats:
        from railspec.report.pdf.writer import to_pdf

        files["report.pdf"] = to_pdf(document, pictures)
    if "xlsx" in formats:
        from railspec.report.workbook import to_xlsx

        files["tables.xlsx"] = to_xlsx(document)
    if "md" in formats:
        from railspec.report.markdown import to_markdown

        files["report.md"] = to_markdown(document)
    if "dxf" in formats:
        from railspec.drawing.dxf import to_dxf

        files |= {
            f"figures/{it.name}.dxf": to_dxf(it.drawing, it.caption)
            for it in figures
            if it.drawing.layers
        }
    return files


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
