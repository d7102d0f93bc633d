"""Where the work of a run goes, and how the train was driven."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.traction.motion import Drive
from railspec.engine.traction.trajectory import Trajectory


class Mode(StrEnum):
    POWER = "power"
    PART_POWER = "part_power"
    COASTING = "coasting"
    HOLDING = "holding"
    BRAKING = "braking"


MODES = list(Mode)


@frozen
class WorkBalance:
    """Work is in kWh. An array holds for the way up to each point of the trace."""

    modes: Array
    """Positions in `Mode`."""
    lengths: Array
    minutes: Array
    mean_speeds: Array
    """Over time."""
    force_speeds: Array
    """Over distance: those at which the forces are taken."""
    forces: Array
    """kN, of the locomotives; or, where negative, of the brakes."""
    powered: NDArray[np.bool_]
    traction: float
    resistance: float
    braking: float


def balance_work(trace: Trajectory) -> WorkBalance:
    lengths, durations, gains = map(_steps, (trace.distances, trace.times, trace.speeds))
    drives, grades = trace.drives, trace.grades
    # A step lies within one cell of the force table, so its work is the force at its mean speed
    # over distance: the mean over time, and a little more for the faster part of it.
    over_time = 3.6 * lengths / np.maximum(durations, 1e-12)
    speeds = over_time + gains**2 / (12 * np.maximum(over_time, 1e-12))
    running, coasting = trace.force("resistance", speeds), trace.force("coasting", speeds)
    weights = trace.each(lambda it: it.weight / 1000)

    # What the locomotive or the brakes must add to the resistance, to move the train as it moves.
    full_power, holding, braking, drifting, regenerating = (drives == it for it in map(int, Drive))
    net = np.where(holding, grades, trace.force("traction", speeds))
    if trace.tables[0].feels_grade:
        net[braking] = -trace.force("service_braking", speeds)[braking]
    else:
        net[braking] = grades[braking] - trace.tables[0].braking.at(0)
    net[drifting] = -coasting[drifting]
    if regenerating.any():
        brake = trace.each(lambda it: it.formation.regenerative_force(speeds)) / weights
        net[regenerating] = -(coasting + brake)[regenerating]
    pulling = holding & (running + grades > 0)
    rolling = holding & ~pulling & (coasting + grades >= 0)
    powered = full_power | pulling
    resistance = np.where(powered, running, np.where(rolling, -grades, coasting))
    # Up a steep climb, even a constant deceleration takes some power.
    forces = (net + resistance) * weights

    modes = np.zeros(len(trace.distances))
    for mode, steps in (
        (Mode.HOLDING, holding),
        (Mode.PART_POWER, pulling),
        (Mode.COASTING, rolling | drifting),
        (Mode.BRAKING, braking | regenerating),
    ):
        modes[steps] = MODES.index(mode)
    modes[0] = modes[:2][-1]
    return WorkBalance(
        modes=modes,
        lengths=lengths,
        minutes=durations / 60,
        mean_speeds=over_time,
        force_speeds=speeds,
        forces=forces,
        powered=powered,
        traction=work_of(np.maximum(forces, 0), lengths),
        resistance=work_of(resistance * weights, lengths),
        braking=work_of(np.maximum(-forces, 0), lengths),
    )


def work_of(forces: Array, lengths: Array) -> float:
    return float((forces * lengths).sum()) / 3600


def _steps(column: Array) -> Array:
    steps = np.zeros(len(column))
    np.subtract(column[1:], column[:-1], out=steps[1:])
    return steps
