"""Reduced grades: the real grade, and the grade that resists as much as the curves do."""

from collections.abc import Collection

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array, Sum, Symbol
from railspec.core.formulas import Apply, Formula, silently
from railspec.core.i18n import N_
from railspec.engine.profile.element_curves import ElementCurves
from railspec.engine.profile.results import Grade
from railspec.model.line import Line
from railspec.model.symbols import CURVE_RESISTANCE, RADIUS

i = Symbol("i", "‰", N_("grade of an element"))
S = Symbol("S", "m", N_("length of an element"))
K = Symbol("K", "m", N_("length of a curve"))
i_c = Symbol("i_c", "‰", N_("mean grade"))
i_r = Symbol("i_r", "‰", N_("grade equivalent to the curves"))

MEAN_GRADE = Formula(i_c, Sum(i * S) / Sum(S))
CURVE_GRADE = Formula(i_r, Sum(CURVE_RESISTANCE * K) / Sum(S))
REDUCED_GRADE = Formula(Symbol("i_k", "‰", N_("reduced grade")), i_c + i_r)


def reduce(
    line: Line,
    bends: ElementCurves,
    first: int,
    last: int,
    apply: Apply = silently,
    halved: Collection[int] = (),
) -> Grade:
    """Elements `first` to `last`, counted from 1, as one grade. Those at its ends may be halved."""
    elements = line.profile[first - 1 : last]
    shares = [0.5 if n in halved else 1 for n in range(first, last + 1)]
    lengths = tuple(it.length * share for it, share in zip(elements, shares, strict=True))
    curves = [
        curve._replace(arc=curve.arc * share)
        for own, share in zip(bends[first - 1 : last], shares, strict=True)
        for curve in own
    ]
    grade, curve_grade = elements[0].grade, 0.0
    if last > first:
        grade = float(apply(MEAN_GRADE, {i: tuple(e.grade for e in elements), S: lengths}))
    if curves:
        radii = dict.fromkeys(curve.radius for curve in curves)
        by_radius = {it: apply(line.method.curve_resistance, {RADIUS: it}) for it in radii}
        drags = tuple(by_radius[curve.radius] for curve in curves)
        arcs = tuple(curve.arc for curve in curves)
        curve_grade = float(apply(CURVE_GRADE, {CURVE_RESISTANCE: drags, K: arcs, S: lengths}))
    site, sums = elements[0].station, {i_c: grade, i_r: curve_grade}
    return Grade(
        first=first,
        last=last,
        start=line.breaks[first - 1] + (elements[0].length - lengths[0]),
        length=sum(lengths),
        grade=grade,
        curve_grade=curve_grade,
        reduced_grade=float(apply(REDUCED_GRADE, sums)),
        backward_reduced_grade=curve_grade - grade,
        station=site.name if site else None,
    )


@frozen(eq=False)
class ElementGrades:
    """Those of every element, as arrays: a run needs no more, and a sweep makes them often."""

    line: Line
    lengths: Array
    grades: Array
    curve_grades: Array
    reduced_grades: Array

    @classmethod
    def of(cls, line: Line, bends: ElementCurves) -> "ElementGrades":
        """As `reduce` gives them one by one, but with each formula applied once."""
        lengths, grades = np.array(line.lengths), np.array(line.grades)
        curve_grades = np.zeros(len(grades))
        for count in set(map(len, bends)) - {0}:
            alike = [position for position, own in enumerate(bends) if len(own) == count]
            radii, arcs, *_wholes = np.array([bends[position] for position in alike]).T
            drags = tuple(line.method.curve_resistance({RADIUS: row}) for row in radii)
            values = {CURVE_RESISTANCE: drags, K: tuple(arcs), S: (lengths[alike],)}
            curve_grades[alike] = CURVE_GRADE(values)
        reduced = REDUCED_GRADE({i_c: grades, i_r: curve_grades})
        return cls(line, lengths, grades, curve_grades, reduced)

    def reduced(self, sign: int) -> Array:
        """As a train meets them: forward for a sign of 1, backward for −1."""
        return self.reduced_grades if sign > 0 else self.curve_grades - self.grades

    def element(self, number: int) -> Grade:
        """Counted from 1."""
        row, curve_grade = self.line.profile[number - 1], self.curve_grades.item(number - 1)
        return Grade(
            first=number,
            last=number,
            start=self.line.breaks[number - 1],
            length=row.length,
            grade=row.grade,
            curve_grade=curve_grade,
            reduced_grade=self.reduced_grades.item(number - 1),
            backward_reduced_grade=curve_grade - row.grade,
            station=row.station.name if row.station else None,
        )
