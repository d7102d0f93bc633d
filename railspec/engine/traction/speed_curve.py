"""The speed curve of a train that is driven as fast as it may go, or by a plan.

It goes at full power, and holds the speed limit. When it comes to a lower limit too fast, a braking
curve is drawn back from there until it meets the curve already driven, and takes its place. So no
work is spent on braking that the train turns out not to need. A plan has it coast, hold its speed
or regenerate in place of full power. `motion.py` explains v², pull and growth.
"""

from collections.abc import Sequence
from itertools import pairwise, starmap
from math import expm1
from struct import Struct

import numpy as np
from attrs import evolve

from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.earlier_drive import EarlierDrive, Repeats
from railspec.engine.traction.force_table import STEADY
from railspec.engine.traction.motion import BRAKE, COAST, HOLD, POWER, Point, advance, durations
from railspec.engine.traction.segments import Indices, Journey, Segments, segments_of
from railspec.engine.traction.trajectory import Cause, Halt, Plan, Tables, Trajectory

_TOUCHING = 1e-5
"""Two curves whose v² are as near as this have met."""
_MOST_KEPT = 10_000
"""Segments. The points of a longer drive take too much memory to keep for the next."""

_Step = tuple[Point, Point]
_POINT, _PACKED_AT_ONCE = Struct("4d"), 10_000


class Driver:
    def __init__(
        self,
        way: Segments,
        tables: Sequence[Tables],
        speed: float,
        drives: Array | None,
        repeats: Repeats | None,
    ) -> None:
        """`drives` has one for each segment. Without them, all are driven at full power."""
        self._tables: list[Tables] = [tables[0]] * len(way)
        self._forces = [tables[0].power] * len(way)
        for n in way.haulage.nonzero()[0].tolist():
            self._tables[n] = tables[way.haulage[n]]
            self._forces[n] = self._tables[n].power
        self._holds: list[bool] = [False] * len(way)
        self._drives, self._repeats = drives, repeats
        self.has_gone_back = False
        """It has lowered a limit of its way, for what lay further on."""
        if drives is not None:
            self._forces = list(map(Tables.under, self._tables, drives.tolist()))
            self._holds = (drives == HOLD).tolist()
        self._feels_grade = tables[0].feels_grade
        self._edges: list[float] = way.edges.tolist()
        self._drags: list[float] = (tables[0].power.scale * way.grades).tolist()
        self._limits: list[float] = (way.speed_limits**2).tolist()
        self._edge_limits = [*self._limits, 0.0]
        """The greatest v² at each edge of the way."""
        self.points: list[Point] = [(0.0, min(speed**2, self._limits[0]), STEADY, POWER)]

    def leg(self, first: int, last: int, exit_speed: float) -> int:
        """Drive from one edge towards another. Gives that one, or the last that was passed."""
        points, forces, holds, edges = self.points, self._forces, self._holds, self._edges
        drags, limits, edge_limits = self._drags, self._limits, self._edge_limits
        at, edge_limits[last] = first, exit_speed**2
        while True:
            while points[-1][1] > edge_limits[at]:
                at = self._brake_for(at)
            if at == last:
                return at
            if (known := self._repeats) and known.until[at] > at:
                if points[-1][1] == known.points[start := known.at_edges[at]][1]:
                    at = min(known.until[at], last)
                    points += known.points[start + 1 : known.at_edges[at] + 1]
                    continue
            end, limit = edges[at + 1], (holds[at] and points[-1][1]) or limits[at]
            advance(forces[at], drags[at], limit, end, points)
            if points[-1][0] < end:
                if points[-1][1] == 0:
                    if forces[at] is self._tables[at].power:
                        return at
                    self._pull_after_all(at)
                    continue
                points.append((end, limit, STEADY, HOLD))
            at += 1

    def _pull_after_all(self, at: int) -> None:
        """A plan is made on a grid, so a slow train that it lets drift may come to a stand."""
        assert self._drives is not None
        self._forces[at], self._drives[at] = self._tables[at].power, POWER
        self._go_back(at, self._edge_limits[at])

    def may_move(self, segment: int) -> bool:
        """The brakes allow some speed there."""
        return self._limits[segment] > 0

    def _brake_for(self, edge: int) -> int:
        """Make the train pass this edge within its limit. Gives the edge from which to drive on."""
        v2 = self._edge_limits[edge]
        curve: list[Point] = []
        for at in range(edge - 1, -1, -1):
            table, power = self._tables[at].braking, self._tables[at].power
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
            if not self._feels_grade and self._drags[at] > power.pull(v2) + table.pull(0):
                # Up so steep a climb, full power loses speed faster than the constant deceleration.
                return self._go_back(at, v2)
        self.points[:] = (0.0, v2, STEADY, POWER), *reversed(curve)
        return edge

    def _go_back(self, at: int, v2_limit: float) -> int:
        self._edge_limits[at], self._repeats, self.has_gone_back = v2_limit, None, True
        while self.points[-1][0] > self._edges[at]:
            self.points.pop()
        return at

    def _meets(self, near: Point, far: Point) -> bool:
        """Take back the points that lie above one step of braking. True if it crosses their way."""
        points = self.points
        while True:
            start, end = points[-2], points[-1]
            if start[0] > near[0]:
                place, gap = start[0], start[1] - _v2_at(start[0], near, far)
            else:
                place, gap = near[0], _v2_at(near[0], start, end) - near[1]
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
    near, before, _growth, _drive = start
    far, after, growth, _drive = end
    if place == near or before == after:
        return before
    share = expm1(growth * (place - near)) / expm1(growth * (far - near))
    return before + share * (after - before)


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
        near, near_gap = (far, far_gap) if gap * far_gap < 0.0 else (near, near_gap * 0.5)
        far, far_gap = place, gap
    return far


