"""The speed curve of a train that is driven as fast as it may go.

It goes at full power, and holds the speed limit. When it comes to a lower limit too fast, a braking
curve is drawn back from there until it meets the curve already driven, and takes its place. So no
work is spent on braking that the train turns out not to need. `motion.py` explains v², pull and
growth.
"""

from enum import StrEnum
from itertools import pairwise, starmap
from math import expm1
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.force_table import STEADY, ForceTable
from railspec.engine.traction.motion import BRAKE, HOLD, POWER, Point, advance, durations
from railspec.engine.traction.segments import Journey, Segment, Segments, segments_of

_TOUCHING = 1e-5
"""Two curves whose v² are as near as this have met."""

_Step = tuple[Point, Point]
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
class Trajectory:
    """The points of a run. `drives` and `grades` hold for the way up to each point."""

    distances: Array
    times: Array
    speeds: Array
    drives: Array
    grades: Array
    way: Segments
    tables: Tables
    halt: Halt | None

    @property
    def minutes(self) -> float:
        return float(self.times[-1]) / 60


class Driver:
    def __init__(
        self, way: Segments, power: ForceTable, braking: ForceTable, feels_grade: bool, speed: float
    ) -> None:
        self._power, self._braking, self._feels_grade = power, braking, feels_grade
        self._edges: list[float] = way.edges.tolist()
        self._drags: list[float] = (power.scale * way.grades).tolist()
        self._limits: list[float] = (way.speed_limits**2).tolist()
        self._edge_limits = [*self._limits, 0.0]
        """The greatest v² at each edge of the way."""
        self.points: list[Point] = [(0.0, min(speed**2, self._limits[0]), STEADY, POWER)]

    def leg(self, first: int, last: int, exit_speed: float) -> int:
        """Drive from one edge towards another. Gives that one, or the last that was passed."""
        points, power, edges = self.points, self._power, self._edges
        drags, limits, edge_limits = self._drags, self._limits, self._edge_limits
        at, edge_limits[last] = first, exit_speed**2
        while True:
            while points[-1][1] > edge_limits[at]:
                at = self._brake_for(at)
            if at == last:
                return at
            end = edges[at + 1]
            advance(power, drags[at], limits[at], end, points)
            if points[-1][0] < end:
                if points[-1][1] == 0:
                    return at
                points.append((end, limits[at], STEADY, HOLD))
            at += 1

    def may_move(self, segment: int) -> bool:
        """The brakes allow some speed there."""
        return self._limits[segment] > 0

    def _brake_for(self, edge: int) -> int:
        """Make the train pass this edge within its limit. Gives the edge from which to drive on."""
        table, v2 = self._braking, self._edge_limits[edge]
        curve: list[Point] = []
        for at in range(edge - 1, -1, -1):
            # Backwards in time the brakes gather speed, and a climb adds to them.
            drag = -self._drags[at] if self._feels_grade else 0.0
            if table.pull(v2) <= drag:
                self._limits[at] = v2  # what the brakes cannot take off, the train must not gain
                return self._go_back(at, v2)
            mirrored = [(-self._edges[at + 1], v2, STEADY, BRAKE)]
            advance(table, drag, self._limits[at], -self._edges[at], mirrored)
            for far, (near, v2, growth, _drive) in pairwise(mirrored):
                curve.append((-far[0], far[1], -growth, BRAKE))
                if self._meets((-near, v2, STEADY, BRAKE), curve[-1]):
                    self.points += reversed(curve)
                    return edge
            if not self._feels_grade and self._drags[at] > self._power.pull(v2) + table.pull(0):
                # Up so steep a climb, full power loses speed faster than the constant deceleration.
                return self._go_back(at, v2)
        self.points[:] = (0.0, v2, STEADY, POWER), *reversed(curve)
        return edge

    def _go_back(self, at: int, v2_limit: float) -> int:
        self._edge_limits[at] = v2_limit
        while self.points[-1][0] > self._edges[at]:
            self.points.pop()
        return at

    def _meets(self, near: Point, far: Point) -> bool:
        """Take back the points that lie above one step of braking. True if it crosses their way."""
        points = self.points
        while True:
            start, end = points[-2], points[-1]
            place = start[0] if start[0] > near[0] else near[0]
            gap = _v2_at(place, start, end) - _v2_at(place, near, far)
            if gap <= _TOUCHING:
                place = _crossing(place, gap, min(end[0], far[0]), (start, end), (near, far))
                points.pop()
                if place > start[0]:
                    points.append((place, _v2_at(place, start, end), end[2], end[3]))
                return True
            if start[0] >= near[0]:
                points.pop()
            if start[0] <= near[0]:
                return False


def _v2_at(place: float, start: Point, end: Point) -> float:
    if place == start[0] or start[1] == end[1]:
        return start[1]
    share = expm1(end[2] * (place - start[0])) / expm1(end[2] * (end[0] - start[0]))
    return start[1] + share * (end[1] - start[1])


def _crossing(near: float, near_gap: float, far: float, driven: _Step, braked: _Step) -> float:
    """Where the one step rises above the other: regula falsi, in its Illinois variant."""
    if near_gap >= -_TOUCHING:
        return near
    far_gap = _v2_at(far, *driven) - _v2_at(far, *braked)
    for _ in range(60):
        if abs(far_gap) <= _TOUCHING:
            break
        place = far - far_gap * (far - near) / (far_gap - near_gap)
        gap = _v2_at(place, *driven) - _v2_at(place, *braked)
        near, near_gap = (far, far_gap) if gap * far_gap < 0 else (near, near_gap / 2)
        far, far_gap = place, gap
    return far


def drive(journey: Journey, consist: Consist, tables: Tables | None = None) -> Trajectory:
    way, tables = segments_of(journey, consist), tables or Tables.of(consist, journey.deceleration)
    driver = Driver(way, tables.power, tables.braking, tables.feels_grade, journey.entry_speed)
    halt = _drive_legs(driver, journey, way, consist)
    # Of all ways from tuples to an array, this is the quickest.
    packed = b"".join(starmap(_POINT.pack, driver.points))
    distances, v2s, growths, drives = np.frombuffer(packed).reshape(-1, 4).T.copy()
    speeds, times = np.sqrt(v2s), np.zeros(len(v2s))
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
    return Trajectory(distances, times, speeds, drives, grades, way, tables, halt)


def _drive_legs(driver: Driver, journey: Journey, way: Segments, consist: Consist) -> Halt | None:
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
