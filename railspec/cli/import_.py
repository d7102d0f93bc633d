"""The command `import`."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.i18n import Language, _, speaking
from railspec.syntax.strings import quoted


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--out", required=True, metavar="X.rail", type=options.NEW_FILE, help="The file to write."
)
@options.sheet
@click.option("--range", multiple=True, metavar="A2:F9", help="Read only these cells.")
@click.option(
    "--column", multiple=True, metavar="B=HEADING", help='What a column is: "B=length, km".'
)
@click.option("--ignore", multiple=True, metavar="PART", help="A column, row or cell to leave out.")
@click.option("--keep", multiple=True, metavar="ROW", help="A row that is data, and no total.")
@click.option(
    "--merged", multiple=True, metavar="COLUMN", help="Its empty cells repeat the one above."
)
@click.option("--days", metavar="N", help="The wagons are those of so many days.")
@click.option("--start", metavar="CHAINAGE", help='Where the first element starts: "12.5 km".')
@click.option(
    "--station-rows",
    type=click.Choice(["above", "below"]),
    help="The element that a station in a row of its own stands on.",
)
@click.option("--whole-curves", is_flag=True, help="A curve with only a radius fills its element.")
@options.lang
@options.force
def import_(
    files: Sequence[Path], out: Path, sheet: str | None, lang: str | None, force: bool, **table: Any
) -> None:
    """Write spreadsheets, or other programs' files, as .rail.

    \b
    Examples:
      railspec import profile.xlsx --out line.rail
      railspec import profile.csv --column "B=to, km" --ignore E --out line.rail
      railspec import path.yaml train.yaml --out run.rail
      railspec import alignment.xml --out line.rail
      railspec import track.json --out track.rail
    """
    click.get_current_context().with_resource(speaking(Language(lang or "en")))
    outcome = api.import_files(
        files, out, sheet=sheet, clause="; ".join(_entries(**table)), overwrite=force, lang=lang
    )
    console.print_diagnostics(outcome.diagnostics)
    console.print_written(outcome.files)
    console.exit_by(outcome.diagnostics)


def _entries(column: Sequence[str], whole_curves: bool, **others: Any) -> Iterator[str]:
    """The options, as the braces of a `from` clause would hold them."""
    stated = [text.partition("=") for text in column]
    if not all(re.fullmatch(r"\w+ *", part) and heading for part, _sign, heading in stated):
        raise click.BadParameter(_('write a letter and a heading, as in "B=length, km"'))
    if stated:
        entries = (
            f"{'row' * it[0].isdecimal()}{it} = {quoted(text)}" for it, _sign, text in stated
        )
        yield f"columns {{ {'; '.join(entries)} }}"
    if whole_curves:
        yield "whole_curves = true"
    for name, value in others.items():
        if value and isinstance(value, tuple):
            parts = (it if re.fullmatch(r"[^\W\d]{1,2}|\d+", it) else quoted(it) for it in value)
            yield f"{name} = [{', '.join(parts)}]"
        elif value:
            yield f"{name} = {value}"
