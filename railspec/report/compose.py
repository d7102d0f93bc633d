"""Puts the chapters together."""

from railspec.compiler import Compilation
from railspec.core.file_writing import file_stem
from railspec.core.i18n import _
from railspec.engine.calculator import Result
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.operations.results import SectionResult
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.report.chapters import (
    checks,
    comparisons,
    inputs,
    lines,
    runs,
    sections,
    suburban,
    trains,
)
from railspec.report.document import Chapter, Document, KeyFigures, Listing
from railspec.report.phrases import file_name


def compose(compilation: Compilation) -> Document:
    stems: set[str] = set()
    parts = []
    for name, result in compilation.results.items():
        stem = file_stem(name)
        while stem.casefold() in stems:  # Windows takes `A` and `a` for one file
            stem += "_"
        stems.add(stem.casefold())
        parts.append(_parts(stem, result, compilation))
    front = [checks.findings(compilation)]
    chapters = [chapter for _figures, chapter in parts]
    if parts:
        front.append(Chapter(_("Key figures"), [figures for figures, _chapter in parts]))
        chapters.insert(0, inputs.chapter(result.model for result in compilation.results.values()))
    listings = [Chapter(file_name(s), [Listing(s)]) for s in compilation.sources]
    chapters += [checks.chapter(compilation), Chapter(_("Source files"), listings)]
    file = ". ".join(filter(None, (file_name(compilation.sources[0]), compilation.variant)))
    own = compilation.report
    cover = (own.title_ or own.title, own.author, own.organisation) if own else ()
    return Document(_("Explanatory note"), file, front, chapters, *(it or "" for it in cover))


def _parts(stem: str, result: Result, compilation: Compilation) -> tuple[KeyFigures, Chapter]:
    match result:
        case LineResult():
            every = (it for it in compilation.results.values() if isinstance(it, TrainResult))
            rated = [train for train in every if train.model.line is result.model]
            return lines.key_figures(result), lines.chapter(stem, result, rated)
        case TrainResult():
            return trains.key_figures(result), trains.chapter(stem, result)
        case RunResult():
            return runs.key_figures(result), runs.chapter(stem, result)
        case SectionResult():
            return sections.key_figures(result), sections.chapter(stem, result)
        case SuburbanResult():
            return suburban.key_figures(result), suburban.chapter(stem, result)
        case ComparisonResult():
            return comparisons.key_figures(result), comparisons.chapter(stem, result)
