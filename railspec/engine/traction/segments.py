"""The way ahead of a train, cut into segments of one grade and one speed limit."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.engine.line.results import LineResult
from railspec.engine.traction.brake_provision import Provision
from railspec.engine.traction.braking import Brakes
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.line_arrays import (
    SAME_PLACE,
    LineArrays,
    arrays_of,
    with_curve_speeds,
)
from railspec.model.train import TrainPoint

Indices = NDArray[np.intp]
_HEIGHT_ERROR = 2e-4
"""m. An averaged grade changes all the time; steps of constant grade stay this near its height."""


@frozen
class Journey:
    """Where a train is to go, in the line's chainage, and how it is to be driven."""

    line: LineResult
    start: float
    end: float
    stops: tuple[float, ...] = ()
    entry_speed: float = 0
    exit_speed: float = 0
    straightened: bool = False
    average_grade: bool = False
    deceleration: float | None = None
    position: TrainPoint = TrainPoint.MIDDLE
    keep_to_curve_speeds: bool = False
    brakes_always_hold: bool = False
    """For a trial of the climbs alone, which a steep descent must not cut short."""

    @property
    def sign(self) -> int:
        return 1 if self.end > self.start else -1

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def distance(self, chainage: float) -> float:
        """How far from the start a chainage lies, along the way."""
        return self.sign * (chainage - self.start)

    def chainage(self, distance: float) -> float:
        return self.start + self.sign * distance


class Segment(NamedTuple):
    start: float
    end: float
    grade: float
    speed_limit: float


@frozen(eq=False)
class Segments(Sequence[Segment]):
    edges: Array
    """Distances from the start of the journey."""
    grades: Array
    speed_limits: Array
    consists: tuple[Consist, ...]
    """The train as it is hauled in different places: with helpers, or in a neutral section."""
    haulage: Indices
    """For each segment, the position of one of those."""

    @property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def consist_at(self, distance: float) -> Consist:
        return self.consists[int(self.haulage[self.edges[1:-1].searchsorted(distance)])]

    def cut(self, places: Array) -> "Segments":
        """With an edge at each of these too."""
        edges = _edges(self.edges, places)
        old = self.edges[1:-1].searchsorted((edges[:-1] + edges[1:]) / 2)
        return Segments(
            edges, self.grades[old], self.speed_limits[old], self.consists, self.haulage[old]
        )

    def __len__(self) -> int:
        return len(self.grades)

    @overload
    def __getitem__(self, index: int) -> Segment: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Segment]: ...
    def __getitem__(self, index: int | slice) -> Segment | Sequence[Segment]:
        if isinstance(index, slice):
            return list(self)[index]
        return Segment(*(float(column[index]) for column in self._columns))

    def __iter__(self) -> Iterator[Segment]:
        return map(Segment, *(column.tolist() for column in self._columns))

    @property
    def _columns(self) -> tuple[Array, ...]:
        return self.edges[:-1], self.edges[1:], self.grades, self.speed_limits


