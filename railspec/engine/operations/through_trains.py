"""Lays the through trains for the least time on their way, by simulated annealing.

Each is first put on its quickest path. Then, again and again, a few neighbouring trains are taken
out and laid anew in a random order; a worse graph is kept at first, and ever less often. The random
numbers are seeded and the work is counted, so the same input gives the same graph.
"""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from attrs import field

from railspec.core import progress
from railspec.core.classes import define
from railspec.core.i18n import _
from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.quickest_path import PathFinder
from railspec.engine.operations.results import TrainKind
from railspec.engine.operations.scheduling import standing_minutes
from railspec.engine.operations.services import Path, Service, calls_between
from railspec.model.section import Section
from railspec.model.timetable import DAY

_WORK_A_TRAIN, _MOST_WORK = 17_000, 900_000
"""Stretches that the search may go over."""
_LEFT_OUT = 3000.0
"""Minutes, for a train with no path: more than any that it could lose."""
_OVER_CREW_TIME = 20
"""For each minute over."""
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 1.6, 0.16
"""The loss that is kept about one time in three, as a share of what one train costs another."""
_PICKUP_LEEWAY = 90
"""Minutes by which a pickup train may be moved to make way."""


class Slot(NamedTuple):
    service: Service
    window: range
    """The minutes at which it may leave."""
    alone: int
    """Its time on an empty line."""


class Graph(NamedTuple):
    through: list[Path]
    left_out: list[Slot]
    pickups: list[Path]
    occupancy: Occupancy


def stage(section: Section) -> str:
    return _("laying the trains of `{name}`", name=section.name)


def lay_through(section: Section, occupancy: Occupancy, pickups: Sequence[Path]) -> Graph:
    """`occupancy` has every other train. `pickups` are those of them that may make way."""
    rules, pairs, last = occupancy.rules, section.through_pairs, len(section.points) - 1
    slots = []
    for path in pickups:
        pinned = section.first_departure is not None and path is pickups[0]
        leeway = 0 if pinned else _PICKUP_LEEWAY
        window = range(path.start - leeway, path.start + leeway + 1)
        slots.append(Slot(path.service, window, path.service.unhindered(rules).duration))
    for k in range(pairs):
        window = range(math.ceil(k * DAY / pairs), math.ceil((k + 1) * DAY / pairs))
        for ends in ((0, last), (last, 0)):
            service = Service(TrainKind.THROUGH, calls_between(*ends))
            slots.append(Slot(service, window, service.unhindered(rules).duration))
    paths: list[Path | None] = [*pickups, *[None] * (2 * pairs)]
    search = _Search(section, slots, len(pickups), occupancy.with_trains(()), paths)
    search.run()
    own = list(zip(slots, search.paths, strict=True))[len(pickups) :]
    return Graph(
        through=[path for _slot, path in own if path],
        left_out=[slot for slot, path in own if path is None],
        pickups=[path for path in search.paths[: len(pickups)] if path],
        occupancy=search.occupancy,
    )


