"""The rules of cant, and of the speed in curves."""

import math
from collections.abc import Iterator
from itertools import pairwise

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Severity
from railspec.core.i18n import _, amount, plural, told_apart
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST
from railspec.core.source import Span
from railspec.engine.alignment.cant import CantLimits
from railspec.engine.alignment.results import CurveSpeed
from railspec.engine.line.results import LineResult
from railspec.model import symbols
from railspec.model.line import Line
from railspec.model.lookup import limit_of, track_limit
from railspec.model.stock import Service
from railspec.norms.design import metres
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def check_cant(result: LineResult) -> Iterator[Verdict]:
    """Of any line that has curves and a speed limit, or a cant."""
    line, limits = result.model, CantLimits.of(result.model) if result.least_radius else None
    rule = _("The speed limit suits each curve")
    is_limited = line.speed_limit or line.limits
    if result.least_radius and not limits and is_limited:
        reason = _("the method has no limits of cant for {gauge}", gauge=amount(line.gauge, "mm"))
        yield not_checked(rule, reason, line.origin.places.get("gauge"))
    elif limits and is_limited:
        yield _speeds(rule, result, limits)
    elif limits and line.norms:
        yield not_checked(rule, _("the line has no `speed_limit`"))
    if limits and any(curve.cant_is_given for curve in result.curve_speeds):
        yield _cants(result, limits)
    if limits and result.plan and track_limit(line, "abrupt_changes"):
        yield _abrupt_changes(result, limits)
    if line.tracks == 2 and track_limit(line, "track_centres"):
        yield _track_centres(line)


def _local_limits(line: Line) -> list[tuple[float, float, float]]:
    return [(min(it.from_, it.to), max(it.from_, it.to), it.speed) for it in line.limits]


def top_speed(line: Line, start: float, end: float) -> float:
    """The highest limit anywhere between two chainages; infinite where there is none."""
    local = [(a, b, speed) for a, b, speed in _local_limits(line) if a <= end and start <= b]
    edges = sorted({start, end, *(at for it in local for at in it[:2] if start < at < end)})
    # A limit that is written to the centimetre may miss the end of a curve by less.
    middles = [(a + b) / 2 for a, b in pairwise(edges) if b - a > 0.02] or [(start + end) / 2]
    whole = line.speed_limit or math.inf
    return max(min([whole, *(v for a, b, v in local if a <= at <= b)]) for at in middles)


def _speed_in(result: LineResult, n: int) -> float:
    line, curve = result.model, result.curve_speeds[n]
    if result.plan:
        return top_speed(line, result.curves[n].circle_start, result.curves[n].circle_end)
    # A row does not say where its curve lies, so a limit that could hold all of it counts.
    local = _local_limits(line)
    holding = (v for a, b, v in local if min(b, curve.end) - max(a, curve.start) >= curve.length)
    return min([top_speed(line, curve.start, curve.end), *holding])


def _breach(
    line: Line, table: str, code: Code, span: Span, message: str, hint: str, source: Provenance
) -> Diagnostic:
    """Only a warning where the limit is the method's, and so no norm that the line has named."""
    found = breach(code, span, message, hint, source)
    return found if limit_of(line, table) else evolve(found, severity=Severity.WARNING)


def _speeds(rule: str, result: LineResult, limits: CantLimits) -> Verdict:
    line, source, findings = result.model, limits.deficiencies.authority, []
    speeds = [_speed_in(result, n) for n in range(len(result.curve_speeds))]
    for curve, speed in zip(result.curve_speeds, speeds, strict=True):
        if curve.speed + DUST < speed < math.inf:
            span, words = curve.row.origin.place("radius"), _too_fast(line, curve, speed)
            findings.append(
                _breach(line, "cant_deficiencies", Code.CURVE_SPEED, span, *words, source)
            )
    if len(findings) > 1 and not line.norms:  # an existing line may have hundreds
        more = plural(
            "{n} more curve is too sharp for its limit; the report lists them all",
            "{n} more curves are too sharp for their limits; the report lists them all",
            len(findings) - 1,
        )
        findings = [evolve(findings[0], notes=(more, *findings[0].notes))]
    rows = limits.rows(Service.PASSENGER)
    fastest, covered = max((it for it in speeds if it < math.inf), default=0), rows[-1].speed_up_to
    if not findings and not fastest:
        return not_checked(rule, _("the line has no `speed_limit`"))
    if not findings and covered and fastest > covered:
        reason = _("the deficiency of cant is known up to {speed}", speed=amount(covered, "km/h"))
        return not_checked(rule, reason, line.origin.place("speed_limit"))
    limit = _(
        "on {gauge} track, with a deficiency of {deficiency}, and a cant of {cant} where none is "
        "given",
        gauge=amount(line.gauge, "mm"),
        deficiency=amount(rows[0].deficiency, "mm"),
        cant=amount(limits.greatest.cant, "mm"),
    )
    return judged(rule, limit, source, findings)


