"""The norms of a design line, turned into bounds at the nodes of its chainage."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.source import Span
from railspec.engine.alignment.earthworks import DesignLine, open_stretches
from railspec.engine.alignment.ground import Ground
from railspec.engine.alignment.structures import least_embankment, least_height
from railspec.model.alignment import Culvert
from railspec.norms.curve_easing import easing_near
from railspec.norms.plan import transition_spans
from railspec.norms.vertical_curves import least_radius
from railspec.tools.fit.limits import Limits

SPACING = 50.0
"""m. Breaks lie so far apart, counted from the start."""
_SPARE_COVER = 0.06
"""m. A culvert may be put a little aside, where the ground is higher."""


class Bound(NamedTuple):
    chainage: float
    least: float
    greatest: float
    cause: Span


class Pieces(NamedTuple):
    """Lengths of line that are each costed at their middle."""

    starts: Array
    ends: Array
    weights: Array
    """The length; more in rock."""
    sidings: Array

    @property
    def lengths(self) -> Array:
        return self.ends - self.starts

    @property
    def middles(self) -> Array:
        return (self.starts + self.ends) / 2


@frozen
class Constraints:
    limits: Limits
    ground: Ground
    nodes: Array
    """Where a break may lie, and the two ends. The last step may be longer."""
    steepest: Array
    """For each step, ‰."""
    changes: Array
    """The greatest change of grade at the start of each step, ‰."""
    bounds: Sequence[Bound]
    pieces: Pieces
    hollows: Sequence[Bound]
    """Each needs a culvert's cover, unless the line cuts through it."""

    @classmethod
    def of(cls, limits: Limits, more: Sequence[Bound] = ()) -> "Constraints":
        """The line's own profile gives only its length and its stations' sites."""
        line, drafted = limits.line, limits.design.result.design
        assert drafted is not None
        start, end = line.breaks[0], line.breaks[-1]
        nodes = np.append(start + SPACING * np.arange(max((end - start) // SPACING, 1)), end)
        sites, ground = line.site_ends, drafted.ground
        return cls(
            limits,
            ground,
            nodes,
            _steepest(limits, nodes, sites),
            _changes(limits, nodes[:-1], sites),
            [*_bounds(limits, ground, nodes), *more],
            _pieces(limits, ground, nodes, sites),
            list(_hollows(drafted)),
        )


def culvert_places(design: DesignLine) -> Iterator[list[float]]:
    """For each hollow, its middle and its ends, at whole metres."""
    for start, end in design.hollows():
        yield list(dict.fromkeys(float(round(at)) for at in ((start + end) / 2, start, end)))


def _hollows(design: DesignLine) -> Iterator[Bound]:
    """Of a terrain, and with no structure yet: each with the cover of the smallest culvert."""
    line, reach = design.line, design.line.method.structure_reach
    built = [*((it.at, it.at) for it in line.culverts), *line.structure_ends]
    for places in () if line.ground else culvert_places(design):
        if not any(low - reach <= at <= high + reach for low, high in built for at in places):
            cover = least_embankment(Culvert(origin=line.origin, at=places[0]), 0, line)
            for at in places if cover else ():
                least = float(design.ground.at(at)) + (cover or 0) + _SPARE_COVER
                yield Bound(at, least, math.inf, line.origin.span)


def _steepest(limits: Limits, nodes: Array, sites: Sequence[Sequence[float]]) -> Array:
    design, steepest = limits.design, np.full(len(nodes) - 1, limits.ruling)
    stretches = [(start, end, limits.station) for start, end in sites]
    stretches += (
        (c.start, c.end, max(limits.ruling - easing_near(design, c), 0))
        for c in design.result.curves
    )
    for start, end, most in stretches:
        met = (nodes[:-1] < end - 1e-6) & (start + 1e-6 < nodes[1:])
        steepest[met] = np.minimum(steepest[met], most)
    return steepest


def _changes(limits: Limits, nodes: Array, sites: Sequence[Sequence[float]]) -> Array:
    changes = np.full(len(nodes), limits.difference)
    for start, end in sites:
        changes[(start + 1e-6 < nodes) & (nodes < end - 1e-6)] = 0
    if found := least_radius(limits.design):
        for start, end in (
            s for curve in limits.design.result.curves for s in transition_spans(curve)
        ):
            room = np.maximum(start - nodes, nodes - end).clip(0)
            changes = np.minimum(changes, 2000 * room / found[0])
    return changes


def _bounds(limits: Limits, ground: Ground, nodes: Array) -> Iterator[Bound]:
    line = limits.line
    for row in line.fixed_elevations:
        yield Bound(row.chainage, *row.range, row.origin.span)
    if (end := line.end_elevation) is not None:
        yield Bound(line.breaks[-1], end, end, line.origin.place("end_elevation"))
    for culvert in limits.design.result.culverts:
        at, cover = culvert.chainage, least_embankment(culvert.model, culvert.discharge or 0, line)
        if cover is not None and culvert.model.embankment is None:
            yield Bound(at, float(ground.at(at)) + cover, math.inf, culvert.model.origin.span)
    for structure in limits.design.result.structures:
        ends, cause = (structure.start, structure.end), structure.model.origin.span
        for at in np.unique(np.append(ground.chainages, nodes).clip(*ends)).tolist():
            level, is_bridge = float(ground.at(at)), structure.kind == "bridge"
            yield Bound(at, *((level, math.inf) if is_bridge else (-math.inf, level)), cause)
    for bridge in line.bridges:
        places = np.unique([*bridge.ends, *ground.chainages.clip(*bridge.ends)])
        bed = float(places[ground.at(places).argmin()])
        yield Bound(
            bed, float(ground.at(bed)) + least_height(bridge, line), math.inf, bridge.origin.span
        )


def _pieces(
    limits: Limits, ground: Ground, nodes: Array, sites: Sequence[Sequence[float]]
) -> Pieces:
    line = limits.line
    assert line.prices is not None
    rock, open_line = [extent.ends for extent in line.rock], list(open_stretches(line))
    cuts = [edge for ends in (*rock, *open_line, *sites) for edge in ends]
    halves = (nodes[:-1] + nodes[1:]) / 2
    edges = np.unique(np.concatenate([nodes, halves, ground.chainages, cuts]).clip(*nodes[[0, -1]]))
    middles = (edges[:-1] + edges[1:]) / 2

    def on(*stretches: Sequence[float]) -> Array:
        return np.asarray(
            sum((a < middles) & (middles < b) for a, b in stretches) > np.zeros(len(middles))
        )

    weights = np.diff(edges) * on(*open_line) * np.where(on(*rock), line.prices.rock_factor, 1)
    sidings = np.zeros(len(middles))
    for site, width in zip(sites, limits.sidings, strict=True):
        sidings += width * on(site)
    return Pieces(*(column[weights > 0] for column in (edges[:-1], edges[1:], weights, sidings)))
