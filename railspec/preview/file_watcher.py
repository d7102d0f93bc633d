"""Tells when a source, or a file that it reads, is saved."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import watchfiles

from railspec.core.file_reading import Stamp, stamps_of
from railspec.semantics.program import inputs_of

_PATIENCE, _SETTLING = 0.5, 0.02
"""s. A network drive may send no notices; and an editor may save in several steps."""


def changes(file: Path, stop: threading.Event | None = None) -> Iterator[Callable[[], bool]]:
    """It yields at once, and after each change. What it yields tells if there has been another."""
    stop = stop or threading.Event()
    while not stop.is_set():
        # The stamps come first, so that a save during the work is not missed.
        stamps = stamps_of([file])
        stamps = stamps_of(inputs_of(file)) | stamps
        yield partial(_differ, stamps)
        for _notice in _notices({path.resolve().parent for path in stamps}, stop):
            if _differ(stamps):
                break
        seen = stamps
        while seen != (seen := stamps_of(stamps)):
            time.sleep(_SETTLING)


def _notices(folders: Iterable[Path], stop: threading.Event) -> Iterator[object]:
    """A moment to look: at once, whenever the system tells of a change, and now and then."""
    yield None
    with suppress(OSError, RuntimeError):  # a folder has gone, or the system can watch no more
        yield from watchfiles.watch(
            *filter(Path.is_dir, folders),
            watch_filter=None,
            step=10,
            debounce=100,
            stop_event=stop,
            rust_timeout=int(1000 * _PATIENCE),
            yield_on_timeout=True,
            recursive=False,
        )
    while not stop.wait(_PATIENCE):
        yield None


def _differ(stamps: dict[Path, Stamp]) -> bool:
    return stamps_of(stamps) != stamps
