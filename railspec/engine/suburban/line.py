"""The whole calculation of a suburban line."""

from collections.abc import Sequence

from railspec.core.formulas import Working
from railspec.core.rounding import DUST
from railspec.engine.operations.results import TimedTrain
from railspec.engine.sources import COURSE_WORK
from railspec.engine.suburban import formulas as f
from railspec.engine.suburban import timetable, zoning
from railspec.engine.suburban.results import PatternResult, SuburbanResult, SuburbanZone
from railspec.engine.suburban.timetable import HOUR, Peak, Times
from railspec.model.suburban import Pattern, Suburban

_MOST_TRAINS = 240
"""In the peak hour. More could not run at any headway, and are not laid out."""


def calculate_suburban(line: Suburban) -> SuburbanResult:
    work = {topic: Working(COURSE_WORK) for topic in ("zones", "patterns")}
    daily = [station.passengers or 0 for station in line.stations[1:]]
    onward = zoning.greatest_onward(daily)
    at_peak = zoning.greatest_onward(
        [n * share / 100 for n, share in zip(daily, line.peak_shares, strict=True)]
    )
    spans = zoning.served(line, zoning.zone_ends(line, onward), onward, at_peak)
    stops = timetable.stop_times(line)
    zones = tuple(
        SuburbanZone(
            station=(name := line.stations[end].name),
            distance=line.distances[end],
            density=round(onward[start]),
            trains=zoning.trains(line, onward[start], onward[end], work["zones"].apply, name),
            peak_trains=zoning.trains(line, at_peak[start], at_peak[end]),
            stop_cost=sum(stops[start + 1 : end], 0.0),
        )
        for start, end in spans
    )
    values = {
        f.N: tuple(zone.trains for zone in zones),
        f.L: tuple(zone.distance for zone in zones),
    }
    train_km = work["zones"].apply(f.TRAIN_KM, values)

    counts = [zone.peak_trains for zone in zones]
    journeys = {p: [timetable.journey(line, p, *span) for span in spans] for p in Pattern}
    names = [zone.station for zone in zones]
    peaks = {p: _peak(line, journeys[p], counts) for p in Pattern}
    hours = {p: timetable.trains_of(line, journeys[p], peaks[p], names) for p in Pattern}
    patterns = {
        p: _pattern(
            line,
            p,
            zones,
            hours[p],
            peaks[p],
            work["patterns"],
            _passenger_hours(line, p, spans, onward),
        )
        for p in Pattern
    }
    chosen = line.pattern or min(
        Pattern,
        key=lambda p: (max(patterns[p].peak_span, HOUR), round(patterns[p].passenger_hours, 6)),
    )
    return SuburbanResult(
        length=line.distances[-1],
        zones=zones,
        trains=sum(zone.trains for zone in zones),
        peak_trains=sum(counts),
        train_km=train_km,
        parallel=patterns[Pattern.PARALLEL],
        zonal=patterns[Pattern.ZONAL],
        pattern=chosen,
        timetable=tuple(hours[chosen]),
        model=line,
        steps={topic: tuple(working.steps) for topic, working in work.items()},
    )


def _peak(line: Suburban, journeys: Sequence[Times], counts: Sequence[int]) -> Peak:
    if sum(counts) > _MOST_TRAINS:
        return Peak([], [], sum(counts) * line.headway)
    return timetable.pack(journeys, counts, line.headway)


def _pattern(
    line: Suburban,
    pattern: Pattern,
    zones: Sequence[SuburbanZone],
    trains: Sequence[TimedTrain],
    peak: Peak,
    working: Working,
    passenger_hours: float,
) -> PatternResult:
    values = {f.Z: float(len(zones)), f.headway: line.headway}
    if pattern is Pattern.ZONAL and len(zones) > 1:
        k = max(range(1, len(zones)), key=lambda k: zones[k - 1].stop_cost - (k - 1) * line.headway)
        period = working.apply(
            f.ZONAL_PERIOD, {**values, f.delta: zones[k - 1].stop_cost, f.k: k}, pattern
        )
    else:
        period = working.apply(f.PARALLEL_PERIOD, values, pattern)
    per_hour = working.apply(f.TRAINS_PER_HOUR, {**values, f.T: period}, pattern)
    return PatternResult(
        period=period,
        trains_per_hour=per_hour,
        passenger_hours=passenger_hours,
        train_sets=timetable.sets_for(trains, line.turnaround_time, max(HOUR, peak.span))
        if trains
        else None,
        peak_span=peak.span,
        fits=peak.span <= HOUR + DUST,
    )


def _passenger_hours(
    line: Suburban, pattern: Pattern, spans: Sequence[tuple[int, int]], onward: Sequence[float]
) -> float:
    """A day, one way. In a zonal timetable, those bound beyond a zone do not sit out its stops."""
    daily = [station.passengers or 0 for station in line.stations[1:]]
    stops = timetable.stop_times(line)
    minutes = sum(n * time for n, time in zip(daily, timetable.running_times(line), strict=True))
    for start, end in spans:
        express = onward[end] if pattern is Pattern.ZONAL else 0
        for station in range(start + 1, min(end + 1, len(daily))):
            minutes += max(min(daily[station - 1 : station + 1]) - express, 0) * stops[station]
    return minutes / 60
