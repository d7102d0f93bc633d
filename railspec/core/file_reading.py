"""Reading a user's file, however it was saved."""

import codecs
import os
from collections.abc import Iterable
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path, PurePath
from typing import TypeVar

from railspec.core import limits
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error, note
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span
from railspec.core.spelling import suggestion

LEGACY_ENCODING = "cp1251"
GRIDS = (".hgt", ".tif", ".tiff", ".asc")
_Path = TypeVar("_Path", bound=PurePath)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Unreadable(Exception):
    """Its arguments are the cause, and perhaps a hint, in the user's words."""


def whole_file(path: Path) -> Span:
    """The place of a diagnostic that is about a file, and not about anything in it."""
    return Span(SourceFile(os.path.normpath(path), ""), 0, 0)


def relative_to(source: SourceFile, written: str) -> Path:
    """A path as a file gives it, with either kind of slash."""
    return (source.folder or Path()) / written.replace("\\", "/").replace("\0", "")


def sidecars_of(grid: _Path) -> tuple[list[_Path], list[_Path]]:
    """The files beside an elevation grid that may name its coordinate system, and place it."""

    def named(*suffixes: str) -> list[_Path]:
        return [
            grid.parent / f"{grid.stem}.{case(it)}" for it in suffixes for case in (str, str.upper)
        ]

    return named("prj"), named("tfw", "tifw", "tiffw", "wld")


def tiles_of(terrain: Path) -> list[Path]:
    """The grids in a folder, or those that a name with `*` or `?` stands for; or the file."""
    with suppress(OSError, ValueError):
        folder, pattern = (terrain, "*") if terrain.is_dir() else (terrain.parent, terrain.name)
        if not (terrain.is_file() or set(pattern).isdisjoint("*?")):
            wanted = pattern.casefold().replace("[", "[[]")
            files = (it for it in folder.iterdir() if fnmatchcase(it.name.casefold(), wanted))
            return sorted(it for it in files if it.suffix.casefold() in (*GRIDS, ".zip", ".gz"))
    return [terrain]


def unreadable(path: Path, failure: Unreadable, named_at: Span | None) -> Diagnostic:
    cause, *hint = failure.args
    message = _("cannot read `{path}`: {cause}", path=os.path.normpath(path), cause=cause)
    fallback = _("open it in the program that made it, and save it anew")
    return error(
        Code.UNREADABLE_FILE, named_at or whole_file(path), message, hint[0] if hint else fallback
    )


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise Unreadable(_("it is not a file"), _("name a file"))
        with path.open("rb") as stream:
            data = stream.read(min(most, path.stat().st_size) + 1)
    except FileNotFoundError as failure:
        raise Unreadable(_("there is no such file"), _neighbour(path)) from failure
    except (OSError, ValueError) as failure:
        hint = _("close it if it is open in another program")
        raise Unreadable(getattr(failure, "strerror", None) or str(failure), hint) from failure
    if len(data) > most:
        raise Unreadable(_("it is larger than {size} MB", size=most >> 20), _("split it"))
    return data


def _neighbour(path: Path) -> str:
    with suppress(OSError, ValueError):
        if hint := suggestion(path.name, sorted(other.name for other in path.parent.iterdir())):
            return hint
    return _("check the file's name and its folder")


def detect_encoding(data: bytes) -> str:
    """The encoding that Notepad, Word, Excel or an editor saved these bytes in."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero bytes of its digits, Latin letters and spaces.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 16 > len(data) and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    salvaged = data.decode("utf-8", "replace")
    # A UTF-8 file with a few damaged bytes must not be misread whole.
    damaged = salvaged.count("\ufffd") - data.count("\ufffd".encode())
    if damaged and damaged * 2 >= sum(not letter.isascii() for letter in salvaged):
        return LEGACY_ENCODING
    return "utf-8"


def decode(data: bytes) -> tuple[str, str]:
    """The text, with any byte-order mark; and the encoding that it was found to be in."""
    encoding = detect_encoding(data)
    text = data.decode(encoding, "replace")
    if "\0" in text:
        raise Unreadable(_("it is not plain text"), _("save it from an editor as UTF-8"))
    if max(text.count("\n"), text.count("\r")) > limits.LINES:
        raise Unreadable(_("it has more than {most} lines", most=limits.LINES), _("split it"))
    return text, encoding


def note_legacy_encoding(source: SourceFile, log: Log) -> None:
    at = next((offset for offset, letter in enumerate(source.text) if not letter.isascii()), 0)
    message = _("this file is not UTF-8, and was read as Windows-1251")
    hint = _("if the letters look wrong, save it as UTF-8")
    log.add(
        note(Code.LEGACY_ENCODING, Span(source, at, min(at + 1, len(source.text))), message, hint)
    )


def read_source(path: Path, log: Log, named_at: Span | None = None) -> SourceFile | None:
    try:
        text, encoding = decode(read_bytes(path))
    except Unreadable as failure:
        log.add(unreadable(path, failure, named_at))
        return None
    source = SourceFile(os.path.normpath(path), text, path.parent)
    if encoding == LEGACY_ENCODING:
        note_legacy_encoding(source, log)
    return source


Stamp = tuple[int, int] | None
"""When a file was saved, and its size. None where there is no such file."""


def stamps_of(paths: Iterable[Path]) -> dict[Path, Stamp]:
    def stamp(path: Path) -> Stamp:
        with suppress(OSError, ValueError):  # the second for a name that no file can have
            status = path.stat()
            return status.st_mtime_ns, status.st_size
        return None

    return {path: stamp(path) for path in paths}
