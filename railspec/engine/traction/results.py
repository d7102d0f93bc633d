"""What is worked out for a train and for a run."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import overload

from attrs import field

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Step
from railspec.core.records import Deferring, internal, measured
from railspec.engine.traction.brake_provision import Provision
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.duties import Duty
from railspec.engine.traction.formation import Formation
from railspec.engine.traction.segments import Journey, Segments
from railspec.engine.traction.trajectory import Cause
from railspec.engine.traction.work import MODES, Mode
from railspec.model.train import Run, Train

ON_TIME = 3.0
"""s, either way, by which a run may miss its target time."""


@frozen(kw_only=True)
class ForceRow:
    speed: float = measured("km/h")
    force: float = measured("kN")
    locomotive_resistance: float = measured("N/kN")
    consist_resistance: float = measured("N/kN")
    resistance: float = measured("N/kN")
    traction: float = measured("N/kN")
    coasting: float = measured("N/kN")
    shoes: float = measured("N/kN")
    service_braking: float = measured("N/kN")
    emergency_braking: float = measured("N/kN")
    wagon_resistances: tuple[float, ...] = measured("N/kN")
    """Of each row of wagons."""
    frictions: tuple[float, ...]
    """Of each kind of shoe."""


@frozen(kw_only=True)
class SpeedStep:
    from_: float = measured("km/h")
    to: float = measured("km/h")
    force: float = measured("N/kN")
    """At the mean speed, on the level. It is negative under the brakes."""
    distance: float | None = measured("m")
    total: float | None = measured("m")


@frozen(kw_only=True)
class Climb:
    """Neighbouring momentum elements, as a train of `mass` meets them."""

    first: int
    last: int
    backward: bool
    mass: float = measured("t")
    length: float = measured("m")
    grade: float = measured("‰")
    entry_speed: float = measured("km/h")
    exit_speed: float | None = measured("km/h")
    """At its top; None where the train does not get there."""
    speed_steps: tuple[SpeedStep, ...]
    distance: float | None = measured("m")
    """In which the speed falls to the rated one; None where it never does."""
    passes: bool
    steps: tuple[Step, ...] = internal()


@frozen(kw_only=True)
class BrakeSpeed:
    """The distances are those from `speed` plus the train's margin."""

    grade: float = measured("‰")
    norm: float = measured("m")
    speed: float = measured("km/h")
    preparation_time: float = measured("s")
    preparation_distance: float = measured("m")
    braking_distance: float = measured("m")
    speed_steps: tuple[SpeedStep, ...] = ()
    stopping_speed: float = internal()
    curve: tuple[Array, Array, Array] = internal()
    """Speeds; and from each, the braking distance and the preparation distance."""
    stops: bool = internal()
    """It does so within the norm from some speed worth the name."""


@frozen(kw_only=True)
class BalancingSpeed:
    grade: float = measured("‰")
    speed: float = measured("km/h")
    time: float = measured("min/km")


@frozen(kw_only=True)
class StretchMass:
    """The masses are in the method's steps, and None where no climb limits them."""

    from_: str
    to: str
    element: int | None
    """The one that rules there."""
    grade: float = measured("‰")
    unaided_mass: float | None = measured("t")
    helpers: int
    mass: float | None = measured("t")
    rated_mass: float = internal()
    formation: Formation = internal()
    sign: int = internal()
    by_momentum: bool = internal()
    """The element is steeper than `grade`, the train's ruling grade."""


