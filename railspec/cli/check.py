"""The command `check`."""

from collections.abc import Sequence
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.diagnostics import Diagnostic


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--format",
    "format_",
    type=click.Choice(["text", "json"]),
    default="text",
    help="Print for people (the default), or for programs.",
)
@options.lang
@options.strict
def check(files: Sequence[Path], format_: str, lang: str | None, strict: bool) -> None:
    """Hold files against the language, the norms and their own requirements.

    \b
    Examples:
      railspec check line.rail
      railspec check --strict --format json line.rail stock.rail
    """
    found: list[Diagnostic] = []
    for file in files:
        with console.showing_progress():
            diagnostics = api.check(file, lang=lang).diagnostics
        found += diagnostics
        if format_ == "text":
            with options.spoken(lang, file):
                console.print_findings(file, diagnostics)
    if format_ == "json":
        console.print_json(found)
    console.exit_by(found, strict)
