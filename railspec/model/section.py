"""A section between two yards: its stations, flows of wagons, and what its trains work round."""

from enum import StrEnum
from functools import cached_property

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.core.spelling import first_spellings
from railspec.model.equipment import EmptiesPlan, Signalling, Traction
from railspec.model.line import Line
from railspec.model.line_tables import REMOVAL
from railspec.model.method import (
    FOLLOWING,
    INTERVAL,
    MAINTENANCE,
    PACKET_SHARE,
    RELIABILITY,
    Method,
)
from railspec.model.schema import (
    DURATION,
    OPERATION,
    SHORT_TIME,
    SPEED,
    STATION,
    TIME_OF_DAY,
    TRACK_LENGTH,
    Choice,
    Crossed,
    Declared,
    Flag,
    Measure,
    Nested,
    Record,
    Reference,
    Rows,
    Table,
    Words,
    slot,
    whole,
)
from railspec.model.timetable import FixedKind, FixedTrain, IntervalData, Window
from railspec.model.train import MARGIN, Train

DISTANCE = Measure("km", -2e4, 2e4).usually(0.3, 12_000)
_HOURS = Measure("h", 0, 240)
_IDLE = _HOURS.usually(2, 120)
_SHUNTING = _HOURS.usually(0.05, 5)
SECTIONAL_SPEED = SPEED.usually(8, 140)
_RATE = Measure("UAH/h", 0, 1e6)
_TRAIN_SIZE = whole(1, 500).usually(5, 150)
_RUNNING_TIME = Measure("min", 0.1, 720).usually(1, 120)
_TURNAROUND = Measure("min", 0, 1440).usually(10, 600)
_WAGON_MASS = Measure("t", 1, 500).usually(8, 250)


class PickupScheme(StrEnum):
    BEST = "best"
    RULE = "rule"
    FUNNEL_DOWN = "funnel_down"
    FUNNEL_UP = "funnel_up"


@frozen(kw_only=True, eq=False)
class Station(Record):
    name: str = slot(STATION, N_("Name"))
    at: float | None = slot(DISTANCE, N_("Distance along the section"), None)
    beyond: str | None = slot(STATION, N_("The station that it lies beyond, outside"), None)
    distance: float | None = slot(
        Measure("km", 0.001, 2e4).usually(1, 5000), N_("Distance from that station"), None
    )
    saving: float | None = slot(
        _HOURS.usually(0.5, 24), N_("Time saved by a wagon that passes this yard"), None
    )
    front: float | None = slot(
        Measure("m", 1, 1e4).usually(20, 2000), N_("Length of the loading front"), None
    )
    loading_time: float | None = slot(
        _HOURS.usually(0.25, 24), N_("Time to load one frontful"), None
    )
    unloading_capacity: int | None = slot(whole(0, 10_000), N_("Wagons it unloads a day"), None)
    yard_distance: float | None = slot(
        Measure("km", 0, 2000).usually(1, 500),
        N_("Distance from its own yard; for a wayside station outside"),
        None,
    )
    odd_time: float | None = slot(
        _RUNNING_TIME, N_("Odd running time; over the stretch that ends here, at full speed"), None
    )
    even_time: float | None = slot(_RUNNING_TIME, N_("Even running time; the same"), None)
    odd_passenger_time: float | None = slot(
        _RUNNING_TIME, N_("Odd running time of passenger trains"), None
    )
    even_passenger_time: float | None = slot(
        _RUNNING_TIME, N_("Even running time of passenger trains"), None
    )
    tracks: int | None = slot(
        whole(1, 100).usually(1, 40), N_("Tracks; the main ones too. By default no limit"), None
    )
    turnaround_time: float | None = slot(
        _TURNAROUND,
        N_("Least turnaround of a locomotive; at a yard, in place of the section's"),
        None,
    )

    def time(self, sign: int, passenger: bool = False) -> float | None:
        if passenger:
            return self.odd_passenger_time if sign > 0 else self.even_passenger_time
        return self.odd_time if sign > 0 else self.even_time


