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
    Obstacle,
    ObstacleCause,
    Schemes,
    Standing,
    Stop,
    TimedTrain,
    TrainKind,
)
from railspec.engine.operations.scheduling import Plan, Roster, events, schedule, standing_minutes
from railspec.engine.operations.services import Path
from railspec.engine.operations.through_trains import Graph, lay_through
from railspec.model.section import PickupScheme, Section
from railspec.model.timetable import DAY, Heading


@frozen
class Day:
    pickups: Plan
    schemes: Schemes | None
    blocks: BlockDay
    through: Sequence[Path] = ()
    obstacle: Obstacle | None = None
    """To some of the through trains."""

    @property
    def paths(self) -> list[Path]:
        return [*self.pickups.paths, *self.blocks.paths, *self.through]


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
            raise NoTimetable(
                Obstacle(cause=ObstacleCause.TOO_MANY_TRAINS, kind=kind, trains=trains)
            )
    first = None if section.first_departure is None else round(section.first_departure) % DAY

    def lay_blocks(occupancy: Occupancy) -> BlockDay:
        day = BlockDay(section, occupancy)
        for train in blocks:
            day.lay(train)
        return day

    plan, schemes = schedule(rosters, fixed, first, section.scheme, section.hold_pickup_trains)
    if own:
        best = Schemes(first_yard=None, last_yard=None, best=plan.scheme)
        return Day(own, schemes or best, lay_blocks(fixed.with_trains(own.paths)))
    try:
        return Day(plan, schemes, lay_blocks(fixed.with_trains(plan.paths)))
    except NoTimetable:
        laid = lay_blocks(fixed.with_trains(()))
        return Day(
            *schedule(rosters, laid.occupancy, first, section.scheme, section.hold_pickup_trains),
            laid,
        )


def with_through_trains(section: Section, day: Day, fixed: Occupancy) -> Day:
    """Pickup trains make way for them, unless the author has set their times or their scheme."""
    plan = day.pickups
    free = not section.own_pickups and section.scheme in (None, PickupScheme.BEST)
    graph = lay_through(section, fixed.with_trains(day.paths), plan.paths if free else ())
    if graph.pickups:
        minutes = standing_minutes(graph.pickups, fixed.rules.handling)
        plan = evolve(plan, paths=tuple(graph.pickups), wagon_minutes=minutes)
    obstacle = _no_room(section, graph) if graph.left_out else None
    return evolve(day, pickups=plan, through=graph.through, obstacle=obstacle)


def _no_room(section: Section, graph: Graph) -> Obstacle:
    """The stretch with the fewest minutes left in which a train that was left out could enter."""
    occupancy, rules, (service, window, _alone) = (
        graph.occupancy,
        graph.occupancy.rules,
        graph.left_out[0],
    )
    sign = service.sign

    def room(stretch: int) -> tuple[int, int]:
        run = rules.run(stretch, sign, stretch == service.stretches[0], False)
        taken = sum(rules.running[way][stretch] for way in (1, -1))
        return occupancy.entries(stretch, sign, [run], 0, DAY)[0].bit_count(), -taken

    stretch = min(service.stretches, key=room)
    for slot in graph.left_out:
        first, way = slot.service.stretches[0], slot.service.sign
        bare = Occupancy(rules)
        for closure in occupancy.closures:
            bare.close(closure)
        run = rules.run(first, way, True, False)
        if (
            section.evenly_spaced
            and not bare.entries(first, way, [run], slot.window.start, len(window))[0]
        ):
            stretch, sign = first, way  # a window shuts out its whole share of the day
    full = (n for n in section.wayside if occupancy.room(n, 0, DAY).bit_count() < DAY)
    return Obstacle(
        cause=ObstacleCause.NO_ROOM,
        stretch=stretch + 1,
        direction=Heading.of(sign),
        kind=TrainKind.THROUGH,
        trains=len(graph.through),
        windows=occupancy.closures_of(stretch, sign),
        stations=tuple(section.names[n] for n in full if n - stretch in (0, 1)),
    )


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
        TrainKind.THROUGH: method.first_through_number,
        TrainKind.PICKUP: method.first_pickup_number,
        TrainKind.TRIP: method.first_trip_number,
        TrainKind.BLOCK: method.first_block_number,
    }
    used = {number for train in section.fixed_trains for number in train.copies}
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
                arrives_with=numbers[int(group.arrives_with)],
                leaves_with=numbers[int(group.leaves_with)],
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
