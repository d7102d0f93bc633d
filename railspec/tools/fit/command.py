"""`railspec fit`: a source in; the same source out, with its lines' profiles fitted."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np
from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.i18n import _, amount
from railspec.core.source import SourceFile, Span
from railspec.core.units import unit
from railspec.engine.alignment.plan import lay_out
from railspec.model.line import Line
from railspec.model.lookup import site_length
from railspec.semantics.errors import Mistake
from railspec.semantics.quantities import Quantity
from railspec.syntax import ast
from railspec.tools import rail_text
from railspec.tools.fit import profile_text
from railspec.tools.fit.constraints import Bound, Constraints
from railspec.tools.fit.design_line import fit_design_line
from railspec.tools.fit.limits import Limits
from railspec.tools.fit.profile_text import Progress, Site, Written
from railspec.tools.fit.structure_prices import StructurePrices
from railspec.tools.source_edit import Refusal, SourceEdit


def fit(
    source: SourceFile, name: str | None, slack: float | None, progress: Progress
) -> SourceFile:
    """The named line, or else every one that has ground."""
    lines = profile_text.lines_of(source)
    offered = [profile_text.named(lines, name, source)] if name else lines.values()
    chosen = [written for written in offered if written.line.has_ground]
    if not chosen:
        hint = _("give a line a `plan` and its `terrain`, or its `ground`")
        place = next((it.line.origin.span for it in offered), Span(source, 0, 0))
        raise Refusal(error(Code.MISSING, place, _("there is no ground to fit a line to"), hint))
    return fitted(source, chosen, progress, slack)


def _given_by_profile(line: Line, block: ast.Block) -> list[str]:
    """A profile by chainages and elevations says these, and they must outlive it."""
    entries, names = block.body.entries, ("start_chainage", "start_elevation")
    unwritten = [
        it for it in names if it in line.origin.places and not ast.entry_named(entries, it)
    ]
    return unwritten if ast.entry_named(entries, "profile") else []


def fitted(
    source: SourceFile,
    chosen: Sequence[Written],
    progress: Progress,
    slack: float | None = None,
    structures: StructurePrices | None = None,
    rough: bool = False,
) -> SourceFile:
    draft, final, sites = SourceEdit(source), SourceEdit(source), {}
    for line, block in chosen:
        ends = _ends(line)
        sites[line] = _sites(line, *ends)
        draft.put_inline(block, "profile", profile_text.profile(ends, [0], sites[line]))
        draft.put_inline(block, "groups", "")
        for name in _given_by_profile(line, block):
            text = f"{name} = {rail_text.quantity(getattr(line, name), 'm')}"
            draft.put_inline(block, name, text)
            final.put(block, name, text)
        if "start_elevation" not in line.origin.places:
            draft.put_inline(block, "start_elevation", "start_elevation = 0 m")
    compilation = profile_text.compiled(draft.revised())
    for line, block in chosen:
        progress(_("fitting the design line of `{name}`", name=line.name))
        limits = evolve(profile_text.limits_in(compilation, line.name), structures=structures)
        constraints = Constraints.of(limits, list(_required(compilation, limits)))
        limits.refuse_far_ends(line, constraints.ground.at(constraints.nodes[[0, -1]]))
        start = profile_text.given_start_elevation(line)
        slopes = fit_design_line(constraints, start, slack and slack / 100, rough)
        if start is None:
            level = rail_text.quantity(round(slopes.start_elevation, 3), "m")
            final.put(block, "start_elevation", f"start_elevation = {level}")
        firsts = np.flatnonzero(np.diff(slopes.grades, prepend=np.nan))
        breaks = constraints.nodes[[*firsts, -1]].tolist()
        final.put(
            block,
            "profile",
            profile_text.profile(breaks, slopes.grades[firsts].tolist(), sites[line]),
        )
        final.put(block, "groups", "")  # they count the old elements
    return final.revised()


def _ends(line: Line) -> tuple[float, float]:
    start = line.start
    if line.plan:
        length = lay_out(line.plan, start).length
        if not line.profile or abs(line.breaks[-1] - start - length) > 0.5:
            return start, start + max(round(length), 1)
    elif curved := next((element for element in line.profile if element.curves), None):
        message = _("a row does not say where its curve lies, so the profile cannot be changed")
        hint = _("give the line's `plan`")
        raise Refusal(error(Code.MISSING, curved.curves[0].origin.span, message, hint))
    return start, line.breaks[-1] if line.profile else max(line.ground[-1].chainage, start + 1)


def _sites(line: Line, start: float, end: float) -> list[Site]:
    """Each where its row has it, and no shorter than the norms ask. One at an end stays there."""
    sites, spans = [], []
    for n, element in enumerate(line.profile):
        if station := element.station:
            length = max(element.length, site_length(line, station.kind, station.layout) or 0)
            near = line.breaks[n] + (element.length - length) / 2
            near = start if n == 0 else end - length if n + 1 == len(line.profile) else near
            span = station.origin.span
            is_written = span.file.sheet is None and re.match(r"station\s", span.text)
            mark = span.text if is_written else rail_text.station(station)
            sites.append(Site(near, near + length, mark))
            spans.append(span)
    edges = [start, *(edge for site in sites for edge in site[:2]), end]
    for n, (before, after) in enumerate(pairwise(edges)):
        if after < before - 1e-6:
            message = _(
                "the site of this station lacks {gap} of room", gap=amount(before - after, "m", 0)
            )
            hint = _("move the stations apart, or shorten their rows")
            raise Refusal(
                error(Code.NO_DESIGN_LINE, spans[min(n // 2, len(spans) - 1)], message, hint)
            )
    return sites


def _required(compilation: Compilation, limits: Limits) -> Iterator[Bound]:
    """A `require` that states the end's elevation, or a culvert's embankment, fixes it."""
    assert compilation.program is not None
    line, design = limits.line, limits.design.result.design
    assert design is not None
    bases = {"end_elevation": (line.breaks[-1], 0.0)}
    for n, culvert in enumerate(line.culverts, 1):
        bases[f"culverts[{n}].embankment"] = culvert.at, float(design.ground.at(culvert.at))
    evaluator = compilation.evaluator(Log())
    for node in compilation.program.module.tree.declarations:
        if (
            not (isinstance(node, ast.Require) and node.right and node.comparison)
            or node.comparison == "!="
        ):
            continue
        turned = node.comparison.translate(str.maketrans("<>", "><"))
        for result, sign, figure in (
            (node.left, node.comparison, node.right),
            (node.right, turned, node.left),
        ):
            owner, _dot, path = result.span.text.partition(".")
            is_figure = not any(isinstance(part, ast.Member) for part in ast.walk(figure))
            if owner.strip('"') == line.name and path in bases and is_figure:
                with suppress(Mistake):
                    value, spread = (
                        _metres(evaluator.value(it)) if it else 0 for it in (figure, node.tolerance)
                    )
                    spread -= 1e-3 * (sign in "<>")
                    chainage, base = bases[path]
                    least = -np.inf if "<" in sign else base + value - spread
                    greatest = np.inf if ">" in sign else base + value + spread
                    yield Bound(chainage, least, greatest, node.span)


def _metres(value: object) -> float:
    assert isinstance(value, Quantity)
    return value.in_unit(unit("m"))
