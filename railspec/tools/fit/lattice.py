"""The cheapest broken line on a lattice, by dynamic programming.

The line goes from node to node. Its level is a whole number, and so is its grade: the levels that
it gains in one step. A state is a level, a grade, and the age of the element in steps.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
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
    # By age, grade and level. The age 0 is for the elements that begin at this node.
    ages = np.full((least_run + 1, len(first.grades), len(first.levels)), np.inf)
    ages[-1] = 0
    free, choices = ages[-1], []
    for n, step in enumerate(steps):
        fresh, former = _break(free, steps[max(n - 1, 0)].grades, step)
        ages[0] = fresh + per_break
        # The oldest elements are all alike: any of them may end.
        stayed = ages[-1] <= ages[-2]
        np.minimum(ages[-1], ages[-2], out=ages[-2])
        choices.append(former.astype(np.uint16) << 1 | stayed)
        if n + 1 < len(steps):
            ages, free = _advanced(ages[:-1], step, steps[n + 1])
    last = ages[:-1] + _costs(steps[-1])
    return _backtracked(steps, choices, last) if np.isfinite(last.min()) else None


def _break(free: Array, previous: range, step: Step) -> tuple[Array, NDArray[np.int64]]:
    """The cost of starting an element, and the index of the best grade to have come by."""
    change, grades = step.change, step.grades
    # Floats that are not negative have the same order as their bits.
    tagged = free.view(np.int64) & ~_INDEX | np.arange(len(previous))[:, None]
    if change >= max(grades[-1] - previous[0], previous[-1] - grades[0]):
        best = tagged.min(axis=0)  # any grade may follow any
    else:
        reach = range(grades.start - change, grades.stop + change)
        both = _hull(reach, previous)
        best, width = np.full((len(both), free.shape[1]), np.array(np.inf).view(np.int64)), 1
        best[_within(previous, both)] = tagged
        best = best[_within(reach, both)]
        while width <= 2 * change:
            shift = min(width, 2 * change + 1 - width)
            best, width = np.minimum(best[:-shift], best[shift:]), width + shift
    return (best & ~_INDEX).view(np.float64), best & _INDEX


def _costs(step: Step) -> Array:
    levels, grades = step.levels, np.arange(step.grades.start, step.grades.stop)
    costs = np.zeros((len(grades), len(levels)))
    for share, cost in step.samples:
        rises = np.rint(share * grades).astype(int)
        table = cost(np.arange(levels.start + rises[0], levels.stop + rises[-1], dtype=float))
        # As `sliding_window_view` would give, whose checks take longer than this sum.
        shape = len(table) - len(levels) + 1, len(levels)
        costs += np.ndarray(shape, float, table, strides=table.strides * 2)[rises - rises[0]]
    return costs


def _advanced(leaving: Array, step: Step, following: Step) -> tuple[Array, Array]:
    """At the next node: its states, and by this step's grades those that may end an element."""
    reached = range(step.levels.start + step.grades.start, step.levels.stop + step.grades[-1])
    grades, levels = _hull(step.grades, following.grades), _hull(reached, following.levels)
    arrived = np.full((len(leaving) + 1, len(grades), len(levels)), np.inf)
    rows, columns = _within(step.grades, grades), _within(following.levels, levels)
    # In this view each grade's row begins a level higher than the row before.
    age, row, level = arrived.strides
    offset = age + rows.start * row + (reached.start - levels.start) * level
    sheared = np.ndarray(leaving.shape, float, arrived, offset, (age, row + level, level))
    np.add(leaving, _costs(step), out=sheared)
    return arrived[:, _within(following.grades, grades), columns], arrived[-1, rows, columns]


def _hull(one: range, other: range) -> range:
    return range(min(one.start, other.start), max(one.stop, other.stop))


def _within(part: range, whole: range) -> slice:
    return slice(part.start - whole.start, part.stop - whole.start)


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
