"""The commands that write `.rail` files."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.diagnostics import Log
from railspec.core.file_writing import save_new
from railspec.core.i18n import Language, _, language, speaking

STARTERS = ("traction", "new-line", "local-work")
_STARTERS_FOLDER = Path(__file__).parent.parent / "tools" / "new"


@click.command()
@click.argument("file", type=options.NEW_FILE, default="project.rail")
@click.option("--kind", type=click.Choice(STARTERS), default=STARTERS[0], show_default=True)
@options.lang
@options.force
def new(file: Path, kind: str, lang: str | None, force: bool) -> None:
    """Start a commented file that builds at once.

    \b
    Examples:
      railspec new
      railspec new coursework --kind new-line --lang uk
    """
    if file.suffix.lower() != ".rail":
        file = Path(f"{file}.rail")
    click.get_current_context().with_resource(speaking(Language(lang or "en")))
    starter, log = _STARTERS_FOLDER / language() / f"{kind}.rail", Log()
    written = save_new(file, force, lambda: starter.read_text(encoding="utf-8"), log)
    console.print_diagnostics(list(log))
    if written:
        click.echo(_("wrote {path}", path=file))
        quoted = f'"{file}"' if " " in str(file) else file
        click.echo(_("next: railspec build {path}", path=quoted))
    console.exit_by(list(log))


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


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option("--check", is_flag=True, help="Change nothing; exit with 1 if a file is not tidy.")
def fmt(files: Sequence[Path], check: bool) -> None:
    """Indent files, and line up their columns.

    \b
    Examples:
      railspec fmt line.rail
      railspec fmt --check line.rail stock.rail
    """
    passed = []
    for file in files:
        with options.spoken(None, file):
            passed.append(_format(file, check))
    sys.exit(int(not all(passed)))


def _format(file: Path, check: bool) -> bool:
    from railspec.syntax.formatter.files import format_file

    log = Log()
    untidy = format_file(file, log, write=not check)
    console.print_diagnostics(list(log))
    if log.has_errors:
        click.echo(_("{path} was left as it is", path=file))
    elif untidy:
        click.echo(_("{path} is not tidy", path=file) if check else _("tidied {path}", path=file))
    return not (log.has_errors or (untidy and check))
