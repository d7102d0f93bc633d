"""A line is compiled with a level profile first, so that the engine finds all that is fixed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from railspec.compiler import Compilation, compile_source
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, Severity, error, is_mistake
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span
from railspec.core.spelling import canonical, suggestion_or_choice
from railspec.engine.line.results import LineResult
from railspec.model.line import Line
from railspec.model.schema import WHOLE
from railspec.norms.checklist import design_of
from railspec.semantics.errors import Mistake
from railspec.semantics.program import analyse
from railspec.syntax import ast
from railspec.tools import rail_text
from railspec.tools.fit.limits import Limits, lacking
from railspec.tools.source_edit import Refusal

Progress = Callable[[str], object]


class Written(NamedTuple):
    """A line that may still lack its profile, and its declaration."""

    line: Line
    block: ast.Block


class Site(NamedTuple):
    start: float
    end: float
    mark: str
    """The station, as a row of the profile names it."""


def lines_of(source: SourceFile) -> dict[str, Written]:
    """Those of the file itself. A profile may be missing, or not suit the rest of its line."""
    log, lines = Log(), {}
    program = analyse(source, log)
    mistakes = [found for found in log if found.severity is Severity.ERROR]
    for name, definition in program.module.definitions.items():
        if definition.kind == "line" and isinstance(definition.node, ast.Block):
            with suppress(Mistake):
                line = program.lowering.meaning(definition, definition.span)
                assert isinstance(line, Line)
                lines[name] = Written(line, definition.node)
    # The draft will have the right length and a start elevation, and so judges of these.
    lengths = (Code.OFF_THE_LINE, Code.NO_DATA)
    unstarted = {it.line.origin.span for it in lines.values() if it.line.profile}
    mistakes = [m for m in mistakes if not (m.code is Code.MISSING and m.span in unstarted)]
    if any(line.origin.broken - {WHOLE, "profile"} for line, _block in lines.values()) or any(
        mistake.code not in lengths for mistake in mistakes
    ):
        raise Refusal(*mistakes)
    return lines


def named(lines: dict[str, Written], name: str, source: SourceFile) -> Written:
    if found := lines.get(canonical(name)):
        return found
    hint = suggestion_or_choice(name, lines) if lines else None
    message = _("this file has no line `{name}`", name=name)
    raise Refusal(error(Code.UNKNOWN_NAME, Span(source, 0, 0), message, hint))


def given_start_elevation(line: Line) -> float | None:
    return line.start_elevation if "start_elevation" in line.origin.places else None


def compiled(source: SourceFile) -> Compilation:
    compilation = compile_source(source, Log())
    if not compilation.understood:
        raise Refusal(*filter(is_mistake, compilation.diagnostics))
    return compilation


def limits_in(compilation: Compilation, name: str) -> Limits:
    result = compilation.results[name]
    assert isinstance(result, LineResult)
    if (design := design_of(result, compilation.results.values())) is None:
        raise lacking(result.model, _("add `norms = dbn2008`, with `use std.norms`"))
    return Limits.of(design)


def profile(breaks: Sequence[float], grades: Sequence[float], sites: Sequence[Site]) -> str:
    """A site is a row of its own, though its grade may run on."""

    def rows() -> Iterator[tuple[float, float, list[str]]]:
        edges = sorted(
            {round(at, 3) for at in (*breaks, *(at for site in sites for at in site[:2]))}
        )
        slope = 0
        for start, end in pairwise(edges):
            middle = (start + end) / 2
            while slope + 1 < len(grades) and breaks[slope + 1] < middle:
                slope += 1
            marks = [site.mark for site in sites if site.start < middle < site.end]
            yield round(end - start, 3), round(grades[slope], 6), marks

    return rail_text.profile(rows())
