"""User-facing text and numbers: the one place that knows the reader's language."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from functools import cache
from pathlib import Path

LOCALES = Path(__file__).parent.parent / "locales"
SYMBOL = "symbol"
"""The context under which a catalogue holds the customary symbols."""


class Language(StrEnum):
    EN = "en"
    UK = "uk"


_language = ContextVar("language", default=Language.EN)


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """All text that is made inside is in this language, in this thread alone."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def language() -> Language:
    return _language.get()


@cache
def catalogue(language: Language) -> Mapping[tuple[str, str], list[str]]:
    """The forms of each message, by its context and its English text."""
    import polib

    return {
        (entry.msgctxt or "", entry.msgid): list(entry.msgstr_plural.values()) or [entry.msgstr]
        for path in sorted((LOCALES / language).glob("*.po"))
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries()
    }


def _forms(message: str, context: str = "") -> list[str] | None:
    return None if language() is Language.EN else catalogue(language()).get((context, message))


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its `{fields}`."""
    text = forms[0] if (forms := _forms(message)) else message
    return text.format(**values) if values else text


def N_(message: str) -> str:
    """Mark a message for the catalogue. It is translated where it is shown."""
    return message


def plural(one: str, many: str, n: int, /, **values: object) -> str:
    if forms := _forms(one):
        # Ukrainian: 1, 21 рядок; 2, 34 рядки; 5, 11 рядків.
        last = 0 if 11 <= n % 100 <= 14 else n % 10
        return forms[0 if last == 1 else 1 if 2 <= last <= 4 else 2].format(n=n, **values)
    return (one if n == 1 else many).format(n=n, **values)


def worded(text: str) -> str:
    """One of the language's own choices is translated; a user's name never is."""
    if not isinstance(text, StrEnum):
        return text
    # A word that two choices share has its second sense under the name of its class.
    return forms[0] if (forms := _forms(text.value, type(text).__name__)) else _(text.value)


def customary(notation: str) -> str:
    """A symbol as the reader's textbooks have it: `F_r` is `F_кр`."""
    return forms[0] if (forms := _forms(notation, SYMBOL)) else notation


def _local(number: str) -> str:
    return number if language() is Language.EN else number.replace(".", ",")


def fixed(value: float, decimals: int) -> str:
    """A number with exactly so many decimals, and never a negative zero. A half is rounded up."""
    return _local(f"{value * (1 + 4e-16):z.{decimals}f}")


def figure(value: float, significant: int = 6) -> str:
    """A number without trailing zeros. Whole digits are never rounded away."""
    if value == 0 or not 1e-9 < abs(value) < 1e15:
        return _local(f"{value:z.{significant}g}")
    text = f"{value:z.{max(0, significant - 1 - math.floor(math.log10(abs(value))))}f}"
    return _local(text.rstrip("0").rstrip(".") if "." in text else text)


def amount(value: float, unit: str, decimals: int | None = None) -> str:
    """A number with its unit."""
    number = figure(value) if decimals is None else fixed(value, decimals)
    return f"{number}{_(unit)}" if unit == "°" else f"{number} {_(unit)}" if unit else number


def told_apart(value: float, limit: float, unit: str, decimals: int) -> tuple[str, str]:
    """A value and the limit that it breaks, with more decimals if they would look equal."""
    while round(value, decimals) == round(limit, decimals) and decimals < 9:
        decimals += 1
    first, second = (
        f"{figure(round(it, decimals), 15)} {_(unit)}".rstrip() for it in (value, limit)
    )
    return first, second


def clock(minutes: float) -> str:
    """The time of day, from minutes after a midnight."""
    hour, minute = divmod(round(minutes) % 1440, 60)
    return f"{hour:02}:{minute:02}"


def picket(chainage: float, decimals: int = 2) -> str:
    """`ПК27+20.69`."""
    hundreds, metres = divmod(round(abs(chainage), decimals), 100)
    sign = "-" if round(chainage, decimals) < 0 else ""
    return f"{sign}ПК{hundreds:.0f}+{fixed(metres, decimals).zfill(2 + decimals + bool(decimals))}"


def degrees(angle: float) -> str:
    """`24°13′40″`."""
    minutes, seconds = divmod(round(angle * 3600), 60)
    return f"{minutes // 60}°{minutes % 60:02}′{seconds:02}″"


def listed(items: Iterable[object]) -> str:
    """Parted by semicolons, where a comma could be taken for a decimal one."""
    texts = list(map(str, items))
    return ("; " if any(re.search(r"\d,\d", text) for text in texts) else ", ").join(texts)


def alternatives(words: Iterable[str]) -> str:
    """`a`, `b` or `c`."""
    *rest, last = (f"`{word}`" for word in words)
    return _("{others} or {last}", others=listed(rest), last=last) if rest else last


def typeset(text: str) -> str:
    """With true minus signs, for a page. A terminal gets hyphens, which every console has."""
    return re.sub(r"(?<![\w)])-(?=[0-9])", "−", text) if "-" in text else text
