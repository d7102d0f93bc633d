"""The preview's page: the last good report, with the state of the source over it."""

import base64
import hashlib
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from railspec.compiler import Compilation
from railspec.core.classes import define
from railspec.core.diagnostic_text import tally
from railspec.core.diagnostics import Diagnostic, Log, Severity
from railspec.core.i18n import _, language
from railspec.core.source import Span
from railspec.report.formats import live_html
from railspec.report.html.writer import templates
from railspec.syntax import ast

DOWNLOADS = {"docx": "Word", "pdf": "PDF", "xlsx": "Excel"}
_FOLDER = Path(__file__).parent
_MOST_FINDINGS = 50


class Block(NamedTuple):
    """A declaration, by the lines that it takes."""

    name: str
    span: Span
    last_line: int


@cache
def _script() -> tuple[Markup, str]:
    """With its digest: the page may run no other."""
    text = (_FOLDER / "preview.js").read_text(encoding="utf-8")
    return Markup(text), base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _at_source(span: Span | None) -> Markup:
    """What a click needs, to go to the line. A workbook or the library has none to go to."""
    if span is None or span.file.standard or span.file.sheet:
        return Markup()
    name = span.file.name
    name = name if name.startswith("untitled:") else os.path.abspath(name)  # noqa: PTH100
    return Markup(' data-file="{}" data-line="{}"').format(name, span.line)


def _blocks(compilation: Compilation) -> list[Block]:
    modules = compilation.program.modules if compilation.program else ()
    return [
        Block(it.name, it.node.span, it.node.span.file.locate(it.node.body.span.end)[0])
        for module in modules
        for it in module.definitions.values()
        if isinstance(it.node, ast.Block)
    ]


@define
class Preview:
    in_editor: bool
    _report: str = ""
    """The last that could be made."""
    is_current: bool = False

    def page(self, compilation: Compilation) -> str:
        log, locate = Log(), _at_source if self.in_editor else lambda _span: Markup()
        report = live_html(compilation, locate, log) if compilation.understood else ""
        self._report, self.is_current = report or self._report, bool(report)
        found: list[Diagnostic] = [*compilation.diagnostics, *log]
        script, digest = _script()
        parts = (
            templates(_FOLDER)
            .get_template("preview.html")
            .make_module(
                {
                    "_": _,
                    "language": language(),
                    "locate": locate,
                    "is_current": self.is_current,
                    "has_report": bool(self._report),
                    "tally": tally(found),
                    "findings": sorted(found, key=_order)[:_MOST_FINDINGS],
                    "downloads": DOWNLOADS,
                    "blocks": _blocks(compilation) if self.in_editor else (),
                    "script": script,
                    "digest": digest,
                }
            )
        )
        head, bar, blank = (str(getattr(parts, name)()) for name in ("head", "bar", "blank"))
        page = (self._report or blank).replace("</head>", f"{head}</head>", 1)
        return f"{page.rpartition('</body>')[0]}{bar}</body></html>"


def _order(found: Diagnostic) -> int:
    return list(Severity).index(found.severity)
