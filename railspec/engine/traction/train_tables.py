"""The tables that a report lists for a train. A check needs none of them."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Apply, Step, Working, silently
from railspec.core.rounding import round_down
from railspec.engine.line.results import LineResult
from railspec.engine.traction import formulas as f
from railspec.engine.traction.braking import Brakes
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.force_table import SampledForces
from railspec.engine.traction.momentum import Obstacle, Trial, climb_of
from railspec.engine.traction.results import (
    BalancingSpeed,
    BrakeSpeed,
    Climb,
    ForceRow,
    StretchMass,
)
from railspec.engine.traction.speed_checks import balancing_speeds
from railspec.engine.traction.speed_steps import braking_steps
from railspec.engine.traction.stretch_ratings import stretch_masses
from railspec.engine.traction.trajectory import Tables


@frozen
class TrainTables:
    """The deferred fields of a `TrainResult`."""

    consist: Consist
    sample: SampledForces
    """Taken at once: a formula that fails must not wait until a listing is read."""
    ruling_grade: float | None
    ruling_brakes: BrakeSpeed | None
    work: Mapping[str, Working]
    trials: Sequence[Trial]
    ruling: Obstacle | None
    line: LineResult | None
    signs: Sequence[int]
    helped: tuple[StretchMass, ...] | None
    """The stretches, where helpers have had them rated already."""

    @property
    def stretch_masses(self) -> tuple[StretchMass, ...]:
        formation = self.consist.formation
        if self.helped or not (self.line and formation.rated_speed and formation.train.wagons):
            return self.helped or ()
        return tuple(stretch_masses(formation, self.line, self.signs, self.ruling_grade))

    def _row(self, speed: float) -> ForceRow:
        columns, at = self.sample.forces._asdict().items(), self.sample.at
        return ForceRow(
            speed=speed,
            wagon_resistances=tuple(map(float, self.consist.formation.wagon_resistances(speed))),
            frictions=tuple(map(float, self.consist.frictions(speed))),
            **{name: float(at(speed, column)) for name, column in columns},
        )

    @property
    def forces(self) -> tuple[ForceRow, ...]:
        return tuple(map(self._row, self.consist.formation.listed_speeds))

    @property
    def forces_at_rest(self) -> ForceRow:
        return self._row(0.0)

    @property
    def climbs(self) -> tuple[Climb, ...]:
        trials = self.trials if self.consist.mass and self.consist.formation.rated_speed else ()
        return tuple(climb for trial in trials for climb in trial.climbs(self.consist))

    @property
    def failed_climb(self) -> Climb | None:
        return self.ruling and climb_of(self.ruling, self.consist.formation, self.trials[0].line)

    @property
    def speeds_by_grade(self) -> tuple[Array, Array]:
        descents = np.linspace(0, -self.ruling_brakes.grade if self.ruling_brakes else 0, 61)
        return descents, Brakes.of(self.consist).permitted_speeds(-descents, descents)

    @property
    def worked_row(self) -> int:
        return len(self.consist.formation.listed_speeds) * 3 // 5

    @property
    def steps(self) -> Mapping[str, tuple[Step, ...]]:
        steps = {topic: tuple(working.steps) for topic, working in self.work.items()}
        row = Working(self.work["forces"].provenance)
        self.consist.forces(self.consist.formation.listed_speeds[self.worked_row], row.apply)
        step = Working(row.provenance)
        if self.ruling_brakes:
            braking_steps(self.consist, self.ruling_brakes.grade, step.apply)
        basic = tuple(it for it in row.steps if it.formula.result in (f.w, f.w1, f.w2, f.wx))
        forces = (*steps["forces"], *(it for it in row.steps if it not in basic))
        return {**steps, "resistances": basic, "forces": forces, "step": tuple(step.steps)}

    @property
    def brake_speeds(self) -> tuple[BrakeSpeed, ...]:
        if self.ruling_brakes is None:
            return ()
        gentler = (0.0, -self.ruling_brakes.grade / 2) if self.ruling_brakes.grade else ()
        rows = (*(brake_speed(self.consist, descent) for descent in gentler), self.ruling_brakes)
        return tuple(evolve(it, speed_steps=braking_steps(self.consist, it.grade)) for it in rows)

    @property
    def balancing_speeds(self) -> tuple[BalancingSpeed, ...]:
        """For each whole grade, from the ruling one down to the first that allows the top speed."""
        table, ruling = Tables.of(self.consist).power, self.ruling_grade
        rated = table.at(self.consist.formation.rated_speed)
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

    def stopping() -> tuple[Array, Array, Array]:
        parts = brakes.braking_distances(grades), brakes.preparation_distances(grades)
        return brakes.stopping_speeds(parts[0] + parts[1], descent), *parts

    speeds, *parts = consist.shared.once(("stop", descent), stopping)
    speed = min(float(speeds[0]), brakes.top)
    time = preparing = braking = 0.0
    shoes = consist.shoes(speed, apply)
    if speed and shoes:
        time = apply(f.PREPARATION_TIME, {f.A: row.a, f.B: row.b, f.i: 0.0 - descent, f.b: shoes})
        preparing = apply(f.PREPARATION_DISTANCE, {f.V: speed, f.t_p: time})
        braking = float(np.interp(speed, brakes.speeds, parts[0][0]))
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
        curve=(brakes.speeds, parts[0][0], parts[1][0]),
    )
