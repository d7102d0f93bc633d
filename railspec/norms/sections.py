"""The verdicts on a section."""

from collections.abc import Iterator
from itertools import combinations

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, note, warning
from railspec.core.i18n import _, amount, listed, plural
from railspec.engine.operations.conditions import interval_source
from railspec.engine.operations.formulas import MANUALS
from railspec.engine.operations.results import (
    Imbalance,
    ObstacleCause,
    SectionResult,
    TrainKind,
)
from railspec.model.timetable import DAY, Heading
from railspec.norms import graphs
from railspec.norms.obstacles import no_timetable
from railspec.norms.verdicts import Verdict, judged, not_checked


def check_section(result: SectionResult) -> list[Verdict]:
    rules = (
        *(_balance, _paths, graphs.capacity, graphs.fixed_trains, graphs.given_times),
        *(_crew_time, _fronts, _block_size, graphs.locomotives),
    )
    verdicts = [verdict for rule in rules if (verdict := rule(result))]
    return [*verdicts, *graphs.station_tracks(result)]


def _balance(result: SectionResult) -> Verdict | None:
    if not result.model.all_flows:
        return None
    findings = (_imbalance(result, fault) for fault in result.imbalances)
    return judged(_("As many wagons leave each station as come to it"), "", MANUALS, findings)


def _imbalance(result: SectionResult, fault: Imbalance) -> Diagnostic:
    section, name = result.model, fault.station
    rows = [
        f
        for f in section.all_flows
        if f.empty and name in (f.from_, f.to) and fault.kind in (None, f.in_)
    ]
    message = _(
        "{arriving} wagons a day come to `{name}`, but {leaving} leave it",
        arriving=fault.arriving,
        leaving=fault.leaving,
        name=name,
    )
    if fault.kind:
        message = _("{message}, of the kind `{kind}`", message=message, kind=fault.kind)
    surplus = fault.arriving - fault.leaving
    if surplus > 0:
        mend = plural("send {n} more empty wagon away", "send {n} more empty wagons away", surplus)
    else:
        mend = plural("bring {n} more empty wagon", "bring {n} more empty wagons", -surplus)
    routed = any(group.station == name for train in result.block_trains for group in train.groups)
    return error(
        Code.UNBALANCED_WAGONS,
        (rows[0] if rows else section.station(name)).origin.span,
        message,
        _("{mend}, or remove all `empty` rows to have them worked out", mend=mend),
        notes=[_("block trains are left out: trip trains bring their empties")] * routed,
    )


def _paths(result: SectionResult) -> Verdict:
    rule, section, obstacle = _("Every train has a path"), result.model, result.obstacle
    if obstacle and obstacle.cause is ObstacleCause.UNBALANCED:
        return not_checked(rule, _("the wagons do not balance"))
    name = "following_interval" if section.semi_automatic else "headway"
    time = amount(getattr(result.intervals, name), "min")
    limit = (
        _("{time} between following trains", time=time)
        if section.semi_automatic
        else _("a headway of {time}", time=time)
    )
    findings = (
        [no_timetable(result, obstacle)] if obstacle else [*_proposal(result), *_savings(result)]
    )
    return judged(rule, limit, interval_source(section, name), findings)


def _proposal(result: SectionResult) -> Iterator[Diagnostic]:
    if result.proposal and result.proposal.adopted:
        zones = listed(f"`{zone.from_}` – `{zone.to}`" for zone in result.proposal.zones)
        message = _("the pickup trains are planned in zones: {zones}", zones=zones)
        hint = _("to choose otherwise, write rows such as `zone west from А to Б`")
        yield note(Code.ZONES_PROPOSED, result.model.origin.span, message, hint)


