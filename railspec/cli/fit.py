"""The command `fit`."""

from contextlib import suppress
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.i18n import _


def _percent(context: click.Context, option: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    with suppress(ValueError):
        if 0 <= (value := float(text.replace(",", ".").removesuffix("%"))) <= 100:
            return value
    raise click.BadParameter(_("give a number from 0 to 100"))


@click.command()
@click.argument("file", type=options.FILE)
@options.copy
@click.option("--line", metavar="NAME", help="The line. By default all that have ground.")
@click.option(
    "--slack",
    metavar="PERCENT",
    callback=_percent,
    help="Take the fewest elements within so much of the least earthworks.",
)
@options.lang
@options.force
def fit(
    file: Path, out: Path, line: str | None, slack: float | None, lang: str | None, force: bool
) -> None:
    """Find a profile with little earthworks and long elements, within the norms.

    \b
    Examples:
      railspec fit plan.rail --out fitted.rail
      railspec fit project.rail --line valley --slack 5 --out fitted.rail
    """
    with options.spoken(lang, file):
        outcome = api.fit(
            file,
            out,
            line=line,
            slack=slack or 0,
            least=slack is not None,
            overwrite=force,
            lang=lang,
            progress=console.print_stage,
        )
        console.print_designed_lines(outcome)
    console.exit_by(outcome.diagnostics)
