"""The introduction and the conclusions speak only of the parts that the note has."""

from collections.abc import Mapping, Set

from railspec.core.i18n import _, listed

Parts = Set[str]
"""The names of those parts of a block's chapter that are in the note."""


def task_of(parts: Parts, tasks: Mapping[str, str]) -> str:
    """From the task of each part. Parts that have the same one say it once."""
    own = list(dict.fromkeys(task for name, task in tasks.items() if name in parts))
    if len(own) > 1:
        return _("{tasks} and {last}", tasks=listed(own[:-1]), last=own[-1])
    return own[0] if own else _("to check the results")
