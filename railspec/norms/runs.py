"""The verdicts on a run."""

import math
from collections.abc import Iterator

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, amount, told_apart
from railspec.engine.traction.results import Failure, RunResult
from railspec.engine.traction.speed_curve import Cause
from railspec.norms.trains import fits
from railspec.norms.verdicts import Verdict, judged, not_checked


def check_run(result: RunResult) -> list[Verdict]:
    train = result.model.train
    authority = train.method.origin.provenance
    failures = [_failure(result, result.failure)] if result.failure else []
    limit = _("no stall; service brakes hold every descent")
    rule, slow = _("Keeps the rated speed at full power"), list(_slowdowns(result))
    rated = _("at least {limit}", limit=amount(train.locomotive.rated_speed, "km/h"))
    verdicts = [
        judged(_("Gets to its end"), limit, authority, failures),
        judged(rule, rated, authority, slow)
        if slow or result.completed
        else not_checked(rule, _("the run did not get to its end")),
    ]
    if (line := result.model.running_line) is not train.line and line.useful_length:
        useful, place = line.useful_length, result.model.origin.place("line")
        verdicts.append(fits(result.consist, useful, place))
    if result.model.entry_speed:
        rule = _("May enter at its entry speed")
        verdicts.append(
            judged(rule, amount(result.curve[0].speed, "km/h", 1), authority, _entry(result))
        )
    return verdicts


def _at_element(result: RunResult, finding: Diagnostic) -> Diagnostic:
    return evolve(finding, related=(Label(result.model.origin.span, _("in this run")),))


def _failure(result: RunResult, failure: Failure) -> Diagnostic:
    values = {
        "run": result.model.name,
        "place": amount(failure.chainage / 1000, "km", 3),
        "grade": amount(round(failure.grade, 2), "‰"),
        "speed": amount(failure.speed, "km/h", 1),
    }
    if failure.passing_mass:
        hint = _(
            "the greatest mass that would pass is {mass}", mass=amount(failure.passing_mass, "t")
        )
    else:
        hint = _("no lighter train would pass either")
    match failure.cause:
        case Cause.STALL:
            code, message = Code.STALL, _("in `{run}` the train stalls at {place}, on {grade}")
        case Cause.CANNOT_START:
            code = Code.CANNOT_START
            message = _("in `{run}` the train cannot start at {place}, on {grade}")
        case Cause.RUNAWAY:
            code = Code.BRAKES_TOO_WEAK
            message = _("in `{run}` service brakes cannot hold {speed} at {place}, on {grade}")
            if failure.holding_speed and failure.holding_speed >= 1:
                speed = amount(math.floor(failure.holding_speed), "km/h")
                hint = _("{hint}; they would hold a `limit` of {speed}", hint=hint, speed=speed)
            else:
                hint = _("{hint}; give stronger brakes, or ease the descent", hint=hint)
    span = result.model.running_line.profile[failure.element - 1].origin.span
    return _at_element(result, error(code, span, message.format(**values), hint))


def _slowdowns(result: RunResult) -> Iterator[Diagnostic]:
    run = result.model
    for slowdown in result.slowdowns:
        speed, rated = told_apart(slowdown.speed, run.train.locomotive.rated_speed, "km/h", 1)
        message = _(
            "in `{run}` full power gives only {speed} at {place}, below the rated {rated}",
            run=run.name,
            speed=speed,
            place=amount(slowdown.chainage / 1000, "km", 3),
            rated=rated,
        )
        hint = _("lighten the train, or let it come to the climb faster")
        span = run.running_line.profile[slowdown.element - 1].origin.span
        yield _at_element(result, warning(Code.BELOW_RATED_SPEED, span, message, hint))


def _entry(result: RunResult) -> Iterator[Diagnostic]:
    run, allowed = result.model, result.curve[0].speed
    if allowed < run.entry_speed - 1e-6:
        message = _(
            "the train may enter at {speed} at most, and the run starts from that",
            speed=amount(math.floor(allowed * 10 + 1e-6) / 10, "km/h"),
        )
        hint = _("lower `entry_speed`")
        yield warning(Code.ENTRY_TOO_FAST, run.origin.place("entry_speed"), message, hint)
