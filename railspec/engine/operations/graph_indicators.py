"""The speeds of a graph's trains, the tracks that they take, and their locomotives."""

from collections.abc import Sequence
from typing import Any

from railspec.core.formulas import Apply, silently
from railspec.core.rounding import round_up
from railspec.engine.operations import formulas as f
from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.graph_results import LocomotiveLink, Locomotives, ThroughTrains
from railspec.engine.operations.idle import Event, match
from railspec.engine.operations.results import TimedTrain
from railspec.model.section import Section
from railspec.model.timetable import Heading


def speeds(
    section: Section, trains: Sequence[TimedTrain], apply: Apply = silently
) -> dict[str, Any]:
    """The fields of `TrainIndicators`."""
    km = way = standing = 0.0
    for train in trains:
        first, last = (section.gates[train.stops[end].station] for end in (0, -1))
        km += abs(section.distances[last] - section.distances[first])
        way += train.stops[-1].arrival - train.stops[0].departure
        standing += sum(stop.departure - stop.arrival for stop in train.stops)
    values = {f.train_km: round(km, 9), f.on_the_way: way / 60, f.in_motion: (way - standing) / 60}
    for formula in (f.SECTIONAL_SPEED, f.TECHNICAL_SPEED, f.SPEED_RATIO) if trains else ():
        values[formula.result] = float(apply(formula, values))
    return {
        "trains": len(trains),
        "train_km": values[f.train_km],
        "total_time": values[f.on_the_way],
        "running_time": values[f.in_motion],
        "stops": sum(stop.departure > stop.arrival for it in trains for stop in it.stops),
        "sectional_speed": values.get(f.V_sec),
        "technical_speed": values.get(f.V_tech),
        "speed_ratio": values.get(f.SPEED_RATIO.result),
    }


def through_trains(
    section: Section, rules: Rules, trains: Sequence[TimedTrain], wanted: int, apply: Apply
) -> ThroughTrains:
    figures, alone = speeds(section, trains, apply), 0
    for train in trains:
        first, last = sorted(section.gates[train.stops[end].station] for end in (0, -1))
        running = rules.running[1 if train.direction is Heading.ODD else -1]
        alone += sum(running[first:last]) + rules.to_start + rules.to_stop
    odd = sum(train.direction is Heading.ODD for train in trains)
    return ThroughTrains(
        **figures,
        wanted=wanted,
        odd_trains=odd,
        even_trains=len(trains) - odd,
        best_sectional_speed=60 * figures["train_km"] / alone if alone else None,
    )


def tracks_used(section: Section, trains: Sequence[TimedTrain]) -> dict[str, int]:
    """The most trains that each station holds in one minute."""
    tallies: dict[str, sets.Tally] = dict.fromkeys(section.names, ())
    for stop in (stop for train in trains for stop in train.stops):
        minutes = sets.span(int(stop.arrival), int(stop.departure))
        tallies[stop.station] = sets.counted(tallies[stop.station], minutes)
    return {name: len(tally) for name, tally in tallies.items()}


def locomotives(section: Section, trains: Sequence[TimedTrain], apply: Apply) -> Locomotives | None:
    """None without a turnaround time, or where the trains do not pair off from yard to yard."""
    links = []
    whole_way = all(len(train.stops) == len(section.names) for train in trains)
    for yard in (section.points[0], section.points[-1]):
        ends = [(n, it.stops[0], it.stops[-1]) for n, it in enumerate(trains)]
        coming = [
            Event(int(end.arrival), 1, n) for n, _start, end in ends if end.station == yard.name
        ]
        going = [Event(int(it.departure), 1, n) for n, it, _end in ends if it.station == yard.name]
        least = section.turnaround_at(yard)
        if least is None or not (whole_way and coming and len(coming) == len(going)):
            return None
        # A locomotive waits for a train just as a wagon does.
        links += [
            LocomotiveLink(
                yard=yard.name,
                arrives_with=trains[int(it.arrives_with)].number,
                arrival=it.arrival,
                leaves_with=trains[int(it.leaves_with)].number,
                departure=it.departure,
                wait=it.departure - it.arrival,
            )
            for it in match(coming, going, round_up(least))
        ]
    figures, waiting = speeds(section, trains), sum(link.wait for link in links) / 60
    values = {
        f.train_km: figures["train_km"],
        f.on_the_way: figures["total_time"],
        f.at_yards: waiting,
    }
    fleet = round(apply(f.FLEET, values))  # whole, for the day repeats
    daily_run = float(apply(f.DAILY_RUN, {**values, f.fleet: fleet}))
    return Locomotives(links=tuple(links), time_at_yards=waiting, fleet=fleet, daily_run=daily_run)
