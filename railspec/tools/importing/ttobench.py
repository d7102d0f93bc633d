"""Reads a TTOBench track, with its stops, limits and curves."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from railspec.core import units
from railspec.core.i18n import _
from railspec.model.schema import CHAINAGE, ELEVATION, GRADE, RADIUS, SPEED, Measure
from railspec.tools import rail_text
from railspec.tools.importing.documents import Node
from railspec.tools.importing.running_paths import Route, line_entries

_SIGNED_RADIUS = Measure("m", -1e12, 1e12)
_SAME_PLACE = 0.002


def scale_of(node: Node, wanted: Measure) -> float:
    spelling = node.text()
    stated = units.parse_unit("‰" if spelling == "permil" else spelling)
    unit = units.unit(wanted.unit)
    if stated is None or stated.dimension != unit.dimension:
        raise node.refuse(
            _("unknown unit `{unit}`", unit=spelling), _("give it in `{unit}`", unit=wanted.unit)
        )
    return units.convert(1, stated, unit)


def id_of(root: Node, fallback: str) -> str:
    metadata = root.get("metadata")
    identity = metadata.get("id") if metadata else None
    return identity.text() if identity else fallback


def _positions(nodes: Sequence[Node], scale: float) -> list[float]:
    places = [node.number(CHAINAGE, scale) for node in nodes]
    for node, (before, place) in zip(nodes[1:], pairwise(places), strict=True):
        if place < before + _SAME_PLACE:
            raise node.refuse(
                _("this position repeats the one before it, or goes back"),
                _("put the rows in order"),
            )
    return places


def _rows(table: Node, width: int, start: float) -> tuple[list[float], list[list[Node]]]:
    """Each holds from its position until the next."""
    rows = [row.items(width, width) for row in table["values"].items()]
    places = _positions([row[0] for row in rows], scale_of(table["units"]["position"], CHAINAGE))
    if places[0] > start:
        raise rows[0][0].refuse(_("the table starts after the first stop"), _("add a row for it"))
    return places, rows


def _steps(table: Node, name: str, shape: Measure, start: float) -> tuple[list[float], list[float]]:
    (places, rows), scale = _rows(table, 2, start), scale_of(table["units"][name], shape)
    return places, [value.number(shape, scale) for _position, value in rows]


def _curvature(node: Node, scale: float) -> float:
    if node.text().lstrip("+-").casefold() in ("infinity", "inf", ".inf"):
        return 0.0
    radius = node.number(_SIGNED_RADIUS, scale)
    if abs(radius) < RADIUS.least:
        node.number(RADIUS, scale)
    return 1 / radius


def _mean_curvature(near: float, far: float) -> float:
    """Of a clothoid, whatever its hand: a curve resists alike to the left and to the right."""
    if near * far >= 0:
        return abs(near + far) / 2
    return (near**2 + far**2) / (2 * abs(near - far))


def read_track(root: Node, names: rail_text.Names, fallback: str) -> Route:
    stops = _positions(root["stops"]["values"].items(2), scale_of(root["stops"]["unit"], CHAINAGE))
    start, end = stops[0], stops[-1]
    limit_places, speeds = _steps(root["speed limits"], "velocity", SPEED, start)
    grade_places, grades = (
        _steps(table, "slope", GRADE, start)
        if (table := root.get("gradients"))
        else ([start], [0.0])
    )
    bend_places, bends = [start], [(0.0, 0.0)]
    if table := root.get("curvatures"):
        bend_places, rows = _rows(table, 3, start)
        near, far = (
            scale_of(table["units"][f"radius at {side}"], RADIUS) for side in ("start", "end")
        )
        bends = [
            (_curvature(first, near), _curvature(last, far)) for _position, first, last in rows
        ]

    # An element holds one station at most, so the last stretch is cut in two.
    edges = [start]
    for place in sorted({*stops, (stops[-2] + end) / 2, *grade_places, *bend_places}):
        if edges[-1] + _SAME_PLACE / 2 < place <= end:
            edges.append(place)
    stations = {
        min(bisect_right(edges, stop), len(edges) - 1) - 1: n for n, stop in enumerate(stops)
    }
    elements = []
    for index, (low, high) in enumerate(pairwise(edges)):
        middle, length = (low + high) / 2, round(high - low, 9)
        row = bisect_right(bend_places, middle) - 1
        (first, last), begins = bends[row], bend_places[row]
        extent = (bend_places[row + 1] if row + 1 < len(bend_places) else end) - begins
        mean = _mean_curvature(
            *(first + (last - first) * (at - begins) / extent for at in (low, high))
        )
        marks = [rail_text.curve(round(1 / mean, 1), length)] if mean * RADIUS.most > 1 else []
        if index in stations:
            axis = rail_text.quantity(stops[stations[index]], "m")
            marks.append(f"station S{stations[index] + 1} {{ axis = {axis} }}")
        elements.append((length, grades[bisect_right(grade_places, middle) - 1], marks))

    spans = zip(pairwise([*limit_places, max(end, limit_places[-1])]), speeds, strict=True)
    limits = [(max(a, start), min(b, end), v) for (a, b), v in spans if b > start and a < end]
    more = []
    if altitude := root.get("altitude"):
        elevation = altitude["value"].number(ELEVATION, scale_of(altitude["unit"], ELEVATION))
        more.append(f"start_elevation = {rail_text.quantity(elevation, 'm')}")
    name = names.fresh(id_of(root, fallback), "line")
    text = rail_text.block(f"line {name}", line_entries(elements, limits, *more))
    return Route(name, text, "S1", f"S{len(stops)}", tuple(f"S{n}" for n in range(2, len(stops))))
