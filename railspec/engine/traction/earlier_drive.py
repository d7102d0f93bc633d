"""The stretches over which a train repeats an earlier drive, which need not be driven again.

Two drives that pass an edge at one speed go on alike for as long as their ways are alike, except
that braking for what lies beyond reaches back. So a stretch ends where the train was not braking.
"""

from typing import NamedTuple

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.motion import BRAKE, Point
from railspec.engine.traction.segments import Indices, Segments


class Repeats(NamedTuple):
    points: list[Point]
    """Of the earlier drive."""
    at_edges: list[int]
    """For each edge, its place among those."""
    until: list[int]
    """For each edge, that up to which they may be copied; itself, or one before, if to none."""


class EarlierDrive(NamedTuple):
    edges: Array
    grades: Array
    speed_limits: Array
    points: list[Point]
    distances: Array
    drives: Array

    def repeats(self, way: Segments) -> Repeats | None:
        if not np.array_equal(way.edges, self.edges):
            return None
        changed = (way.grades != self.grades) | (way.speed_limits != self.speed_limits)
        at_edges: Indices = self.distances.searchsorted(self.edges, "right") - 1
        numbers = np.arange(len(self.edges))
        # The end counts as a change: its speed is not compared.
        ends = np.flatnonzero(np.append(changed[:-1], True))
        following = ends[ends.searchsorted(numbers).clip(max=len(ends) - 1)]
        unbraked = np.maximum.accumulate(numbers * (self.drives[at_edges] != BRAKE))
        return Repeats(self.points, at_edges.tolist(), unbraked[following].tolist())
