"""The mass that a locomotive can haul: on the ruling grade, at starting, over momentum grades."""

import math

import numpy as np

from railspec.core.classes import frozen
from railspec.core.formulas import Apply
from railspec.core.rounding import DUST, round_down, round_up
from railspec.core.units import GRAVITY
from railspec.engine.line.results import LineResult
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Formation
from railspec.engine.traction.mass_search import greatest_mass
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_checks import element_before, spells_below
from railspec.engine.traction.speed_curve import Cause, Trajectory, drive
from railspec.model import symbols
from railspec.model.method import Rounding
from railspec.model.train import Train

HEAVIEST = 1e5
"""t. A rating above this means that next to nothing resists the train, and so sets its mass."""


def ruling_grade(train: Train, line: LineResult | None, apply: Apply) -> float | None:
    if train.ruling_grade is None:
        return line.ruling_grade if line else None
    if train.ruling_curve is None:
        return train.ruling_grade
    drag = apply(train.method.curve_resistance, {symbols.RADIUS: train.ruling_curve})
    return float(apply(f.RULING_GRADE, {f.i: train.ruling_grade, symbols.CURVE_RESISTANCE: drag}))


def starting_grade(train: Train, line: LineResult | None) -> float:
    """By default that of the steepest station, whichever way it climbs."""
    if train.starting_grade is not None:
        return train.starting_grade
    sites = [line.elements[axis.element - 1] for axis in line.stations.values()] if line else []
    return max((abs(site.grade) + site.curve_grade for site in sites), default=0.0)


def rated_mass(formation: Formation, grade: float, apply: Apply) -> float:
    train = formation.train
    locomotive, method = train.locomotive, train.method
    force = 1000 * locomotive.rated_force * train.locomotive_count
    if reserve := method.diesel_reserve if locomotive.diesel else method.electric_reserve:
        force = apply(f.RESERVED_FORCE, {f.F_full: force, f.reserve: reserve})
    values = {
        f.F_r: force,
        f.P: formation.locomotive_mass,
        f.g: GRAVITY,
        f.i_r: grade,
        f.w1: formation.power_resistance(locomotive.rated_speed, apply),
        f.w2: formation.consist_resistance(locomotive.rated_speed, apply),
    }
    return float(apply(f.RATED_MASS, values)) if values[f.w2] + grade > DUST else math.inf


def in_steps(mass: float, step: float, rounding: Rounding) -> float:
    if math.isinf(mass):
        return mass
    return max(0, (round_up if rounding is Rounding.UP else round_down)(mass / step)) * step


@frozen
class MomentumCheck:
    mass: float
    deciding_element: int | None
    speeds: dict[int, float]
    """At the top of each momentum element, with that mass."""


def check_momentum(formation: Formation, mass: float, line: LineResult) -> MomentumCheck:
    """Lower the mass until a non-stop run gets over each momentum element at the rated speed."""
    model, train = line.model, formation.train
    start, end = map(model.chainage, model.termini)
    elements = [
        n for n in line.momentum_elements if model.breaks[n] > start and model.breaks[n - 1] < end
    ]
    journey = Journey(line, start, end, exit_speed=math.inf, brakes_always_hold=True)

    def run(trial: float) -> tuple[Trajectory, int | None]:
        consist = formation.made_up(trial)
        trace = drive(journey, consist)
        slow = (element_before(journey, trace, p) for s in spells_below(trace, consist) for p in s)
        obstacle = next((element for element in slow if element in elements), None)
        if obstacle is None and trace.halt and trace.halt.cause is not Cause.RUNAWAY:
            stuck = journey.chainage(trace.halt.distance)
            obstacle = next((n for n in elements if model.breaks[n] > stuck), None)
        return trace, obstacle

    trace, deciding = run(mass)
    if deciding is not None:
        step = train.method.mass_step
        mass = greatest_mass(mass, step, lambda trial: run(trial)[1] is None) or 0.0
        trace, deciding = run(mass)[0], run(mass + step)[1]
    tops = {n: min(journey.distance(model.breaks[n]), journey.length) for n in elements}
    speeds = {
        n: float(np.interp(top, trace.distances, trace.speeds))
        for n, top in tops.items()
        if top <= trace.distances[-1] + 1e-6
    }
    return MomentumCheck(mass, deciding, speeds)
