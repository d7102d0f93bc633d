"""A line's straightened profile: what stays as it is, and what level and short elements do."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.formulas import Step, Working
from railspec.engine.profile import straightening
from railspec.engine.profile.element_curves import ElementCurves
from railspec.engine.profile.grades import ElementGrades, reduce
from railspec.engine.profile.results import Attempt, Direction, Grade
from railspec.engine.profile.straightening import Group, Profile
from railspec.model.line import Line
from railspec.model.method import Straightening

_SAME_GRADE = 0.05
"""‰. Grades are written to a tenth."""


def worked(
    line: Line, bends: ElementCurves, grade: Grade, halved: Collection[int] = ()
) -> tuple[Step, ...]:
    working = Working(line.method.origin.provenance)
    reduce(line, bends, grade.first, grade.last, working.apply, halved)
    return tuple(working.steps)


def straightening_profile(line: Line) -> Profile:
    return Profile(line.lengths, line.grades, line.method.straightening_constant)


def never_merged(line: Line) -> set[int]:
    """The ends of the line and its stations, counted from 0."""
    return {0, len(line.profile) - 1, *line.sites}


def at_ruling_grade(line: Line, elements: Sequence[Grade]) -> set[int]:
    """Those at the declared grade either way, eased for their curves or not; counted from 0."""
    if not (ruling := line.ruling_grade):
        return set()
    return {
        it.first - 1
        for it in elements
        if abs(it.grade) - _SAME_GRADE < ruling < abs(it.grade) + it.curve_grade + _SAME_GRADE
    }


def short_length(line: Line) -> float:
    """It stands for the train's length: a line is straightened before its train is known."""
    return line.useful_length or min(line.method.standard_tracks)


def may_join(
    lengths: Sequence[float], grades: Sequence[float], index: int, neighbour: int, short: float
) -> bool:
    """It is short, between two that are long, and this one of them is the nearer in grade."""
    other = 2 * index - neighbour
    nearer = abs(grades[index] - grades[neighbour]) <= abs(grades[index] - grades[other])
    return nearer and lengths[index] < short <= min(lengths[neighbour], lengths[other])


class _Split(NamedTuple):
    """Groups of pieces. A piece is an element, or a half of one."""

    numbers: list[int]
    """Of each piece's element, from 1."""
    halved: set[int]
    profile: Profile
    kept: set[int]
    groups: list[Group]
    tried: list[Attempt] | None


@frozen
class StraightenedProfile:
    """The deferred fields of a `LineResult`: a check seldom needs them."""

    line: Line
    bends: ElementCurves
    grades: ElementGrades
    forward: Direction

    @cached_property
    def elements(self) -> tuple[Grade, ...]:
        return tuple(map(self.grades.element, range(1, len(self.line.profile) + 1)))

    @cached_property
    def _kept(self) -> set[int]:
        """Numbers of elements."""
        line, forward = self.line, self.forward
        kept = {index + 1 for index in never_merged(line) | at_ruling_grade(line, self.elements)}
        if line.option("straightening") is Straightening.SEQUENTIAL:
            return kept
        decisive = (forward.ruling_element, forward.ruling_descent_element)
        return kept | {n for n in (*decisive, *forward.momentum_elements) if n}

    def _grouped(self, halved: set[int]) -> _Split:
        line = self.line
        numbers = sorted([*range(1, len(line.profile) + 1), *halved])
        profile = Profile(
            [line.lengths[n - 1] / (1 + (n in halved)) for n in numbers],
            [line.grades[n - 1] for n in numbers],
            line.method.straightening_constant,
            frozenset(at for at in range(1, len(numbers)) if numbers[at] == numbers[at - 1]),
        )
        kept, tried = {at for at, n in enumerate(numbers) if n in self._kept}, None
        if line.groups:
            groups = [(group.first - 1, group.last) for group in line.groups]
        elif line.option("straightening") is Straightening.SEQUENTIAL:
            groups, tried = straightening.sequential(profile, kept)
        else:
            groups = straightening.fewest(profile, kept)
        return _Split(numbers, halved, profile, kept, groups, tried)

    @cached_property
    def _split(self) -> _Split:
        """A level element is halved only if both its halves then join their neighbours."""
        line, halved = self.line, set()
        if line.option("split_level_elements") and not line.groups:
            trios = zip(self.elements, self.elements[1:], self.elements[2:], strict=False)
            halved = {it.first for a, it, b in trios if not it.grade and a.grade * b.grade < 0}
        while True:
            split = self._grouped(halved := halved - self._kept)
            alone = {split.numbers[start] for start, end in split.groups if end - start == 1}
            if not alone & halved:
                return split
            halved -= alone

    @cached_property
    def _joined(self) -> dict[Group, tuple[int, ...]]:
        """Each group of several pieces, with the short ones that have joined it."""
        split, line = self._split, self.line
        groups: dict[Group, tuple[int, ...]] = dict.fromkeys(split.groups, ())
        joins = line.option("join_short_elements") and not line.groups
        for at in (start for start, end in split.groups if joins and end - start == 1):
            lengths, grades = split.profile.lengths, split.profile.grades
            sides = (n for n in (at - 1, at + 1) if n not in split.kept)
            near = next(
                (n for n in sides if may_join(lengths, grades, at, n, short_length(line))), None
            )
            if near is not None:
                start, end = host = next(it for it in groups if it[0] <= near < it[1])
                del groups[at, at + 1]
                groups[min(start, at), max(end, at + 1)] = (*groups.pop(host), at)
        return {group: short for group, short in sorted(groups.items()) if group[1] - group[0] > 1}

    @cached_property
    def straightened(self) -> tuple[Grade, ...]:
        numbers, ends = self._split.numbers, dict(self._joined.keys())
        grades, at = [], 0
        while at < len(numbers):
            if end := ends.get(at):
                first, last = numbers[at], numbers[end - 1]
                grades.append(reduce(self.line, self.bends, first, last, halved=self._split.halved))
            else:
                grades.append(self.elements[numbers[at] - 1])
            at = end or at + 1
        return tuple(grades)

    @cached_property
    def attempts(self) -> tuple[Attempt, ...]:
        split, found = self._split, list(self._split.tried or ())
        for (start, end), short in self._joined.items():
            if short:
                inner = start + (start in short), end - (end - 1 in short)
                excused = tuple(split.numbers[at] for at in short)
                found.append(evolve(split.profile.attempt(*inner), excused=excused))
            elif split.tried is None:
                found.append(split.profile.attempt(start, end))
        found.sort(key=lambda it: it.first)
        return tuple(_renumbered(it, split.numbers) if split.halved else it for it in found)

    @property
    def straightening_example(self) -> Grade | None:
        """A small group, with curves if any has them."""
        merged = (group for group in self.straightened if group.last > group.first)
        return min(merged, key=lambda g: (not g.curve_grade, g.last - g.first > 3), default=None)

    @cached_property
    def straightening_steps(self) -> tuple[Step, ...]:
        example = self.straightening_example
        return worked(self.line, self.bends, example, self._split.halved) if example else ()


def _renumbered(attempt: Attempt, numbers: Sequence[int]) -> Attempt:
    """From pieces to elements."""
    return evolve(
        attempt,
        first=numbers[attempt.first - 1],
        last=numbers[attempt.last - 1],
        element=numbers[attempt.element - 1],
        checks=tuple(it._replace(element=numbers[it.element - 1]) for it in attempt.checks),
    )
