"""A diagnostic is data. `excerpts` renders it for people, `Diagnostic.to_json` for programs."""

from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum

from attrs import field

from railspec.core import limits
from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.core.source import Span


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@frozen
class Label:
    span: Span
    text: str = ""


@frozen
class Diagnostic:
    code: Code
    severity: Severity
    message: str
    span: Span = field(repr=False)
    label: str = field(default="", kw_only=True)
    """A few words to stand under the place."""
    related: tuple[Label, ...] = field(default=(), kw_only=True, repr=False)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    hint: str | None = field(default=None, kw_only=True)
    """How to mend it."""
    waiver: str | None = field(default=None, kw_only=True)
    """The author's reason for letting it stand."""

    @property
    def file(self) -> str:
        return self.span.file.name

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column

    def to_json(self) -> dict[str, object]:
        return {
            "code": self.code.value,
            "severity": self.severity.value,
            "message": self.message,
            **_place(self.span),
            "label": self.label,
            "hint": self.hint,
            "waiver": self.waiver,
            "notes": list(self.notes),
            "related": [{"message": other.text, **_place(other.span)} for other in self.related],
        }


def _place(span: Span) -> dict[str, object]:
    end_line, end_column = span.file.position(span.end)
    return {
        "file": span.file.name,
        "line": span.line,
        "column": span.column,
        "end_line": end_line,
        "end_column": end_column,
    }


@frozen
class _Maker:
    severity: Severity

    def __call__(
        self,
        code: Code,
        span: Span,
        message: str,
        hint: str | None = None,
        *,
        label: str = "",
        related: Iterable[Label] = (),
        notes: Iterable[str] = (),
    ) -> Diagnostic:
        return Diagnostic(
            code,
            self.severity,
            f"{span.cell}: {message}" if span.cell else message,
            span,
            hint=hint,
            label=label,
            related=tuple(related),
            notes=tuple(notes),
        )


error = _Maker(Severity.ERROR)
warning = _Maker(Severity.WARNING)
note = _Maker(Severity.NOTE)


def is_mistake(diagnostic: Diagnostic) -> bool:
    """An error that leaves the source unread. Any other is an answer about the design."""
    return diagnostic.severity is Severity.ERROR and not diagnostic.code.is_verdict


class Abandoned(Exception):
    """The input is past a limit. The log says which."""


@define
class Log:
    """Collects diagnostics. One mistake met twice, say through `like`, is kept once."""

    _found: dict[tuple[Code, Span, str], Diagnostic] = field(factory=dict)
    _mistakes: int = 0
    offered: int = 0
    """It counts those that were not kept, too."""

    @property
    def has_errors(self) -> bool:
        return any(found.severity is Severity.ERROR for found in self._found.values())

    def add(self, diagnostic: Diagnostic) -> None:
        self.offered += 1
        key = diagnostic.code, diagnostic.span, diagnostic.message
        if key in self._found:
            return
        self._mistakes += is_mistake(diagnostic)
        if self._mistakes > limits.MISTAKES:
            message = _("after {most} mistakes, nothing more is checked", most=limits.MISTAKES)
            self._found[key] = error(
                Code.TOO_COMPLEX, diagnostic.span, message, _("mend the first ones")
            )
            raise Abandoned
        self._found[key] = diagnostic

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.add(diagnostic)

    def extend_at_new_places(self, diagnostics: Collection[Diagnostic]) -> None:
        """Leaves out those whose places have a finding already."""
        self.offered += len(diagnostics)
        told = {it.span for it in self._found.values()}
        self.extend(it for it in diagnostics if it.span not in told)

    def __iter__(self) -> Iterator[Diagnostic]:
        """In the order in which a reader meets them."""
        return iter(sorted(self._found.values(), key=lambda d: (d.file, d.span.start)))
