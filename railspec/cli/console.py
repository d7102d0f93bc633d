"""Prints diagnostics, on whatever terminal there is."""

import codecs
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import click

from railspec.core.diagnostic_text import render
from railspec.core.diagnostics import Diagnostic, Severity
from railspec.core.i18n import _, plural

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
    """A console that cannot show a letter gets a stand-in, not a crash."""
    codecs.register_error("railspec", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="railspec")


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
