"""The verdicts on a train."""

import math

from railspec.core.codes import Code
from railspec.core.diagnostics import error, note, warning
from railspec.core.i18n import _, amount, told_apart
from railspec.core.rounding import DUST
from railspec.core.source import Span
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.mass_search import fitting_mass
from railspec.engine.traction.results import TrainResult
from railspec.engine.traction.train_mass import HEAVIEST
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def check_train(result: TrainResult) -> list[Verdict]:
    if not result.completed:
        return [_no_mass(result)]
    rules = (_rated_mass, _momentum, _starts, _fits, _stops, _provision)
    return [verdict for rule in rules if (verdict := rule(result))]


def _mass_place(result: TrainResult) -> Span:
    origin = result.model.origin
    if result.model.mass is not None:
        return origin.place("mass")
    return origin.place("wagons") if result.model.counted else origin.span


def _whole_tonnes(mass: float) -> str:
    return amount(max(0, math.floor(mass)), "t")


def _no_mass(result: TrainResult) -> Verdict:
    train = result.model
    hint = _("use more locomotives (`locomotive_count`), a stronger one, or a gentler grade")
    if result.rounded_mass is None or result.rounded_mass > HEAVIEST:
        message = _(
            "nothing sets the mass of `{name}`: it has no climb to speak of", name=train.name
        )
        hint = _("give its `ruling_grade` or its `mass`")
    elif result.momentum_element:
        message = _("no train gets over element {n} at the rated speed", n=result.momentum_element)
    else:
        at_start = result.starting_mass is not None and result.starting_mass < result.rounded_mass
        grade = result.starting_grade if at_start else result.ruling_grade or 0
        message = _(
            "`{locomotive}` cannot haul even one wagon on {grade}",
            locomotive=train.locomotive.name,
            grade=amount(grade, "‰", 2),
        )
    finding = error(Code.CANNOT_HAUL, train.origin.span, message, hint)
    return judged(_("The train has a mass"), "", train.method.origin.provenance, [finding])


def _rated_mass(result: TrainResult) -> Verdict:
    rule, train, rated = _("Mass is within the rated mass"), result.model, result.rated_mass
    if train.locomotive.rated_speed is None:
        return not_checked(rule, _("the locomotive has no `rated_speed`"))
    if rated is None:
        return not_checked(rule, _("there is no ruling grade, or no wagons"))
    findings = []
    if result.overweight:
        message = _(
            "{mass} is above the rated mass, {rated}",
            mass=amount(result.mass, "t"),
            rated=_whole_tonnes(rated),
        )
        hint = _("lighten the train, or see by a `run` whether it keeps the rated speed")
        findings.append(warning(Code.ABOVE_RATED_MASS, _mass_place(result), message, hint))
    limit = _("at most {limit}", limit=_whole_tonnes(max(rated, result.rounded_mass or 0)))
    return judged(rule, limit, train.method.origin.provenance, findings)


def _momentum(result: TrainResult) -> Verdict | None:
    train, element = result.model, result.momentum_element
    if not result.tried_momentum or train.line is None:
        return None
    findings = []
    if (ruling := result.ruling_element) is not None:
        message = _(
            "momentum does not carry `{name}` over this element, so it is the ruling one: the "
            "train is rated on {grade}",
            name=train.name,
            grade=amount(result.ruling_grade or 0, "‰", 2),
        )
        hint = _("mark its row `ruling`, and the line's own analysis will agree")
        span = train.line.profile[ruling - 1].origin.span
        findings.append(note(Code.MASS_LOWERED, span, message, hint))
    if element is not None and element != ruling:
        message = _(
            "the mass of `{name}` is lowered to {mass}, to get over this element at the rated "
            "speed",
            name=train.name,
            mass=amount(result.mass, "t"),
        )
        findings.append(
            note(Code.MASS_LOWERED, train.line.profile[element - 1].origin.span, message)
        )
    limit = _("at least {limit}", limit=amount(train.locomotive.rated_speed or 0, "km/h"))
    rule = _("Keeps the rated speed over the momentum grades")
    return judged(rule, limit, train.method.origin.provenance, findings)


