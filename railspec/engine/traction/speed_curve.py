"""Drives a train along its way as fast as it may go."""

from enum import StrEnum
from itertools import pairwise, starmap
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.driver import Driver
from railspec.engine.traction.motion import HOLD, ForceTable, durations
from railspec.engine.traction.segments import Journey, Segment, Way, lay_way

_POINT = Struct("4d")
_BRAKING_STRIDE = 3
"""No train brakes for long at one speed, so its table may be so many times as coarse."""


class Cause(StrEnum):
    STALL = "stall"
    CANNOT_START = "cannot_start"
    RUNAWAY = "runaway"


@frozen
class Halt:
    """Why the run cannot go on."""

    cause: Cause
    distance: float
    segment: Segment
    speed: float = 0


@frozen
class Tables:
    power: ForceTable
    braking: ForceTable
    feels_grade: bool
    """A constant deceleration is the same on any grade."""

    @classmethod
    def of(cls, consist: Consist, deceleration: float | None = None) -> "Tables":
        sample, scale = consist.sample, consist.acceleration() / 500
        speeds = sample.edges
        power = ForceTable.of(speeds, lambda v: sample.at(v, sample.forces.traction), scale)
        speeds = np.append(speeds[:-1:_BRAKING_STRIDE], speeds[-1])
        if deceleration := deceleration or consist.train.deceleration:
            force = 2 * 3.6**2 * deceleration / scale
            return cls(power, ForceTable.of(speeds, lambda v: force + 0 * v, scale), False)
        service = sample.forces.service_braking
        return cls(power, ForceTable.of(speeds, lambda v: sample.at(v, service), scale), True)


@frozen
class Trace:
    """The points of a run. `drives` and `grades` hold for the way up to each point."""

    distances: Array
    times: Array
    speeds: Array
    drives: Array
    grades: Array
    way: Way
    tables: Tables
    halt: Halt | None

    @property
    def minutes(self) -> float:
        return float(self.times[-1]) / 60


def drive(journey: Journey, consist: Consist, tables: Tables | None = None) -> Trace:
    way, tables = lay_way(journey, consist), tables or Tables.of(consist, journey.deceleration)
    driver = Driver(way, tables.power, tables.braking, tables.feels_grade, journey.entry_speed)
    halt = _drive_legs(driver, journey, way, consist)
    # Of all ways from tuples to an array, this is the quickest.
    packed = b"".join(starmap(_POINT.pack, driver.points))
    distances, squares, growths, drives = np.frombuffer(packed).reshape(-1, 4).T.copy()
    speeds, times = np.sqrt(squares), np.zeros(len(squares))
    durations(distances[1:] - distances[:-1], speeds, growths[1:]).cumsum(out=times[1:])
    segments: NDArray[np.intp] = np.searchsorted(way.edges[1:-1], distances)
    grades = way.grades[segments]
    if tables.feels_grade and not journey.brakes_always_hold:
        # Only now is it known which of the speeds that were held no later braking has undone.
        brakes = consist.sample.at(speeds, consist.sample.forces.service_braking)
        if (runaways := (drives == HOLD) & (brakes <= -grades)).any():
            at = int(runaways.argmax())
            segment = way[int(segments[at])]
            halt = Halt(Cause.RUNAWAY, float(distances[at - 1]), segment, float(speeds[at]))
            distances, times, speeds, drives, grades = (
                column[:at] for column in (distances, times, speeds, drives, grades)
            )
    return Trace(distances, times, speeds, drives, grades, way, tables, halt)


def _drive_legs(driver: Driver, journey: Journey, way: Way, consist: Consist) -> Halt | None:
    stops = way.edges.searchsorted([journey.distance(stop) for stop in journey.stops]).tolist()
    for first, last in pairwise([0, *stops, len(way)]):
        segment = way[first]
        if first or not journey.entry_speed:
            if consist.formation.starting_mass(segment.grade) < consist.mass:
                return Halt(Cause.CANNOT_START, segment.start, segment)
        reached = driver.leg(first, last, journey.exit_speed if last == len(way) else 0.0)
        if reached < last:
            cause = Cause.STALL if driver.may_move(reached) else Cause.RUNAWAY
            return Halt(cause, driver.points[-1][0], way[reached])
    return None
