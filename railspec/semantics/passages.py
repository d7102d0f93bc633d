"""Finds the author's own text for the report: in quotes, or in a file."""

import re
from itertools import islice

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, warning
from railspec.core.file_reading import read_source, relative_to
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.model.report import Passage
from railspec.model.schema import Slot
from railspec.semantics import schema_errors
from railspec.semantics.errors import Mistake
from railspec.semantics.plausibility.texts import damaged_text
from railspec.syntax import ast

_TEXT_FILES = (".md", ".txt", ".markdown")
_OFFICE_FILES = (".doc", ".docx", ".odt", ".rtf", ".pdf")


def read_passage(entry: ast.Attribute | ast.FromFile, slot: Slot, log: Log) -> Passage:
    if isinstance(entry, ast.FromFile):
        return (_from_file(entry, log),)
    spans = []
    for node in entry.value.items if isinstance(entry.value, ast.List) else [entry.value]:
        if not isinstance(node, ast.Text) or entry.body:
            raise Mistake(schema_errors.wrong_form(slot, node.span))
        if damage := damaged_text(node.text, node.span):
            log.add(damage)
        if node.text.casefold().endswith(_TEXT_FILES + _OFFICE_FILES) and " " not in node.text:
            message = _("this is printed as it stands, and no file is read")
            hint = _("write `{mended}`", mended=f"{slot.name} from {node.span.text}")
            log.add(warning(Code.REPORT_TEXT, node.span, message, hint))
        spans.append(Span(node.span.file, node.span.start + 1, node.span.end - 1))
    return tuple(spans)


def _from_file(entry: ast.FromFile, log: Log) -> Span:
    path = relative_to(entry.span.file, entry.path)
    if path.suffix.casefold() in _OFFICE_FILES:
        message = _("text is read only from Markdown and plain text files")
        hint = _("save it as plain text, `.txt`, and name that file")
        raise Mistake(error(Code.FOREIGN_FORMAT, entry.span, message, hint))
    if (source := read_source(path, log, entry.span)) is None:
        raise Mistake
    if not source.text.strip():
        message = _("`{path}` holds no text", path=entry.path)
        log.add(warning(Code.REPORT_TEXT, entry.span, message, _("write the text, and save it")))
    words = re.finditer(r"[^ \n]+", source.text)
    damaged = (damaged_text(it[0], Span(source, *it.span())) for it in words)
    log.extend(islice(filter(None, damaged), 1))
    return Span(source, 0, len(source.text))
