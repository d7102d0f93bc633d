"""Times the pickup trains for the fewest wagon-hours.

The two textbook schemes are laid first, from several times of day. The best of them are then
improved one train at a time: that train is tried at every minute, round all the others. For one
pair of trains on an empty double track, this is the exact optimum.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np
from attrs import evolve

from railspec.core.classes import define, frozen
from railspec.core.expressions import Array
from railspec.engine.operations.conditions import NoTimetable, Rules
from railspec.engine.operations.idle import Event, match, wagon_minutes
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.paths import MINUTES, Minutes, find_paths
from railspec.engine.operations.pickup import Area
from railspec.engine.operations.results import DrawnScheme, Scheme, Schemes
from railspec.engine.operations.services import Path, Service
from railspec.model.section import PickupScheme
from railspec.model.timetable import DAY

_EFFORT = 4000
"""Calls at stations that the search may time. Work is counted, so the result is repeatable."""
_MOST_STARTS = 24
_OVER_CREW_TIME = 1e6
"""Wagon-minutes for each minute over: more than any saving."""


@frozen
class Roster:
    """The pickup trains of one area."""

    area: Area
    odd: Sequence[Service]
    even: Sequence[Service]


@frozen
class Plan:
    paths: tuple[Path, ...]
    wagon_minutes: int
    cost: float
    """With the delays of wagons in trains, so that standing is not merely hidden on the way."""
    drawn: DrawnScheme | None = None

    @property
    def scheme(self) -> Scheme:
        odd, even = (next((p.start for p in self.paths if p.service.sign == s), 0) for s in (1, -1))
        return Scheme(offset=(even - odd) % DAY, wagon_hours=self.wagon_minutes / 60)


Events = tuple[list[Event], list[Event]]
"""Drops, and pickups."""


def events(paths: Sequence[Path]) -> dict[int, dict[str | None, Events]]:
    """By wayside station and kind of wagon. An event's train is its position in `paths`."""
    found: dict[int, dict[str | None, Events]] = defaultdict(lambda: defaultdict(lambda: ([], [])))
    for train, path in enumerate(paths):
        calls = zip(path.service.calls, path.arrivals, path.departures, strict=True)
        for call, arrival, departure in list(calls)[1:-1]:
            for kind, dropped, picked in call.exchanges:
                drops, pickups = found[call.station][kind]
                drops.append(Event(arrival, dropped, train))
                pickups.append(Event(departure, picked, train))
    return found


def standing_with(
    others: Sequence[Path], service: Service, arrivals: Minutes, departures: Minutes, rules: Rules
) -> Minutes:
    """Wagon-minutes at the stations where a train works, for each column of its times."""
    known = events(others)
    total: Minutes = np.zeros(arrivals.shape[1], dtype=np.int64)
    for position, call in list(enumerate(service.calls))[1:-1]:
        if call.dwell is not None:
            own = {kind: counts for kind, *counts in call.exchanges}
            for kind in own.keys() | known[call.station].keys():
                dropped, picked = own.get(kind, (0, 0))
                drop, pickup = (arrivals[position], dropped), (departures[position], picked)
                total += wagon_minutes(*known[call.station][kind], rules.handling, drop, pickup)
    return total


def standing_minutes(paths: Sequence[Path], handling: int) -> int:
    pools = (both for kinds in events(paths).values() for both in kinds.values())
    return round(60 * sum(group.wagon_hours for both in pools for group in match(*both, handling)))


def _held(path: Path, others: Sequence[Path], rules: Rules) -> Iterator[Service]:
    """The train with one stop made longer: until wagons that were left there are ready."""
    service, known, aboard = path.service, events([path, *others]), 0
    spare = rules.crew - service.unhindered(rules).duration
    for position, call in enumerate(service.calls[:-1]):
        aboard -= call.dropped.total
        if position and call.picked.total and call.dwell is not None:
            drops = (
                it for drops, _picks in known[call.station].values() for it in drops if it.wagons
            )
            waits = {(it.time - path.arrivals[position] + rules.handling) % DAY for it in drops}
            for dwell in sorted(it for it in waits if it <= rules.handling):
                if 0 < (more := dwell - call.dwell) <= spare:
                    calls = list(service.calls)
                    calls[position] = call._replace(dwell=dwell)
                    yield evolve(service, calls=tuple(calls), held=service.held + aboard * more)
        aboard += call.picked.total


