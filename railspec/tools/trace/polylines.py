"""Ways in plan, each an array of places."""

import numpy as np

from railspec.core.rounding import DUST
from railspec.model.terrain import Array


def chainages(way: Array) -> Array:
    return np.append(0, abs(np.diff(way)).cumsum())


def length_of(way: Array) -> float:
    return float(abs(np.diff(way)).sum())


def evenly(way: Array, count: int, values: Array | None = None) -> Array:
    """So many places along it, or else its `values` at those."""
    along = chainages(way)
    samples = np.linspace(0, along[-1], count)
    return np.asarray(np.interp(samples, along, way if values is None else values))


def crosses_itself(way: Array) -> bool:
    starts, legs = way[:-1], np.diff(way)
    before, after = (
        ((ends[None] - starts[:, None]) * legs[:, None].conj()).imag for ends in (starts, way[1:])
    )
    parts = before * after < -1  # not 0, for the sake of points in one line
    return bool(np.triu(parts & parts.T, 2).any())


def offsets(axes: Array, place: complex) -> Array:
    """From the nearest point of each polyline to the place."""
    legs = np.diff(axes) + DUST
    seen = (place - axes[..., :-1]) / legs
    misses = (seen - seen.real.clip(0, 1)) * legs
    return np.take_along_axis(misses, abs(misses).argmin(axis=-1, keepdims=True), axis=-1)[..., 0]
