"""From a plan to a whole line: its profile, passing loops, tunnels, viaducts and culverts."""

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.tools.fit import profile_text
from railspec.tools.fit.command import fitted
from railspec.tools.fit.profile_text import Progress
from railspec.tools.source_edit import Refusal
from railspec.tools.trace.culverts import culvert_rows
from railspec.tools.trace.loops import chosen_loops, needs_loops
from railspec.tools.trace.problem import Problem
from railspec.tools.trace.structures import structures_of
from railspec.tools.trace.tangents import Layout, with_room
from railspec.tools.trace.variants import Designed, Variant, Writer
from railspec.tools.trace.zero_work import zero_work_line

_SHARE, _TIGHTER, _TRIES = 0.96, 0.06, 3
"""A stretch is given a share of the allowed time, since the loops' sites change the profile."""
_OWN_FAULTS = {
    *(code for code in Code if Code.STEEP_ELEMENT <= code <= Code.CURVES_OVERLAP),
    Code.FIXED_ELEVATION,
    Code.OFF_THE_ROUTE,
}


@frozen
class Designer:
    writer: Writer
    problem: Problem
    progress: Progress

    def designed(self, layout: Layout) -> Designed | None:
        """None unless it keeps to the norms. It has no loops if no sites for them were found."""
        bare = Variant(layout)
        # Loops will change the profile, so a rough one serves to place them.
        rough = self._fitted(bare, rough=True) if self.writer.written.line.capacity else None
        first = rough if rough and needs_loops(rough) else None
        if first and (with_loops := self._with_loops(layout, first)):
            return with_loops
        if (result := self._fitted(bare)) is None:
            return None
        with_loops = self._with_loops(layout, result) if needs_loops(result) and not first else None
        return with_loops or self._completed(bare, result)

    def _with_loops(self, layout: Layout, bare: LineResult) -> Designed | None:
        self.progress(_("placing the passing loops"))
        share, failed = _SHARE, list[float]()
        for _try in range(_TRIES):
            choices = (chosen_loops(self.problem, bare, it, failed) for it in (share, 1))
            if (loops := next(filter(None, choices), None)) is None:
                break
            moved = with_room(self.problem, layout, loops)
            if moved and (result := self._fitted(variant := Variant(moved, loops))):
                if needs_loops(result):
                    share -= _TIGHTER
                elif completed := self._completed(variant, result):
                    return completed
            failed += loops.shares
        return None

    def _fitted(self, variant: Variant, rough: bool = False) -> LineResult | None:
        name, source = self.writer.written.line.name, self.writer.with_variants([variant])
        try:
            line = profile_text.lines_of(source)[name]
            structures = self.problem.limits.structures
            source = fitted(source, [line], lambda _stage: None, structures=structures, rough=rough)
            result = profile_text.compiled(source).results[name]
        except Refusal as refusal:
            if refusal.diagnostics[0].code in (Code.NO_DESIGN_LINE, Code.NO_DATA):
                return None
            raise
        assert isinstance(result, LineResult)
        return result

    def _completed(self, variant: Variant, result: LineResult) -> Designed | None:
        problem, name = self.problem, self.writer.written.line.name
        assert result.design is not None
        structures = structures_of(result.design, problem.limits)
        rows = [*(it.row for it in structures), *culvert_rows(problem.land, result, structures)]
        line = result.model
        profile = [element.origin.span.text for element in line.profile]
        variant = variant._replace(start_elevation=line.start_elevation, profile=profile, rows=rows)
        compilation = profile_text.compiled(self.writer.with_variants([variant]))
        completed = compilation.results[name]
        assert isinstance(completed, LineResult)
        faults = {it.code for verdict in compilation.verdicts[name] for it in verdict.findings}
        highest = max((mass.greatest_height for mass in completed.masses), default=0)
        if faults & _OWN_FAULTS or highest > problem.limits.greatest_height:
            return None
        variant = variant._replace(zero_work=zero_work_line(problem, variant.layout.axis))
        items = completed.building_cost.items if completed.building_cost else ()
        return Designed(variant, sum(item.cost or 0 for item in items), needs_loops(completed))
