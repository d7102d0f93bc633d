"""Quick fixes. What a hint quotes is tried in the text, and offered if it mends the mistake."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import nearest
from railspec.engine.calculator import RESULT_TYPES
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.clause_entries import clause_of
from railspec.lsp.analysis import Analysis, Edit
from railspec.semantics.program import analyse
from railspec.semantics.requirements import check_requirements
from railspec.syntax import ast

_MOST_TRIED = 6
_OF_A_CLAUSE = (Code.MALFORMED_TABLE, Code.AMBIGUOUS_NAME)
"""What may be said of a whole file, at the place that names it."""


def fixes(analysis: Analysis, diagnostic: Diagnostic) -> Iterator[tuple[str, Edit]]:
    """Each with its title."""
    quoted = [text for text in re.findall("`([^`]+)`", diagnostic.hint or "") if "…" not in text]
    if diagnostic.span.file is not analysis.source or diagnostic.code in _OF_A_CLAUSE:
        yield from _clauses(analysis, quoted)
    if diagnostic.span.file is not analysis.source:
        return
    whole, tried = analysis.source.text, set()
    if not quoted or diagnostic.code not in (before := _faults(analysis, whole)):
        return
    for text in quoted[:_MOST_TRIED]:
        for title, edit in _candidate_edits(analysis, diagnostic, text):
            mended = whole[: edit.span.start] + edit.text + whole[edit.span.end :]
            after = before if mended in tried else _faults(analysis, mended)
            tried.add(mended)
            if not after - before and (after != before or text.startswith("use ")):
                yield title, edit
                break


def _clauses(analysis: Analysis, quoted: list[str]) -> Iterator[tuple[str, Edit]]:
    """A hint about a table quotes the whole `from` clause that settles it."""
    for node in ast.walk(*analysis.program.module.tree.declarations):
        if not isinstance(node, ast.FromFile) or not (clause := clause_of(node, Log())):
            continue
        span = node.span.to(node.body.span) if node.body else node.span
        comments = [it for it in re.findall(r'"(?:\\.|[^"\\\n])*"|(#.*)', span.text) if it]
        kept = "".join(f"{comment}\n{' ' * span.indent}" for comment in comments)
        opening = str(Clause(clause.opening, clause.sheet))
        for text in quoted:
            if re.match(re.escape(opening) + r"( \{| sheet )", text):
                yield _("Write `{text}`", text=text), Edit(span, kept + text)


def _keeps_intent(diagnostic: Diagnostic, text: str) -> bool:
    """A hint may quote a mere example: `m` is no mend for `kilometres`, nor `850 m` for `3 t`."""
    typed = diagnostic.span.text
    if diagnostic.code is Code.WRONG_UNIT or re.findall(r"\d", typed) != re.findall(r"\d", text):
        return diagnostic.code is Code.UNKNOWN_NAME and nearest(typed, [text]) is not None
    if sorted(typed) == sorted(text):
        return True
    is_choice = diagnostic.code is Code.WRONG_VALUE and text.isidentifier()
    return is_choice or typed in text or nearest(typed, [text]) is not None


def _faults(analysis: Analysis, text: str) -> Counter[str]:
    """All that can be found without calculating."""
    log = Log()
    with suppress(Abandoned):
        program = analyse(evolve(analysis.source, text=text), log, analysis.unsaved)
        check_requirements(program, lambda block: None, RESULT_TYPES)
    return Counter(found.code for found in log if found.severity != "note")


def use_line(analysis: Analysis, module: str) -> Edit:
    """Before the first declaration, so that a comment at the top stays there."""
    source = analysis.source
    declarations = analysis.program.module.tree.declarations
    start = source.line_start(declarations[0].span.line) if declarations else 0
    return Edit(Span(source, start, start), f"use {module}\n")


def _candidate_edits(
    analysis: Analysis, diagnostic: Diagnostic, text: str
) -> Iterator[tuple[str, Edit]]:
    span, source = diagnostic.span, analysis.source
    add = _("Add `{text}`", text=text)
    if text.startswith("use std."):
        yield add, use_line(analysis, text.removeprefix("use "))
        return
    if text == "}" and (number := re.search(r"\d+", diagnostic.hint or "")):
        end = source.line_start(int(number[0])) + len(source.line_text(int(number[0])))
        yield add, Edit(Span(source, end, end), "\n}")
        return
    if _keeps_intent(diagnostic, text):
        yield _("Write `{text}`", text=text), Edit(span, text)
    yield add, Edit(Span(source, span.end, span.end), f" {text}")
    for node in analysis.nodes_at(span.start)[:1]:
        if isinstance(node, ast.Block):
            inside = node.body.span.start + 1
            multiline = "\n" in node.body.span.text
            yield (
                add,
                Edit(Span(source, inside, inside), f"\n  {text}" if multiline else f" {text};"),
            )
