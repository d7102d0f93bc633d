"""How a pass gives up on one value, and goes on with the rest."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from railspec.core.classes import define
from railspec.core.diagnostics import Diagnostic, Log
from railspec.core.source import Span
from railspec.semantics.modules import Definition

T = TypeVar("T")
U = TypeVar("U")


@define
class Mistake(Exception):
    """Abandons a value. Without a diagnostic, its cause is already reported."""

    diagnostic: Diagnostic | None = None

    def report(self, log: Log) -> None:
        if self.diagnostic:
            log.add(self.diagnostic)


def each(function: Callable[[T], U], items: Iterable[T], log: Log) -> list[U]:
    """The function of every item. A mistake in one does not hide a mistake in the next."""
    results, failed = [], False
    for item in items:
        try:
            results.append(function(item))
        except Mistake as mistake:
            failed = True
            mistake.report(log)
    if failed:
        raise Mistake
    return results


class Meanings(Protocol):
    """Gives what a declaration means, or raises `Mistake` where it is faulty."""

    log: Log

    def meaning(self, definition: Definition, used_at: Span) -> object: ...
