"""The commands that find a line's plan and profile."""

from contextlib import suppress
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.diagnostic_text import tally
from railspec.core.i18n import _, amount, listed

_out = click.option(
    "--out", required=True, metavar="X.rail", type=options.NEW_FILE, help="The copy to write."
)


def _percent(context: click.Context, option: click.Parameter, text: str) -> float:
    with suppress(ValueError):
        if 0 <= (value := float(text.replace(",", ".").removesuffix("%"))) <= 100:
            return value
    raise click.BadParameter(_("give a number from 0 to 100"))


def _progress(stage: str) -> None:
    click.echo(f"{stage}…", err=True)


@click.command()
@click.argument("file", type=options.FILE)
@_out
@click.option("--line", metavar="NAME", help="The line. By default all that have ground.")
@click.option(
    "--slack",
    metavar="PERCENT",
    default="0",
    callback=_percent,
    help="Allow so much more earthworks, for fewer elements.",
)
@options.lang
@options.force
def fit(
    file: Path, out: Path, line: str | None, slack: float, lang: str | None, force: bool
) -> None:
    """Find the profile of least earthworks that keeps to the norms.

    \b
    Examples:
      railspec fit plan.rail --out fitted.rail
      railspec fit project.rail --line valley --slack 5 --out fitted.rail
    """
    with options.spoken(lang, file):
        _tell(
            api.fit(
                file, out, line=line, slack=slack, overwrite=force, lang=lang, progress=_progress
            )
        )


@click.command()
@click.argument("file", type=options.FILE)
@_out
@click.option("--line", metavar="NAME", help="The line, where several have a route.")
@click.option(
    "--variants",
    metavar="N",
    type=click.IntRange(1, 9),
    default=3,
    show_default=True,
    help="The most variants to write.",
)
@options.lang
@options.force
def trace(
    file: Path, out: Path, line: str | None, variants: int, lang: str | None, force: bool
) -> None:
    """Find variants of a route over a terrain, each with its plan and profile.

    \b
    Examples:
      railspec trace route.rail --out variants.rail
      railspec trace route.rail --variants 2 --out variants.rail
    """
    with options.spoken(lang, file):
        _tell(
            api.trace(
                file,
                out,
                line=line,
                variants=variants,
                overwrite=force,
                lang=lang,
                progress=_progress,
            )
        )


def _tell(outcome: api.Outcome) -> None:
    console.print_diagnostics(outcome.diagnostics)
    for name, line in outcome.lines.items():
        if cost := line.building_cost:
            figures = [amount(line.length / 1000, "km", 3)]
            if cost.main_volume is not None and cost.earthworks is not None:
                volume, money = (
                    amount(cost.main_volume, "m3", 0),
                    amount(cost.earthworks, "kUAH", 0),
                )
                figures.append(_("earthworks {volume} for {cost}", volume=volume, cost=money))
            click.echo(f"{name}: {listed(figures)}")
    for comparison in outcome.comparisons.values():
        if comparison.best:
            click.echo(f"{_('Best variant')}: {comparison.best}")
        if comparison.cheapest != comparison.best:
            click.echo(f"{_('Cheapest to build and run')}: {comparison.cheapest}")
    for path in outcome.files:
        verdict = tally(outcome.diagnostics) or _("no errors, no warnings")
        click.echo(f"{_('wrote {path}', path=path)}: {verdict}")
    if not outcome.files:
        click.echo(_("nothing was written"))
    console.exit_by(outcome.diagnostics)
