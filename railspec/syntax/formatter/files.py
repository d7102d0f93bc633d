"""Formats a file in place, and keeps its encoding, its line ends and its permissions."""

import re
from pathlib import Path
from statistics import mode

from railspec.core.diagnostics import Log
from railspec.core.file_reading import Unreadable, decode, read_bytes, unreadable
from railspec.core.file_writing import unwritable, write_all
from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.syntax.formatter.printer import tidy

_LINE_END = re.compile("\r\r\n|\r\n?|\n")


def format_file(path: Path, log: Log, *, write: bool) -> bool:
    """Whether it was not yet tidy. A file with errors in the log is left untouched."""
    try:
        data = read_bytes(path)
        text, encoding = decode(data)
        if text.encode(encoding, "replace") != data:
            cause = _("some of its letters are damaged")
            raise Unreadable(cause, _("save it from an editor as UTF-8"))
    except Unreadable as failure:
        log.add(unreadable(path, failure, None))
        return False
    # A file that was converted for Windows twice has no empty line after every other.
    source = SourceFile(str(path), text.replace("\r\r\n", "\r\n"))
    tidied = tidy(source, log)
    if tidied is None or tidied == source.text:
        return False
    if write:
        ending = mode(_LINE_END.findall(text) or ["\n"])[-2:]
        mark = "\ufeff" * text.startswith("\ufeff")
        try:
            write_all({path.resolve(): (mark + tidied.replace("\n", ending)).encode(encoding)})
        except OSError as failure:
            log.add(unwritable(path, failure))
            return False
    return True
