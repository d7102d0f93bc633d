"""The program. It exits with 1 on errors, and with 2 on a wrong call."""

import os
import sys
from collections.abc import Sequence
from typing import Any

import click

from railspec.cli import arguments, console, translated_help
from railspec.cli.build import build
from railspec.cli.check import check
from railspec.cli.explain import explain
from railspec.cli.fit import fit
from railspec.cli.fmt import fmt
from railspec.cli.import_ import import_
from railspec.cli.library import library
from railspec.cli.lsp import lsp
from railspec.cli.new import new
from railspec.cli.preview import preview
from railspec.cli.sweep import sweep
from railspec.cli.trace import trace
from railspec.core.i18n import speaking


class _Program(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **named: Any) -> Any:
        console.prepare_streams()
        if args is None:
            args = list(arguments.with_wildcards(sys.argv[1:])) if os.name == "nt" else sys.argv[1:]
        language, args = arguments.language_of_help(args)
        with speaking(language):
            return super().main(args, *more, **named)


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    package_name="railspec", prog_name="railspec", help="Show the version and exit."
)
def main() -> None:
    """Check and calculate railway designs written in .rail files.

    \b
    Examples:
      railspec new line.rail
      railspec check line.rail
      railspec preview line.rail
      railspec build line.rail
      railspec explain line.rail freight.mass
      railspec --help --lang uk
    """


for command in (check, build, preview, sweep, new, import_, trace, fit, fmt, explain, library, lsp):
    main.add_command(command)
    command.context_class = main.context_class = translated_help.Context
