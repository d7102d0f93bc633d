"""Progress reports from a long search, to a listener that may cancel it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], object]
"""It is told what goes on, in words, and the share of that which is done."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class Postponed(Exception):
    """A listener raises it to stop the search. Its block is then left without a result."""


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """In this thread alone."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tell(stage: str, share: float) -> None:
    if listener := _listener.get():
        listener(stage, share)
