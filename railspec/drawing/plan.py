"""The plan of a line, and of variants together."""

import math

import numpy as np

from railspec.core.i18n import _, amount, degrees, figure
from railspec.drawing.charts import SMALL, Entries, Scale, legend, shrunk
from railspec.drawing.comparison import variant_colours
from railspec.drawing.maps import Map
from railspec.drawing.shapes import BLUE, GREEN, GREY, INK, RED, VIOLET, Drawing, Pen, Text
from railspec.drawing.terrain import Land
from railspec.drawing.text_metrics import first_line
from railspec.engine.alignment.plan import Plan
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.model.terrain import Array
from railspec.model.titles import variant_titles

_AXIS, _CURVE = Pen(INK, 0.5), Pen(RED, 0.7)
_TANGENTS, _DIRECT = Pen(GREY, 0.15), Pen(GREY, 0.2, dashed=True)
_ZERO_WORK, _CULVERT = Pen(VIOLET, 0.22), Pen(BLUE, 0.4)
_LONGEST = 8000
"""mm of the axis on all the sheets of a plan: some forty of them."""
_MANY_CURVES = 25
"""Of more curves than this, one whose number finds no room goes without."""
_STRUCTURES = {"bridge": Pen(BLUE, 1.6), "tunnel": Pen(GREEN, 1.6)}


def _places(line: LineResult) -> Array:
    places = [point.place for point in line.model.zero_work_line]
    if plan := line.plan:
        places += (
            plan.corners
            if plan.by_vertices
            else [*plan.places(np.linspace(plan.start, plan.end, 200))]
        )
    return np.array(places)


def draw_plan(line: LineResult, plan: Plan) -> tuple[Drawing, float]:
    """The drawing, and the denominator of its scale."""
    chart = Map.around(_places(line))
    return _drawn(chart, line, plan), chart.metres * 1000


def draw_plan_sheets(line: LineResult, plan: Plan, scale: float) -> tuple[list[Drawing], float]:
    """At the scale of a map, unless that would take too many sheets."""
    metres = 1 / shrunk(1000 / scale, plan.length, _LONGEST)
    return [_drawn(chart, line, plan) for chart in Map.sheets(plan, metres)], metres * 1000


def _drawn(chart: Map, line: LineResult, plan: Plan) -> Drawing:
    drawing, land = chart.drawing, Land.on(chart, line.model.terrain, line.model.route)
    chart.frame()
    vertices = list(map(chart.at, plan.corners))
    drawing.layer("TANGENTS")
    chart.line(_DIRECT, (vertices[0], vertices[-1]))
    if plan.by_vertices:
        chart.line(_TANGENTS, vertices)
    zero_work = _zero_work(chart, line, _ZERO_WORK)
    drawing.layer("STRUCTURES")
    for structure in line.structures:
        # A short bridge is drawn a millimetre long, or it would not show.
        more = max(chart.metres - (structure.end - structure.start), 0) / 2
        along = chart.along(plan, structure.start - more, structure.end + more)
        chart.line(_STRUCTURES[structure.kind], along, avoided=False)
    axis = chart.along(plan, plan.start, plan.end)
    drawing.layer("AXIS")
    chart.line(_AXIS, axis)
    drawing.layer("CURVES")
    for curve in plan.curves:
        chart.line(_CURVE, chart.along(plan, curve.start, curve.end), avoided=False)
    _marks(chart, line, plan)
    land.label()
    entries: Entries = [(_AXIS, _("straight")), (_CURVE, _("curve"))]
    entries += [(_DIRECT, _("straight line between the ends"))]
    if zero_work:
        entries.append((_ZERO_WORK, _("zero-work line")))
    if line.culverts:
        entries.append((_CULVERT, _("culvert")))
    built = {structure.kind for structure in line.structures}
    entries += [(pen, _(kind)) for kind, pen in _STRUCTURES.items() if kind in built]
    drawing.layer("LEGEND")
    legend(drawing, 2, [*entries, *land.entries, (None, _("small figures: kilometres"))])
    return drawing


