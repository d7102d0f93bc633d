"""Which flows should leave in block trains, and on which days."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, combinations

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Bindings
from railspec.core.formulas import Working
from railspec.core.rounding import DUST, round_down
from railspec.engine.operations import formulas as f
from railspec.engine.operations.flows import local_flows
from railspec.engine.operations.results import BlockTrain, LoadingGroup, Rejection
from railspec.model.section import BlockTrains, Flow, Section

CALENDAR_DAYS = 10


def find_block_trains(section: Section, wagon_length: float | None) -> list[BlockTrain]:
    """All that were tested, the rejected too; largest single loader first."""
    terms = section.block_trains
    if terms is None:
        return []
    loading: dict[tuple[str | None, str], Counter[int]] = defaultdict(Counter)
    for flow in local_flows(section):
        if not flow.empty and section.is_wayside(flow.from_):
            loading[flow.cargo, flow.to][section.gates[flow.from_]] += flow.wagons
    tested = [
        train
        for (cargo, to), daily in loading.items()
        for train in _Flow(section, terms, wagon_length, cargo, to, daily).trains()
    ]
    tested.sort(key=lambda train: -max(group.daily_wagons for group in train.groups))
    calendars = spread_over_days([round(train.per_month / 3) for train in tested])
    return [
        train if train.reason else evolve(train, calendar=calendar)
        for train, calendar in zip(tested, calendars, strict=True)
    ]


def takes(train: BlockTrain, flow: Flow) -> bool:
    same = not flow.empty and (flow.cargo, flow.to) == (train.cargo, train.to)
    return same and any(group.station == flow.from_ for group in train.groups)


@frozen
class _Flow:
    """One cargo to one destination, from every station that loads it."""

    section: Section
    terms: BlockTrains
    wagon_length: float | None
    cargo: str | None
    to: str
    daily: Mapping[int, int]

    @property
    def size(self) -> int:
        return self.terms.train_size or self.section.train_size

    def _fills(self, stations: Sequence[int]) -> bool:
        daily = sum(self.daily[station] for station in stations)
        return daily * self.section.method.gathering_time >= self.size - DUST

    def trains(self) -> Iterator[BlockTrain]:
        small = sorted(station for station in self.daily if not self._fills([station]))
        yield from (self._tested([station]) for station in self.daily if station not in small)
        if self.cargo is None:
            return
        distances = self.section.distances
        joinings = sorted(
            filter(self._fills, (*combinations(small, 2), *combinations(small, 3))),
            key=lambda group: (distances[group[-1]] - distances[group[0]], len(group)),
        )
        free, failed = set(small), []
        for stations in joinings:
            if free.issuperset(stations):
                train = self._tested(stations)
                if train.reason is None:
                    free.difference_update(stations)
                    yield train
                else:
                    failed.append((stations, train))
        # What is left is accounted for once: by its nearest joining, or as too small.
        for stations, train in failed:
            if free.issuperset(stations):
                free.difference_update(stations)
                yield train
        if free:
            yield evolve(self._untested(sorted(free)), reason=Rejection.TOO_SMALL)

    def _untested(self, stations: Sequence[int]) -> BlockTrain:
        ordered = sorted(stations, reverse=self.section.gates[self.to] < min(stations))
        daily = [self.daily[station] for station in ordered]
        groups = (
            LoadingGroup(
                station=self.section.names[s], daily_wagons=n, wagons=share, loading_time=None
            )
            for s, n, share in zip(ordered, daily, _apportion(self.size, daily), strict=True)
        )
        return BlockTrain(
            cargo=self.cargo,
            to=self.to,
            stepped=len(daily) > 1,
            daily_wagons=sum(daily),
            groups=tuple(groups),
        )

    def _yard_savings(self) -> tuple[float, ...]:
        """Of the yards on the way. The destination is not passed."""
        savings, name = [], self.section.station(self.to).beyond
        while name is not None:
            station = self.section.station(name)
            savings.append(station.saving)
            name = station.beyond
        return tuple(filter(None, reversed(savings)))

    def _tested(self, stations: Sequence[int]) -> BlockTrain:
        train, destination = self._untested(stations), self.section.station(self.to)
        unloads = destination.unloading_capacity
        if self.cargo is None:
            return evolve(train, reason=Rejection.NO_CARGO)
        if not self._yard_savings():
            return evolve(train, reason=Rejection.NO_YARD)
        if unloads is not None and unloads < self.size:
            return evolve(train, reason=Rejection.CANNOT_UNLOAD)
        working = Working(f.MANUALS)
        cost, saving = self._economics(train, working)
        train = evolve(train, extra_cost=cost, saving=saving)
        if saving < cost - DUST:
            return evolve(train, reason=Rejection.DOES_NOT_PAY, steps=tuple(working.steps))
        values = {f.U: train.daily_wagons, f.days: self.terms.month, f.m_b: self.size}
        per_month = round_down(working.apply(f.PER_MONTH, values))
        return evolve(
            train,
            groups=tuple(self._timed(group, working) for group in train.groups),
            per_month=per_month,
            steps=tuple(working.steps),
        )

    def _economics(self, train: BlockTrain, working: Working) -> tuple[float, float]:
        section, terms = self.section, self.terms
        last, yard = (
            section.distances[section.gates[n]] for n in (train.groups[-1].station, self.to)
        )
        values: Bindings = {
            f.U: train.daily_wagons,
            f.e: terms.wagon_rate,
            f.e_l: terms.locomotive_rate,
            f.t_b: (terms.loading_idle, terms.unloading_idle),
            f.t_p: (terms.plain_loading_idle, terms.plain_unloading_idle),
            f.t_s: (terms.loading_shunting_saved, terms.unloading_shunting_saved),
            f.t_y: self._yard_savings(),
            f.L: abs(yard - last) + (section.station(self.to).yard_distance or 0),
            f.V_p: terms.pickup_speed,
            f.V_b: terms.speed,
            f.t_j: terms.joining_time,
            f.U_j: tuple(accumulate(group.daily_wagons for group in train.groups[:-1])),
        }
        cost = working.apply(f.EXTRA_COST, values)
        if not train.stepped:
            return cost, working.apply(f.SAVING, values)
        joining = working.apply(f.JOINING_COST, values)
        return cost, working.apply(f.STEPPED_SAVING, {**values, f.E_j: joining})

    def _timed(self, group: LoadingGroup, working: Working) -> LoadingGroup:
        station = self.section.station(group.station)
        if station.front is None or station.loading_time is None or self.wagon_length is None:
            return group
        values = {
            f.m_g: group.wagons,
            f.l_w: self.wagon_length,
            f.t_f: station.loading_time,
            f.l_f: station.front,
        }
        return evolve(group, loading_time=working.apply(f.LOADING_TIME, values, group.station))


def _apportion(size: int, daily: Sequence[int]) -> list[int]:
    """Whole wagons in proportion to loading, by the largest remainders."""
    shares = [divmod(size * wagons, sum(daily)) for wagons in daily]
    by_remainder = sorted(range(len(daily)), key=lambda n: -shares[n][1])
    extra = by_remainder[: size - sum(whole for whole, _ in shares)]
    return [whole + (n in extra) for n, (whole, _) in enumerate(shares)]


def spread_over_days(counts: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Over ten days. Neither one flow's days nor the days' totals differ by more than a train."""
    days, totals = range(CALENDAR_DAYS), Counter[int]()
    for trains in counts:
        daily, left = divmod(trains, CALENDAR_DAYS)
        light = [day for day in days if totals[day] == min(totals[n] for n in days)]
        taken, rest = ([], light) if left <= len(light) else (light, sorted({*days} - {*light}))
        more = left - len(taken)
        totals.update(taken := [*taken, *(rest[n * len(rest) // more] for n in range(more))])
        yield tuple(daily + (day in taken) for day in days)
