"""Holds a line to what its author has fixed: its route and its elevations."""

import math
from collections.abc import Iterator

import numpy as np

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error
from railspec.core.i18n import _, amount
from railspec.core.rounding import DUST
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.model.line import Line
from railspec.model.route import Route
from railspec.norms.design import CENTIMETRE
from railspec.norms.verdicts import Verdict, judged

_METRE = 1.0
_STEP, _MOST_STEPS = 5.0, 100_000


def check_route(result: LineResult) -> Iterator[Verdict]:
    line = result.model
    if line.route and result.plan:
        rule = _("The plan keeps to the route")
        yield judged(rule, "", None, _strays(line, line.route, result.plan))
    if line.route and (most := line.route.greatest_height) and result.masses:
        limit = _("at most {limit}", limit=amount(most, "m"))
        yield judged(
            _("Working heights suit the route"), limit, None, _too_high(result, line.route, most)
        )
    if line.fixed_elevations or line.end_elevation is not None:
        limit = _("within {limit}", limit=amount(CENTIMETRE, "m"))
        yield judged(_("The design line keeps the fixed elevations"), limit, None, _misses(line))


def _strays(line: Line, route: Route, plan: Plan) -> Iterator[Diagnostic]:
    here, hint = line.origin.place("plan"), _("move the plan's points, or change the route")
    chainages = np.linspace(
        plan.start, plan.end, min(int(abs(plan.length) / _STEP), _MOST_STEPS) + 2
    )
    axis = plan.places(chainages)
    rows = line.plan[0], line.plan[-1]
    for station, place, end in zip(route.stations, plan.ends, rows, strict=True):
        if (apart := abs(place - station.place)) > _METRE:
            message = _(
                "this end is {distance} from `{name}`",
                distance=amount(apart, "m", 1),
                name=station.name,
            )
            yield error(Code.OFF_THE_ROUTE, end.origin.span, message, hint)
    for point in route.points:
        seen = (point.place - axis[:-1]) / np.where(np.diff(axis) == 0, 1, np.diff(axis))
        apart = abs(axis[:-1] + seen.real.clip(0, 1) * np.diff(axis) - point.place).min()
        if apart > point.radius:
            message = _(
                "the plan misses a fixed point by {distance}", distance=amount(apart, "m", 1)
            )
            related = [Label(point.origin.span, _("the point"))]
            yield error(Code.OFF_THE_ROUTE, here, message, hint, related=related)
    for area in route.forbidden:
        if (inside := chainages[area.clearance(axis) < 0]).size:
            message = _(
                "the plan enters `{name}` at {place}",
                name=area.name,
                place=line.posts.picket(inside[0]),
            )
            related = [Label(area.origin.place("name"), _("the forbidden area"))]
            yield error(Code.OFF_THE_ROUTE, here, message, hint, related=related)


def _too_high(result: LineResult, route: Route, most: float) -> Iterator[Diagnostic]:
    for mass in (mass for mass in result.masses if mass.greatest_height > most + CENTIMETRE):
        message = _(
            "the working height of `{line}` comes to {height} between {start} and {end}",
            line=result.model.name,
            height=amount(mass.greatest_height, "m", 2),
            start=result.model.posts.picket(mass.start),
            end=result.model.posts.picket(mass.end),
        )
        hint = _("declare a bridge or a tunnel there, move the plan, or allow more")
        yield error(Code.OFF_THE_ROUTE, route.origin.place("greatest_height"), message, hint)


def _misses(line: Line) -> Iterator[Diagnostic]:
    fixed = [(row.chainage, *row.range, row.origin.span) for row in line.fixed_elevations]
    if (end := line.end_elevation) is not None:
        fixed.append((line.breaks[-1], end, end, line.origin.place("end_elevation")))
    for chainage, least, greatest, span in fixed:
        design = float(line.elevations_at(chainage))
        wanted = min(max(design, least), greatest)
        if not math.isclose(design, wanted, rel_tol=0, abs_tol=CENTIMETRE + DUST):
            message = _(
                "the design line is at {design} at {place}",
                design=amount(design, "m", 2),
                place=line.posts.picket(chainage),
            )
            hint = (
                _("raise it by {gap}, or run `railspec fit`")
                if wanted > design
                else _("lower it by {gap}, or run `railspec fit`")
            )
            yield error(
                Code.FIXED_ELEVATION,
                span,
                message,
                hint.format(gap=amount(abs(wanted - design), "m", 2)),
            )
