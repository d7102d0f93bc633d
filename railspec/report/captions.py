"""What every writer says around a calculation, a finding or a figure, so that formats agree."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railspec.core.diagnostic_text import SEVERITY_NAMES
from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, typeset
from railspec.core.source import with_visible_breaks
from railspec.drawing.shapes import Drawing
from railspec.report.document import Calculation, Figure, Table
from railspec.report.phrases import place, sentence

_LONGEST_EXCERPT = 200


def step_title(it: Calculation) -> str:
    """The words that lead to a formula."""
    step = it.step
    subject = step.subject and f"({step.subject})"
    parts = sentence(_(step.formula.result.meaning)), subject, it.citation
    return " ".join(filter(None, parts)).replace(") (", "; ") + ":"


def closing_sign(it: Calculation) -> str:
    """A formula is part of a sentence."""
    return "," if it.symbols else "."


def symbol_lines(it: Calculation) -> Iterator[tuple[str, str]]:
    """Each symbol's notation, and the rest of its line."""
    for n, symbol in enumerate(it.symbols, 1):
        unit = symbol.unit and ", " + _(symbol.unit).replace(" ", "\u00a0")
        end = "." if n == len(it.symbols) else ";"
        yield symbol.notation, f"\u00a0– {_(symbol.meaning)}{unit}".removesuffix(end) + end


def label(block: Table | Figure) -> str:
    """What stands before its caption, with `{n}` for its number."""
    if isinstance(block, Figure):
        return _("Figure {n} – ")
    return _("Table {n} – ") if block.caption else _("Table {n} – ").rstrip("– ")


def full_caption(block: Table | Figure) -> str:
    return label(block).format(n=block.number) + block.caption


def sheet_caption(caption: str, number: int, sheets: int) -> str:
    return _("{caption}, sheet {n} of {all}", caption=caption, n=number, all=sheets)


def sheet_figures(
    name: str, title: str, sheets: Sequence[Drawing], scales: str
) -> Iterator[Figure]:
    for number, sheet in enumerate(sheets, 1):
        caption = sheet_caption(title, number, len(sheets)) if len(sheets) > 1 else title
        yield Figure(
            name + (f"-{number}" if number > 1 else ""),
            f"{caption}. {scales}",
            sheet,
            subject=title,
        )


class Finding(NamedTuple):
    """A diagnostic in whole sentences. Its message, notes and hint have code between backticks."""

    severity: str
    title: str
    message: str
    place: str
    excerpt: str
    notes: list[str]
    hint: str | None

    @classmethod
    def of(cls, found: Diagnostic) -> "Finding":
        line = with_visible_breaks(found.span.file.line_text(found.line).strip())
        hint = found.hint
        return cls(
            severity=found.severity.value,
            title=f"{sentence(_(SEVERITY_NAMES[found.severity]))} {found.code}.",
            message=f"{sentence(found.message)}.",
            place=place(found.span),
            excerpt=line if len(line) <= _LONGEST_EXCERPT else line[:_LONGEST_EXCERPT] + "…",
            notes=[f"{sentence(note)}." for note in found.notes],
            hint=f"{hint}." if hint and not hint.endswith("?") else hint,
        )


def prose_and_code(text: str) -> list[str]:
    """By turns, starting with prose."""
    parts = re.split("`([^`]*)`", text)
    return [part if n % 2 else typeset(part) for n, part in enumerate(parts)]