def schedule(
    rosters: Sequence[Roster],
    occupancy: Occupancy,
    first_departure: int | None,
    wanted: PickupScheme | None = None,
    holds: bool = False,
) -> tuple[Plan, Schemes | None]:
    if wanted is PickupScheme.RULE:
        trains = (service for roster in rosters for service in (*roster.odd, *roster.even))
        ends = (call for service in trains for call in (service.calls[0], service.calls[-1]))
        lead = sum((c.picked.total + c.dropped.total) * (-1 if c.station else 1) for c in ends)
        wanted = PickupScheme.FUNNEL_DOWN if lead > 0 else PickupScheme.FUNNEL_UP
    at_last = {PickupScheme.FUNNEL_DOWN: True, PickupScheme.FUNNEL_UP: False, None: None}
    return _Search(rosters, occupancy, first_departure, at_last.get(wanted), holds).run()


@define
class _Search:
    rosters: Sequence[Roster]
    occupancy: Occupancy
    first_departure: int | None
    at_last: bool | None
    """Where the author wants the short interval; None leaves it to the search."""
    holds: bool
    spent: int = 0

    @property
    def rules(self) -> Rules:
        return self.occupancy.rules

    def run(self) -> tuple[Plan, Schemes | None]:
        services = [service for r in self.rosters for service in (*r.odd, *r.even)]
        if not services:
            return Plan((), 0, 0), None
        textbook = self._textbook_plans(sum(len(service.calls) for service in services))
        seeds = sorted(
            (plan for plans in textbook.values() for plan in plans), key=lambda p: p.cost
        )
        found = list(seeds)
        for seed in seeds:
            found.append(self._improved(seed))
            if self.spent > _EFFORT:
                break
        first, last = (
            min(textbook[at], key=lambda p: p.cost, default=None) for at in (False, True)
        )
        # Within the crew's time, the plan that is handed over never loses to a textbook one.
        within = [plan for plan in (first, last) if plan and plan.cost < _OVER_CREW_TIME]
        most = min((plan.wagon_minutes for plan in within), default=np.inf)
        best = min((plan for plan in found if plan.wagon_minutes <= most), key=lambda p: p.cost)
        if self.holds:
            best = self._with_holds(best)
        if len({service.sign for service in services}) < 2:
            return best, None
        chosen = best if self.at_last is None else (last if self.at_last else first) or best
        funnels = {DrawnScheme.FUNNEL_UP: first, DrawnScheme.FUNNEL_DOWN: last}
        same = (name for name, plan in funnels.items() if plan and plan.scheme == chosen.scheme)
        return evolve(chosen, drawn=next(same, DrawnScheme.BEST)), Schemes(
            first_yard=first.scheme if first else None,
            last_yard=last.scheme if last else None,
            best=best.scheme,
        )

    def _textbook_plans(self, calls: int) -> dict[bool, list[Plan]]:
        """By whether the short interval is at the last yard."""
        if self.first_departure is not None or self.occupancy.is_empty:
            starts = [self.first_departure or 0]
        else:
            count = min(max(_EFFORT // (5 * calls), 1), _MOST_STARTS)
            starts = [DAY * n // count for n in range(count)]
        plans: dict[bool, list[Plan]] = {False: [], True: []}
        failure = None
        for start in starts:
            for at_last, found in plans.items():
                try:
                    found.append(self._textbook(start, at_last))
                except NoTimetable as error:
                    failure = failure or error
        if failure and not (any(plans.values()) if self.at_last is None else plans[self.at_last]):
            raise failure
        return plans

    def _textbook(self, start: int, at_last: bool) -> Plan:
        """Pairs evenly through the day, each with the handling time between its two trains."""
        laid: list[Path] = []
        occupancy = self.occupancy.with_trains(())

        def lay(service: Service, wanted: int, position: int = 0, by_arrival: bool = False) -> Path:
            paths = find_paths(service, occupancy)
            self.spent += len(service.calls)
            if by_arrival:
                off = (wanted - paths.arrivals[position]) % DAY
            else:
                off = (paths.departures[position] - wanted) % DAY
            pinned = not laid and self.first_departure is not None
            costs = off if pinned else off + self._delay_cost(service, paths.delays, weight=1)
            laid.append(paths.leaving_at(paths.cheapest(costs)))
            occupancy.add(laid[-1])
            return laid[-1]

        for number, roster in enumerate(self.rosters):
            pairs = list(zip_longest(roster.odd, roster.even))
            station = roster.area.stations[-1 if at_last else 0]
            for index, (odd, even) in enumerate(pairs):
                time = start + round(DAY * (index + number / len(self.rosters)) / len(pairs))
                path = lay(odd or even, time)
                if odd and even:
                    own, other = odd.position(station), even.position(station)
                    if at_last:
                        lay(even, path.arrivals[own] + self.rules.handling, other)
                    else:
                        lay(
                            even, path.departures[own] - self.rules.handling, other, by_arrival=True
                        )
        return self._plan(laid)

    def _delay_cost(self, service: Service, delays: Minutes, weight: float | None = None) -> Array:
        alone = service.unhindered(self.rules).duration
        over = np.maximum(delays - max(self.rules.crew - alone, 0), 0)
        cost: Array = delays * (weight or max(service.mean_load, 1)) + over * _OVER_CREW_TIME
        cost += service.held
        return cost

    def _path_cost(self, path: Path) -> float:
        delay = path.duration - path.service.unhindered(self.rules).duration
        return float(self._delay_cost(path.service, np.array([delay]))[0])

    def _plan(self, paths: Sequence[Path]) -> Plan:
        minutes = standing_minutes(paths, self.rules.handling)
        return Plan(tuple(paths), minutes, minutes + sum(map(self._path_cost, paths)))

    def _improved(self, plan: Plan) -> Plan:
        paths = list(plan.paths)
        settled, index, allowance = 0, len(paths) - 1, self.spent + _EFFORT
        while settled < len(paths) and self.spent < allowance:
            better = self._retimed(index, paths)
            paths[index], settled = better or paths[index], 1 if better else settled + 1
            index = (index - 1) % len(paths)
        return self._plan(paths)

    def _with_holds(self, plan: Plan) -> Plan:
        """Each hold must save more standing than it costs the wagons in the train."""
        allowance = self.spent + 4 * _EFFORT
        while self.spent < allowance:
            tried = []
            for index, path in enumerate(plan.paths):
                others = [*plan.paths[:index], *plan.paths[index + 1 :]]
                for service in _held(path, others, self.rules):
                    if self.spent < allowance and (
                        held := self._retimed(index, plan.paths, service)
                    ):
                        tried.append(self._plan([*others[:index], held, *others[index:]]))
            better = [
                it for it in tried if it.cost < plan.cost and it.wagon_minutes < plan.wagon_minutes
            ]
            if not better:
                break
            plan = self._improved(min(better, key=lambda it: it.cost))
        return plan

    def _retimed(
        self, index: int, paths: Sequence[Path], service: Service | None = None
    ) -> Path | None:
        """The train at its best minute, if that is better than where it is."""
        current, others = paths[index], [*paths[:index], *paths[index + 1 :]]
        service = service or current.service
        self.spent += 2 * len(service.calls)
        try:
            options = find_paths(service, self.occupancy.with_trains(others))
        except NoTimetable:  # only where it is to be held, and no station has the room
            return None
        arrivals = np.column_stack([options.arrivals, current.arrivals])
        departures = np.column_stack([options.departures, current.departures])
        standing = standing_with(others, service, arrivals, departures, self.rules)
        costs = standing[:-1] + self._delay_cost(service, options.delays)
        if index == 0 and self.first_departure is not None:
            costs[current.start != MINUTES] = np.inf
        minute = options.cheapest(costs)
        gain = standing[-1] + self._path_cost(current) - costs[minute]
        return options.leaving_at(minute) if options.possible[minute] and gain > 1e-6 else None
