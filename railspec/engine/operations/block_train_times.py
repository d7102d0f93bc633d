"""Times a block train's day: its empties in, its groups together, and the train out."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from attrs import field

from railspec.core.classes import define, frozen
from railspec.core.expressions import Array
from railspec.core.rounding import round_up
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.minute_sets import as_mask, span
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.paths import MINUTES, Minutes, Paths, find_paths
from railspec.engine.operations.results import BlockTrain, LoadingGroup, TrainKind, Wagons
from railspec.engine.operations.services import Call, Path, Service, calls_between
from railspec.model.section import Section
from railspec.model.timetable import DAY

_FRONT_IN_USE = 1e6
"""Wagon-minutes for each minute in which two groups would need one loading front."""
_CLEARANCE = 45
"""Minutes. Among equal timings, the one that keeps this far from other trains is taken."""


@frozen
class Loading:
    """A group at its station, from the train that brings it to the one that takes it."""

    station: int
    wagons: int
    minutes: int
    brought_by: Path
    taken_by: Path

    @property
    def arrival(self) -> int:
        return self.brought_by.arrivals[self.brought_by.service.position(self.station)]


@frozen
class _Group:
    station: int
    wagons: int
    loading: int
    ready: int
    """After its empties arrive: loading, and the handling time at least."""


@define
class BlockDay:
    section: Section
    occupancy: Occupancy
    paths: list[Path] = field(factory=list)
    loadings: list[Loading] = field(factory=list)
    _fronts: dict[int, int] = field(factory=lambda: defaultdict(int))
    """The minutes in which each station's is in use."""

    @property
    def rules(self) -> Rules:
        return self.occupancy.rules

    @property
    def joining(self) -> int:
        assert self.section.block_trains is not None
        return round_up(60 * self.section.block_trains.joining_time)

    def lay(self, train: BlockTrain) -> None:
        groups = [self._group(group) for group in train.groups]
        yard = self.section.gates[train.to]
        legs = _legs(groups, yard)
        options = find_paths(self._empties(groups, yard), self.occupancy)
        costs = self._costs(options, groups, [find_paths(leg, self.occupancy) for leg in legs])
        brought = self._add(options.leaving_at(options.cheapest(costs)))
        joined = 0
        for group, leg in zip(groups, legs, strict=True):
            arrival = brought.arrivals[brought.service.position(group.station)]
            time, onward = max(arrival + group.ready, joined), find_paths(leg, self.occupancy)
            taken = self._add(onward.leaving_at(time + int(onward.soonest()[time % DAY])))
            joined = taken.arrivals[-1] + self.joining
            self._fronts[group.station] |= span(arrival, arrival + group.loading - 1)
            self.loadings.append(
                Loading(group.station, group.wagons, group.loading, brought, taken)
            )

    def _group(self, group: LoadingGroup) -> _Group:
        loading = round_up(60 * (group.loading_time or 0))
        ready = max(loading, self.rules.handling)
        return _Group(self.section.gates[group.station], group.wagons, loading, ready)

    def _add(self, path: Path) -> Path:
        self.occupancy.add(path)
        self.paths.append(path)
        return path

    def _empties(self, groups: Sequence[_Group], yard: int) -> Service:
        terms = self.section.block_trains
        if terms and terms.empties_from:
            yard = self.section.gates[terms.empties_from]
        all_wagons = Wagons(empty=sum(group.wagons for group in groups))
        drops = [Call(g.station, self.rules.shunting, Wagons(empty=g.wagons)) for g in groups]
        farthest = max((group.station for group in groups), key=lambda station: abs(station - yard))
        return Service(
            TrainKind.TRIP, calls_between(yard, farthest, Call(yard, picked=all_wagons), *drops)
        )

    def _costs(self, empties: Paths, groups: Sequence[_Group], legs: Sequence[Paths]) -> Array:
        """Wagon-minutes of the whole chain, for each minute at which the empties might leave."""
        costs = empties.delays * empties.service.mean_load + self._crowding(empties)
        joined: Minutes = np.zeros(DAY, dtype=np.int64)
        for group, leg in zip(groups, legs, strict=True):
            arrival = empties.arrivals[empties.service.position(group.station)]
            ready = np.maximum(arrival + group.ready, joined)
            leaves = ready + leg.soonest()[ready % DAY]
            column = leaves % DAY
            costs += group.wagons * (leaves - arrival) + leg.delays[column] * leg.service.mean_load
            costs += self._crowding(leg)[column] + self._front_cost(group, arrival)
            joined = leaves + leg.arrivals[-1][column] - column + self.joining
        return costs

    def _front_cost(self, group: _Group, arrival: Minutes) -> Array:
        """Keeps loadings apart; and close up, so that the rest of the day is left in one piece."""
        busy = as_mask(self._fronts[group.station])
        if not busy.any() or not group.loading:
            return np.zeros(DAY)
        used = np.concatenate([[0], np.tile(busy, 2).cumsum()])
        start = arrival % DAY
        overlap = used[start + min(group.loading, DAY)] - used[start]
        last_busy = np.maximum.accumulate(np.where(np.tile(busy, 2), np.arange(2 * DAY), 0))[DAY:]
        idle = (MINUTES + DAY - last_busy)[start]
        cost: Array = _FRONT_IN_USE * overlap + group.wagons * idle
        return cost

    def _crowding(self, paths: Paths) -> Array:
        crowding = np.zeros(DAY)
        for stretch, enters in zip(paths.service.stretches, paths.departures, strict=False):
            near = 0
            for first, last in self.occupancy.passages(stretch, (1, -1)):
                near |= span(first - 2 * _CLEARANCE, last + _CLEARANCE)
            crowding += as_mask(near)[enters % DAY]
        return crowding / 1000


def _legs(groups: Sequence[_Group], yard: int) -> list[Service]:
    """A trip train takes the groups so far to the next station; the whole goes as the block."""
    legs, wagons = [], 0
    for group, (start, end) in zip(
        groups, pairwise([*(g.station for g in groups), yard]), strict=True
    ):
        wagons += group.wagons
        load = Wagons(loaded=wagons)
        calls = calls_between(start, end, Call(start, picked=load), Call(end, dropped=load))
        legs.append(Service(TrainKind.BLOCK if end == yard else TrainKind.TRIP, calls))
    return legs
