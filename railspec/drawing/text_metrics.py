"""How much room text takes, known without a font: the same on every machine."""

import unicodedata
from functools import lru_cache

# Arial's advances in fourteenths of an em, rounded up.
_ADVANCES = {
    3: "'′",
    4: " !,./:;I[\\]fijlt|ІіЇї·",
    5: '"()-`r{}″',
    6: "*гґ°",
    7: "J^cksvxyzзкстухҐ",
    8: "#$0123456789?L_abdeghnopquГабвеийнопрцчьэяєё–",
    9: "+<=>FTZ~ЗКТУдлъ−",
    10: "&ABEKPSVXYАБВДЕЛРХЧЬжмЁ",
    11: "CDGHNOQRUwИЙНОПСФЦЭЯыюЄ",
    12: "MmМЪфшщ",
    13: "%ЖШЫ",
    15: "@Ю",
}
_EMS = {letter: advance / 14 for advance, letters in _ADVANCES.items() for letter in letters}
_BOLD = 1.08


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _ems(text) * size * (_BOLD if bold else 1)


@lru_cache(maxsize=8192)  # the cells of a long table repeat, and each is measured several times
def _ems(text: str) -> float:
    return sum(_EMS.get(letter) or float(not unicodedata.combining(letter)) for letter in text)


def wrapped(text: str, width: float, size: float, bold: bool = False) -> str:
    """Broken into lines at spaces, and inside a word only where it alone is too wide."""
    lines = [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if text_width(joined, size, bold) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, size, bold) > width:
                head, hyphen, tail = lines[-1].rpartition("-")
                lines[-1:] = [head + hyphen, tail] if head else [lines[-1], ""]
            lines[-1] += letter
    return "\n".join(lines)


def first_line(text: str, width: float, size: float, bold: bool = False) -> str:
    """As much of it as one line holds."""
    return wrapped(text, width, size, bold).partition("\n")[0]


def printable(text: str) -> str:
    """Without the control characters that XML and DOT cannot hold."""
    if text.isprintable():
        return text
    for letter in set(text) - {"\n"}:
        if unicodedata.category(letter) in ("Cc", "Cs", "Cn"):
            text = text.replace(letter, "\ufffd")
    return text
