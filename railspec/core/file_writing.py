"""Writing files whole or not at all, and never over an input."""

import errno
import os
import re
import signal
import stat
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log, error
from railspec.core.file_reading import whole_file
from railspec.core.i18n import _

Contents = bytes | Iterator[bytes]
Written = str | bytes | Iterator[str]
"""By a format's writer, before any text is encoded."""
"""Of a file. One that may be very large is made in pieces, as it is written."""

STOP_SIGNALS = [
    it for it in signal.Signals if it.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
]
_TEMPORARY = re.compile(r"\.\d+\.(\d{1,9})\.(?:new|replaced)")
"""A file's place in the write, the process that writes it, and its role."""
_LONGEST_WRITE = 600
"""s"""


def write_all(
    files: Mapping[Path, Contents], keep_as: Callable[[Path], Path | None] = lambda path: None
) -> dict[Path, Path]:
    """Write all files beside their places, then swap them in. A failure puts the old ones back.

    `keep_as` gives the name under which an old file is to be kept, if any. It is asked once all
    contents are written. The result has those names.
    """
    drafts = {path: path.with_name(f".{n}.{os.getpid()}.new") for n, path in enumerate(files)}
    with _stop_signals_deferred():
        for folder in {path.parent for path in files}:
            folder.mkdir(parents=True, exist_ok=True)
            _remove_leftovers(folder)
        try:
            for path, draft in drafts.items():
                with draft.open("wb") as stream:
                    stream.writelines([data] if isinstance(data := files[path], bytes) else data)
            return _swap_in(drafts, keep_as)
        finally:
            for draft in drafts.values():
                with suppress(OSError):
                    draft.unlink()


def _swap_in(
    drafts: Mapping[Path, Path], keep_as: Callable[[Path], Path | None]
) -> dict[Path, Path]:
    kept: dict[Path, Path] = {}
    swapped: dict[Path, Path | None] = {}
    try:
        for path, draft in drafts.items():
            if aside := keep_as(path):
                kept[path] = aside
            elif path.is_file():
                _take_permissions(path, draft)
                # A lone file is replaced in one step, so that it is never missing.
                aside = draft.with_suffix(".replaced") if len(drafts) > 1 else None
            if aside:
                swapped[path] = path.replace(aside)
            draft.replace(path)
            swapped.setdefault(path, None)
    except BaseException as failure:
        if isinstance(failure, OSError):
            failure.filename2 = str(path)  # not the name that it was being moved to
        for path, old in swapped.items():
            with suppress(OSError):
                old.replace(path) if old else path.unlink()
        raise
    for path, old in swapped.items():
        if old and path not in kept:
            with suppress(OSError):
                old.unlink()
    return kept


def is_read_only(path: Path) -> bool:
    """A rename would go over such a file all the same, and so would an administrator."""
    return not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK))


def _take_permissions(path: Path, draft: Path) -> None:
    if is_read_only(path):
        raise PermissionError(errno.EROFS, _("it is read-only"), None, None, str(path))
    status = path.stat()
    with suppress(OSError, AttributeError):  # Windows has no `chown`
        os.chown(draft, status.st_uid, status.st_gid)
    with suppress(OSError):  # FAT has no file modes
        draft.chmod(stat.S_IMODE(status.st_mode))


@contextmanager
def _stop_signals_deferred() -> Iterator[None]:
    """SIGTERM runs no `finally`, and Ctrl+C could break into one. Both wait for the write."""
    caught: list[int] = []
    handlers: dict[int, Any] = {}
    with suppress(ValueError):  # only the main thread may set them
        for number in STOP_SIGNALS:
            if signal.getsignal(number) is not None:
                handlers[number] = signal.signal(number, lambda it, _frame: caught.append(it))
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)
        for each in dict.fromkeys(caught):
            signal.raise_signal(each)


def _remove_leftovers(folder: Path) -> None:
    """Of a write that was killed outright. They never hold a user's work."""
    with suppress(OSError):
        for path in folder.iterdir():
            with suppress(OSError):
                match = _TEMPORARY.fullmatch(path.name)
                if match and _writer_has_ended(int(match[1]), path):
                    path.unlink()


def _writer_has_ended(process: int, path: Path) -> bool:
    if os.name == "posix":  # on Windows, signal 0 is no test of existence
        try:
            os.kill(process, 0)
        except ProcessLookupError:
            return True
    status = path.stat()
    return time.time() - max(status.st_mtime, status.st_ctime) > _LONGEST_WRITE


def unwritable(path: Path, failure: OSError) -> Diagnostic:
    message = _(
        "cannot write `{path}`: {cause}", path=failure.filename2 or path, cause=failure.strerror
    )
    hint = _("close the file if it is open in Word or another program, or choose another folder")
    if isinstance(failure, NotADirectoryError | FileExistsError):
        hint = _("a file stands where a folder should: choose another folder")
    elif failure.errno == errno.EROFS:
        hint = _("allow writing to it, or work on a copy")
    return error(Code.UNWRITABLE_OUTPUT, whole_file(path), message, hint)


def overwritten_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> list[Diagnostic]:
    """An error for each output that is an input, by whatever name or link."""
    existing = [path for path in outputs if os.path.exists(path)]  # noqa: PTH110
    read = [path for path in inputs if os.path.exists(path)] if existing else []  # noqa: PTH110
    return [
        error(
            Code.WOULD_OVERWRITE,
            whole_file(path),
            _("`{path}` is one of the inputs, and is never written over", path=path),
            _("give another `--out`"),
        )
        for path in existing
        if any(map(path.samefile, read))
    ]


def save_new(
    path: Path, overwrite: bool, make: Callable[[], str], log: Log, inputs: Iterable[Path] = ()
) -> bool:
    """Write a source file, unless it exists or making it puts errors in the log."""
    try:
        if refusals := overwritten_inputs([path], inputs):
            log.extend(refusals)
        elif path.exists() and not overwrite:
            message = _("`{path}` exists already", path=path)
            hint = _("choose another name, or add `--force`")
            log.add(error(Code.WOULD_OVERWRITE, whole_file(path), message, hint))
        else:
            text = make()
            if not log.has_errors:
                write_all({path: text.encode("utf-8", "replace")})
    except Abandoned:
        pass
    except OSError as failure:
        log.add(unwritable(path, failure))
    return not log.has_errors


def file_stem(name: str) -> str:
    """A name made safe for a file on any system: it can never steer a path."""
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name).strip(" .")[:80] or "_"
    reserved = re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem, re.IGNORECASE)
    return f"_{stem}" if reserved else stem
