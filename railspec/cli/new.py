"""The command `new`."""

from pathlib import Path

import click

from railspec.cli import console, options
from railspec.core.diagnostics import Log
from railspec.core.file_writing import save_new
from railspec.core.i18n import Language, _, language, speaking
from railspec.tools.new import STARTERS, starter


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
    log = Log()
    written = save_new(file, force, lambda: starter(kind, language()), log)
    console.print_diagnostics(list(log))
    if written:
        click.echo(_("wrote {path}", path=file))
        quoted = f'"{file}"' if " " in str(file) else file
        click.echo(_("next: railspec build {path}", path=quoted))
    console.exit_by(list(log))
