"""What must hold of any plan, under any norms."""

import math
from collections.abc import Iterator
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error
from railspec.core.i18n import _, amount
from railspec.core.rounding import DUST
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.norms.design import metres, shortfall
from railspec.norms.verdicts import Verdict, judged

_LENGTH_TOLERANCE = 1.0


def check_geometry(result: LineResult) -> list[Verdict]:
    plan, line = result.plan, result.model
    if plan is None:
        return []
    overlaps = list(_overlaps(plan))
    findings, surplus = [], plan.length - result.length
    if abs(surplus) > _LENGTH_TOLERANCE + DUST:
        message = _(
            "the plan is {plan} long, but the profile {profile}",
            plan=metres(plan.length),
            profile=metres(result.length),
        )
        hint = (
            _("lengthen the profile by {gap}, or move this point")
            if surplus > 0
            else _("shorten the profile by {gap}, or move this point")
        )
        findings.append(
            error(
                Code.PLAN_LENGTH,
                line.plan[-1].origin.span,
                message,
                hint.format(gap=metres(abs(surplus))),
                notes=[_("the `ground` must reach the new end too")]
                * bool(line.ground and surplus > 0),
            )
        )
    within = _("within {limit}", limit=metres(_LENGTH_TOLERANCE))
    return [
        judged(_("Plan and profile are equally long"), within, None, findings),
        judged(_("Curves do not overlap"), "", None, overlaps),
    ]


def _overlaps(plan: Plan) -> Iterator[Diagnostic]:
    hint = _("take a smaller radius, or move the points {more} farther apart")
    straights = [*(curve.straight_before for curve in plan.curves), plan.last_straight]
    for (before, after), straight in zip(pairwise(plan.points), straights, strict=True):
        if straight < -1e-3:
            between = before.radius and after.radius
            message = (
                _("two curves overlap by {gap}")
                if between
                else _("this curve runs {gap} past the end of the line")
            )
            yield error(
                Code.CURVES_OVERLAP,
                (after if after.radius else before).origin.span,
                message.format(gap=shortfall(-straight)),
                hint.format(more=shortfall(-straight)),
                related=[Label(before.origin.span, _("the other curve"))] if between else [],
            )
    for curve in plan.curves:
        if curve.circle_start > curve.circle_end + 1e-3:
            message = _("the two transitions overlap: the curve turns too little for them")
            most = amount(math.floor(curve.length - curve.transition), "m")
            way_out = _("shorten them to {most}, or take a greater radius", most=most)
            yield error(
                Code.CURVES_OVERLAP, curve.point.origin.place("transition"), message, way_out
            )
