"""Which rules a result is held against."""

from collections.abc import Collection, Iterable

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.engine.calculator import Result
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.operations.results import SectionResult
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.model.alignment import Waiver
from railspec.model.line import Line
from railspec.model.train import Run, Train
from railspec.norms import (
    capacity,
    costs,
    plan,
    profile,
    route,
    stations,
    structures,
    vertical_curves,
    waivers,
)
from railspec.norms.cant import check_cant
from railspec.norms.design import Design
from railspec.norms.geometry import check_geometry
from railspec.norms.runs import check_run
from railspec.norms.straightening import given_groups
from railspec.norms.trains import check_train
from railspec.norms.verdicts import Verdict, not_checked

_LINE_RULES = (
    profile.category,
    profile.ruling_grade,
    profile.steep_elements,
    profile.long_grades,
    profile.grade_differences,
    profile.element_lengths,
    plan.radii,
    plan.transitions,
    plan.straights,
    vertical_curves.radii,
    vertical_curves.clear_of_transitions,
    stations.station_grades,
    stations.station_sites,
    plan.clear_of_stations,
    structures.snow,
)


def check(result: Result, others: Collection[Result]) -> list[Verdict]:
    match result:
        case LineResult():
            return _check_line(result, others)
        case TrainResult() | RunResult():
            line, verdicts = line_of(result.model), _check_traction(result)
            granted = _granted(line, others) if line else []
            waiver = next((waiver for waiver, holder in granted if holder is result), None)
            return waivers.apply_one(waiver, verdicts) if waiver else verdicts
        case SectionResult():
            from railspec.norms.sections import check_section

            return check_section(result)
        case SuburbanResult():
            from railspec.norms.suburban import check_suburban

            return check_suburban(result)
        case ComparisonResult():
            return costs.check_comparison(result)


def shared_line(result: Result) -> Line | None:
    """The line whose trains may change its verdicts, though it stays as it is."""
    if isinstance(result, TrainResult | RunResult):
        return line if (line := line_of(result.model)) and line.waivers else None
    if isinstance(result, LineResult):
        line = result.model
        return line if line.norms or line.groups or line.waivers else None
    return None


def bearing_on(result: Result, others: Iterable[Result]) -> list[Result]:
    """Those of the others that `check` may look at."""
    traction = (it for it in others if isinstance(it, TrainResult | RunResult))
    return list(traction) if shared_line(result) else []


def _check_traction(result: TrainResult | RunResult) -> list[Verdict]:
    return check_train(result) if isinstance(result, TrainResult) else check_run(result)


def line_of(block: Train | Run) -> Line | None:
    return block.line if isinstance(block, Train) else block.running_line


def _granted(line: Line, results: Collection[Result]) -> list[tuple[Waiver, Result]]:
    """The line's waivers for trains, each with the one train or run that it lets stand."""
    too_long = (
        result
        for result in results
        if isinstance(result, TrainResult | RunResult) and line_of(result.model) is line
        if any(f.code is Code.DOES_NOT_FIT for v in _check_traction(result) for f in v.findings)
    )
    return list(zip(waivers.of_trains(line), too_long, strict=False))


def _longest_train(line: Line, results: Collection[Result]) -> float | None:
    own = line.train.target if line.train else None
    trains = (t for t in results if isinstance(t, TrainResult) and t.completed)
    return max((t.length for t in trains if t.model.line is line or t.model is own), default=None)


def design_of(result: LineResult, others: Collection[Result]) -> Design | None:
    """None for an existing line, which names no norms."""
    line = result.model
    return Design(result, line.norms, _longest_train(line, others)) if line.norms else None


def _check_line(result: LineResult, others: Collection[Result]) -> list[Verdict]:
    line = result.model
    longest = _longest_train(line, others) or line.useful_length
    verdicts = [given_groups(result, longest)] if line.groups else []
    verdicts += check_geometry(result)
    if (design := design_of(result, others)) is None:
        reason = _("the line names no `norms`, so it is taken as an existing one")
        verdicts.append(not_checked(_("Design norms"), reason))
    else:
        verdicts += filter(None, (rule(design) for rule in _LINE_RULES))
    verdicts += check_cant(result)
    verdicts += route.check_route(result)
    if line.capacity or line.norms:
        verdicts.append(capacity.check_capacity(result))
    verdicts += structures.check_structures(result)
    verdicts += capacity.check_pairs(result)
    verdicts = waivers.apply(line, verdicts, [waiver for waiver, _holder in _granted(line, others)])
    return [*verdicts, *costs.check_costs(result, verdicts), *costs.check_design_train(line)]
