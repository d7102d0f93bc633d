"""The structure of a suburban line."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _
from railspec.model.suburban import Suburban
from railspec.semantics.messages import lacks
from railspec.semantics.structure.common import duplicates, out_of_order, unknown_station


def check_suburban(line: Suburban) -> Iterator[Diagnostic]:
    origin, stations = line.origin, line.stations
    yield from duplicates((station.name, station.origin.place("name")) for station in stations)
    yield from out_of_order(stations)
    yield from _zones(line)
    if not origin.sound("stations"):
        return
    if len(stations) < 2:
        message = _("a suburban line needs its terminal and at least one more station")
        yield error(Code.MISSING, origin.span, message, _("add `station NAME at … km`"))
        return
    if stations[0].passengers is not None:
        message = _("no stretch leads up to the terminal")
        hint = _("give each stretch's passengers at its far station")
        yield error(Code.MISPLACED, stations[0].origin.place("passengers"), message, hint)
        return
    for station in stations[1:]:
        if station.passengers is None:
            hint = _("add `{ passengers = … }`: those on the stretch up to it, a day, one way")
            yield lacks(f"`{station.name}`", ["passengers"], station.origin.span, hint)


def _zones(line: Suburban) -> Iterator[Diagnostic]:
    origin, names = line.origin, [station.name for station in line.stations]
    if line.zone_stations and line.most_zones is not None:
        message = _("the zones are either given or to be chosen")
        hint = _("remove `most_zones` or `zone_stations`")
        yield error(Code.CONTRADICTION, origin.place("most_zones"), message, hint)
    if not line.zone_stations and line.most_zones is None and origin.sound("zone_stations"):
        hint = _("add it to have the zones chosen, or give `zone_stations = […]`")
        yield lacks(f"`{line.name}`", ["most_zones"], origin.span, hint)
    for position, name in enumerate(line.zone_stations if names else ()):
        span = origin.item("zone_stations", position)
        yield from unknown_station(name, span, names, line)
        if name == names[0]:
            yield error(Code.ZONES, span, _("the terminal is no zone station"), _("remove it"))
