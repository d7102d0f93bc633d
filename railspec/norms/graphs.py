"""The verdicts on a section's capacity, its stations' tracks, and the trains that are given."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, amount, clock, listed, told_apart
from railspec.core.provenance import Provenance
from railspec.core.source import Span
from railspec.engine.operations.results import Conflict, ConflictCause, SectionResult, TrainKind
from railspec.model.section import Section
from railspec.model.timetable import FixedKind, FixedTrain
from railspec.norms.obstacles import more_capacity, stretch_name
from railspec.norms.verdicts import Verdict, judged, not_checked


def capacity(result: SectionResult) -> Verdict | None:
    section, found = result.model, result.capacity
    rule = _("The capacity keeps its reserve")
    if not section.has_day_graph:
        return None
    if found is None:
        hint = _("give `passenger_removal` and `pickup_removal`")
        return not_checked(rule, hint, section.origin.span)
    if not found.needed_pairs:
        return None
    use, source = section.method.capacity_use(section.tracks)
    limit, findings = amount(use, "%"), []
    if not found.fits:
        index = (found.limiting_stretch or 1) - 1
        needed, available = told_apart(found.needed_pairs, found.available_pairs or 0, "", 1)
        message = _(
            "with the reserve, {needed} pairs a day are needed, but {stretch} allows {available}",
            needed=needed,
            available=available,
            stretch=stretch_name(section, index),
        )
        # A warning, for the graph itself shows whether the trains fit.
        place, hint = section.points[index + 1].origin.span, "; ".join(more_capacity(section))
        findings.append(warning(Code.CAPACITY, place, message, hint))
    return judged(rule, _("at most {limit}", limit=limit), source, findings)


def station_tracks(result: SectionResult) -> Iterator[Verdict]:
    section, rule = result.model, _("Stations have tracks for the trains that stand there")
    if any(station.tracks for station in section.points):
        found = (
            _conflict(result, it) for it in result.conflicts if it.cause is ConflictCause.TRACKS
        )
        yield judged(rule, "", Provenance(), found)
    free = [section.names[n] for n in section.wayside if not section.points[n].tracks]
    if free and result.timetable:
        used = listed(f"{name} – {result.tracks_used[name]}" for name in free)
        yield not_checked(rule, _("no `tracks` are given; the graph takes: {used}", used=used))


def locomotives(result: SectionResult) -> Verdict | None:
    section = result.model
    times = [section.turnaround_at(section.points[end]) for end in (0, -1)]
    if result.locomotives or times == [None, None]:
        return None
    if None in times:
        reason = _("give a `turnaround_time` for both yards")
    else:
        reason = _("that takes as many through trains one way as the other, from yard to yard")
    place = section.origin.place("turnaround_time")
    return not_checked(_("Locomotives are linked to trains"), reason, place)


def _rows(section: Section) -> dict[int | str, FixedTrain]:
    return {number: train for train in section.fixed_trains for number in train.copies}


def _row_at(train: FixedTrain, *stations: str) -> Span:
    """The first of its stops at these stations; or else its own row."""
    stops = (stop for name in stations for stop in train.stops if stop.station == name)
    heading = train.origin.span.to(train.origin.own_place("arrival", "to"))
    return next((stop.origin.span for stop in stops), heading)


def fixed_trains(result: SectionResult) -> Verdict | None:
    findings = (
        _conflict(result, it) for it in result.conflicts if it.cause is not ConflictCause.TRACKS
    )
    rule = _("Fixed trains keep clear of each other and of windows")
    return judged(rule, "", Provenance(), findings) if result.model.fixed_trains else None


def _conflict(result: SectionResult, it: Conflict) -> Diagnostic:
    section, rows, intervals = result.model, _rows(result.model), result.intervals
    train, other = rows[it.train], rows.get(it.other or "")
    if it.cause is ConflictCause.TRACKS:
        station = section.points[it.place]
        message = _(
            "at {time} `{name}` has no track left for train {train}",
            time=clock(it.time),
            name=station.name,
            train=it.train,
        )
        hint = _("move this train or another, or raise the station's `tracks`")
        related = [Label(station.origin.place("tracks"), _("its tracks"))]
        return error(
            Code.TRAINS_CONFLICT, _row_at(train, station.name), message, hint, related=related
        )
    odd = section.gates[train.to] > section.gates[train.from_]
    near, far = section.names[it.place : it.place + 2][:: 1 if odd else -1]
    text, least = {
        ConflictCause.WINDOW: (_("train {train} runs over {stretch} during a window"), None),
        ConflictCause.HEADWAY: (
            _("trains {train} and {other} are too close on {stretch}"),
            intervals.headway,
        ),
        ConflictCause.OVERTAKING: (
            _("one of trains {train} and {other} overtakes on {stretch}"),
            None,
        ),
        ConflictCause.FOLLOWING: (
            _("trains {train} and {other} are too close on {stretch}"),
            intervals.following_interval,
        ),
        ConflictCause.CROSSING: (
            _("trains {train} and {other} meet on {stretch}, or cross too closely at its end"),
            intervals.crossing_interval,
        ),
        ConflictCause.ARRIVALS: (
            _("opposing trains {train} and {other} arrive at `{name}` too close together"),
            intervals.arrival_interval,
        ),
    }[it.cause]
    message = text.format(
        train=it.train, other=it.other, stretch=stretch_name(section, it.place), name=far
    )
    notes = [_("train {train} enters the stretch at {time}", train=it.train, time=clock(it.time))]
    notes += [_("the least interval is {time}", time=amount(least, "min"))] if least else []
    hint = _("correct its times, or give it a `stop`; local trains keep clear of it all the same")
    ends = (far, near) if it.cause is ConflictCause.ARRIVALS else (near, far)
    related = [Label(_row_at(other, *ends), _("the other train"))] if other else []
    # Others' trains are only worked round. A through train is the author's own work.
    own = FixedKind.THROUGH in (train.kind, other and other.kind)
    return (error if own else warning)(
        Code.TRAINS_CONFLICT, _row_at(train, *ends), message, hint, related=related, notes=notes
    )


def given_times(result: SectionResult) -> Verdict | None:
    rule, rows = _("Given trains have time to run and to work"), _rows(result.model)
    if not any(train.kind in (FixedKind.PICKUP, FixedKind.THROUGH) for train in rows.values()):
        return None
    if result.model.own_pickups and not any(it.kind is TrainKind.PICKUP for it in result.timetable):
        return not_checked(rule, _("there is no timetable"))
    findings = []
    for it in result.time_shortages:
        text = (
            _("train {train} has {given} to get to `{name}`, but needs {needed}")
            if it.running
            else _("train {train} has {given} for its work at `{name}`, but needs {needed}")
        )
        times = {"given": amount(it.given, "min"), "needed": amount(it.needed, "min")}
        message = text.format(train=it.train, name=it.station, **times)
        hint = _("give it {time} more", time=amount(it.needed - it.given, "min"))
        findings.append(
            error(Code.TOO_LITTLE_TIME, _row_at(rows[it.train], it.station), message, hint)
        )
    return judged(rule, "", Provenance(), findings)
