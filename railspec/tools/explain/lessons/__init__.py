"""A lesson on each diagnostic: what it means, an example that gives it, and the example mended.

The lessons are the TOML files beside this one, a table to a code. The tests run every example.

`title`, `text` and `example` are required. The mended text is `mended`, or else the example with
the `[old, new]` pairs of `mend` applied; each old text must occur once. `files` lie beside the
example, and `mended_files` replace or join them. `command` and `mended_command` are what follows
`railspec`. `encoding` is the example's; everything else is saved as UTF-8.
"""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import resources
from types import MappingProxyType
from typing import Any

from railspec.core.classes import frozen
from railspec.core.codes import Code

EXAMPLE = "example.rail"
"""The name that the example, and the mended one, are saved under."""
CHECK = f"check {EXAMPLE}"


@frozen
class Lesson:
    code: Code
    title: str
    text: str
    """One paragraph, with no line breaks."""
    example: str
    mended: str
    """The same as the example where the mend is in another file, the command or the encoding."""
    files: Mapping[str, str]
    mended_files: Mapping[str, str]
    """All that lie beside the mended example, changed or not."""
    command: str
    """What follows `railspec`. No argument holds a space."""
    mended_command: str
    encoding: str


@cache
def lesson(code: Code) -> Lesson:
    table = _tables()[code]
    example, files = table["example"], table.get("files", {})
    command = table.get("command", CHECK)
    return Lesson(
        code=code,
        title=table["title"],
        text=" ".join(table["text"].split()),
        example=example,
        mended=table.get("mended") or _mend(code, example, table.get("mend", ())),
        files=MappingProxyType(files),
        mended_files=MappingProxyType(files | table.get("mended_files", {})),
        command=command,
        mended_command=table.get("mended_command", command),
        encoding=table.get("encoding", "utf-8"),
    )


def _mend(code: Code, text: str, changes: Sequence[Sequence[str]]) -> str:
    for old, new in changes:
        if text.count(old) != 1:
            raise ValueError(f"the example of {code} must hold {old!r} once")
        text = text.replace(old, new)
    return text


@cache
def _tables() -> dict[str, dict[str, Any]]:
    tables: dict[str, dict[str, Any]] = {}
    for file in resources.files(__name__).iterdir():
        if file.name.endswith(".toml"):
            tables |= tomllib.loads(file.read_text(encoding="utf-8"))
    return tables