def draw_variants(comparison: ComparisonResult) -> tuple[Drawing, float]:
    """Over the first terrain and route that any of them names. Those with no plan are left out."""
    lines, colours = comparison.lines, variant_colours(comparison)
    models, titles = [line.model for line in lines.values()], variant_titles(comparison.model)
    chart = Map.around(np.concatenate([_places(line) for line in lines.values()]))
    terrain = next((model.terrain for model in models if model.terrain), None)
    land = Land.on(chart, terrain, next((model.route for model in models if model.route), None))
    chart.frame()
    drawing, entries, zero_work = chart.drawing, Entries(), False
    planned = [(name, line, line.plan) for name, line in lines.items() if line.plan]
    drawing.layer("TANGENTS")
    for ends in dict.fromkeys(plan.ends for _name, _line, plan in planned):
        drawing.line(_DIRECT, *chart.through(ends))
    for number, (name, line, plan) in enumerate(planned, 1):
        colour = colours[name]
        zero_work |= _zero_work(chart, line, Pen(colour, 0.15))
        drawing.layer(f"VARIANT_{number}")
        drawing.line(Pen(colour, 0.6), *(axis := chart.along(plan, plan.start, plan.end)))
        chart.labeller.avoid(axis)
        entries.append((Pen(colour, 0.6), first_line(titles[name], 80, SMALL)))
    drawing.layer("STATIONS")
    sites = [(name, plan, at) for _n, line, plan in planned for name, at in line.model.axes.items()]
    # A name comes last, so that it keeps clear of all the marks of its station.
    named = {name: number for number, (name, _plan, _at) in enumerate(sites)}
    for number, (name, plan, at) in enumerate(sites):
        chart.station(plan, name if named[name] == number else None, at)
    land.label()
    entries += [(_DIRECT, _("straight line between the ends"))]
    if zero_work:
        entries.append((None, _("thin lines: zero-work lines")))
    drawing.layer("LEGEND")
    legend(drawing, 2, [*entries, *land.entries])
    return drawing, chart.metres * 1000


def _zero_work(chart: Map, line: LineResult, pen: Pen) -> bool:
    """Whether the line has one."""
    points = chart.through(point.place for point in line.model.zero_work_line)
    if len(points) > 1:
        chart.drawing.layer("ZERO_WORK_LINE")
        chart.line(pen, points)
    return len(points) > 1


def _marks(chart: Map, line: LineResult, plan: Plan) -> None:
    drawing, labeller = chart.drawing, chart.labeller
    drawing.layer("STRUCTURES")
    for culvert in line.culverts:
        if chart.shows(plan, culvert.chainage):
            chart.across(plan, culvert.chainage, 1.6, _CULVERT)
    drawing.layer("KILOMETRES")
    step = Scale(0, plan.length, 0, max(plan.length / chart.metres, 1)).step(7)
    posts = [
        (posted / 1000, chart.across(plan, at, -0.9, Pen(INK, 0.2)))
        for at, posted in line.model.posts.every(step, plan.start, plan.end)
        if chart.shows(plan, at)
    ]
    drawing.layer("STATIONS")
    for name, axis in line.model.axes.items():
        if chart.shows(plan, axis):
            chart.station(plan, name, axis)
    drawing.layer("VERTICES")
    for number, curve in enumerate(plan.curves, 1):
        east, north, heading = plan.locate((curve.start + curve.end) / 2)
        x, y = chart.at(plan.corners[number] if plan.by_vertices else complex(east, north))
        if not labeller.bounds.holds((x, y)):
            continue
        outward = 1 if curve.hand == "right" else -1
        corner = (
            1 if -math.sin(heading) * outward >= 0 else -1,
            1 if -math.cos(heading) * outward > 0 else -1,
        )
        radius = amount(round(curve.radius, 2), "m")
        words = f"{_('V{n}', n=number)}: {degrees(curve.angle)}\nR = {radius}"
        if not labeller.beside(Text(x, y, words, size=2.2, colour=RED), [corner], 12, clear=True):
            short = Text(x, y, _("V{n}", n=number), size=2.2, colour=RED)
            labeller.beside(short, [corner], 9, clear=len(plan.curves) > _MANY_CURVES)
    drawing.layer("KILOMETRES")
    for km, ((x, y), corner) in posts:
        post = Text(x, y, figure(km), size=2.0, colour=GREY)
        labeller.beside(post, [(-corner[0], -corner[1])], 3, clear=True)
