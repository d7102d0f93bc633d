"""Merges neighbouring elements into groups. Elements count from 0 here; ends are exclusive."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.rounding import DUST
from railspec.engine.profile.results import Attempt, Check

Group = tuple[int, int]
Breaks = NDArray[np.intp]

_MOST_LISTED = 12
_FIRST_WINDOW = 32
_MOST_CHOICES = 50
"""For one break between groups. Of more than so many, only some, evenly spread, are compared."""


@frozen
class Profile:
    lengths: Sequence[float]
    grades: Sequence[float]
    constant: float
    """An element may be at most this many metres long, divided by its change of grade in ‰."""
    barriers: frozenset[int] = frozenset()
    """The breaks across which nothing is merged."""

    def attempt(self, start: int, end: int, listed: bool = True) -> Attempt:
        lengths, grades = self.lengths[start:end], self.grades[start:end]
        mean = sum(s * i for s, i in zip(lengths, grades, strict=True)) / sum(lengths)
        strains = [s * abs(mean - i) for s, i in zip(lengths, grades, strict=True)]
        worst = self._check(start + strains.index(max(strains)), mean)
        opposite = min(grades) < 0 < max(grades)
        return Attempt(
            first=start + 1,
            last=end,
            grade=mean,
            element=worst.element,
            allowed_length=worst.allowed_length,
            opposite_signs=opposite,
            passed=not opposite and worst.passed,
            checks=tuple(
                self._check(n, mean) for n in range(start, end) if listed and not opposite
            ),
        )

    def _check(self, index: int, mean: float) -> Check:
        change, length = abs(mean - self.grades[index]), self.lengths[index]
        allowed = self.constant / change if change > DUST else math.inf
        passed = change <= self.constant / length + DUST
        return Check(index + 1, length, self.grades[index], change, allowed, passed)

    @cached_property
    def _columns(self) -> tuple[Array, Array]:
        """Rows of what is summed over a group, and rows of which the greatest counts."""
        lengths, grades = np.array(self.lengths, float), np.array(self.grades, float)
        # Each element allows the mean grade a range, and in a group the ranges only narrow.
        leeway = self.constant / lengths + DUST
        extremes = [grades - leeway, -grades - leeway, grades, -grades]
        return np.array([lengths, lengths * grades]), np.array(extremes)

    def reach(self, edge: int, bound: int, guess: int = 0) -> tuple[Breaks, int]:
        """The breaks towards `bound`, on either side, with which this one makes a passing group.

        A group that fails may pass when longer, so it also gives the last break that was open.
        `guess` is how far off that may be.
        """
        step, window = 1 if bound > edge else -1, _FIRST_WINDOW + guess * 5 // 4
        ahead = [it[:, min(edge, bound) : max(edge, bound)][:, ::step] for it in self._columns]
        while True:
            low, minus_high, climb, fall = np.maximum.accumulate(ahead[1][:, :window], axis=1)
            count = np.count_nonzero((low <= -minus_high) & (np.minimum(climb, fall) <= 0))
            if count < window:
                break
            window *= 8
        length, rise = ahead[0][:, :count].cumsum(axis=1)
        means = rise / length
        (passing,) = ((low[:count] <= means) & (means <= -minus_high[:count])).nonzero()
        return edge + step * (passing + 1), edge + step * int(count)

    @cached_property
    def _outline(self) -> tuple[Array, Array]:
        """The distance and the height of each break, m."""
        places, heights = np.pad(self._columns[0].cumsum(axis=1), ((0, 0), (1, 0)))
        return places, heights / 1000

    def height_error(self, start: int, end: int) -> int:
        """The greatest gap between the real line and the straightened one, in whole nanometres:
        equal errors must tie, and not differ by how they were rounded.
        """
        if end - start == 1:
            return 0
        places, heights = (column[start + 1 : end + 1] - column[start] for column in self._outline)
        return round(1e9 * float(abs(heights - places * (heights[-1] / places[-1])).max()))


def sequential(profile: Profile, kept: Collection[int]) -> tuple[list[Group], list[Attempt]]:
    """From the left, each group grows until the next element would break the rule."""
    groups, attempts = [], []
    for start, stop in _free_runs(profile, kept):
        while start < stop:
            end = start + 1
            while end < stop:
                attempts.append(profile.attempt(start, end + 1, end - start < _MOST_LISTED))
                if not attempts[-1].passed:
                    break
                end += 1
            if end - start > _MOST_LISTED:  # a long group is listed once, as it came out
                attempts[-1 - (end < stop)] = profile.attempt(start, end)
            groups.append((start, end))
            start = end
    return groups, attempts


def fewest(profile: Profile, kept: Collection[int]) -> list[Group]:
    """The least number of groups; among equals, the least sum of their height errors."""
    return [group for run in _free_runs(profile, kept) for group in _fewest_in(profile, *run)]


def _fewest_in(profile: Profile, start: int, stop: int) -> list[Group]:
    layers = _layers(profile, start, stop)
    # Back from the end, heights are compared only between splits that have the fewest groups.
    onward: dict[int, tuple[int, int]] = {stop: (0, stop)}
    targets = [stop]
    for earlier, later in reversed(list(pairwise(layers))):
        ends: dict[int, list[int]] = defaultdict(list)
        first = min(earlier)
        for end in targets:
            # Summed the other way, a group on the very limit may fail; the first finding stands.
            others = profile.reach(end, first)[0].tolist() if len(earlier) > 1 else []
            for edge in {later[end], *others} & earlier.keys():
                ends[edge].append(end)
        targets = sorted(ends)[:: math.ceil(len(ends) / _MOST_CHOICES)]
        for edge in targets:
            onward[edge] = min(
                (profile.height_error(edge, end) + onward[end][0], end) for end in ends[edge]
            )
    groups = []
    while start < stop:
        groups.append((start, onward[start][1]))
        start = onward[start][1]
    return groups


def _layers(profile: Profile, start: int, stop: int) -> list[dict[int, int]]:
    """Layer n holds the breaks that n groups reach, and no fewer do; each with the one before."""
    layers, unseen = [{start: start}], np.arange(start, stop + 1) > start
    last_starts = set(profile.reach(stop, start)[0].tolist())
    while not (final := last_starts.intersection(layers[-1])):
        layer: dict[int, int] = {}
        nearest, guess = min(layers[-1]), 0
        for edge in sorted(layers[-1], reverse=True):
            ends, tried = profile.reach(edge, stop, guess)
            ends, guess = ends[unseen[ends - start]], tried - edge
            unseen[ends - start] = False
            layer |= dict.fromkeys(ends.tolist(), edge)
            if stop in layer:
                return [*layers, layer]
            if not unseen[nearest - start : tried - start + 1].any():
                break  # no earlier break reaches farther than this one might have
        layers.append(layer)
    return [*layers, {stop: min(final)}]


def _free_runs(profile: Profile, kept: Collection[int]) -> Iterator[Group]:
    """The stretches between the elements that are kept as they are."""
    for is_kept, members in groupby(range(len(profile.lengths)), kept.__contains__):
        if not is_kept:
            run = list(members)
            inner = sorted(it for it in profile.barriers if run[0] < it <= run[-1])
            yield from pairwise([run[0], *inner, run[-1] + 1])
