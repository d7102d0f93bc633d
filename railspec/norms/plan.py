"""The rules of a line's plan."""

from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.i18n import _, amount, picket, told_apart
from railspec.core.interpolation import interpolate
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST, hundredths_down
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.alignment.results import PlanCurve
from railspec.model.norms import Conditions
from railspec.norms.design import Design, metres, shortfall
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def _needs_plan(rule: str) -> Verdict:
    return not_checked(rule, _("the line has no `plan`"))


def radii(design: Design) -> Verdict:
    rule, line, found = _("Radius of curves"), design.line, design.row("radii")
    if found is None:
        return design.lacks(rule, "radii")
    row, authority = found
    least = getattr(row, line.conditions)
    curves = [(p.radius, p.origin) for p in line.plan if p.radius]
    if not line.plan:
        curves = [(c.radius, c.origin) for element in line.profile for c in element.curves]
    findings = []
    for radius, origin in curves:
        if radius < least - DUST:
            found_text, least_text = told_apart(radius, least, "m", 2)
            message = _(
                "the radius is {radius}; the least is {least}",
                radius=found_text,
                least=least_text,
            )
            way_out = _("widen it to {least}", least=metres(least))
            if harder := [c for c in Conditions if getattr(row, c) <= radius]:
                way_out = _(
                    "{way_out}, or justify `conditions = {harder}`",
                    way_out=way_out,
                    harder=harder[0],
                )
            findings.append(
                breach(Code.RADIUS, origin.place("radius"), message, way_out, authority)
            )
    return judged(rule, _("at least {limit}", limit=metres(least)), authority, findings)


def transitions(design: Design) -> Verdict:
    rule, found = _("Length of transitions"), design.limit("transitions")
    if design.result.plan is None:
        return _needs_plan(rule)
    if found is None:
        return design.lacks(rule, "transitions")
    findings, uncovered = [], []
    for curve in design.result.curves:
        least = interpolate(((row.radius, row.least) for row in found.value), curve.radius)
        most = interpolate(((row.radius, row.greatest) for row in found.value), curve.radius)
        if least is None or most is None:
            reason = _(
                "the table has no radius of {radius}: give `transitions` in norms of your own",
                radius=metres(curve.radius),
            )
            uncovered.append(not_checked(rule, reason, curve.point.origin.place("radius")))
        elif not least - DUST <= curve.transition <= most + DUST:
            values = {"least": shortfall(least), "most": amount(hundredths_down(most), "m")}
            message = _(
                "the transition is {length}; a radius of {radius} takes {least} to {most}",
                length=metres(curve.transition),
                radius=metres(curve.radius),
                **values,
            )
            way_out = _(
                "write `transition {length}`",
                length=values["least" if curve.transition < least else "most"],
            )
            place = curve.point.origin.place("transition")
            findings.append(breach(Code.TRANSITION, place, message, way_out, found.authority))
    notes = tuple(note for verdict in uncovered for note in verdict.findings)
    if uncovered and not findings:
        return Verdict(rule, uncovered[0].status, uncovered[0].detail, findings=notes)
    return judged(rule, _("by radius"), found.authority, [*findings, *notes])


def least_straights(design: Design) -> tuple[float, float, Provenance] | None:
    """Between reverse curves, and between those of one hand."""
    if (found := design.row("straights")) is None:
        return None
    row, authority = found
    if design.difficult:
        return row.reverse_difficult, row.same_hand_difficult, authority
    return row.reverse, row.same_hand, authority


def straights(design: Design) -> Verdict:
    rule = _("Straight between curves")
    if design.result.plan is None:
        return _needs_plan(rule)
    if (found := least_straights(design)) is None:
        return design.lacks(rule, "straights")
    reverse, same, authority = found
    findings = []
    for before, curve in pairwise(design.result.curves):
        least, straight = same if curve.hand is before.hand else reverse, curve.straight_before
        if -1e-3 <= straight < least - DUST:
            found_text, least_text = told_apart(straight, least, "m", 2)
            message = _(
                "the straight before this curve is {length}; the least is {least}",
                length=found_text,
                least=least_text,
            )
            way_out = _(
                "take a smaller radius, or move the points {more} farther apart",
                more=shortfall(least - straight),
            )
            findings.append(
                breach(Code.SHORT_STRAIGHT, curve.point.origin.span, message, way_out, authority)
            )
    limit = _(
        "at least {reverse} between reverse curves, and {same} between those of one hand",
        reverse=metres(reverse),
        same=metres(same),
    )
    return judged(rule, limit, authority, findings)


def spirals(curve: PlanCurve) -> list[tuple[float, float]]:
    return (
        [(curve.start, curve.circle_start), (curve.circle_end, curve.end)]
        if curve.transition
        else []
    )


def vertical_radius(design: Design) -> tuple[float, Provenance] | None:
    found = design.row("vertical_radii")
    return found and (found[0].difficult if design.difficult else found[0].normal, found[1])


def vertical_curves(design: Design) -> Verdict:
    rule, line = _("Vertical curves are clear of transitions"), design.line
    if design.result.plan is None:
        return _needs_plan(rule)
    if (found := vertical_radius(design)) is None:
        return design.lacks(rule, "vertical_radii")
    radius = found[0]
    ramps = [spiral for curve in design.result.curves for spiral in spirals(curve)]
    findings = []
    for (before, after), at in zip(pairwise(line.profile), line.breaks[1:], strict=False):
        tangent = radius * abs(after.grade - before.grade) / 2000
        met = [
            (a, b)
            for a, b in ramps
            if tangent and at - tangent < b - 1e-6 and a + 1e-6 < at + tangent
        ]
        if met:
            back, on = at + tangent - met[0][0], met[-1][1] - at + tangent
            message = _(
                "the vertical curve at the start of this element, {tangent} each way from {place}, "
                "lies on a transition",
                tangent=metres(tangent),
                place=picket(at, 0),
            )
            way_out = _(
                "move the break {back} back, or {on} on", back=shortfall(back), on=shortfall(on)
            )
            findings.append(
                breach(
                    Code.VERTICAL_CURVE, after.origin.place("length"), message, way_out, found[1]
                )
            )
    return judged(rule, _("with a radius of {radius}", radius=metres(radius)), found[1], findings)


def clear_of_stations(design: Design) -> Verdict:
    """The rule is for the vertex. Less the tangent, it is for the curve's nearer end."""
    rule, line = _("The nearest vertex is clear of each station"), design.line
    if design.result.plan is None:
        return _needs_plan(rule)
    if not line.axes:
        return not_checked(rule, _("the line has no stations"))
    growth = line.growth
    findings = []
    for element in line.profile:
        if site := element.station:
            axis, clear = (
                line.axes[site.name],
                element.length / 2 + growth * site.layout.tracks_in_line,
            )
            for curve in design.result.curves:
                apart = max(curve.start - axis, axis - curve.end)
                if apart < clear - 1e-6:
                    found_text, least_text = told_apart(
                        max(apart + curve.tangent, 0), clear + curve.tangent, "m", 2
                    )
                    message = _(
                        "this vertex is {distance} from the axis of `{name}`; the least is {least}",
                        distance=found_text,
                        name=site.name,
                        least=least_text,
                    )
                    way_out = _(
                        "move it {more} away from the station", more=shortfall(clear - apart)
                    )
                    findings.append(
                        breach(
                            Code.CURVE_AT_STATION,
                            curve.point.origin.span,
                            message,
                            way_out,
                            MANUALS,
                        )
                    )
    return judged(
        rule,
        _("half the site + the tangent + {reserve} of reserve", reserve=metres(growth)),
        MANUALS,
        findings,
    )
