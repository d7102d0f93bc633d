"""What a section's trains are held to: running times, intervals, and the size of a train."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve, field

from railspec.core.classes import define, frozen
from railspec.core.formulas import Apply, silently
from railspec.core.provenance import Provenance
from railspec.core.rounding import round_down, round_half_up, round_up
from railspec.engine.capacity import formulas as capacity_formulas
from railspec.engine.line.results import LineResult
from railspec.engine.operations import formulas as f
from railspec.engine.operations.results import Obstacle, ObstacleCause
from railspec.engine.sources import COURSE_WORK
from railspec.engine.traction.results import TrainResult
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_curve import drive
from railspec.engine.traction.stretches import time_between
from railspec.engine.traction.trajectory import Cause
from railspec.model.equipment import Traction
from railspec.model.section import Section
from railspec.model.timetable import INTERVAL_DATA, Heading


@define
class NoTimetable(Exception):
    obstacle: Obstacle


@frozen
class Rules:
    """In whole minutes. A least time is rounded up, so that it is never cut short."""

    running: Mapping[int, Sequence[int]]
    """By the sign of the direction, for each stretch."""
    to_start: int
    to_stop: int
    shunting: int
    handling: int
    headway: int
    crossing: int
    arrivals: int
    single_track: bool
    crew: float
    following: int | None = None
    """Under semi-automatic block, where a stretch holds one train and there is no headway."""
    station_tracks: Mapping[int, int] = field(factory=dict)
    """Of the stations that have a limit."""

    def run(self, stretch: int, sign: int, starts: bool, stops: bool) -> int:
        return self.running[sign][stretch] + self.to_start * starts + self.to_stop * stops


def worked_intervals(section: Section, train: TrainResult | None, apply: Apply) -> dict[str, float]:
    """Those that the section has data for, by their attributes."""
    if (data := section.intervals) is None:
        return {}
    c, found = capacity_formulas, {}
    values = {
        c.train_length: data.train_length or (train.length if train else 0),
        c.approach: data.approach_length,
        c.entry: data.entry_length,
        c.block: data.blocks * 3 if len(data.blocks) == 1 else data.blocks,
    }
    for name, source in INTERVAL_DATA.items():
        if own := getattr(data, source):
            speed = data.running_speed if name == "headway" else data.approach_speed
            found[name] = apply(c.INTERVALS[name], {**values, c.operation: own, c.speed: speed})
    return found


def interval_source(section: Section, name: str) -> Provenance:
    if name in INTERVAL_DATA and getattr(section.intervals, INTERVAL_DATA[name], None):
        return capacity_formulas.INTERVALS[name].provenance or Provenance()
    if name in section.origin.places:
        return section.origin.source(name)
    if name == "time_to_start":
        name = "diesel_time_to_start" if _is_diesel(section) else "electric_time_to_start"
    method = section.method.origin
    return method.source(name) if name in method.places else COURSE_WORK


def _is_diesel(section: Section) -> bool:
    if section.traction is None and section.train is not None:
        return section.train.locomotive.diesel
    return section.traction is Traction.DIESEL


def rules_of(
    section: Section, running: Mapping[int, Sequence[int]], worked: Mapping[str, float]
) -> Rules:
    method = section.method

    def interval(name: str) -> int:
        own = worked.get(name, getattr(section, name))
        return round_up(getattr(method, name) if own is None else own)

    diesel, start = _is_diesel(section), section.time_to_start
    return Rules(
        running=running,
        to_start=round_up(method.time_to_start(diesel) if start is None else start),
        to_stop=interval("time_to_stop"),
        shunting=round_up(section.shunting_time),
        handling=round_up(section.handling_time),
        headway=interval("headway"),
        crossing=interval("crossing_interval"),
        arrivals=interval("arrival_interval"),
        single_track=section.tracks == 1,
        crew=section.crew_time or math.inf,
        following=interval("following_interval") if section.semi_automatic else None,
        station_tracks={n: it.tracks for n, it in enumerate(section.points) if it.tracks},
    )


def whole_minutes(minutes: float) -> int:
    return max(1, round_half_up(minutes))


def running_times(
    section: Section, line: LineResult | None, train: TrainResult | None, apply: Apply
) -> dict[int, list[int]]:
    """A time that a station gives stands before the one from a run or a speed."""
    times = {}
    for sign in (1, -1):
        given = [station.time(sign) for station in section.points[1:]]
        found = [0] * len(given)
        if line and train:
            found = times_by_run(section, line, train, sign)
        elif None in given:
            # One worked example serves both directions, where they have one speed.
            again = sign < 0 and section.speed(1) == section.speed(-1)
            found = _times_by_speed(section, sign, given.index(None), silently if again else apply)
        times[sign] = [
            whole_minutes(own) if own else it for own, it in zip(given, found, strict=True)
        ]
    return times


def _times_by_speed(section: Section, sign: int, example: int, apply: Apply) -> list[int]:
    lengths = np.diff(section.distances).round(9).tolist()
    values = [{f.length: length, f.V: section.speed(sign) or 0} for length in lengths]
    apply(f.RUNNING_TIME, values[example], " – ".join(section.names[example:][:2][::sign]))
    return [whole_minutes(f.RUNNING_TIME(stretch)) for stretch in values]


def times_by_run(section: Section, line: LineResult, train: TrainResult, sign: int) -> list[int]:
    """Of the train passing every station at full speed; starts and stops are added later."""
    axes = [line.model.axes[name] for name in section.names][::sign]
    journey = Journey(
        line, axes[0], axes[-1], entry_speed=math.inf, exit_speed=math.inf, brakes_always_hold=True
    )
    trace = drive(journey, train.consist.on(line.model))
    places = [journey.distance(axis) for axis in axes]
    factor = 1 + (section.margin or 0) / 100
    return [whole_minutes(factor * time_between(trace, *ends)) for ends in pairwise(places)][::sign]


def try_run(
    section: Section, line: LineResult, train: TrainResult, stations: Sequence[int]
) -> None:
    """The train must get from rest at each of these stations to the next."""
    axes = [line.model.axes[section.names[station]] for station in stations]
    journey = Journey(line, axes[0], axes[-1], tuple(axes[1:-1]))
    if halt := drive(journey, train.consist.on(line.model)).halt:
        sign = 1 if stations[-1] > stations[0] else -1
        way = range(stations[0], stations[-1], sign)
        last = [
            s for s in way if journey.distance(line.model.axes[section.names[s]]) <= halt.distance
        ][-1]
        cause = ObstacleCause.RUNAWAY if halt.cause is Cause.RUNAWAY else ObstacleCause.STALL
        raise NoTimetable(
            Obstacle(cause=cause, stretch=max(last, last + sign), direction=Heading.of(sign))
        )


@frozen
class TrainLimits:
    size: int
    fitting: int | None
    """Wagons that fit the station tracks."""
    mass: float | None
    loaded_mass: float
    empty_mass: float
    wagon_length: float | None

    @property
    def wagons(self) -> int:
        return self.size if self.fitting is None else min(self.size, self.fitting)

    @property
    def without_size(self) -> "TrainLimits":
        """Mass and length alone. Where the length is not known, the size stands for it."""
        return evolve(self, size=self.fitting or self.size)

    @property
    def loaded_wagons(self) -> int | None:
        """What mass and length alone allow."""
        by_mass = None if self.mass is None else round_down(self.mass / self.loaded_mass)
        return min((n for n in (self.fitting, by_mass) if n is not None), default=None)


def limits_of(section: Section, train: TrainResult | None, apply: Apply) -> TrainLimits:
    useful, own_length, wagon = (
        section.useful_length,
        section.locomotive_length,
        section.wagon_length,
    )
    gross = tare = 1.0
    if train is not None:
        groups, shares = train.model.wagons, train.consist.formation.shares
        counts = [share / group.gross for share, group in zip(shares, groups, strict=True)]
        gross = float(np.average([group.gross for group in groups], weights=counts))
        tare = float(np.average([g.wagon.tare or g.gross for g in groups], weights=counts))
        wagon = wagon or float(np.average([group.wagon.length for group in groups], weights=counts))
        useful = (
            useful or train.useful_length or (section.line and section.line.useful_length) or None
        )
        own_length = own_length or train.model.locomotive_length * train.model.locomotive_count
    fitting = None
    if useful and own_length and wagon:
        values = {f.l_u: useful, f.l_l: own_length, f.l_w: wagon}
        exact = apply(f.FITTING_WAGONS, {**values, f.allowance: section.method.stopping_allowance})
        fitting = max(0, round_down(exact))
    return TrainLimits(
        size=section.train_size or 1,
        fitting=fitting,
        mass=train.mass if train else None,
        loaded_mass=section.loaded_mass or gross,
        empty_mass=section.empty_mass or tare,
        wagon_length=wagon,
    )
