"""A run's curves of speed and time, over the profile."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from railspec.core.i18n import N_, _, amount, typeset
from railspec.drawing.charts import Chart, Entries, Scale, legend, name_band, name_stations, within
from railspec.drawing.currents import draw_currents
from railspec.drawing.shapes import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    PAGE_WIDTH,
    PALE_GREY,
    RED,
    VIOLET,
    Area,
    Box,
    Drawing,
    Pen,
    Readout,
)
from railspec.engine.traction.results import RunResult
from railspec.engine.traction.work import MODES, Mode

_MODES = {
    Mode.POWER: (Pen(BLUE, 0.45), N_("full power")),
    Mode.PART_POWER: (Pen(GREEN, 0.6), N_("part power")),
    Mode.COASTING: (Pen(VIOLET, 0.6), N_("coasting")),
    Mode.HOLDING: (Pen(AMBER, 0.6), N_("brakes hold the speed")),
    Mode.BRAKING: (Pen(RED, 0.45), N_("braking")),
}
_STRIPS = 160
"""About a millimetre each."""
_QUICKEST = Pen(GREY, 0.35)
_LIMIT, _RATED = Pen(INK, 0.15), Pen(GREY, 0.2, dashed=True)


def draw_run(run: RunResult) -> Drawing:
    """Speed and time over the profile. The train goes from left to right."""
    journey, curve, line = run.journey, run.curve, run.journey.line.model
    x = Scale(journey.start / 1000, journey.end / 1000, 14, PAGE_WIDTH - 4)
    low, high = sorted((journey.start, journey.end))
    stations = {name: at for name, at in line.axes.items() if low <= at <= high}
    top = name_band(stations) + 1
    drawing = Drawing(PAGE_WIDTH, 0)

    speed_limits = run.way.speed_limits.repeat(2)
    highest = max(float(speed_limits.max()), 1)
    speed = Chart(drawing, x, Scale.rounded(0, 1.04 * highest, top + 52, top, 5.5))
    speed.frame(_("Speed V, km/h"), None)
    edges = (journey.start + journey.sign * run.way.edges.repeat(2)[1:-1]) / 1000
    shown = speed.visible(edges, speed_limits)
    speed.plot(_LIMIT, edges[shown], speed_limits[shown])
    rated = run.model.train.locomotive.rated_speed
    entries: Entries = [(_LIMIT, _("ceiling"))]
    if rated and rated < speed.y.high:
        speed.plot(_RATED, (x.low, x.high), (rated, rated))
        entries.append((_RATED, _("rated speed")))
    if run.target_time:
        quickest = run.quickest_curve
        shown = speed.visible(quickest.chainages / 1000, quickest.speeds)
        speed.plot(_QUICKEST, quickest.chainages[shown] / 1000, quickest.speeds[shown])
        entries.append((_QUICKEST, _("quickest run")))
    entries += _bands(run, speed)
    shown = speed.visible(curve.chainages / 1000, curve.speeds)
    places, speeds, modes = curve.chainages[shown] / 1000, curve.speeds[shown], curve.modes[shown]
    for mode, members in groupby(range(1, len(shown)), modes.__getitem__):
        points = list(members)
        part = slice(points[0] - 1, points[-1] + 1)
        if abs(x(places[part][-1]) - x(places[part][0])) > 0.02 or np.ptp(speeds[part]) > 0.1:
            speed.plot(_MODES[MODES[int(mode)]][0], places[part], speeds[part])

    drawing.height = top + 56
    entries += draw_currents(drawing, x, run)
    below = drawing.height
    drawing.height += 58
    time = Chart(drawing, x, Scale.rounded(0, float(curve.times[-1]), below + 26, below))
    time.frame(_("Time t, min"), None)
    time.plot(Pen(INK, 0.4), places, curve.times[shown])

    breaks = within(line.breaks, low, high)
    heights = line.elevations_at(breaks)
    y = Scale.rounded(
        float(heights.min()),
        max(float(heights.max()), heights.min() + 1),
        below + 50,
        below + 30,
        3,
    )
    ground = Chart(drawing, x, y)
    kilometres = np.array(breaks) / 1000
    shown = ground.visible(kilometres, heights)
    outline = ground.points(kilometres[shown], heights[shown])
    drawing.add(Area((*outline, (outline[-1][0], y.start), (outline[0][0], y.start)), PALE_GREY))
    ground.frame(_("Elevation, m"), _("Distance, km"))
    drawing.line(Pen(INK, 0.35), *outline)

    drawing.readouts += _readouts(run, speed, y.start)
    marks = ((x(at / 1000), name) for name, at in stations.items())
    name_stations(drawing, marks, top, y.start)
    if run.failure:
        at = x(run.failure.chainage / 1000)
        drawing.line(Pen(RED, 0.5, dashed=True), (at, top), (at, y.start))
        entries.append((Pen(RED, 0.5, dashed=True), _("the run fails here")))
    used = [_MODES[MODES[int(mode)]] for mode in np.unique(curve.modes)]
    legend(drawing, 14, [*((pen, _(name)) for pen, name in used), *entries])
    return drawing


def _bands(run: RunResult, chart: Chart) -> Entries:
    """Along the foot of the chart: where a helper works, and where there is no power."""
    way, entries = run.way, Entries()
    cases = (
        (Pen(INK, 0.9), 1.2, _("helper"), [bool(it.formation.helpers) for it in way.consists]),
        (
            Pen(RED, 1.2),
            3.0,
            _("neutral section"),
            [it.formation.in_neutral for it in way.consists],
        ),
    )
    for pen, height, name, flags in cases:
        changes = np.diff(np.array(flags, int)[way.haulage], prepend=0, append=0).nonzero()[0]
        for ends in way.edges[changes].reshape(-1, 2).tolist():
            near, far = (chart.x(run.journey.chainage(at) / 1000) for at in ends)
            y = chart.y.start - height
            chart.drawing.line(pen, (near, y), (max(far, near + 0.3), y))
        entries += [(pen, name)] * any(flags)
    return entries


def _readouts(run: RunResult, chart: Chart, foot: float) -> Iterator[Readout]:
    """Between two points of the curve, the square of speed is linear."""
    curve, journey, box = run.curve, run.journey, chart.box
    gone, step = abs(curve.chainages - journey.start), box.width / _STRIPS
    for strip in range(_STRIPS):
        distance = journey.length * (strip + 0.5) / _STRIPS
        point = int(np.searchsorted(gone, distance))
        if not 0 < point < len(curve):
            continue  # the run failed before it
        (near, far), (before, after), (then, later) = (
            values[point - 1 : point + 1] for values in (gone, curve.speeds, curve.times)
        )
        share = (distance - near) / (far - near)
        speed = float(np.sqrt(before**2 + share * (after**2 - before**2)))
        elapsed = share * (before + after) / (before + speed) if before + speed else share
        figures = (
            amount(journey.chainage(distance) / 1000, "km", 2),
            amount(speed, "km/h", 1),
            amount(then + elapsed * (later - then), "min", 1),
            _(_MODES[MODES[int(curve.modes[point])]][1]),
        )
        left = box.left + strip * step
        at = left + step / 2, chart.y(speed)
        yield Readout(Box(left, box.top, left + step, foot), at, typeset(" · ".join(figures)))
