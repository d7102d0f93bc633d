"""The whole calculation of a section."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import attrs

from railspec.core import progress
from railspec.core.formulas import Apply, Working, silently
from railspec.core.i18n import worded
from railspec.core.rounding import round_up
from railspec.engine.capacity.sections import section_capacity
from railspec.engine.line.results import LineResult
from railspec.engine.operations import (
    conditions,
    flows,
    graph_indicators,
    own_pickups,
    through_trains,
    working_day,
)
from railspec.engine.operations import formulas as f
from railspec.engine.operations.block_trains import CALENDAR_DAYS, find_block_trains, takes
from railspec.engine.operations.conditions import TrainLimits
from railspec.engine.operations.conflicts import conflicts
from railspec.engine.operations.fixed_trains import lay_fixed
from railspec.engine.operations.flows import Move, count
from railspec.engine.operations.graph_results import Intervals, OneTrain, TrainIndicators
from railspec.engine.operations.pickup import Area, Traffic
from railspec.engine.operations.results import (
    MOST_TRAINS,
    BlockTrain,
    DirectionWork,
    EmptyFlow,
    FewerTrains,
    Hold,
    Imbalance,
    Indicators,
    Obstacle,
    ObstacleCause,
    SectionResult,
    Standing,
    StationResult,
    StationWork,
    StretchLoad,
    TimedTrain,
    TrainKind,
)
from railspec.engine.operations.scheduling import Roster
from railspec.engine.operations.services import Path
from railspec.engine.operations.zones import Arrangement, arrange
from railspec.engine.traction.results import TrainResult
from railspec.model.equipment import EmptiesPlan
from railspec.model.section import Section
from railspec.model.timetable import Heading

_TOPICS = ("running", "intervals", "routed", "trains", "scheme", "indicators", "speeds", "fleet")


def calculate_section(
    section: Section, line: LineResult | None, train: TrainResult | None
) -> SectionResult:
    if section.through_pairs:
        progress.tell(through_trains.stage(section), 0)
    work: dict[str, Working] = {topic: Working(f.MANUALS) for topic in _TOPICS}
    names = section.names
    running = conditions.running_times(section, line, train, work["running"].apply)
    worked = conditions.worked_intervals(section, train, work["intervals"].apply)
    rules = conditions.rules_of(section, running, worked)
    limits = conditions.limits_of(section, train, work["trains"].apply)

    tested = find_block_trains(section, limits.wagon_length)
    blocks = [block for block in tested if block.reason is None]
    busiest = max(range(CALENDAR_DAYS), key=lambda n: sum(block.calendar[n] for block in blocks))
    todays = [block for block in blocks for _ in range(block.calendar[busiest])]

    left = [flow for flow in flows.local_flows(section) if not any(takes(b, flow) for b in blocks)]
    moves = flows.as_moves(section, left)
    saves = (section.empties_plan or section.method.empties_plan) is EmptiesPlan.FEWEST_TRAINS
    allowed = limits.without_size if section.longer_trains else limits
    traffic = Traffic(moves, section.distances, allowed, rules, saves)
    imbalances = tuple[Imbalance, ...]()
    if not traffic.derives_empties:
        imbalances = tuple(flows.imbalances(section, moves))
        traffic = attrs.evolve(traffic, moves=flows.with_kinds_assigned(moves, section.wayside))
    occupancy, fixed = lay_fixed(section, rules)
    numbers = {number for train in section.own_pickups for number in train.copies}
    given = [path for path in fixed if path.service.number in numbers]

    def plan(rosters: Sequence[Roster]) -> working_day.Day:
        if imbalances:
            raise conditions.NoTimetable(Obstacle(cause=ObstacleCause.UNBALANCED))
        own = own_pickups.loaded_plan(section, traffic, given) if given else None
        planned = working_day.plan_day(section, rosters, todays, occupancy, own)
        if obstacle := _stall(section, line, train, planned):
            raise conditions.NoTimetable(obstacle)
        return planned

    chosen, proposal = arrange(section, traffic, plan)
    odd, even = (
        _direction(section, traffic, limits, chosen, s, work["trains"].apply) for s in (1, -1)
    )
    by_yard = sum(
        m.wagons for m in moves if any(traffic.changes_zone(m, a.stations) for a in chosen.areas)
    )
    moves = [*moves, *(move for area in chosen.areas for move in traffic.empties(area.stations))]
    first, last = _exchanges(odd, even, work["scheme"].apply)
    if chosen.day and section.through_pairs:
        day = working_day.with_through_trains(section, chosen.day, occupancy)
        chosen = attrs.evolve(
            chosen, day=day, obstacle=day.obstacle or _stall(section, line, train, day)
        )
    pickups = chosen.day.pickups.paths if chosen.day else ()
    others = [path for path in fixed if not (pickups and path in given)]
    timed, standing = _timetable(section, chosen.day, others)
    timetable = tuple(sorted(timed.values(), key=_order))
    through = [it for it in timetable if it.kind is TrainKind.THROUGH]
    own_through = [path for path in fixed if path.service.kind is TrainKind.THROUGH]
    wanted = 2 * section.through_pairs + len(own_through)

    def indicators(stations: Collection[int], apply: Apply = silently) -> dict[str, Any]:
        hours = sum(
            group.wagon_hours for station in stations for group in standing.get(station, ())
        )
        routed = sum(
            g.wagons for b in todays for g in b.groups if section.gates[g.station] in stations
        )
        return attrs.asdict(
            _indicators(moves, stations, routed, hours if chosen.day else None, apply)
        )

    return SectionResult(
        **indicators(section.wayside, work["indicators"].apply),
        completed=chosen.obstacle is None,
        obstacle=chosen.obstacle,
        length=section.distances[-1],
        cargo_work=tuple(flows.cargo_work(section)),
        empties=tuple(
            EmptyFlow(wagons=m.wagons, from_=names[m.origin], to=names[m.destination], in_=m.kind)
            for m in moves
            if m.empty
        ),
        block_trains=tuple(blocks),
        rejected_block_trains=tuple(block for block in tested if block.reason),
        routed_share=_routed_share(section, blocks, work["routed"].apply),
        busiest_day=busiest + 1 if blocks else None,
        odd=odd,
        even=even,
        zones=chosen.zones(section),
        proposal=proposal,
        first_end_exchange=first,
        last_end_exchange=last,
        short_interval_at=names[-1] if first > last else names[0],
        schemes=chosen.day.schemes if chosen.day else None,
        scheme=chosen.day.pickups.drawn if chosen.day else None,
        pickup_wagon_hours=chosen.wagon_hours,
        timetable=timetable,
        stations={
            names[n]: StationResult(**indicators({n}), standing=tuple(standing.get(n, ())))
            for n in section.wayside
        },
        intervals=_intervals(rules),
        capacity=section_capacity(section, rules, _pairs(section, timed, odd, even)),
        through=graph_indicators.through_trains(
            section, rules, through, wanted, work["speeds"].apply
        ),
        all_trains=TrainIndicators(**graph_indicators.speeds(section, timetable)),
        train_indicators=tuple(
            OneTrain(number=it.number, **graph_indicators.speeds(section, [it])) for it in timetable
        ),
        locomotives=graph_indicators.locomotives(section, through, work["fleet"].apply),
        tracks_used=graph_indicators.tracks_used(section, timetable),
        holds=tuple(
            Hold(train=timed[path].number, station=names[call.station], time=call.dwell)
            for path in pickups
            for call in path.service.calls
            if call.dwell and call.dwell > rules.shunting
        ),
        model=section,
        imbalances=imbalances,
        conflicts=tuple(conflicts(fixed, occupancy)),
        wagons_by_yard=by_yard,
        empties_derived=traffic.derives_empties,
        trains_saved_by_empties=_saved_by_empties(traffic, chosen.areas),
        time_shortages=tuple(
            it
            for p in (*(pickups if given else ()), *own_through)
            for it in own_pickups.time_shortages(section, rules, p)
        ),
        block_size_limit=limits.loaded_wagons,
        steps={topic: tuple(working.steps) for topic, working in work.items()},
    )


def _stall(
    section: Section, line: LineResult | None, train: TrainResult | None, day: working_day.Day
) -> Obstacle | None:
    """The train must get away from every stop that the day has."""
    try:
        for stops in dict.fromkeys(path.stops for path in day.paths):
            if line and train:
                conditions.try_run(section, line, train, stops)
    except conditions.NoTimetable as failure:
        return failure.obstacle
    return None


def _order(train: TimedTrain) -> tuple[int, int, str]:
    number = str(train.number)
    return list(TrainKind).index(train.kind), len(number), number


def _intervals(rules: conditions.Rules) -> Intervals:
    return Intervals(
        headway=rules.headway if rules.following is None else None,
        following_interval=rules.following,
        crossing_interval=rules.crossing if rules.single_track else None,
        arrival_interval=rules.arrivals if rules.single_track else None,
        time_to_start=rules.to_start,
        time_to_stop=rules.to_stop,
    )


def _pairs(
    section: Section, timed: Mapping[Path, TimedTrain], odd: DirectionWork, even: DirectionWork
) -> dict[TrainKind, float]:
    """Of each kind: the most that any stretch has one way. Those with no path count too."""
    counts = Counter(
        (it.kind, it.direction, stretch)
        for path, it in timed.items()
        if it.kind is not TrainKind.THROUGH or path.service.number
        for stretch in path.service.stretches
    )
    pairs: dict[TrainKind, float] = {
        kind: max((n for key, n in counts.items() if key[0] is kind), default=0)
        for kind in TrainKind
    }
    pairs[TrainKind.THROUGH] += section.through_pairs
    pairs[TrainKind.PICKUP] = max(odd.trains, even.trains)
    return pairs


def _routed_share(section: Section, blocks: Sequence[BlockTrain], apply: Apply) -> float:
    if not blocks:
        return 0.0
    loading = sum(row.loaded_odd + row.loaded_even for row in flows.cargo_work(section))
    daily = tuple(block.daily_wagons for block in blocks)
    return float(apply(f.ROUTED_SHARE, {f.U: daily, f.U_all: loading}))


def _direction(
    section: Section,
    traffic: Traffic,
    limits: TrainLimits,
    chosen: Arrangement,
    sign: int,
    apply: Apply,
) -> DirectionWork:
    moves: list[Move] = []
    by_count, fewer = attrs.evolve(traffic, limits=limits), list[FewerTrains]()
    for area in chosen.areas:
        subject = ", ".join(filter(None, (area.name, worded(Heading.of(sign)))))
        own = traffic.of(area, sign)
        by_count.least_trains(own, apply, subject)
        moves += own
        fewer += _fewer_trains(by_count, own, area, sign)
    stretches = []
    for index, (near, far) in enumerate(pairwise(section.names)):
        load = count(move for move in moves if move.crosses(index))
        stretches.append(
            StretchLoad(
                from_=near,
                to=far,
                length=round(section.distances[index + 1] - section.distances[index], 9),
                loaded=load.loaded,
                empty=load.empty,
                wagons=load.total,
                running_time=traffic.rules.running[sign][index],
            )
        )
    counts = [stretch.wagons for stretch in stretches]
    return DirectionWork(
        trains=sum(pair[sign < 0] for pair in chosen.trains),
        fewer_trains=tuple(fewer),
        heaviest_stretch=counts.index(max(counts)) + 1,
        stretches=tuple(stretches),
        stations={
            name: StationWork(
                dropped=count(move for move in moves if move.destination == index),
                picked=count(move for move in moves if move.origin == index),
            )
            for index, name in enumerate(section.names)
        },
    )


def _fewer_trains(
    traffic: Traffic, moves: Sequence[Move], area: Area, sign: int
) -> Iterator[FewerTrains]:
    limits, (wagons, mass) = traffic.limits, traffic.heaviest(moves)
    if not 1 < (by_count := round_up(wagons / limits.size)) <= MOST_TRAINS:
        return
    freed = attrs.evolve(traffic, limits=limits.without_size)
    tried = range(freed.least_trains(moves), by_count)
    yield FewerTrains(
        zone=area.name,
        by_count=by_count,
        trains=next((n for n in tried if freed.share_out(moves, n, sign)), by_count),
        wagons=round(wagons),
        fitting_wagons=limits.fitting,
        mass=mass if limits.mass else None,
        mass_limit=limits.mass,
    )


def _saved_by_empties(traffic: Traffic, areas: Sequence[Area]) -> int:
    def trains(saves: bool) -> int:
        tried = attrs.evolve(traffic, saves_trains=saves)
        return sum(tried.least_trains(tried.of(area, sign)) for area in areas for sign in (1, -1))

    return trains(False) - trains(True)


def _exchanges(odd: DirectionWork, even: DirectionWork, apply: Apply) -> tuple[int, int]:
    counts = {
        f.N1: odd.stretches[0].wagons,
        f.N2: odd.stretches[-1].wagons,
        f.N3: even.stretches[-1].wagons,
        f.N4: even.stretches[0].wagons,
    }
    return round(apply(f.FIRST_EXCHANGE, counts)), round(apply(f.LAST_EXCHANGE, counts))


def _timetable(
    section: Section, planned: working_day.Day | None, fixed: Sequence[Path]
) -> tuple[dict[Path, TimedTrain], Mapping[int, Sequence[Standing]]]:
    own = planned.paths if planned else []
    tied = section.fixed_trains or section.windows or section.first_departure is not None
    shift = 0 if tied or section.through_pairs else working_day.best_shift(own)
    trains = working_day.numbered(section, [*own, *fixed], shift)
    return trains, working_day.standing(planned, trains, shift) if planned else {}


def _indicators(
    moves: Sequence[Move], stations: Collection[int], routed: int, hours: float | None, apply: Apply
) -> Indicators:
    """`routed` wagons come empty and leave loaded, in block trains."""
    dropped = count(move for move in moves if move.destination in stations)
    loaded = count(move for move in moves if move.origin in stations).loaded + routed
    local, operations = dropped.total + routed, loaded + dropped.loaded
    values = {f.n_l: local, f.U_l: loaded, f.U_u: dropped.loaded, f.B: hours}
    timed = hours is not None
    return Indicators(
        local_wagons=local,
        loaded=loaded,
        unloaded=dropped.loaded,
        operations=operations,
        double_operations=float(apply(f.DOUBLE_OPERATIONS, values)) if local else None,
        wagon_hours=hours,
        mean_idle=float(apply(f.MEAN_IDLE, values)) if timed and local else None,
        idle_per_operation=float(apply(f.IDLE_PER_OPERATION, values))
        if timed and operations
        else None,
    )
