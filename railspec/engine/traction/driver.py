"""Finds the quickest way from one stop to the next.

The train goes at full power, and holds its ceiling. When it comes to a lower ceiling too fast, a
braking curve is drawn back from there until it meets the way already driven, and takes its place.
So no work is spent on braking that the train turns out not to need.

`motion.py` says what a square, a pull and a growth are.
"""

from itertools import pairwise
from math import expm1

from railspec.engine.traction.motion import BRAKE, HOLD, POWER, STEADY, ForceTable, Point, advance
from railspec.engine.traction.segments import Way

_TOUCHING = 1e-5
"""Two curves whose squares are as near as this have met."""

_Step = tuple[Point, Point]


class Driver:
    def __init__(
        self, way: Way, power: ForceTable, braking: ForceTable, feels_grade: bool, speed: float
    ) -> None:
        self._power, self._braking, self._feels_grade = power, braking, feels_grade
        self._edges: list[float] = way.edges.tolist()
        self._drags: list[float] = (power.scale * way.grades).tolist()
        self._caps: list[float] = (way.ceilings**2).tolist()
        self._gates = [*self._caps, 0.0]
        """The greatest square at each edge of the way."""
        self.points: list[Point] = [(0.0, min(speed**2, self._caps[0]), STEADY, POWER)]

    def leg(self, first: int, last: int, exit_speed: float) -> int:
        """Drive from one edge towards another. Gives that one, or the last that was passed."""
        points, power, edges = self.points, self._power, self._edges
        drags, caps, gates = self._drags, self._caps, self._gates
        at, gates[last] = first, exit_speed**2
        while True:
            while points[-1][1] > gates[at]:
                at = self._brake_for(at)
            if at == last:
                return at
            end = edges[at + 1]
            advance(power, drags[at], caps[at], end, points)
            if points[-1][0] < end:
                if points[-1][1] == 0:
                    return at
                points.append((end, caps[at], STEADY, HOLD))
            at += 1

    def may_move(self, segment: int) -> bool:
        """The brakes allow some speed there."""
        return self._caps[segment] > 0

    def _brake_for(self, edge: int) -> int:
        """Make the train pass this edge's gate. Gives the edge from which to drive on."""
        table, square = self._braking, self._gates[edge]
        curve: list[Point] = []
        for at in range(edge - 1, -1, -1):
            # Backwards in time the brakes gather speed, and a climb adds to them.
            drag = -self._drags[at] if self._feels_grade else 0.0
            if table.pull(square) <= drag:
                self._caps[at] = square  # what the brakes cannot take off, the train must not gain
                return self._go_back(at, square)
            mirrored = [(-self._edges[at + 1], square, STEADY, BRAKE)]
            advance(table, drag, self._caps[at], -self._edges[at], mirrored)
            for far, (near, square, growth, _drive) in pairwise(mirrored):
                curve.append((-far[0], far[1], -growth, BRAKE))
                if self._meets((-near, square, STEADY, BRAKE), curve[-1]):
                    self.points += reversed(curve)
                    return edge
            if not self._feels_grade and self._drags[at] > self._power.pull(square) + table.pull(0):
                # Up so steep a climb, full power loses speed faster than the constant deceleration.
                return self._go_back(at, square)
        self.points[:] = (0.0, square, STEADY, POWER), *reversed(curve)
        return edge

    def _go_back(self, at: int, gate: float) -> int:
        self._gates[at] = gate
        while self.points[-1][0] > self._edges[at]:
            self.points.pop()
        return at

    def _meets(self, near: Point, far: Point) -> bool:
        """Take back the points that lie above one step of braking. True if it crosses their way."""
        points = self.points
        while True:
            start, end = points[-2], points[-1]
            place = start[0] if start[0] > near[0] else near[0]
            gap = _square_at(place, start, end) - _square_at(place, near, far)
            if gap <= _TOUCHING:
                place = _crossing(place, gap, min(end[0], far[0]), (start, end), (near, far))
                points.pop()
                if place > start[0]:
                    points.append((place, _square_at(place, start, end), end[2], end[3]))
                return True
            if start[0] >= near[0]:
                points.pop()
            if start[0] <= near[0]:
                return False


def _square_at(place: float, start: Point, end: Point) -> float:
    if place == start[0] or start[1] == end[1]:
        return start[1]
    share = expm1(end[2] * (place - start[0])) / expm1(end[2] * (end[0] - start[0]))
    return start[1] + share * (end[1] - start[1])


def _crossing(near: float, near_gap: float, far: float, driven: _Step, braked: _Step) -> float:
    """Where the one step rises above the other: regula falsi, in its Illinois variant."""
    if near_gap >= -_TOUCHING:
        return near
    far_gap = _square_at(far, *driven) - _square_at(far, *braked)
    for _ in range(60):
        if abs(far_gap) <= _TOUCHING:
            break
        place = far - far_gap * (far - near) / (far_gap - near_gap)
        gap = _square_at(place, *driven) - _square_at(place, *braked)
        near, near_gap = (far, far_gap) if gap * far_gap < 0 else (near, near_gap / 2)
        far, far_gap = place, gap
    return far
