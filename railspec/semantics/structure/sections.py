"""The structure of a section."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.core.spelling import suggestion_or_choice
from railspec.model.schema import WHOLE
from railspec.model.section import Section
from railspec.semantics.messages import lacks
from railspec.semantics.structure.common import duplicates, out_of_order, unknown_station
from railspec.semantics.structure.graphs import check_graph
from railspec.semantics.structure.timetables import check_workings
from railspec.semantics.structure.trains import missing_data

_OF_LOCAL_WORK = ("train_size", "shunting_time", "handling_time")


def check_section(section: Section) -> Iterator[Diagnostic]:
    yield from _running_times(section)
    faults = list(_stations(section))
    yield from faults
    stations_sound = section.origin.sound("stations") and not faults
    yield from _flows(section, stations_sound)
    yield from _local_work(section)
    yield from check_graph(section)
    if (
        section.margin
        and not section.origin.broken
        and not (section.train and section.running_line)
    ):
        message = _("`margin` has no effect: no train's run gives the running times")
        hint = _("name a `line` and a `train`, or put the margin into the times")
        yield warning(Code.NO_EFFECT, section.origin.place("margin"), message, hint)
    if stations_sound:
        yield from _line(section)
        yield from _block_trains(section)
        yield from check_workings(section)


def _local_work(section: Section) -> Iterator[Diagnostic]:
    origin = section.origin
    if section.all_flows:
        absent = [it for it in _OF_LOCAL_WORK if it not in origin.places and origin.sound(it)]
        if absent and not origin.unread and WHOLE not in origin.broken:
            hint = _("the pickup trains of its flows need that")
            yield lacks(f"`{section.name}`", absent, origin.span, hint)
    elif origin.broken:
        return
    elif (
        section.block_trains
        or section.zones
        or section.own_pickups
        or ("shunting_time" in origin.places and not section.through_pairs)
    ):
        hint = _("add `flows { … }`, or the tables `loading` and `unloading`")
        yield lacks(f"`{section.name}`", ["flows"], origin.span, hint)


def _stations(section: Section) -> Iterator[Diagnostic]:
    yield from duplicates((s.name, s.origin.place("name")) for s in section.stations)
    yield from out_of_order(section.points)
    if not section.origin.sound("stations"):
        return
    if len(section.points) < (3 if section.all_flows else 2):
        message = _("a section needs two yards and at least one station between them")
        hint = _("add `station NAME at … km`")
        yield error(Code.MISSING, section.origin.span, message, hint)
        return
    yield from _outer_stations(section)


def _running_times(section: Section) -> Iterator[Diagnostic]:
    origin, train = section.origin, section.train
    if not origin.sound("train", "line"):
        return

    def needs(names: list[str], hint: str) -> Diagnostic:
        return lacks(f"`{section.name}`", names, origin.span, hint)

    untimed = [
        (station, name)
        for station in section.points[1:]
        for sign, name in ((1, "odd_time"), (-1, "even_time"))
        if not (section.speed(sign) or station.time(sign) or station.origin.broken)
    ]
    needs_no_speed = not untimed
    timed = any(station.odd_time or station.even_time for station in section.points)
    if timed and not section.running_line:
        hint = _("give the time of the stretch that ends here, or the section's `running_speed`")
        for station, name in untimed:
            yield lacks(f"`{station.name}`", [name], station.origin.span, hint)
        needs_no_speed = True
    if train is None:
        if section.longer_trains:
            yield needs(["train"], _("`longer_trains` needs its mass and its length"))
        if section.line:
            yield needs(["train"], _("name the train that runs on the line, or remove `line`"))
        elif not needs_no_speed:
            yield needs(["running_speed"], _("add it, or name a `line` and a `train`"))
        if section.traction is None and section.time_to_start is None and origin.sound("traction"):
            yield needs(["traction"], _("add `traction = diesel` or `traction = electric`"))
        lengths = ("locomotive_length", "wagon_length") if section.useful_length else ()
        if absent := [name for name in lengths if getattr(section, name) is None]:
            yield needs(absent, _("`useful_length` needs them; or name a `train`"))
        for name in ("loaded_mass", "empty_mass"):
            if name in origin.places:
                message = _("`{name}` has no effect: no `train` sets a mass limit", name=name)
                yield warning(Code.NO_EFFECT, origin.place(name), message, _("name a `train`"))
    elif section.running_line is None and not needs_no_speed:
        yield needs(["running_speed"], _("add it, or name a `line` and a `train`"))
    elif not train.wagons or train.mass == 0:
        message = _("`{name}` has no wagons", name=train.name)
        yield error(Code.MISSING, origin.place("train"), message, _("name a train that has"))
    elif section.line:
        for name in origin.places.keys() & {"running_speed", "odd_speed", "even_speed"}:
            message = _("`{name}` has no effect: the line and the train give the times", name=name)
            yield warning(Code.NO_EFFECT, origin.place(name), message, _("remove it"))


def _line(section: Section) -> Iterator[Diagnostic]:
    """Its stations must be the line's, in one order or the other, and about as far apart."""
    if (
        section.train is None
        or not section.origin.sound("train", "line")
        or not section.running_line
    ):
        return
    line = section.running_line
    places = [station.origin.place("name") for station in section.points]
    if unknown := [
        fault
        for name, place in zip(section.names, places, strict=True)
        for fault in unknown_station(name, place, line.axes, line)
    ]:
        yield from unknown
        return
    axes = [line.axes[name] / 1000 for name in section.names]
    sign = 1 if axes[-1] > axes[0] else -1
    for n, station in list(enumerate(section.points))[1:]:
        apart, given = (
            sign * (axes[n] - axes[n - 1]),
            section.distances[n] - section.distances[n - 1],
        )
        values = {"name": station.name, "before": section.names[n - 1], "line": line.name}
        if apart <= 0:
            message = _("on `{line}`, `{name}` does not lie after `{before}`", **values)
            yield error(Code.OUT_OF_ORDER, places[n], message, _("list them as the line has them"))
        elif abs(apart - given) > max(0.5, 0.05 * apart):
            message = _(
                "on `{line}`, `{name}` is {apart} from `{before}`",
                apart=amount(apart, "km"),
                **values,
            )
            hint = _("running times follow the line; correct one of the two")
            yield warning(Code.CONTRADICTION, station.origin.place("at"), message, hint)
    yield from missing_data(section.train, section.train.track_on(line))


