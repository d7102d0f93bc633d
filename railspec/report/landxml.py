"""The lines that have a plan, as LandXML 1.2. Its points are north, then east."""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from railspec.engine.alignment.elements import PlanElement
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.norms.cant import top_speed

_UNITS = {
    **{"linearUnit": "meter", "areaUnit": "squareMeter", "volumeUnit": "cubicMeter"},
    **{"temperatureUnit": "celsius", "pressureUnit": "HPA"},
    **{"angularUnit": "radians", "directionUnit": "radians"},
}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def to_landxml(lines: Sequence[LineResult]) -> str:
    # The schema asks for a date. A fixed one keeps two builds of one source alike.
    root = Element("LandXML", xmlns="http://www.landxml.org/schema/LandXML-1.2", version="1.2")
    root.attrib |= {"date": "1980-01-01", "time": "00:00:00"}
    SubElement(SubElement(root, "Units"), "Metric", _UNITS)
    system, *others = {line.model.system or "" for line in lines}
    if system.startswith("EPSG:") and not others:
        SubElement(root, "CoordinateSystem", epsgCode=system.removeprefix("EPSG:"))
    SubElement(root, "Application", name="railspec")
    alignments = SubElement(root, "Alignments")
    for line in lines:
        assert line.plan is not None
        alignments.append(_alignment(line, line.plan))
    indent(root)
    text = tostring(root, "unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_NOT_IN_XML.sub(" ", text)}\n'


def _number(value: float) -> str:
    return f"{value:z.6f}"


def _tag(name: str, /, *text: float, **attributes: str | float) -> Element:
    tag = Element(name, {k: v if isinstance(v, str) else _number(v) for k, v in attributes.items()})
    tag.text = " ".join(map(_number, text)) or None
    return tag


def _alignment(line: LineResult, plan: Plan) -> Element:
    model = line.model
    tag = _tag("Alignment", name=model.name, length=plan.length, staStart=plan.start)
    if model.title:
        tag.set("desc", model.title)
    SubElement(tag, "CoordGeom").extend(_element(it) for it in plan.elements if it.length > 1e-4)
    for row, reach in zip(model.chainage_breaks, model.posts.reaches[1:], strict=True):
        tag.append(_tag("StaEquation", staInternal=reach.start, staBack=row.at, staAhead=row.to))
    profile = SubElement(tag, "Profile")
    if line.design:
        ground = line.design.ground
        values = (
            it for pair in zip(ground.chainages, ground.elevations, strict=True) for it in pair
        )
        SubElement(profile, "ProfSurf", name="ground").append(_tag("PntList2D", *values))
    SubElement(profile, "ProfAlign", name=model.name).extend(_breaks(line))
    stations = sorted([*_cants(line), *_speeds(line)], key=lambda it: float(it.attrib["station"]))
    if stations or "gauge" in model.origin.places:
        tag.append(cant := _tag("Cant", name=model.name, gauge=model.gauge / 1000))
        cant.extend(stations)
    return tag


def _hand(turn: float) -> str:
    return "ccw" if turn > 0 else "cw"


def _element(it: PlanElement) -> Element:
    common, between = {"staStart": it.start, "length": it.length}, {}
    if it.first != it.last:
        start, end = (1 / abs(bend) if bend else "INF" for bend in (it.first, it.last))
        tag = _tag("Spiral", **common, radiusStart=start, radiusEnd=end, rot=_hand(it.turn))
        tag.set("spiType", "clothoid")
        chord = (it.end_place - it.place) * cmath.rect(1, -it.heading)
        between["PI"] = it.place + cmath.rect(
            chord.real - chord.imag / math.tan(it.turn), it.heading
        )
    elif it.first:
        tag = _tag("Curve", **common, radius=1 / abs(it.first), rot=_hand(it.turn), crvType="arc")
        between["Center"] = it.place + 1j * cmath.rect(1 / it.first, it.heading)
    else:
        tag = _tag("Line", **common)
    places = {"Start": it.place, **between, "End": it.end_place}
    tag.extend(_tag(name, place.imag, place.real) for name, place in places.items())
    return tag


def _breaks(line: LineResult) -> Iterator[Element]:
    curves = {curve.element: curve for curve in line.vertical_curves}
    for n, point in enumerate(zip(line.model.breaks, line.model.elevations, strict=True)):
        if curve := curves.get(n):
            yield _tag("CircCurve", *point, length=2 * curve.tangent, radius=curve.radius)
        else:
            yield _tag("PVI", *point)


def _cants(line: LineResult) -> Iterator[Element]:
    """Where any is given. The other curves then have the cant that their speeds rest on."""
    if not any(curve.row.cant is not None for curve in line.curves):
        return
    taken = [it.cant for it in line.curve_speeds] or [it.row.cant or 0 for it in line.curves]
    for curve, cant in zip(line.curves, taken, strict=True):
        points = [(curve.start, 0.0)] * (not curve.elements[0].first)
        points += (curve.circle_start, cant), (curve.circle_end, cant)
        points += [(curve.end, 0.0)] * (not curve.elements[-1].last)
        for at, height in dict.fromkeys(points):
            hand, adverse = _hand(curve.hand.sign), str(height < 0).lower()
            yield _tag(
                "CantStation", station=at, appliedCant=abs(height), curvature=hand, adverse=adverse
            )


def _speeds(line: LineResult) -> Iterator[Element]:
    """A speed holds until the next one, so there are none unless all of the line has a limit."""
    model = line.model
    ends = (at for limit in model.limits for at in (limit.from_, limit.to))
    edges = sorted({model.breaks[0], model.breaks[-1], *ends})
    speeds = [(a, top_speed(model, a, b)) for a, b in pairwise(edges) if b - a > 0.5]
    if all(speed < math.inf for _at, speed in speeds):
        for speed, same in groupby(speeds, lambda it: it[1]):
            yield _tag("SpeedStation", station=next(same)[0], speed=speed)