def drive(journey: Journey, consist: Consist) -> Trajectory:
    way = segments_of(journey, consist)
    return _drive(journey, way, tuple(Tables.of(it, journey.deceleration) for it in way.consists))


def drive_again(journey: Journey, first: Trajectory, plan: Plan | None = None) -> Trajectory:
    """The same train between the same ends: by a plan, or with other stops and end speeds."""
    if plan is None:
        return _drive(journey, first.way, first.tables)
    way = first.way.cut(plan.starts)
    drives = plan.drives[plan.starts.searchsorted(way.middles) - 1]
    return _drive(journey, way, first.tables, drives)


def _drive(
    journey: Journey, way: Segments, tables: tuple[Tables, ...], planned: Array | None = None
) -> Trajectory:
    shared = way.consists[0].shared
    is_kept = planned is None and len(tables) == 1 and len(way) <= _MOST_KEPT
    key = "drive", journey.start, journey.stops, journey.deceleration
    earlier: EarlierDrive | None = shared.get(key) if is_kept else None
    driver = Driver(way, tables, journey.entry_speed, planned, earlier and earlier.repeats(way))
    halt = _drive_legs(driver, journey, way)
    distances, v2s, growths, drives = _columns(driver.points)
    if is_kept and not (halt or driver.has_gone_back):
        alike = way.edges, way.grades, way.speed_limits
        shared.put(key, EarlierDrive(*alike, driver.points, distances, drives))
    del driver  # on a long line, its points take more memory than all that follows
    speeds, times = np.sqrt(v2s), np.zeros(len(v2s))
    durations(distances[1:] - distances[:-1], speeds, growths[1:]).cumsum(out=times[1:])
    segments: Indices = np.searchsorted(way.edges[1:-1], distances)
    if planned is not None:
        drives = np.where(
            (drives == POWER) & (planned[segments] != HOLD), planned[segments], drives
        )
    grades, haulage = way.grades[segments], way.haulage[segments]
    trace = Trajectory(distances, times, speeds, drives, grades, haulage, way, tables, halt)
    if any(it.formation.stranded for it in way.consists):
        drives[(drives == POWER) & trace.each(lambda it: it.formation.stranded)] = COAST
    if tables[0].feels_grade and not journey.brakes_always_hold:
        # Only now is it known which of the speeds that were held no later braking has undone.
        brakes = trace.force("service_braking", speeds)
        if (runaways := (drives == HOLD) & (brakes <= -trace.grades)).any():
            at = int(runaways.argmax())
            segment = way[int(segments[at])]
            halt = Halt(Cause.RUNAWAY, float(distances[at - 1]), segment, float(speeds[at]))
            names = ("distances", "times", "speeds", "drives", "grades", "haulage")
            return evolve(trace, halt=halt, **{it: getattr(trace, it)[:at] for it in names})
    return trace


def _columns(points: Sequence[Point]) -> Array:
    """Of all ways from tuples to an array, packing is the quickest."""
    parts = (points[n : n + _PACKED_AT_ONCE] for n in range(0, len(points), _PACKED_AT_ONCE))
    packed = b"".join([b"".join(starmap(_POINT.pack, part)) for part in parts])
    return np.frombuffer(packed).reshape(-1, 4).T.copy()


def _drive_legs(driver: Driver, journey: Journey, way: Segments) -> Halt | None:
    def stranded(segment: int) -> bool:
        return way.consists[int(way.haulage[segment])].formation.stranded

    stops = way.edges.searchsorted([journey.distance(stop) for stop in journey.stops]).tolist()
    for first, last in pairwise([0, *stops, len(way)]):
        segment, consist = way[first], way.consists[way.haulage[first]]
        if first or not journey.entry_speed:
            if stranded(first):
                return Halt(Cause.NEUTRAL_SECTION, segment.start, segment)
            if consist.formation.starting_mass(segment.grade) < consist.mass:
                return Halt(Cause.CANNOT_START, segment.start, segment)
        reached = driver.leg(first, last, journey.exit_speed if last == len(way) else 0.0)
        if reached < last:
            cause = Cause.NEUTRAL_SECTION if stranded(reached) else Cause.STALL
            cause = cause if driver.may_move(reached) else Cause.RUNAWAY
            return Halt(cause, driver.points[-1][0], way[reached])
    if not journey.exit_speed and stranded(-1):
        return Halt(Cause.NEUTRAL_SECTION, journey.length, way[-1])
    return None
