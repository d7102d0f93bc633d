"""What one variant comes to: the values to show, and the findings on all that they rest on."""

import math
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from attrs import evolve

from railspec.compiler import calculating, verdicts_of
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log, Severity, is_mistake
from railspec.core.i18n import _, listed
from railspec.core.source import typed
from railspec.engine.calculator import RESULT_TYPES, Calculator, Result
from railspec.model import schema
from railspec.model.line import Line
from railspec.model.schema import Declared
from railspec.model.train import Run, Train
from railspec.norms import checklist
from railspec.semantics import names
from railspec.semantics.errors import Meanings, Mistake
from railspec.semantics.evaluation import wrong_value
from railspec.semantics.lowering import Lowering
from railspec.semantics.modules import Definition, Module
from railspec.semantics.program import Program
from railspec.semantics.quantities import Quantity
from railspec.semantics.requirements import check_requirements
from railspec.semantics.results import ResultEvaluator
from railspec.syntax import ast
from railspec.tools.sweep.reports import write_report
from railspec.tools.sweep.request import Plan, expression
from railspec.tools.sweep.variants import Amender, Variant

_REMEMBERED = 300
"""New declarations, results and verdicts. Then the old are forgotten, to keep memory level."""

Shown = Quantity | str | bool | None
_Calculate = Callable[[Declared], Result | None]


class Answer(NamedTuple):
    shown: Sequence[Shown]
    errors: Sequence[str]
    warnings: Sequence[str] = ()
    reported: bool = False
    kept: Sequence[Diagnostic] = ()
    """The notes on the user's files that its report took the place of."""
    unmet: Sequence[str] = ()
    """The file's requirements that do not hold for it."""

    @property
    def failures(self) -> list[str]:
        return [*self.errors, *self.unmet]


@define
class Answerer:
    amender: Amender
    shown: Sequence[ast.Expression]
    named: Sequence[Definition]
    """By the shown expressions and the requirements."""
    has_requirements: bool

    @classmethod
    def of(cls, plan: Plan, program: Program) -> "Answerer":
        shown = [expression(typed(text), Log()) for text in plan.shown]
        required = [it for it in program.module.tree.declarations if isinstance(it, ast.Require)]
        nodes = list(ast.walk(*shown, *required))
        members = {node.name for node in nodes if isinstance(node, ast.Member)}
        words = (it.text for it in nodes if isinstance(it, ast.Name) and it not in members)
        named = [it for word in words for it in names.lookup(word, None, program.module)]
        everything = program.module.definitions.values()
        amender = Amender.of(plan, program, everything if plan.reports else named)
        return cls(amender, shown, named, bool(required))

    def answers(self, numbers: Sequence[int]) -> list[Answer]:
        """Stage by stage for all of them: a processor is a fifth quicker at what it just did."""
        amender, memo = self.amender, self.amender.program.memo
        if len(amender.meanings) + memo.added > _REMEMBERED:
            amender.meanings = {}
            memo.age()
        variants = [amender.variant(number) for number in numbers]
        for stage in zip_longest(*map(self._calculations, variants)):
            for calculate, block in filter(None, stage):
                calculate(block)
        return [self._answer(variant) for variant in variants]

    def _calculating(self, lowering: Lowering, log: Log) -> _Calculate:
        """A train's mass depends on the directions of all its runs, shown or not."""
        runs = _blocks_of(["run"], self.amender.program.module, evolve(lowering, log=Log()))
        return calculating(Calculator.of(runs, self.amender.program.memo), log)

    def _calculations(self, variant: Variant) -> list[tuple[_Calculate, Declared]]:
        if (lowering := variant.lowering) is None or variant.log.has_errors:
            return []
        calculate = self._calculating(lowering, Log())  # its failures are met again, and told
        meanings = (lowering.meaning(it, it.span) for it in self.named)
        blocks = (it for it in meanings if isinstance(it, Declared) and not it.origin.broken)
        return [(calculate, it) for it in schema.underlying(blocks) if it.kind in RESULT_TYPES]

    def _answer(self, variant: Variant) -> Answer:
        (number, lowering, source, faults, log), plan = variant, self.amender.plan
        shown: Sequence[Shown] = [None] * len(self.shown)
        reported, unmet = False, list[Diagnostic]()
        with suppress(Abandoned):
            if lowering and not log.has_errors:
                shown, unmet = self.values(lowering, log), self.unmet(lowering)
            if lowering and plan.reports and not any(map(is_mistake, log)):
                # A requirement that does not suit this variant is not to cost it its report.
                unread = [it.span for it in unmet if is_mistake(it)]
                program = self.amender.program.amended(lowering, source, unread)
                reported = write_report(plan, number, program, self.amender.input_files, log)
        errors = [*faults, *_told((it for it in log if it not in unmet), Severity.ERROR)]
        kept = [it for it in log if it.code is Code.FILE_KEPT] if reported else []
        return Answer(
            shown, errors, _told(log, Severity.WARNING), reported, kept, [*map(_unmet, unmet)]
        )

    def unmet(self, lowering: Lowering) -> list[Diagnostic]:
        if not self.has_requirements:
            return []
        log = Log()
        program = evolve(self.amender.program, lowering=evolve(lowering, log=log))
        check_requirements(program, self._calculating(lowering, Log()), RESULT_TYPES)
        return [it for it in log if it.severity is Severity.ERROR]

    def values(self, lowering: Lowering, log: Log) -> list[Shown]:
        calculate, asked = self._calculating(lowering, log), []

        def recording(block: Declared) -> Result | None:
            asked.append(block)
            return calculate(block)

        module = self.amender.program.module
        evaluator = ResultEvaluator(module, evolve(lowering, log=Log()), recording, RESULT_TYPES)
        shown = [_value(node, evaluator, log) for node in self.shown]
        blocks = schema.underlying(asked)
        for result in _results(blocks, calculate):
            others = [result]
            if line := checklist.shared_line(result):
                trains = _on(line, module, evaluator.meanings)
                others = _results(dict.fromkeys([*trains, *blocks]), calculate)
            verdicts_of(result, others, self.amender.program.memo, log)
        return shown


