"""The braking problem, solved by crossing curves; and the speed that each descent permits."""

import numpy as np

from railspec.core.i18n import _, amount, fixed, typeset
from railspec.drawing.charts import Chart, Entries, Scale, legend, shrunk, square
from railspec.drawing.labels import Labeller
from railspec.drawing.shapes import (
    AMBER,
    BLUE,
    GREY,
    INK,
    LANDSCAPE_WIDTH,
    PAGE_WIDTH,
    RED,
    TEXT_WIDTH,
    Box,
    Drawing,
    Pen,
    Text,
    clipped,
)
from railspec.engine.traction.results import TrainResult

_LEFT, _TOP = 14.0, 5.0


def draw_braking(train: TrainResult) -> tuple[Drawing, float, float]:
    """The drawing, and the millimetres in its kilometre and in its km/h."""
    rows, top = train.brake_speeds, train.top_speed
    longest = max(row.norm for row in rows)
    across = shrunk(120, longest / 1000, LANDSCAPE_WIDTH - _LEFT - 4)
    up = shrunk(1, top, 200)
    right, foot = _LEFT + across * longest / 1000, _TOP + up * top
    drawing = Drawing(max(TEXT_WIDTH, right + 4), foot + 8, to_scale=True)
    chart = Chart(drawing, Scale(longest, 0, _LEFT, right), Scale(0, top, foot, _TOP))
    chart.frame(_("Speed V, km/h"), _("Distance to the stop, m"))
    labeller = Labeller(drawing, Box(_LEFT, 0, drawing.width, foot))
    entries, crossings = Entries(), []
    for row, colour in zip(rows, (BLUE, AMBER, RED), strict=False):
        speeds, braking, preparing = row.curve
        for pen, left in (
            (Pen(colour, 0.45), braking),
            (Pen(colour, 0.3, dashed=True), row.norm - preparing),
        ):
            known = np.isfinite(left)
            for part in clipped(chart.points(left[known], speeds[known]), chart.box):
                drawing.line(pen, *part)
                labeller.avoid(part)
        words = _(
            "on {grade}: {speed}",
            grade=amount(round(row.grade, 2), "‰"),
            speed=amount(row.stopping_speed, "km/h", 1),
        )
        entries.append((Pen(colour, 0.45), typeset(words)))
        if row.stops and row.stopping_speed < top:
            at = chart.x(min(row.braking_distance, longest)), chart.y(row.stopping_speed)
            drawing.add(square(at, 0.7, colour))
            crossings.append(Text(*at, fixed(row.stopping_speed, 1), colour=colour))
    for text in crossings:
        labeller.beside(text, [(1, -1)], 9)
    entries += [(Pen(INK, 0.45), _("braking, V(S)"))]
    entries += [(Pen(INK, 0.3, dashed=True), _("preparation, from the start of the norm"))]
    legend(drawing, _LEFT, entries)
    return drawing, across, up


def draw_permitted_speeds(train: TrainResult) -> Drawing:
    descents, speeds = train.speeds_by_grade
    drawing = Drawing(PAGE_WIDTH, 60)
    y = Scale.rounded(max(speeds.min() - 10, 0), speeds.max() + 2, 52, 2, 5.5)
    chart = Chart(drawing, Scale(0, descents[-1], _LEFT, PAGE_WIDTH - 4), y)
    chart.frame(_("Permitted speed, km/h"), _("Descent, ‰"))
    labeller = Labeller(drawing, chart.box)
    labeller.avoid(chart.plot(Pen(BLUE, 0.45), descents, speeds))
    for row in train.brake_speeds:
        at = chart.x(-row.grade), chart.y(row.speed)
        drawing.add(square(at, 0.7, GREY))
        labeller.beside(Text(*at, fixed(row.speed, 1)), [(1, -1)], 6)
    return drawing
