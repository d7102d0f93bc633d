"""The least energy or fuel of a run against its running time."""

from railspec.core.i18n import _
from railspec.drawing.charts import Chart, Scale, legend, square
from railspec.drawing.shapes import BLUE, GREY, PAGE_WIDTH, RED, Drawing, Pen
from railspec.engine.traction.results import RunResult

_CURVE, _CHOSEN = Pen(BLUE, 0.45), Pen(RED, 0.3, dashed=True)


def draw_trade_off(run: RunResult) -> Drawing:
    diesel, rows = run.model.train.locomotive.diesel, run.trade_off
    times = [row.running_time for row in rows]
    used = [(row.fuel if diesel else row.energy) or 0 for row in rows]
    drawing = Drawing(PAGE_WIDTH, 72)
    x = Scale.rounded(min(times), max(*times, min(times) + 0.1), 16, PAGE_WIDTH - 6, 12)
    chart = Chart(drawing, x, Scale.rounded(min(used), max(*used, min(used) + 1), 63, 2))
    chart.frame(_("Fuel, kg") if diesel else _("Energy, kWh"), _("Running time, min"))
    chart.plot(_CURVE, times, used)
    for point in zip(map(x, times), map(chart.y, used), strict=True):
        drawing.add(square(point, 0.6, BLUE, Pen(GREY, 0.1)))
    time, chosen = run.running_time or 0, (run.fuel if diesel else run.energy) or 0
    chart.plot(_CHOSEN, (x.low, time, time), (chosen, chosen, chart.y.low))
    legend(drawing, 16, [(_CURVE, _("the least for each time")), (_CHOSEN, _("this run"))])
    return drawing
