"""The rules of a line's vertical curves."""

from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.i18n import _, told_apart
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST
from railspec.engine.alignment.vertical_curves import vertical_dimensions
from railspec.norms.design import Design, metres, shortfall
from railspec.norms.plan import needs_plan, transition_spans
from railspec.norms.verdicts import Verdict, breach, judged


def least_radius(design: Design, hollow: bool = True) -> tuple[float, Provenance] | None:
    if (found := design.row("vertical_radii")) is None:
        return None
    row, authority = found
    return (hollow and row.hollow) or (row.difficult if design.difficult else row.normal), authority


def radii(design: Design) -> Verdict | None:
    """Of those that are given."""
    rule, line, findings = _("Radius of vertical curves"), design.line, []
    if not design.result.vertical_curves:
        return None
    crest, hollow = least_radius(design, hollow=False), least_radius(design)
    if crest is None or hollow is None:
        return design.lacks(rule, "vertical_radii")
    for curve in design.result.vertical_curves:
        least, authority = hollow if curve.change > 0 else crest
        if curve.radius < least - DUST:
            radius, needed = told_apart(curve.radius, least, "m", 2)
            message = _("the radius is {radius}; the least is {least}", radius=radius, least=needed)
            place = line.profile[curve.element - 1].origin.place("vertical_radius")
            way_out = _("widen it to {least}", least=metres(least))
            findings.append(breach(Code.VERTICAL_RADIUS, place, message, way_out, authority))
    limit = _("at least {limit}", limit=metres(crest[0]))
    if hollow[0] != crest[0]:
        limit = _("{limit}, and {least} in a hollow", limit=limit, least=metres(hollow[0]))
    return judged(rule, limit, crest[1], findings)


def clear_of_transitions(design: Design) -> Verdict:
    rule, line = _("Vertical curves are clear of transitions"), design.line
    if design.result.plan is None:
        return needs_plan(rule)
    if (found := least_radius(design)) is None:
        return design.lacks(rule, "vertical_radii")
    if design.norms.complete and not design.limit("transitions"):
        return design.lacks(rule, "transitions")
    radius = found[0]
    ramps = [span for curve in design.result.curves for span in transition_spans(curve)]
    findings = []
    for (before, after), at in zip(pairwise(line.profile), line.breaks[1:], strict=False):
        tangent = vertical_dimensions(before.vertical_radius or radius, after.grade - before.grade)[
            0
        ]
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
                place=line.posts.picket(at),
            )
            way_out = _(
                "move the break {back} back, or {on} on", back=shortfall(back), on=shortfall(on)
            )
            findings.append(
                breach(
                    Code.VERTICAL_CURVE, after.origin.place("length"), message, way_out, found[1]
                )
            )
    limit = _("with a radius of {radius}", radius=metres(radius))
    if design.result.vertical_curves:
        limit = _("{limit} where none is given", limit=limit)
    return judged(rule, limit, found[1], findings)
