"""The schedules of a line's curves: in plan, in profile, and the speeds that they allow."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from railspec.core.formulas import Working
from railspec.core.i18n import _, degrees, fixed, picket
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.cant import CantLimits
from railspec.engine.alignment.plan import Plan
from railspec.engine.alignment.vertical_curves import vertical_dimensions
from railspec.engine.line.results import LineResult
from railspec.model.plan import Arc, Clothoid, Hand, bearing_of
from railspec.model.stock import Service
from railspec.report.document import Block, Cell, Column, Paragraph, Table, calculations
from railspec.report.phrases import shown


def schedule(line: LineResult, plan: Plan) -> Iterator[Block]:
    if not plan.by_vertices:
        yield _elements(line, plan)
    if not (curves := plan.curves):
        yield from calculations(line.plan_steps)
        return
    if plan.by_vertices:
        yield Paragraph(_("Chainage runs along the curves. The first curve is worked out here."))
    else:
        yield Paragraph(
            _(
                "Each arc is a curve, with the clothoids beside it. One between two arcs of the "
                "same hand counts with the sharper."
            )
        )
    yield from calculations(line.plan_steps)
    places = None if plan.by_vertices else 2
    columns = [Column(_("Vertex")), Column(_("Hand")), Column(_("Angle"), symbol="α")]
    columns.append(Column(_("Radius"), "m", places, "R"))
    summed = {"tangent": Column(_("Tangent"), "m", 2, "T")}
    spirals = {"transition": Column(_("Transition"), "m", places, "l")}
    if any(abs(curve.transition - curve.exit_transition) > 0.005 for curve in curves):
        spirals = {
            name: Column("", "m", places, symbol, _("Transitions"))
            for name, symbol in (("transition", "l_1"), ("exit_transition", "l_2"))
        }
        summed = {
            name: Column("", "m", 2, symbol, _("Tangents"))
            for name, symbol in (("tangent", "T_1"), ("exit_tangent", "T_2"))
        }
    summed["length"] = Column(_("Length"), "m", 2, "K")
    summed["shortening"] = Column(_("Shortening"), "m", 2, "D_c")
    columns += [*spirals.values(), *summed.values(), Column(_("Bisector"), "m", 2, "B_c")]
    columns.append(Column(_("Straight before"), "m", 2))
    names = ("radius", *spirals, *summed, "bisector", "straight_before")
    rows: list[list[Cell]] = [
        [str(n), _(c.hand), degrees(c.angle), *(getattr(c, name) for name in names)]
        for n, c in enumerate(curves, 1)
    ]
    rows.append([_("End"), *[""] * (len(columns) - 2), plan.last_straight])
    sums = {name: sum(getattr(c, name) or 0 for c in curves) for name in summed}
    straight = sum(c.straight_before for c in curves) + plan.last_straight
    turned = degrees(sum(c.angle for c in curves))
    totals: list[Cell] = [_("In all"), "", turned, *[""] * (1 + len(spirals)), *sums.values()]
    yield Table(_("Schedule of curves"), columns, rows, [*totals, "", straight])
    if plan.by_vertices:
        yield _closing_check(plan, sums["length"], straight, sums["shortening"])
    yield _main_points(line)


def _elements(line: LineResult, plan: Plan) -> Table:
    def radius(curvature: float) -> str:
        return fixed(1 / abs(curvature), 2) if curvature else "∞"

    rows: list[list[Cell]] = []
    for it in (element for element in plan.elements if element.length):
        kind = {Arc: _("arc"), Clothoid: _("clothoid")}.get(type(it.row), _("straight"))
        radii = dict.fromkeys(map(radius, (it.first, it.last) if it.turn else ()))
        hand = _(Hand.LEFT if it.turn > 0 else Hand.RIGHT) if it.turn else ""
        start = _start(line, it.start, it.place, it.heading)
        rows.append([kind, hand, it.length, " – ".join(radii), *start])
    last = plan.elements[-1]
    end = _start(line, plan.end, plan.ends[1], last.heading + last.turn)
    rows.append([_("End"), "", "", "", *end])
    columns = [Column(_("Element")), Column(_("Hand")), Column(_("Length"), "m", 2)]
    columns += [Column(_("Radius"), "m"), Column(_("Picket"), over=_("Start"))]
    columns += [Column(it, "m", 2, over=_("Start")) for it in (_("Easting"), _("Northing"))]
    columns.append(Column(_("Bearing"), over=_("Start")))
    return Table(_("Elements of the plan"), columns, rows)


def _start(line: LineResult, chainage: float, place: complex, heading: float) -> Sequence[Cell]:
    return (
        line.model.posts.picket(chainage, 2),
        place.real,
        place.imag,
        degrees(bearing_of(heading)),
    )


def _main_points(line: LineResult) -> Table:
    headings = (
        _("Vertex"),
        _("Its picket"),
        _("Start of curve"),
        _("Start of circle"),
        _("End of circle"),
        _("End of curve"),
    )

    def posted(chainage: float | None) -> str | None:
        return None if chainage is None else line.model.posts.picket(chainage, 2)

    points = (
        [str(n), *map(posted, (c.vertex, c.start, c.circle_start, c.circle_end, c.end))]
        for n, c in enumerate(line.curves, 1)
    )
    return Table(_("Main points of the curves"), list(map(Column, headings)), points)


def _closing_check(plan: Plan, curved: float, straight: float, shortening: float) -> Paragraph:
    legs = sum(abs(b - a) for a, b in pairwise(plan.corners))
    figures = {
        "curved": curved,
        "straight": straight,
        "first": curved + straight,
        "legs": legs,
        "shortening": shortening,
        "second": legs - shortening,
    }
    return Paragraph(
        _(
            "Check. The curves and the straights make {curved} + {straight} = {first} m. The legs "
            "between the vertices, less the shortenings, make {legs} − {shortening} = {second} m.",
            **{name: fixed(value, 2) for name, value in figures.items()},
        )
    )


def speeds(line: LineResult) -> Iterator[Block]:
    """Where a cant is given, or a curve is slower than the line."""
    model, curves = line.model, line.curve_speeds
    if not any(it.cant_is_given or it.speed < (model.speed_limit or 0) for it in curves):
        return
    limits = CantLimits.of(model)
    assert limits is not None
    text = _(
        "The slowest curve is worked out here, for {gauge} track.", gauge=shown(model.gauge, "mm")
    )
    if not all(it.cant_is_given for it in curves):
        greatest = shown(limits.greatest.cant, "mm")
        text += " " + _("A curve with no given cant is taken to have {cant}.", cant=greatest)
    yield Paragraph(text)
    slowest, working = min(curves, key=lambda it: it.speed), Working(limits.deficiencies.authority)
    limits.speed(slowest.radius, slowest.cant, Service.PASSENGER, working.apply)
    yield from calculations(working.steps)
    columns = [*map(Column, (_("No."), _("From"), _("To"))), Column(_("Radius"), "m", 0, "R")]
    columns += [Column(_("Cant"), "mm", 0, "h"), Column(_("Ramp"), "‰", 2)]
    columns += [Column(_("Speed"), "km/h", 1, "V_c"), Column(_("For freight trains"), "km/h", 1)]
    differs = any(it.freight_speed != it.speed for it in curves)
    rows: list[list[Cell]] = [
        [
            str(n),
            *map(model.posts.picket, (it.start, it.end)),
            *(it.radius, it.cant, it.ramp, it.speed),
            it.freight_speed if differs else None,
        ]
        for n, it in enumerate(curves, 1)
    ]
    yield Table(_("Speeds in the curves"), columns, rows).without_empty_columns()


def vertical(line: LineResult) -> Iterator[Block]:
    if not (curves := line.vertical_curves):
        return
    yield Paragraph(
        _(
            "The first vertical curve is worked out here. Elsewhere, design elevations are those "
            "of the straight grades."
        )
    )
    working = Working(f.MANUALS)
    vertical_dimensions(curves[0].radius, curves[0].change, working.apply)
    yield from calculations(working.steps)
    columns = [
        Column(_("Picket")),
        Column(_("Change of grade"), "‰", 2, "Δi"),
        Column(_("Radius"), "m", 0, "R_v"),
        Column(_("Tangent"), "m", 2, "T_v"),
        Column(_("Bisector"), "m", 3, "b_v"),
        Column(_("Elevation on the curve"), "m", 2),
    ]
    rows = (
        (
            line.model.posts.picket(c.chainage, 2),
            c.change,
            c.radius,
            c.tangent,
            c.bisector,
            c.elevation,
        )
        for c in curves
    )
    yield Table(_("Vertical curves"), columns, rows)


def chainage_breaks(line: LineResult) -> Iterator[Block]:
    model = line.model
    rows = [
        (picket(row.at), picket(row.to), reach.start / 1000)
        for row, reach in zip(model.chainage_breaks, model.posts.reaches[1:], strict=True)
    ]
    if rows:
        yield Paragraph(
            _(
                "The chainage has breaks. Pickets are given as they are posted, and kilometres in "
                "tables and charts are counted on through the breaks."
            )
        )
        columns = [Column(_("Before")), Column(_("After")), Column(_("Counted on"), "km", 3)]
        yield Table(_("Breaks of chainage"), columns, rows)
