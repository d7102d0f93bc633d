"""When two names are the same, and what a misspelt one was meant to be."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from railspec.core.i18n import _, alternatives

_SAME = str.maketrans("’ʼ‘`′\u00a0\u202f", "'''''  ", "\u00ad\u200b\u2060\ufeff")
# Small letters stand for both cases: Cyrillic `в` is here because `В` looks like `B`.
_LOOKS_LATIN = str.maketrans("авекмнорстухіјѕ", "abekmhopctyxijs")
_SOUNDS_LATIN = str.maketrans("абвгдеєзиійклмнопрстуфэ", "abvgdeeziiiklmnoprstufe", " -–—‑")


def canonical(name: str) -> str:
    """The form in which names are compared: NFC, with one kind of apostrophe and of space."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(_SAME)


@lru_cache(maxsize=1024)
def series_key(name: str) -> str | None:
    """What the Russian, Ukrainian and Latin spellings of a locomotive series have in common.

    A name without a digit is no series, and one that mixes alphabets is a slip of the keyboard.
    """
    if not any(letter.isdigit() for letter in name) or _mixes_alphabets(name):
        return None
    return name.casefold().translate(_SOUNDS_LATIN).replace("ч", "ch")


def same_series(one: str, other: str) -> bool:
    return (series_key(one) or one) == (series_key(other) or other)


def first_spellings(names: Iterable[str]) -> dict[str, str]:
    """For each name, the first that differs from it only in case or in look-alike letters."""
    firsts: dict[str, str] = {}
    return {name: firsts.setdefault(_fold_look_alikes(name), name) for name in dict.fromkeys(names)}


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` most probably stands for."""
    candidates = list(known)
    for fold in (str.casefold, _fold_look_alikes):
        for candidate in candidates:
            if fold(candidate) == fold(name):
                return candidate

    # Another number is another thing: `ВЛ8` is no mend for `ВЛ85`, nor `freight4` for `freight6`.
    if digits := _numbers(name):
        candidates = [it for it in candidates if _numbers(it) in ([], digits)]
    by_folded = {_fold_look_alikes(candidate): candidate for candidate in reversed(candidates)}
    close = difflib.get_close_matches(_fold_look_alikes(name)[:80], by_folded, n=1, cutoff=0.65)
    return by_folded[close[0]] if close else None


def suggestion(name: str, known: Iterable[str]) -> str | None:
    """A hint that names the nearest known name, and the letter from the wrong alphabet."""
    meant = nearest(name, known)
    if meant is None:
        return None
    if len(name) == len(meant) and _fold_look_alikes(name) == _fold_look_alikes(meant):
        for typed, wanted in zip(name, meant, strict=True):
            if typed.isascii() and not wanted.isascii():
                message = _("`{typed}` here is a Latin letter, but `{meant}` has a Cyrillic one")
            elif wanted.isascii() and not typed.isascii():
                message = _("`{typed}` here is a Cyrillic letter, but `{meant}` has a Latin one")
            else:
                continue
            return _(
                "{cause}: switch the keyboard and type it again",
                cause=message.format(typed=typed, meant=meant),
            )
    return _("did you mean `{meant}`?", meant=meant)


def choice(known: Iterable[str]) -> str:
    return _("the choice is {names}", names=alternatives(dict.fromkeys(known)))


def suggestion_or_choice(name: str, known: Collection[str]) -> str:
    return suggestion(name, known) or choice(known)


def _numbers(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _fold_look_alikes(name: str) -> str:
    return name.casefold().translate(_LOOKS_LATIN)


def _mixes_alphabets(name: str) -> bool:
    return len({letter.isascii() for letter in name if letter.isalpha()}) > 1
