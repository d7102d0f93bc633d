"""Between the compiler's places and messages, and the protocol's."""

import os
from collections.abc import Iterable, Mapping

from lsprotocol import types
from pygls import uris
from pygls.workspace import PositionCodec

from railspec.core.classes import frozen
from railspec.core.diagnostics import Diagnostic, Severity
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span, bundled
from railspec.lsp.analysis import Edit, real_name

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.NOTE: types.DiagnosticSeverity.Information,
}


@frozen
class Translator:
    codec: PositionCodec
    """Counts a line in the units that the editor chose: most often UTF-16's."""
    open_uris: Mapping[str, str]
    """By real name. An editor knows a file only by its own spelling of the address."""

    def uri(self, source: SourceFile) -> str:
        path = source.name
        if source.standard:
            name = source.name.removeprefix("std.")
            path = str(bundled("stdlib") / (f"tables/{name}" if "." in name else f"{name}.rail"))
        known = self.open_uris.get(real_name(source))
        return known or uris.from_fs_path(os.path.abspath(path)) or ""  # noqa: PTH100

    def position(self, source: SourceFile, offset: int) -> types.Position:
        line, column = source.locate(offset)
        before = "" if source.sheet is not None else source.line_text(line)[: column - 1]
        return types.Position(line - 1, self.codec.client_num_units(before))

    def offset(self, source: SourceFile, position: types.Position) -> int:
        if position.line >= source.locate(len(source.text))[0]:
            return len(source.text)
        offset, units = source.line_start(position.line + 1), 0
        for letter in source.line_text(position.line + 1):
            if (units := units + self.codec.client_num_units(letter)) > position.character:
                break
            offset += 1
        return offset

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.file, span.start), self.position(span.file, span.end))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.file), self.range(span))

    def edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.span), edit.text)

    def edits(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        changes: dict[str, list[types.TextEdit]] = {}
        for edit in edits:
            changes.setdefault(self.uri(edit.span.file), []).append(self.edit(edit))
        return types.WorkspaceEdit(changes=changes)

    def diagnostic(self, found: Diagnostic, shown_at: Span) -> types.Diagnostic:
        lines = [found.message, *found.notes]
        if found.hint:
            lines.append(f"{_('hint')}: {found.hint}")
        related = [(label.span, label.text) for label in found.related]
        if shown_at != found.span:
            lines[0] = f"{os.path.basename(found.file)}:{found.line}: {lines[0]}"  # noqa: PTH119
            related.insert(0, (found.span, found.message))
        return types.Diagnostic(
            self.range(shown_at),
            "\n".join(lines),
            _SEVERITIES[found.severity],
            found.code.value,
            source="railspec",
            related_information=[
                types.DiagnosticRelatedInformation(self.location(span), text)
                for span, text in related
            ],
        )
