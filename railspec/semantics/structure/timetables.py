"""The structure of a section's zones, fixed trains and maintenance windows."""

from collections.abc import Iterator
from itertools import islice, pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, amount, clock, listed
from railspec.core.rounding import DUST, round_half_up
from railspec.core.source import Span
from railspec.model.schema import Record
from railspec.model.section import Section, Zone
from railspec.model.timetable import DAY, FixedKind, FixedTrain, Window
from railspec.semantics.messages import lacks, rounded_to_minutes
from railspec.semantics.structure.common import duplicates, unknown_station

_LONGEST_LEG = 720
"""Minutes. A time that is earlier than the one before is the next day's, or else a slip."""
_FASTEST = 400
"""km/h"""


def check_workings(section: Section) -> Iterator[Diagnostic]:
    yield from _zones(section)
    trains = [train for train in section.fixed_trains if not train.origin.broken]
    yield from duplicates(
        (str(number), train.origin.own_place("number", "name"))
        for train in trains
        for number in train.copies
    )
    for train in trains:
        yield from list(_form(train)) or _fixed_train(section, train)
    yield from islice(_times_with_seconds(trains), 1)
    yield from _own_pickups(section)
    for window in section.windows:
        if not window.origin.broken:
            yield from _window(section, window)


def _off_the_section(section: Section, *places: tuple[str, Span]) -> list[Diagnostic]:
    faults = []
    for name, span in places:
        if name in section.gates and name not in section.names:
            message = _("`{name}` lies outside the section", name=name)
            hint = _("name the yard on its side, `{yard}`", yard=section.names[section.gates[name]])
            faults.append(error(Code.OFF_THE_LINE, span, message, hint))
        elif name not in section.names:
            faults += unknown_station(name, span, section.names, section)
    return faults


def _zones(section: Section) -> Iterator[Diagnostic]:
    zones = section.zones
    yield from duplicates((zone.name, zone.origin.place("name")) for zone in zones)
    ends = [(n, z.origin.place(end)) for z in zones for n, end in ((z.from_, "from"), (z.to, "to"))]
    yield from _off_the_section(section, *ends)
    if (
        not zones
        or not section.origin.sound("zones")
        or any(n not in section.names for n, _at in ends)
    ):
        return
    owners: dict[int, Zone] = {}
    for zone in zones:
        stations = section.span_of(zone)
        if not stations:
            message = _("this zone has no wayside station")
            yield error(Code.ZONES, zone.origin.span, message, _("remove it, or move its end"))
        if shared := [station for station in stations if station in owners]:
            yield error(
                Code.ZONES,
                zone.origin.span,
                _("two zones have {names}", names=_named(section, shared)),
                _("give each station to one zone only"),
                related=[Label(owners[shared[0]].origin.span, _("the other zone"))],
            )
        owners |= dict.fromkeys(stations, zone)
    if owners and (left := [station for station in section.wayside if station not in owners]):
        nearest = owners[min(owners, key=lambda station: abs(station - left[0]))]
        message = _("no zone has {names}", names=_named(section, left))
        yield error(Code.ZONES, nearest.origin.span, message, _("widen a zone, or add one"))


def _named(section: Section, stations: list[int]) -> str:
    return listed(f"`{section.names[station]}`" for station in stations)


def _form(train: FixedTrain) -> Iterator[Diagnostic]:
    """Either all its times are given, or they follow from a speed and the lengths of its stops."""
    origin, timed = train.origin, train.arrival is not None
    for stop in train.stops:
        if timed and stop.at is None:
            message = _("this train's arrival is given, so each stop needs its time")
            hint = _("write `stop Б at 9:02 until 9:04`, or leave out the train's arrival")
            yield error(Code.CONTRADICTION, stop.origin.span, message, hint)
        elif not timed and stop.at is not None:
            message = _("this train has no arrival, so its times follow from its speed")
            hint = _("write `stop Б for 2 min`, or give the train's arrival")
            yield error(Code.CONTRADICTION, stop.origin.span, message, hint)
    if timed and train.speed:
        message = _("`{name}` has no effect: {why}", name="speed", why=_("the arrival is given"))
        yield error(Code.CONTRADICTION, origin.place("speed"), message, _("remove one of the two"))
    if train.trains and not train.every:
        yield lacks(
            "`fixed`", ["every"], origin.place("trains"), _("add `every = 2 h`, or the like")
        )
    elif train.trains and train.every and (train.trains - 1) * train.every >= DAY:
        message = _("so many trains at that interval take more than a day")
        yield error(Code.OUT_OF_RANGE, origin.place("trains"), message, _("correct one of the two"))


