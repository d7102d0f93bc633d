"""From a route to variants that `check` passes: corridors, then plans, then profiles."""

import cmath
import math

import numpy as np
from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error
from railspec.core.i18n import _, amount
from railspec.core.source import SourceFile
from railspec.engine.economics.building import cost_per_km, earthwork_price
from railspec.engine.economics.estimator import Estimator
from railspec.engine.line.results import LineResult
from railspec.engine.traction.results import TrainResult
from railspec.model.line import Line
from railspec.model.route import Route
from railspec.model.terrain import Array
from railspec.syntax.parser import parse
from railspec.tools import rail_text
from railspec.tools.fit import profile_text
from railspec.tools.fit.command import fitted
from railspec.tools.fit.limits import lacking
from railspec.tools.fit.profile_text import Progress, Written
from railspec.tools.source_edit import Refusal, SourceEdit
from railspec.tools.trace.corridors import corridors, crosses_itself, evenly, is_unlike
from railspec.tools.trace.problem import End, Land, Problem, Waypoint, refuse_misplaced
from railspec.tools.trace.tangents import straighten
from railspec.tools.trace.variants import Variant, Writer, level_profile, station_site
from railspec.tools.trace.zero_work import zero_work_line

_SPARE_CORRIDORS = 2
"""Besides two for each variant: many fall into one when their vertices are moved."""
_WIDE_RESERVE = 0.25
_STEEPEST = 100.0
_OWN_FAULTS = {
    *(code for code in Code if Code.STEEP_ELEMENT <= code <= Code.CURVES_OVERLAP),
    Code.FIXED_ELEVATION,
    Code.OFF_THE_ROUTE,
}


@frozen
class Tracer:
    writer: Writer
    problem: Problem
    progress: Progress

    @classmethod
    def of(cls, source: SourceFile, written: Written, progress: Progress) -> "Tracer":
        writer = Writer(source, written, parse(source, Log()).declarations)
        return cls(writer, _task(source, written), progress)

    def variants(self, count: int) -> SourceFile | None:
        problem, say = self.problem, self.progress
        say(_("searching for corridors at {grade}", grade=amount(problem.grade, "‰")))
        # Between stations that nearly touch there is no room for the searches to meet.
        ways = corridors(problem, 2 * count + _SPARE_CORRIDORS) or [evenly(problem.marks)]
        layouts = []
        for number, way in enumerate(ways, 1):
            say(_("straightening corridor {number} of {count}", number=number, count=len(ways)))
            if (layout := straighten(problem, way)) and not crosses_itself(
                evenly(layout.axis, 200)
            ):
                layouts.append(layout)
        kept: list[Variant] = []
        axes: list[Array] = []
        for layout in sorted(layouts, key=lambda it: it.cost):
            if len(kept) < count and is_unlike(layout.axis, axes, problem):
                variant = Variant(layout.points, zero_work_line(problem, layout.axis))
                if designed := self._designed([*kept, variant]):
                    kept.append(variant._replace(designed=designed))
                    axes.append(layout.axis)
        if layouts and not kept and problem.reserve < _WIDE_RESERVE:
            return evolve(self, problem=evolve(problem, reserve=_WIDE_RESERVE)).variants(count)
        return self.writer.with_variants(kept) if kept else None

    def _designed(self, variants: list[Variant]) -> Line | None:
        """The last one with its profile fitted, if it then keeps to the norms."""
        name, source = self.writer.names(len(variants))[-1], self.writer.with_variants(variants)
        try:
            source = fitted(source, [profile_text.lines_of(source)[name]], self.progress)
            compilation = profile_text.compiled(source)
        except Refusal as refusal:
            if refusal.diagnostics[0].code in (Code.NO_DESIGN_LINE, Code.NO_DATA):
                return None
            raise
        result = compilation.results[name]
        assert isinstance(result, LineResult)
        faults = {
            found.code for verdict in compilation.verdicts[name] for found in verdict.findings
        }
        highest = max(abs(row.height) for row in result.heights)
        if faults & _OWN_FAULTS or highest > self.problem.limits.greatest_height:
            return None
        return result.model

    def no_route(self) -> Diagnostic:
        line, limits = self.writer.written.line, self.problem.limits
        message = _(
            "no route was found at a ruling grade of {ruling}, with working heights up to {height}",
            ruling=amount(limits.ruling, "‰"),
            height=amount(limits.greatest_height, "m"),
        )
        notes = []
        if (grade := self._grade_that_does()) is None:
            hint = _(
                "no steeper grade gave one: look at the route's `greatest_height`, the forbidden "
                "areas, the gaps, and the room for level stations and for curves of {radius}",
                radius=amount(self.problem.radius, "m"),
            )
        else:
            hint = _(
                "`ruling_grade = {grade}` would do; or raise the route's `greatest_height`",
                grade=rail_text.quantity(grade, "‰"),
            )
            row = limits.design.norms.category(limits.design.result.category)
            if row and row.ruling_grade and grade > row.ruling_grade:
                notes.append(
                    _(
                        "category {category} allows only {most}",
                        category=row.category,
                        most=amount(row.ruling_grade, "‰"),
                    )
                )
        return error(Code.NO_ROUTE, line.origin.place("ruling_grade"), message, hint, notes=notes)

    def _grade_that_does(self) -> float | None:
        """The least whole grade with a corridor; or the first above it that gives a whole line."""
        problem = self.problem

        def has_corridor(ruling: float) -> bool:
            self.progress(_("trying a ruling grade of {grade}", grade=amount(ruling, "‰")))
            return bool(
                corridors(evolve(problem, grade=problem.grade + ruling - problem.limits.ruling), 1)
            )

        low, high = math.floor(problem.limits.ruling), math.ceil(_STEEPEST)
        if low >= high or not has_corridor(high):
            return None
        while high - low > 1:
            middle = max(low + 1, round(math.sqrt(max(low, 1) * high)))
            low, high = (low, middle) if has_corridor(middle) else (middle, high)
        tried = (high + more for more in (0, 1, 3, 10))
        return next((grade for grade in tried if self._at(grade).variants(1)), None)

    def _at(self, ruling: float) -> "Tracer":
        edit, (line, block) = SourceEdit(self.writer.source), self.writer.written
        edit.put_inline(block, "ruling_grade", f"ruling_grade = {rail_text.quantity(ruling, '‰')}")
        source = edit.revised()
        return Tracer.of(source, profile_text.lines_of(source)[line.name], self.progress)


