"""The first stage of a line's calculation.

A train is rated for a line, and a line's capacity and costs depend on its train. So the line is
first surveyed alone, and `completion.py` goes on once its train is known.
"""

from attrs import evolve

from railspec.core.formulas import Working
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.cant import curve_speeds
from railspec.engine.alignment.earthworks import CrossSections, DesignLine, formation_width
from railspec.engine.alignment.ground import OffTerrain, ground_of
from railspec.engine.alignment.plan import Plan, lay_out
from railspec.engine.alignment.structures import choose_culvert, structures
from railspec.engine.alignment.vertex_curves import dimensions
from railspec.engine.alignment.vertical_curves import vertical_curves
from railspec.engine.line.results import LineResult
from railspec.engine.profile.analysis import analyse_profile
from railspec.engine.profile.element_curves import curves_by_element
from railspec.model.line import Line
from railspec.model.line_rows import Element
from railspec.model.plan import Point, bearing_of


def survey(line: Line) -> LineResult:
    plan = lay_out(line.plan, line.start) if line.plan else None
    result = analyse_profile(line, curves_by_element(line, plan))
    if plan:
        result = _with_plan(result, plan)
    if line.contour_interval and result.ruling_grade:
        result = _with_tracing_step(result, line.contour_interval, result.ruling_grade)
    ground = ground_of(line, plan)
    design = DesignLine.of(line, ground) if ground else None
    if design:
        prices = line.prices
        sections = CrossSections.of(prices, formation_width(line, prices)) if prices else None
        result = evolve(result, heights=tuple(design.rows()), masses=tuple(design.masses(sections)))
    return evolve(
        result,
        curve_speeds=tuple(curve_speeds(line, plan)),
        vertical_curves=tuple(vertical_curves(line)),
        design=design,
        culverts=tuple(choose_culvert(culvert, line, design) for culvert in line.culverts),
        structures=tuple(structures(line, design)),
    )


def _with_plan(result: LineResult, plan: Plan) -> LineResult:
    working, apart = Working(f.MANUALS), plan.straight_distance
    for curve in plan.curves[: plan.by_vertices]:
        sizes = curve.angle, curve.radius, curve.transition, curve.exit_transition
        dimensions(*sizes, working.apply)
    last = plan.elements[-1]
    ends = {f.L: plan.length, f.L_0: apart}
    return evolve(
        result,
        plan=plan,
        curves=tuple(plan.curves),
        curve_share=100 * sum(curve.length for curve in plan.curves) / result.length,
        end_east=plan.ends[1].real,
        end_north=plan.ends[1].imag,
        end_bearing=bearing_of(last.heading + last.turn),
        plan_length=plan.length,
        straight_distance=apart,
        development=working.apply(f.DEVELOPMENT, ends) if apart else None,
        plan_steps=tuple(working.steps),
    )


def _with_tracing_step(result: LineResult, interval: float, ruling: float) -> LineResult:
    line, working = result.model, Working(f.MANUALS)
    own = line.route.tracing_reserve if line.route else None
    reserve = line.method.tracing_reserve if own is None else own
    if (grade := working.apply(f.TRACING_GRADE, {f.i_p: ruling, f.i_e: reserve})) <= 0:
        return result
    step = working.apply(f.ZERO_WORK_STEP, {f.dh: interval, f.i_t: grade})
    return evolve(result, zero_work_step=step, tracing_steps=tuple(working.steps))


def straight_line(result: LineResult) -> LineResult | None:
    """The line from end to end at one grade. None without a terrain under all of it."""
    line, length = result.model, result.straight_distance
    if not line.terrain or not length or not (result.plan and result.curves):
        return None
    grade = round(1000 * (result.end_elevation - result.start_elevation) / length, 2)
    direct = Line(
        name=line.name,
        origin=line.origin,
        method=line.method,
        prices=None,
        profile=(Element(origin=line.origin, length=length, grade=grade),),
        plan=tuple(Point(origin=line.origin, east=z.real, north=z.imag) for z in result.plan.ends),
        terrain=line.terrain,
        start_elevation=result.start_elevation,
        sheet_scale=line.map_scale or line.sheet_scale,
    )
    try:
        return survey(direct)
    except OffTerrain:
        return None
