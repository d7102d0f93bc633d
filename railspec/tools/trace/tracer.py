"""From a route to variants that `check` passes: corridors, then plans, then whole lines."""

import cmath
from collections.abc import Sequence
from functools import partial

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
from railspec.tools.processes import helper_count
from railspec.tools.source_edit import Refusal, SourceEdit
from railspec.tools.trace.corridors import Corridor, find_corridors, is_unlike
from railspec.tools.trace.cost_estimate import Loops
from railspec.tools.trace.designer import Designer
from railspec.tools.trace.land import Land, refuse_misplaced
from railspec.tools.trace.no_route import no_route, steeper_grades
from railspec.tools.trace.parallel import Helpers, started
from railspec.tools.trace.polylines import crosses_itself, evenly
from railspec.tools.trace.problem import End, Problem, Waypoint
from railspec.tools.trace.tangents import Layout, straighten
from railspec.tools.trace.variants import Designed, Writer, level_profile, station_site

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

    def traced(self, count: int, jobs: int | None) -> SourceFile:
        source, name = self.writer.source, self.writer.written.line.name
        with started(
            helper_count(jobs, count + 1), partial(_silent_tracer, source, name)
        ) as helpers:
            findings = find_corridors(self.problem, 2 * count + _SPARE_CORRIDORS, self.progress)
            if variants := self._variants(findings.corridors, count, helpers):
                return self.writer.with_variants([it.variant for it in variants])
        grade = None if findings.barrier.size else self._feasible_grade()
        raise Refusal(no_route(self.problem, findings, grade))

    def _variants(
        self, corridors: Sequence[Corridor], count: int, helpers: Helpers
    ) -> list[Designed]:
        problem, layouts = self.problem, self._layouts(corridors, count, helpers)

        def is_new(layout: Layout, kept: list[Designed], begun: list[Layout]) -> bool:
            others = [*(it.variant.layout for it in kept), *begun]
            return is_unlike(layout.axis, [it.axis for it in others], problem)

        def announce(_n: int, kept: list[Designed]) -> None:
            self.progress(_("designing variant {number}", number=len(kept) + 1))

        design = partial(Tracer._designed, reserve=problem.reserve)
        kept = helpers.first_found(count, design, self, layouts, is_new, announce)
        if layouts and not kept and problem.reserve < _WIDE_RESERVE:
            with_reserve = evolve(self, problem=evolve(problem, reserve=_WIDE_RESERVE))
            return with_reserve._variants([it.corridor for it in layouts[:count]], count, helpers)
        kept.sort(key=lambda it: it.cost)
        return [it for it in kept if not it.lacks_loops] or kept

    def _layouts(self, corridors: Sequence[Corridor], count: int, helpers: Helpers) -> list[Layout]:
        # Between stations that nearly touch there is no room for the searches to meet.
        direct = evenly(self.problem.marks, 60)
        corridors = corridors or [Corridor(direct, self.problem.land.ground(direct))]

        def is_new(corridor: Corridor, layouts: list[Layout], begun: list[Corridor]) -> bool:
            known = [way for it in layouts for way in (it.axis, it.corridor.places)]
            return is_unlike(corridor.places, [*known, *(it.places for it in begun)], self.problem)

        def announce(n: int, _layouts: list[Layout]) -> None:
            self.progress(
                _("straightening corridor {number} of {count}", number=n + 1, count=len(corridors))
            )

        shape = partial(Tracer._straightened, reserve=self.problem.reserve)
        layouts = helpers.first_found(count + 1, shape, self, corridors, is_new, announce)
        return sorted(layouts, key=lambda it: it.cost)

    def _straightened(self, corridor: Corridor, reserve: float) -> Layout | None:
        layout = straighten(evolve(self.problem, reserve=reserve), corridor)
        return layout if layout and not crosses_itself(evenly(layout.axis, 200)) else None

    def _designed(self, layout: Layout, reserve: float) -> Designed | None:
        problem = evolve(self.problem, reserve=reserve)
        return Designer(self.writer, problem, self.progress).designed(layout)

    def _feasible_grade(self) -> float | None:
        """From the steepest down, since a search that fails is the slow one."""
        candidates = []
        for grade in steeper_grades(self.problem):
            self.progress(_("trying a ruling grade of {grade}", grade=amount(grade, "‰")))
            tracer = self._with_ruling_grade(grade)
            if not (corridors := find_corridors(tracer.problem, 1, tracer.progress).corridors):
                break
            candidates.append((grade, tracer, corridors[:1]))
        traced = (
            grade for grade, it, ways in candidates[:-3:-1] if it._variants(ways, 1, Helpers())
        )
        return next(traced, None)

    def _with_ruling_grade(self, ruling: float) -> "Tracer":
        edit, (line, block) = SourceEdit(self.writer.source), self.writer.written
        edit.put_inline(block, "ruling_grade", f"ruling_grade = {rail_text.quantity(ruling, '‰')}")
        return _silent_tracer(edit.revised(), line.name)


def _silent_tracer(source: SourceFile, name: str) -> Tracer:
    return Tracer.of(source, profile_text.lines_of(source)[name], lambda _stage: None)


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
