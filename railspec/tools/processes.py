"""Helping processes, for the commands that share their work among the processor's cores."""

import gc
import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.synchronize import Event
from threading import Thread
from typing import Any, TypeVar

from railspec.core.i18n import Language, language, speaking

SPAWNING = multiprocessing.get_context("spawn")
"""Windows can only spawn. Doing so everywhere leaves one behaviour to test."""
_MOST = 60
"""Windows cannot wait for more processes."""

_R = TypeVar("_R")

_prepared: object
_language: Language
"""In a helping process."""


def helper_count(jobs: int | None, tasks: int) -> int:
    """Besides this process. `jobs` is the most processes; None is one for each core."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min(jobs or cores, _MOST, tasks) - 1


def helper_pool(
    count: int, on_interrupt: signal.Handlers, prepare: Callable[..., object], *events: Event
) -> ProcessPoolExecutor:
    """Each helper calls `prepare(*events)` once. Submit its tasks by `with_prepared`."""
    # Unpickling imports much. It waits until Ctrl+C would no longer print a traceback.
    settings = on_interrupt, language(), gc.get_threshold()[0], pickle.dumps(prepare), events
    return ProcessPoolExecutor(count, SPAWNING, _begin, settings)


def with_prepared(work: Callable[..., _R], *arguments: Any) -> _R:
    with speaking(_language):
        return work(_prepared, *arguments)


def _begin(
    on_interrupt: signal.Handlers,
    spoken: Language,
    young: int,
    prepare: bytes,
    events: Sequence[Event],
) -> None:
    global _prepared, _language
    signal.signal(signal.SIGINT, on_interrupt)
    Thread(target=_leave_with_parent, daemon=True).start()
    gc.set_threshold(young)
    with speaking(spoken):
        _prepared, _language = pickle.loads(prepare)(*events), spoken


def _leave_with_parent() -> None:
    """If that is killed, nobody else tells a helper to go."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
