"""What a metre of tunnel or viaduct costs, for a design line that may choose to have them."""

import math

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.model.line import Line
from railspec.model.prices import StructureShape

_LOWEST, _HIGHEST = 4.0, 100.0
"""m. However cheap it is, no structure is chosen for a smaller working height, nor a higher one."""


@frozen
class StructurePrices:
    """In kUAH a metre; infinite where the prices do not have it."""

    rock: str | None
    tunnel: float
    viaduct: float
    """At no height."""
    viaduct_rate: float
    """For each metre of height."""
    cubic_metre: float
    """Of earthworks."""

    @classmethod
    def of(cls, line: Line, cubic_metre: float) -> "StructurePrices":
        """Where the route names no rock, the dearest is taken."""
        prices, route = line.prices, line.route
        assert prices and route
        tunnels = (
            (prices.index * (row.single if line.tracks == 1 else row.double), row.rock)
            for row in prices.tunnels
            if route.tunnel_rock in (None, row.rock)
        )
        tunnel, rock = max(tunnels, default=(math.inf, None))
        viaduct, rate = _viaduct(line) if route.viaduct_cost is None else (route.viaduct_cost, 0)
        return cls(rock, tunnel, viaduct, rate, cubic_metre)

    def per_metre(self, heights: Array) -> Array:
        return np.where(heights < 0, self.tunnel, self.viaduct + self.viaduct_rate * heights)

    def as_volume(self, heights: Array) -> Array:
        """The earthworks that cost as much."""
        unfit = (abs(heights) < _LOWEST) | (heights > _HIGHEST)
        return np.where(unfit, np.inf, self.per_metre(heights) / self.cubic_metre)


def _viaduct(line: Line) -> tuple[float, float]:
    """A row of the longest bridges in the prices, with their table extended in height."""
    assert line.prices
    bridges = [row for row in line.prices.structures if row.shape is StructureShape.BRIDGE]
    span = max((row.opening for row in bridges), default=0)
    costs = {
        it.embankment: line.prices.index * it.cost / span for it in bridges if it.opening == span
    }
    if len(costs) < 2:
        return math.inf, 0
    low, high = sorted(costs)[-2:]
    rate = (costs[high] - costs[low]) / (high - low)
    return costs[high] - rate * high, rate