def _savings(result: SectionResult) -> Iterator[Diagnostic]:
    section = result.model
    place = section.origin.place("train_size")
    for way, work in ((Heading.ODD, result.odd), (Heading.EVEN, result.even)):
        for it in work.fewer_trains:
            if it.proven and not section.longer_trains:
                message = _(
                    "the count calls for {count} {way} pickup trains, but {fewer} would pass by "
                    "mass and length",
                    count=it.by_count,
                    way=_(way),
                    fewer=it.trains,
                )
                hint = _("to adopt that, write `longer_trains = true`")
                yield note(Code.FEWER_TRAINS, place, message, hint)
    if result.trains_saved_by_empties and not (section.empties_plan or section.method.empties_plan):
        message = _("with empties sent a longer way, fewer pickup trains would do")
        hint = _("to adopt that, write `empties_plan = fewest_trains`")
        yield note(Code.FEWER_TRAINS, place, message, hint)


def _crew_time(result: SectionResult) -> Verdict:
    rule, section = _("Trains keep to the crew's time"), result.model
    if section.crew_time is None or not result.is_timed:
        return not_checked(
            rule, _("no `crew_time` is given") if result.is_timed else _("there is no timetable")
        )
    most = amount(section.crew_time, "min")
    findings = []
    for train in result.timetable:
        minutes = train.stops[-1].arrival - train.stops[0].departure
        if train.kind in (TrainKind.PICKUP, TrainKind.THROUGH) and minutes > section.crew_time:
            message = _(
                "train {number} is {time} on its way, but the crew may work {most}",
                number=train.number,
                time=amount(minutes, "min"),
                most=most,
            )
            hint = _("give it fewer stations by `zone` rows, or shorten the `shunting_time`")
            waits = (s.departure - s.arrival - section.shunting_time for s in train.stops)
            if any(wait > 1 for wait in waits):
                hint = _(
                    "it waits for windows or other trains: clear its path, or move its departure"
                )
            if train.kind is TrainKind.THROUGH:
                hint = _("run fewer trains, so that each waits less; or change crews on the way")
            findings.append(error(Code.CREW_TIME, section.origin.place("crew_time"), message, hint))
    return judged(
        rule, _("at most {limit}", limit=most), section.origin.source("crew_time"), findings
    )


def _fronts(result: SectionResult) -> Verdict | None:
    if not result.block_trains or not result.is_timed:
        return None
    section, findings = result.model, []
    for name, station in result.stations.items():
        spans = [
            (g.arrival, g.loading_until) for g in station.standing if g.loading_until is not None
        ]
        place = section.station(name).origin.span
        if any(
            g.station == name and g.loading_time is None
            for b in result.block_trains
            for g in b.groups
        ):
            message = _(
                "the loading time at `{name}` is not known: the handling time is taken", name=name
            )
            hint = _(
                "give the station's `front` and `loading_time`, and the section's `wagon_length`"
            )
            findings.append(warning(Code.LOADING_FRONT, place, message, hint))
        elif any(end - start > DAY for start, end in spans) or any(
            (b - a) % DAY < a_end - a or (a - b) % DAY < b_end - b
            for (a, a_end), (b, b_end) in combinations(spans, 2)
        ):
            hours = amount(sum(end - start for start, end in spans) / 60, "h", 1)
            message = _(
                "two block trains load at once at `{name}`: its front is needed {hours} a day",
                name=name,
                hours=hours,
            )
            findings.append(warning(Code.LOADING_FRONT, place, message, _("lengthen the `front`")))
    return judged(_("A loading front serves one block train at a time"), "", MANUALS, findings)


def _block_size(result: SectionResult) -> Verdict | None:
    terms, most = result.model.block_trains, result.block_size_limit
    if terms is None or most is None or not result.block_trains:
        return None
    size, findings = terms.train_size or result.model.train_size, []
    if size > most:
        message = _(
            "a block train has {size} wagons, but the train's mass and the tracks allow {most}",
            size=size,
            most=most,
        )
        hint = _("write `train_size = {most}` in `block_trains`", most=most)
        findings.append(
            warning(Code.BLOCK_TRAIN_TOO_LARGE, terms.origin.place("train_size"), message, hint)
        )
    rule = _("Block trains are within the mass and the length")
    return judged(rule, _("at most {limit}", limit=most), MANUALS, findings)
