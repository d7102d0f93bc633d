"""What is shown over a name, and beside a profile's rows."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from railspec.core.i18n import _, amount
from railspec.core.source import Span
from railspec.lsp.analysis import Analysis, covers, filled
from railspec.model.line import Line
from railspec.model.schema import Declared, Slot
from railspec.report.chains.plain_text import place, value_text
from railspec.semantics.formulas import Template
from railspec.semantics.modules import Definition
from railspec.semantics.results import Calculated
from railspec.syntax import ast
from railspec.tools.explain import summaries


class Tip(NamedTuple):
    span: Span
    code: str = ""
    prose: str = ""
    """Markdown, and so never the user's own text."""


def tip(analysis: Analysis, offset: int) -> Tip | None:
    if found := analysis.definition_at(offset):
        return Tip(found[0], _declaration(analysis, found[1]))
    for node in reversed(analysis.nodes_at(offset)):
        if isinstance(node, ast.Member) and covers(node.name.span, offset):
            value = analysis.value(node)
            if isinstance(value, Calculated):
                return Tip(node.span, "\n".join(summaries.block(value.model, value.result)))
            if value is not None:
                return Tip(node.span, f"{node.span.text} = {value_text(value)}")
    entries = [it for it in filled(analysis.program.module) if covers(it.entry.span, offset)]
    if entries:
        entry, slot = entries[-1]
        # A block's own meaning belongs to its heading, not to every gap between its rows.
        body = getattr(entry, "body", None)
        if not (body and body.span.start < offset):
            span = getattr(entry, "name", None) or entry
            code = _worked_out(analysis, entry)
            return Tip(span.span if covers(span.span, offset) else entry.span, code, _prose(slot))
    return None


def _prose(slot: Slot) -> str:
    return ".\n\n".join(summaries.attribute(slot)) + "."


def _worked_out(analysis: Analysis, entry: ast.Entry) -> str:
    if isinstance(entry, ast.Attribute) and isinstance(entry.value, ast.Operation | ast.Call):
        if (value := analysis.value(entry.value)) is not None:
            return f"{entry.name.text} = {value_text(value)}"
    return ""


def _declaration(analysis: Analysis, definition: Definition) -> str:
    meaning = analysis.meaning(definition)
    if isinstance(meaning, Declared):
        results = (it for it in analysis.compilation.results.values() if it.model is meaning)
        text = "\n".join(summaries.block(meaning, next(results, None)))
    elif meaning is None or isinstance(meaning, Template):
        text = definition.node.span.text.partition("\n")[0].rstrip("{ ")
    else:
        text = f"let {definition.name} = {value_text(meaning)}"
    return f"{text}\n# {place(definition.span)}"


def row_ends(analysis: Analysis) -> Iterator[tuple[int, str]]:
    """For each row of a profile: where it ends in the text, and its number, chainage and level."""
    program = analysis.program
    for definition in program.module.definitions.values():
        line = analysis.meaning(definition) if definition.kind == "line" else None
        if not isinstance(line, Line):
            continue
        # The rows before a mistake are known. Those of a `like` or of a table stand elsewhere.
        whole, profile = definition.node.span, program.current(line.origin.place("profile"))
        unread = (it.span.start for it in ast.walk(definition.node) if isinstance(it, ast.Unread))
        end = min((at for at in unread if at > profile.start), default=whole.end)
        ends = zip(line.profile, line.breaks[1:], line.elevations[1:], strict=True)
        for number, (row, chainage, level) in enumerate(ends, 1):
            span = program.current(row.origin.span)
            if span.file is whole.file and whole.start < span.start < end and math.isfinite(level):
                text = _(
                    "№{number} ends at {chainage}, {elevation}",
                    number=number,
                    chainage=line.posts.picket(chainage) if math.isfinite(chainage) else "?",
                    elevation=amount(level, "m", 2),
                )
                yield span.end, text