@frozen(kw_only=True)
class TrainResult(Deferring):
    kind: str = "train"
    completed: bool
    """False where no mass could be found; what follows from the mass is then a light engine's."""
    ruling_grade: float | None = measured("‰")
    rated_mass: float | None = measured("t")
    starting_grade: float = measured("‰")
    starting_mass: float | None = measured("t")
    momentum_element: int | None
    """The element that made the mass lower than the rating."""
    ruling_element: int | None
    """The element that rules in place of the line's, because momentum does not carry it over."""
    climbs: tuple[Climb, ...] = field(init=False)
    mass: float = measured("t")
    starts: bool
    wagon_counts: tuple[int, ...]
    wagon_count: int
    axles: int
    length: float = measured("m")
    needed_track: float = measured("m")
    useful_length: float | None = measured("m")
    fits: bool | None
    fitting_mass: float | None = measured("t")
    counted_mass: float = measured("t")
    net_mass: float | None = measured("t")
    net_ratio: float | None
    top_speed: float = measured("km/h")
    brake_ratio: float
    brake_provision: float | None = measured("tf")
    """For each 100 t of the consist."""
    stretch_masses: tuple[StretchMass, ...] = field(init=False)
    forces: tuple[ForceRow, ...] = field(init=False)
    brake_speeds: tuple[BrakeSpeed, ...] = field(init=False)
    balancing_speeds: tuple[BalancingSpeed, ...] = field(init=False)

    model: Train = internal()
    details: object = internal()
    consist: Consist = internal()
    rating: Formation = internal()
    """What hauls the train where its mass is rated."""
    provision: Provision | None = internal()
    overweight: bool = internal()
    """Its given mass is above the rated one."""
    ruling_brakes: BrakeSpeed | None = internal()
    """The last of `brake_speeds`."""
    forces_at_rest: ForceRow = internal(init=False)
    failed_climb: Climb | None = internal(init=False)
    """Why `ruling_element` rules: the trial of the train that was rated for the gentler grade."""
    speeds_by_grade: tuple[Array, Array] = internal(init=False)
    """Descents, and the permitted speed on each."""
    worked_row: int = internal(init=False)
    """The row of `forces` whose steps are kept."""
    rounded_mass: float | None = internal()
    """The rated mass in the method's steps, before starting and momentum are tried."""
    tried_momentum: bool = internal()
    steps: Mapping[str, tuple[Step, ...]] = internal(init=False)
    """By topic: shares, resistances, rating, starting, size, forces, brakes, provision, step."""


@frozen(kw_only=True)
class CurvePoint:
    """`mode` is how the train was driven up to this point. Time counts the stops in."""

    chainage: float = measured("m")
    speed: float = measured("km/h")
    time: float = measured("min")
    mode: Mode


@frozen(eq=False)
class SpeedCurve(Sequence[CurvePoint]):
    """Held as arrays: most runs are wanted for their totals alone."""

    chainages: Array
    speeds: Array
    times: Array
    modes: Array
    """Positions in `Mode`."""

    def __len__(self) -> int:
        return len(self.speeds)

    @overload
    def __getitem__(self, index: int) -> CurvePoint: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[CurvePoint]: ...
    def __getitem__(self, index: int | slice) -> CurvePoint | Sequence[CurvePoint]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        return CurvePoint(
            chainage=float(self.chainages[index]),
            speed=float(self.speeds[index]),
            time=float(self.times[index]),
            mode=MODES[int(self.modes[index])],
        )


@frozen(kw_only=True)
class StretchTime:
    from_: str
    to: str
    length: float = measured("m")
    running_time: float = measured("min")
    quickest_time: float = measured("min")
    starting_loss: float | None = measured("min")
    stopping_loss: float | None = measured("min")
    balancing_time: float | None = measured("min")
    dwell: float = measured("min")
    """At its end."""


@frozen(kw_only=True, slots=True)
class ElementTime:
    """At its balancing speed."""

    first: int
    last: int
    length: float = measured("m")
    grade: float = measured("‰")
    time: float | None = measured("min")


@frozen(kw_only=True)
class Failure:
    cause: Cause
    chainage: float = measured("m")
    element: int
    grade: float = measured("‰")
    speed: float = measured("km/h")
    passing_mass: float | None = measured("t")
    holding_speed: float | None = measured("km/h")
    """On a descent, the greatest speed that service brakes would hold."""


@frozen(kw_only=True)
class Slowdown:
    """The lowest speed of a fall below the rated one."""

    element: int
    chainage: float = measured("m")
    speed: float = measured("km/h")
    rated_speed: float = internal()


