"""The program. It exits with 1 on errors, and with 2 on a wrong call."""

import click

from railspec.cli import build, console, explain, new, sweep, trace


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


for command in (
    build.check,
    build.build,
    sweep.sweep,
    new.new,
    new.import_,
    trace.trace,
    trace.fit,
    new.fmt,
    explain.explain,
    explain.library,
    explain.lsp,
):
    main.add_command(command)
