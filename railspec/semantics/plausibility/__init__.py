"""Warnings on values that are possible but unlikely, each naming the slip that would explain it.

No threshold here is a norm, and none changes a result. `confirmed = true` silences them.
"""

from collections.abc import Callable, Iterable
from typing import Any

from railspec.core.diagnostics import Diagnostic
from railspec.model.comparison import Comparison
from railspec.model.line import Line
from railspec.model.schema import Record
from railspec.model.section import BlockTrains, Section
from railspec.model.stock import Locomotive, Wagon
from railspec.model.suburban import Suburban
from railspec.model.train import Run
from railspec.semantics.plausibility import lines, operations, stock

_CHECKS: dict[type[Record], Callable[[Any], Iterable[Diagnostic]]] = {
    Locomotive: stock.check_locomotive,
    Wagon: stock.check_wagon,
    Line: lines.check_line,
    Run: lines.check_run,
    Comparison: lines.check_comparison,
    Section: operations.check_section,
    BlockTrains: operations.check_block_trains,
    Suburban: operations.check_suburban,
}


def check(record: Record) -> Iterable[Diagnostic]:
    """Of a sound record: whether its values agree with one another."""
    checker = _CHECKS.get(type(record))
    return checker(record) if checker else ()
