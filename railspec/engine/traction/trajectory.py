"""What a drive takes and gives: the tables of force, a plan, the points, and why it halted."""

from collections.abc import Callable
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.force_table import ForceTable
from railspec.engine.traction.motion import COAST, REGENERATE
from railspec.engine.traction.segments import Indices, Segment, Segments

_BRAKING_STRIDE = 3
"""No train brakes for long at one speed, so its table may be so many times as coarse."""


class Cause(StrEnum):
    STALL = "stall"
    CANNOT_START = "cannot_start"
    RUNAWAY = "runaway"
    NEUTRAL_SECTION = "neutral_section"


@frozen
class Halt:
    """Why the run cannot go on."""

    cause: Cause
    distance: float
    segment: Segment
    speed: float = 0


@frozen
class Plan:
    """How to drive from each of some places to the next, where no limit says otherwise."""

    starts: Array
    drives: Array


@frozen
class Tables:
    consist: Consist
    power: ForceTable
    braking: ForceTable
    feels_grade: bool
    """A constant deceleration is the same on any grade."""

    @classmethod
    def of(cls, consist: Consist, deceleration: float | None = None) -> "Tables":
        deceleration = deceleration or consist.train.deceleration
        tables = consist.shared.once(
            ("tables", deceleration), lambda: _tables(consist, deceleration)
        )
        return cls(consist, *tables, not deceleration)

    @cached_property
    def coasting(self) -> ForceTable:
        return self._retarding(lambda speeds: 0 * speeds)

    @cached_property
    def regenerating(self) -> ForceTable:
        consist = self.consist
        return self._retarding(
            lambda v: 1000 * consist.formation.regenerative_force(v) / consist.weight
        )

    def _retarding(self, brake: Callable[[Array], Array]) -> ForceTable:
        sample = self.consist.sample
        return ForceTable.of(
            sample.edges,
            lambda v: -sample.at(v, sample.forces.coasting) - brake(v),
            self.power.scale,
        )

    def under(self, drive: float) -> ForceTable:
        if drive == COAST:
            return self.coasting
        return self.regenerating if drive == REGENERATE else self.power


def _tables(consist: Consist, deceleration: float | None) -> tuple[ForceTable, ForceTable]:
    sample, scale = consist.sample, consist.acceleration() / 500
    speeds = sample.edges
    power = ForceTable.of(speeds, lambda v: sample.at(v, sample.forces.traction), scale)
    speeds = np.append(speeds[:-1:_BRAKING_STRIDE], speeds[-1])
    if deceleration:
        force = 2 * 3.6**2 * deceleration / scale
        return power, ForceTable.of(speeds, lambda v: force + 0 * v, scale)
    return power, ForceTable.of(
        speeds, lambda v: sample.at(v, sample.forces.service_braking), scale
    )


@frozen
class Trajectory:
    """The points of a run. `drives`, `grades` and `haulage` hold for the way up to each point."""

    distances: Array
    times: Array
    speeds: Array
    drives: Array
    grades: Array
    haulage: Indices
    way: Segments
    tables: tuple[Tables, ...]
    """For each of the way's consists."""
    halt: Halt | None

    def each(self, read: Callable[[Consist], Any]) -> Any:
        """For each point, what `read` gives for the train as it is hauled there."""
        consists = self.way.consists
        values = read(consists[0])
        for n, consist in enumerate(consists[1:], 1):
            values = np.where(self.haulage == n, read(consist), values)
        return values

    def force(self, name: str, speeds: Array) -> Array:
        """One of `Forces`, at a speed for each point."""
        forces: Array = self.each(lambda it: it.sample.at(speeds, getattr(it.sample.forces, name)))
        return forces

    @property
    def minutes(self) -> float:
        return float(self.times[-1]) / 60
