"""Shares the variants among the processor's cores, once they prove slow enough for that to pay."""

import signal
import time
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from functools import partial
from multiprocessing.synchronize import Event

from railspec.core.diagnostics import Log
from railspec.semantics.program import analyse
from railspec.tools.processes import SPAWNING, helper_count, helper_pool, with_prepared
from railspec.tools.sweep.answers import Answer, Answerer
from railspec.tools.sweep.request import Plan

_TRIAL, _WORTH, _BATCH = 0.03, 1.0, 0.1
"""s. Of work before the rest is judged; of the rest that pays for a start; and of one errand."""


def answers(answerer: Answerer, jobs: int | None) -> Generator[tuple[int, Answer], None, None]:
    """Each with its variant's number, as they are finished. `jobs` is the most processes."""
    count, done = answerer.amender.plan.count, 1
    yield from _answered(answerer, range(1))  # it pays for imports, and for all that does not vary
    start = time.perf_counter()
    while done < count and (done == 1 or time.perf_counter() - start < _TRIAL):
        yield from _answered(answerer, range(done, done + 1))
        done += 1
    each = (time.perf_counter() - start) / max(done - 1, 1)
    helpers = helper_count(jobs, count - done)
    size = max(int(_BATCH / max(each, 1e-3)), 1)
    batches = deque(range(n, min(n + size, count)) for n in range(done, count, size))
    if helpers > 0 and each * (count - done) > _WORTH:
        with suppress(BrokenExecutor, OSError):  # what they leave undone is done here
            yield from _shared(answerer, batches, helpers)
    for batch in batches:
        yield from _answered(answerer, batch)


def _answered(answerer: Answerer, batch: range) -> Iterator[tuple[int, Answer]]:
    return zip(batch, answerer.answers(batch), strict=True)


def _shared(
    answerer: Answerer, batches: deque[range], helpers: int
) -> Iterator[tuple[int, Answer]]:
    """This process works too, so nobody waits for the others to start."""
    stop = SPAWNING.Event()
    # Ctrl+C is for this process to handle: a helper may be writing a report.
    pool = helper_pool(helpers, signal.SIG_IGN, partial(_prepare, answerer.amender.plan), stop)
    errands: dict[Future[list[Answer]], range] = {}
    try:
        while batches or errands:
            while len(errands) < 2 * helpers and len(batches) > 1:
                errand = pool.submit(with_prepared, _answer, batches[0])
                errands[errand] = batches.popleft()
            for errand in [it for it in errands if it.done() or not batches]:
                finished = errand.result()
                yield from zip(errands.pop(errand), finished, strict=True)
            if batches:
                yield from _answered(answerer, batches.popleft())
    except KeyboardInterrupt:  # while this process worked, the others may have finished some
        for errand in [it for it in errands if it.done() and not it.exception()]:
            yield from zip(errands.pop(errand), errand.result(), strict=True)
        raise
    finally:
        batches.extend(errands.values())
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _prepare(plan: Plan, stop: Event) -> tuple[Answerer, Event]:
    return Answerer.of(plan, analyse(plan.source, Log())), stop


def _answer(prepared: tuple[Answerer, Event], batch: range) -> list[Answer]:
    answerer, stop = prepared
    return [] if stop.is_set() else answerer.answers(batch)
