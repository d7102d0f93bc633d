"""A first look at the whole land, in plan alone: which parts of it a line is likely to use.

A step costs its length, or else the length in which the tracing grade gains its height. Curves and
earthworks are left to the search, which then need look only at the likely parts.
"""

import math
from itertools import pairwise

import numpy as np
from attrs import evolve
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from railspec.core.classes import frozen
from railspec.model.terrain import Array, Grid
from railspec.tools.trace.land import Land
from railspec.tools.trace.node_pairs import graph_of, node_pairs
from railspec.tools.trace.problem import Problem

_NODES, _FINEST = 400_000, 50.0
_ROUGHNESS = 0.1
"""The share of its climb that even a gentle step pays, so that level land wins a tie."""
_BLOCKED = 1e7
"""m. A step through an obstacle has a cost, so that a way which needs one can show it."""
_PROBES = np.linspace(0, 1, 9)


@frozen
class Survey:
    way: Array
    """The cheapest, from node to node."""
    detours: Grid
    """For each node, the metres by which the cheapest way through it is dearer than that."""
    barrier: Array
    """The way's first step through an obstacle; empty unless there is no way round it."""

    @classmethod
    def of(cls, problem: Problem) -> "Survey":
        land = problem.land
        grid = land.grid(max(math.sqrt(land.bounds.area / _NODES), _FINEST))
        marks = grid.nearest(problem.marks)
        costs, before = dijkstra(_steps(problem, grid), False, marks, return_predecessors=True)
        nodes, detours = [marks[0]], np.full(grid.elevations.size, np.inf)
        for start, end in pairwise(range(len(marks))):
            while nodes[-1] != marks[end]:
                nodes.append(before[end, nodes[-1]])
            np.minimum(detours, costs[start] + costs[end] - costs[start, marks[end]], out=detours)
        way = grid.places.ravel()[nodes]
        # A mark may lie nearer to an obstacle than to its node.
        aside = abs(way[:-1, None] - problem.marks).min(axis=1) > 2 * abs(np.diff(way))
        first = np.flatnonzero(_is_blocked(land, way[:-1], way[1:]) & aside)[:1]
        barrier = np.linspace(way[first], way[first + 1], 50).ravel()
        return cls(way, evolve(grid, elevations=detours.reshape(grid.elevations.shape)), barrier)


def _is_blocked(land: Land, starts: Array, ends: Array) -> Array:
    blocked = land.clearance(starts) < 0
    probes = starts[~blocked, None] + (ends - starts)[~blocked, None] * _PROBES
    blocked[~blocked] = land.clearance(probes).min(axis=1) < abs(probes[:, 1] - probes[:, 0]) / 2
    return blocked


def _steps(problem: Problem, grid: Grid) -> csr_array:
    places, levels = grid.places.ravel(), grid.elevations.ravel()
    room, edges = problem.land.clearance(places), []
    tunnel = problem.limits.or_structure(np.array(np.inf), np.array(-1000.0)) / problem.metre_cost
    for near, far in node_pairs(grid.elevations.shape):
        lengths = abs(places[far] - places[near])
        climbs = abs(levels[far] - levels[near]) / problem.grade * 1000
        costs = np.minimum(
            np.maximum(lengths, climbs) + _ROUGHNESS * climbs, lengths * (1 + tunnel)
        )
        doubtful = np.flatnonzero(room[near] + room[far] < lengths)
        ends = places[near[doubtful]], places[far[doubtful]]
        costs[doubtful] += _BLOCKED * _is_blocked(problem.land, *ends)
        edges.append((costs, near, far))
    return graph_of(edges, places.size)
