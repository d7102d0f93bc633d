"""What the note says of each kind of result."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.file_writing import file_stem
from railspec.engine.calculator import Result
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.operations.results import SectionResult
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.model.line import Line
from railspec.model.schema import Declared
from railspec.model.train import Train
from railspec.report.chapters import comparisons, lines, runs, sections, suburban, trains
from railspec.report.chapters.findings import with_findings
from railspec.report.chapters.parts import Parts
from railspec.report.document import Chapter


class Summary(NamedTuple):
    heading: str
    task: str
    """For the introduction."""
    conclusions: Iterable[str]


def chapters(compilation: Compilation) -> Iterator[Chapter]:
    stems: set[str] = set()
    for name in _in_order(compilation):
        result = compilation.results[name]
        stem = file_stem(name)
        while stem.casefold() in stems:  # Windows takes `A` and `a` for one file
            stem += "_"
        stems.add(stem.casefold())
        chapter = with_findings(_chapter(stem, result, compilation), name, compilation)
        blocks = [
            evolve(it, name=f"{name}.{it.name}") if isinstance(it, Chapter) else it
            for it in chapter.blocks
        ]
        yield evolve(chapter, name=name, blocks=blocks)


def _in_order(compilation: Compilation) -> list[str]:
    """A new line's capacity and costs use its design train, so that comes first."""
    names: dict[Declared, str] = {
        result.model: name for name, result in compilation.results.items()
    }
    order = []
    for block, name in names.items():
        if isinstance(block, Line):
            trains = (
                link.target
                for link in (block.train, block.capacity and block.capacity.train)
                if link
            )
            order += [names[it] for it in trains if isinstance(it, Train) and it in names]
        order.append(name)
    return list(dict.fromkeys(order))


def _chapter(stem: str, result: Result, compilation: Compilation) -> Chapter:
    match result:
        case LineResult():
            return lines.chapter(stem, result, _rated_for(result, compilation))
        case TrainResult():
            return trains.chapter(stem, result)
        case RunResult():
            return runs.chapter(stem, result)
        case SectionResult():
            return sections.chapter(stem, result)
        case SuburbanResult():
            return suburban.chapter(stem, result)
        case ComparisonResult():
            return comparisons.chapter(stem, result)


def summary(result: Result, parts: Parts, compilation: Compilation) -> Summary:
    match result:
        case LineResult():
            found = lines.conclusions(result, _rated_for(result, compilation), parts)
            return Summary(lines.title(result), lines.task(result, parts), found)
        case TrainResult():
            found = trains.conclusions(result, parts)
            return Summary(trains.title(result), trains.task(result, parts), found)
        case RunResult():
            found = runs.conclusions(result, parts)
            return Summary(runs.title(result), runs.task(result, parts), found)
        case SectionResult():
            found = sections.conclusions.paragraphs(result, parts)
            return Summary(sections.title(result), sections.task(result, parts), found)
        case SuburbanResult():
            found = suburban.conclusions(result, parts)
            return Summary(suburban.title(result), suburban.task(parts), found)
        case ComparisonResult():
            found = comparisons.conclusions(result)
            return Summary(comparisons.title(result), comparisons.task(), found)


def _rated_for(line: LineResult, compilation: Compilation) -> list[TrainResult]:
    every = (it for it in compilation.results.values() if isinstance(it, TrainResult))
    return [train for train in every if train.model.line is line.model]
