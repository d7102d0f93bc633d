"""What every writer says around a calculation, a finding or a figure, so that formats agree."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railspec.core.diagnostic_text import SEVERITY_NAMES
from railspec.core.diagnostics import Diagnostic
from railspec.core.formulas import Step
from railspec.core.i18n import _, typeset
from railspec.core.source import with_visible_breaks
from railspec.drawing.shapes import Drawing
from railspec.report.document import Figure
from railspec.report.phrases import place, sentence

_LONGEST_EXCERPT = 200


def step_title(step: Step) -> str:
    return ": ".join(filter(None, (sentence(_(step.formula.result.meaning)), step.subject)))


def step_source(step: Step) -> str:
    formula = step.formula
    parts = (formula.provenance, formula.span and place(formula.span))
    return ", ".join(str(part) for part in parts if part)


def sheet_caption(caption: str, number: int, sheets: int) -> str:
    return _("{caption}, sheet {n} of {all}", caption=caption, n=number, all=sheets)


def sheet_figures(
    name: str, title: str, sheets: Sequence[Drawing], scales: str
) -> Iterator[Figure]:
    for number, sheet in enumerate(sheets, 1):
        caption = sheet_caption(title, number, len(sheets)) if len(sheets) > 1 else title
        yield Figure(name + (f"-{number}" if number > 1 else ""), f"{caption}. {scales}", sheet)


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
