"""The layouts, and the columns that make each. Of those that fit a table, the first is taken."""

from collections.abc import Callable, Collection, Sequence

from railspec.core.classes import frozen, per_class
from railspec.core.i18n import N_
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.headers.fields import LEVELS, PARTS_OF_PLACES, PLACES, STATIONS, fields
from railspec.inputs.tables.layouts import (
    by_chainages,
    by_elevations,
    by_lengths,
    chessboard,
    coordinates,
    effort,
    flow_list,
    from_to,
    ground,
    plain,
)
from railspec.model.alignment import GroundPoint, Position
from railspec.model.line_rows import Element
from railspec.model.plan import Point
from railspec.model.schema import Record
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint
from railspec.model.terrain import SpotHeight
from railspec.syntax import ast

_DEGREES = ("latitude", "longitude")


@frozen(eq=False)
class Layout:
    record: type[Record]
    name: str
    """As a refusal calls it."""
    read: Callable[[Body, Sequence[int]], Sequence[ast.Entry]]
    """Gives rows, and any attributes of the block that holds the table."""
    needs: Sequence[str]
    takes: Sequence[str] = ()

    @property
    def fields(self) -> frozenset[str]:
        parts = (part for name in self.needs for part in PARTS_OF_PLACES.get(name, ()))
        return frozenset((*self.needs, *self.takes, *parts))

    @property
    def rank(self) -> int:
        return LAYOUTS.index(self) if self in LAYOUTS else 0

    def missing(self, found: Collection[str | None]) -> tuple[str, ...]:
        return tuple(name for name in self.needs if name not in found)


def _of_record(
    record: type[Record],
    name: str = N_("a table with a record in each row"),
    read: Callable[[Body, Sequence[int]], Sequence[ast.Entry]] = plain.read,
) -> Layout:
    needs = [name for name, slot in fields(record).items() if slot.required]
    return Layout(record, name, read, needs, [it for it in fields(record) if it not in _DEGREES])


def _in_degrees(record: type[Record], name: str, *needs: str) -> Layout:
    takes = [it for it in fields(record) if it not in ("east", "north")]
    return Layout(record, name, plain.read, (*_DEGREES, *needs), takes)


_MARKS = ("radius", "curve", "angle", "minutes", "station", "ruling")
_GRADED = (*_MARKS, "descent", "sign")
_OF_FLOWS = ("cargo", "in", "empty")
_BY_CHAINAGES, _BY_ELEVATIONS = N_("a profile by chainages"), N_("a profile by elevations")
_OF_GROUND = N_("a table of ground levels")

LAYOUTS = (
    Layout(Element, N_("a profile by lengths"), by_lengths.read, ("length", "grade"), _GRADED),
    _of_record(EffortPoint, N_("a table of tractive effort"), effort.read),
    Layout(Flow, N_("a list of flows"), flow_list.read, ("from", "to", "wagons"), _OF_FLOWS),
    _of_record(Point, N_("a plan"), coordinates.read),
    Layout(Element, _BY_CHAINAGES, from_to.read, ("from", "to", "grade"), _GRADED),
    *(Layout(Element, _BY_CHAINAGES, by_chainages.read, (it, "grade"), _GRADED) for it in PLACES),
    Layout(Element, _BY_ELEVATIONS, from_to.read, ("from", "to", *LEVELS[1:]), _MARKS),
    Layout(Element, _BY_ELEVATIONS, from_to.read, ("length", *LEVELS[1:]), _MARKS),
    Layout(GroundPoint, _OF_GROUND, ground.read, ("chainage", "elevation")),
    *(
        Layout(Element, _BY_ELEVATIONS, by_elevations.at_chainages, (place, level), _MARKS)
        for place, own in zip(PLACES, LEVELS, strict=True)
        for level in dict.fromkeys(("elevation", own))
    ),
    *(
        Layout(Element, _BY_ELEVATIONS, by_elevations.after_lengths, ("length", level), _MARKS)
        for level in LEVELS
    ),
    *(
        Layout(Flow, N_("a chessboard of flows"), chessboard.read, (end, "cells"), _OF_FLOWS)
        for end in STATIONS
    ),
    Layout(GroundPoint, _OF_GROUND, ground.by_steps, ("length", "elevation")),
    _of_record(SpotHeight, N_("a table of spot heights"), coordinates.read),
    _of_record(Position, read=coordinates.read),
    _in_degrees(Point, N_("a plan")),
    _in_degrees(SpotHeight, N_("a table of spot heights"), "elevation"),
    _in_degrees(Position, N_("a table with a record in each row")),
)


@per_class
def layouts_of(record: type[Record]) -> Sequence[Layout]:
    return [layout for layout in LAYOUTS if layout.record is record] or [_of_record(record)]
