"""A run at the scales of graph paper: V(S) and t(S) on one grid, over a strip of grades."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np

from railspec.core.expressions import Array
from railspec.core.i18n import _, figure, fixed
from railspec.drawing.charts import (
    SMALL,
    Chart,
    Scale,
    legend,
    name_band,
    name_stations,
    number_axis,
    sheet_spans,
    shrunk,
)
from railspec.drawing.profile import letter_cell
from railspec.drawing.shapes import (
    BLUE,
    GREY,
    INK,
    LANDSCAPE_WIDTH,
    RED,
    Anchor,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
    clipped,
)
from railspec.engine.traction.results import RunResult

_LEFT, _WIDTH, _STRIP, _MOST_SHEETS = 15.0, 240.0, 14.0, 60
_MINUTES, _MINUTE = 10, 10.0
"""After which the curve of time drops to the axis; and the millimetres in one."""
_SPEED, _TIME, _CEILING = Pen(BLUE, 0.5), Pen(RED, 0.3), Pen(INK, 0.2, dashed=True)


def draw_run_sheets(run: RunResult) -> tuple[list[Drawing], float, float]:
    """The sheets, and the millimetres in their kilometre and in their km/h."""
    journey = run.journey
    across = shrunk(20, journey.length / 1000, _WIDTH * _MOST_SHEETS)
    up, reach = shrunk(1, float(run.way.speed_limits.max()), 200), 1000 * _WIDTH / across
    spans = sheet_spans(0, journey.length, reach)
    scales = (Scale(a, b, _LEFT, _LEFT + across * (b - a) / 1000) for a, b in spans)
    return [_sheet(run, x, up) for x in scales], across, up


def _sheet(run: RunResult, x: Scale, up: float) -> Drawing:
    """`x` takes the distance from the start of the run."""
    journey, curve = run.journey, run.curve
    axes = {name: journey.distance(at) for name, at in journey.line.model.axes.items()}
    stations = {name: at for name, at in axes.items() if x.low <= at <= x.high}
    top = name_band(stations) + 1
    height = max(_MINUTES * _MINUTE, 10 * math.ceil(up * run.way.speed_limits.max() / 10))
    drawing, foot = Drawing(LANDSCAPE_WIDTH, 0, to_scale=True), top + height
    km = Scale(journey.chainage(x.low) / 1000, journey.chainage(x.high) / 1000, x.start, x.end)
    y = Scale(0, height / up, foot, top)
    Chart(drawing, km, y).frame(_("Speed V, km/h"), None, x_gap=19)
    name_stations(drawing, ((x(at), name) for name, at in stations.items()), top, foot)

    chart, gone = Chart(drawing, x, y), abs(curve.chainages - journey.start)
    near = slice(max(gone.searchsorted(x.low) - 1, 0), gone.searchsorted(x.high, "right") + 1)
    ceiling = chart.points(run.way.edges.repeat(2)[1:-1], run.way.speed_limits.repeat(2))
    lines = [(_CEILING, ceiling), (_SPEED, chart.points(gone[near], curve.speeds[near]))]
    clock = Chart(drawing, x, Scale(0, _MINUTES, foot, foot - _MINUTES * _MINUTE))
    if len(gone[near]):
        lines.append(
            (_TIME, clock.points(*zip(*_time_curve(gone[near], curve.times[near]), strict=True)))
        )
    for pen, points in lines:
        for part in clipped(points, chart.box._replace(top=top - 0.1, bottom=foot + 0.1)):
            drawing.line(pen, *part)
    for minute in range(_MINUTES + 1):
        drawing.add(Text(x.end + 1, clock.y(minute), str(minute), Anchor.START, SMALL, RED))
    drawing.add(Text(x.end + 7, foot - 50, _("Time t, min"), colour=RED, upright=True))

    _grades(drawing, run, x, foot)
    number_axis(drawing, km, foot + _STRIP + 2.6, 19)
    drawing.add(Text(_LEFT - 7, foot + _STRIP + 2.6, _("km"), Anchor.END, SMALL))
    drawing.height = foot + _STRIP + 4.5
    then, now = np.interp([x.low, x.high], gone, curve.times)
    times = _("this sheet: from {start} to {end} min", start=fixed(then, 1), end=fixed(now, 1))
    entries = [(_SPEED, "V(S)"), (_TIME, _("t(S), dropped to the axis every 10 min"))]
    legend(drawing, _LEFT, [*entries, (_CEILING, _("ceiling")), (None, times)])
    return drawing


def _time_curve(distances: Array, times: Array) -> Iterator[tuple[float, float]]:
    """The curve of time, which starts again from zero at each whole `_MINUTES`."""
    yield distances[0], times[0] % _MINUTES
    for (near, then), (far, now) in pairwise(zip(distances, times, strict=True)):
        for lap in range(int(then // _MINUTES) + 1, int(now // _MINUTES) + 1)[:_MOST_SHEETS]:
            at = near + (far - near) * (lap * _MINUTES - then) / (now - then)
            yield from ((at, _MINUTES), (at, 0))
        yield far, now % _MINUTES


def _grades(drawing: Drawing, run: RunResult, x: Scale, top: float) -> None:
    strip, rows = Box(x.start, top, x.end, top + _STRIP), run.element_times
    drawing.add(Rectangle(strip, None, Pen(GREY, 0.2)))
    for share, title in ((0.25, "i, ‰"), (0.75, "S, " + _("m"))):
        drawing.add(Text(_LEFT - 1, top + share * _STRIP, title, Anchor.END, SMALL))
    for row, end in zip(rows, accumulate(row.length for row in rows), strict=True):
        left, right = max(x(end - row.length), x.start), min(x(end), x.end)
        if right - left >= 0.4:
            drawing.line(Pen(GREY, 0.2), (right, top), (right, strip.bottom))
            words = [fixed(row.grade, 2), figure(round(row.length))]
            letter_cell(drawing, strip._replace(left=left, right=right), words, INK)
