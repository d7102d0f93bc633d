"""Text in quotes, as the language writes and reads it."""

import re


def quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def unquoted(written: str) -> str:
    return unescaped(written[1:-1])


def unescaped(text: str) -> str:
    """Any other backslash stays, so that a Windows path can be typed as it is."""
    return re.sub(r'\\(["\\])', r"\1", text)
