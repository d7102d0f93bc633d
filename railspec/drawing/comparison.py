"""Each variant's net present value against the traffic, and against the discount rate."""

from itertools import cycle

from railspec.core.i18n import _
from railspec.drawing.charts import SMALL, Chart, Entries, Scale, legend
from railspec.drawing.shapes import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    PAGE_WIDTH,
    RED,
    VIOLET,
    Drawing,
    Pen,
)
from railspec.drawing.text_metrics import first_line
from railspec.engine.comparison.results import ComparisonResult
from railspec.model.comparison import Terms
from railspec.model.titles import variant_titles

_SERIES = (BLUE, RED, GREEN, AMBER, VIOLET)
_GIVEN, _SWITCH = Pen(INK, 0.25), Pen(GREY, 0.25, dashed=True)


def variant_colours(result: ComparisonResult) -> dict[str, str]:
    """The same in every figure, whichever of the variants it shows."""
    return dict(zip((variant.name for variant in result.model.variants), cycle(_SERIES)))


def draw_comparison(result: ComparisonResult, terms: Terms) -> Drawing:
    """As each variant's lead over the one that wins now: the values themselves lie too close."""
    names, colours = list(result.variants), variant_colours(result)
    pens = [Pen(colours[name], 0.45) for name in names]
    best = names.index(result.best or "")
    drawing = Drawing(PAGE_WIDTH, 62)
    panels = (
        (
            result.traffic_curves,
            terms.traffic,
            [s.traffic for s in result.traffic_switches],
            _("Traffic, Mt/year"),
        ),
        (
            result.rate_curves,
            terms.discount_rate,
            [s.discount_rate for s in result.rate_switches],
            _("Discount rate, %"),
        ),
    )
    for column, (curves, given, switches, title) in enumerate(panels):
        low = min([given / 2, *(s / 1.2 for s in switches)])
        high = max([given * 1.6, *(s * 1.2 for s in switches)])
        shown = [(at, values) for at, values in curves if low <= at <= high]
        leads = [[value - values[best] for value in values] for _at, values in shown]
        least, most = min(map(min, leads)), max(map(max, leads))
        x = Scale.rounded(shown[0][0], shown[-1][0], 20 + 90 * column, 86 + 90 * column, 10)
        chart = Chart(drawing, x, Scale.rounded(least, most + 0.05 * (most - least), 54, 2))
        chart.frame(_("Lead over the best, MUAH"), title)
        for at, pen in ((given, _GIVEN), *((switch, _SWITCH) for switch in switches)):
            chart.plot(pen, (at, at), (chart.y.low, chart.y.high))
        for variant, pen in enumerate(pens):
            chart.plot(pen, (at for at, _values in shown), (row[variant] for row in leads))
    titles = variant_titles(result.model)
    entries: Entries = [
        (pen, first_line(titles[name], 80, SMALL)) for pen, name in zip(pens, names, strict=True)
    ]
    legend(drawing, 20, [*entries, (_GIVEN, _("as given")), (_SWITCH, _("the winner changes"))])
    return drawing
