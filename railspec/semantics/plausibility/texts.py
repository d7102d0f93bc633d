"""A name or a title whose letters were damaged when its file was saved."""

from contextlib import suppress

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, warning
from railspec.core.file_reading import LEGACY_ENCODING
from railspec.core.i18n import _
from railspec.core.source import Span


def damaged_text(text: str, span: Span) -> Diagnostic | None:
    if "\ufffd" in text:
        hint = _("a stray byte stands for it: type the letter again, and save the file as UTF-8")
    elif "???" in text:
        hint = _("the file was saved without Cyrillic letters: type them again, and choose UTF-8")
    elif meant := _misdecoded(text):
        hint = _("UTF-8 was once opened as Windows-1251: write `{text}`", text=meant)
    else:
        return None
    return warning(Code.DAMAGED_TEXT, span, _("`{text}` has a damaged letter", text=text), hint)


def _misdecoded(text: str) -> str | None:
    """Each Cyrillic letter then shows as two signs, of which the first is `Р` or `С`."""
    with suppress(UnicodeError):
        if text.count("Р") + text.count("С") > 2:
            return text.encode(LEGACY_ENCODING).decode()
    return None
