"""The whole working day: every train timed and numbered, and the wagons that stand between them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from attrs import evolve

from railspec.core.classes import frozen
from railspec.engine.operations.block_train_times import BlockDay
from railspec.engine.operations.conditions import NoTimetable
from railspec.engine.operations.idle import match
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.results import (
    MOST_TRAINS,
    BlockTrain,
    Hindrance,
    Obstacle,
    Schemes,
    Standing,
    Stop,
    TimedTrain,
    TrainKind,
)
from railspec.engine.operations.scheduling import Plan, Roster, events, schedule
from railspec.engine.operations.services import Path
from railspec.model.section import DAY, Heading, Section


@frozen
class Day:
    pickups: Plan
    schemes: Schemes | None
    blocks: BlockDay


def plan_day(
    section: Section,
    rosters: Sequence[Roster],
    blocks: Sequence[BlockTrain],
    fixed: Occupancy,
    own: Plan | None = None,
) -> Day:
    """Pickup trains first, as they run every day; block trains first only if nothing else fits."""
    pickups = max(sum(len(r.odd) for r in rosters), sum(len(r.even) for r in rosters))
    for kind, trains in ((TrainKind.PICKUP, pickups), (TrainKind.BLOCK, len(blocks))):
        if trains > MOST_TRAINS:
            raise NoTimetable(Obstacle(cause=Hindrance.TOO_MANY_TRAINS, kind=kind, trains=trains))
    first = None if section.first_departure is None else round(section.first_departure) % DAY

    def lay_blocks(line: Occupancy) -> BlockDay:
        day = BlockDay(section, line)
        for train in blocks:
            day.lay(train)
        return day

    plan, schemes = schedule(rosters, fixed, first, section.scheme)
    if own:
        best = Schemes(first_yard=None, last_yard=None, best=plan.scheme)
        return Day(own, schemes or best, lay_blocks(fixed.with_trains(own.paths)))
    try:
        return Day(plan, schemes, lay_blocks(fixed.with_trains(plan.paths)))
    except NoTimetable:
        laid = lay_blocks(fixed.with_trains(()))
        return Day(*schedule(rosters, laid.line, first, section.scheme), laid)


def best_shift(paths: Sequence[Path]) -> int:
    """Where nothing ties the day to the clock: the hour that keeps most trains off midnight."""

    def awkwardness(shift: int) -> tuple[int, int]:
        spans = [((path.start + shift) % DAY, path.duration) for path in paths]
        margins = [min(start, DAY - start - duration) for start, duration in spans]
        return sum(margin < 30 for margin in margins), -min(margins, default=0)

    return min(range(0, DAY, 60), key=awkwardness)


def numbered(section: Section, paths: Sequence[Path], shift: int) -> dict[Path, TimedTrain]:
    """By kind, in order of departure: odd numbers for odd trains, and even for even."""
    method = section.method
    firsts = {
        TrainKind.PICKUP: method.first_pickup_number,
        TrainKind.TRIP: method.first_trip_number,
        TrainKind.BLOCK: method.first_block_number,
    }
    used = {train.number for train in section.fixed_trains}
    trains, first = {}, round(section.first_departure or 0)
    for path in sorted(paths, key=lambda path: (path.start + shift - first) % DAY):
        service, number = path.service, path.service.number
        if number is None:
            free = (n for n in count(firsts[service.kind]) if n not in used)
            number = next(n for n in free if n % 2 == (service.sign > 0))
            used.add(number)
        today = path.shifted((path.start + shift) % DAY - path.start)
        stops = (
            Stop(
                station=section.names[c.station],
                arrival=a,
                departure=d,
                dropped=c.dropped,
                picked=c.picked,
            )
            for c, a, d in zip(service.calls, today.arrivals, today.departures, strict=True)
        )
        trains[path] = TimedTrain(
            number=number,
            kind=service.kind,
            direction=Heading.of(service.sign),
            zone=service.zone,
            stops=tuple(stops),
        )
    return trains


def standing(day: Day, trains: dict[Path, TimedTrain], shift: int) -> dict[int, list[Standing]]:
    """By station."""
    pickups = [path.shifted(shift) for path in day.pickups.paths]
    numbers = [trains[path].number for path in day.pickups.paths]
    found: dict[int, list[Standing]] = defaultdict(list)
    for station, kinds in events(pickups).items():
        groups = (
            evolve(
                group,
                in_=kind,
                arrives_with=numbers[group.arrives_with],
                leaves_with=numbers[group.leaves_with],
            )
            for kind, both in kinds.items()
            for group in match(*both, day.blocks.rules.handling)
        )
        found[station] += sorted(groups, key=lambda group: (group.arrival, group.departure))
    for loading in day.blocks.loadings:
        arrival, minutes = (loading.arrival + shift) % DAY, loading.taken_by.start - loading.arrival
        found[loading.station].append(
            Standing(
                wagons=loading.wagons,
                arrives_with=trains[loading.brought_by].number,
                arrival=arrival,
                leaves_with=trains[loading.taken_by].number,
                departure=arrival + minutes,
                wagon_hours=loading.wagons * minutes / 60,
                loading_until=arrival + loading.minutes,
            )
        )
    return found
