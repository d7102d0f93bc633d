"""The mass that a locomotive can haul on the ruling grade, and at starting."""

import math

from railspec.core.formulas import Apply
from railspec.core.rounding import DUST, round_down, round_up
from railspec.engine.line.results import LineResult
from railspec.engine.traction import formulas as f
from railspec.engine.traction.formation import Formation
from railspec.model import symbols
from railspec.model.method import MassRounding, Method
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
    sites = [line.grades.element(axis.element) for axis in line.stations.values()] if line else []
    return max((abs(site.grade) + site.curve_grade for site in sites), default=0.0)


def _rated_force(formation: Formation, apply: Apply) -> float:
    """At the highest of the rated speeds. A slower series gives what its curve has there."""
    method, speed, forces = formation.train.method, formation.rated_speed, []
    for own, count in formation.locomotives:
        stated = own.rated_force if own.rated_speed == speed else None
        force = count * formation.stated_force(own, stated, speed)
        if reserve := method.diesel_reserve if own.diesel else method.electric_reserve:
            subject = own.name if formation.helpers else ""
            force = apply(f.RESERVED_FORCE, {f.F_full: force, f.reserve: reserve}, subject)
        forces.append(force)
    return float(apply(f.JOINT_FORCE, {f.F_j: tuple(forces)})) if formation.helpers else forces[0]


def rated_mass(formation: Formation, grade: float, apply: Apply) -> float:
    """Infinite where nothing limits it, or where the locomotive has no rated speed."""
    if not (speed := formation.rated_speed):
        return math.inf
    values = {
        f.F_r: _rated_force(formation, apply),
        f.P: formation.locomotive_mass,
        f.g: formation.train.method.gravity,
        f.i_r: grade,
        f.w1: formation.power_resistance(speed, apply),
        f.w2: formation.consist_resistance(speed, apply),
    }
    return float(apply(f.RATED_MASS, values)) if values[f.w2] + grade > DUST else math.inf


def in_steps(mass: float, method: Method, down: bool = False) -> float:
    if math.isinf(mass) or method.mass_rounding is MassRounding.NONE:
        return max(0.0, mass)
    whole = round_down if down or method.mass_rounding is MassRounding.DOWN else round_up
    return max(0, whole(mass / method.mass_step)) * method.mass_step