@frozen(kw_only=True, eq=False)
class Flow(Record):
    wagons: int = slot(whole(0, 2000).usually(1, 500), N_("Wagons a day"))
    empty: bool = slot(Flag(), N_("They run empty"), False)
    from_: str = slot(STATION, N_("From station"))
    to: str = slot(STATION, N_("To station"))
    cargo: str | None = slot(Words(), N_("Cargo"), None)
    in_: str | None = slot(Words(), N_("Kind of wagon"), None)


def _spelt_alike(flows: tuple[Flow, ...]) -> tuple[Flow, ...]:
    """Excel capitalises a cell unasked, and `Gondola` must not become a second kind of wagon."""
    cargo = first_spellings(flow.cargo for flow in flows if flow.cargo)
    kinds = first_spellings(flow.in_ for flow in flows if flow.in_)
    return tuple(
        evolve(flow, cargo=cargo.get(flow.cargo or ""), in_=kinds.get(flow.in_ or ""))
        for flow in flows
    )


@frozen(kw_only=True, eq=False)
class BlockTrains(Record):
    speed: float = slot(SECTIONAL_SPEED, N_("Sectional speed of block trains"))
    pickup_speed: float = slot(SECTIONAL_SPEED, N_("Sectional speed of pickup trains"))
    loading_idle: float = slot(_IDLE, N_("Idle time at loading, in a block train"))
    plain_loading_idle: float = slot(_IDLE, N_("Idle time at loading, otherwise"))
    loading_shunting_saved: float = slot(_SHUNTING, N_("Shunting saved at loading"))
    unloading_idle: float = slot(_IDLE, N_("Idle time at unloading, in a block train"))
    plain_unloading_idle: float = slot(_IDLE, N_("Idle time at unloading, otherwise"))
    unloading_shunting_saved: float = slot(_SHUNTING, N_("Shunting saved at unloading"))
    joining_time: float = slot(
        Measure("h", 0, 24).usually(0.1, 5), N_("Time to join a stepped train's groups")
    )
    wagon_rate: float = slot(_RATE.usually(0.5, 1000), N_("Cost of a wagon-hour"))
    locomotive_rate: float = slot(_RATE.usually(20, 50_000), N_("Cost of a locomotive-hour"))
    month: float = slot(Measure("d", 28, 31), N_("Length of the month"), 30.0)
    train_size: int | None = slot(
        _TRAIN_SIZE, N_("Wagons in a block train; in place of the section's"), None
    )
    empties_from: str | None = slot(
        STATION,
        N_("Yard that sends the empties; by default the one on the destination's side"),
        None,
    )


@frozen(kw_only=True, eq=False)
class Zone(Record):
    name: str = slot(Words(), N_("Name"))
    from_: str = slot(STATION, N_("First station"))
    to: str = slot(STATION, N_("Last station"))


