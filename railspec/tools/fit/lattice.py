"""The cheapest broken line on a lattice, by dynamic programming.

The line goes from node to node. Its level is a whole number, and so is its grade: the levels that
it gains in one step. A state is a level, a grade, and the age of the element in steps.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from railspec.core.expressions import Array

_INDEX = 2**12 - 1
"""The lowest bits of a cost carry a grade's index through a minimum. It loses 1 part in 10¹²."""


class Sample(NamedTuple):
    share: float
    """How far along the step it lies. The last step may be longer than 1."""
    cost: Callable[[Array], Array]
    """By the nearest level. Never negative."""


class Step(NamedTuple):
    levels: range
    """At its start."""
    grades: range
    change: int
    """The greatest change of grade at its start."""
    samples: Sequence[Sample]


class Path(NamedTuple):
    cost: float
    level: int
    """At the start."""
    grades: list[int]


def cheapest(steps: Sequence[Step], least_run: int, per_break: float = 0) -> Path | None:
    """Between two breaks lie at least `least_run` steps."""
    first = steps[0]
    arrived = np.full((least_run, len(first.grades), len(first.levels)), np.inf)
    arrived[-1] = 0
    choices = []
    for n, step in enumerate(steps):
        previous = steps[max(n - 1, 0)].grades
        fresh, former = _break(arrived[-1], previous, step)
        ages = np.concatenate([fresh[None] + per_break, _reindexed(arrived, previous, step.grades)])
        # The oldest elements are all alike: any of them may end.
        stayed = ages[-1] <= ages[-2]
        np.minimum(ages[-1], ages[-2], out=ages[-2])
        leaving = ages[:-1]
        leaving += _costs(step)
        choices.append(former.astype(np.uint16) << 1 | stayed)
        if n + 1 < len(steps):
            arrived = _advanced(leaving, step, steps[n + 1].levels)
    return _backtracked(steps, choices, leaving) if np.isfinite(leaving.min()) else None


def _reindexed(costs: NDArray[Any], have: range, want: range, absent: Any = np.inf) -> NDArray[Any]:
    """The same costs over another range of grades."""
    if have == want:
        return costs
    moved = np.full((*costs.shape[:-2], len(want), costs.shape[-1]), absent, costs.dtype)
    low, high = max(have.start, want.start), min(have.stop, want.stop)
    if low < high:
        common = costs[..., low - have.start : high - have.start, :]
        moved[..., low - want.start : high - want.start, :] = common
    return moved


def _break(free: Array, previous: range, step: Step) -> tuple[Array, NDArray[np.int64]]:
    """The cost of starting an element, and the index of the best grade to have come by."""
    change, grades = min(step.change, len(previous) + len(step.grades)), step.grades
    # Floats that are not negative have the same order as their bits.
    tagged = free.view(np.int64) & ~_INDEX | np.arange(len(previous))[:, None]
    reach = range(grades.start - change, grades.stop + change)
    best, width = _reindexed(tagged, previous, reach, np.array(np.inf).view(np.int64)), 1
    while width <= 2 * change:
        shift = min(width, 2 * change + 1 - width)
        best, width = np.minimum(best[:-shift], best[shift:]), width + shift
    return (best & ~_INDEX).view(np.float64), best & _INDEX


def _costs(step: Step) -> Array:
    levels, costs = step.levels, np.zeros((len(step.grades), len(step.levels)))
    for share, cost in step.samples:
        rises = np.rint(share * np.array(step.grades)).astype(int)
        table = cost(np.arange(levels.start + rises[0], levels.stop + rises[-1], dtype=float))
        costs += sliding_window_view(table, len(levels))[rises - rises[0]]
    return costs


def _advanced(leaving: Array, step: Step, levels: range) -> Array:
    arrived = np.full((*leaving.shape[:2], len(levels)), np.inf)
    for row, grade in enumerate(step.grades):
        lowest = step.levels.start + grade
        low, high = max(lowest, levels.start), min(lowest + len(step.levels), levels.stop)
        if low < high:
            reached = leaving[:, row, low - lowest : high - lowest]
            arrived[:, row, low - levels.start : high - levels.start] = reached
    return arrived


def _backtracked(steps: Sequence[Step], choices: Sequence[NDArray[Any]], last: Array) -> Path:
    oldest = len(last) - 1
    age, row, column = map(int, np.unravel_index(last.argmin(), last.shape))
    level, grades = steps[-1].levels[column], [steps[-1].grades[row]]
    for n in range(len(steps) - 1, 0, -1):
        step, grade = steps[n], grades[-1]
        former, stayed = divmod(
            int(choices[n][step.grades.index(grade), step.levels.index(level)]), 2
        )
        if not (age == oldest and stayed):
            age, grade = (age - 1, grade) if age else (oldest, steps[n - 1].grades[former])
        grades.append(grade)
        level -= grade
    return Path(float(last.min()), level, grades[::-1])
