"""Chains the phases: a source in; results, verdicts and diagnostics out."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path, PurePath

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log, error, is_mistake
from railspec.core.file_reading import read_source
from railspec.core.formulas import FormulaError
from railspec.core.i18n import Language, _, amount, listed
from railspec.core.memo import Memo
from railspec.core.progress import Postponed
from railspec.core.source import SourceFile
from railspec.engine.alignment.ground import OffTerrain
from railspec.engine.calculator import RESULT_TYPES, Calculator, Result
from railspec.model.report import PARTS, Report
from railspec.model.schema import Declared
from railspec.norms import checklist
from railspec.norms.verdicts import Verdict
from railspec.semantics.history import History
from railspec.semantics.language import declared_language
from railspec.semantics.program import Program, analyse
from railspec.semantics.requirements import Requirement, check_requirements
from railspec.semantics.results import ResultEvaluator


@frozen
class Compilation:
    program: Program | None
    """None where the file could not be read."""
    results: Mapping[str, Result]
    """Each after those that it rests on."""
    verdicts: Mapping[str, list[Verdict]]
    requirements: tuple[Requirement, ...]
    diagnostics: tuple[Diagnostic, ...]
    variant: str = ""
    """What it is called, where it is one of a sweep's."""

    @property
    def sources(self) -> list[SourceFile]:
        """The user's files, the main one first."""
        return [module.tree.source for module in self.program.modules] if self.program else []

    @property
    def report(self) -> Report | None:
        blocks = self.program.blocks if self.program else ()
        return next((block for block in blocks if isinstance(block, Report)), None)

    def evaluator(self, log: Log) -> ResultEvaluator:
        """Reads `freight.mass` as a `require` at the end of the file would."""
        assert self.program is not None
        results: dict[Declared, Result] = {result.model: result for result in self.results.values()}
        lowering = evolve(self.program.lowering, log=log)
        others = calculating(Calculator(memo=self.program.memo), Log())

        def calculate(block: Declared) -> Result | None:
            return results.get(block) or others(block)

        return ResultEvaluator(self.program.module, lowering, calculate, RESULT_TYPES)

    @property
    def understood(self) -> bool:
        """Whatever errors it has are answers about the design, so a report can be written."""
        return not any(map(is_mistake, self.diagnostics))


def nothing(log: Log) -> Compilation:
    return Compilation(None, {}, {}, (), tuple(log))


def language_of(path: Path) -> Language:
    source = read_source(path, Log())
    return declared_language(source) if source else Language.EN


def compile_file(path: Path, history: History | None = None) -> Compilation:
    log = Log()
    source = read_source(path, log)
    return compile_source(source, log, history) if source else nothing(log)


def compile_source(source: SourceFile, log: Log, history: History | None = None) -> Compilation:
    try:
        return compile_program(analyse(source, log, history=history), log)
    except Abandoned:
        return nothing(log)


def calculating(calculator: Calculator, log: Log) -> Callable[[Declared], Result | None]:
    """The calculator, with its failures put into words."""

    def calculate(block: Declared) -> Result | None:
        try:
            return calculator.result(block)
        except FormulaError as failure:
            log.add(_unusable(failure))
        except OffTerrain as failure:
            log.add(_groundless(failure))
        except Postponed:
            pass
        return None

    return calculate


def verdicts_of(result: Result, others: Iterable[Result], memo: Memo, log: Log) -> list[Verdict]:
    try:
        verdicts = memo.call(_check, result, *checklist.bearing_on(result, others))
    except FormulaError as failure:
        log.add(_unusable(failure))
        return []
    log.extend(finding for verdict in verdicts for finding in verdict.findings)
    return verdicts


def _check(result: Result, *others: Result) -> list[Verdict]:
    return checklist.check(result, others)


def compile_program(program: Program, log: Log) -> Compilation:
    calculator = Calculator.of(program.blocks, program.memo)
    calculate = calculating(calculator, log)
    for block in program.blocks:
        calculate(block)
    requirements = check_requirements(program, calculate, RESULT_TYPES)
    while line := calculator.unfinished():
        calculate(line)
    results = _named([result for result in calculator.results.values() if result], program)
    verdicts = {
        name: verdicts_of(it, results.values(), program.memo, log) for name, it in results.items()
    }
    compilation = Compilation(program, results, verdicts, tuple(requirements), ())
    if report := compilation.report:
        from railspec.semantics.outline import check_outline
        from railspec.semantics.quotations import with_results

        # A block with a mistake has no result, but its chapter is not unknown for that.
        kinds = {it.name: it.kind for it in program.module.definitions.values() if it.kind in PARTS}
        log.extend(check_outline(report, kinds | {n: it.model.kind for n, it in results.items()}))
        for passage in filter(None, report.passages()):
            with_results(passage, compilation.evaluator(log))
    return _at_current_places(evolve(compilation, diagnostics=tuple(log)), program)


def _at_current_places(compilation: Compilation, program: Program) -> Compilation:
    """The findings on a block that was kept through an edit point into the earlier text."""
    moved = program.at_current_places
    (log := Log()).extend(map(moved, compilation.diagnostics))
    verdicts = {
        name: [evolve(it, findings=tuple(map(moved, it.findings))) for it in own]
        for name, own in compilation.verdicts.items()
    }
    return evolve(compilation, verdicts=verdicts, diagnostics=tuple(log))


def _named(results: list[Result], program: Program) -> dict[str, Result]:
    """By their names. An imported block whose name is taken is known by its file's too."""
    taken = {block.name for block in program.blocks}
    named = {}
    for result in results:
        name = result.model.name
        if result.model not in program.blocks:
            while name in taken:
                name = f"{PurePath(result.model.origin.span.file.name).stem}.{name}"
            taken.add(name)
        named[name] = result
    return named


def _unusable(failure: FormulaError) -> Diagnostic:
    name, result = failure.span.text, failure.formula.result
    where = listed(f"{s.notation} = {amount(v, s.unit)}" for s, v in failure.arguments.items())
    if abs(failure.value) < float("inf"):
        value = amount(failure.value, result.unit)
        message = _("`{name}` gives {value} at {where}", name=name, value=value, where=where)
        hint = _(
            "the {meaning} cannot be that: check the signs and units", meaning=_(result.meaning)
        )
    else:
        message = _("`{name}` has no value at {where}", name=name, where=where)
        hint = _("it divides by zero, or takes the root of a negative number")
    return error(Code.ARITHMETIC, failure.span, message, hint)


def _groundless(failure: OffTerrain) -> Diagnostic:
    line, place = failure.line, failure.line.posts.picket(failure.chainage)
    assert line.terrain is not None
    if failure.outside:
        message = _(
            "the plan of `{line}` leaves the terrain at {place}", line=line.name, place=place
        )
        hint = _(
            "move the plan, or take a wider terrain: this one spans {extent}",
            extent=line.terrain.bounds.extent,
        )
    else:
        message = _("the terrain has a gap under `{line}` at {place}", line=line.name, place=place)
        hint = _("fill the gap in a GIS, or move the plan")
    return error(Code.NO_DATA, line.origin.place("terrain"), message, hint)