def _speeds(
    section: Section, train: FixedTrain, stretches: range, sign: int
) -> Iterator[Diagnostic]:
    freight = train.kind in (FixedKind.THROUGH, FixedKind.PICKUP)
    timed = all(section.points[n + 1].time(sign, passenger=True) for n in stretches)
    if not (train.speed or freight or timed or section.passenger_speed):
        hint = _("give its arrival, its `{ speed = … }`, or the section's `passenger_speed`")
        yield lacks("`fixed`", ["speed"], train.origin.span, hint)


def _times_with_seconds(trains: list[FixedTrain]) -> Iterator[Diagnostic]:
    for train in trains:
        times: list[tuple[Record, str]] = [
            (train, "departure"),
            *((s, it) for s in train.stops for it in ("at", "until")),
        ]
        for row, name in (*times, (train, "arrival")):
            if (time := getattr(row, name)) and abs(time - round(time)) > DUST:
                yield rounded_to_minutes(row.origin.place(name), clock(round_half_up(time)))


def _fixed_train(section: Section, train: FixedTrain) -> Iterator[Diagnostic]:
    origin = train.origin
    named = [(stop.station, stop.origin.place("station")) for stop in train.stops]
    named = [(train.from_, origin.place("from")), *named, (train.to, origin.place("to"))]
    yield from _off_the_section(section, *named)
    if any(name not in section.names for name, _span in named):
        return
    gates = section.gates
    sign = 1 if gates[train.to] > gates[train.from_] else -1
    low, high = sorted((gates[train.from_], gates[train.to]))
    if low == high:
        message = _("the run ends where it starts")
        yield error(Code.OUT_OF_RANGE, origin.place("to"), message, _("correct one end"))
        return
    for (before, _at), (name, span) in pairwise(named[:-1]):
        if not low < gates[name] < high or sign * (gates[name] - gates[before]) <= 0:
            message = _("`{name}` is not next on this train's way", name=name)
            hint = _("list each stop once, in the order in which the train meets them")
            yield error(Code.OUT_OF_ORDER, span, message, hint)
            return
    if train.arrival is None:
        yield from _speeds(section, train, range(low, high), sign)
        return
    rows = [*(stop.origin.span for stop in train.stops), origin.place("arrival")]
    for span, leg in zip(rows, pairwise(train.timings), strict=True):
        (near, _came, left), (far, arrives, leaves) = leg
        km = abs(section.distances[gates[far]] - section.distances[gates[near]])
        values = {"near": near, "far": far, "left": clock(left), "arrives": clock(arrives)}
        if max(arrives - left, leaves - arrives) > _LONGEST_LEG:
            message = _("this time is earlier than the one before it")
        elif arrives - left < max(abs(gates[far] - gates[near]), 60 * km / _FASTEST):
            message = _("no train gets from `{near}` at {left} to `{far}` at {arrives}", **values)
        else:
            continue
        hint = _("correct the time; the stations are {km} apart", km=amount(km, "km"))
        yield error(Code.OUT_OF_ORDER, span, message, hint)
        return


def _own_pickups(section: Section) -> Iterator[Diagnostic]:
    yards = {section.names[0], section.names[-1]}
    for train in section.own_pickups:
        ends = {train.from_, train.to}
        if ends != yards and len(ends) == 2 and ends <= set(section.names):
            message = _("a pickup train runs from one yard to the other")
            hint = _("begin and end it at {yards}", yards=_named(section, [0, -1]))
            yield error(Code.CONTRADICTION, train.origin.span, message, hint)
    for name in ("zones", "scheme") if section.own_pickups else ():
        if name in section.origin.places:
            message = _("`{name}` cannot go with pickup trains whose times are given", name=name)
            yield error(Code.CONTRADICTION, section.origin.place(name), message, _("remove it"))


def _window(section: Section, window: Window) -> Iterator[Diagnostic]:
    origin = window.origin
    ends = (window.between, origin.place("between")), (window.and_, origin.place("and"))
    yield from _off_the_section(section, *ends)
    if window.between == window.and_ or round(window.from_) == round(window.until):
        message = _("this window closes nothing")
        hint = _("give it two stations, and two different times")
        yield error(Code.OUT_OF_RANGE, origin.span, message, hint)
    if window.track and section.tracks == 1:
        message = _("on single track, a window closes both directions")
        yield warning(Code.NO_EFFECT, origin.place("track"), message, _("remove `track`"))
