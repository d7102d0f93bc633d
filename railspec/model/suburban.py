"""A suburban line out of one terminal, on double track."""

from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.method import INTERVAL, Method
from railspec.model.schema import (
    DURATION,
    OPERATION,
    SPEED,
    STATION,
    Choice,
    Declared,
    Measure,
    Record,
    Reference,
    Rows,
    Several,
    slot,
    whole,
)
from railspec.model.section import DISTANCE

_PEAK_SHARE = Measure("%", 0.1, 100).usually(3, 70)
_STOP_TIME = Measure("min", 0, 60).usually(0.2, 10)


class Pattern(StrEnum):
    PARALLEL = "parallel"
    ZONAL = "zonal"


@frozen(kw_only=True, eq=False)
class SuburbanStation(Record):
    name: str = slot(STATION, N_("Name"))
    at: float = slot(DISTANCE, N_("Distance along the line"))
    passengers: int | None = slot(
        whole(0, 10**7).usually(0, 500_000),
        N_("Passengers a day, one way, on the stretch up to it"),
        None,
    )
    peak_share: float | None = slot(
        _PEAK_SHARE, N_("Their peak share; in place of the line's"), None
    )
    stop_time: float | None = slot(_STOP_TIME, N_("Its stop time; in place of the line's"), None)


@frozen(kw_only=True, eq=False)
class Suburban(Declared):
    kind = "suburban"

    stations: tuple[SuburbanStation, ...] = slot(
        Rows(SuburbanStation, "station"), N_("Stations, from the terminal")
    )
    capacity: int = slot(whole(10, 10_000).usually(50, 3000), N_("Passengers in a train"))
    peak_share: float = slot(_PEAK_SHARE, N_("Share of the day's passengers in the peak hour"))
    running_speed: float = slot(SPEED.usually(15, 200), N_("Running speed, without stops"))
    headway: float = slot(INTERVAL, N_("Least interval between trains"))
    stop_time: float = slot(_STOP_TIME, N_("Time that a stop costs, with braking and starting"))
    turnaround_time: float = slot(
        DURATION.usually(2, 120), N_("Time to turn a train round, at either end")
    )
    zone_stations: tuple[str, ...] = slot(
        Several(STATION), N_("Stations where trains turn; the last always is one"), ()
    )
    most_zones: int | None = slot(
        whole(1, 12), N_("Most zones to choose; in place of the zone stations"), None
    )
    pattern: Pattern | None = slot(
        Choice(Pattern), N_("Timetable to draw; by default the better one that fits"), None
    )
    method: Method = slot(Reference("method"), N_("Method of calculation"), OPERATION)

    @property
    def peak_shares(self) -> list[float]:
        """For each stretch, %."""
        return [station.peak_share or self.peak_share for station in self.stations[1:]]

    @property
    def distances(self) -> list[float]:
        """From the terminal, km."""
        return [round(abs(station.at - self.stations[0].at), 9) for station in self.stations]
