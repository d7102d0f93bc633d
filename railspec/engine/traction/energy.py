"""Where the work of a run goes, and how the train was driven."""

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.motion import Drive
from railspec.engine.traction.results import MODES, Mode
from railspec.engine.traction.speed_curve import Trajectory


@frozen
class WorkBalance:
    """Work in kWh, time in minutes."""

    modes: Array
    """For each point of the trace, its position in `Mode`."""
    traction: float
    resistance: float
    braking: float
    idle_time: float


def balance_work(trace: Trajectory, consist: Consist) -> WorkBalance:
    lengths, durations, gains = (
        column[1:] - column[:-1] for column in (trace.distances, trace.times, trace.speeds)
    )
    drives, grades = trace.drives[1:], trace.grades[1:]
    # A step lies within one cell of the force table, so its work is the force at its mean speed
    # over distance: the mean over time, and a little more for the faster part of it.
    over_time = 3.6 * lengths / np.maximum(durations, 1e-12)
    speeds = over_time + gains**2 / (12 * np.maximum(over_time, 1e-12))
    sample, forces = consist.sample, consist.sample.forces
    running, coasting = sample.at(speeds, forces.resistance), sample.at(speeds, forces.coasting)

    # What the locomotive or the brakes must add to the resistance, to move the train as it moves.
    full_power, holding, braking = (drives == drive for drive in map(int, Drive))
    net = np.where(holding, grades, sample.at(speeds, forces.traction))
    if trace.tables.feels_grade:
        net[braking] = -sample.at(speeds[braking], forces.service_braking)
    else:
        net[braking] = grades[braking] - trace.tables.braking.at(0)
    pulling = holding & (running + grades > 0)
    rolling = holding & ~pulling & (coasting + grades >= 0)
    powered = full_power | pulling
    resistance = np.where(powered, running, np.where(rolling, -grades, coasting))
    # Up a steep climb, even a constant deceleration takes some power.
    applied = net + resistance

    def work(force: Array) -> float:
        return float((force * lengths).sum()) * consist.weight / 3.6e6

    modes = np.zeros(len(trace.distances))
    for mode, steps in (
        (Mode.HOLDING, holding),
        (Mode.PART_POWER, pulling),
        (Mode.COASTING, rolling),
        (Mode.BRAKING, braking),
    ):
        modes[1:][steps] = MODES.index(mode)
    modes[0] = modes[:2][-1]
    return WorkBalance(
        modes=modes,
        traction=work(np.maximum(applied, 0)),
        resistance=work(resistance),
        braking=work(np.maximum(-applied, 0)),
        idle_time=float(durations[~powered].sum()) / 60,
    )
