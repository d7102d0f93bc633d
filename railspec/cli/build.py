"""The commands `check` and `build`."""

from collections.abc import Sequence
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.diagnostic_text import tally
from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _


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
        diagnostics = api.check(file, lang=lang).diagnostics
        found += diagnostics
        if format_ == "text":
            with options.spoken(lang, file):
                _report(file, diagnostics)
    if format_ == "json":
        console.print_json(found)
    console.exit_by(found, strict)


@click.command()
@click.argument("file", type=options.FILE)
@click.option(
    "--out",
    metavar="DIR",
    type=options.FOLDER,
    help="Where to write. By default build/<the file's stem>.",
)
@options.formats
@options.lang
@click.option("--template", type=options.FILE, help="A Word file whose styles to use.")
@click.option("--watch", is_flag=True, help="Build again whenever a source is saved.")
@options.strict
def build(
    file: Path,
    out: Path | None,
    formats: list[str],
    lang: str | None,
    template: Path | None,
    watch: bool,
    strict: bool,
) -> None:
    """Check a file, then write its report, results and figures.

    \b
    Examples:
      railspec build line.rail
      railspec build line.rail --format docx,pdf,xlsx --lang uk
      railspec build line.rail --out reports --watch
    """

    def once() -> api.Outcome:
        outcome = api.build(file, out, formats=formats, lang=lang, template=template)
        with options.spoken(lang, file):
            _tell(file, outcome)
            if watch:
                click.echo(_("waiting for a change; Ctrl+C stops") + "\n")
        return outcome

    if watch:
        file_watcher.watch(file, once)
    else:
        console.exit_by(once().diagnostics, strict)


def _tell(file: Path, outcome: api.Outcome) -> None:
    _report(file, outcome.diagnostics)
    console.print_written(outcome.files)


def _report(file: Path, diagnostics: Sequence[Diagnostic]) -> None:
    console.print_diagnostics(diagnostics)
    click.echo(f"{file}: {tally(diagnostics) or _('no errors, no warnings')}")
