"""What must hold of any plan, under any norms."""

import math
from collections.abc import Iterator
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, amount, degrees
from railspec.core.rounding import DUST
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.norms.design import metres, shortfall
from railspec.norms.verdicts import Verdict, judged

_LENGTH_TOLERANCE = 1.0
TOUCHING = 0.05
"""m. Coordinates are rounded, so two curves that are meant to meet may overlap by so much."""
_KINK = 0.1
"""Degrees. A surveyed track has smaller ones between its elements."""


def check_geometry(result: LineResult) -> list[Verdict]:
    verdicts = _check_plan(result, result.plan) if result.plan else []
    if len(result.vertical_curves) > 1:
        within = _("within {limit}", limit=metres(_LENGTH_TOLERANCE))
        overlaps = _vertical_overlaps(result)
        verdicts.append(judged(_("Vertical curves do not overlap"), within, None, overlaps))
    return verdicts


def _check_plan(result: LineResult, plan: Plan) -> list[Verdict]:
    line = result.model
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
        judged(_("Curves do not overlap"), "", None, _overlaps(plan))
        if plan.by_vertices
        else judged(
            _("The elements of the plan meet without a kink"),
            _("within {limit}", limit=degrees(_KINK)),
            None,
            _kinks(plan),
        ),
    ]


def _overlaps(plan: Plan) -> Iterator[Diagnostic]:
    hint = _("take a smaller radius, or move the points {more} farther apart")
    straights = [*(curve.straight_before for curve in plan.curves), plan.last_straight]
    rows = [None, *(curve.row for curve in plan.curves), None]
    for (before, after), straight in zip(pairwise(rows), straights, strict=True):
        if straight < -TOUCHING and (row := after or before):
            message = (
                _("two curves overlap by {gap}")
                if before and after
                else _("this curve runs {gap} past the end of the line")
            )
            yield error(
                Code.CURVES_OVERLAP,
                row.origin.span,
                message.format(gap=shortfall(-straight)),
                hint.format(more=shortfall(-straight)),
                related=[Label(before.origin.span, _("the other curve"))]
                if before and after
                else [],
            )
    for curve in plan.curves:
        if curve.circle_start > curve.circle_end + 1e-3:
            message = _("the two transitions overlap: the curve turns too little for them")
            most = amount(math.floor(curve.radius * math.radians(curve.angle)), "m")
            way_out = _("shorten them to {most}, or take a greater radius", most=most)
            yield error(Code.CURVES_OVERLAP, curve.row.origin.place("transition"), message, way_out)


def _kinks(plan: Plan) -> Iterator[Diagnostic]:
    for before, after in pairwise(plan.elements):
        angle = abs(math.remainder(after.heading - before.heading - before.turn, math.tau))
        if math.degrees(angle) > _KINK:
            message = _(
                "the line turns by {angle} here, with no curve", angle=degrees(math.degrees(angle))
            )
            hint = _("remove the `bearing` to run straight on, or put an `arc` here")
            yield warning(Code.KINK, after.row.origin.place("bearing"), message, hint)


def _vertical_overlaps(result: LineResult) -> Iterator[Diagnostic]:
    line = result.model
    for before, after in pairwise(result.vertical_curves):
        overlap = before.tangent + after.tangent - (after.chainage - before.chainage)
        if overlap > _LENGTH_TOLERANCE:
            first, second = (
                line.profile[it.element - 1].origin.place("vertical_radius")
                for it in (before, after)
            )
            yield error(
                Code.CURVES_OVERLAP,
                second,
                _("two curves overlap by {gap}", gap=shortfall(overlap)),
                _("take a smaller radius, or lengthen the element between them"),
                related=[Label(first, _("the other curve"))],
            )
