"""The structure of a run."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.model.train import Run
from railspec.semantics.chainage_breaks import doubt_of_place
from railspec.semantics.structure.common import off_the_line, unknown_station
from railspec.semantics.structure.trains import missing_data


def check_run(run: Run) -> Iterator[Diagnostic]:
    origin = run.origin
    yield from _dwell(run)
    if run.target_time and run.margin is not None and origin.sound("target_time", "margin"):
        message = _("the run has both a `target_time` and a `margin`")
        yield error(Code.CONTRADICTION, origin.place("margin"), message, _("remove one of them"))
    train_line = run.train.line if run.train else None
    if run.line is None and not origin.sound("line"):
        return
    if run.line is None and train_line is None:
        if run.train and run.train.origin.sound("line"):
            message = _("`{name}` has no line to run on", name=run.name)
            yield error(
                Code.MISSING, origin.span, message, _("add `line = …` here or in its train")
            )
        return
    faults = list(_places(run))
    yield from faults
    if not faults and not origin.broken:
        yield from _order(run)
        yield from _equipment(run)
        yield from missing_data(run.train, run.train.track_on(run.running_line))


def _equipment(run: Run) -> Iterator[Diagnostic]:
    train, line = run.train, run.running_line
    if run.regeneration and not any(it.regenerating and not it.diesel for it in train.locomotives):
        message = _("`{name}` has no regenerative brake", name=train.locomotive.name)
        hint = _("give its table `regeneration`, or its `regenerative_force`")
        yield error(Code.NO_DATA, run.origin.place("regeneration"), message, hint)
    for helper in train.helpers:
        if not (helper.ends_on(line, 1) or helper.ends_on(line, -1)):
            message = _(
                "`{line}` has no stretch {start} – {end}, so the train runs without that helper",
                line=line.name,
                start=helper.from_,
                end=helper.to,
            )
            hint = _("declare a train for this line")
            yield warning(Code.NO_EFFECT, run.origin.place("line"), message, hint)


def _dwell(run: Run) -> Iterator[Diagnostic]:
    if not run.dwell or not run.origin.sound("stops"):
        return
    place = run.origin.place("dwell")
    if not run.stops:
        message = _("`dwell` has no effect: the run has no stops")
        yield warning(Code.NO_EFFECT, place, message, _("add `stops = […]`"))
    elif len(run.dwell) not in (1, len(run.stops)):
        message = _(
            "there are {times} times for {stops} stops", times=len(run.dwell), stops=len(run.stops)
        )
        yield error(Code.CONTRADICTION, place, message, _("give one for all, or one for each"))


def _places(run: Run) -> Iterator[Diagnostic]:
    line = run.running_line
    places = [(run.from_, run.origin.place("from")), (run.to, run.origin.place("to"))]
    places += [
        (stop, run.origin.item("stops", position)) for position, stop in enumerate(run.stops)
    ]
    for place, span in places:
        if isinstance(place, str):
            if line.profile:
                yield from unknown_station(place, span, line.axes, line)
        elif place is not None and line.origin.sound("profile"):
            doubts = list(doubt_of_place(line, place, span)) if line.chainage_breaks else []
            yield from doubts or off_the_line(line.chainage(place), span, line)


def _order(run: Run) -> Iterator[Diagnostic]:
    line = run.running_line
    start, end = map(line.chainage, run.ends)
    if abs(end - start) < 1e-3:
        message = _("the run ends where it starts")
        hint = _("give `from` and `to` different places")
        yield error(Code.OUT_OF_RANGE, run.origin.place("to"), message, hint)
        return
    sign, reached = (1 if end > start else -1), start
    for position, stop in enumerate(run.stops):
        at, span = line.chainage(stop), run.origin.item("stops", position)
        name = stop if isinstance(stop, str) else amount(stop, "m")
        if (at - start) * sign < 1e-3 or (end - at) * sign < 1e-3:
            message = _("`{name}` does not lie between the ends of the run", name=name)
            hint = _("remove it: the train stops at both ends anyway")
            yield error(Code.OFF_THE_LINE, span, message, hint)
        elif (at - reached) * sign < 1e-3:
            message = _("the train has already passed `{name}`", name=name)
            hint = _("list each stop once, in the order in which the train meets them")
            yield error(Code.OUT_OF_ORDER, span, message, hint)
        else:
            reached = at
