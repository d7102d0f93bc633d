"""Diagnostics as people read them: the message, the source line, and the place underlined."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from railspec.core.diagnostics import Diagnostic, Label, Severity
from railspec.core.i18n import N_, _, listed, plural
from railspec.core.source import with_visible_breaks

Paint = Callable[[str, str], str]
"""Takes a text and its role (a severity, `frame` or `message`), and may colour it."""

SEVERITY_NAMES = {
    Severity.ERROR: N_("error"),
    Severity.WARNING: N_("warning"),
    Severity.NOTE: N_("note"),
}
_WIDEST_LINE = 160


def _plain(text: str, role: str) -> str:
    return text


def render(diagnostic: Diagnostic, paint: Paint = _plain) -> str:
    heading = f"{_(SEVERITY_NAMES[diagnostic.severity])}[{diagnostic.code}]"
    message = paint(f": {_printable(diagnostic.message)}", "message")
    lines = [paint(heading, diagnostic.severity) + message, *_excerpt_lines(diagnostic, paint)]
    bullet = " " * _gutter(diagnostic) + paint(" = ", "frame")
    remarks = [(_("note"), text) for text in diagnostic.notes]
    if diagnostic.hint:
        remarks.append((_("hint"), diagnostic.hint))
    lines += [f"{bullet}{paint(kind, 'message')}: {_printable(text)}" for kind, text in remarks]
    return "\n".join(lines)


def tally(diagnostics: Iterable[Diagnostic]) -> str:
    """`2 errors, 1 warning`; empty where there is nothing to count."""
    counts = Counter(diagnostic.severity for diagnostic in diagnostics)
    phrases = {
        Severity.ERROR: plural("{n} error", "{n} errors", counts[Severity.ERROR]),
        Severity.WARNING: plural("{n} warning", "{n} warnings", counts[Severity.WARNING]),
        Severity.NOTE: plural("{n} note", "{n} notes", counts[Severity.NOTE]),
    }
    return listed(phrase for severity, phrase in phrases.items() if counts[severity])


def _gutter(diagnostic: Diagnostic) -> int:
    return len(str(max([diagnostic.line, *(other.span.line for other in diagnostic.related)])))


def _excerpt_lines(diagnostic: Diagnostic, paint: Paint) -> Iterator[str]:
    """The source lines that a diagnostic points at, each with its place underlined."""
    gutter = _gutter(diagnostic)
    margin = " " * gutter
    primary = Label(diagnostic.span, diagnostic.label)
    shown_file, shown_line = None, 0
    home = primary.span.file
    labels = (primary, *diagnostic.related)
    for label in sorted(
        labels, key=lambda it: (it.span.file is not home, it.span.file.name, it.span.line)
    ):
        span = label.span
        if span.file is not shown_file:
            named = primary.span if span.file is home else span
            yield f"{margin}{paint('-->', 'frame')} {named.file.name}:{named.line}:{named.column}"
            if not span.file.text:
                continue
            yield paint(f"{margin} |", "frame")
        text, indent, width = _window(label)
        if (span.file, span.line) != (shown_file, shown_line):
            yield f"{paint(f'{span.line:>{gutter}} |', 'frame')} {text}".rstrip()
        shown_file, shown_line = span.file, span.line
        mark, role = ("^", diagnostic.severity.value) if label is primary else ("-", "frame")
        underline = f"{mark * width} {_printable(label.text)}".rstrip()
        yield f"{paint(f'{margin} |', 'frame')} {' ' * indent}{paint(underline, role)}"


def _window(label: Label) -> tuple[str, int, int]:
    """The line to show, and where its underline starts and how long it is, in screen cells."""
    span = label.span
    line = span.file.line_text(span.line)
    start = span.file.locate(span.start)[1] - 1
    end = start + span.end - span.start
    before, inside, after = line[:start], line[start:end], line[end:]
    if len(line) > _WIDEST_LINE:
        third = _WIDEST_LINE // 3
        before = "..." + before[-third:] if len(before) > third else before
        inside, after = (
            part[:third] + "..." if len(part) > third else part for part in (inside, after)
        )
    before, inside, after = map(_printable, (before, inside, after))
    return before + inside + after, _cells(before), max(1, _cells(inside))


def _printable(text: str) -> str:
    """A file must not be able to send control codes to the terminal."""
    return "".join(
        "\ufffd" if unicodedata.category(letter) in ("Cc", "Cs") else letter
        for letter in with_visible_breaks(text).replace("\t", "    ")
    )


def _cells(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
        if unicodedata.category(letter) not in ("Mn", "Cf")
    )
