"""What a build writes."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path, PurePosixPath

from railspec.compiler import Compilation
from railspec.core.diagnostics import Log
from railspec.core.file_writing import Contents, Written, overwritten_inputs, unwritable
from railspec.core.output_folder import FIGURES, publish
from railspec.core.records import json_pieces

SCHEMA = 1
_GEOMETRY = frozenset(("landxml", "geojson"))
_DATA = _GEOMETRY | {"json"}
"""The formats that need no document."""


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
        return undrawn and not _DATA.issuperset(formats)

    try:
        return publish(folder, contents, log, obsolete)
    except OSError as failure:
        log.add(unwritable(folder, failure))
        return ()


def render(
    compilation: Compilation, formats: Collection[str], template: Path | None, log: Log
) -> dict[str, Contents]:
    """The contents of each file, by its path in the output folder. Of no use after an error."""
    files: dict[str, Written] = {}
    if not _DATA.issuperset(formats):
        from railspec.report.formats import documents

        files |= documents(compilation, formats, template, log)
    if not _GEOMETRY.isdisjoint(formats):
        from railspec.report.exports import exports

        files |= exports(compilation, formats, log)
    if "json" in formats:
        files["results.json"] = results_json(compilation)
    return {name: _encoded(data) for name, data in files.items()}


def _encoded(data: Written) -> Contents:
    if isinstance(data, Iterator):
        return (piece.encode("utf-8", "replace") for piece in data)
    return data.encode("utf-8", "replace") if isinstance(data, str) else data
