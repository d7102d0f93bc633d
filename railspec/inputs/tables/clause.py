"""What a user has settled about a table, and how that is written for a hint to quote."""

import re
from collections.abc import Iterator, Mapping

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.i18n import _
from railspec.syntax.strings import quoted, unquoted

ABOVE, BELOW = "above", "below"


@frozen
class Clause:
    """Parts of the sheet are kept as they are written: `E`, `9`, `"C5"` or `"Примітка"`."""

    opening: str = ""
    """`profile from "t.csv"`. Empty for `import`, which takes the rest as options."""
    sheet: str | None = None
    range: tuple[str, ...] = ()
    columns: tuple[tuple[str, str], ...] = ()
    """Each with the heading that stands in for its own."""
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    """Rows that are data, whatever they look like."""
    merged: tuple[str, ...] = ()
    """Columns in which an empty cell repeats the one above."""
    days: float | None = None
    start: float | None = None
    """The chainage at which the first element starts, m."""
    station_rows: str | None = None
    whole_curves: bool = False
    provenance: tuple[str, ...] = ()
    """`source = …` and its like, as typed."""

    def stating(self, headings: Mapping[str, str]) -> "Clause":
        return evolve(self, columns=tuple((dict(self.columns) | dict(headings)).items()))

    def ignoring(self, *parts: str) -> "Clause":
        return evolve(self, ignore=tuple(dict.fromkeys((*self.ignore, *parts))))

    def __str__(self) -> str:
        if not self.opening:
            return " ".join(f"--{name} {value}".rstrip() for name, value in self._options())
        sheet = f" sheet {quoted(self.sheet)}" if self.sheet is not None else ""
        entries = "; ".join((*self._entries(), *self.provenance))
        return f"{self.opening}{sheet}" + (f" {{ {entries} }}" if entries else "")

    def _entries(self) -> Iterator[str]:
        if self.range:
            ranges = ", ".join(self.range)
            yield f"range = [{ranges}]" if self.range[1:] else f"range = {ranges}"
        if self.columns:
            stated = "; ".join(f"{part} = {quoted(heading)}" for part, heading in self.columns)
            yield f"columns {{ {stated} }}"
        for name in ("ignore", "keep", "merged"):
            if parts := getattr(self, name):
                yield f"{name} = [{', '.join(parts)}]"
        if self.days is not None:
            yield f"days = {self.days:g}"
        if self.start is not None:
            yield f"start = {self.start:.12g} m"
        if self.station_rows:
            yield f"station_rows = {self.station_rows}"
        if self.whole_curves:
            yield "whole_curves = true"

    def _options(self) -> Iterator[tuple[str, str]]:
        if self.sheet is not None:
            yield "sheet", _argument(self.sheet)
        yield from (("range", _argument(bare(part))) for part in self.range)
        yield from (("column", _argument(f"{part}={text}")) for part, text in self.columns)
        for name in ("ignore", "keep", "merged"):
            yield from ((name, _argument(bare(part))) for part in getattr(self, name))
        if self.days is not None:
            yield "days", f"{self.days:g}"
        if self.start is not None:
            yield "start", f'"{self.start:.12g} m"'
        if self.station_rows:
            yield "station-rows", self.station_rows
        if self.whole_curves:
            yield "whole-curves", ""


def ignore_hint(clause: Clause) -> str:
    return _("to leave it out, write `{clause}`", clause=clause)


def confirm_hint(clause: Clause) -> str:
    return _("if that is right, write `{clause}`", clause=clause)


def bare(part: str) -> str:
    return unquoted(part) if part.startswith('"') else part


def _argument(text: str) -> str:
    return text if re.fullmatch(r"[\w:=]+", text) else quoted(text)
