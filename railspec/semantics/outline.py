"""Checks what a `report` says of its chapters, its text and its sources."""

import re
from collections.abc import Collection, Iterator, Mapping

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import choice, nearest, suggestion
from railspec.model.report import CONCLUSIONS, INTRODUCTION, OWN_CHAPTERS, PARTS, Report
from railspec.semantics.quotations import VERBATIM
from railspec.semantics.structure.common import duplicates
from railspec.syntax.strings import unescaped

_MARKS = re.compile(VERBATIM + r"|(?P<picture>!\[[^]\n]*\]\([^)\n]*\))|\[(?P<source>\d{1,3})[],;]")
_MARKER = re.compile(r"^\s*(?:\d+[.)]|\[\d+\]|[-*–•])\s+")


def own_sources(report: Report) -> list[str]:
    """Without the numbers that the author may have typed, or a heading above them."""
    lines = (line.strip() for span in report.sources for line in span.text.split("\n"))
    entries = (_MARKER.sub("", line) for line in lines if line and not line.startswith("#"))
    return list(map(unescaped, entries))


def check_outline(report: Report, kinds: Mapping[str, str]) -> Iterator[Diagnostic]:
    """`kinds` has the kind of each block that has a chapter, by its name."""
    known = [*OWN_CHAPTERS, *kinds]
    for name, kind in kinds.items():
        known += (f"{name}.{part}" for part in (*PARTS.get(kind, ()), "checks") if PARTS.get(kind))
    listed = [(name, report.origin.item("chapters", n)) for n, name in enumerate(report.chapters)]
    yield from duplicates(listed)
    yield from duplicates((it.name, it.origin.place("name")) for it in report.texts)
    new = [it.name for it in report.texts if it.text]
    for name, span in listed:
        if name not in (*known, *new):
            yield _unknown(name, span, [*known, *new])
    for it in report.texts:
        span = it.origin.place("name")
        if it.text and it.name in known:
            message = _("railspec writes the chapter `{name}` itself", name=it.name)
            hint = _("add to it with `before` or `after`, or give the new chapter another name")
            yield error(Code.CONTRADICTION, it.origin.place("text"), message, hint)
        elif it.text and not it.title:
            message = _("the chapter `{name}` has no heading", name=it.name)
            hint = _("write `{mended}`", mended=f'chapter {it.name} "…"')
            yield error(Code.MISSING, span, message, hint)
        elif not it.text and it.name not in known:
            yield _unknown(it.name, span, known)
        elif report.chapters and not _is_shown(it.name, report.chapters):
            message = _("the chapter `{name}` is left out, and this text with it", name=it.name)
            yield warning(Code.NO_EFFECT, span, message, _("add its name to `chapters`"))
    yield from _check_text(report)


def _is_shown(name: str, chapters: Collection[str]) -> bool:
    return name in (INTRODUCTION, CONCLUSIONS, *chapters) or name.rpartition(".")[0] in chapters


def _unknown(name: str, span: Span, known: list[str]) -> Diagnostic:
    block = name.rpartition(".")[0]
    alike = [it for it in known if it.rpartition(".")[0] == block] or known
    message = _("the report has no chapter `{name}`", name=name)
    # The block's name is common to all, and would make any part look like any other.
    parts = {it.rpartition(".")[2]: it for it in alike}
    meant = nearest(name.rpartition(".")[2], parts)
    hint = suggestion(name, [parts[meant]]) if meant else None
    return error(Code.UNKNOWN_NAME, span, message, hint or choice(alike))


def _check_text(report: Report) -> Iterator[Diagnostic]:
    sources = len(own_sources(report))
    for span in (span for passage in report.passages() for span in passage):
        for match in _MARKS.finditer(span.text):
            place = Span(span.file, span.start + match.start(), span.start + match.end())
            if match["picture"]:
                message = _("this picture is not put into the report")
                yield warning(Code.REPORT_TEXT, place, message, _("add it in Word afterwards"))
            elif sources and int(match["source"] or 0) > sources:
                message = _("`sources` has no entry {n}", n=match["source"])
                hint = _("a number in brackets counts your own sources, which are then renumbered")
                yield warning(Code.REPORT_TEXT, place, message, hint)
