"""The curves of current and of overheat, which stand under a run's speed curve."""

import numpy as np

from railspec.core.expressions import Array
from railspec.core.i18n import _
from railspec.drawing.charts import Chart, Entries, Scale
from railspec.drawing.shapes import AMBER, BLUE, INK, RED, Drawing, Pen
from railspec.engine.traction.duties import Duty
from railspec.engine.traction.results import RunResult
from railspec.model.titles import series

_HEIGHT, _GAP, _SAMPLES = 28.0, 4.0, 400
_LINE, _MOTOR = Pen(BLUE, 0.3), Pen(INK, 0.25, dashed=True)
_OWN, _HELPER, _PERMITTED = Pen(RED, 0.4), Pen(AMBER, 0.4), Pen(RED, 0.2, dashed=True)


def draw_currents(drawing: Drawing, x: Scale, run: RunResult) -> Entries:
    """At the foot of the drawing, which grows. Gives what they add to its legend."""
    if not run.completed:
        return []
    return [*_currents(drawing, x, run), *_overheats(drawing, x, run)]


def _chart(drawing: Drawing, x: Scale, low: float, high: float, title: str) -> Chart:
    top = drawing.height
    drawing.height += _HEIGHT + _GAP
    chart = Chart(drawing, x, Scale.rounded(low, max(high, 1), top + _HEIGHT, top, 5.5))
    chart.frame(title, None)
    return chart


def _plot(chart: Chart, pen: Pen, run: RunResult, distances: Array, values: Array) -> None:
    places = (run.journey.start + run.journey.sign * distances) / 1000
    shown = chart.visible(places, values)
    chart.plot(pen, places[shown], values[shown])


def _currents(drawing: Drawing, x: Scale, run: RunResult) -> Entries:
    duty = run.duties[0]
    curves = []
    if duty.locomotive.has_currents:
        curves.append(
            (_LINE, _("current of the locomotive"), duty.line_currents - duty.returned_currents)
        )
    if duty.locomotive.pulling.has("motor_current") and not duty.locomotive.diesel:
        curves.append((_MOTOR, _("current of a motor"), duty.motor_currents))
    if not curves:
        return []
    every = np.concatenate([values for _pen, _name, values in curves])
    chart = _chart(drawing, x, min(every.min(), 0), every.max(), _("Current I, A"))
    for pen, _name, values in curves:
        # Each is the mean of its step, so it is drawn level over the step.
        _plot(chart, pen, run, duty.trace.distances.repeat(2)[1:-1], values[1:].repeat(2))
    return [(pen, name) for pen, name, _values in curves]


def _overheats(drawing: Drawing, x: Scale, run: RunResult) -> Entries:
    if not run.heating:
        return []
    most = max(max(it.greatest_overheat, it.permitted_overheat) for it in run.heating)
    chart = _chart(drawing, x, 0, 1.04 * most, _("Overheat τ, °C"))
    entries = Entries()
    for it in run.heating:
        pen, name = _OWN, _("overheat")
        if it.duty.helper:
            pen, name = (
                _HELPER,
                _("overheat of the helper {series}", series=series(it.duty.locomotive)),
            )
        _plot(chart, pen, run, *_overheat_curve(it.duty))
        chart.plot(_PERMITTED, (x.low, x.high), (it.permitted_overheat,) * 2)
        entries.append((pen, name))
    return [*dict.fromkeys(entries), (_PERMITTED, _("permitted overheat"))]


def _overheat_curve(duty: Duty) -> tuple[Array, Array]:
    """A step may be kilometres long, so the exponential is also taken inside the steps."""
    trace, ends = duty.trace, np.flatnonzero(duty.attached[1:]) + 1
    near, far = trace.distances[ends[0] - 1], trace.distances[ends[-1]]
    places = np.union1d(np.linspace(near, far, _SAMPLES)[1:-1], trace.distances[ends])
    points = trace.distances.searchsorted(places)
    gone = (np.interp(places, trace.distances, trace.times) - trace.times[points - 1]) / 60
    constant, steady = duty.locomotive.heating_time or 1, duty.steady_overheats[points]
    leaving = duty.overheats[points - 1] * np.exp(-duty.standing[points - 1] / constant)
    values = steady + (leaving - steady) * np.exp(-gone / constant)
    return np.append(near, places), np.append(duty.starting_overheat, values)
