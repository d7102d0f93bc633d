"""The command `trace`."""

from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options


@click.command()
@click.argument("file", type=options.FILE)
@options.copy
@click.option("--line", metavar="NAME", help="The line, where several have a route.")
@click.option(
    "--variants",
    metavar="N",
    type=click.IntRange(1, 9),
    default=3,
    show_default=True,
    help="The most variants to write.",
)
@options.jobs
@options.lang
@options.force
def trace(
    file: Path,
    out: Path,
    line: str | None,
    variants: int,
    jobs: int | None,
    lang: str | None,
    force: bool,
) -> None:
    """Find variants of a route over a terrain, each with its plan and profile.

    \b
    Examples:
      railspec trace route.rail --out variants.rail
      railspec trace route.rail --variants 2 --out variants.rail
    """
    with options.spoken(lang, file):
        outcome = api.trace(
            file,
            out,
            line=line,
            variants=variants,
            jobs=jobs,
            overwrite=force,
            lang=lang,
            progress=console.print_stage,
        )
        console.print_designed_lines(outcome)
    console.exit_by(outcome.diagnostics)
