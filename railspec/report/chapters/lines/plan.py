"""A line's direction and its plan."""

from collections.abc import Iterator
from itertools import pairwise

from railspec.core.i18n import _, degrees, figure, fixed, picket, plural
from railspec.drawing.plan import draw_plan, draw_plan_sheets
from railspec.drawing.profile_sheet import draw_profile_sheets
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.engine.line.survey import straight_line
from railspec.report.captions import sheet_figures
from railspec.report.chapters.lines.profile import profile_figures
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import shown


def tracing(name: str, line: LineResult) -> Iterator[Block]:
    if straight := straight_line(line):
        yield Paragraph(
            _(
                "The straight line between the ends is {length} long, with a mean grade of "
                "{grade}. Its profile shows what the route must climb or go round.",
                length=shown(straight.length / 1000, "km", 3),
                grade=shown(straight.elements[0].grade, "‰", 2),
            )
        )
        caption = _("Profile of the straight line between the ends")
        yield from profile_figures(f"{name}.straight", caption, draw_profile_sheets(straight))
    yield from calculations(line.tracing_steps)
    if line.zero_work_step and (scale := line.model.map_scale):
        step = shown(1e6 * line.zero_work_step / scale, "mm", 1)
        yield Paragraph(_("On a map of 1:{scale}, that step is {step}.", scale=scale, step=step))


def blocks(name: str, line: LineResult) -> Iterator[Block]:
    if line.plan is None:
        return
    drawing, scale = draw_plan(line, line.plan)
    caption = _("General plan of the line. Scale on A4: 1:{scale}", scale=figure(scale))
    yield Figure(f"{name}.plan", caption, drawing)
    if line.model.map_scale:
        sheets, scale = draw_plan_sheets(line, line.plan, line.model.map_scale)
        scales = _("Scale 1:{scale}", scale=figure(scale))
        yield from sheet_figures(f"{name}.map", _("Plan of the route"), sheets, scales)
    if line.curves:
        yield Paragraph(_("Chainage runs along the curves. The first curve is worked out here."))
    yield from calculations(line.plan_steps)
    if line.curves:
        columns = [
            Column(_("Vertex")),
            Column(_("Hand")),
            Column(_("Angle"), symbol="α"),
            Column(_("Radius"), "m", symbol="R"),
            Column(_("Transition"), "m", symbol="l"),
        ]
        columns += [
            Column(_("Tangent"), "m", 2, "T"),
            Column(_("Length"), "m", 2, "K"),
            Column(_("Shortening"), "m", 2, "D_c"),
            Column(_("Bisector"), "m", 2, "B_c"),
            Column(_("Straight before"), "m", 2),
        ]
        rows: list[list[Cell]] = [
            [
                str(n),
                _(c.hand),
                degrees(c.angle),
                c.radius,
                c.transition,
                c.tangent,
                c.length,
                c.shortening,
                c.bisector,
                c.straight_before,
            ]
            for n, c in enumerate(line.curves, 1)
        ]
        rows.append([_("End"), *[""] * 8, line.plan.last_straight])
        curved, turned = sum(c.length for c in line.curves), sum(c.angle for c in line.curves)
        straight = sum(c.straight_before for c in line.curves) + line.plan.last_straight
        tangents = sum(c.tangent for c in line.curves)
        shortening = sum(c.shortening for c in line.curves)
        sums: list[Cell] = [_("In all"), "", degrees(turned), "", "", tangents, curved, shortening]
        yield Table(_("Schedule of curves"), columns, rows, [*sums, "", straight])
        yield _closing_check(line.plan, curved, straight, shortening)
        headings = (
            _("Vertex"),
            _("Its picket"),
            _("Start of curve"),
            _("Start of circle"),
            _("End of circle"),
            _("End of curve"),
        )
        points = (
            [str(n), *map(picket, (c.vertex, c.start, c.circle_start, c.circle_end, c.end))]
            for n, c in enumerate(line.curves, 1)
        )
        yield Table(_("Main points of the curves"), list(map(Column, headings)), points)
    yield Conclusion(
        plural(
            "The plan is {length} long, with {n} curve; its ends are {apart} apart.",
            "The plan is {length} long, with {n} curves; its ends are {apart} apart.",
            len(line.curves),
            length=shown(line.plan.length, "m", 2),
            apart=shown(line.straight_distance, "m", 2),
        )
    )


def _closing_check(plan: Plan, curved: float, straight: float, shortening: float) -> Paragraph:
    legs = sum(abs(b.place - a.place) for a, b in pairwise(plan.points))
    figures = {
        "curved": curved,
        "straight": straight,
        "first": curved + straight,
        "legs": legs,
        "shortening": shortening,
        "second": legs - shortening,
    }
    return Paragraph(
        _(
            "Check. The curves and the straights make {curved} + {straight} = {first} m. The legs "
            "between the vertices, less the shortenings, make {legs} − {shortening} = {second} m.",
            **{name: fixed(value, 2) for name, value in figures.items()},
        )
    )
