"""Reads one cell as people type it, and says what is wrong with one that cannot be read."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from railspec.core.i18n import _
from railspec.core.units import Unit, unit
from railspec.inputs.tables.heading_units import unit_in
from railspec.inputs.tables.sheets.grid import Cell

_DASHES = "-−–—‐‑‒\x1e\uf02d"
_DECIMAL = "[0-9]+(?:[.,][0-9]+)?"
_NUMBER = re.compile(
    rf"'?(?P<sign>[+{re.escape(_DASHES)}])? ?"
    r"(?P<digits>[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?"
    r"|[0-9]+(?:[.,][0-9]+)*[.,]?|[.,][0-9]+)"
    r"(?P<power>[eE][-+]?[0-9]{1,3})? ?(?P<unit>[^0-9]*|[^ 0-9]+[23])"
)
_ANGLE = re.compile(rf"([0-9]+) ?[°º˚] ?({_DECIMAL}) ?['′’`]?(?: ?({_DECIMAL}) ?(?:[\"″”]|''))?")
_PICKET = re.compile(
    rf"(?:ПК|PK) ?([0-9]+)(?: ?\+ ?({_DECIMAL}))?|([0-9]+) ?\+ ?([0-9]{{2}}(?:[.,][0-9]+)?)",
    re.IGNORECASE,
)
_KM_AND_METRES = re.compile(
    rf"(?:(?:км|km) ?)?([0-9]+) ?\+ ?([0-9]{{3}}(?:[.,][0-9]+)?)"
    rf"|(?:км|km)? ?([0-9]+) ?(?:км|km)?,? ?(?:ПК|PK) ?([0-9]|10)(?: ?\+ ?({_DECIMAL}))?",
    re.IGNORECASE,
)
TOTAL = re.compile(
    r"(?:(?:разом|[ву]сього|итого|всего|totals?|sum|сум+а|підсумок|загальна|общая)\b|[Σ∑])"
    r"[ :.]*(?P<more>.*)",
    re.IGNORECASE,
)
YES = re.compile(r"true|yes|так|да|[1+xх]|пор(ожн\w*|\.)?|empty", re.IGNORECASE)
NO = re.compile(r"false|no|ні|нет|0|(нав|зав|гр)(\w*жен\w*|\.)?|loaded", re.IGNORECASE)
DITTO = re.compile(
    r"""[-–— ]*(["«»“”„〃″]+|''|//|\|\|)[-–— ]*|те ж( саме)?|те саме|то же|ditto|same""",
    re.IGNORECASE,
)
_MONTHS = (
    "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|"
    "янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|"
    "січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру"
)
_DATE = re.compile(
    r"\d{1,4}([./-])\d{1,2}\1\d{2,4}( .*)?"
    rf"|\d+[ .-]({_MONTHS})\w*\.?([ .-]\d+)?|({_MONTHS})\w*[ .-]\d+",
    re.IGNORECASE,
)
_FAILED = re.compile(r"#[A-ZА-ЯІЇЄ][A-ZА-ЯІЇЄ/0_]+[!?]?|Err:\d+|=.+")
_LONGEST = 100
"""Of a cell that holds a number. The patterns above would be slow on a far longer one."""
_DIGITS = str.maketrans("ОоOoЗзІlIбЧ", "00003311164")


class Damaged(Exception):
    """Its arguments are the cause and the hint."""


class Figure(NamedTuple):
    value: float
    unit: Unit | None = None
    """Its own, in place of the column's."""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip(_DASHES + ": ")


def reads_as_number(cell: Cell) -> bool:
    try:
        return not is_blank(cell) and read_figure(cell, "") is not None
    except Damaged:
        return not isinstance(cell, str)


def plain_value(cell: Cell) -> float | None:
    """For a look at a cell that is not read as a value: no unit is minded, and no fault told."""
    try:
        return None if is_blank(cell) else read_figure(cell, "").value
    except Damaged:
        return None


def is_sign(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) == 1 and cell in "+" + _DASHES


def halves(cell: Cell, by_dash: bool = False) -> tuple[str, str] | None:
    """`4/1200`; and with `by_dash`, `А – Б` or `0…1400`."""
    dashes = (r" [-–—−] | ?(?:→|->|…|\.\.+) ?", r"(?<=\w) ?[–—−] ?", r"(?<=\w) ?- ?")
    for pattern in (r" ?[/\\|] ?", *(dashes if by_dash else ())):
        parts = re.split(pattern, cell) if isinstance(cell, str) else []
        if len(parts) == 2:
            return parts[0], parts[1]
    return None


def is_failed(cell: Cell) -> bool:
    """A spreadsheet's error, or a formula in place of its value."""
    return isinstance(cell, str) and bool(_FAILED.fullmatch(cell))


def resembles_number(cell: Cell) -> bool:
    """A number, or what a scan, a lost delimiter or a broken formula has left of one."""
    if not isinstance(cell, str) or is_failed(cell):
        return True
    mended = cell.translate(_DIGITS)
    return bool(re.match(r"[^\w*]*[0-9]", mended)) and not re.search(
        r"[^\W\d]{2}|[^\W\d]\.", mended
    )


def may_be_number(cell: Cell) -> bool:
    """Sound or damaged."""
    return resembles_number(cell) or reads_as_number(cell)


def failure(cell: Cell) -> Damaged:
    if str(cell).startswith("="):
        hint = _("open the workbook in Excel and save it, or type the value")
        return Damaged(_("this formula has no saved value"), hint)
    cause = _("`{text}` is not a number or a name, but a formula's error", text=cell)
    return Damaged(cause, _("mend the formula, or type the value"))


def decimal_signs(cell: Cell) -> str:
    """The sign that this cell shows to be the decimal one, if it can be nothing else."""
    match = (
        re.fullmatch(r"[^0-9]*(?:0([.,])[0-9]+|[0-9 ]+([.,])(?:[0-9]{1,2}|[0-9]{4,}))[^0-9]*", cell)
        if isinstance(cell, str) and len(cell) <= _LONGEST
        else None
    )
    return match[1] or match[2] if match else ""


@lru_cache(maxsize=1024)
def read_figure(cell: Cell, decimal: str) -> Figure:
    """`decimal` holds the decimal signs that the table is seen to use."""
    if isinstance(cell, float):
        return Figure(cell)
    if is_failed(cell):
        raise failure(cell)
    if isinstance(cell, str) and len(cell) > _LONGEST:
        raise _not_a_number(cell[:_LONGEST] + "…")
    if isinstance(cell, datetime.date) or _DATE.fullmatch(cell):
        hint = _("format the column as text or as numbers, and type the value again")
        raise Damaged(
            _("`{text}` is a date: Excel makes one of a number such as 4.3", text=cell), hint
        )
    if angle := _ANGLE.fullmatch(cell):
        whole, *parts = (float((part or "0").replace(",", ".")) for part in angle.groups())
        if max(parts) < 60:
            return Figure(whole + parts[0] / 60 + parts[1] / 3600, unit("°"))
    if picket := _PICKET.fullmatch(cell):
        metres = float((picket[2] or picket[4] or "0").replace(",", "."))
        if metres < 100:
            return Figure(100 * float(picket[1] or picket[3]) + metres, unit("m"))
    if far := _KM_AND_METRES.fullmatch(cell):
        metres = 100 * float(far[4] or 0) + float((far[2] or far[5] or "0").replace(",", "."))
        return Figure(1000 * float(far[1] or far[3]) + metres, unit("m"))
    number = _NUMBER.fullmatch(cell)
    own = unit_in(number["unit"]) if number and number["unit"] else None
    if number is None or (number["unit"] and own is None):
        raise _not_a_number(cell)
    value = float(
        _plain(re.sub("[ '’]", "", number["digits"]), cell, decimal) + (number["power"] or "")
    )
    return Figure(-value if number["sign"] not in (None, "+") else value, own)


def _plain(digits: str, cell: str, decimal: str) -> str:
    signs = re.findall("[.,]", digits)
    if len(signs) > 1:
        # 1,250.5 and 1.250,5 can be read in one way only.
        grouped = re.fullmatch(r"[0-9]{1,3}(?:([.,])[0-9]{3})+(?:(?!\1)[.,][0-9]+)?", digits)
        if grouped is None or len(set(signs[:-1])) > 1:
            raise _not_a_number(cell)
        return digits.replace(signs[0], "").replace(",", ".")
    if (
        signs
        and decimal
        and signs[0] not in decimal
        and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits)
    ):
        whole, small = digits.replace(signs[0], ""), digits.replace(signs[0], decimal[0])
        cause = _("`{text}` could be {whole} or {small}", text=cell, whole=whole, small=small)
        raise Damaged(
            cause,
            _("write it without a sign between the thousands, or with the table's decimal sign"),
        )
    return digits.replace(",", ".")


def _not_a_number(cell: str) -> Damaged:
    mended = cell.translate(_DIGITS)
    if mended != cell and re.fullmatch(rf"[+{re.escape(_DASHES)}]? ?[0-9][0-9 .,]*°?", mended):
        cause = _("`{text}` has letters where digits should be", text=cell)
        return Damaged(cause, _("write `{mended}`, if that is what it was", mended=mended))
    return Damaged(_("`{text}` is not a number", text=cell[:60]), _("write one number in the cell"))
