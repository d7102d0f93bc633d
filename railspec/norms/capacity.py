"""The rules of a line's capacity."""

import math

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, note, warning
from railspec.core.i18n import _, amount, figure, fixed, listed, told_apart
from railspec.core.rounding import DUST
from railspec.engine.alignment.formulas import MANUALS
from railspec.engine.capacity.results import CapacityResult, Loop, StretchCapacity
from railspec.engine.line.results import LineResult
from railspec.model.equipment import Signalling
from railspec.model.line import Line
from railspec.norms.costs import missing_figure
from railspec.norms.verdicts import Status, Verdict, breach, judged, not_checked


def check_capacity(result: LineResult) -> Verdict:
    verdict, capacity = _stretches(result), result.capacity
    gaps = (gap for gap in capacity.gaps if gap.taken) if capacity and capacity.steps else ()
    notes = (missing_figure(gap, "", wanted=True) for gap in gaps)
    return evolve(verdict, findings=(*verdict.findings, *notes))


def check_pairs(result: LineResult) -> list[Verdict]:
    line, capacity = result.model, result.capacity
    if not (line.capacity and capacity and capacity.traffic_pairs):
        return []
    given, needed, findings = capacity.freight_pairs or 0, capacity.traffic_pairs, []
    if given < needed - DUST:
        message = _(
            "{given} pairs of freight trains a day cannot carry {traffic}: that takes {needed}",
            given=figure(given),
            traffic=amount(line.freight_out or 0, "Mt/year"),
            needed=fixed(math.ceil(needed * 10) / 10, 1),
        )
        hint = _("give `freight_pairs = {pairs}`, or leave it out", pairs=math.ceil(needed))
        place = line.capacity.origin.place("freight_pairs")
        # A warning, unless the pairs are of the right order and the verdict is the same either way.
        use, _source = line.method.capacity_use(line.tracks)
        every = (capacity.needed_pairs or 0) + 100 * (needed - given) / use
        roomy = all((it.available_pairs or 0) >= every for it in capacity.stretches)
        if capacity.fits and roomy and 2 * given >= needed:
            notes = [_("every stretch would carry that many too")]
            findings.append(note(Code.TOO_FEW_PAIRS, place, message, hint, notes=notes))
        else:
            findings.append(warning(Code.TOO_FEW_PAIRS, place, message, hint))
    limit = _("at least {limit}", limit=fixed(needed, 1))
    return [judged(_("The pairs of trains carry the traffic"), limit, MANUALS, findings)]


def _stretches(result: LineResult) -> Verdict:
    rule, line, capacity = (
        _("Each stretch's time allows the traffic"),
        result.model,
        result.capacity,
    )
    if capacity is None:
        return not_checked(
            rule, _("its train has no mass") if line.capacity else _("the line has no `capacity`")
        )
    if capacity.needed_pairs is None:
        findings = tuple(
            missing_figure(gap, _("capacity is not checked"), wanted=True) for gap in capacity.gaps
        )
        return Verdict(rule, Status.NOT_CHECKED, findings[0].hint or "", findings=findings)
    allowed = amount(capacity.allowed_time or 0, "min", 1)
    if line.tracks == 1:
        limit, authority = _("at most {limit} there and back", limit=allowed), MANUALS
    else:
        limit, authority = (
            _("a headway of at most {limit}", limit=allowed),
            line.method.origin.source("double_track_use"),
        )
    failing = [stretch for stretch in capacity.stretches if not stretch.fits]
    if line.tracks == 2 and (timed := [stretch for stretch in failing if stretch.time is not None]):
        worst = min(timed, key=lambda it: it.available_pairs or 0)
        needed, available = told_apart(capacity.needed_pairs, worst.available_pairs or 0, "", 1)
        message = _(
            "{needed} pairs a day are needed, but the headway allows {available}",
            needed=needed,
            available=available,
        )
        way_out = _(
            "bring the `headway` down to {limit}",
            limit=amount(math.floor((capacity.allowed_time or 0) * 10) / 10, "min"),
        )
        if line.signalling is Signalling.SEMI_AUTOMATIC_BLOCK:
            message = _(
                "{needed} pairs a day are needed, but `{near}` – `{far}` holds one train at a time "
                "and allows {available}",
                needed=needed,
                available=available,
                near=worst.from_,
                far=worst.to,
            )
            way_out = _("divide that stretch by a station, or write `signalling = automatic_block`")
        return judged(
            rule,
            limit,
            authority,
            [breach(Code.CAPACITY, line.origin.place("capacity"), message, way_out, authority)],
        )
    return judged(
        rule, limit, authority, (_slow_stretch(result, capacity, stretch) for stretch in failing)
    )


def _slow_stretch(
    result: LineResult, capacity: CapacityResult, stretch: StretchCapacity
) -> Diagnostic:
    line, finding = result.model, _too_slow(result.model, capacity, stretch)
    rushed = {
        n
        for n in (*result.momentum_elements, *result.backward.momentum_elements)
        if line.breaks[n] > stretch.start and line.breaks[n - 1] < stretch.start + stretch.length
    }
    if not rushed:
        return finding
    caveat = _(
        "balancing speeds ignore momentum, and so overstate the time on elements steeper than the "
        "ruling grade: {numbers}",
        numbers=listed(sorted(rushed)),
    )
    return evolve(finding, notes=(caveat, *finding.notes))


def _too_slow(line: Line, capacity: CapacityResult, stretch: StretchCapacity) -> Diagnostic:
    names = {"near": stretch.from_, "far": stretch.to}
    site = next(
        (e.station for e in line.profile if e.station and e.station.name == stretch.to), None
    )
    span = site.origin.span if site else line.origin.place("capacity")
    if stretch.time is None:
        message = _(
            "between `{near}` and `{far}` is a grade on which the train keeps no speed", **names
        )
        return breach(Code.CAPACITY, span, message, _("ease it, or lighten the train"), MANUALS)
    time, allowed = told_apart(stretch.time, capacity.allowed_time or 0, "min", 1)
    message = _(
        "`{near}` – `{far}` takes {time} there and back; the traffic allows {allowed}",
        time=time,
        allowed=allowed,
        **names,
    )
    places = [_loop_place(line, loop) for loop in stretch.loops]
    way_out = _("add a passing loop at {places}", places=listed(places))
    if any(loop.has_site is None for loop in stretch.loops):
        way_out = _(
            "{way_out}; the site is not checked: that takes `norms` with station sites, a category "
            "and `useful_length`",
            way_out=way_out,
        )
    if not places:
        way_out = _("no loops can carry so many trains: make the line double track")
    return breach(Code.CAPACITY, span, message, way_out, MANUALS)


def _loop_place(line: Line, loop: Loop) -> str:
    place = line.posts.picket(math.floor(loop.chainage + 1e-6))
    if loop.obstructed:
        return _("{place} (a bridge or a tunnel is in the way of its site)", place=place)
    if loop.has_site is False:
        return _("{place} (ease the profile for its site)", place=place)
    return place
