"""What is worked out for a line's profile."""

from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.records import measured


@frozen(kw_only=True, slots=True)
class Grade:
    """An element of the profile, or a group of them straightened into one."""

    first: int
    last: int
    start: float = measured("m")
    length: float = measured("m")
    grade: float = measured("‰")
    curve_grade: float = measured("‰")
    reduced_grade: float = measured("‰")
    backward_reduced_grade: float = measured("‰")
    station: str | None


@frozen(kw_only=True)
class Axis:
    element: int
    chainage: float = measured("m")
    elevation: float = measured("m")


@frozen(kw_only=True)
class Direction:
    """Elements keep their numbers in both directions."""

    ruling_element: int | None
    ruling_grade: float | None = measured("‰")
    momentum_elements: tuple[int, ...]
    ruling_descent_element: int | None
    ruling_descent: float | None = measured("‰")
    height_climbed: float = measured("m")
    mean_grade: float = measured("‰")


class Check(NamedTuple):
    """An element of a group, against the length that its change of grade allows."""

    element: int
    length: float
    grade: float
    change: float
    allowed_length: float
    passed: bool


@frozen(slots=True)
class Attempt:
    """A group that was tried, and the element that came nearest to the rule or broke it."""

    first: int
    last: int
    grade: float
    element: int
    allowed_length: float
    opposite_signs: bool
    passed: bool
    checks: tuple[Check, ...] = ()
    excused: tuple[int, ...] = ()
    """Short elements that have joined it, and are not held to the rule."""
