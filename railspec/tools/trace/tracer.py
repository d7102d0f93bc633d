"""From a route to variants that `check` passes: corridors, then plans, then whole lines."""

import cmath
from collections.abc import Sequence

import numpy as np
from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.i18n import _, amount
from railspec.core.source import SourceFile
from railspec.core.spelling import suggestion_or_choice
from railspec.engine.economics.building import cost_per_km, earthwork_price
from railspec.engine.economics.estimator import Estimator
from railspec.engine.traction.results import TrainResult
from railspec.model.line import Line
from railspec.model.plan import heading_of
from railspec.model.route import Route
from railspec.syntax.parser import parse
from railspec.tools import rail_text
from railspec.tools.fit import profile_text
from railspec.tools.fit.limits import lacking
from railspec.tools.fit.profile_text import Progress, Written
from railspec.tools.fit.structure_prices import StructurePrices
from railspec.tools.source_edit import Refusal, SourceEdit
from railspec.tools.trace.corridors import Corridor, find_corridors, is_unlike
from railspec.tools.trace.cost_estimate import Loops
from railspec.tools.trace.designer import Designer
from railspec.tools.trace.land import Land, refuse_misplaced
from railspec.tools.trace.loops import needs_loops
from railspec.tools.trace.no_route import no_route, steeper_grades
from railspec.tools.trace.polylines import crosses_itself, evenly
from railspec.tools.trace.problem import End, Problem, Waypoint
from railspec.tools.trace.tangents import Layout, straighten
from railspec.tools.trace.variants import Variant, Writer, level_profile, station_site

_SPARE_CORRIDORS = 2
"""Besides two for each variant: many fall into one when their vertices are moved."""
_WIDE_RESERVE = 0.25


@frozen
class Tracer:
    writer: Writer
    problem: Problem
    progress: Progress

    @classmethod
    def of(cls, source: SourceFile, written: Written, progress: Progress) -> "Tracer":
        writer = Writer(source, written, parse(source, Log()).declarations)
        return cls(writer, _problem(source, written), progress)

    def traced(self, count: int) -> SourceFile:
        wanted = 2 * count + _SPARE_CORRIDORS
        findings = find_corridors(self.problem, wanted, self.progress)
        if variants := self._variants(findings.corridors, count):
            return self.writer.with_variants(variants)
        grade = None if findings.barrier.size else self._feasible_grade()
        raise Refusal(no_route(self.problem, findings, grade))

    def _variants(self, corridors: Sequence[Corridor], count: int) -> list[Variant]:
        problem, kept = self.problem, list[Variant]()
        layouts = self._layouts(corridors, count)
        for layout in layouts:
            if len(kept) < count and is_unlike(layout.axis, [v.layout.axis for v in kept], problem):
                self.progress(_("designing variant {number}", number=len(kept) + 1))
                if variant := Designer(self.writer, problem, self.progress).designed(layout):
                    kept.append(variant)
        if layouts and not kept and problem.reserve < _WIDE_RESERVE:
            with_reserve = evolve(self, problem=evolve(problem, reserve=_WIDE_RESERVE))
            return with_reserve._variants([it.corridor for it in layouts[:count]], count)
        kept.sort(key=_building_cost)
        return [it for it in kept if it.designed and not needs_loops(it.designed)] or kept

    def _layouts(self, corridors: Sequence[Corridor], count: int) -> list[Layout]:
        # Between stations that nearly touch there is no room for the searches to meet.
        direct = evenly(self.problem.marks, 60)
        corridors = corridors or [Corridor(direct, self.problem.land.ground(direct))]
        layouts: list[Layout] = []
        for n, corridor in enumerate(corridors, 1):
            known = [way for it in layouts for way in (it.axis, it.corridor.places)]
            if len(layouts) < count + 1 and is_unlike(corridor.places, known, self.problem):
                self.progress(
                    _("straightening corridor {number} of {count}", number=n, count=len(corridors))
                )
                layout = straighten(self.problem, corridor)
                if layout and not crosses_itself(evenly(layout.axis, 200)):
                    layouts.append(layout)
        return sorted(layouts, key=lambda it: it.cost)

    def _feasible_grade(self) -> float | None:
        """From the steepest down, since a search that fails is the slow one."""
        candidates = []
        for grade in steeper_grades(self.problem):
            self.progress(_("trying a ruling grade of {grade}", grade=amount(grade, "‰")))
            tracer = self._with_ruling_grade(grade)
            if not (corridors := find_corridors(tracer.problem, 1, tracer.progress).corridors):
                break
            candidates.append((grade, tracer, corridors[:1]))
        return next(
            (grade for grade, it, ways in candidates[:-3:-1] if it._variants(ways, 1)), None
        )

    def _with_ruling_grade(self, ruling: float) -> "Tracer":
        edit, (line, block) = SourceEdit(self.writer.source), self.writer.written
        edit.put_inline(block, "ruling_grade", f"ruling_grade = {rail_text.quantity(ruling, '‰')}")
        source = edit.revised()
        return Tracer.of(source, profile_text.lines_of(source)[line.name], lambda _stage: None)


