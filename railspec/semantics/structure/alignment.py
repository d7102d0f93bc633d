"""The structure of a line's plan, ground, structures and capacity."""

import math
from collections.abc import Iterator
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, note, warning
from railspec.core.i18n import _, amount, listed
from railspec.model.alignment import Culvert, Extent, Waiver
from railspec.model.equipment import Signalling
from railspec.model.line import DESIGN_YEAR, SYSTEM_CODE, Line
from railspec.semantics.messages import lacks
from railspec.semantics.structure.common import duplicates, off_the_line
from railspec.semantics.structure.graphs import check_signalling
from railspec.semantics.structure.plans import check_plan

_STORM = ("rain_intensity", "duration_factor", "catchment", "runoff_factor", "reduction_factor")


def check_waiver(waiver: Waiver) -> Iterator[Diagnostic]:
    if waiver.code and not (waiver.code in list(Code) and Code(waiver.code).may_be_waived):
        message = _("`{code}` is not a finding that can be waived", code=waiver.code)
        hint = _("copy the code of a finding of the norms, such as `RS606`")
        yield error(Code.WRONG_VALUE, waiver.origin.place("code"), message, hint)


def check_culvert(culvert: Culvert) -> Iterator[Diagnostic]:
    origin = culvert.origin
    if origin.broken:
        return
    storm = [name for name in _STORM if name in origin.places]
    if storm == ["catchment"]:  # it is listed beside a reading of the nomogram too
        storm = []
    if culvert.highest is not None and culvert.highest <= (culvert.lowest or -math.inf):
        message = _("the channel's head is not above its foot")
        yield error(
            Code.CONTRADICTION,
            origin.place("highest"),
            message,
            _("the two may have changed places"),
        )
    ways = [
        name for name in ("discharge", "nomogram_discharge", *storm[:1]) if name in origin.places
    ]
    if len(ways) > 1:
        message = _("the discharge is given in more than one way")
        yield error(Code.CONTRADICTION, origin.place(ways[1]), message, _("remove one of them"))
        return
    lacking = [name for name in _STORM if storm and name not in storm]
    if lacking or not (ways or culvert.catchment):
        hint = _(
            "give `discharge`; or `nomogram_discharge` and `soil`; or {storm}",
            storm=listed(f"`{name}`" for name in _STORM),
        )
        yield lacks(_("this culvert"), lacking or ["discharge"], origin.span, hint)


def _traffic(line: Line) -> Iterator[Diagnostic]:
    origin, capacity = line.origin, line.capacity
    yield from duplicates((str(row.year), row.origin.place("year")) for row in line.forecast)
    if (
        line.forecast
        and origin.sound("forecast")
        and all(r.year != DESIGN_YEAR for r in line.forecast)
    ):
        message = _(
            "the forecast has no row for year {year}, by which a line is designed", year=DESIGN_YEAR
        )
        yield warning(Code.NO_EFFECT, origin.place("forecast"), message, _("add a row for it"))
    if line.costs and None not in (line.costs.return_traffic, line.costs.return_ratio):
        message = _("the traffic back is given in two ways")
        place = line.costs.origin.place("return_ratio")
        yield error(Code.CONTRADICTION, place, message, _("remove one of them"))
    if capacity is None or capacity.origin.broken or not origin.sound("capacity", "forecast"):
        return
    semi_automatic = line.signalling is Signalling.SEMI_AUTOMATIC_BLOCK
    yield from check_signalling(capacity, line.tracks, semi_automatic)
    freight, place = line.pairs("freight"), capacity.origin.place("freight_pairs")
    passenger, pickup, fast = (line.pairs(it) or 0 for it in ("passenger", "pickup", "fast"))
    if freight is None:
        if not line.freight_out and origin.sound("traffic", "costs"):
            hint = _("give it, or the line's `traffic`, from which it is worked out")
            yield lacks("`capacity`", ["freight_pairs"], place, hint)
    elif freight + passenger < 1e-3:
        message = _("there are no trains to carry")
        hint = _("give the pairs a day, or remove `capacity`")
        yield error(Code.OUT_OF_RANGE, place, message, hint)
    elif freight < pickup + fast:
        # Printed assignments do have this, so it must not stop the calculation.
        message = _("`freight_pairs` is less than the pickup and fast pairs that it includes")
        yield warning(Code.CONTRADICTION, place, message, _("count them into it"))


def check_alignment(line: Line) -> Iterator[Diagnostic]:
    origin = line.origin
    if origin.sound("plan") and line.plan:
        yield from check_plan(line)
    yield from _ground(line)
    yield from _coordinate_system(line)
    if origin.sound("profile"):
        yield from _structures(line)
    if origin.sound("method", "ground", "terrain", "plan") and not (line.route and not line.plan):
        for culvert in line.culverts:
            yield from _culvert(culvert, line)
    yield from _traffic(line)
    if line.inserts and line.tracks == 2:
        message = _("a double-track line has no inserts")
        yield error(Code.CONTRADICTION, origin.place("inserts"), message, _("remove it"))
    if (line.future_useful_length or math.inf) < (line.useful_length or 0):
        message = _("the future useful length is less than the present one")
        yield error(
            Code.CONTRADICTION, origin.place("future_useful_length"), message, _("remove it")
        )


