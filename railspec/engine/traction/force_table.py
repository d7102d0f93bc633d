"""A train's forces, worked out once at speeds so close that all others can be read off."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.motion import middles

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


class Sample(NamedTuple):
    edges: Array
    """Of the cells, from rest to the top speed. No force has a corner inside a cell."""
    speeds: Array
    """The edges, and the middles between them."""
    forces: Forces

    @classmethod
    def of(
        cls, forces: Callable[[Array], Forces], corners: Iterable[float], top: float
    ) -> "Sample":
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