def _building_cost(variant: Variant) -> float:
    """Of the parts that have a price."""
    cost = variant.designed.building_cost if variant.designed else None
    return sum(item.cost or 0 for item in cost.items) if cost else 0


def _problem(source: SourceFile, written: Written) -> Problem:
    line, block = written
    route, terrain = line.route, line.terrain
    assert route is not None and terrain is not None
    draft = SourceEdit(source)
    sites = [station_site(line, station) for station in route.stations]
    refuse_misplaced(terrain, route)
    first, last = route.stations
    if not route.points and abs(last.place - first.place) < sum(sites):
        message = _(
            "the stations are too near: their sites take {length}", length=amount(sum(sites), "m")
        )
        raise Refusal(error(Code.NO_ROUTE, last.origin.span, message, _("move one of them")))
    draft.put_inline(block, "profile", level_profile(line, sum(sites) + 1000, Loops()))
    compilation = profile_text.compiled(draft.revised())
    limits = profile_text.limits_in(compilation, line.name)
    limits.refuse_far_ends(line, terrain.at(np.array([first.place, last.place])))
    if (radii := limits.design.row("radii")) is None:
        raise lacking(line, limits.design.lacks("-", "radii").detail)
    reserve = (
        line.method.tracing_reserve if route.tracing_reserve is None else route.tracing_reserve
    )
    grade = max(limits.ruling - reserve, limits.ruling / 2, 0.1)
    estimator = _estimator(limits.line, compilation)
    if (price := earthwork_price(estimator)) and route.structures:
        limits = evolve(limits, structures=_structure_prices(limits.line, route, price))
    return Problem(
        Land.of(terrain, route, grade),
        limits,
        (_end(line, route, 0, limits.sidings[0]), _end(line, route, 1, limits.sidings[1])),
        [Waypoint(point.place, point.radius) for point in route.points],
        grade,
        getattr(radii[0], line.conditions),
        max(cost_per_km(estimator) / (price or 1), 1),
    )


def _end(line: Line, route: Route, n: int, sidings: float) -> End:
    station, inward = route.stations[n], None
    if station.bearing is not None:
        inward = cmath.rect((-1) ** n, heading_of(station.bearing))
    start = profile_text.given_start_elevation(line)
    site = station_site(line, station)
    straight = site + line.growth * station.layout.tracks_in_line
    return End(station.place, inward, (start, line.end_elevation)[n], site, straight, sidings)


def _estimator(line: Line, compilation: Compilation) -> Estimator:
    assert line.prices is not None
    own = line.train.target if line.train else None
    trains = (it for it in compilation.results.values() if isinstance(it, TrainResult))
    train = next((it for it in trains if it.model is own or it.model.line is line), None)
    return Estimator(line, line.prices, train)


def _structure_prices(line: Line, route: Route, earthworks: float) -> StructurePrices:
    assert line.prices is not None
    rocks = [row.rock for row in line.prices.tunnels]
    if (rock := route.tunnel_rock) and rock not in rocks:
        message = _("the prices have no tunnel in `{rock}`", rock=rock)
        place = route.origin.place("tunnel_rock")
        raise Refusal(error(Code.UNKNOWN_NAME, place, message, suggestion_or_choice(rock, rocks)))
    return StructurePrices.of(line, earthworks / 1000)