def _coordinate_system(line: Line) -> Iterator[Diagnostic]:
    own, place = line.coordinate_system, line.origin.place("coordinate_system")
    if own and not SYSTEM_CODE.fullmatch(own):
        hint = _("give it, as in `{example}`", example='coordinate_system = "EPSG:32635"')
        yield error(
            Code.WRONG_VALUE, place, _("a coordinate system is named by its EPSG code"), hint
        )
    elif own and line.terrain and line.terrain.system not in (None, own):
        message = _("the terrain that this line inherits is in another coordinate system")
        hint = _("give `terrain` and `coordinate_system` in one block")
        yield error(Code.CONTRADICTION, place, message, hint)


def _ground(line: Line) -> Iterator[Diagnostic]:
    origin, ground = line.origin, line.ground
    disorder = [later for earlier, later in pairwise(ground) if later.chainage <= earlier.chainage]
    for point in disorder:
        message = _("chainage must rise from row to row")
        yield error(Code.OUT_OF_ORDER, point.origin.span, message, _("put the rows in order"))
    if ground and line.terrain:
        message = _("the `ground` table is used; the terrain gives only the contours")
        yield note(
            Code.NO_EFFECT, origin.place("terrain"), message, _("remove `ground` to sample it")
        )
    elif line.terrain and not (line.plan or line.route) and origin.sound("plan", "route"):
        message = _("the terrain is not used: the line has no `plan`")
        yield warning(
            Code.NO_EFFECT,
            origin.place("terrain"),
            message,
            _("give its `plan`, or a `route` to trace"),
        )
    unstated = "start_elevation" not in origin.places and origin.sound("start_elevation")
    if line.has_ground and line.profile and unstated:
        hint = _("the design line over the `ground` starts from it")
        yield lacks(f"`{line.name}`", ["start_elevation"], origin.span, hint)
    if ground and not disorder and origin.sound("ground", "profile"):
        for point, end, sign in ((ground[0], line.breaks[0], 1), (ground[-1], line.breaks[-1], -1)):
            if sign * (point.chainage - end) > 1:
                message = _(
                    "the ground does not reach the end of the line, at {end}",
                    end=amount(line.posts.posted(end), "m"),
                )
                yield error(Code.NO_DATA, point.origin.span, message, _("add a row for it"))


def _structures(line: Line) -> Iterator[Diagnostic]:
    built: list[Extent] = [*line.bridges, *line.tunnels]
    for extent in (*built, *line.rock):
        yield from off_the_line(extent.from_, extent.origin.place("from"), line)
        yield from off_the_line(extent.to, extent.origin.place("to"), line)
        if abs(extent.from_ - extent.to) < 0.01:
            yield error(
                Code.OUT_OF_RANGE,
                extent.origin.span,
                _("this has no length"),
                _("move one of its ends"),
            )
    for row in line.fixed_elevations:
        yield from off_the_line(row.chainage, row.origin.place("chainage"), line)
    spans = [(*extent.ends, extent.origin.span) for extent in built]
    for culvert in line.culverts:
        yield from off_the_line(culvert.at, culvert.origin.place("at"), line)
        spans.append((culvert.at, culvert.at, culvert.origin.span))
    for (_start, end, first), (start, last, second) in pairwise(sorted(spans, key=lambda s: s[:2])):
        if start < end or last == end:
            message, other = (
                _("two structures stand in one place"),
                Label(first, _("the other one")),
            )
            yield error(Code.CONTRADICTION, second, message, _("move one of them"), related=[other])


def _culvert(culvert: Culvert, line: Line) -> Iterator[Diagnostic]:
    origin, method = culvert.origin, line.method
    if origin.broken:
        return
    if not line.has_ground and culvert.embankment is None:
        message = _("the embankment over this culvert is not known")
        yield error(
            Code.MISSING, origin.span, message, _("give the line's `ground`, or `embankment` here")
        )
    soil = culvert.soil or line.soil
    if culvert.nomogram_discharge and soil is None:
        if line.origin.sound("soil"):
            yield lacks(
                _("this culvert"), ["soil"], origin.span, _("give it here, or once in the line")
            )
    elif culvert.nomogram_discharge and method.runoff_factor(soil, culvert.probability) is None:
        known = sorted({row.probability for row in method.runoff_factors})
        message = _("the method has no factor for this soil and probability")
        hint = _(
            "it covers {least} to {most}; otherwise give the `discharge` itself",
            least=amount(known[0], "%"),
            most=amount(known[-1], "%"),
        )
        yield error(Code.NO_DATA, origin.place("probability"), message, hint)
    if not method.culverts_like(culvert.shape, culvert.inlet, culvert.opening):
        alike = method.culverts_like(culvert.shape, None, None)
        sizes = listed(f"{row.inlet} {amount(row.opening, 'm')}" for row in alike)
        hint = _("there are {sizes}; or add yours to a method's `culvert_types`", sizes=sizes)
        yield error(Code.NO_DATA, origin.span, _("the method has no such culvert"), hint)
