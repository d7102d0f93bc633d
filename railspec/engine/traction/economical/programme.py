"""A dynamic programme: the plan of least energy plus time, at a given price for time.

The way is cut into stages, and speeds into a grid under the quickest run, which no other can
exceed. So the limits, the stops and the braking for them need no rules here: a move that would end
above that curve ends on it.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from railspec.core.expressions import Array
from railspec.engine.traction.economical.costs import SPEEDS, Costs
from railspec.engine.traction.motion import COAST, HOLD, POWER, REGENERATE
from railspec.engine.traction.segments import Indices
from railspec.engine.traction.trajectory import Plan, Trajectory

_SINGLE: type = np.float32
_NODES = 256
_STAGES, _MOST_STAGES = 700, 3000
_LONGEST = 100.0
"""m, of a stage, until there are `_MOST_STAGES`."""
_FEWEST_IN_LEG = 40
_AT_ONCE = 48
"""Stages whose arrays stay in the processor's cache."""
_CHANGE = 2e-5
"""The cost of a change of move, as a share of the whole. It keeps the plan fit for a driver."""
_BARRED = 1e3
"""The cost of a move that cannot be made, as a multiple of the whole."""


class Programme:
    def __init__(self, quickest: Trajectory, regenerates: bool, slowest: float) -> None:
        """Below `slowest`, the train may only pull or follow the quickest run."""
        self._edges = edges = _stages(quickest)
        top = float(quickest.speeds.max())
        self._costs = costs = Costs.of(quickest.tables, top, regenerates)
        self._moves = [POWER, HOLD, COAST, *[REGENERATE] * bool(costs.regeneration.any())]
        self._top, self._slowest, self._scale = top, slowest, quickest.tables[0].power.scale
        self._feels_grade = quickest.tables[0].feels_grade
        ceilings = np.interp(edges, quickest.distances, quickest.speeds**2)
        self._ceilings: Array = np.asarray(ceilings, _SINGLE)
        self._grid = (np.linspace(0, top, _NODES) ** 2).astype(np.float32)
        way = quickest.way
        heights = np.append(0, np.cumsum(way.grades * np.diff(way.edges)))
        self._lengths = np.diff(edges).astype(np.float32)
        self._grades = (np.diff(np.interp(edges, way.edges, heights)) / np.diff(edges)).astype(
            np.float32
        )
        self._offsets = (
            SPEEDS * way.haulage[way.edges[1:-1].searchsorted(edges[1:] - self._lengths / 2)]
        )
        # Of the order of the whole run's cost: full power at half speed, over a third of the way.
        power = (costs.pulling * (costs.traction + costs.resistance))[SPEEDS // 2 :: SPEEDS].max()
        self.whole = max(float(power) * float(edges[-1]) / 3, 1e-6)

        shape = len(self._lengths), len(self._moves), _NODES
        self._nodes = np.empty(shape, np.intp)
        self._ends, self._weights, self._energy, self._seconds = np.empty((4, *shape), np.float32)
        for first in range(0, shape[0], _AT_ONCE):
            self._tabulate(slice(first, min(first + _AT_ONCE, shape[0])))

    def _places(self, stages: slice, speeds: Array) -> Indices:
        """In the arrays of `Costs`."""
        cells: Indices = (speeds * np.float32(SPEEDS / self._top)).astype(np.intp)
        return np.minimum(cells, SPEEDS - 1) + self._offsets[stages, None]

    def _free(self, stages: slice, move: float, v2: Array) -> tuple[Array, NDArray[np.bool_]]:
        """The v² to which a move leads if nothing limits it, and whether it is barred."""
        costs, speed = self._costs, np.sqrt(v2)
        grade, start = self._grades[stages, None], self._places(stages, speed)
        following = self._ceilings[1:][stages, None]
        brakes = costs.brakes[start] + grade * self._feels_grade
        if move == HOLD:
            free, barred = v2, (costs.traction[start] < grade) | (brakes <= 0)
        else:
            forces = costs.traction if move == POWER else -costs.coasting
            forces = forces - costs.regeneration if move == REGENERATE else forces
            reach = self._lengths[stages, None] * np.float32(self._scale)
            guess = np.clip(v2 + reach * (forces[start] - grade), 0, np.maximum(following, v2))
            free = v2 + reach * (forces[self._places(stages, (speed + np.sqrt(guess)) / 2)] - grade)
            barred = free <= 0
            if move == REGENERATE:  # it is not to stand for coasting, nor to outdo the brakes
                barred |= (costs.regeneration[start] == 0) | (grade - forces[start] > brakes)
        if move != POWER:
            barred |= (free < np.minimum(following, self._slowest**2)) | (v2 == 0)
        return free, barred

    def _use(self, stages: slice, v2: Array, end: Array, pulls: bool) -> tuple[Array, Array]:
        """The energy and the seconds of going from one v² to another."""
        costs, length = self._costs, self._lengths[stages, None]
        mean = np.maximum((np.sqrt(v2) + np.sqrt(end)) / 2, np.float32(0.05))
        at, seconds = self._places(stages, mean), np.float32(3.6) * length / mean
        net = (end - v2) / (length * np.float32(self._scale)) + self._grades[stages, None]
        pull = np.maximum(net + costs.resistance[at], 0) * pulls
        brake = np.clip(-net - costs.coasting[at], 0, costs.regeneration[at])
        energy = length * (pull * costs.pulling[at] - brake * costs.returned[at])
        return energy + seconds * costs.idling[at] * (pull == 0), seconds

    def _tabulate(self, stages: slice) -> None:
        """From each node by each move: where it ends, what it uses and how long it takes."""
        ceiling, following = self._ceilings[stages, None], self._ceilings[1:][stages, None]
        v2 = np.minimum(self._grid, ceiling)
        on_ceiling = self._use(stages, ceiling, following, True)[0]
        for n, move in enumerate(self._moves):
            free, barred = self._free(stages, move, v2)
            end, over = np.clip(free, 0, following), np.maximum(free - following, 0)
            # A move that meets the quickest run goes on with it for this share of the stage.
            met = over / np.maximum(over + ceiling - v2, 1e-6)
            energy, seconds = self._use(stages, v2, np.maximum(free, 0), move in (POWER, HOLD))
            energy += met * (on_ceiling - energy) + barred * np.float32(_BARRED * self.whole)
            if met.any():
                meeting = np.sqrt(ceiling + (1 - met) * (following - ceiling))
                means = np.maximum([meeting + np.sqrt(v2), meeting + np.sqrt(end)], 0.1) / 2
                joint = 3.6 * self._lengths[stages, None] * ((1 - met) / means[0] + met / means[1])
                seconds = np.where(met > 0, joint, seconds)

            node = (np.sqrt(end) * ((_NODES - 1) / self._top)).astype(np.intp).clip(0, _NODES - 2)
            low, high = self._grid[node], np.minimum(self._grid[node + 1], following)
            self._weights[stages, n] = np.clip((end - low) / np.maximum(high - low, 1e-6), 0, 1)
            self._nodes[stages, n], self._ends[stages, n] = node + n * _NODES, end
            self._energy[stages, n], self._seconds[stages, n] = energy, seconds

    def plan(self, price: float) -> Plan:
        """`price` is what a second is worth."""
        change = _CHANGE * self.whole
        # What is left to pay from each node, if this move is made there.
        totals = self._energy + price * self._seconds.astype(float)
        ahead = np.zeros(totals[0].size)
        for total, nodes, weights in zip(
            totals[::-1], self._nodes[::-1], self._weights[::-1], strict=True
        ):
            low = ahead.take(nodes)
            total += low + weights * (ahead[1:].take(nodes) - low)
            ahead = np.minimum(total, total.min(axis=0) + change).ravel()
        return self._follow(totals, change)

    def _follow(self, totals: Array, change: float) -> Plan:
        grid, ceilings, ends = self._grid.tolist(), self._ceilings.tolist(), self._ends
        per_speed = (_NODES - 1) / self._top
        v2, move, moves = ceilings[0], 0, []
        for stage, ceiling in enumerate(ceilings[:-1]):
            node = min(int(math.sqrt(v2) * per_speed), _NODES - 2)
            width = min(grid[node + 1], ceiling) - grid[node]
            share = min(max((v2 - grid[node]) / width, 0), 1) if width > 0 else 0
            left = [a + share * (b - a) for a, b in totals[stage, :, node : node + 2].tolist()]
            left[move] -= change
            move = left.index(min(left))
            low, high = ends[stage, move, node : node + 2].tolist()
            v2 = low + share * (high - low)
            moves.append(self._moves[move])
        drives = np.array(moves)
        changes = np.flatnonzero(np.diff(drives, prepend=-1))
        return Plan(self._edges[changes], drives[changes])


def _stages(quickest: Trajectory) -> Array:
    """Their edges: the stops, the changes of haulage, the corners of the quickest run, and more."""
    way, distances = quickest.way, quickest.distances
    length = float(way.edges[-1])
    step = max(min(length / _STAGES, _LONGEST), length / _MOST_STAGES)
    stops = np.unique([0, *distances[quickest.speeds == 0], length])
    changes = way.edges[1:-1][np.diff(way.haulage) != 0]
    corners = distances[:-1][np.diff(quickest.drives) != 0]
    edges = [0.0]
    for start, end in pairwise(stops.tolist()):
        own = min(step, (end - start) / _FEWEST_IN_LEG)
        marks = [start]
        for at in np.sort([*changes, *corners]).tolist():
            if marks[-1] + own / 3 < at < end - own / 3:
                marks.append(at)
        for near, far in pairwise([*marks, end]):
            edges += np.linspace(near, far, max(round((far - near) / own), 1) + 1)[1:].tolist()
    return np.array(edges)
