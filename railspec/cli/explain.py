"""The command `explain`."""

import re
import sys
from pathlib import Path

import click

from railspec.cli import console, options
from railspec.compiler import compile_file
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, Severity
from railspec.core.i18n import Language, _, speaking


@click.command()
@click.argument("subject", metavar="FILE|CODE")
@click.argument("name", required=False)
@options.lang
def explain(subject: str, name: str | None, lang: str | None) -> None:
    """Show where a figure comes from, or what a message means.

    \b
    Examples:
      railspec explain line.rail freight.rated_mass
      railspec explain line.rail freight
      railspec explain RS302
    """
    from railspec.tools.explain import chain, summaries

    if name is None:
        with speaking(Language(lang or Language.EN)):
            click.echo("\n\n".join(summaries.code(_code(subject))))
        return
    click.get_current_context().with_resource(options.spoken(lang, Path(subject)))
    compilation, log = compile_file(Path(subject)), Log()
    if not compilation.understood:
        log.extend(d for d in compilation.diagnostics if d.severity is Severity.ERROR)
    elif (answer := chain.explain(compilation, name, log)) is not None:
        click.echo(answer)
        return
    console.print_diagnostics(list(log))
    sys.exit(1)


def _code(text: str) -> Code:
    match = re.fullmatch(r"(?:RS)?(\d+)", text, re.IGNORECASE)
    if match is None:
        raise click.UsageError(_("after the file, name a figure: `freight.rated_mass`"))
    try:
        return Code(f"RS{match[1].zfill(3)}")
    except ValueError:
        raise click.UsageError(_("there is no code `{code}`", code=text)) from None
