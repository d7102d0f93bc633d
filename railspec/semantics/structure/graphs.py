"""The structure of what a graph and its capacity are worked out from."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.core.rounding import DUST, round_half_up
from railspec.model.alignment import Capacity
from railspec.model.schema import Record
from railspec.model.section import Section
from railspec.model.timetable import INTERVAL_DATA, IntervalData
from railspec.semantics.messages import lacks, rounded_to_minutes

STRETCH_TIMES = ("odd_time", "even_time", "odd_passenger_time", "even_passenger_time")
_APPROACH = ("train_length", "approach_length", "entry_length", "approach_speed")
_NEEDS = {
    "arrival_operations": _APPROACH,
    "following_operations": _APPROACH,
    "blocks": ("train_length", "running_speed"),
}


def check_graph(section: Section) -> Iterator[Diagnostic]:
    yield from check_signalling(section, section.tracks, section.semi_automatic)
    yield from _stations(section)
    if section.intervals and not section.intervals.origin.broken:
        yield from _intervals(section, section.intervals)


def check_signalling(
    given: Section | Capacity, tracks: int, semi_automatic: bool
) -> Iterator[Diagnostic]:
    if given.origin.broken:
        return
    if given.packet_share and (semi_automatic or tracks == 2):
        message = _("packets are counted only on single track under automatic block")
        yield error(Code.CONTRADICTION, given.origin.place("packet_share"), message, _("remove it"))
    if semi_automatic:
        why = _("under semi-automatic block a stretch holds one train")
        yield from _no_effect(given, "headway", why, _("give `following_interval` in its place"))
    else:
        hint = _("write `signalling = semi_automatic_block`, or remove it")
        yield from _no_effect(given, "following_interval", _("trains keep the headway"), hint)


def _no_effect(record: Record, name: str, why: str, hint: str) -> Iterator[Diagnostic]:
    if name in record.origin.places:
        message = _("`{name}` has no effect: {why}", name=name, why=why)
        yield warning(Code.NO_EFFECT, record.origin.place(name), message, hint)


def _stations(section: Section) -> Iterator[Diagnostic]:
    points, rounded = section.points, False
    for station in section.stations:
        if station not in points[1:]:
            for name in (it for it in STRETCH_TIMES if it in station.origin.places):
                message = _("no stretch of the section ends at `{name}`", name=station.name)
                hint = _("a stretch's times stand at the later of its two stations")
                yield error(Code.MISPLACED, station.origin.place(name), message, hint)
        if station not in points[:1] + points[-1:]:
            yield from _no_effect(
                station, "turnaround_time", _("this is not a yard"), _("remove it")
            )
        for name in STRETCH_TIMES:
            time = getattr(station, name)
            known = time and not station.origin.broken
            if known and abs(time - round(time)) > DUST and not rounded:
                rounded, taken = True, amount(max(1, round_half_up(time)), "min")
                yield rounded_to_minutes(station.origin.place(name), taken)


def _intervals(section: Section, data: IntervalData) -> Iterator[Diagnostic]:
    asked = {name: source for name, source in INTERVAL_DATA.items() if getattr(data, source)}
    if not asked:
        hint = _("give the operations of an interval, or the `blocks` of the headway")
        yield lacks("`intervals`", ["arrival_operations"], data.origin.span, hint)
    needs = dict.fromkeys(it for source in asked.values() for it in _NEEDS.get(source, ()))
    absent = [it for it in needs if getattr(data, it) is None]
    if absent := [it for it in absent if it != "train_length" or section.train is None]:
        yield lacks("`intervals`", absent, data.origin.span, _("an interval's formula needs that"))
    for name in (it for it in asked if it in section.origin.places):
        message = _("`{name}` is given, and is also worked out in `intervals`", name=name)
        yield error(
            Code.CONTRADICTION, section.origin.place(name), message, _("remove one of the two")
        )
    if len(data.blocks) not in (0, 1, 3):
        message = _("three blocks part following trains, not {n}", n=len(data.blocks))
        hint = _("give three lengths, or one for all")
        yield error(Code.WRONG_VALUE, data.origin.place("blocks"), message, hint)
