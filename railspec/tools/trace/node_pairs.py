"""The edges of a graph over a grid, whose nodes are numbered row by row."""

import math
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np
from scipy.sparse import csr_array

from railspec.model.terrain import Array


def node_pairs(shape: tuple[int, ...], reach: int = 1) -> Iterator[tuple[Array, Array]]:
    """For each direction, every pair of nodes at most `reach` rows and columns apart, once."""
    (rows, columns), numbers = shape, np.arange(math.prod(shape), dtype=np.int32).reshape(shape)
    for up, across in product(range(reach + 1), range(-reach, reach + 1)):
        if math.gcd(up, across) == 1 and (up or across > 0):
            near = numbers[: max(rows - up, 0), max(-across, 0) : max(columns - max(across, 0), 0)]
            yield near.ravel(), near.ravel() + up * columns + across


def graph_of(edges: Iterable[tuple[Array, Array, Array]], size: int) -> csr_array:
    """Each batch of edges is their weights and their two ends. `size` counts the nodes."""
    weights, near, far = map(np.concatenate, zip(*edges, strict=True))
    ends = near.astype(np.int32), far.astype(np.int32)  # older SciPy takes no wider numbers
    return csr_array((weights, ends), shape=(size, size))
