"""A line's design line, structures and indicators."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from railspec.core.i18n import _
from railspec.drawing.profile_sheet import draw_profile_sheets
from railspec.engine.alignment import ground
from railspec.engine.alignment.results import CulvertResult, Earthwork
from railspec.engine.economics.estimator import total
from railspec.engine.line.results import LineResult
from railspec.model.equipment import Inlet
from railspec.report.chapters.lines.profile import profile_figures
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import shown


def design_line(name: str, line: LineResult) -> Iterator[Block]:
    if line.heights and line.model.terrain and not line.model.ground:
        yield Paragraph(
            _(
                "The ground is sampled from the elevation model every {step} along the axis. "
                "A point is left out where the ground without it is within {tolerance}.",
                step=shown(ground.STEP, "m"),
                tolerance=shown(ground.TOLERANCE, "m"),
            )
        )
    if line.heights:
        yield Paragraph(
            _(
                "The working height is the design elevation less the ground's: positive on an "
                "embankment, negative in a cutting. Masses end at the zero points, and at bridges "
                "and tunnels. Their volumes are integrated along the line at the local height."
            )
        )
        columns = [
            Column(_("Picket")),
            *(Column(h, "m", 2) for h in (_("Design elevation"), _("Ground"), _("Working height"))),
        ]
        heights = (
            (line.model.posts.picket(row.chainage, 2), row.design, row.ground, row.height)
            for row in line.heights
        )
        yield Table(_("Working heights"), columns, heights)
        yield from _masses(line)
    if line.heights or line.plan:
        caption = _("Detailed longitudinal profile")
        yield from profile_figures(f"{name}.sheet", caption, draw_profile_sheets(line))


def _masses(line: LineResult) -> Iterator[Block]:
    columns = [Column(h) for h in (_("Earth mass"), _("From"), _("To"))]
    columns += [
        Column(_("Length"), "m", 0),
        Column(_("Mean height"), "m", 2),
        Column(_("Greatest height"), "m", 2),
    ]
    columns += [Column(_("Volume"), "m³", 0), Column(_("Of it in rock"), "m³", 0)]
    rows: list[list[Cell]] = [
        [
            _(m.kind),
            line.model.posts.picket(m.start),
            line.model.posts.picket(m.end),
            m.end - m.start,
            m.mean_height,
            m.greatest_height,
            m.volume,
            m.rock_volume or None,
        ]
        for m in line.masses
    ]
    volume, rock = total(m.volume for m in line.masses), total(m.rock_volume for m in line.masses)
    sums: list[Cell] = [_("In all"), "", "", "", "", "", volume, rock]
    yield Table(_("Masses of earthworks"), columns, rows, sums).without_empty_columns()
    fill, cut = (total(m.volume for m in line.masses if m.kind is kind) for kind in Earthwork)
    if fill is not None and cut is not None:
        yield Conclusion(
            _(
                "Embankments take {fill}, and cuttings give {cut}.",
                fill=shown(fill, "m3", 0),
                cut=shown(cut, "m3", 0),
            )
        )


def structures(line: LineResult) -> Iterator[Block]:
    if line.culverts:
        yield Paragraph(
            _(
                "Each culvert is the cheapest of one to three barrels that carries its flood under "
                "the embankment there, within what the author has fixed. Sizes without a price "
                "come last."
            )
        )
        if district := line.model.storm_district:
            groups = (it.group for it in line.model.method.storm_groups if it.district == district)
            yield Paragraph(
                _(
                    "The nomogram is read for storm district {district}, of group {group}.",
                    district=district,
                    group=next(groups, "–"),
                )
            )
        for culvert in line.culverts:
            yield from calculations(
                evolve(step, subject=line.model.posts.picket(culvert.chainage))
                for step in culvert.steps
            )
        columns = [
            Column(_("Picket")),
            Column(_("Area"), "km²", 2, "F", _("Catchment")),
            Column(_("Length"), "m", 0, "L", _("Catchment")),
            Column(_("Slope"), "‰", 1, "I", _("Catchment")),
            Column(_("By the nomogram"), "m³/s", 2),
            Column(_("Flood"), "m³/s", 2),
            Column(_("Working height"), "m", 2),
            Column(_("Structure")),
        ]
        columns += [
            Column(_("It carries"), "m³/s", 2),
            Column(_("Least embankment"), "m", 2),
            Column(_("Cost"), "kUAH", 1),
        ]
        rows: list[list[Cell]] = [
            [
                line.model.posts.picket(c.chainage),
                c.model.catchment,
                c.model.channel_length,
                c.channel_slope,
                c.model.nomogram_discharge,
                c.discharge,
                c.embankment,
                _culvert(c) if c.shape else _("none fits") if c.fits is False else _("not chosen"),
                c.design_discharge,
                c.needed_embankment,
                c.cost,
            ]
            for c in line.culverts
        ]
        failed = frozenset(n for n, culvert in enumerate(line.culverts) if culvert.fits is False)
        yield Table(
            _("Culverts"), columns, rows, marked=failed, marks=_("The shaded rows do not pass.")
        ).without_empty_columns()
        if any(culvert.fits is None for culvert in line.culverts):
            yield Paragraph(
                _("A culvert with no discharge is not checked, and is priced as the cheapest.")
            )
    if line.structures:
        columns = [
            *map(Column, (_("Structure"), _("From"), _("To"))),
            Column(_("Length"), "m", 0),
            Column(_("Cost"), "kUAH", 1),
        ]
        built = (
            (
                _(s.kind),
                line.model.posts.picket(s.start),
                line.model.posts.picket(s.end),
                s.end - s.start,
                s.cost,
            )
            for s in line.structures
        )
        yield Table(_("Bridges and tunnels"), columns, built)


def _culvert(it: CulvertResult) -> str:
    inlet = (
        _("ordinary inlet")
        if it.inlet is Inlet.NORMAL
        else _("inlet: {kind}", kind=_(it.inlet or ""))
    )
    return f"{it.barrels} × {shown(it.opening, 'm')}, {_(it.shape or '')}, {inlet}"


def indicators(line: LineResult) -> Iterator[Block]:
    if line.plan or line.heights or line.model.norms:
        yield indicator_table([(_("Value"), line)])


def indicator_table(lines: Sequence[tuple[str, LineResult]]) -> Table:
    """Of one line, or of variants side by side."""
    facts = [_indicators(line) for _name, line in lines]
    rows = ([name, *(own[name] for own in facts)] for name in facts[0])
    columns = [Column(_("Indicator")), *(Column(name) for name, _line in lines)]
    return Table(
        _("Indicators of the route"), columns, (row for row in rows if set(row[1:]) != {"–"})
    )


def _indicators(line: LineResult) -> dict[str, str]:
    def part(length: float) -> str:
        return f"{shown(length / 1000, 'km', 2)}, {shown(100 * length / line.length, '%', 1)}"

    def count(kind: str) -> int:
        return sum(structure.kind == kind for structure in line.structures)

    works = f"{len(line.culverts)} / {count('bridge')} / {count('tunnel')}"
    volume = line.building_cost.main_volume if line.building_cost else None
    return {
        _("Length"): shown(line.length / 1000, "km", 3),
        _("Straight distance"): shown(
            line.straight_distance and line.straight_distance / 1000, "km", 3
        ),
        _("Development"): shown(line.development, "", 3),
        _("Ruling grade"): shown(line.ruling_grade, "‰", 2),
        _("Mean grade"): shown(line.mean_grade, "‰", 2),
        _("Tight running"): part(line.tight_running),
        _("Free running"): part(line.free_running),
        _("Height climbed, forward"): shown(line.height_climbed, "m", 1),
        _("Height climbed, backward"): shown(line.backward.height_climbed, "m", 1),
        _("Length in curves"): part(line.length * line.curve_share / 100),
        _("Least radius"): shown(line.least_radius, "m"),
        _("Sum of angles"): shown(line.total_angle, "°", 1),
        _("Stations"): shown(len(line.stations)),
        _("Culverts / bridges / tunnels"): works,
        _("Earthworks of the main line"): shown(volume, "m3", 0),
    }
