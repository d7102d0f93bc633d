"""What is worked out for a line."""

from collections.abc import Mapping

from attrs import field

from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.records import Deferring, internal, measured
from railspec.engine.alignment.earthworks import DesignLine
from railspec.engine.alignment.plan import Plan
from railspec.engine.alignment.results import (
    CulvertResult,
    CurveSpeed,
    Mass,
    PlanCurve,
    Structure,
    VerticalCurve,
    WorkingHeight,
)
from railspec.engine.capacity.results import CapacityResult
from railspec.engine.economics.results import BuildingCost, OperatingCost
from railspec.engine.profile.element_curves import ElementCurves
from railspec.engine.profile.grades import ElementGrades
from railspec.engine.profile.results import Attempt, Axis, Direction, Grade
from railspec.model.line import Line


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
    elements: tuple[Grade, ...] = field(init=False)
    straightened: tuple[Grade, ...] = field(init=False)

    tight_running: float = measured("m")
    free_running: float = measured("m")
    tight_share: float = measured("%")
    curves: tuple[PlanCurve, ...] = ()
    curve_speeds: tuple[CurveSpeed, ...] = ()
    vertical_curves: tuple[VerticalCurve, ...] = ()
    end_chainage: float = measured("m")
    end_east: float | None = measured("m", default=None)
    end_north: float | None = measured("m", default=None)
    end_bearing: float | None = measured("°", default=None)
    plan_length: float | None = measured("m", default=None)
    straight_distance: float | None = measured("m", default=None)
    development: float | None = None
    zero_work_step: float | None = measured("km", default=None)
    heights: tuple[WorkingHeight, ...] = ()
    masses: tuple[Mass, ...] = ()
    culverts: tuple[CulvertResult, ...] = ()
    structures: tuple[Structure, ...] = ()
    capacity: CapacityResult | None = None
    building_cost: BuildingCost | None = None
    operating_cost: OperatingCost | None = None

    model: Line = internal()
    details: object = internal()
    bends: ElementCurves = internal()
    grades: ElementGrades = internal()
    plan: Plan | None = internal(default=None)
    design: DesignLine | None = internal(default=None)
    plan_steps: tuple[Step, ...] = internal(default=())
    tracing_steps: tuple[Step, ...] = internal(default=())
    attempts: tuple[Attempt, ...] = internal(init=False)
    ruling_steps: tuple[Step, ...] = internal()
    straightening_example: Grade | None = internal(init=False)
    straightening_steps: tuple[Step, ...] = internal(init=False)
