"""The verdicts on a run."""

import math
from collections.abc import Iterator

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, amount, listed, told_apart
from railspec.engine.traction.results import ON_TIME, Failure, Heating, RunResult
from railspec.engine.traction.trajectory import Cause
from railspec.model.titles import series
from railspec.norms.trains import fits
from railspec.norms.verdicts import Verdict, judged, not_checked


def check_run(result: RunResult) -> list[Verdict]:
    train = result.model.train
    authority = train.method.origin.provenance
    failures = [_failure(result, result.failure)] if result.failure else []
    limit = _("no stall; service brakes hold every descent")
    verdicts = [
        judged(_("Gets to its end"), limit, authority, failures),
        _rated_speed(result),
        *_heating(result),
        *_on_time(result),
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


def _rated_speed(result: RunResult) -> Verdict:
    rule, train = _("Keeps the rated speed at full power"), result.model.train
    if (rated := train.locomotive.rated_speed) is None:
        return not_checked(rule, _("the locomotive has no `rated_speed`"))
    if not (result.slowdowns or result.completed):
        return not_checked(rule, _("the run did not get to its end"))
    limit = _("at least {limit}", limit=amount(rated, "km/h"))
    return judged(rule, limit, train.method.origin.provenance, _slowdowns(result))


def _heating(result: RunResult) -> Iterator[Verdict]:
    train = result.model.train
    for own in dict.fromkeys(it for it in train.locomotives if not it.diesel):
        rule = _("The motors do not overheat")
        if train.helpers:
            rule += f" ({series(own)})"
        if lacks := own.lacks_for_heating:
            names = listed(f"`{it}`" for it in lacks)
            yield not_checked(rule, _("the locomotive has no {names}", names=names))
        elif not result.completed:
            yield not_checked(rule, _("the run did not get to its end"))
        elif found := [it for it in result.heating if it.duty.locomotive is own]:
            limit = _(
                "at most {limit}, from {start} at the start",
                limit=amount(found[0].permitted_overheat, "°C"),
                start=amount(found[0].duty.starting_overheat, "°C"),
            )
            if found[0].duty.regenerates and not own.regenerating.has("motor_current"):
                limit = _("{limit}; the heat of regeneration is not counted", limit=limit)
            findings = (_overheat(result, it) for it in found if not it.passes)
            yield judged(rule, limit, own.origin.source("permitted_overheat"), findings)


def _overheat(result: RunResult, heating: Heating) -> Diagnostic:
    reached, most = told_apart(heating.greatest_overheat, heating.permitted_overheat, "°C", 1)
    message = _(
        "in `{run}` the motors of `{locomotive}` overheat by {reached} at {place}, above the "
        "permitted {most}",
        run=result.model.name,
        locomotive=heating.locomotive,
        reached=reached,
        place=_place(result, heating.chainage),
        most=most,
    )
    span = result.model.running_line.profile[heating.element - 1].origin.span
    return _at_element(
        result, warning(Code.OVERHEAT, span, message, _lighten(heating.passing_mass))
    )


def _on_time(result: RunResult) -> Iterator[Verdict]:
    run, target, time = result.model, result.target_time, result.total_time
    if target is None or time is None:
        return
    findings = []
    if 60 * abs(time - target) > ON_TIME:
        values = {"run": run.name, "target": amount(target, "min", 2)}
        if time > target:
            message = _("`{run}` cannot arrive in {target}, even as fast as it may go", **values)
            least = amount(math.ceil(100 * time) / 100, "min")
            hint = _("allow at least {least}, stops included", least=least)
        else:
            message = _("`{run}` cannot be driven so slowly as to take {target}", **values)
            hint = _("it takes {time}; spend the rest at a stop", time=amount(time, "min", 2))
        place = run.origin.own_place("target_time", "margin")
        findings.append(error(Code.NOT_ON_TIME, place, message, hint))
    limit = _("{time}, within {slack}", time=amount(target, "min", 2), slack=amount(ON_TIME, "s"))
    yield judged(_("Arrives on time"), limit, None, findings)


def _place(result: RunResult, chainage: float) -> str:
    return amount(result.model.running_line.posts.posted(chainage) / 1000, "km", 3)


def _lighten(mass: float | None) -> str:
    if mass:
        return _("the greatest mass that would pass is {mass}", mass=amount(mass, "t"))
    return _("no lighter train would pass either")


def _at_element(result: RunResult, finding: Diagnostic) -> Diagnostic:
    return evolve(finding, related=(Label(result.model.origin.span, _("in this run")),))


def _failure(result: RunResult, failure: Failure) -> Diagnostic:
    values = {
        "run": result.model.name,
        "place": _place(result, failure.chainage),
        "grade": amount(round(failure.grade, 2), "‰"),
        "speed": amount(failure.speed, "km/h", 1),
    }
    hint = _lighten(failure.passing_mass)
    match failure.cause:
        case Cause.STALL:
            code, message = Code.STALL, _("in `{run}` the train stalls at {place}, on {grade}")
        case Cause.NEUTRAL_SECTION:
            code = Code.NEUTRAL_SECTION
            message = _("in `{run}` the train stands at {place}, in a neutral section")
            way_out = _("move the stop or the neutral section; the head of the train counts")
            hint = hint if failure.passing_mass else way_out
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
        speed, rated = told_apart(slowdown.speed, slowdown.rated_speed, "km/h", 1)
        message = _(
            "in `{run}` full power gives only {speed} at {place}, below the rated {rated}",
            run=run.name,
            speed=speed,
            place=_place(result, slowdown.chainage),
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
