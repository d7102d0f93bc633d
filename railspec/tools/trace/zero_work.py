"""The zero-work line: a path on the ground itself, no step of which passes the tracing grade."""

import math
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from railspec.model.terrain import Array, Bounds
from railspec.tools.trace.node_pairs import graph_of, node_pairs
from railspec.tools.trace.polylines import length_of
from railspec.tools.trace.problem import Problem

_ALONG = 160
"""Nodes to the length of the line."""
_REACH = 4
"""Of a step, in nodes. It gives 48 directions, fine enough to keep a grade on a hillside."""
_STRAY = 3
"""Nodes away from the axis, at which a step costs twice as much."""


def zero_work_line(problem: Problem, axis: Array) -> Array | None:
    """The one that keeps nearest to the axis. None where the ground is too steep for any."""
    land, length = problem.land, length_of(axis)
    bounds = Bounds.around(axis, length / 4).within(land.bounds)
    spacing = max(length / _ALONG, math.sqrt(bounds.area / 60_000))
    nodes = land.grid(spacing, bounds).places
    marks = [np.unravel_index(abs(nodes - mark).argmin(), nodes.shape) for mark in problem.marks]
    for mark, place in zip(marks, problem.marks, strict=True):
        nodes[mark] = place
    nodes = nodes.round()
    aside = KDTree(axis.view(float).reshape(-1, 2)).query(nodes.view(float).reshape(-1, 2))[0]
    graph = _steps(
        problem, nodes, 1 + (aside.reshape(nodes.shape) / (_STRAY * spacing)) ** 2, spacing
    )
    numbers = [int(np.ravel_multi_index(mark, nodes.shape)) for mark in marks]
    path = numbers[:1]
    for start, end in pairwise(numbers):
        onward = dijkstra(graph, directed=False, indices=end, return_predecessors=True)[1]
        if start != end and onward[start] < 0:
            return None
        while path[-1] != end:
            path.append(onward[path[-1]])
    return np.asarray(nodes.ravel()[path])


def _steps(problem: Problem, nodes: Array, weights: Array, spacing: float) -> csr_array:
    land, places, weights, edges = problem.land, nodes.ravel(), weights.ravel(), []
    levels, room = land.ground(places), land.clearance(places)
    for near, far in node_pairs(nodes.shape, _REACH):
        lengths = abs(places[far] - places[near])
        middle = land.ground((places[near] + places[far]) / 2)
        allowed = abs(levels[far] - levels[near]) <= problem.grade * lengths / 1000
        allowed &= abs(middle - (levels[near] + levels[far]) / 2) < 1  # no gully between them
        allowed &= room[near] + room[far] > lengths
        # Each step costs a little, or the line would zigzag from node to node.
        costs = (lengths + spacing / 4) * (weights[near] + weights[far])
        edges.append((costs[allowed], near[allowed], far[allowed]))
    return graph_of(edges, nodes.size)
