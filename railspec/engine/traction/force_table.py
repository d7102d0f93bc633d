"""A train's forces, worked out once at speeds so close that all others can be read off."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from railspec.core.expressions import Array

STEADY = 1e-30
"""The growth of a constant pull. It is not quite zero, so that one closed form serves all."""
_CRAWL = 2.0
"""km/h. Below it, cells get no narrower."""
_CELL = 0.03
"""A cell's width, as a share of its speed. A balancing speed errs by this squared, over 12."""
_SAME_SPEED = 1e-9


class Forces(NamedTuple):
    """At one speed, or at an array of them. All but the first are in N/kN."""

    force: Any
    locomotive_resistance: Any
    consist_resistance: Any
    resistance: Any
    traction: Any
    coasting: Any
    shoes: Any
    service_braking: Any
    emergency_braking: Any


class SampledForces(NamedTuple):
    edges: Array
    """Of the cells, from rest to the top speed. No force has a corner inside a cell."""
    speeds: Array
    """The edges, and the middles between them."""
    forces: Forces

    @classmethod
    def of(
        cls, forces: Callable[[Array], Forces], corners: Iterable[float], top: float
    ) -> "SampledForces":
        crawl = min(_CRAWL, top / 2)
        count = math.ceil(math.log(top / crawl, 1 + _CELL))
        ladder = np.concatenate(
            [np.arange(0, 1, _CELL) * crawl, crawl * (1 + _CELL) ** np.arange(count), [*corners]]
        )
        edges = np.sort(np.append(ladder[ladder < top], top))
        edges = edges[np.append(edges[1:] - edges[:-1] > _SAME_SPEED, True)]
        speeds = np.empty(2 * len(edges) - 1)
        speeds[::2], speeds[1::2] = edges, middles(edges)
        return cls(edges, speeds, forces(speeds))

    def at(self, speeds: Any, force: Array) -> Any:
        """One of `forces`, at another speed or at an array of them."""
        return np.interp(speeds, self.speeds, force)


class ForceTable(NamedTuple):
    speeds: Array
    forces: Array
    """What raises the speed on the level. For braking, time runs backwards."""
    scale: float
    """The pull of one N/kN."""
    cells: tuple[list[float], list[float], list[float]]
    """The v² at which each starts; and the pull in it, as that at rest and its growth."""

    @classmethod
    def of(cls, speeds: Array, force: Callable[[Array], Array], scale: float) -> "ForceTable":
        v2s, forces = speeds**2, force(speeds)
        # A chord lies all on one side of its arc. Moved by two thirds of the gap, it errs by
        # nothing on the average.
        gaps = force(middles(speeds)) - (forces[:-1] + forces[1:]) / 2
        pulls = scale * forces
        pulls[1:-1] += scale * (gaps[:-1] + gaps[1:]) / 3
        growths = (pulls[1:] - pulls[:-1]) / (v2s[1:] - v2s[:-1])
        growths[growths == 0] = STEADY
        at_rest = pulls[:-1] - growths * v2s[:-1]
        edges = [*v2s[:-1].tolist(), math.inf]
        return cls(speeds, forces, scale, (edges, at_rest.tolist(), growths.tolist()))

    def at(self, speed: float) -> float:
        return float(np.interp(speed, self.speeds, self.forces))

    def pull(self, v2: float) -> float:
        v2s, pulls, growths = self.cells
        cell = bisect_right(v2s, v2) - 1
        return pulls[cell] + growths[cell] * v2


def middles(speeds: Array) -> Array:
    """The speed halfway through each cell, by v²."""
    v2s = speeds**2
    return np.sqrt((v2s[:-1] + v2s[1:]) / 2)
