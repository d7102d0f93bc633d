"""The land that drains to each stretch of a line.

Water leaves each node of a grid for a neighbour: down the steepest slope, and out of a pit by its
lowest pass. Those steps are the minimum spanning tree of the grid, where an edge weighs as much as
its higher end and the grid's border is one node.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from railspec.model.terrain import Array, Bounds, Grid
from railspec.tools.trace.land import Land
from railspec.tools.trace.node_pairs import graph_of, node_pairs

_NODES, _AROUND = 400_000, 10_000.0
"""The most nodes; and the metres from the line within which land is looked at."""


class Catchment(NamedTuple):
    area: float
    """km²."""
    channel_length: float
    """Of the longest way that water takes to the outlet."""
    highest: float
    """The elevation at that way's head."""
    is_cut_off: bool
    """It reaches the edge of the land that was looked at, and so may be larger."""


def catchments(
    land: Land, axis: Array, chainages: Array, outlets: Array, divides: Array
) -> list[Catchment]:
    """For each outlet, what reaches the line between the divides on either side of it.

    The axis is given by close places and their chainages. It has a gap over a tunnel.
    """
    bounds = Bounds.around(axis, _AROUND).within(land.bounds)
    grid = land.grid(max(math.sqrt(bounds.area / _NODES), land.resolution), bounds)
    places, levels = grid.places.ravel(), grid.elevations.ravel()
    cell = places[grid.elevations.shape[1] + 1] - places[0]
    # Two nodes thick, or water would slip through between diagonal ones.
    corners = axis[:, None] + np.array([cell, -cell, cell.conjugate(), -cell.conjugate()]) / 2
    reached = np.full(places.size, np.nan)
    reached[grid.nearest(corners)] = chainages[:, None]
    on_line = ~np.isnan(reached)
    onward = np.where(on_line, np.arange(places.size), _downstream(grid))
    lengths = abs(places[onward] - places)
    while (onward[onward] != onward).any():
        lengths, onward = lengths + lengths[onward], onward[onward]
    stretches = np.where(on_line[onward], divides.searchsorted(reached[onward]) - 1, -1)
    rim = bounds.beyond_edge(places) > -1.5 * max(cell.real, cell.imag)
    found = []
    for n, outlet in enumerate(outlets):
        nodes = np.flatnonzero(stretches == n)
        # Half of the line's own nodes lie on its lower side.
        area = (nodes.size - on_line[nodes].sum() / 2) * cell.real * cell.imag / 1e6
        ways = np.append(lengths[nodes] + abs(reached[onward[nodes]] - outlet), 0)
        head = np.append(levels[nodes], -np.inf)[ways.argmax()]
        found.append(Catchment(float(area), float(ways.max()), float(head), bool(rim[nodes].any())))
    return found


def _downstream(grid: Grid) -> Array:
    """For each node, the next on the water's way; itself, where that leaves the grid."""
    places, levels = grid.places.ravel(), grid.elevations.ravel().astype(float)
    levels += 1 - levels.min()  # an edge of no weight is no edge
    border, edges = np.flatnonzero(grid.bounds.beyond_edge(places) > -1e-3), []
    for near, far in node_pairs(grid.elevations.shape):
        slopes = abs(levels[far] - levels[near]) / abs(places[far] - places[near])
        edges.append((np.maximum(levels[near], levels[far]) - 1e-4 * slopes, near, far))
    edges.append((levels[border], border, np.full(border.size, places.size)))
    tree = minimum_spanning_tree(graph_of(edges, places.size + 1))
    onward = breadth_first_order(tree, places.size, directed=False)[1][:-1]
    return np.where(onward == places.size, np.arange(places.size), onward)
