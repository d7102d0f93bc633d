"""The texts that an editor holds, each analysed once for each state of them all."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from pathlib import Path

from attrs import field
from pygls import uris

from railspec.core.classes import define
from railspec.core.diagnostics import Diagnostic, Log
from railspec.core.file_reading import read_source, relative_to
from railspec.core.source import SourceFile, Span
from railspec.lsp.analysis import Analysis, real_name
from railspec.semantics.history import History
from railspec.syntax import ast

_MOST_FOLDERS = 2000
"""A rename looks no further for the files that use a name."""


def _source(uri: str, text: str) -> SourceFile:
    # The editor counts a byte-order mark that it sends as a column.
    text = re.sub("^\ufeff", " ", text)
    path = uris.to_fs_path(uri) if uri.startswith("file:") else None
    return SourceFile(path, text, Path(path).parent) if path else SourceFile(uri, text)


@define
class Snapshot:
    """It is replaced whole on any change, so nothing in it is ever stale."""

    texts: Mapping[str, str]
    """By address."""
    histories: Mapping[str, History] = field(factory=dict)

    def edited(self, texts: Mapping[str, str]) -> "Snapshot":
        return Snapshot(texts, {uri: self.histories.get(uri) or History() for uri in texts})

    @cached_property
    def analyses(self) -> dict[str, Analysis]:
        sources = {uri: _source(uri, text) for uri, text in self.texts.items()}
        unsaved = {real_name(source): source.text for source in sources.values()}
        return {
            uri: Analysis(source, unsaved, self.histories.get(uri))
            for uri, source in sources.items()
        }

    @cached_property
    def open_uris(self) -> dict[str, str]:
        return {real_name(analysis.source): uri for uri, analysis in self.analyses.items()}

    def neighbours(self, of: Analysis, folders: Iterable[Path], word: str) -> Iterator[Analysis]:
        """The open files, and the closed ones in these folders that hold this word."""
        yield from self.analyses.values()
        for path in {path for folder in folders for path in _rail_files(folder)}:
            if os.path.realpath(path) not in self.open_uris:
                if (source := read_source(path, Log())) and word in source.text:
                    yield Analysis(source, of.unsaved)


def _rail_files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in islice(os.walk(folder), _MOST_FOLDERS):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (Path(parent, name) for name in names if name.lower().endswith(".rail"))


def placed(
    analysis: Analysis, diagnostics: Iterable[Diagnostic]
) -> Iterator[tuple[Diagnostic, Span]]:
    """Each diagnostic, and where to show it: one of another file goes where that is named."""
    source = analysis.source
    for found in diagnostics:
        yield found, found.span if found.span.file is source else _naming(analysis, found.span.file)


def _naming(analysis: Analysis, other: SourceFile) -> Span:
    uses = []
    for node in ast.walk(*analysis.program.module.tree.declarations):
        if isinstance(node, ast.FromFile) or (isinstance(node, ast.Use) and not node.standard):
            written = node.path if isinstance(node, ast.FromFile) else node.target
            if os.path.realpath(relative_to(analysis.source, written)) == real_name(other):
                return node.span
            if isinstance(node, ast.Use):
                uses.append(node.span)
    return next(iter(uses), Span(analysis.source, 0, 0))
