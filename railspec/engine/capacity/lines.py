"""A line's capacity: whether each stretch's time allows the traffic, and where a loop should go."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Working
from railspec.core.i18n import _, amount
from railspec.core.interpolation import extended, interpolate
from railspec.core.rounding import DUST, round_up
from railspec.engine.alignment.earthworks import open_stretches
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.alignment.results import Gap
from railspec.engine.capacity import formulas as f
from railspec.engine.capacity.calculation import Terms, calculate
from railspec.engine.capacity.crossing_schemes import symbols_of
from railspec.engine.capacity.results import (
    CapacityResult,
    CrossingTimes,
    Loop,
    PairTime,
    StretchCapacity,
)
from railspec.engine.line.results import LineResult
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.results import TrainResult
from railspec.engine.traction.segments import Journey, segments_of
from railspec.engine.traction.speed_checks import steady_speeds
from railspec.model.alignment import Capacity
from railspec.model.equipment import Signalling
from railspec.model.line import Line
from railspec.model.lookup import site_length, station_grade
from railspec.model.titles import place_title

_SYMBOLS = {
    "passenger_removal": f.e_p,
    "pickup_removal": f.e_s,
    "fast_removal": f.e_q,
    "crossing_time": f.tau,
    "start_stop_time": f.t_s,
    "headway": f.headway,
    "following_interval": f.following,
}
_MOST_LOOPS = 50
_NEVER = 1e9
"""Minutes a metre, on a grade that the train cannot climb at any speed."""


@frozen
class _RunningTimes:
    """The time at balancing speeds from the start of the line, in one direction or both."""

    chainages: Array
    minutes: Array

    @classmethod
    def of(cls, line: LineResult, consist: Consist, sign: int) -> "_RunningTimes":
        start, end = (line.model.breaks[0], line.model.breaks[-1])[::sign]
        way = segments_of(Journey(line, start, end), consist)
        speeds = steady_speeds(way)
        times = np.diff(way.edges) * np.where(speeds > 0, 0.06 / np.maximum(speeds, 1e-12), _NEVER)
        return cls((start + sign * way.edges)[::sign], np.append(0, times[::sign]))

    def __add__(self, other: "_RunningTimes") -> "_RunningTimes":
        places = np.union1d(self.chainages, other.chainages)
        both = [self.between(a, b) + other.between(a, b) for a, b in pairwise(places)]
        return _RunningTimes(places, np.append(0, both))

    def between(self, start: float, end: float) -> float:
        first, last = np.searchsorted(self.chainages, (start, end), "right")
        edges = self.chainages[max(first - 1, 0) : last + 1]
        share = np.diff(np.clip(edges, start, end)) / np.diff(edges)
        return float(share @ self.minutes[max(first, 1) : last + 1])

    def finite(self, start: float, end: float) -> float | None:
        """None where the train keeps no speed."""
        return time if (time := self.between(start, end)) < _NEVER / 1e4 else None

    def reach(self, start: float, minutes: float) -> float:
        places = np.append(start, self.chainages[self.chainages > start])
        times = np.cumsum([0, *(self.between(a, b) for a, b in pairwise(places))])
        return float(np.interp(minutes, times, places))


def _start_stop_times(line: Line, consist: Consist) -> list[tuple[float, float]]:
    diesel = consist.train.locomotive.diesel
    return [(r.mass, r.diesel if diesel else r.electric) for r in line.method.start_stop_times]


def _defaults(
    line: Line, traffic: Capacity, consist: Consist
) -> dict[str, tuple[float | None, str, str]]:
    """The method's figure for each attribute, with the table and the case that it is sought by."""
    method, signalling = line.method, line.signalling
    row = method.removal(line.tracks, line.inserts, signalling)
    removals = {
        f"{kind}_removal": (getattr(row, kind, None), "removals", signalling.value)
        for kind in ("passenger", "pickup", "fast")
    }
    intervals = ["headway"] * bool(traffic.packet_share)
    if line.tracks == 2:
        semi_automatic = signalling is Signalling.SEMI_AUTOMATIC_BLOCK
        intervals = ["following_interval" if semi_automatic else "headway"]
    elif traffic.by_schemes:
        intervals += ["crossing_interval", "arrival_interval"]
    defaults = {**removals, **{name: (getattr(method, name), "", "") for name in intervals}}
    if line.tracks == 2 or traffic.by_schemes:
        return defaults
    crossing = method.crossing_time(signalling, line.hand_worked_points)
    return {
        **defaults,
        "crossing_time": (crossing, "crossing_times", signalling.value),
        "start_stop_time": (
            interpolate(_start_stop_times(line, consist), consist.mass),
            "start_stop_times",
            amount(consist.mass, "t"),
        ),
    }


