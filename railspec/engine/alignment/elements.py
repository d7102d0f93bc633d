"""The chain of straights, arcs and clothoids that every form of a plan is lowered to."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from railspec.core.expressions import Array
from railspec.model.plan import PlanRow


@cache
def _quadrature() -> tuple[Array, Array]:
    """Shares of a clothoid's length, and their weights. Enough for two whole turns."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    return (nodes + 1) / 2, weights / 2


def _turned(length: float, first: float, last: float, along: Array) -> Array:
    rate = (last - first) / length if length else 0
    return along * (first + rate * along / 2)


def _chords(length: float, first: float, last: float, along: Array) -> Array:
    if first == last:
        half = first * along / 2
        return np.asarray(along * np.sinc(half / np.pi) * np.exp(1j * half))
    shares, weights = _quadrature()
    turns = _turned(length, first, last, along[:, None] * shares)
    return np.asarray(along * (np.exp(1j * turns) @ weights))


def displacement(length: float, first: float, last: float) -> complex:
    """From the start to the end of an element that sets out eastwards."""
    return complex(_chords(length, first, last, np.array([length]))[0])


class PlanElement(NamedTuple):
    """Its curvature is linear in the chainage, in 1/m, and positive to the left."""

    start: float
    length: float
    place: complex
    heading: float
    """At its start, in radians anticlockwise from east."""
    first: float
    last: float
    row: PlanRow

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def turn(self) -> float:
        return self.length * (self.first + self.last) / 2

    @property
    def end_place(self) -> complex:
        return complex(self.places(np.array([self.length]))[0])

    def turned(self, along: Array) -> Array:
        return _turned(self.length, self.first, self.last, along)

    def places(self, along: Array) -> Array:
        chords = _chords(self.length, self.first, self.last, along)
        return np.asarray(self.place + np.exp(1j * self.heading) * chords)

    def followed_by(self, length: float, first: float, last: float, row: PlanRow) -> "PlanElement":
        return PlanElement(
            self.end, length, self.end_place, self.heading + self.turn, first, last, row
        )


def located(chain: Sequence[PlanElement], chainages: Array) -> tuple[Array, Array]:
    """The places and the headings. The end elements go on past the ends."""
    places, headings = np.empty(len(chainages), complex), np.empty(len(chainages))
    # Curves that overlap are an error, but are still drawn.
    starts = np.maximum.accumulate([element.start for element in chain])
    under = starts[1:].searchsorted(chainages)
    for index in np.unique(under).tolist():
        element, on = chain[index], under == index
        along = chainages[on] - element.start
        places[on], headings[on] = element.places(along), element.heading + element.turned(along)
    return places, headings
