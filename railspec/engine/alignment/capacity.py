"""Whether each stretch's time allows the traffic, and where a missing loop should go."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Working
from railspec.core.i18n import amount
from railspec.core.interpolation import interpolate
from railspec.core.rounding import DUST
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.earthworks import open_stretches
from railspec.engine.alignment.results import CapacityResult, Gap, Loop, StretchCapacity
from railspec.engine.line.results import LineResult
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.segments import Journey, segments_of
from railspec.engine.traction.speed_checks import balancing_speeds
from railspec.engine.traction.speed_curve import Tables
from railspec.model.alignment import Capacity
from railspec.model.line import Line
from railspec.model.lookup import site_length, station_grade

_MOST_LOOPS = 50
_NEVER = 1e9
"""Minutes a metre, on a grade that the train cannot climb at any speed."""


@frozen
class _Clock:
    """The time at balancing speeds from the start of the line, in one direction or both."""

    chainages: Array
    minutes: Array

    @classmethod
    def of(cls, line: LineResult, consist: Consist, sign: int) -> "_Clock":
        start, end = (line.model.breaks[0], line.model.breaks[-1])[::sign]
        starts, ends, grades, speed_limits = np.array(
            segments_of(Journey(line, start, end), consist)
        ).T
        speeds = np.minimum(balancing_speeds(Tables.of(consist).power, grades), speed_limits)
        times = (ends - starts) * np.where(speeds > 0, 0.06 / np.maximum(speeds, 1e-12), _NEVER)
        places = (start + sign * np.append(starts, ends[-1]))[::sign]
        return cls(places, np.append(0, times[::sign]))

    def __add__(self, other: "_Clock") -> "_Clock":
        places = np.union1d(self.chainages, other.chainages)
        both = [self.between(a, b) + other.between(a, b) for a, b in pairwise(places)]
        return _Clock(places, np.append(0, both))

    def between(self, start: float, end: float) -> float:
        first, last = np.searchsorted(self.chainages, (start, end), "right")
        edges = self.chainages[max(first - 1, 0) : last + 1]
        share = np.diff(np.clip(edges, start, end)) / np.diff(edges)
        return float(share @ self.minutes[max(first, 1) : last + 1])

    def reach(self, start: float, minutes: float) -> float:
        places = np.append(start, self.chainages[self.chainages > start])
        times = np.cumsum([0, *(self.between(a, b) for a, b in pairwise(places))])
        return float(np.interp(minutes, times, places))


def _defaults(line: Line, consist: Consist) -> dict[str, tuple[float | None, str, str]]:
    """The method's figure for each attribute, with the table and the case that it is sought by."""
    method, signalling = line.method, line.signalling
    row = method.removal(line.tracks, line.inserts, signalling)
    removals = {
        f"{kind}_removal": (getattr(row, kind, None), "removals", signalling.value)
        for kind in ("passenger", "pickup", "fast")
    }
    if line.tracks == 2:
        return {**removals, "headway": (method.headway, "", "")}
    diesel = consist.train.locomotive.diesel
    times = ((r.mass, r.diesel if diesel else r.electric) for r in method.start_stop_times)
    crossing = method.crossing_time(signalling, line.hand_worked_points)
    return {
        **removals,
        "crossing_time": (crossing, "crossing_times", signalling.value),
        "start_stop_time": (
            interpolate(times, consist.mass),
            "start_stop_times",
            amount(consist.mass, "t"),
        ),
    }


def calculate_capacity(line: LineResult, traffic: Capacity, consist: Consist) -> CapacityResult:
    model, working = line.model, Working(f.MANUALS)
    given, assumed, gaps = {}, {}, []
    for name, (default, table, case) in _defaults(model, consist).items():
        if (own := getattr(traffic, name)) is not None:
            given[name] = own
        elif default is not None:
            given[name] = assumed[name] = default
        else:
            gaps.append(Gap(name, "capacity", traffic.origin.span, table, case))
    result = CapacityResult(
        needed_pairs=None,
        allowed_time=None,
        fits=None,
        stretches=(),
        assumed=assumed,
        gaps=tuple(gaps),
        steps=(),
    )
    if gaps:
        return result
    use = "single_track_use" if model.tracks == 1 else "double_track_use"
    values = {
        f.n_f: traffic.freight_pairs,
        f.n_p: traffic.passenger_pairs,
        f.n_s: traffic.pickup_pairs,
        f.n_q: traffic.fast_pairs,
        f.e_p: given["passenger_removal"],
        f.e_s: given["pickup_removal"],
        f.e_q: given["fast_removal"],
        f.use: getattr(model.method, use) / 100,
        f.tau: given.get("crossing_time", 0),
        f.t_s: given.get("start_stop_time", 0),
        f.headway: given.get("headway", 0),
    }
    formula = evolve(f.NEEDED_PAIRS, provenance=model.method.origin.source(use))
    needed = values[f.n] = working.apply(formula, values)
    allowed = working.apply(f.ALLOWED_TIME if model.tracks == 1 else f.ALLOWED_HEADWAY, values)
    by_headway = working.apply(f.PAIRS_BY_HEADWAY, values) if model.tracks == 2 else None
    forward, backward = (_Clock.of(line, consist, sign) for sign in (1, -1))
    stretches = []
    for (near, start), (far, end) in pairwise(_stops(model)):
        out, back = (
            t if (t := c.between(start, end)) < _NEVER / 1e4 else None for c in (forward, backward)
        )
        time = None if out is None or back is None else out + back
        pairs = (
            None if time is None else by_headway or float(f.AVAILABLE_PAIRS({**values, f.t: time}))
        )
        fits = pairs is not None and pairs >= needed - DUST
        short = not fits and time is not None and by_headway is None
        stretches.append(
            StretchCapacity(
                from_=near,
                to=far,
                start=start,
                length=end - start,
                forward_time=out,
                backward_time=back,
                time=time,
                available_pairs=pairs,
                fits=fits,
                loops=tuple(_loops(model, forward + backward, start, end, allowed))
                if short
                else (),
            )
        )
    return evolve(
        result,
        needed_pairs=needed,
        allowed_time=allowed,
        fits=all(stretch.fits for stretch in stretches),
        stretches=tuple(stretches),
        steps=tuple(working.steps),
    )


def _stops(line: Line) -> list[tuple[str, float]]:
    """Its stations; with fewer than two, its ends as well."""
    first, last = ((amount(end / 1000, "km"), end) for end in (line.breaks[0], line.breaks[-1]))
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


def _loops(line: Line, clock: _Clock, start: float, end: float, allowed: float) -> Iterator[Loop]:
    """Each at the farthest place within the time that can hold a station, or else at that time."""
    if allowed * _MOST_LOOPS < clock.between(start, end):
        return
    sites, apart = _sites(line), site_length(line) or 0
    while clock.between(start, end) > allowed + DUST:
        reach = clock.reach(start, allowed)
        places = (min(high, reach) for low, high in sites or () if low <= reach)
        site = max((place for place in places if place >= start + apart), default=-math.inf)
        start = site if site > start else reach
        obstructed = start != site and any(
            low - apart / 2 < start < high + apart / 2 for low, high in line.structure_ends
        )
        known = sites is not None or obstructed
        yield Loop(chainage=start, has_site=start == site if known else None, obstructed=obstructed)
