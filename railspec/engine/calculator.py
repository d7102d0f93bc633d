"""Calculates each block once, after those that it rests on.

An engine that few files need is imported by the first that does: that takes longer than a run.
"""

from collections.abc import Iterable
from typing import get_args

from attrs import field

from railspec.core.classes import define
from railspec.core.memo import Memo
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.line.survey import survey
from railspec.engine.operations.results import SectionResult
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.engine.traction.run import calculate_run
from railspec.engine.traction.train import calculate_train
from railspec.model.comparison import Comparison, Variant
from railspec.model.line import Line
from railspec.model.schema import Declared, Link
from railspec.model.section import Section
from railspec.model.suburban import Suburban
from railspec.model.train import Run, Train

Result = LineResult | TrainResult | RunResult | SectionResult | SuburbanResult | ComparisonResult

RESULT_TYPES: dict[str, type] = {it.__annotations__["model"].kind: it for it in get_args(Result)}
"""By the kind of block."""


@define
class Calculator:
    run_backward: frozenset[str] = frozenset()
    """The names of the trains that a run takes backward over their own line."""
    memo: Memo = field(factory=Memo)
    """Shared with the calculators of other variants, or of the file before an edit."""
    results: dict[Declared, Result | None] = field(factory=dict)
    """Each after those that it rests on."""
    _surveys: dict[Line, LineResult] = field(factory=dict)
    _done: set[Declared] = field(factory=set)

    @classmethod
    def of(cls, blocks: Iterable[Declared], memo: Memo) -> "Calculator":
        runs = (it for it in blocks if isinstance(it, Run) and it.running_line is it.train.line)
        return cls(frozenset(run.train.name for run in runs if run.backward), memo)

    def result(self, block: Declared) -> Result | None:
        """None for a block that is only data, and for one whose train has no mass."""
        if block not in self._done:
            if isinstance(block, Line):
                self._done.add(block)  # it is not tried again if a formula fails
            self.results[block] = self._calculate(block)
            self._done.add(block)
        return self.results.get(block)

    def line(self, line: Line) -> LineResult:
        """As far as it does not depend on a train."""
        if line not in self._surveys:
            self._surveys[line] = self.memo.call(survey, line)
            self.results.setdefault(line, None)
        return self._surveys[line]

    def unfinished(self) -> Line | None:
        """A line that was surveyed for another block's sake, and is yet to be completed."""
        return next((line for line in self._surveys if line not in self._done), None)

    def _linked(self, link: Link | None) -> TrainResult | None:
        train = link.target if link else None
        result = self.train(train) if isinstance(train, Train) else None
        return result if result and result.completed else None

    def _line(self, line: Line) -> LineResult:
        result = self.line(line)
        if line.capacity is None and line.prices is None:
            return result
        from railspec.engine.line import completion

        train = self._linked(line.capacity.train if line.capacity else None)
        result = self.memo.call(completion.with_capacity, result, train)
        return self.memo.call(completion.with_costs, result, self._linked(line.train))

    def _comparison(self, comparison: Comparison) -> ComparisonResult:
        from railspec.engine.comparison.ranking import Entry, compare
        from railspec.engine.line.completion import operation

        def entry(variant: Variant) -> Entry:
            line = self.result(variant.line) if variant.line else None
            if not isinstance(line, LineResult):
                return Entry(comparison, variant, None, None)
            return Entry(comparison, variant, line, operation(line, self._linked(line.model.train)))

        return compare(comparison, [entry(variant) for variant in comparison.variants])

    def _section(self, section: Section) -> SectionResult | None:
        from railspec.engine.operations.section import calculate_section

        line = self.line(section.running_line) if section.running_line else None
        hauler = self.train(section.train) if section.train else None
        massless = hauler is not None and not hauler.completed
        return None if massless else self.memo.call(calculate_section, section, line, hauler)

    def train(self, train: Train) -> TrainResult:
        result = self.result(train)
        assert isinstance(result, TrainResult)
        return result

    def _calculate(self, block: Declared) -> Result | None:
        match block:
            case Line():
                return self._line(block)
            case Comparison():
                return self._comparison(block)
            case Train():
                own = self.line(block.line) if block.line else None
                return self.memo.call(calculate_train, block, own, block.name in self.run_backward)
            case Run():
                line, train = self.line(block.running_line), self.train(block.train)
                return (
                    self.memo.call(calculate_run, block, train, line) if train.completed else None
                )
            case Section():
                return self._section(block)
            case Suburban():
                from railspec.engine.suburban.line import calculate_suburban

                return self.memo.call(calculate_suburban, block)
        return None