@define
class _Search:
    section: Section
    slots: Sequence[Slot]
    pickups: int
    """The first so many slots are theirs."""
    occupancy: Occupancy
    paths: list[Path | None]
    _finder: PathFinder = field(factory=PathFinder)
    _random: Callable[[], float] = field(factory=lambda: Random(1520).random)
    """Only `random` is promised to give the same numbers in every version of Python."""

    def run(self) -> None:
        standing = self._standing(self.paths)
        for n in range(self.pickups, len(self.slots)):
            self.paths[n] = self._lay(n, self.occupancy, DAY - 1)
        budget = min(_WORK_A_TRAIN * len(self.slots), _MOST_WORK)
        rules = self.occupancy.rules
        holds_stretch = rules.single_track or rules.following is not None
        unit = self.slots[-1].alone / len(rules.running[1]) if holds_stretch else rules.headway
        losses = list(map(self._loss, range(len(self.slots)), self.paths))
        best, told = (sum(losses) + standing, self.occupancy, self.paths), 0.0
        while (share := self._finder.sweeps / budget) < 1 and any(losses[self.pickups :]):
            if share >= told:
                progress.tell(stage(self.section), share)
                told += 0.01
            temperature = (
                unit * _FIRST_TEMPERATURE * (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** share
            )
            chosen = self._neighbours(losses)
            allowed = sum(losses[n] for n in chosen) - temperature * math.log(1 - self._random())
            if not (relaid := self._relaid(chosen, allowed)):
                continue
            occupancy, paths, own = relaid
            if min(chosen) < self.pickups:
                if sum(own.values()) + (now := self._standing(paths)) - standing > allowed:
                    continue
                standing = now
            self.occupancy, self.paths = occupancy, paths
            for n, loss in own.items():
                losses[n] = loss
            if sum(losses) + standing < best[0]:
                best = sum(losses) + standing, occupancy, paths
        _cost, self.occupancy, self.paths = best

    def _relaid(
        self, chosen: list[int], allowed: float
    ) -> tuple[Occupancy, list[Path | None], dict[int, float]] | None:
        """With the loss of each train; None as soon as they lose more than is allowed."""
        occupancy, paths, losses = self.occupancy.with_trains(()), list(self.paths), {}
        for path in filter(None, (paths[n] for n in chosen)):
            occupancy.remove(path)
        for n in chosen:
            weight = self._weight(n)
            paths[n] = self._lay(n, occupancy, min(int(allowed / weight), DAY - 1), vary=True)
            losses[n] = self._loss(n, paths[n])
            if (allowed := allowed - losses[n]) < 0:
                return None
        return occupancy, paths, losses

    def _lay(self, n: int, occupancy: Occupancy, slack: int, vary: bool = False) -> Path | None:
        service, window, alone = self.slots[n]
        if n >= self.pickups and not self.section.evenly_spaced and vary:
            start = window.start + int(DAY * (self._random() - 0.5) ** 3 * 4)
            window = range(start, start + max(len(window), 60))
        # The quickest path of one train is not always the best for all: try a part of the window.
        if vary and self._random() < 0.15:
            cut = int(self._random() * len(window))
            window = window[cut:] if self._random() < 0.5 else window[: cut + 1]
        choose = sets.lowest if self._random() < 0.5 else sets.highest
        if path := self._finder.find(service, occupancy, window, alone, slack, choose):
            occupancy.add(path)
        return path

    def _neighbours(self, losses: Sequence[float]) -> list[int]:
        """A train that loses time, and those that are near it at one of its stations."""
        draws = (int(self._random() * len(losses)) for _draw in range(2))
        seed = max(draws, key=losses.__getitem__)
        service, window, alone = self.slots[seed]
        position = int(self._random() * len(service.calls))
        if (waiting := self.paths[seed]) and self._random() < 0.7:
            # Mostly, where it waits long.
            waits = [d - a for a, d in zip(waiting.arrivals, waiting.departures, strict=True)]
            position = max(range(len(waits)), key=lambda n: (waits[n] + 1) * self._random())
        station = service.calls[position].station

        def time_of(n: int) -> float:
            own = self.slots[n].service
            if path := self.paths[n]:
                return path.departures[own.position(station)]
            share = own.position(station) / len(own.stretches)
            return self.slots[n].window.start + len(window) / 2 + 1.3 * alone * share

        time = time_of(seed)
        apart = [abs((time_of(n) - time + DAY / 2) % DAY - DAY / 2) for n in range(len(losses))]
        order = sorted(range(len(losses)), key=lambda n: apart[n] * (0.5 + self._random()))
        chosen = order[: 2 + int(self._random() * 5)]
        return sorted(chosen, key=lambda n: self._random() - (self.paths[n] is None) / 2)

    def _weight(self, n: int) -> float:
        """A minute of a through train is one of a full train's wagons."""
        load = self.slots[n].service.mean_load
        return max(load, 1) / self.section.train_size if n < self.pickups else 1

    def _loss(self, n: int, path: Path | None) -> float:
        if path is None:
            return math.inf if n < self.pickups else _LEFT_OUT
        alone = self.slots[n].alone
        over = max(path.duration - max(self.occupancy.rules.crew, alone), 0)
        return min(
            (path.duration - alone) * self._weight(n) + _OVER_CREW_TIME * over, _LEFT_OUT / 2
        )

    def _standing(self, paths: Sequence[Path | None]) -> float:
        pickups = list(filter(None, paths[: self.pickups]))
        minutes = standing_minutes(pickups, self.occupancy.rules.handling)
        return minutes / self.section.train_size if pickups else 0
