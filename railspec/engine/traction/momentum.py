"""Whether momentum carries a train over the elements that are steeper than its ruling grade."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Working, silently
from railspec.core.rounding import DUST
from railspec.engine.line.results import LineResult
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.formation import Formation
from railspec.engine.traction.mass_search import greatest_mass
from railspec.engine.traction.results import Climb
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_checks import element_before, spells_below
from railspec.engine.traction.speed_curve import drive
from railspec.engine.traction.speed_steps import slowing_steps
from railspec.engine.traction.train_mass import in_steps, rated_mass
from railspec.engine.traction.trajectory import Cause, Trajectory
from railspec.model.method import FailedMomentum

_IN_HAND = 1.0
"""km/h above the rated speed. Less is no speed in hand."""


class Obstacle(NamedTuple):
    element: int
    sign: int
    grade: float
    mass: float
    """Of the train that did not get over it."""
    ruling_grade: float
    """That this train was rated for."""


class SettledMass(NamedTuple):
    mass: float
    deciding: Obstacle | None = None
    """What made the mass lower than the rating."""
    ruling: Obstacle | None = None
    """What the train was rated on in the end."""


@frozen
class Trial:
    """Non-stop runs over the whole line in one direction."""

    line: LineResult
    sign: int
    ruling_grade: float | Array
    """Or that of each element's own stretch."""

    @property
    def journey(self) -> Journey:
        model = self.line.model
        start, end = [model.chainage(place) for place in model.termini][:: self.sign]
        return Journey(self.line, start, end, exit_speed=math.inf, brakes_always_hold=True)

    @property
    def steeper(self) -> dict[int, float]:
        """The reduced grade of each momentum element, in the order in which they are met."""
        journey, breaks = self.journey, self.line.model.breaks
        low, high = sorted((journey.start, journey.end))
        grades = self.line.grades.reduced(self.sign)
        steep = (np.flatnonzero(grades > self.ruling_grade + DUST) + 1).tolist()[:: self.sign]
        return {n: float(grades[n - 1]) for n in steep if breaks[n] > low and breaks[n - 1] < high}

    def obstacle(self, consist: Consist) -> Obstacle | None:
        if not (steeper := self.steeper):
            return None
        journey, trace = self.journey, drive(self.journey, consist)
        slow = (element_before(journey, trace, p) for s in spells_below(trace, consist) for p in s)
        found = next((element for element in slow if element in steeper), None)
        if found is None and trace.halt and trace.halt.cause is not Cause.RUNAWAY:
            found = next((n for n in steeper if self._ends(n, n)[1] > trace.halt.distance), None)
        if found is None:
            return None
        rated_on = np.broadcast_to(self.ruling_grade, len(self.line.model.profile))[found - 1]
        return Obstacle(found, self.sign, steeper[found], consist.mass, float(rated_on))

    def climbs(self, consist: Consist) -> Iterator[Climb]:
        if not (steeper := self.steeper):
            return
        trace = drive(self.journey, consist)
        for _run, same in groupby(enumerate(steeper), lambda it: it[1] - self.sign * it[0]):
            elements = [n for _position, n in same]
            foot, top = self._ends(elements[0], elements[-1])
            if (entry := _speed_at(trace, foot)) is None:
                return
            lengths = [self.line.elements[n - 1].length for n in elements]
            grade = float(np.average([steeper[n] for n in elements], weights=lengths))
            working = Working(consist.train.method.origin.provenance)
            steps = slowing_steps(
                trace.way.consist_at((foot + top) / 2), entry, grade, working.apply
            )
            distance = steps[-1].total if steps else 0.0
            yield Climb(
                first=elements[0],
                last=elements[-1],
                backward=self.sign < 0,
                mass=consist.mass,
                length=top - foot,
                grade=grade,
                entry_speed=entry,
                exit_speed=_speed_at(trace, top),
                speed_steps=steps,
                distance=distance,
                passes=distance is None or distance >= top - foot,
                steps=tuple(working.steps),
            )

    def _ends(self, first: int, last: int) -> tuple[float, float]:
        """The distances from the start of the run to the foot of one and the top of the other."""
        journey, breaks = self.journey, self.line.model.breaks
        edges = breaks[min(first, last) - 1], breaks[max(first, last)]
        foot, top = sorted(map(journey.distance, edges))
        return max(foot, 0.0), min(top, journey.length)


def _speed_at(trace: Trajectory, distance: float) -> float | None:
    if distance > trace.distances[-1] + 1e-6:
        return None
    return math.sqrt(np.interp(distance, trace.distances, trace.speeds**2))


def climb_of(obstacle: Obstacle, formation: Formation, line: LineResult) -> Climb | None:
    trial = Trial(line, obstacle.sign, obstacle.ruling_grade)
    climbs = trial.climbs(Consist.of(formation, obstacle.mass))
    return next(
        (c for c in climbs if (c.first - obstacle.element) * (c.last - obstacle.element) <= 0), None
    )


def _first_obstacle(formation: Formation, trials: Sequence[Trial], mass: float) -> Obstacle | None:
    consist = Consist.of(formation, mass)
    return next(filter(None, (it.obstacle(consist) for it in trials)), None)


def _lowered(
    formation: Formation, trials: Sequence[Trial], mass: float
) -> tuple[float, Obstacle] | None:
    """The greatest mass that gets over, and what stops the next. None if this one gets over."""
    obstacle, step = partial(_first_obstacle, formation, trials), formation.train.method.mass_step
    if (met := obstacle(mass)) is None:
        return None
    lowered = greatest_mass(mass, step, lambda it: obstacle(it) is None) or 0.0
    return lowered, obstacle(lowered + step) or met


def settle_mass(
    formation: Formation, mass: float, grade: float, line: LineResult, signs: Sequence[int]
) -> SettledMass:
    """Lower the mass until the train gets over, or rate it on the element that it cannot pass.

    An element rules if the train comes to it with no speed in hand, or if the mass that gets over
    is nearer to that element's own rating than to the first one.
    """
    method, ruling = formation.train.method, None
    while mass and (found := _lowered(formation, [Trial(line, s, grade) for s in signs], mass)):
        lowered, deciding = found
        own = in_steps(rated_mass(formation, deciding.grade, silently), method)
        deciding = deciding._replace(mass=mass)
        climb = climb_of(deciding, formation, line)
        slow = not climb or climb.entry_speed < formation.rated_speed + _IN_HAND
        rules = slow or lowered - own < mass - lowered
        if method.failed_momentum:
            rules = method.failed_momentum is FailedMomentum.ELEMENT_RULES
        if not rules:
            return SettledMass(lowered, deciding, ruling)
        mass, grade, ruling = min(own, mass), deciding.grade, deciding
    return SettledMass(mass, ruling, ruling)


def lower_mass(formation: Formation, mass: float, trials: Sequence[Trial]) -> SettledMass:
    """For a train with helpers, whose stretches each have their own ruling grade."""
    found = _lowered(formation, trials, mass)
    return SettledMass(*found) if found else SettledMass(mass)
