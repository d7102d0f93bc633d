"""The unit in a heading or a cell, however it is spelt."""

import re
from collections.abc import Callable
from functools import lru_cache

from railspec.core.units import Unit, plain_unit

_UNIT_SPELLINGS = {
    "%о": "‰",
    "%o": "‰",
    "%0": "‰",
    "0/00": "‰",
    "о/оо": "‰",
    "o/oo": "‰",
    "°/оо": "‰",
    "°/oo": "‰",
    "%00": "‰",
    "в кілометрах": "km",
    "у кілометрах": "km",
    "кілометрах": "km",
    "в километрах": "km",
    "километрах": "km",
    "per mille": "‰",
    "permil": "‰",
    "градуси": "°",
    "градусы": "°",
    "degrees": "°",
    "км/г": "km/h",
}


def unit_in(text: str, read: Callable[[str], Unit | None] = plain_unit) -> Unit | None:
    text = text.strip(" .")
    forms = (
        _UNIT_SPELLINGS.get(text.casefold(), text),
        text.casefold(),
        text.casefold().replace("н", "Н").replace("n", "N"),
    )
    return next(filter(None, (read(form.replace(" ", "")) for form in forms if form)), None)


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, Unit | None, str]:
    if unit := unit_in(text.strip("()[]")):
        return ("", unit, "") if text.casefold() != "s" else (text, None, "")
    bracketed = re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]](.*)", text)
    if bracketed and (unit := unit_in(bracketed[2])):
        return bracketed[1] + bracketed[3], unit, ""
    for pattern in (
        r"(.*?), ?([^,]+?)( (?:або|или|or) .*)?",
        r"(.*?)[ _](?:(?:в|у|in) )?([^ _]+)()",
        "(.*)([‰°%])()",
    ):
        # A lone `S` or `т` at the end is a symbol far more often than seconds or tonnes.
        if (
            (match := re.fullmatch(pattern, text))
            and match[2].casefold() != "s"
            and (unit := unit_in(match[2]))
        ):
            return match[1] + (match[3] or ""), unit, ""
    parts = text.split(", ")
    for index, part in enumerate(parts[1:-1], 1):  # from the upper row of a tall header
        if part.casefold() != "s" and (unit := unit_in(part)):
            return ", ".join(parts[:index] + parts[index + 1 :]), unit, ""
    odd = re.search(r"[(\[]([^\W\d]{2,8}|.*/.*)[)\]]$|, ?([^\W\d]{2,8})\.?$", text)
    unknown = (odd[1] or odd[2]) if odd else ""
    return text, None, "" if re.fullmatch("[slк](кр|kp)", unknown, re.IGNORECASE) else unknown
