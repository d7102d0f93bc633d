"""What a section's timetable is given: fixed trains, windows, and the data of its intervals."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.core.rounding import round_half_up
from railspec.model.method import TRAIN_NUMBER
from railspec.model.schema import (
    DURATION,
    SPEED,
    STATION,
    TIME_OF_DAY,
    Choice,
    Measure,
    Record,
    Rows,
    Several,
    Words,
    slot,
    whole,
)

DAY = 1440
"""Minutes."""
_OPERATIONS = Several(Measure("min", 0, 60).usually(0.02, 10))
_BLOCK = Measure("m", 1, 5e4).usually(300, 6000)


class Heading(StrEnum):
    """Odd trains run from the first station to the last."""

    ODD = "odd"
    EVEN = "even"

    @classmethod
    def of(cls, sign: int) -> "Heading":
        return cls.ODD if sign > 0 else cls.EVEN


class FixedKind(StrEnum):
    PASSENGER = "passenger"
    PICKUP = "pickup"
    THROUGH = "through"


@frozen(kw_only=True, eq=False)
class Timing(Record):
    station: str = slot(STATION, N_("Station"))
    at: float | None = slot(TIME_OF_DAY, N_("Time of arrival, or of passing"), None)
    until: float | None = slot(TIME_OF_DAY, N_("Time of departure"), None)
    for_: float | None = slot(
        DURATION.usually(0.5, 120),
        N_("Length of the stop; where the times follow from a speed"),
        None,
    )


@frozen(kw_only=True, eq=False)
class FixedTrain(Record):
    number: int | None = slot(TRAIN_NUMBER, N_("Number"), None)
    name: str | None = slot(Words(), N_("Name; for a number with letters"), None)
    from_: str = slot(STATION, N_("From station"))
    departure: float = slot(TIME_OF_DAY, N_("Time of departure"))
    to: str = slot(STATION, N_("To station"))
    arrival: float | None = slot(
        TIME_OF_DAY, N_("Time of arrival; or it follows from a speed"), None
    )
    kind: FixedKind | None = slot(
        Choice(FixedKind), N_("Kind of train; pickup ones take the place of railspec's"), None
    )
    speed: float | None = slot(SPEED, N_("Running speed; in place of the section's"), None)
    every: float | None = slot(
        Measure("min", 2, DAY).usually(10, DAY), N_("Interval at which it is repeated"), None
    )
    trains: int | None = slot(
        whole(1, 720), N_("Trains in all at that interval; by default a whole day's"), None
    )
    stops: tuple[Timing, ...] = slot(Rows(Timing, "stop"), N_("Times on the way, in order"), ())

    @property
    def copies(self) -> dict[int | str, int]:
        """Each train that the row stands for, by its number: how much later it runs."""
        every = self.every or DAY
        later = [round_half_up(n * every) for n in range(self.trains or int(DAY // every))]
        if self.number is not None:
            return {self.number + 2 * n: minutes for n, minutes in enumerate(later)}
        return {f"{self.name}/{n + 1}" if n else str(self.name): it for n, it in enumerate(later)}

    @property
    def timings(self) -> list[tuple[str, int, int]]:
        """Each station that has a time, with its arrival and departure.

        An earlier time is the next day's.
        """
        given = [(s.station, s.at, s.at if s.until is None else s.until) for s in self.stops]
        time = round_half_up(self.departure) % DAY
        timings = [(self.from_, time, time)]
        for station, arrival, departure in (*given, (self.to, self.arrival, self.arrival)):
            if arrival is not None and departure is not None:
                arrives = time + (round_half_up(arrival) - time) % DAY
                time = arrives + (round_half_up(departure) - arrives) % DAY
                timings.append((station, arrives, time))
        return timings


@frozen(kw_only=True, eq=False)
class Window(Record):
    between: str = slot(STATION, N_("One end of the closed stretches"))
    and_: str = slot(STATION, N_("Their other end"))
    from_: float = slot(TIME_OF_DAY, N_("Time at which it begins"))
    until: float = slot(TIME_OF_DAY, N_("Time at which it ends"))
    track: Heading | None = slot(Choice(Heading), N_("The closed track; by default both"), None)

    @property
    def minutes(self) -> tuple[int, int]:
        start = round_half_up(self.from_) % DAY
        return start, start + ((round_half_up(self.until) - start) % DAY or DAY)


@frozen(kw_only=True, eq=False)
class IntervalData(Record):
    """An interval is worked out where its operations, or its blocks, are given."""

    train_length: float | None = slot(
        Measure("m", 10, 1e4).usually(100, 3000),
        N_("Length of a train; by default the train's"),
        None,
    )
    approach_speed: float | None = slot(SPEED, N_("Mean speed on the approach to a station"), None)
    approach_length: float | None = slot(_BLOCK, N_("Length of the approach block"), None)
    entry_length: float | None = slot(
        _BLOCK.usually(100, 3000), N_("Distance from the entry signal to the station's axis"), None
    )
    arrival_operations: tuple[float, ...] = slot(
        _OPERATIONS, N_("Times of the operations between opposing arrivals"), ()
    )
    crossing_operations: tuple[float, ...] = slot(
        _OPERATIONS, N_("Times of the operations of a crossing"), ()
    )
    following_operations: tuple[float, ...] = slot(
        _OPERATIONS, N_("Times of the operations between following trains"), ()
    )
    blocks: tuple[float, ...] = slot(
        Several(_BLOCK),
        N_("Lengths of the three blocks between following trains; or one for all"),
        (),
    )
    running_speed: float | None = slot(SPEED, N_("Mean speed over those blocks"), None)


INTERVAL_DATA = {
    "arrival_interval": "arrival_operations",
    "crossing_interval": "crossing_operations",
    "following_interval": "following_operations",
    "headway": "blocks",
}
"""The attribute that has each interval worked out."""