def _starts(result: TrainResult) -> Verdict:
    rule, grade = _("Starts from rest"), amount(round(result.starting_grade, 2), "‰")
    most = result.starting_mass
    findings = []
    if most is not None and not result.starts:
        message = _(
            "a train of {mass} cannot start on {grade}", mass=amount(result.mass, "t"), grade=grade
        )
        hint = _("the greatest mass that starts is {most}", most=_whole_tonnes(most))
        findings.append(error(Code.CANNOT_START, _mass_place(result), message, hint))
    limit = (
        grade
        if most is None
        else _("at most {most} on {grade}", most=_whole_tonnes(most), grade=grade)
    )
    return judged(rule, limit, result.model.method.origin.provenance, findings)


def _fits(result: TrainResult) -> Verdict:
    """It is longest with its helpers."""
    helped = result.stretch_masses if result.model.helpers else ()
    consists = (result.consist, *(result.consist.hauled(it.formation.helpers) for it in helped))
    return fits(max(consists, key=Consist.length), result.useful_length, _mass_place(result))


def fits(consist: Consist, useful_length: float | None, place: Span) -> Verdict:
    rule, method = _("Fits the station tracks"), consist.train.method
    if useful_length is None:
        return not_checked(rule, _("the train has no `useful_length`, nor a line that has"))
    useful, needed = amount(useful_length, "m"), consist.needed_track()
    findings = []
    if not consist.fits(useful_length):
        ways = []
        if mass := fitting_mass(consist, useful_length):
            ways.append(_("the greatest mass that fits is {mass}", mass=amount(mass, "t")))
        if longer := [track for track in method.standard_tracks if track >= needed]:
            ways.append(_("the next standard track is {track}", track=amount(min(longer), "m")))
        else:
            ways.append(_("no standard track is long enough"))
        message = _(
            "the train needs {needed} of track, but there are {useful}",
            needed=amount(needed, "m"),
            useful=useful,
        )
        findings.append(error(Code.DOES_NOT_FIT, place, message, "; ".join(ways)))
    return judged(rule, _("at most {limit}", limit=useful), method.origin.provenance, findings)


def _stops(result: TrainResult) -> Verdict:
    rule = _("Stops within the norm")
    if result.ruling_brakes is None:
        if result.model.deceleration is None:
            return not_checked(rule, _("it brakes by regeneration alone"))
        return not_checked(rule, _("it brakes at a constant `deceleration`"))
    train, row = result.model, result.ruling_brakes
    values = {"norm": amount(row.norm, "m"), "grade": amount(round(row.grade, 2), "‰")}
    findings = []
    if not row.stops:
        message = _("the brakes cannot stop the train within {norm} on {grade}", **values)
        hint = _("give a greater `shoe_force`, or count the locomotive in by `locomotive_brakes`")
        findings.append(error(Code.BRAKES_TOO_WEAK, train.origin.span, message, hint))
    speed = amount(row.speed, "km/h", 1)
    limit = _("{norm} on {grade}, from at most {speed}", speed=speed, **values)
    authority = train.method.origin.source("stopping_distances")
    return judged(rule, limit, authority, findings)


def _provision(result: TrainResult) -> Verdict | None:
    rule, train, provision = _("Has the least brake provision"), result.model, result.provision
    if not (train.wagons and train.by_shoes):
        return None
    if provision is None:
        return not_checked(rule, _("the method has no row for this consist and its shoes"))
    authority, findings = train.method.origin.source("brake_provision"), []
    if provision.force < provision.lowest - DUST:
        force, least = told_apart(provision.force, provision.lowest, "tf", 1)
        message = _(
            "the shoes give {force} for each 100 t; below {least} the train may not run",
            force=force,
            least=least,
        )
        hint = _("brake more axles, give a greater `shoe_force`, or load the wagons less")
        place = train.origin.own_place("brake_ratio", "braked_axles", "wagons")
        findings.append(breach(Code.BRAKE_PROVISION, place, message, hint, authority))
    limit = _("at least {least} for each 100 t", least=amount(provision.lowest, "tf"))
    if speed := provision.speeds(train.line)[0]:
        kept = (
            _("{limit}; it allows {speed}, and runs keep to that")
            if train.keep_to_brake_provision
            else _("{limit}; it allows {speed}, but runs keep only to the stopping distance")
        )
        limit = kept.format(limit=limit, speed=amount(speed, "km/h"))
    return judged(rule, limit, authority, findings)
