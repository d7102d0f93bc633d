"""A train's forces against its speed."""

from collections.abc import Sequence

import numpy as np

from railspec.core.expressions import Array
from railspec.core.i18n import _
from railspec.drawing.charts import Chart, Scale, legend
from railspec.drawing.shapes import AMBER, BLUE, GREY, PAGE_WIDTH, RED, VIOLET, Drawing, Pen
from railspec.engine.traction.results import TrainResult

_Curve = tuple[Pen, str, Array]
_SOLID, _DASHED = Pen(BLUE, 0.45), Pen(VIOLET, 0.45, dashed=True)


def _speeds(train: TrainResult) -> Array:
    corners = train.model.locomotive.pulling.corners
    top = train.top_speed
    return np.unique([*np.linspace(0, top, 51), *(speed for speed in corners if speed < top)])


def _against_speed(train: TrainResult, title: str, curves: Sequence[_Curve]) -> Chart:
    drawing = Drawing(PAGE_WIDTH, 70)
    y = Scale.rounded(0, max(values.max() for _pen, _name, values in curves), 62, 2, 5.5)
    chart = Chart(drawing, Scale(0, train.top_speed, 14, PAGE_WIDTH - 4), y)
    chart.frame(title, _("Speed, km/h"))
    for pen, _name, values in curves:
        chart.plot(pen, _speeds(train), values)
    return chart


def draw_resistances(train: TrainResult) -> Drawing:
    formation, speeds = train.consist.formation, _speeds(train)
    curves = [
        (_SOLID, _("locomotive under power"), formation.power_resistance(speeds)),
        (_DASHED, _("coasting locomotive"), formation.coasting_resistance(speeds)),
    ]
    if train.model.wagons:
        curves.append((Pen(RED, 0.7), _("consist"), formation.consist_resistance(speeds)))
    drawing = _against_speed(train, _("Resistance, N/kN"), curves).drawing
    legend(drawing, 14, [(pen, name) for pen, name, _values in curves])
    return drawing


def draw_tractive_effort(train: TrainResult) -> Drawing:
    force, name = train.consist.forces(_speeds(train)).force, _("tractive force")
    chart = _against_speed(train, _("Tractive force, kN"), [(_SOLID, name, force)])
    rated, mark = train.model.locomotive.rated_speed, Pen(GREY, 0.2, dashed=True)
    entries = [(_SOLID, name)]
    if rated and rated <= train.top_speed:
        chart.plot(mark, (rated, rated), (0, chart.y.high))
        entries.append((mark, _("rated speed")))
    legend(chart.drawing, 14, entries)
    return chart.drawing


def draw_forces(train: TrainResult) -> Drawing:
    """As it is drawn by hand: speed goes up, accelerating forces left, retarding ones right."""
    speeds = _speeds(train)
    forces = train.consist.forces(speeds)
    curves = [(_SOLID, _("traction"), forces.traction), (_DASHED, _("coasting"), -forces.coasting)]
    if train.model.by_shoes:
        curves += [
            (Pen(AMBER, 0.45), _("service braking"), -forces.service_braking),
            (Pen(RED, 0.7), _("emergency braking"), -forces.emergency_braking),
        ]
    values = np.concatenate([curve for _pen, _name, curve in curves])
    drawing = Drawing(PAGE_WIDTH, 110)
    x = Scale.rounded(values.min(), max(values.max(), 0), PAGE_WIDTH - 4, 14)
    chart = Chart(drawing, x, Scale(0, train.top_speed, 102, 2))
    chart.frame(_("Speed, km/h"), _("Specific force, N/kN: accelerating (+) and retarding (−)"))
    chart.plot(Pen(GREY, 0.3), (0, 0), (0, train.top_speed))
    for pen, _name, curve in curves:
        chart.plot(pen, curve, speeds)
    legend(drawing, 14, [(pen, name) for pen, name, _curve in curves])
    return drawing
