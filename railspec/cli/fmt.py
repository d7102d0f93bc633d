"""The command `fmt`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from railspec.cli import console, options
from railspec.core.diagnostics import Log
from railspec.core.i18n import _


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
