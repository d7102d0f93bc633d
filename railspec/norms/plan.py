"""The rules of a line's plan."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, amount, told_apart
from railspec.core.interpolation import interpolate
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST, hundredths_down
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.alignment.results import PlanCurve
from railspec.model.norms import Conditions
from railspec.model.plan import Arc, Point
from railspec.norms.design import Design, metres, shortfall
from railspec.norms.geometry import TOUCHING
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def needs_plan(rule: str) -> Verdict:
    return not_checked(rule, _("the line has no `plan`"))


def radii(design: Design) -> Verdict:
    rule, line, found = _("Radius of curves"), design.line, design.row("radii")
    if found is None:
        return design.lacks(rule, "radii")
    row, authority = found
    least = getattr(row, line.conditions)
    curves = [(c.radius, c.row.origin) for c in design.result.curves]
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
        return needs_plan(rule)
    if found is None:
        return design.lacks(rule, "transitions")
    findings, uncovered = list[Diagnostic](), []
    for n, curve in enumerate(design.result.curves):
        least = interpolate(((row.radius, row.least) for row in found.value), curve.radius)
        most = interpolate(((row.radius, row.greatest) for row in found.value), curve.radius)
        if least is None or most is None:
            reason = _(
                "the table has no radius of {radius}: give `transitions` in norms of your own",
                radius=metres(curve.radius),
            )
            uncovered.append(not_checked(rule, reason, curve.row.origin.place("radius")))
        else:
            findings += _wrong_transitions(design.result.curves, n, least, most, found.authority)
    notes = tuple(note for verdict in uncovered for note in verdict.findings)
    if uncovered and not findings:
        return Verdict(rule, uncovered[0].status, uncovered[0].detail, findings=notes)
    return judged(rule, _("by radius"), found.authority, [*findings, *notes])


def _wrong_transitions(
    curves: Sequence[PlanCurve], n: int, least: float, most: float, authority: Provenance
) -> Iterator[Diagnostic]:
    """The table is for a transition from a straight, and not for one between two radii."""
    curve, lengths = curves[n], {}
    if isinstance(curve.row, Point) or not (n and _is_compound(curves[n - 1], curve)):
        lengths[curve.transition] = "transition"
    if isinstance(curve.row, Point) or not any(
        _is_compound(curve, it) for it in curves[n + 1 : n + 2]
    ):
        lengths.setdefault(curve.exit_transition, "exit_transition")
    values = {"least": shortfall(least), "most": amount(hundredths_down(most), "m")}
    for length, name in lengths.items():
        if not least - DUST <= length <= most + DUST:
            message = _(
                "the transition is {length}; a radius of {radius} takes {least} to {most}",
                length=metres(length),
                radius=metres(curve.radius),
                **values,
            )
            mended = values["least" if length < least else "most"]
            if isinstance(curve.row, Arc):
                way_out = _("put `clothoid {length}` beside this arc", length=mended)
            elif curve.row.exit_transition is None:
                way_out = _("write `transition {length}`", length=mended)
            else:
                way_out = _("write `{mended}`", mended=mended)
            yield breach(Code.TRANSITION, curve.row.origin.place(name), message, way_out, authority)


def _is_compound(before: PlanCurve, after: PlanCurve) -> bool:
    joined = before.elements[-1].last * after.elements[0].first > 0
    return joined and after.straight_before < TOUCHING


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
        return needs_plan(rule)
    if (found := least_straights(design)) is None:
        return design.lacks(rule, "straights")
    reverse, same, authority = found
    widest = ((row := design.row("straights")) and row[0].radius_up_to) or math.inf
    findings = []
    for before, curve in pairwise(design.result.curves):
        least, straight = same if curve.hand is before.hand else reverse, curve.straight_before
        straight = max(straight, 0) if straight >= -TOUCHING else math.inf  # it has its own error
        if straight < least - DUST and min(before.radius, curve.radius) <= widest:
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
            if isinstance(curve.row, Arc):
                way_out = _("put `straight {length}` before it", length=metres(least))
            findings.append(
                breach(Code.SHORT_STRAIGHT, curve.row.origin.span, message, way_out, authority)
            )
    limit = _(
        "at least {reverse} between reverse curves, and {same} between those of one hand",
        reverse=metres(reverse),
        same=metres(same),
    )
    if widest < math.inf:
        limit = _("{limit}, for radii up to {radius}", limit=limit, radius=metres(widest))
    return judged(rule, limit, authority, findings)


def transition_spans(curve: PlanCurve) -> list[tuple[float, float]]:
    entry, leaving = (curve.start, curve.circle_start), (curve.circle_end, curve.end)
    return [entry] * bool(curve.transition) + [leaving] * bool(curve.exit_transition)


def clear_of_stations(design: Design) -> Verdict:
    """The rule is for the vertex. Less the tangent, it is for the curve's nearer end."""
    rule, line = _("The nearest vertex is clear of each station"), design.line
    if design.result.plan is None:
        return needs_plan(rule)
    if not line.axes:
        return not_checked(rule, _("the line has no stations"))
    if design.norms.complete and not design.limit("station_sites"):
        return design.lacks(rule, "station_sites")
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
                tangent = (curve.tangent if axis < curve.end else curve.exit_tangent) or 0
                if apart < clear - 1e-6:
                    found_text, least_text = told_apart(
                        max(apart + tangent, 0), clear + tangent, "m", 2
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
                            curve.row.origin.span,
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
