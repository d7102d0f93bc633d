"""The tables that a report lists for a train. A check needs none of them."""

import math
from collections.abc import Mapping

import numpy as np

from railspec.core.classes import frozen
from railspec.core.formulas import Apply, Step, Working, silently
from railspec.core.rounding import round_down
from railspec.engine.traction import formulas as f
from railspec.engine.traction.braking import Brakes
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.force_table import SampledForces
from railspec.engine.traction.results import BalancingSpeed, BrakeSpeed, ForceRow
from railspec.engine.traction.speed_checks import balancing_speeds
from railspec.engine.traction.speed_curve import Tables


@frozen
class TrainTables:
    """The deferred fields of a `TrainResult`."""

    consist: Consist
    sample: SampledForces
    """Taken at once: a formula that fails must not wait until a listing is read."""
    ruling_grade: float | None
    ruling_brakes: BrakeSpeed | None
    work: Mapping[str, Working]

    @property
    def forces(self) -> tuple[ForceRow, ...]:
        columns, at = self.sample.forces._asdict().items(), self.sample.at
        return tuple(
            ForceRow(speed=v, **{name: float(at(v, column)) for name, column in columns})
            for v in self.consist.formation.listed_speeds
        )

    @property
    def worked_row(self) -> int:
        return len(self.consist.formation.listed_speeds) * 3 // 5

    @property
    def steps(self) -> Mapping[str, tuple[Step, ...]]:
        steps = {topic: tuple(working.steps) for topic, working in self.work.items()}
        row = Working(self.work["forces"].provenance)
        self.consist.forces(self.consist.formation.listed_speeds[self.worked_row], row.apply)
        return {**steps, "forces": (*steps["forces"], *row.steps)}

    @property
    def brake_speeds(self) -> tuple[BrakeSpeed, ...]:
        if self.ruling_brakes is None:
            return ()
        gentler = (0.0, self.ruling_grade / 2) if self.ruling_grade else ()
        return (*(brake_speed(self.consist, descent) for descent in gentler), self.ruling_brakes)

    @property
    def balancing_speeds(self) -> tuple[BalancingSpeed, ...]:
        """For each whole grade, from the ruling one down to the first that allows the top speed."""
        table, ruling = Tables.of(self.consist).power, self.ruling_grade
        rated = table.at(self.consist.train.locomotive.rated_speed)
        steepest = min(round_down(rated if ruling is None else ruling), 40)
        gentlest = max(min(math.floor(min(table.forces)), steepest), -40)
        grades = np.arange(steepest, gentlest - 1, -1, dtype=float)
        return tuple(
            BalancingSpeed(grade=grade, speed=speed, time=60 / speed)
            for grade, speed in zip(
                grades.tolist(), balancing_speeds(table, grades).tolist(), strict=True
            )
            if speed > 0
        )


def brake_speed(consist: Consist, descent: float, apply: Apply = silently) -> BrakeSpeed:
    brakes = Brakes.of(consist)
    grades, row = np.array([0.0 - descent]), brakes.preparation
    distances = brakes.stopping_distances(grades)
    speeds = brakes.stopping_speeds(distances, descent)
    speed = min(float(speeds[0]), brakes.top)
    time = preparing = braking = 0.0
    shoes = consist.shoes(speed, apply)
    if speed and shoes:
        time = apply(f.PREPARATION_TIME, {f.A: row.a, f.B: row.b, f.i: 0.0 - descent, f.b: shoes})
        preparing = apply(f.PREPARATION_DISTANCE, {f.V: speed, f.t_p: time})
        braking = float(np.interp(speed, brakes.speeds, brakes.braking_distances(grades)[0]))
        apply(f.STOPPING_DISTANCE, {f.S_p: preparing, f.S_b: braking})
    permitted = float(brakes.permit(speeds, grades)[0])
    return BrakeSpeed(
        grade=float(grades[0]),
        norm=brakes.norm(descent, speed),
        speed=permitted,
        preparation_time=float(time),
        preparation_distance=float(preparing),
        braking_distance=braking,
        stops=permitted >= 1,
        stopping_speed=speed,
        curve=(brakes.speeds, distances[0]),
    )
