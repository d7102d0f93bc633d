"""Curves written out in a cell: `R=800, K=600`."""

import re
from typing import TypeVar

_T = TypeVar("_T")
_LABELS = {
    "radius": r"R|Р(?= ?=)|радіус\w*|радиус\w*|radius",
    "curve": r"[SLК] ?(?:кр|kp|cr)\.?|[KКLS]|довжин\w+|длин\w+|length",
    "angle": r"[αaаУY](?= ?=)|α|кут\w*|угол|angle",
}
_VALUE = (
    r"[0-9]+ ?[°º˚](?: ?[0-9]+ ?['′’])?(?: ?[0-9]+ ?[\"″])?"
    r"|(?:[0-9]{1,2} [0-9]{3}(?![0-9°])|[0-9]+)(?:[.,][0-9]+)?(?: ?(?:°|[кk]?[мm]\b))?"
)
_LABELLED = re.compile(
    r"(?<![^\W\d])(?:"
    + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _LABELS.items())
    + rf") ?[=:–-]? ?(?P<value>{_VALUE})",
    re.IGNORECASE,
)
_FILLER = re.compile(r"\b(крив\w+|curves?|лів\w+|лев\w+|прав\w+|left|right|[іи]|та|and)\b", re.I)
_OTHER_CURVE = re.compile(r"вертикал|vertical|перехідн|переходн|transition", re.IGNORECASE)


def labelled(text: str) -> tuple[list[tuple[str, str]], str]:
    """Each value with its field, and what else the text says."""
    if len(text) > 500 or _OTHER_CURVE.search(text):
        return [], text
    values = [
        (next(name for name in _LABELS if found[name]), found["value"])
        for found in _LABELLED.finditer(text)
    ]
    rest = _FILLER.sub(" ", _LABELLED.sub(" ", text)) if values else text
    return values, " ".join(re.sub(r"(\W*[,;/]){2,}", ",", rest).split())


def grouped(values: list[tuple[str, _T]]) -> list[dict[str, _T]]:
    """A label that comes again starts the next curve."""
    curves: list[dict[str, _T]] = []
    for name, value in values:
        if not curves or name in curves[-1]:
            curves.append({})
        curves[-1][name] = value
    return curves
