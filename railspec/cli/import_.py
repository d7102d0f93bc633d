"""The command `import`."""

from collections.abc import Sequence
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.i18n import Language, speaking


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--out", required=True, metavar="X.rail", type=options.NEW_FILE, help="The file to write."
)
@options.sheet
@options.lang
@options.force
def import_(
    files: Sequence[Path], out: Path, sheet: str | None, lang: str | None, force: bool
) -> None:
    """Write spreadsheets, or other programs' files, as .rail.

    \b
    Examples:
      railspec import profile.xlsx --out line.rail
      railspec import path.yaml train.yaml --out run.rail
      railspec import track.json --out track.rail
    """
    click.get_current_context().with_resource(speaking(Language(lang or "en")))
    outcome = api.import_files(files, out, sheet=sheet, overwrite=force, lang=lang)
    console.print_diagnostics(outcome.diagnostics)
    console.print_written(outcome.files)
    console.exit_by(outcome.diagnostics)