def _task(source: SourceFile, written: Written) -> Problem:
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
    draft.put_inline(block, "profile", level_profile(line, sum(sites) + 1000))
    compilation = profile_text.compiled(draft.revised())
    limits = profile_text.limits_in(compilation, line.name)
    limits.refuse_far_ends(line, terrain.at(np.array([first.place, last.place])))
    if (radii := limits.design.row("radii")) is None:
        raise lacking(line, limits.design.lacks("-", "radii").detail)
    reserve = (
        line.method.tracing_reserve if route.tracing_reserve is None else route.tracing_reserve
    )
    grade = max(limits.ruling - reserve, limits.ruling / 2, 0.1)
    return Problem(
        Land.of(terrain, route, grade),
        limits,
        (_end(line, route, 0, limits.sidings[0]), _end(line, route, 1, limits.sidings[1])),
        [Waypoint(point.place, point.radius) for point in route.points],
        grade,
        getattr(radii[0], line.conditions),
        _metre(limits.line, compilation),
    )


def _end(line: Line, route: Route, n: int, sidings: float) -> End:
    station, inward = route.stations[n], None
    if station.bearing is not None:
        inward = cmath.rect((-1) ** n, math.radians(90 - station.bearing))
    start = line.start_elevation if "start_elevation" in line.origin.places else None
    site = station_site(line, station)
    straight = site + line.growth * station.layout.tracks_in_line
    return End(station.place, inward, (start, line.end_elevation)[n], site, straight, sidings)


def _metre(line: Line, compilation: Compilation) -> float:
    assert line.prices is not None
    own = line.train.target if line.train else None
    trains = (it for it in compilation.results.values() if isinstance(it, TrainResult))
    train = next((it for it in trains if it.model is own or it.model.line is line), None)
    estimator = Estimator(line, line.prices, train)
    return max(cost_per_km(estimator) / (earthwork_price(estimator) or 1), 1)
