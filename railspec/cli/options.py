"""What several commands share."""

from contextlib import AbstractContextManager
from pathlib import Path

import click

from railspec import api
from railspec.compiler import language_of
from railspec.core.i18n import Language, _, alternatives, speaking

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
force = click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
strict = click.option("--strict", is_flag=True, help="Exit with 1 on warnings too.")
jobs = click.option(
    "--jobs", metavar="N", type=click.IntRange(1), help="The most cores to use. By default all."
)
lang = click.option(
    "--lang",
    type=click.Choice([it.value for it in Language]),
    help="The language. By default the file's own, or English.",
)


copy = click.option(
    "--out", required=True, metavar="X.rail", type=NEW_FILE, help="The copy to write."
)
sheet = click.option("--sheet", metavar="NAME", help="The sheet of a workbook, by name or number.")


def _formats(context: click.Context, option: click.Parameter, value: str) -> list[str]:
    names = [name.strip().lower() for name in value.split(",")]
    for name in names:
        if name not in api.FORMATS:
            choice = alternatives(api.FORMATS)
            raise click.BadParameter(_("`{name}` is not {choice}", name=name, choice=choice))
    return names


formats = click.option(
    "--format",
    "formats",
    metavar="LIST",
    default=",".join(api.USUAL_FORMATS),
    show_default=True,
    callback=_formats,
    help=f"What to write, parted by commas: {', '.join(api.FORMATS)}.",
)


def spoken(lang: str | None, file: Path) -> AbstractContextManager[None]:
    return speaking(Language(lang or language_of(file)))
