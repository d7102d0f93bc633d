"""The rows of a plan: vertices, or the elements that follow its first point."""

import cmath
import math
from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.alignment import ROW_WAIVERS, Position, Waiver
from railspec.model.schema import BEARING, LENGTH, RADIUS, Choice, Measure, Record, Rows, slot

_TRANSITION = Measure("m", 0, 2000).usually(10, 500)
_TURN = Measure("°", 0.001, 179)
_RUN = Measure("m", 0, LENGTH.most).usually(0, 100_000)
_START_BEARING = BEARING, N_("Bearing at its start; by default it runs on")
_CANT = Measure("mm", -300, 300).usually(0, 200), N_("Cant; by default the greatest allowed")


class Hand(StrEnum):
    LEFT = "left"
    RIGHT = "right"

    @property
    def sign(self) -> int:
        """Of its curvature: headings grow anticlockwise."""
        return 1 if self is Hand.LEFT else -1


def heading_of(bearing: float) -> float:
    """In radians anticlockwise from east, from degrees clockwise from north."""
    return math.radians(90 - bearing)


def bearing_of(heading: float) -> float:
    return (90 - math.degrees(heading)) % 360


@frozen(kw_only=True, eq=False)
class Point(Position):
    after: float | None = slot(
        LENGTH.usually(20, 100_000), N_("Leg from the point before; in place of coordinates"), None
    )
    bearing: float | None = slot(BEARING, N_("Bearing of what follows; clockwise from north"), None)
    left: float | None = slot(_TURN, N_("Turn to the left"), None)
    right: float | None = slot(_TURN, N_("Turn to the right"), None)
    radius: float | None = slot(RADIUS, N_("Radius; at every inner point"), None)
    transition: float = slot(_TRANSITION, N_("Length of each transition"), 0.0)
    exit_transition: float | None = slot(
        _TRANSITION, N_("Second transition; where it differs from the first"), None
    )
    cant: float | None = slot(*_CANT, None)
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())

    @property
    def transitions(self) -> tuple[float, float]:
        leaving = self.exit_transition
        return self.transition, self.transition if leaving is None else leaving


@frozen(kw_only=True, eq=False)
class Straight(Record):
    length: float = slot(_RUN, N_("Length"))
    bearing: float | None = slot(*_START_BEARING, None)
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())


@frozen(kw_only=True, eq=False)
class Arc(Record):
    length: float = slot(_RUN, N_("Length"))
    hand: Hand = slot(Choice(Hand), N_("Hand"))
    radius: float = slot(RADIUS.usually(60, RADIUS.most), N_("Radius"))
    cant: float | None = slot(*_CANT, None)
    bearing: float | None = slot(*_START_BEARING, None)
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())


@frozen(kw_only=True, eq=False)
class Clothoid(Record):
    """Its curvature goes evenly from that of the row before it to that of the row after it."""

    length: float = slot(Measure("m", 0.001, 5000), N_("Length"))
    bearing: float | None = slot(*_START_BEARING, None)
    waivers: tuple[Waiver, ...] = slot(*ROW_WAIVERS, ())


ElementRow = Straight | Arc | Clothoid
PlanRow = Point | ElementRow
ELEMENT_ROWS = (Rows(Straight, "straight"), Rows(Arc, "arc"), Rows(Clothoid, "clothoid"))


def points_of(plan: Sequence[PlanRow]) -> list[Point]:
    return [row for row in plan if isinstance(row, Point)]


def element_rows_of(plan: Sequence[PlanRow]) -> list[ElementRow]:
    return [row for row in plan if not isinstance(row, Point)]


def corners(points: Sequence[Point]) -> list[complex]:
    """Where each point lies, whether it has coordinates or follows a leg."""
    places, heading = [points[0].place], 0.0
    for before, point in pairwise(points):
        if point.after is None:
            places.append(point.place)
            heading = cmath.phase(places[-1] - places[-2])
            continue
        heading += math.radians((before.left or 0) - (before.right or 0))
        heading = heading if before.bearing is None else heading_of(before.bearing)
        places.append(places[-1] + cmath.rect(point.after, heading))
    return places


def curvatures(rows: Sequence[ElementRow]) -> list[tuple[float, float]]:
    """At the start and the end of each, in 1/m. Two clothoids meet where the line is straight."""
    own = [0, *(row.hand.sign / row.radius if isinstance(row, Arc) else 0.0 for row in rows), 0]
    return [
        (own[n], own[n + 2]) if isinstance(row, Clothoid) else (own[n + 1], own[n + 1])
        for n, row in enumerate(rows)
    ]
