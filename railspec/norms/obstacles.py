"""Says why a section has no timetable, and what would help."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error
from railspec.core.i18n import _, amount, figure
from railspec.engine.operations.results import (
    MOST_TRAINS,
    Obstacle,
    ObstacleCause,
    SectionResult,
)
from railspec.model.section import Section


def stretch_name(section: Section, index: int) -> str:
    return f"`{section.names[index]}` – `{section.names[index + 1]}`"


def more_capacity(section: Section) -> Iterator[str]:
    if section.tracks == 1 or section.semi_automatic:
        yield _("divide the stretch by a station")
    if section.semi_automatic:
        yield _("write `signalling = automatic_block`")
    else:
        yield _("shorten the `headway`")
    if section.tracks == 1:
        yield _("lay a second track")


def _no_room(result: SectionResult, obstacle: Obstacle) -> Diagnostic:
    section, through, index = result.model, result.through, (obstacle.stretch or 1) - 1
    message = _(
        "only {laid} of the {wanted} through trains fit, {odd} odd and {even} even: {stretch} "
        "limits them",
        laid=through.trains,
        wanted=through.wanted,
        odd=through.odd_trains,
        even=through.even_trains,
        stretch=stretch_name(section, index),
    )
    given = through.wanted - 2 * section.through_pairs
    fewer = min(through.odd_trains, through.even_trains) - (given + 1) // 2
    fewer = min(fewer, section.through_pairs - 1)
    ways = [_("try `through_pairs = {n}`", n=fewer)] * (fewer > 0)
    notes, roomy = [], False
    if (capacity := result.capacity) and capacity.freight_paths is not None:
        pairs = figure(round(capacity.freight_paths, 1))
        notes.append(_("by the capacity, {pairs} pairs are left for freight trains", pairs=pairs))
        roomy = capacity.freight_paths >= section.through_pairs
    if section.evenly_spaced and (roomy or obstacle.windows):
        notes.append(_("each train must leave within its own share of the day"))
        ways.insert(0, _("write `evenly_spaced = false`"))
    ways += [_("shorten a window")] * bool(obstacle.windows)
    ways += (_("add a track at `{name}`", name=name) for name in obstacle.stations)
    hint = "; ".join([*ways, *more_capacity(section)])
    related = [Label(section.points[index + 1].origin.span, _("this stretch"))]
    place = section.origin.place("through_pairs")
    return error(Code.NO_TIMETABLE, place, message, hint, notes=notes, related=related)


def no_timetable(result: SectionResult, obstacle: Obstacle) -> Diagnostic:
    if obstacle.cause is ObstacleCause.NO_ROOM:
        return _no_room(result, obstacle)
    section = result.model
    index = (obstacle.stretch or 1) - 1
    values = {
        "stretch": stretch_name(section, index),
        "way": _(obstacle.direction or ""),
        "kind": _(obstacle.kind or ""),
    }
    span, notes = section.origin.span, []
    match obstacle.cause:
        case ObstacleCause.NO_GAP:
            span = section.points[index + 1].origin.span
            message = _(
                "no timetable: an {way} {kind} train finds no path over {stretch}", **values
            )
            notes = [
                _(
                    "it needs {needed}, but with the intervals the longest gap leaves {gap}",
                    needed=amount(obstacle.needed or 0, "min"),
                    gap=amount(obstacle.longest_gap or 0, "min"),
                ),
                _(
                    "other trains on the stretch: {trains}; windows: {windows}",
                    trains=obstacle.trains,
                    windows=obstacle.windows,
                ),
            ]
            ways = [
                (obstacle.windows, _("shorten a window")),
                (obstacle.trains and section.fixed_trains, _("move fixed trains closer together")),
                (
                    obstacle.trains and section.first_departure is not None,
                    _("remove `first_departure`"),
                ),
                (obstacle.trains and not section.semi_automatic, _("shorten the `headway`")),
                (any(it.tracks for it in section.points), _("give the stations more `tracks`")),
                (True, _("divide the stretch by a station")),
            ]
            hint = "; ".join(way for applies, way in ways if applies)
        case ObstacleCause.STALL | ObstacleCause.RUNAWAY:
            span = section.origin.place("train")
            if obstacle.cause is ObstacleCause.STALL:
                message = _(
                    "no timetable: the train stalls on {stretch} in the {way} direction", **values
                )
            else:
                message = _(
                    "no timetable: brakes do not hold the train on {stretch} in the {way} "
                    "direction",
                    **values,
                )
            hint = _("declare a `run` with its stops, to see the place and what would pass")
        case ObstacleCause.NOT_SERVED:
            span, (near, far) = section.own_pickups[0].origin.span, obstacle.stations
            message = _(
                "no timetable: no {way} pickup train takes wagons from `{near}` to `{far}`",
                near=near,
                far=far,
                **values,
            )
            hint = _("let one with `kind = pickup` stop at both, as in `stop Б at 8:10 until 8:40`")
        case ObstacleCause.OVERLOADED:
            span = section.own_pickups[0].origin.span
            message = _("no timetable: the {way} pickup trains do not hold the wagons", **values)
            hint = _("add a pickup train, or raise `train_size`")
        case ObstacleCause.TOO_MANY_TRAINS:
            span = section.origin.place("train_size")
            message = _(
                "no timetable: the flows call for {trains} {kind} trains a day, and {most} are the "
                "most",
                trains=obstacle.trains,
                most=MOST_TRAINS,
                **values,
            )
            notes = [_("the heaviest stretch is {stretch}", **values)] * bool(obstacle.stretch)
            hint = _("check `train_size` and the flows")
        case _:
            message = _(
                "no timetable: not one wagon is within the train's mass and the tracks' length"
            )
            hint = _("check `useful_length`, and the train's `mass`")
    return error(Code.NO_TIMETABLE, span, message, hint, notes=notes)
