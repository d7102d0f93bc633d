"""Tries several corridors or plans at once. What is found does not depend on how many at once."""

import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from railspec.core.classes import frozen
from railspec.tools.processes import helper_pool, with_prepared

_T = TypeVar("_T")
_R = TypeVar("_R")


@frozen
class Helpers:
    count: int = 0
    _pool: Executor | None = None

    def first_found(
        self,
        most: int,
        work: Callable[[Any, _T], _R | None],
        own: object,
        items: Sequence[_T],
        is_new: Callable[[_T, list[_R], list[_T]], bool],
        announce: Callable[[int, list[_R]], object],
    ) -> list[_R]:
        """What `work(own, item)` finds, item by item. A helper has its own copy of `own`.

        An item is passed over unless it is new beside all that was found before it. It is
        begun ahead of its turn if it is also new beside the items in hand.
        """
        found: list[_R] = []
        errands: dict[int, Future[_R | None] | None] = {}
        for n, item in enumerate(items):
            if len(found) == most or not is_new(item, found, []):
                continue
            announce(n, found)
            # What fails in a helper is done again here, where a mistake has its place.
            if (errand := errands.get(n)) and not errand.exception():
                result = errand.result()
            else:
                in_hand = [item, *(items[k] for k in errands if k > n)]
                for k in range(n + 1, len(items)):
                    has_room = len(in_hand) < min(self.count + 1, most - len(found))
                    if has_room and k not in errands and is_new(items[k], found, in_hand):
                        errands[k] = self._sent(work, items[k])
                        in_hand.append(items[k])
                result = work(own, item)
            found += [result] if result else []
        return found

    def _sent(self, work: Callable[..., _R], *arguments: object) -> Future[_R] | None:
        if self._pool:
            with suppress(BrokenExecutor, OSError):
                return self._pool.submit(with_prepared, work, *arguments)
        return None


@contextmanager
def started(count: int, prepare: Callable[[], object]) -> Iterator[Helpers]:
    """They start at once, so that they read the terrain while this process searches it."""
    try:
        # A task is long and leaves nothing half done, so Ctrl+C may simply end a helper.
        pool = helper_pool(count, signal.SIG_DFL, prepare) if count else None
    except OSError:
        pool = None
    helpers = Helpers(count if pool else 0, pool)
    try:
        for _helper in range(count):
            helpers._sent(bool)
        yield helpers
    finally:
        if pool:
            pool.shutdown(wait=False, cancel_futures=True)
