"""What is worked out for a line."""

from collections.abc import Mapping

from attrs import field

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import Deferring, internal, measured
from railspec.engine.alignment.earthworks import DesignLine
from railspec.engine.alignment.plan import Plan
from railspec.engine.alignment.results import (
    CapacityResult,
    CulvertResult,
    Mass,
    PlanCurve,
    Structure,
    WorkingHeight,
)
from railspec.engine.economics.results import BuildingCost, OperatingCost
from railspec.engine.profile.element_curves import Bends
from railspec.model.line import Line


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


@frozen(kw_only=True)
class LineResult(Direction, Deferring):
    kind: str = "line"
    length: float = measured("m")
    start_elevation: float = measured("m")
    end_elevation: float = measured("m")
    curve_share: float = measured("%")
    least_radius: float | None = measured("m")
    total_angle: float = measured("°")
    category: str | None
    backward: Direction
    stations: Mapping[str, Axis]
    elements: tuple[Grade, ...]
    straightened: tuple[Grade, ...] = field(init=False)

    tight_running: float = measured("m")
    free_running: float = measured("m")
    tight_share: float = measured("%")
    curves: tuple[PlanCurve, ...] = ()
    plan_length: float | None = measured("m", default=None)
    straight_distance: float | None = measured("m", default=None)
    development: float | None = None
    heights: tuple[WorkingHeight, ...] = ()
    masses: tuple[Mass, ...] = ()
    culverts: tuple[CulvertResult, ...] = ()
    structures: tuple[Structure, ...] = ()
    capacity: CapacityResult | None = None
    building_cost: BuildingCost | None = None
    operating_cost: OperatingCost | None = None

    model: Line = internal()
    details: object = internal()
    bends: Bends = internal()
    plan: Plan | None = internal(default=None)
    design: DesignLine | None = internal(default=None)
    plan_steps: tuple[Step, ...] = internal(default=())
    attempts: tuple[Attempt, ...] = internal(init=False)
    ruling_steps: tuple[Step, ...] = internal()
    straightening_example: Grade | None = internal(init=False)
    straightening_steps: tuple[Step, ...] = internal(init=False)