def segments_of(journey: Journey, consist: Consist) -> Segments:
    arrays = arrays_of(journey.line, journey.sign, journey.straightened)
    origin, length = journey.sign * journey.start, consist.length()
    ahead = 0.0 if journey.position is TrainPoint.HEAD else length / 2
    behind = length - ahead

    # A limit holds from when the head reaches it until the tail clears it.
    limits = arrays.limits
    if journey.keep_to_curve_speeds:
        limits = with_curve_speeds(limits, journey.line, journey.sign, consist.train.service)
    nears, fars, speeds = limits[0] - ahead, limits[1] + behind, limits[2]
    # The locomotive, which takes the current, is at the head.
    neutral = arrays.neutral_sections - ahead
    marks = [arrays.breaks, arrays.axes, nears, fars, neutral]
    if journey.average_grade:
        marks.append(_averaging_steps(arrays, ahead, behind))
    stops = np.array([0.0, *map(journey.distance, journey.stops), journey.length])
    edges = _edges(stops, np.concatenate(marks) - origin)

    middles = origin + (edges[:-1] + edges[1:]) / 2
    grades = arrays.grades[arrays.elements(middles)]
    speed_limits = np.full(len(middles), math.inf)
    firsts, lasts = middles.searchsorted(nears).tolist(), middles.searchsorted(fars).tolist()
    for first, last, speed in zip(firsts, lasts, speeds.tolist(), strict=True):
        speed_limits[first:last] = speed
    consists, haulage = _haulage(journey, consist, middles, neutral)
    descents = arrays.descents[arrays.axes.searchsorted(middles)]
    for n, hauled in enumerate(consists):
        part = haulage == n if len(consists) > 1 else slice(None)
        own = _own_limits(journey, hauled, grades[part], descents[part])
        speed_limits[part] = np.minimum(speed_limits[part], own)
    if journey.average_grade:
        grades = _mean_grades(arrays, middles, ahead, behind)
    return Segments(edges, grades, speed_limits, consists, haulage)


def _own_limits(
    journey: Journey, consist: Consist, grades: Array, descents: Array
) -> Array | float:
    """Those of the whole line, the rolling stock and the brakes."""
    line, train = journey.line.model, consist.train
    limits: Array | float = min(consist.formation.top_speed, line.speed_limit or math.inf)
    if journey.deceleration is None and train.by_shoes:
        limits = np.minimum(limits, Brakes.of(consist).permitted_speeds(grades, descents))
    if train.keep_to_brake_provision and (provision := Provision.of(consist)):
        limits = np.minimum(limits, provision.speed_limits(line, descents))
    return limits


def _haulage(
    journey: Journey, consist: Consist, middles: Array, neutral: Array
) -> tuple[tuple[Consist, ...], Indices]:
    train, sign = consist.train, journey.sign
    if not (train.helpers or neutral.size):
        return (consist,), np.zeros(len(middles), np.intp)
    spans = {it: ends for it in train.helpers if (ends := it.ends_on(journey.line.model, sign))}
    helped = [(middles > sign * start) & (middles < sign * end) for start, end in spans.values()]
    electric = not all(it.diesel for it in (train.locomotive, *(h.locomotive for h in spans)))
    dead = (neutral.searchsorted(middles) % 2 == 1) & electric
    cases, haulage = np.unique(np.array([dead, *helped]).T, axis=0, return_inverse=True)
    consists = tuple(
        consist.hauled(tuple(compress(spans, case[1:])), case[0]) for case in cases.tolist()
    )
    return consists, haulage.ravel()


def _edges(stops: Array, marks: Array) -> Array:
    """The stops exactly, and the other marks between them, none twice."""
    marks = np.sort(marks[(marks > stops[0]) & (marks < stops[-1])])
    following = stops.searchsorted(marks)
    apart = np.minimum(stops[following] - marks, marks - stops[following - 1]) > SAME_PLACE
    apart[1:] &= marks[1:] - marks[:-1] > SAME_PLACE
    return np.sort(np.concatenate([stops, marks[apart]]))


def _mean_grades(arrays: LineArrays, places: Array, ahead: float, behind: float) -> Array:
    rises = arrays.heights_at(places + ahead) - arrays.heights_at(places - behind)
    return rises / (ahead + behind)


def _averaging_steps(arrays: LineArrays, ahead: float, behind: float) -> Array:
    """Between the places where the head or the tail crosses a break, the mean grade is linear."""
    corners = np.sort(np.concatenate([arrays.breaks - ahead, arrays.breaks + behind]))
    sags = abs(np.diff(_mean_grades(arrays, corners, ahead, behind))) / 1000 * np.diff(corners) / 8
    counts = np.ceil(np.sqrt(sags / _HEIGHT_ERROR)).astype(int) + 1
    steps = np.append(0, counts.cumsum())
    places: Array = np.interp(np.arange(steps[-1] + 1), steps, corners)
    return places
