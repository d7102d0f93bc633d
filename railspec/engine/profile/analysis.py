"""Finds a line's ruling, momentum and descending elements."""

import math
from collections.abc import Sequence

import attrs

from railspec.core.rounding import DUST
from railspec.engine.line.results import LineResult
from railspec.engine.profile.element_curves import ElementCurves
from railspec.engine.profile.grades import each_element, reduced_grades
from railspec.engine.profile.results import Axis, Direction, Grade
from railspec.engine.profile.straightened_profile import StraightenedProfile, worked
from railspec.model.line import Line
from railspec.model.lookup import category_of


def analyse_profile(line: Line, bends: ElementCurves) -> LineResult:
    elements = each_element(line, bends)
    forward = _direction(line, elements, 1)
    curves = [bend for own in bends for bend in own]
    length = sum(element.length for element in elements)
    backward = _direction(line, elements, -1)
    tight = _tight_running(
        line, elements, max(way.ruling_grade or 0 for way in (forward, backward))
    )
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
        stations={e.station: _axis(line, e) for e in elements if e.station is not None},
        elements=elements,
        model=line,
        details=StraightenedProfile(line, bends, elements, forward),
        ruling_steps=worked(line, bends, elements[n - 1]) if (n := forward.ruling_element) else (),
    )


def _axis(line: Line, element: Grade) -> Axis:
    chainage = line.axes[element.station or ""]
    rise = (chainage - element.start) * element.grade / 1000
    return Axis(
        element=element.first,
        chainage=chainage,
        elevation=line.elevations[element.first - 1] + rise,
    )


def _tight_running(line: Line, elements: Sequence[Grade], ruling: float) -> float:
    """The length at the ruling grade, or near it, in whichever direction climbs."""
    least = ruling - line.method.tight_margin - DUST
    return sum(
        (e.length for e in elements if e.grade and abs(e.grade) + e.curve_grade >= least), 0.0
    )


def _direction(line: Line, elements: Sequence[Grade], sign: int) -> Direction:
    reduced = dict(enumerate(reduced_grades(elements, sign).tolist(), 1))
    met = list(elements[::sign])
    open_line = [element for element in met if element.station is None]
    ruling = next((e for e in met if line.profile[e.first - 1].ruling and sign * e.grade > 0), None)
    if ruling is None and any(sign * element.grade > 0 for element in open_line):
        ruling = max(
            open_line, key=lambda e: (round(reduced[e.first] * e.length, 6), reduced[e.first])
        )
    ruling_grade = line.ruling_grade
    if ruling_grade is None and ruling is not None:
        ruling_grade = reduced[ruling.first]
    descents = [
        element
        for element in met
        if reduced[element.first] < 0
        and element.length >= line.method.stopping_distance(-reduced[element.first]) - DUST
    ]
    descent = min(descents, key=lambda e: (reduced[e.first], -e.length), default=None)
    rises = [sign * element.grade * element.length / 1000 for element in elements]
    return Direction(
        ruling_element=ruling.first if ruling else None,
        ruling_grade=ruling_grade,
        momentum_elements=tuple(
            e.first
            for e in met
            if ruling_grade is not None and reduced[e.first] > ruling_grade + DUST
        ),
        ruling_descent_element=descent.first if descent else None,
        ruling_descent=reduced[descent.first] if descent else None,
        height_climbed=sum(rise for rise in rises if rise > 0),
        mean_grade=1000 * sum(rises) / sum(element.length for element in elements),
    )
