"""The command `build`."""

from contextlib import suppress
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.i18n import _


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
        with console.showing_progress():
            outcome = api.build(file, out, formats=formats, lang=lang, template=template)
        with options.spoken(lang, file):
            console.print_findings(file, outcome.diagnostics)
            console.print_written(outcome.files)
            if watch:
                click.echo(_("waiting for a change; Ctrl+C stops") + "\n")
        return outcome

    if watch:
        from railspec.preview import file_watcher

        with suppress(KeyboardInterrupt):
            for _change in file_watcher.changes(file):
                once()
    else:
        console.exit_by(once().diagnostics, strict)
