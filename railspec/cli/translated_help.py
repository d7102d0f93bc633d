"""`--help` in the reader's language. Click has no Ukrainian, so its own words are replaced too."""

import inspect
import re
from copy import copy

import click

from railspec.core.i18n import N_, _

_CLICKS_WORDS = (
    N_("Usage:"),
    N_("Options:"),
    N_("Commands:"),
    N_("Show this message and exit."),
    N_("[default:"),
    N_("[required]"),
)


def paragraphs(command: click.Command) -> list[str]:
    """Each is a message of the catalogue."""
    return inspect.cleandoc(command.help or "").split("\n\n")


def _paragraph(text: str) -> str:
    # The commands of an example stay as they are.
    heading, indent, examples = text.removeprefix("\b\n").partition("\n  ")
    return f"\b\n{_(heading)}{indent}{examples}" if indent else _(" ".join(text.split()))


def _translated(command: click.Command) -> click.Command:
    own = copy(command)
    own.help = "\n\n".join(map(_paragraph, paragraphs(command)))
    own.params = list(map(copy, command.params))
    for option in own.params:
        if isinstance(option, click.Option) and option.help:
            option.help = _(option.help)
    if isinstance(own, click.Group):
        own.commands = {name: _translated(it) for name, it in own.commands.items()}
    return own


class Context(click.Context):
    def get_help(self) -> str:
        text = _translated(self.command).get_help(self)
        for words in _CLICKS_WORDS:
            text = re.sub(re.escape(words).replace(r"\ ", r"\s+"), _(words), text)
        return text