def _too_fast(line: Line, curve: CurveSpeed, speed: float) -> tuple[str, str]:
    allowed = math.floor(curve.speed + DUST)
    message = _(
        "the speed limit is {speed}, but a radius of {radius} with a cant of {cant} allows {most}",
        speed=amount(speed, "km/h"),
        radius=metres(curve.radius),
        cant=amount(curve.cant, "mm"),
        most=amount(allowed, "km/h"),
    )
    start = line.posts.posted(max(curve.start, line.breaks[0]))
    end = line.posts.posted(min(curve.end, line.breaks[-1]))
    row = f"limit {allowed} km/h from {round(start, 2):.10g} m to {round(end, 2):.10g} m"
    return message, _("add `{row}`, or widen the curve", row=row)


def _cants(result: LineResult, limits: CantLimits) -> Verdict:
    line, row, source = result.model, limits.greatest, limits.cants.authority
    formula, findings = limit_of(line, "sharp_curve_cant"), []
    for curve in (it for it in result.curve_speeds if it.cant_is_given):
        cases = [(row.cant, "")]
        if row.at_platform and any(a < curve.end and curve.start < b for a, b in line.site_ends):
            cases.append((row.at_platform, _("at a station")))
        is_steep = curve.ramp is None or curve.ramp > (row.ramp_above or 0) + DUST
        if formula and curve.radius < (row.radius_below or 0) and is_steep:
            sharp = float(formula.value({symbols.RADIUS: curve.radius}))
            cases.append((sharp, _("in so sharp a curve with so steep a ramp")))
        most, where = min(cases)
        if curve.cant > most + DUST:
            cant, greatest = told_apart(curve.cant, most, "mm", 1)
            message = _("the cant is {cant}; the most is {most}", cant=cant, most=greatest)
            hint = _("lower it to {most}", most=amount(math.floor(most), "mm"))
            words, span = (f"{message} {where}".strip(), hint), curve.row.origin.place("cant")
            findings.append(_breach(line, "cants", Code.CANT, span, *words, source))
    limit = _("at most {limit}", limit=amount(row.cant, "mm"))
    return judged(_("Cant"), limit, source, findings)


def _abrupt_changes(result: LineResult, limits: CantLimits) -> Verdict:
    """Where the curvature jumps, the cant cannot: so the deficiency jumps by k V² / R."""
    rule, line = _("Abrupt change of the deficiency of cant"), result.model
    found = track_limit(line, "abrupt_changes")
    assert result.plan and found
    findings = []
    for before, after in pairwise(it for it in result.plan.elements if it.length > 0.05):
        speed = top_speed(line, after.start, after.start)
        if not (jump := abs(after.first - before.last)):
            continue
        if speed == math.inf:
            return not_checked(rule, _("the line has no `speed_limit`"))
        rate = limits.factor * speed**2
        sharper = rate * max(abs(after.first), abs(before.last))
        allowed = (
            row.change
            for row in found.value
            if speed <= (row.speed_up_to or math.inf)
            if sharper <= (row.deficiency_up_to or math.inf)
        )
        if rate * jump > (most := max(allowed, default=math.inf)) + DUST:
            change, greatest = told_apart(rate * jump, most, "mm", 0)
            message = _(
                "at {speed} the deficiency of cant jumps by {change} at {place}; "
                "the most is {most}",
                speed=amount(speed, "km/h"),
                change=change,
                place=line.posts.picket(after.start),
                most=greatest,
            )
            span = (after if after.first else before).row.origin.span
            hint = _("put a transition there, or lower the speed limit")
            findings.append(breach(Code.ABRUPT_CHANGE, span, message, hint, found.authority))
    return judged(rule, _("by speed"), found.authority, findings)


def _track_centres(line: Line) -> Verdict:
    rule, found = _("Distance between the main tracks"), track_limit(line, "track_centres")
    assert found
    if line.track_centres is None or line.speed_limit is None:
        return not_checked(rule, _("it takes the line's `track_centres` and `speed_limit`"))
    distances = [row.distance for row in found.value if line.speed_limit > row.speed_above]
    if not distances:
        return not_checked(rule, _("these norms set no limit for this line"))
    least, findings = max(distances), []
    if line.track_centres < least - DUST:
        apart, needed = told_apart(line.track_centres, least, "m", 2)
        message = _("the tracks are {apart} apart; the least is {least}", apart=apart, least=needed)
        span, hint = line.origin.place("track_centres"), _("widen it to {least}", least=needed)
        findings.append(breach(Code.TRACK_CENTRES, span, message, hint, found.authority))
    return judged(rule, _("at least {limit}", limit=metres(least)), found.authority, findings)
