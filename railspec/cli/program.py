"""The program. It exits with 1 on errors, and with 2 on a wrong call."""

import click

from railspec.cli import console
from railspec.cli.build import build
from railspec.cli.check import check
from railspec.cli.explain import explain
from railspec.cli.fit import fit
from railspec.cli.fmt import fmt
from railspec.cli.import_ import import_
from railspec.cli.library import library
from railspec.cli.lsp import lsp
from railspec.cli.new import new
from railspec.cli.sweep import sweep
from railspec.cli.trace import trace


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="railspec", prog_name="railspec")
def main() -> None:
    """Check and calculate railway designs written in .rail files.

    \b
    Examples:
      railspec new line.rail
      railspec check line.rail
      railspec build line.rail
      railspec explain line.rail freight.mass
    """
    console.prepare_streams()


for command in (check, build, sweep, new, import_, trace, fit, fmt, explain, library, lsp):
    main.add_command(command)