def _block_trains(section: Section) -> Iterator[Diagnostic]:
    terms, yards = section.block_trains, (section.names[0], section.names[-1])
    if terms and terms.empties_from and terms.empties_from not in yards:
        message = _("`{name}` is not a yard of the section", name=terms.empties_from)
        hint = suggestion_or_choice(terms.empties_from, yards)
        yield error(Code.UNKNOWN_STATION, terms.origin.place("empties_from"), message, hint)
    for station in section.points[1:-1]:
        if station.saving is not None:
            message = _("`saving` has no effect: `{name}` is not a yard", name=station.name)
            yield warning(Code.NO_EFFECT, station.origin.place("saving"), message, _("remove it"))


def _outer_stations(section: Section) -> Iterator[Diagnostic]:
    beyond = {station.name: station.beyond for station in section.stations}
    yards = section.points[0].name, section.points[-1].name
    hint = _("put it beyond a yard, `{first}` or `{last}`", first=yards[0], last=yards[1])
    in_cycles: set[str] = set()
    for station in section.stations:
        neighbour, place = station.beyond, station.origin.place("beyond")
        if neighbour is None:
            continue
        yield from unknown_station(neighbour, place, beyond, section)
        chain = [station.name]
        while (following := beyond.get(chain[-1])) and following not in chain:
            chain.append(following)
        if following == station.name and station.name not in in_cycles:
            in_cycles.update(chain)
            message = _("`{name}` lies beyond itself", name=station.name)
            yield error(Code.CYCLE, place, message, hint)
        elif neighbour in beyond and beyond[neighbour] is None and neighbour not in yards:
            message = _("nothing lies beyond `{name}`, a wayside station", name=neighbour)
            yield error(Code.CONTRADICTION, place, message, hint)


def _flows(section: Section, stations_sound: bool) -> Iterator[Diagnostic]:
    known = dict.fromkeys(station.name for station in section.stations)
    for flow in (*section.flows, *section.loading, *section.unloading):
        origin = flow.origin
        if known:
            yield from unknown_station(flow.from_, origin.place("from"), known, section)
            yield from unknown_station(flow.to, origin.place("to"), known, section)
        if flow.empty and flow.cargo:
            message = _("empty wagons carry no cargo")
            hint = _("remove `empty` or the cargo; a kind of wagon is written `in gondola`")
            yield error(Code.CONTRADICTION, origin.place("cargo"), message, hint)
        if flow.from_ not in known or flow.to not in known:
            continue
        if flow.from_ == flow.to:
            message = _("this flow goes from `{name}` to itself", name=flow.to)
            yield error(Code.CONTRADICTION, origin.place("to"), message, _("correct one end"))
        elif stations_sound and not section.is_local(flow):
            message = _("this flow is left out: neither of its ends is a wayside station")
            hint = _("remove it, or correct it")
            if section.gates[flow.from_] != section.gates[flow.to]:
                hint = _("to put it into the pickup trains, write `yard_to_yard = true`")
            yield warning(Code.NO_EFFECT, origin.span, message, hint)
    yield from _tables_agree(section)


def _tables_agree(section: Section) -> Iterator[Diagnostic]:
    for flow in section.unloading:
        loaded, unloaded = (
            sum(it.wagons for it in table if (it.from_, it.to) == (flow.from_, flow.to))
            for table in (section.loading, section.unloading)
        )
        if loaded and loaded != unloaded:
            message = _(
                "`{origin}` loads {loaded} wagons for `{to}`, which unloads {unloaded} from it",
                origin=flow.from_,
                to=flow.to,
                loaded=loaded,
                unloaded=unloaded,
            )
            yield error(Code.CONTRADICTION, flow.origin.span, message, _("correct one of the two"))
