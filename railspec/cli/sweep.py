"""The command `sweep`."""

import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from railspec import api
from railspec.cli import console, options
from railspec.core.file_writing import STOP_SIGNALS
from railspec.core.i18n import _


def _table(context: click.Context, option: click.Parameter, path: Path) -> Path:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise click.BadParameter(_("end the name with `.csv` or `.xlsx`"))
    return path


@click.command()
@click.argument("file", type=options.FILE)
@click.option(
    "--vary",
    metavar="PATH=VALUES",
    multiple=True,
    help="A list A,B,C or a range A..B:STEP. Repeat it for every combination.",
)
@click.option(
    "--variants",
    metavar="TABLE",
    type=options.FILE,
    help="A row for each variant, under headings that are paths.",
)
@options.sheet
@click.option(
    "--show",
    metavar="RESULT",
    multiple=True,
    help="A result, named as in `require`. Repeat it for more.",
)
@click.option(
    "--out",
    required=True,
    metavar="X.csv|X.xlsx",
    type=options.NEW_FILE,
    callback=_table,
    help="The table to write.",
)
@click.option(
    "--reports", metavar="DIR", type=options.FOLDER, help="Also write a report for each variant."
)
@options.formats
@options.jobs
@options.lang
@options.strict
def sweep(
    file: Path,
    vary: Sequence[str],
    variants: Path | None,
    sheet: str | None,
    show: Sequence[str],
    out: Path,
    reports: Path | None,
    formats: list[str],
    jobs: int | None,
    lang: str | None,
    strict: bool,
) -> None:
    """Answer "what if" for many variants, without editing the file.

    \b
    Examples:
      railspec sweep line.rail --vary freight.mass=3000t..6000t:250t
          --show outward.running_time --out times.xlsx
      railspec sweep task.rail --variants class.xlsx --show freight.mass
          --out key.xlsx --reports class --format docx
    """
    click.get_current_context().with_resource(options.spoken(lang, file))
    if not (vary or variants):
        raise click.UsageError(_("say what varies, by `--vary` or `--variants`"))
    if not (show or reports):
        raise click.UsageError(_("say what to show, such as `--show freight.mass`"))
    if not reports and formats != list(api.USUAL_FORMATS):
        raise click.UsageError(_("`--format` is for the reports: add `--reports DIR`"))
    with _one_interrupt():
        outcome = api.sweep(
            file,
            out,
            vary=vary,
            variants=variants,
            sheet=sheet,
            show=show,
            reports=reports,
            formats=formats,
            jobs=jobs,
            lang=lang,
            progress=_counter(),
        )
    console.print_diagnostics(outcome.diagnostics)
    console.print_written(outcome.files)
    console.exit_by(outcome.diagnostics, strict)


@contextmanager
def _one_interrupt() -> Iterator[None]:
    """Ctrl+C, or the closing of the terminal, stops the work. No second one stops the saving."""
    before = {
        it: signal.getsignal(it) for it in STOP_SIGNALS if signal.getsignal(it) != signal.SIG_IGN
    }

    def interrupt(number: int, frame: object) -> None:
        for each in before:
            signal.signal(each, signal.SIG_IGN)
        before.clear()  # the process is on its way out
        raise KeyboardInterrupt

    for each in before:
        signal.signal(each, interrupt)
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)


def _counter() -> Callable[[int, int], None]:
    line = console.ProgressLine()

    def count(done: int, total: int) -> None:
        line.show(_("{done} of {total} variants", done=done, total=total), last=done == total)

    return count