@frozen(kw_only=True, eq=False)
class Section(Declared):
    kind = "section"

    stations: tuple[Station, ...] = slot(Rows(Station, "station"), N_("Stations, in order"))
    flows: tuple[Flow, ...] = slot(Table(Flow, "flow"), N_("Flows of wagons"), ())
    loading: tuple[Flow, ...] = slot(
        Table(Flow, "flow", Crossed("from", "to", "wagons")),
        N_("Loading; a row for each `station`, and a column for each destination"),
        (),
    )
    unloading: tuple[Flow, ...] = slot(
        Table(Flow, "flow", Crossed("to", "from", "wagons")),
        N_("Unloading; a row for each `station`, and a column for each origin"),
        (),
    )
    yard_to_yard: bool = slot(Flag(), N_("Wagons from yard to yard go in pickup trains"), False)
    empties_plan: EmptiesPlan | None = slot(
        Choice(EmptiesPlan), N_("Plan of empties; in place of the method's"), None
    )
    tracks: int = slot(whole(1, 2), N_("Main tracks"))
    traction: Traction | None = slot(Choice(Traction), N_("Traction; by default the train's"), None)
    running_speed: float | None = slot(
        SECTIONAL_SPEED, N_("Running speed; or name a line and a train"), None
    )
    odd_speed: float | None = slot(SECTIONAL_SPEED, N_("Running speed, odd direction"), None)
    even_speed: float | None = slot(SECTIONAL_SPEED, N_("Running speed, even direction"), None)
    margin: float | None = slot(MARGIN, N_("Margin on the running times of its train"), None)
    passenger_speed: float | None = slot(SPEED, N_("Running speed of passenger trains"), None)
    signalling: Signalling | None = slot(Choice(Signalling), N_("Signalling"), None)
    hand_worked_points: bool | None = slot(Flag(), N_("Points are worked by hand"), None)
    train_size: int = slot(_TRAIN_SIZE, N_("Most wagons in a train; needed with flows"), 0)
    longer_trains: bool = slot(
        Flag(), N_("Pickup trains may have more wagons, within the mass and the length"), False
    )
    scheme: PickupScheme | None = slot(
        Choice(PickupScheme), N_("Scheme of the pickup trains; by default `best`"), None
    )
    shunting_time: float = slot(
        DURATION.usually(5, 180),
        N_("Stop of a pickup train wherever it has work; needed with flows"),
        0.0,
    )
    handling_time: float = slot(
        Measure("min", 0, 4320).usually(30, 1440),
        N_("Least time from a wagon's arrival to its departure; needed with flows"),
        0.0,
    )
    crew_time: float | None = slot(
        Measure("min", 1, 2880).usually(60, 960),
        N_("Longest time of a pickup or through train on its way"),
        None,
    )
    first_departure: float | None = slot(
        TIME_OF_DAY,
        N_("Time at which the first odd pickup train leaves; or as soon after as it can"),
        None,
    )
    headway: float | None = slot(INTERVAL, N_("Headway; in place of the method's"), None)
    crossing_interval: float | None = slot(
        SHORT_TIME, N_("From an arrival to the opposing departure; in place of the method's"), None
    )
    arrival_interval: float | None = slot(
        SHORT_TIME, N_("Between opposing arrivals; in place of the method's"), None
    )
    following_interval: float | None = slot(SHORT_TIME, FOLLOWING, None)
    intervals: IntervalData | None = slot(
        Nested(IntervalData), N_("Data from which the intervals are worked out"), None
    )
    time_to_start: float | None = slot(
        SHORT_TIME, N_("Time added for a start; in place of the method's"), None
    )
    time_to_stop: float | None = slot(
        SHORT_TIME, N_("Time added for a stop; in place of the method's"), None
    )
    through_pairs: int = slot(whole(0, 360), N_("Pairs of through freight trains a day"), 0)
    evenly_spaced: bool = slot(
        Flag(), N_("Each through train leaves within its own share of the day"), True
    )
    hold_pickup_trains: bool = slot(
        Flag(), N_("A pickup train may be held where that saves wagon-hours"), False
    )
    turnaround_time: float | None = slot(
        _TURNAROUND, N_("Least turnaround of a locomotive; at either yard"), None
    )
    maintenance_time: float | None = slot(*MAINTENANCE, None)
    reliability: float | None = slot(*RELIABILITY, None)
    packet_share: float | None = slot(*PACKET_SHARE, None)
    passenger_pairs: float | None = slot(
        Measure("", 0, 720),
        N_("Pairs of passenger trains; for capacity. By default the fixed ones"),
        None,
    )
    passenger_removal: float | None = slot(REMOVAL, N_("Paths that a passenger train takes"), None)
    pickup_removal: float | None = slot(REMOVAL, N_("Paths that a pickup train takes"), None)
    line: Line | None = slot(Reference("line"), N_("Line, for running times"), None)
    train: Train | None = slot(
        Reference("train"), N_("Train, for its mass and running times"), None
    )
    useful_length: float | None = slot(
        TRACK_LENGTH, N_("Useful length of station tracks; in place of the train's"), None
    )
    locomotive_length: float | None = slot(
        Measure("m", 1, 500).usually(8, 120),
        N_("Length of the locomotive; in place of the train's"),
        None,
    )
    wagon_length: float | None = slot(
        Measure("m", 1, 100).usually(7, 35),
        N_("Length of a wagon; in place of the train's mean"),
        None,
    )
    loaded_mass: float | None = slot(
        _WAGON_MASS, N_("Gross mass of a loaded wagon; in place of the train's mean"), None
    )
    empty_mass: float | None = slot(
        _WAGON_MASS, N_("Mass of an empty wagon; in place of the train's mean"), None
    )
    block_trains: BlockTrains | None = slot(Nested(BlockTrains), N_("Test of block trains"), None)
    zones: tuple[Zone, ...] = slot(Rows(Zone, "zone"), N_("Zones with their own pickup trains"), ())
    fixed_trains: tuple[FixedTrain, ...] = slot(Rows(FixedTrain, "fixed"), N_("Fixed trains"), ())
    windows: tuple[Window, ...] = slot(Rows(Window, "window"), N_("Maintenance windows"), ())
    method: Method = slot(Reference("method"), N_("Method of calculation"), OPERATION)

    @cached_property
    def points(self) -> list[Station]:
        """The stations on the section itself, from the first yard to the last."""
        return [station for station in self.stations if station.at is not None]

    @cached_property
    def names(self) -> list[str]:
        return [station.name for station in self.points]

    @cached_property
    def distances(self) -> list[float]:
        """Of each of `points` from the first, km."""
        places = [station.at or 0.0 for station in self.points]
        return [round(abs(place - places[0]), 9) for place in places]

    @cached_property
    def gates(self) -> dict[str, int]:
        """For each station, the one of `points` by which its wagons enter and leave."""
        gates = {name: index for index, name in enumerate(self.names)}
        outside = [station for station in self.stations if station.beyond is not None]
        while reached := [s for s in outside if s.beyond in gates and s.name not in gates]:
            gates.update({station.name: gates[station.beyond or ""] for station in reached})
        return gates

    @property
    def wayside(self) -> range:
        return range(1, len(self.points) - 1)

    @property
    def running_line(self) -> Line | None:
        """The line whose runs give the running times, where they are not by `running_speed`."""
        timed = all(station.time(sign) for station in self.points[1:] for sign in (1, -1))
        if self.line or self.speed(1) or self.speed(-1) or self.train is None or timed:
            return self.line
        return self.train.line

    @cached_property
    def all_flows(self) -> tuple[Flow, ...]:
        """A flow between two wayside stations stands in both tables, and counts once."""
        loaded = {(flow.from_, flow.to) for flow in self.loading}
        unloaded = (flow for flow in self.unloading if (flow.from_, flow.to) not in loaded)
        return _spelt_alike((*self.flows, *self.loading, *unloaded))

    @property
    def own_pickups(self) -> list[FixedTrain]:
        return [train for train in self.fixed_trains if train.kind is FixedKind.PICKUP]

    @property
    def has_day_graph(self) -> bool:
        """It is about all of the day's trains and the capacity, and not local work alone."""
        asked = self.maintenance_time, self.reliability, self.packet_share, self.passenger_pairs
        given = any(train.kind is FixedKind.THROUGH for train in self.fixed_trains)
        return bool(self.through_pairs or given or not self.all_flows) or asked != (None,) * 4

    @property
    def semi_automatic(self) -> bool:
        return self.signalling is Signalling.SEMI_AUTOMATIC_BLOCK

    def turnaround_at(self, yard: Station) -> float | None:
        return self.turnaround_time if yard.turnaround_time is None else yard.turnaround_time

    def speed(self, sign: int) -> float | None:
        return (self.odd_speed if sign > 0 else self.even_speed) or self.running_speed

    def is_local(self, flow: Flow) -> bool:
        """The section's own trains carry it."""
        if self.is_wayside(flow.from_) or self.is_wayside(flow.to):
            return True
        return self.yard_to_yard and self.gates[flow.from_] != self.gates[flow.to]

    def is_wayside(self, name: str) -> bool:
        return self.gates[name] in self.wayside

    def station(self, name: str) -> Station:
        return next(station for station in self.stations if station.name == name)

    def span_of(self, zone: Zone) -> range:
        """Its wayside stations. A yard at its end is not among them."""
        first, last = sorted((self.gates[zone.from_], self.gates[zone.to]))
        return range(max(first, 1), min(last + 1, self.wayside.stop))
