"""A line's direction and its plan."""

from collections.abc import Iterator

from railspec.core.i18n import _, figure, plural
from railspec.drawing.plan import draw_plan, draw_plan_sheets
from railspec.drawing.profile_sheet import draw_profile_sheets
from railspec.engine.line.results import LineResult
from railspec.engine.line.survey import straight_line
from railspec.report.captions import sheet_figures
from railspec.report.chapters.lines import curves
from railspec.report.chapters.lines.profile import profile_figures
from railspec.report.document import (
    Block,
    Conclusion,
    Figure,
    Paragraph,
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
    yield from curves.schedule(line, line.plan)
    yield from curves.speeds(line)
    yield Conclusion(
        plural(
            "The plan is {length} long, with {n} curve; its ends are {apart} apart.",
            "The plan is {length} long, with {n} curves; its ends are {apart} apart.",
            len(line.curves),
            length=shown(line.plan.length, "m", 2),
            apart=shown(line.straight_distance, "m", 2),
        )
    )
