"""The rated mass of each stretch between two stations, with its helpers."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve

from railspec.core.expressions import Array
from railspec.core.formulas import silently
from railspec.core.rounding import DUST
from railspec.engine.line.results import LineResult
from railspec.engine.traction.formation import Formation
from railspec.engine.traction.results import StretchMass
from railspec.engine.traction.train_mass import HEAVIEST, in_steps, rated_mass


def stretch_masses(
    formation: Formation, line: LineResult, signs: Sequence[int], ruling: float | None
) -> Iterator[StretchMass]:
    """Without a helper no stretch is rated above `ruling`: momentum takes what is steeper."""
    train, model = formation.train, line.model
    declared = train.ruling_grade is not None or model.ruling_grade is not None
    for sign in signs:
        grades = line.grades.reduced(sign)
        spans = [(it, ends) for it in train.helpers if (ends := it.ends_on(model, sign))]
        for (first, start), (last, end) in pairwise(list(model.axes.items())[::sign]):
            helpers = tuple(it for it, ends in spans if min(ends) < (start + end) / 2 < max(ends))
            element = _ruling_element(line, grades, sign, min(start, end), max(start, end), ruling)
            grade = own = float(grades[element - 1]) if element else 0.0
            if ruling is not None and (not helpers or (sign > 0 and not declared)):
                grade = min(grade, ruling)
            hauling = evolve(formation, helpers=helpers)
            alone, rated = (rated_mass(it, grade, silently) for it in (formation, hauling))
            yield StretchMass(
                from_=first,
                to=last,
                element=element,
                grade=grade,
                unaided_mass=_finite(in_steps(alone, train.method)),
                helpers=sum(it.count for it in helpers),
                mass=_finite(in_steps(rated, train.method)),
                rated_mass=rated,
                formation=hauling,
                sign=sign,
                by_momentum=own > grade,
            )


def _finite(mass: float) -> float | None:
    return mass if math.isfinite(mass) and mass <= HEAVIEST else None


def _ruling_element(
    line: LineResult, grades: Array, sign: int, low: float, high: float, ruling: float | None
) -> int | None:
    """One that is marked, or at the train's ruling grade; or else by grade × length."""
    model = line.model
    first = max(bisect_right(model.breaks, low) - 1, 0)
    climbs = [
        n
        for n in range(first, min(bisect_left(model.breaks, high), len(model.profile)))
        if sign * model.profile[n].grade > 0
    ]

    def rank(n: int) -> tuple[bool, bool, bool, float]:
        row, rules = model.profile[n], ruling is not None and abs(grades[n] - ruling) < DUST
        return row.ruling, rules, row.station is None, grades[n] * row.length

    return max(climbs, key=rank) + 1 if climbs else None


def grades_by_element(
    stretches: Sequence[StretchMass], line: LineResult, sign: int, least: float
) -> Array:
    """Above these, elements are taken by momentum: a helper's stretch's grade, or `least`."""
    model = line.model
    grades, breaks = np.full(len(model.profile), least), np.array(model.breaks)
    for it in stretches:
        if it.sign == sign and it.helpers:
            low, high = sorted((model.axes[it.from_], model.axes[it.to]))
            grades[(breaks[1:] > low) & (breaks[:-1] < high)] = max(it.grade, least)
    return grades
