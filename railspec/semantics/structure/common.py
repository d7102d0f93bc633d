"""Checks that several kinds of block need."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error
from railspec.core.i18n import _, amount
from railspec.core.source import Span
from railspec.core.spelling import choice, suggestion
from railspec.model.line import Line
from railspec.model.schema import ANY_WORD, Declared
from railspec.model.section import Station
from railspec.model.suburban import SuburbanStation
from railspec.semantics.messages import declared_twice

TOUCHING = 1e-6
"""Metres: chainages that differ by less are one place."""


def duplicates(named: Iterable[tuple[str, Span]]) -> Iterator[Diagnostic]:
    seen: dict[str, Span] = {}
    for name, span in named:
        if name in seen:
            yield declared_twice(name, span, seen[name])
        elif name:
            seen[name] = span


def unknown_station(
    name: str, span: Span, known: Collection[str], owner: Declared
) -> Iterator[Diagnostic]:
    if not name or name in known or not owner.origin.unread.isdisjoint((name, ANY_WORD)):
        return
    hint = suggestion(name, known)
    if not hint and 0 < len(known) <= 30:
        hint = choice(known)
    yield error(
        Code.UNKNOWN_STATION,
        span,
        _("`{owner}` has no station `{name}`", owner=owner.name, name=name),
        hint or _("declare the station in `{owner}`", owner=owner.name),
    )


def out_of_order(stations: Sequence[Station] | Sequence[SuburbanStation]) -> Iterator[Diagnostic]:
    """Distances may rise or fall, as most of them do."""
    places = [(station.name, station.at or 0.0, station.origin.place("at")) for station in stations]
    steps = [later[1] - earlier[1] for earlier, later in pairwise(places)]
    sign = -1 if sum(step < 0 for step in steps) > sum(step > 0 for step in steps) else 1
    for (earlier, at, before), (later, _at, span), step in zip(
        places, places[1:], steps, strict=False
    ):
        if sign * step < 1e-3:
            yield error(
                Code.OUT_OF_ORDER,
                span,
                _("`{later}` does not lie after `{earlier}`", later=later, earlier=earlier),
                _("list the stations in their order along the line, or correct the distance"),
                related=[Label(before, amount(at, "km"))],
            )


def off_the_line(chainage: float, span: Span, line: Line) -> Iterator[Diagnostic]:
    start, end = line.breaks[0], line.breaks[-1]
    if chainage < start - TOUCHING or chainage > end + TOUCHING:
        posted = amount(line.posts.posted(chainage), "m")
        message = _("{chainage} is not on `{line}`", chainage=posted, line=line.name)
        yield error(Code.OFF_THE_LINE, span, message, extent_hint(line, start, end))


def extent_hint(line: Line, start: float, end: float) -> str:
    """Takes running chainages, and tells the posted ones."""
    near, far = (amount(line.posts.posted(at), "m") for at in (start, end))
    return _("it runs from {start} to {end}", start=near, end=far)
