"""The plan of empties: which yard makes up the stations' shortages, and takes their surpluses.

If the first yard gives x wagons of a kind, a stretch carries x plus the surpluses before it: in the
odd direction where that is positive. So a plan is one number for each kind of wagon.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.rounding import round_up
from railspec.engine.operations.conditions import TrainLimits
from railspec.engine.operations.flows import Move

_MOST_CHOICES = 400


class Plans(NamedTuple):
    fewest_wagon_km: list[Move]
    fewest_trains: list[Move]
    """The same list, where no plan was found that saves a train."""


def plan_empties(
    loaded: Sequence[Move], distances: Sequence[float], stations: range, limits: TrainLimits
) -> Plans:
    surpluses: dict[str | None, list[int]] = defaultdict(lambda: [0] * len(distances))
    aboard = np.zeros((2, len(distances) - 1))
    for move in loaded:
        surplus = surpluses[move.kind]
        surplus[move.destination] += move.wagons * (move.destination in stations)
        surplus[move.origin] -= move.wagons * (move.origin in stations)
        aboard[int(move.sign < 0), slice(*sorted((move.origin, move.destination)))] += move.wagons
    if not surpluses:
        return Plans([], [])
    before = np.array([surplus[:-1] for surplus in surpluses.values()], float).cumsum(axis=1)
    search = _Search(before, np.diff(distances), aboard, limits)

    def moves(plan: Array) -> list[Move]:
        return [
            move
            for (kind, own), given in zip(surpluses.items(), map(int, plan), strict=True)
            for move in _matched([given, *own[1:-1], -given - sum(own)], kind)
        ]

    shortest = fewest = search.shortest()
    while (better := search.with_a_train_less(fewest)) is not None:
        fewest = better
        if search.wagon_km(fewest) <= search.wagon_km(shortest):
            shortest = fewest
    first = moves(shortest)
    return Plans(first, first if fewest is shortest else moves(fewest))


@frozen
class _Search:
    before: Array
    """For each kind and each stretch, the sum of the surpluses before it."""
    lengths: Array
    loaded: Array
    """For each direction and each stretch."""
    limits: TrainLimits

    def shortest(self) -> Array:
        """Wagon-km are least at a weighted median: a value that leaves some stretch idle."""

        def given(before: Array) -> float:
            def cost(x: float) -> tuple[float, float]:
                return round(float(abs(x + before) @ self.lengths), 6), abs(x) + abs(x + before[-1])

            return min(dict.fromkeys(map(float, -before)), key=cost)

        return np.array(list(map(given, self.before)))

    def wagon_km(self, plans: Array) -> Array:
        return np.asarray((abs(plans[..., None] + self.before) @ self.lengths).sum(-1).round(6))

    def _needs(self, empties: Array | float) -> Array:
        """In trains and parts of one, for each direction and each stretch."""
        limits = self.limits
        mass = self.loaded * limits.loaded_mass + empties * limits.empty_mass
        by_count = (self.loaded + empties) / max(limits.wagons, 1)
        return np.asarray(np.maximum(by_count, mass / (limits.mass or np.inf)))

    def _empties(self, plans: Array) -> Array:
        flows = plans[..., None] + self.before
        return np.stack([np.maximum(sign * flows, 0).sum(-2) for sign in (1, -1)], -2)

    def with_a_train_less(self, plan: Array) -> Array | None:
        """One kind after another takes its best number, until the trains hold all or none helps."""
        now = np.array([round_up(it) for it in self._needs(self._empties(plan)).max(-1)])
        least = np.array([max(round_up(it), 1) for it in self._needs(0).max(-1)])
        for trains in now - np.eye(2)[now > least]:
            found, excess = plan, np.inf
            while excess:
                last = excess
                for kind in range(len(plan)):
                    found, excess = self._best_number(found, kind, trains)
                if excess >= last:
                    break
            else:
                return found
        return None

    def _best_number(self, plan: Array, kind: int, trains: Array) -> tuple[Array, float]:
        low, high = -self.before[kind].max(), -self.before[kind].min()
        choices = [plan[kind], *np.unique(np.linspace(low, high, _MOST_CHOICES).round())]
        plans = np.tile(plan, (len(choices), 1))
        plans[:, kind] = choices
        over = np.maximum(self._needs(self._empties(plans)) - trains[:, None], 0)
        excess = over.sum((-2, -1)).round(8)
        best = np.lexsort((self.wagon_km(plans), excess))[0]
        return plans[best], float(excess[best])


def _matched(surplus: list[int], kind: str | None) -> Iterator[Move]:
    """Senders and receivers paired in order along the line, so that no two flows cross."""
    wanted = [[station, -spare] for station, spare in enumerate(surplus) if spare < 0]
    for station, spare in enumerate(surplus):
        while spare > 0:
            receiver, need = wanted[0]
            sent = min(spare, need)
            yield Move(sent, station, receiver, True, kind)
            spare, wanted[0][1] = spare - sent, need - sent
            if sent == need:
                del wanted[0]