def _blocks_of(kinds: Container[str], module: Module, meanings: Meanings) -> Iterator[Declared]:
    """Those that are fit to calculate."""
    for definition in module.definitions.values():
        if definition.kind in kinds:
            with suppress(Mistake):
                block = meanings.meaning(definition, definition.span)
                if isinstance(block, Declared) and not block.origin.broken:
                    yield block


def _on(line: Line, module: Module, meanings: Meanings) -> Iterator[Declared]:
    """The file's trains that are rated for a line; and the runs over it, which may use a waiver."""
    for block in _blocks_of(["train", "run"] if line.waivers else ["train"], module, meanings):
        if isinstance(block, Train | Run) and checklist.line_of(block) is line:
            yield block


def _results(blocks: Iterable[Declared], calculate: _Calculate) -> list[Result]:
    return [result for it in blocks if it.kind in RESULT_TYPES and (result := calculate(it))]


def _value(node: ast.Expression, evaluator: ResultEvaluator, log: Log) -> Shown:
    try:
        return _cell(evaluator.value(node), node)
    except Mistake as mistake:
        mistake.report(evaluator.meanings.log)
        # A result that does not apply is an empty cell, not a failure.
        log.extend(it for it in evaluator.meanings.log if it.code is not Code.REQUIREMENT_UNDECIDED)
        return None


def _cell(value: object, node: ast.Expression) -> Shown:
    match value:
        case Quantity():
            return None if math.isnan(value.value) else value
        case bool() | str():
            return value
        case tuple():
            return "; ".join(_words(_cell(item, node)) for item in value)
    raise wrong_value(node.span, _("a number"), value, _("name one of its results after a dot"))


def _words(item: Shown) -> str:
    return str(item).lower() if isinstance(item, bool) else str(item or "")


def _unmet(failure: Diagnostic) -> str:
    where = _("line {line}", line=failure.line)
    return f"{failure.code}: {failure.message} ({listed(filter(None, (where, failure.label)))})"


def _told(log: Iterable[Diagnostic], severity: Severity) -> list[str]:
    found = (it for it in log if it.severity is severity)
    return [
        f"{it.code}: {it.message}"
        + f" ({it.hint})" * (it.hint is not None and not it.code.is_verdict)
        for it in found
    ]
