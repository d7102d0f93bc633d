"""Prints diagnostics, on whatever terminal there is."""

import codecs
import io
import json
import os
import re
import sys
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

import click
from attrs import field

from railspec.api import Outcome
from railspec.core import progress
from railspec.core.classes import define
from railspec.core.diagnostic_text import render, tally
from railspec.core.diagnostics import Diagnostic, Severity
from railspec.core.i18n import _, amount, listed, plural

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan", "frame": "blue", "message": None}
# For the signs that old Windows code pages lack.
_STAND_INS = {
    **dict(zip("–−’′·×іІ«»“”", '--\'\'**iI""""', strict=True)),
    **{
        "‰": "permille",
        "…": "...",
        "≤": "<=",
        "≥": ">=",
        "″": "''",
        "²": "^2",
        "³": "^3",
        "№": "No.",
        "↵": "|",
    },
}


def _stand_in(failure: UnicodeError) -> tuple[str, int]:
    assert isinstance(failure, UnicodeEncodeError)
    letter = failure.object[failure.start]
    greek = re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(letter, ""))
    spelt = (greek[2].title() if greek[1] == "CAPITAL" else greek[2].lower()) if greek else "?"
    return _STAND_INS.get(letter, spelt), failure.start + 1


def prepare_streams() -> None:
    """A file or a pipe gets UTF-8. A console that cannot show a letter gets a stand-in."""
    codecs.register_error("railspec", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(
                encoding=stream.encoding if is_chosen else "utf-8", errors="railspec"
            )


def _paint(text: str, role: str) -> str:
    return text if os.environ.get("NO_COLOR") else click.style(text, fg=_COLOURS[role], bold=True)


def print_diagnostics(diagnostics: Sequence[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        click.echo(render(diagnostic, _paint) + "\n")


def print_json(diagnostics: Sequence[Diagnostic]) -> None:
    """In ASCII, which every pipe carries unchanged."""
    click.echo(json.dumps({"diagnostics": [d.to_json() for d in diagnostics]}, indent=2))


def print_written(files: Sequence[Path]) -> None:
    figures = [it for it in files if it.parent.name == "figures" and it.suffix in (".svg", ".dot")]
    for path in files:
        if path not in figures:
            click.echo(_("wrote {path}", path=path))
    if figures:
        count, folder = len(figures), figures[0].parent
        click.echo(
            plural("wrote {n} file into {path}", "wrote {n} files into {path}", count, path=folder)
        )
    if not files:
        click.echo(_("nothing was written"))


def exit_by(diagnostics: Sequence[Diagnostic], strict: bool = False) -> NoReturn:
    failing = {Severity.ERROR, Severity.WARNING} if strict else {Severity.ERROR}
    sys.exit(int(any(diagnostic.severity in failing for diagnostic in diagnostics)))


def _verdict(diagnostics: Sequence[Diagnostic]) -> str:
    return tally(diagnostics) or _("no errors, no warnings")


def print_findings(file: Path, diagnostics: Sequence[Diagnostic]) -> None:
    print_diagnostics(diagnostics)
    click.echo(f"{file}: {_verdict(diagnostics)}")


@define
class ProgressLine:
    """One line that changes, on a terminal; in a log, a line now and then."""

    _shown: float = field(factory=time.monotonic)
    _width: int = 0

    def show(self, words: str, last: bool = False) -> None:
        live = sys.stderr.isatty()
        if last or time.monotonic() > self._shown + (0.1 if live else 2):
            text = "\r" + words.ljust(self._width) if live else words
            click.echo(text, err=True, nl=last or not live)
            self._shown, self._width = time.monotonic(), len(words) * (live and not last)

    def clear(self) -> None:
        if self._width:
            click.echo("\r" + " " * self._width + "\r", err=True, nl=False)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Of the searches that are made inside."""
    line = ProgressLine()
    try:
        with progress.listening(lambda stage, share: line.show(f"{stage}: {share:.0%}")):
            yield
    finally:
        line.clear()


def print_stage(stage: str) -> None:
    click.echo(f"{stage}…", err=True)


def print_designed_lines(outcome: Outcome) -> None:
    """What `fit` or `trace` found."""
    print_diagnostics(outcome.diagnostics)
    for name, line in outcome.lines.items():
        if cost := line.building_cost:
            figures = [amount(line.length / 1000, "km", 3)]
            if cost.main_volume is not None and cost.earthworks is not None:
                volume, money = (
                    amount(cost.main_volume, "m3", 0),
                    amount(cost.earthworks, "kUAH", 0),
                )
                figures.append(_("earthworks {volume} for {cost}", volume=volume, cost=money))
            if line.structures and cost.structures:
                figures.append(_("structures for {cost}", cost=amount(cost.structures, "kUAH", 0)))
            if cost.total is not None:
                figures.append(_("{cost} in all", cost=amount(cost.total, "kUAH", 0)))
            click.echo(f"{name}: {listed(figures)}")
    for comparison in outcome.comparisons.values():
        if comparison.best:
            click.echo(f"{_('Best variant')}: {comparison.best}")
        if comparison.cheapest != comparison.best:
            click.echo(f"{_('Cheapest to build and run')}: {comparison.cheapest}")
    for path in outcome.files:
        click.echo(f"{_('wrote {path}', path=path)}: {_verdict(outcome.diagnostics)}")
    if not outcome.files:
        click.echo(_("nothing was written"))