def calculate_capacity(line: LineResult, traffic: Capacity, train: TrainResult) -> CapacityResult:
    model, working, consist = line.model, Working(MANUALS), train.consist.on(line.model)
    given, assumed, gaps = {}, {}, []
    for name, (default, table, case) in _defaults(model, traffic, consist).items():
        if (own := getattr(traffic, name)) is not None:
            given[name] = own
        elif default is not None:
            given[name] = assumed[name] = default
        else:
            gap = Gap(name, "capacity", traffic.origin.span, table, case)
            rows = _start_stop_times(model, consist) if name == "start_stop_time" else []
            if (time := extended(rows, consist.mass)) is not None:
                given[name] = assumed[name] = time
                gap = evolve(gap, taken=_("the table is extended"))
            gaps.append(gap)
    carrying, freight = None, model.pairs("freight")
    passenger, pickup, fast = (model.pairs(it) or 0.0 for it in ("passenger", "pickup", "fast"))
    if model.freight_out and train.net_ratio:
        load = {f.G: model.freight_out, f.eta: train.net_ratio, f.mass: train.mass}
        carrying = working.apply(f.PAIRS_FOR_TRAFFIC, load)
        freight = max(float(round_up(carrying)), pickup + fast) if freight is None else freight
    if freight is None:
        gaps.append(Gap("freight_pairs", "capacity", traffic.origin.span))
    result = CapacityResult(
        needed_pairs=None,
        allowed_time=None,
        fits=None,
        stretches=(),
        freight_pairs=freight,
        traffic_pairs=carrying,
        assumed=assumed,
        gaps=tuple(gaps),
        steps=(),
    )
    if freight is None or not all(gap.taken for gap in gaps):
        return result
    values = {
        f.n_f: freight,
        f.n_p: passenger,
        f.n_s: pickup,
        f.n_q: fast,
        **{symbol: given.get(name, 0.0) for name, symbol in _SYMBOLS.items()},
    }
    times = None
    if model.tracks == 1 and traffic.by_schemes:
        method = model.method
        start = method.time_to_start(consist.train.locomotive.diesel)
        times = CrossingTimes(
            given["crossing_interval"], given["arrival_interval"], start, method.time_to_stop
        )
        values |= symbols_of(times)
    terms = Terms(
        given=traffic,
        method=model.method,
        tracks=model.tracks,
        semi_automatic=model.signalling is Signalling.SEMI_AUTOMATIC_BLOCK,
        values=values,
        crossing_times=times,
        source=MANUALS,
    )
    forward, backward = (_RunningTimes.of(line, consist, sign) for sign in (1, -1))
    found = calculate(list(_stretches(model, forward, backward)), terms)

    def with_loops(it: StretchCapacity) -> StretchCapacity:
        if it.fits or it.time is None or model.tracks == 2:
            return it
        ends = it.start, it.start + it.length
        loops = _loops(model, forward + backward, *ends, found.allowed_time or 0)
        return evolve(it, loops=tuple(loops))

    stretches = tuple(map(with_loops, found.stretches))
    return evolve(
        found,
        stretches=stretches,
        elements=tuple(
            row for it in stretches for row in _pair_times(model, it, forward, backward)
        ),
        traffic_pairs=carrying,
        assumed=assumed,
        gaps=tuple(gaps),
        steps=(*working.steps, *found.steps),
    )


def _stretches(
    line: Line, forward: _RunningTimes, backward: _RunningTimes
) -> Iterator[StretchCapacity]:
    for (near, start), (far, end) in pairwise(_stretch_ends(line)):
        out, back = forward.finite(start, end), backward.finite(start, end)
        yield StretchCapacity(
            from_=near,
            to=far,
            start=start,
            length=end - start,
            forward_time=out,
            backward_time=back,
            time=None if out is None or back is None else out + back,
        )


def _pair_times(
    line: Line, stretch: StretchCapacity, forward: _RunningTimes, backward: _RunningTimes
) -> Iterator[PairTime]:
    end, loops = stretch.start + stretch.length, [loop.chainage for loop in stretch.loops]
    inner = line.breaks[bisect_right(line.breaks, stretch.start) : bisect_left(line.breaks, end)]
    marks = sorted({stretch.start, *(it for it in inner if it < end - 1e-6), *loops, end})
    total: float | None = 0.0
    for near, far in pairwise(marks):
        out, back = forward.finite(near, far), backward.finite(near, far)
        total = None if total is None or out is None or back is None else total + out + back
        yield PairTime(
            element=min(bisect_right(line.breaks, (near + far) / 2), len(line.profile)),
            start=near,
            length=far - near,
            forward_time=out,
            backward_time=back,
            total=total,
            station=stretch.to if far == end else None,
            loop=far in loops,
        )
        total = 0.0 if far in loops else total


def _stretch_ends(line: Line) -> list[tuple[str, float]]:
    """Its stations; with fewer than two, its ends as well."""
    ends = line.breaks[0], line.breaks[-1]
    first, last = ((place_title(line.posts.posted(end)), end) for end in ends)
    stations = list(line.axes.items())
    return stations if len(stations) > 1 else [first, *stations, last]


def _sites(line: Line) -> list[tuple[float, float]] | None:
    """Where the axis of a passing loop could lie, with the line as it is; None if not known."""
    steepest, length = station_grade(line), site_length(line)
    if steepest is None or length is None:
        return None
    rows = zip(line.profile, pairwise(line.breaks), strict=True)
    runs = groupby(
        rows, lambda row: not row[0].station and abs(row[0].grade) <= steepest.value + DUST
    )
    spans = ([ends for _element, ends in run] for gentle, run in runs if gentle)
    clear = (part for span in spans for part in open_stretches(line, span[0][0], span[-1][1]))
    ranges = ((start + length / 2, end - length / 2) for start, end in clear)
    return [(low, high) for low, high in ranges if low <= high + DUST]


def _loops(
    line: Line, times: _RunningTimes, start: float, end: float, allowed: float
) -> Iterator[Loop]:
    """Each at the farthest place within the time that can hold a station, or else at that time."""
    if allowed * _MOST_LOOPS < times.between(start, end):
        return
    sites, apart = _sites(line), site_length(line) or 0
    while times.between(start, end) > allowed + DUST:
        reach = times.reach(start, allowed)
        places = (min(high, reach) for low, high in sites or () if low <= reach)
        site = max((place for place in places if place >= start + apart), default=-math.inf)
        start = site if site > start else reach
        obstructed = start != site and any(
            low - apart / 2 < start < high + apart / 2 for low, high in line.structure_ends
        )
        known = sites is not None or obstructed
        yield Loop(chainage=start, has_site=start == site if known else None, obstructed=obstructed)