@frozen(kw_only=True)
class CurrentInterval:
    """Currents are means, of one locomotive. One that goes back to the line is negative."""

    start: float = measured("m")
    end: float = measured("m")
    start_speed: float = measured("km/h")
    end_speed: float = measured("km/h")
    time: float = measured("min")
    dwell: float = measured("min")
    """At its end."""
    line_current: float | None = measured("A")
    motor_current: float | None = measured("A")
    steady_overheat: float | None = measured("°C")
    overheat: float | None = measured("°C")
    """At its end."""


@frozen(kw_only=True)
class Heating:
    """Of the motors of one series in the train."""

    locomotive: str
    greatest_overheat: float = measured("°C")
    permitted_overheat: float = measured("°C")
    chainage: float = measured("m")
    element: int
    passing_mass: float | None = measured("t")
    """Where they overheat, the greatest mass with which they would not."""
    duty: Duty = internal()

    @property
    def passes(self) -> bool:
        return self.greatest_overheat <= self.permitted_overheat


class Move(StrEnum):
    """In the order of `motion.Drive`."""

    PULL = "pull"
    HOLD = "hold"
    BRAKE = "brake"
    COAST = "coast"
    REGENERATE = "regenerate"


@frozen(kw_only=True)
class CardRow:
    move: Move
    start: float = measured("m")
    end: float = measured("m")
    start_speed: float = measured("km/h")
    end_speed: float = measured("km/h")
    time: float = measured("min")
    """At its end, from the departure."""


@frozen(kw_only=True)
class TradeOff:
    """What the most economical run of one running time uses."""

    running_time: float = measured("min")
    energy: float | None = measured("kWh")
    fuel: float | None = measured("kg")


@frozen(kw_only=True)
class RunResult(Deferring):
    kind: str = "run"
    completed: bool
    failure: Failure | None
    distance: float = measured("m")
    running_time: float | None = measured("min")
    total_time: float | None = measured("min")
    time_lost: float | None = measured("min", init=False)
    balancing_time: float | None = measured("min", init=False)
    technical_speed: float | None = measured("km/h", init=False)
    sectional_speed: float | None = measured("km/h", init=False)
    greatest_speed: float = measured("km/h")
    work: float | None = measured("kWh", init=False)
    resistance_work: float | None = measured("kWh", init=False)
    braking_work: float | None = measured("kWh", init=False)
    traction_energy: float | None = measured("kWh", init=False)
    own_needs_energy: float | None = measured("kWh", init=False)
    regenerated_energy: float | None = measured("kWh", init=False)
    energy: float | None = measured("kWh", init=False)
    specific_energy: float | None = measured("kWh", init=False)
    fuel: float | None = measured("kg", init=False)
    specific_fuel: float | None = measured("kg", init=False)
    greatest_overheat: float | None = measured("°C", init=False)
    heating: tuple[Heating, ...] = field(init=False)
    target_time: float | None = measured("min")
    """With the stops. It and the next five are of a run that is driven to save energy."""
    quickest_time: float | None = measured("min")
    """The running time, were it driven as fast as it may."""
    quickest_energy: float | None = measured("kWh", init=False)
    quickest_fuel: float | None = measured("kg", init=False)
    card: tuple[CardRow, ...] = field(init=False)
    trade_off: tuple[TradeOff, ...] = field(init=False)
    slowdowns: tuple[Slowdown, ...]
    currents: tuple[CurrentInterval, ...] = field(init=False)
    stretches: tuple[StretchTime, ...] = field(init=False)
    element_times: tuple[ElementTime, ...] = field(init=False)
    curve: SpeedCurve = field(init=False)

    model: Run = internal()
    details: object = internal()
    journey: Journey = internal()
    consist: Consist = internal()
    way: Segments = internal()
    duties: Sequence[Duty] = internal(init=False)
    quickest_curve: SpeedCurve = internal(init=False)
    steps: tuple[Step, ...] = internal(init=False)
