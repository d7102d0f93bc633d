"""The text of a traced file: the line once for each variant, and their comparison."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.engine.alignment.plan import lay_out
from railspec.model.line import Line
from railspec.model.lookup import site_length
from railspec.model.route import Terminus
from railspec.model.terrain import Array
from railspec.syntax import ast
from railspec.tools import rail_text
from railspec.tools.fit import profile_text
from railspec.tools.fit.profile_text import Site, Written
from railspec.tools.source_edit import SourceEdit
from railspec.tools.trace.cost_estimate import Loops
from railspec.tools.trace.tangents import Layout


class Variant(NamedTuple):
    layout: Layout
    loops: Loops = Loops()
    start_elevation: float = 0
    profile: Sequence[str] = ()
    """Its rows, once it is fitted."""
    rows: Sequence[str] = ()
    """Of its tunnels, viaducts and culverts."""
    zero_work: Array | None = None


class Designed(NamedTuple):
    variant: Variant
    cost: float
    """Of building the parts that have a price."""
    lacks_loops: bool


def station_site(line: Line, station: Terminus) -> float:
    return site_length(line, station.kind, station.layout) or line.useful_length or 1


def level_profile(line: Line, length: float, loops: Loops) -> str:
    assert line.route is not None
    start, end = line.start, line.start + round(length)
    first, last = line.route.stations
    names = (_("Loop {number}", number=n) for n in count(1))
    free = (name for name in names if name not in (first.name, last.name))
    nears = (start + round(share * length - loops.site / 2) for share in loops.shares)
    sites = [
        Site(start, start + station_site(line, first), _mark(first)),
        *(Site(near, near + loops.site, f"station {rail_text.name(next(free))}") for near in nears),
        Site(end - station_site(line, last), end, _mark(last)),
    ]
    return profile_text.profile([start, end], [0], sites)


def _mark(station: Terminus) -> str:
    given = [
        f"{key} = {getattr(station, key)}"
        for key in ("kind", "layout")
        if key in station.origin.places
    ]
    return f"station {rail_text.name(station.name)}" + f" {{ {'; '.join(given)} }}" * bool(given)


def _given(row: ast.Row, name: str) -> str:
    entry = ast.entry_named(row.entries, name)
    return getattr(entry.value, "text", "") if isinstance(entry, ast.Attribute) else ""


@frozen
class Writer:
    source: SourceFile
    written: Written
    declarations: Sequence[ast.Declaration]

    def names(self, many: int) -> list[str]:
        """The first keeps the line's name, so that whatever refers to it still does."""
        stem, taken = self.written.line.name, self._taken()
        free = (
            name for n in range(2, many + len(taken) + 2) if (name := f"{stem}_{n}") not in taken
        )
        return [stem, *free][:many]

    def _taken(self) -> set[str]:
        declared = {
            name.text for node in self.declarations if (name := getattr(node, "name", None))
        }
        rows = (
            it
            for it in ast.walk(*self.declarations)
            if isinstance(it, ast.Row) and it.kind == "variant"
        )
        return declared | {_given(row, "name") for row in rows}

    def with_variants(self, variants: Sequence[Variant]) -> SourceFile:
        """One that is not yet designed has a level profile, for `fit` to replace."""
        edit, names = SourceEdit(self.source), self.names(len(variants))
        lines = (
            self._line(n, *pair) for n, pair in enumerate(zip(names, variants, strict=True), 1)
        )
        edit.replace(self.written.block.span, "\n\n".join(lines))
        rows = [f"variant {name} {{ line = {name} }}" for name in map(rail_text.name, names)]
        if places := self._compared():
            for row in places:
                edit.insert(row.span.end, "".join(f"\n{text}" for text in rows[1:]))
        else:
            name = rail_text.Names(self._taken() | set(names)).fresh("variants", "comparison")
            title = rail_text.text(_("Traced variants"))
            edit.insert(
                len(self.source.text),
                f"\n\n{rail_text.block(f'comparison {name} {title}', rows)}\n",
            )
        return edit.revised()

    def _compared(self) -> list[ast.Row]:
        """The rows of the author's own comparisons that name the line."""
        blocks = (
            it
            for it in self.declarations
            if isinstance(it, ast.Block) and it.kind.text == "comparison"
        )
        rows = (
            entry for block in blocks for entry in block.body.entries if isinstance(entry, ast.Row)
        )
        return [row for row in rows if _given(row, "line") == self.written.line.name]

    def _line(self, number: int, name: str, variant: Variant) -> str:
        (line, block), edit = self.written, SourceEdit(self.source)
        title = _("Variant {number}", number=number)
        title = rail_text.text(f"{line.title}. {title}" if line.title else title)
        base = f" like {block.base.span.text}" if block.base else ""
        points = variant.layout.points
        if variant.profile:
            if "start_elevation" not in line.origin.places:
                start = rail_text.quantity(variant.start_elevation, "m")
                edit.put(block, "start_elevation", f"start_elevation = {start}")
            edit.put(block, "profile", rail_text.block("profile", variant.profile))
        else:
            edit.put(
                block, "profile", level_profile(line, lay_out(points, 0).length, variant.loops)
            )
        edit.put(block, "plan", rail_text.plan(points))
        edit.append(block, "\n".join(variant.rows))
        if variant.zero_work is not None:
            places = ((place.real, place.imag) for place in variant.zero_work.tolist())
            table = rail_text.table("zero_work_line", ("east [m]", "north [m]"), places)
            edit.put(block, "zero_work_line", table)
        return f"line {rail_text.name(name)} {title}{base} {edit.text(block.body.span)}"
