"""The command `library`."""

import click

from railspec.core.i18n import _
from railspec.core.spelling import suggestion
from railspec.semantics.modules import standard_names


@click.command()
@click.argument("name", required=False)
def library(name: str | None) -> None:
    """List the standard library, or show an entry with its sources.

    \b
    Examples:
      railspec library
      railspec library std.wagons
      railspec library 2TE116
    """
    from railspec.tools.explain import library

    modules = [it for it in standard_names() if name in (None, it, it.removeprefix("std."))]
    if name is None or modules:
        click.echo("\n".join(library.listing(modules)).rstrip())
    elif found := library.find(name):
        click.echo("\n\n".join(map(library.entry, found)))
    else:
        known = [*standard_names(), *(it.name for it in library.definitions())]
        hint = suggestion(name, known) or _("`railspec library` lists what it has")
        raise click.UsageError(f"{_('the standard library has no `{name}`', name=name)}; {hint}")
