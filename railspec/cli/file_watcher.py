"""Does something again whenever a source is saved."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from railspec.semantics.program import inputs_of

_PAUSE = 0.25
"""s. Looking at a few files costs nothing, and works on network drives too."""


def watch(file: Path, action: Callable[[], object]) -> None:
    """Until Ctrl+C."""
    with suppress(KeyboardInterrupt):
        while True:
            # The stamps come first, so that a save during the action is not missed.
            stamps = _stamps([file])
            stamps = _stamps(inputs_of(file)) | stamps
            action()
            while _stamps(stamps) == stamps:
                time.sleep(_PAUSE)
            time.sleep(_PAUSE)  # an editor may save in several steps


def _stamps(paths: Iterable[Path]) -> dict[Path, tuple[int, int] | None]:
    def stamp(path: Path) -> tuple[int, int] | None:
        with suppress(OSError):
            status = path.stat()
            return status.st_mtime_ns, status.st_size
        return None

    return {path: stamp(path) for path in paths}
