"""Distances by steps of 10 km/h, as they are worked out by hand."""

import math
from collections.abc import Iterator
from itertools import pairwise

from railspec.core.expressions import Array
from railspec.core.formulas import Apply, silently
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.results import SpeedStep

_STEP = 10.0


def slowing_steps(
    consist: Consist, entry: float, grade: float, apply: Apply = silently
) -> tuple[SpeedStep, ...]:
    """At full power up a climb, from the entry speed down to the rated one."""
    rated = consist.formation.rated_speed
    count = max(math.ceil((entry - rated) / _STEP - 1e-6), 0)
    speeds = [*(entry - _STEP * n for n in range(count)), rated]
    return tuple(
        _steps(consist, list(pairwise(speeds)), consist.sample.forces.traction, grade, apply)
    )


def braking_steps(consist: Consist, grade: float, apply: Apply = silently) -> tuple[SpeedStep, ...]:
    """Under emergency braking. They are listed from rest upwards, as the curve is drawn."""
    top = consist.formation.top_speed
    speeds = [*(_STEP * n for n in range(math.ceil(top / _STEP))), top]
    pairs = [(higher, lower) for lower, higher in pairwise(speeds)]
    return tuple(_steps(consist, pairs, -consist.sample.forces.emergency_braking, grade, apply))


def _steps(
    consist: Consist, pairs: list[tuple[float, float]], forces: Array, grade: float, apply: Apply
) -> Iterator[SpeedStep]:
    """The last has no distance where the train slows no further."""
    factor, total = round(500 / consist.acceleration(), 2), 0.0
    for start, end in pairs:
        force = float(consist.sample.at((start + end) / 2, forces))
        if force >= grade:
            yield SpeedStep(from_=start, to=end, force=force, distance=None, total=None)
            return
        values = {f.k_z: factor, f.V_1: start, f.V_2: end, f.r_m: force, f.i: grade}
        distance = float(apply(f.STEP_DISTANCE, values))
        total, apply = total + distance, silently  # one step is enough to show
        yield SpeedStep(from_=start, to=end, force=force, distance=distance, total=total)
