"""Turns the posted chainages in a line's rows into running ones, where it has breaks."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeVar

from attrs import evolve, field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.core.source import Span
from railspec.model import schema
from railspec.model.alignment import GroundPoint
from railspec.model.line import Line
from railspec.model.schema import Record

_Row = TypeVar("_Row", bound=Record)


def _check_breaks(line: Line) -> Iterator[Diagnostic]:
    rows, reaches = line.chainage_breaks, line.posts.reaches[1:]
    places = [line.breaks[0], *(reach.start for reach in reaches)]
    end = line.breaks[-1] if line.profile else math.inf
    for row, (before, at) in zip(rows, pairwise(places), strict=True):
        if not before < at < end:
            message = _("this break is not on the line, or not after the one before it")
            hint = _("list the breaks in order; `at` is counted as the posts before it are")
            yield error(Code.OUT_OF_ORDER, row.origin.place("at"), message, hint)
            return
    # A length that was worked out from two rows has no place of its own within its row.
    if any(it.origin.place("length") == it.origin.span for it in line.profile):
        message = _("a line with breaks of chainage needs the lengths of its elements")
        hint = _("write its profile in rows such as `850 m at 2 ‰`")
        yield error(Code.CONTRADICTION, rows[0].origin.span, message, hint)


def doubt_of_place(line: Line, chainage: float, span: Span) -> Iterator[Diagnostic]:
    """Where a break skips this posted chainage, or repeats it."""
    places, shown = line.places_posted(chainage), amount(chainage, "m")
    if not places:
        row = next(it for it in line.chainage_breaks if it.at < chainage < it.to)
        message = _("a break of chainage skips {chainage}", chainage=shown)
        hint = _("it goes from {at} to {to}", at=amount(row.at, "m"), to=amount(row.to, "m"))
        yield error(Code.OFF_THE_LINE, span, message, hint)
    elif len(places) > 1:
        message = _("a break of chainage repeats {chainage}; the first is taken", chainage=shown)
        hint = _("if the second is meant, move the break to before this place")
        yield warning(Code.DOUBTFUL_NUMBER, span, message, hint)


def in_running_chainage(line: Line) -> tuple[Line, list[Diagnostic]]:
    if faults := list(_check_breaks(line)):
        return line, faults
    converter = _Converter(line)
    return converter.converted(line), converter.findings


@define
class _Converter:
    line: Line
    findings: list[Diagnostic] = field(factory=list)
    _reached: float = -math.inf
    """By the rows of the ground so far."""

    def converted(self, record: _Row) -> _Row:
        changes: dict[str, Any] = {}
        for slot in schema.slots(type(record)).values():
            value = getattr(record, slot.attribute)
            if value is None or slot.name in ("start_chainage", "chainage_breaks"):
                continue
            if slot.shape is schema.CHAINAGE:
                changes[slot.attribute] = self._running(value, record, slot.name)
            elif isinstance(slot.shape, schema.Rows | schema.Table):
                several = isinstance(value, tuple)
                changes[slot.attribute] = (
                    tuple(map(self.converted, value)) if several else self.converted(value)
                )
        return evolve(record, **changes) if any(it != () for it in changes.values()) else record

    def _running(self, posted: float, record: Record, name: str) -> float:
        if math.isnan(posted):  # its mistake is reported
            return posted
        places = self.line.places_posted(posted)
        if places and isinstance(record, GroundPoint):  # its order tells which place is meant
            self._reached = next((at for at in places if at > self._reached), places[0])
            return self._reached
        self.findings += doubt_of_place(self.line, posted, record.origin.place(name))
        return next(iter(places), math.nan)
