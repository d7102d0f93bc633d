"""Makes the page again whenever a file that it rests on is saved."""

import html
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from attrs import field

from railspec.compiler import Compilation, compile_file, language_of
from railspec.core import progress
from railspec.core.classes import define
from railspec.core.diagnostics import Log
from railspec.core.i18n import Language, _, speaking
from railspec.preview import file_watcher
from railspec.preview.page import Preview
from railspec.report.files import render
from railspec.semantics.history import History


class NoDownload(Exception):
    """Its argument says why."""


class State(NamedTuple):
    number: int = 0
    page: str = ""
    is_busy: bool = True
    current: tuple[Compilation, Language] | None = None
    """None while the source has an error."""


@define
class Follower:
    file: Path
    lang: str | None
    state: State = field(factory=State)
    """It is replaced whole, so any thread may read it."""
    _history: History = field(factory=History)
    _preview: Preview = field(factory=lambda: Preview(in_editor=False))

    def follow(self, stop: threading.Event) -> None:
        for is_outdated in file_watcher.changes(self.file, stop):
            self.state = self.state._replace(is_busy=True)
            try:
                self._refresh(is_outdated)
            except Exception:  # a fault of railspec's own must not end the watching
                traceback.print_exc()
                page = f"<pre>{html.escape(traceback.format_exc())}</pre>"
                self.state = State(self.state.number, self.state.page or page, is_busy=False)

    def _refresh(self, is_outdated: Callable[[], bool]) -> None:
        stopped = []

        def go_on(_stage: str, _share: float) -> None:
            if is_outdated():
                stopped.append(True)
                raise progress.Postponed

        language = Language(self.lang or language_of(self.file))
        with speaking(language):
            with progress.listening(go_on):
                compilation = compile_file(self.file, self._history)
            if not stopped:
                page = self._preview.page(compilation)
                current = (compilation, language) if self._preview.is_current else None
                self.state = State(self.state.number + 1, page, False, current)

    def download(self, kind: str) -> bytes:
        if (current := self.state.current) is None:
            with speaking(Language(self.lang or language_of(self.file))):
                raise NoDownload(_("mend the errors first"))
        (compilation, language), log = current, Log()
        with speaking(language):
            files = render(compilation, [kind], None, log)
        if log.has_errors:
            raise NoDownload("\n".join(found.message for found in log))
        (contents,) = (data for name, data in files.items() if name.endswith(f".{kind}"))
        assert isinstance(contents, bytes)
        return contents
