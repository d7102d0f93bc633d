"""What must hold between the values of one record, and cannot be said of each alone.

A faulty value is already reported, and holds a placeholder. A check that would stumble over it
asks `origin.sound` first.
"""

from collections.abc import Callable, Iterable
from typing import Any

from railspec.core.diagnostics import Diagnostic
from railspec.model.alignment import Culvert, FixedElevation, Position, Waiver
from railspec.model.comparison import Comparison
from railspec.model.line import Line
from railspec.model.line_rows import Element, Limit, NeutralSection
from railspec.model.method import Method
from railspec.model.norms import Norms
from railspec.model.plan import Point
from railspec.model.route import Area, Corner, FixedPoint, Route, Terminus
from railspec.model.schema import Record
from railspec.model.section import Section
from railspec.model.stock import Locomotive, Wagon
from railspec.model.suburban import Suburban
from railspec.model.train import Run, Train, WagonGroup
from railspec.semantics.structure import (
    alignment,
    comparisons,
    lines,
    packs,
    plans,
    routes,
    runs,
    sections,
    stock,
    suburban,
    trains,
)

_CHECKS: dict[type[Record], Callable[[Any], Iterable[Diagnostic]]] = {
    Locomotive: stock.check_locomotive,
    Wagon: stock.check_wagon,
    Element: lines.check_element,
    Limit: lines.check_limit,
    NeutralSection: lines.check_neutral_section,
    Line: lines.check_line,
    WagonGroup: trains.check_group,
    Train: trains.check_train,
    Run: runs.check_run,
    Section: sections.check_section,
    Suburban: suburban.check_suburban,
    **dict.fromkeys((Position, Point, Terminus, FixedPoint, Corner), plans.check_position),
    Waiver: alignment.check_waiver,
    Culvert: alignment.check_culvert,
    FixedElevation: routes.check_fixed_elevation,
    Area: routes.check_area,
    Route: routes.check_route,
    Comparison: comparisons.check_comparison,
    Method: packs.check_method,
    Norms: packs.check_norms,
}


def check(record: Record) -> Iterable[Diagnostic]:
    checker = _CHECKS.get(type(record))
    return checker(record) if checker else ()
