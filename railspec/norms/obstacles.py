"""Says why a section has no timetable, and what would help."""

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, amount
from railspec.engine.operations.results import (
    MOST_TRAINS,
    Hindrance,
    Obstacle,
)
from railspec.model.section import Section


def stretch_name(section: Section, index: int) -> str:
    return f"`{section.names[index]}` – `{section.names[index + 1]}`"


def explained(section: Section, obstacle: Obstacle) -> Diagnostic:
    index = (obstacle.stretch or 1) - 1
    values = {
        "stretch": stretch_name(section, index),
        "way": _(obstacle.direction or ""),
        "kind": _(obstacle.kind or ""),
    }
    span, notes = section.origin.span, []
    match obstacle.cause:
        case Hindrance.NO_GAP:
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
                (obstacle.trains, _("shorten the `headway`")),
                (True, _("divide the stretch by a station")),
            ]
            hint = "; ".join(way for applies, way in ways if applies)
        case Hindrance.STALL | Hindrance.RUNAWAY:
            span = section.origin.place("train")
            if obstacle.cause is Hindrance.STALL:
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
        case Hindrance.NOT_SERVED:
            span, (near, far) = section.own_pickups[0].origin.span, obstacle.stations
            message = _(
                "no timetable: no {way} pickup train takes wagons from `{near}` to `{far}`",
                near=near,
                far=far,
                **values,
            )
            hint = _("let one with `kind = pickup` stop at both, as in `stop Б at 8:10 until 8:40`")
        case Hindrance.OVERLOADED:
            span = section.own_pickups[0].origin.span
            message = _("no timetable: the {way} pickup trains do not hold the wagons", **values)
            hint = _("add a pickup train, or raise `train_size`")
        case Hindrance.TOO_MANY_TRAINS:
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
