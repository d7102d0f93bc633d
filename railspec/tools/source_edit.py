"""A copy of a source with some entries put in or taken out. All else stays as it was typed."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from attrs import evolve, field

from railspec.compiler import compile_file
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log
from railspec.core.file_reading import read_source, relative_to
from railspec.core.file_writing import save_new
from railspec.core.source import SourceFile, Span
from railspec.semantics.program import inputs_of
from railspec.syntax import ast
from railspec.syntax.formatter.printer import tidy
from railspec.syntax.parser import parse, scan
from railspec.syntax.strings import quoted


class Refusal(Exception):
    """The work cannot be done. Its arguments are the diagnostics that say why."""

    @property
    def diagnostics(self) -> Sequence[Diagnostic]:
        return self.args


@define
class SourceEdit:
    source: SourceFile
    _edits: list[tuple[int, int, str]] = field(factory=list)

    def replace(self, span: Span, text: str) -> None:
        self._edits.append((span.start, span.end, text))

    def insert(self, offset: int, text: str) -> None:
        self._edits.append((offset, offset, text))

    def put(self, block: ast.Block, name: str, text: str) -> None:
        """In place of the entry of that name, or else at the block's end."""
        if old := _whole(ast.entry_named(block.body.entries, name)):
            self.replace(old, text)
        else:
            self.append(block, text)

    def append(self, block: ast.Block, text: str) -> None:
        if text:
            end = block.body.span.end - 1
            own_line = not self.source.text[:end].rpartition("\n")[2].strip()
            self.insert(end, "\n" * (not own_line) + "\n" * ("\n" in text) + f"{text}\n")

    def put_inline(self, block: ast.Block, name: str, text: str) -> None:
        """The same, with every line keeping its number, for the sake of diagnostics."""
        text = _on_one_line(text)
        if old := _whole(ast.entry_named(block.body.entries, name)):
            self.replace(old, text + "\n" * old.file.as_typed.count("\n", old.start, old.end))
        elif text:
            self.insert(block.body.span.end - 1, f"; {text}")

    def text(self, span: Span | None = None) -> str:
        parts, at = [], span.start if span else 0
        for start, end, new in sorted(self._edits, key=lambda edit: edit[0]):
            parts += [self.source.as_typed[at:start], new]
            at = end
        return "".join([*parts, self.source.as_typed[at : span.end if span else None]])

    def revised(self) -> SourceFile:
        return evolve(self.source, text=self.text())


def _on_one_line(text: str) -> str:
    """Without its comments."""
    lines = scan(SourceFile("", text))
    return "; ".join(
        "".join(" " * text[t.span.start - 1].isspace() + t.text for t in line) for line in lines
    )


def _whole(entry: ast.Entry | None) -> Span | None:
    body = getattr(entry, "body", None)
    return entry.span.to((body or entry).span) if entry else None


def save_revised(
    path: Path, out: Path, overwrite: bool, revise: Callable[[SourceFile], SourceFile], log: Log
) -> bool:
    def make() -> str:
        try:
            source = read_source(path, log)
            return _moved(revise(source), out.parent) if source else ""
        except Refusal as refusal:
            # How the terrain was read may be the very cause.
            read = (it for it in compile_file(path).diagnostics if it.code is Code.TABLE_READING)
            log.extend((*read, *refusal.diagnostics))
        except Abandoned:
            log.extend(compile_file(path).diagnostics)
        return ""

    return save_new(out, overwrite, make, log, inputs_of(path) if out.exists() else ())


def _moved(source: SourceFile, folder: Path) -> str:
    """The tidy text for a file in another folder, with its paths leading to the same files."""
    revision = SourceEdit(source)
    if (source.folder or Path()).resolve() != folder.resolve():
        for span, written in _paths(source):
            if not (Path(written).is_absolute() or PureWindowsPath(written).is_absolute()):
                path = relative_to(source, written).resolve()
                with suppress(ValueError):  # on another drive
                    path = Path(os.path.relpath(path, folder.resolve()))
                revision.replace(span, quoted(path.as_posix()))
    return tidy(revision.revised(), Log()) or revision.text()


def _paths(source: SourceFile) -> Iterator[tuple[Span, str]]:
    texts = [token.span for line in scan(source) for token in line if token.type == "STRING"]
    for node in ast.walk(*parse(source, Log()).declarations):
        match node:
            case ast.Use(standard=False):
                yield node.span, node.target
            case ast.FromFile():
                yield next(span for span in texts if span.start >= node.table.span.end), node.path
            case ast.Attribute(name=ast.Name(text="template"), value=ast.Text() as path):
                yield path.span, path.text
