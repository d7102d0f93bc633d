"""What is done to the command line before Click reads it."""

import glob
import os
from collections.abc import Iterator, Sequence

from railspec.core.i18n import Language


def with_wildcards(arguments: Sequence[str]) -> Iterator[str]:
    """Windows leaves `*` and `?` to the program. Brackets are part of a name: `варіант[1].rail`."""
    for argument in arguments:
        if not os.path.lexists(argument):
            argument = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111
        is_pattern = not set("*?").isdisjoint(argument)
        pattern = argument.replace("[", "[[]")
        matches = glob.glob(pattern, recursive=True) if is_pattern else []  # noqa: PTH207
        yield from sorted(matches) or [argument]


def language_of_help(arguments: Sequence[str]) -> tuple[Language, list[str]]:
    """With `--help`, any command takes `--lang`, on either side. It gives the other arguments."""
    if {"-h", "--help"} & set(arguments):
        for n, argument in enumerate(arguments):
            name, joined, value = argument.partition("=")
            value = value if joined else "".join(arguments[n + 1 : n + 2])
            if name == "--lang" and value in list(Language):
                return Language(value), [*arguments[:n], *arguments[n + (1 if joined else 2) :]]
    return Language.EN, list(arguments)
