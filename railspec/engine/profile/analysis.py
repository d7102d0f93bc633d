"""Finds a line's ruling, momentum and descending elements."""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from railspec.core.expressions import Array
from railspec.core.rounding import DUST
from railspec.engine.line.results import LineResult
from railspec.engine.profile.element_curves import ElementCurves
from railspec.engine.profile.grades import ElementGrades
from railspec.engine.profile.results import Axis, Direction, Grade
from railspec.engine.profile.straightened_profile import StraightenedProfile, worked
from railspec.model.line import Line
from railspec.model.lookup import category_of

_SAME_PRODUCT = 5e-7
"""‰·m. Of two elements with the same grade × length, the steeper rules."""


def analyse_profile(line: Line, bends: ElementCurves) -> LineResult:
    elements = ElementGrades.of(line, bends)
    forward = _direction(line, elements, 1)
    curves = [bend for own in filter(None, bends) for bend in own]
    length = sum(line.lengths)
    backward = _direction(line, elements, -1)
    tight = _tight_running(
        line, elements, max(way.ruling_grade or 0 for way in (forward, backward))
    )
    sites = (elements.element(n + 1) for n in line.sites)
    ruling = forward.ruling_element
    return LineResult(
        **attrs.asdict(forward, recurse=False),
        length=length,
        start_elevation=line.elevations[0],
        end_elevation=line.elevations[-1],
        end_chainage=line.posts.posted(line.breaks[-1]),
        curve_share=100 * sum(curve.arc for curve in curves) / length,
        least_radius=min((curve.radius for curve in curves), default=None),
        total_angle=math.degrees(sum(curve.arc / curve.radius for curve in curves)),
        category=category_of(line),
        tight_running=tight,
        free_running=length - tight,
        tight_share=100 * tight / length,
        bends=bends,
        backward=backward,
        stations={e.station: _axis(line, e) for e in sites if e.station is not None},
        grades=elements,
        model=line,
        details=StraightenedProfile(line, bends, elements, forward),
        ruling_steps=worked(line, bends, elements.element(ruling)) if ruling else (),
    )


def _axis(line: Line, element: Grade) -> Axis:
    chainage = line.axes[element.station or ""]
    rise = (chainage - element.start) * element.grade / 1000
    return Axis(
        element=element.first,
        chainage=chainage,
        elevation=line.elevations[element.first - 1] + rise,
    )


def _tight_running(line: Line, elements: ElementGrades, ruling: float) -> float:
    """The length at the ruling grade, or near it, in whichever direction climbs."""
    least, grades = ruling - line.method.tight_margin - DUST, elements.grades
    tight = (grades != 0) & (abs(grades) + elements.curve_grades >= least)
    return float(sum(elements.lengths[tight].tolist()))


def _direction(line: Line, elements: ElementGrades, sign: int) -> Direction:
    reduced = elements.reduced(sign)
    ruling, descent = _ruling(line, elements, sign), _ruling_descent(line, elements, sign)
    ruling_grade = line.ruling_grade
    if ruling_grade is None and ruling:
        ruling_grade = reduced.item(ruling - 1)
    steeper = [] if ruling_grade is None else _numbers(reduced > ruling_grade + DUST, sign)
    rises = sign * elements.grades * elements.lengths / 1000
    return Direction(
        ruling_element=ruling,
        ruling_grade=ruling_grade,
        momentum_elements=tuple(steeper),
        ruling_descent_element=descent,
        ruling_descent=reduced.item(descent - 1) if descent else None,
        height_climbed=sum(rises[rises > 0].tolist()),
        mean_grade=1000 * sum(rises.tolist()) / sum(line.lengths),
    )


def _numbers(chosen: NDArray[np.bool_], sign: int) -> list[int]:
    """Of these elements, in the order in which a train meets them."""
    numbers: list[int] = (np.flatnonzero(chosen) + 1).tolist()
    return numbers[::sign]


def _ruling(line: Line, elements: ElementGrades, sign: int) -> int | None:
    """The climb that is marked; or else, outside the stations, the greatest grade × length."""
    climbs, reduced = sign * elements.grades > 0, elements.reduced(sign)
    if marked := [row for row in line.profile if row.ruling and sign * row.grade > 0]:
        return line.profile.index(marked[::sign][0]) + 1
    open_line = np.ones(len(climbs), bool)
    open_line[list(line.sites)] = False
    if not (climbs & open_line).any():
        return None
    products: Array = np.where(open_line, reduced * elements.lengths, -np.inf)
    equals = _numbers(products >= products.max() - _SAME_PRODUCT, sign)
    return max(equals, key=lambda n: reduced[n - 1])


def _ruling_descent(line: Line, elements: ElementGrades, sign: int) -> int | None:
    """The steepest on which a train can come to a stop, and of equal ones the longest."""
    method, reduced, lengths = line.method, elements.reduced(sign), elements.lengths
    shortest = min(row.distance for row in method.stopping_distances)
    descents = np.flatnonzero((reduced < 0) & (lengths >= shortest - DUST))[::sign]
    for n in descents[np.lexsort((-lengths[descents], reduced[descents]))].tolist():
        if lengths[n] >= method.stopping_distance(-reduced.item(n)) - DUST:
            return int(n) + 1
    return None
