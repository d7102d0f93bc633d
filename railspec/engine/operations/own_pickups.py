"""Pickup trains whose times the author gives: their wagons, and whether the times suffice."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import evolve

from railspec.engine.operations.conditions import NoTimetable, Rules
from railspec.engine.operations.flows import Move
from railspec.engine.operations.pickup import Area, Traffic
from railspec.engine.operations.results import DrawnScheme, Obstacle, ObstacleCause, TimeShortage
from railspec.engine.operations.scheduling import Plan, standing_minutes
from railspec.engine.operations.services import Path
from railspec.model.section import Section
from railspec.model.timetable import Heading


def loaded_plan(section: Section, traffic: Traffic, given: Sequence[Path]) -> Plan:
    paths = [path for sign in (1, -1) for path in _loaded(section, traffic, given, sign)]
    minutes = standing_minutes(paths, traffic.rules.handling)
    return Plan(tuple(paths), minutes, minutes, DrawnScheme.OWN)


def _loaded(section: Section, traffic: Traffic, given: Sequence[Path], sign: int) -> Iterator[Path]:
    """Each flow is shared evenly among the trains that stop at both its ends."""
    area, way = Area(None, section.wayside), Heading.of(sign)
    moves, paths = traffic.of(area, sign), [path for path in given if path.service.sign == sign]

    def serves(train: int, move: Move) -> bool:
        return {move.origin, move.destination} <= set(paths[train].stops)

    for move in moves:
        if not any(serves(train, move) for train in range(len(paths))):
            ends = section.names[move.origin], section.names[move.destination]
            raise NoTimetable(
                Obstacle(cause=ObstacleCause.NOT_SERVED, direction=way, stations=ends)
            )
    if (shares := traffic.share_out(moves, len(paths), sign, serves)) is None:
        raise NoTimetable(
            Obstacle(cause=ObstacleCause.OVERLOADED, direction=way, trains=len(paths))
        )
    for path, share in zip(paths, shares, strict=True):
        service = evolve(traffic.service(share, area, sign), number=path.service.number)
        yield evolve(path, service=service)


def time_shortages(section: Section, rules: Rules, path: Path) -> Iterator[TimeShortage]:
    """Running times are held from stop to stop: where it passes, its times are only estimated."""
    service, number = path.service, path.service.number or 0
    for near, far in pairwise(map(service.position, path.stops)):
        call, running = service.calls[far], rules.running[service.sign]
        least = sum(running[it] for it in service.stretches[near:far])
        times = {
            True: (
                path.arrivals[far] - path.departures[near],
                least + rules.to_start + rules.to_stop,
            ),
            False: (path.departures[far] - path.arrivals[far], call.dwell or 0),
        }
        for on_the_way, (given, needed) in times.items():
            if given < needed:
                yield TimeShortage(number, section.names[call.station], on_the_way, given, needed)
