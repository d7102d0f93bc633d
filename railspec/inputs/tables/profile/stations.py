"""A profile's stations: from their own column, or from `ст. А` in any other."""

import re
from collections.abc import Sequence

from railspec.core.i18n import _
from railspec.core.spelling import canonical
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import DITTO, halves, is_blank, resembles_number
from railspec.inputs.tables.clause import ignore_hint
from railspec.inputs.tables.profile.curve_texts import labelled
from railspec.inputs.tables.sheets.grid import Cell, shown
from railspec.syntax import ast

_NAMED = (
    r"(?:(?:станція|станция|station|роз['’ʼ]?їзд|разъезд|ст-[яц]|р-з?д)\.?\s+|р[оа]з\.\s*"
    r"|(?:[сc]т|рзд|st)(?:\.\s*|\s+))([^,;()]+)"
)
# After other words it is only a landmark: `підхід до ст. Б`, `р. Ст. Оскіл`.
_STATION = re.compile(rf"(?:^|[(;,])\s*(?:(?:вісь|ось|axis of) )?{_NAMED}", re.IGNORECASE)
_OPEN_LINE = re.compile(r"перег[іо]н\b ?(.*)|open line", re.IGNORECASE)
_SPACED = re.compile(" [-–—−] |[–—→]")
_NONE, _UNNAMED = ("ні", "нет", "no", "немає", "0"), ("так", "да", "yes", "+", "ст.", "станція")
_LANDMARK = re.compile(
    r"(міст|мост|шляхопров|путепров|віадук|виадук|естакад|эстакад|труба|тунель|тоннель|пере[їе]зд"
    r"|підхід|подход|вісь|ось|річка|река|р\.|яр|овраг|болото|насип|насыпь|виїмка|выемка|пряма|прямая"
    r"|площадка|майданчик|bridge|culvert|tunnel|crossing|approach|river|straight|level)"
    r"(ід|од)?(\W.*)?",
    re.IGNORECASE,
)


def is_landmark(cell: Cell) -> bool:
    """Words that name something along the line, and hold no figure that could matter."""
    text = shown(cell).strip("()")
    return bool(_LANDMARK.fullmatch(text)) and not re.search(r"\d", text)


def names_station(cell: Cell) -> bool:
    return bool(_STATION.search(shown(cell)))


def may_be_station(cell: Cell) -> bool:
    text = shown(cell)
    return len(text.split()) < 3 and text[:1].isupper() and not re.search("[=–—→]", text)


def is_station_row(body: Body, row: int) -> bool:
    """Of a row with one text in it."""
    (text,) = (shown(cell) for _index, cell in body.non_blank(row))
    if _OPEN_LINE.fullmatch(text) or _SPACED.search(text):
        return False
    return bool(_STATION.search(text) or body.has(row, "station") or body.clause.station_rows)


class Stations:
    def __init__(self, body: Body, data: Sequence[int]) -> None:
        self._body = body
        cells = (body.cell(row, "station") for row in data)
        self._names = {_bare(shown(cell)) for cell in cells if not is_blank(cell)}

    def read(self, row: int) -> ast.Name | None:
        body = self._body
        filled = body.non_blank(row)
        if self._own(row) and body.is_sound(row, "station") and self._is_named(row):
            return self._name(row, body.columns["station"].index, self._own(row))
        # A row of its own may be one cell, merged across all the columns.
        alone = filled if len(filled) == 1 and not resembles_number(filled[0][1]) else []
        for index, cell in body.unread(row) or alone:
            found = _STATION.search(shown(cell))
            found = None if found and _SPACED.search(found[1]) else found
            if found or (alone and body.clause.station_rows):
                rest = shown(cell).replace(found[0], " ", 1) if found else ""
                body.take(row, index, rest)
                return self._name(row, index, found[1] if found else shown(cell))
        return None

    def _own(self, row: int) -> str:
        """Its cell in the column of stations, without any curve."""
        text = shown(self._body.cell(row, "station"))
        text = labelled(text)[1].strip(" ,;") if "=" in text else text
        return "" if is_blank(text) else text

    def _is_named(self, row: int) -> bool:
        """The column of stations may name the stretches between them too."""
        body, column = self._body, self._body.columns["station"]
        text = self._own(row)
        open_line = _OPEN_LINE.fullmatch(text)
        ends = halves(open_line[1] or "" if open_line else text, by_dash=True) or ()
        known = [_bare(end) in self._names for end in ends]
        if (known and all(known)) or (open_line and not ends) or text.casefold() in _NONE:
            return False
        hint = ignore_hint(body.ignoring_cell(row, column.index))
        if DITTO.fullmatch(text) or text.casefold() in _UNNAMED:
            body.doubt(row, column.index, _("`{text}` names no station", text=text), hint)
            return False
        is_stretch = open_line or (ends and _SPACED.search(text))
        if open_line or (not column.stated and (is_stretch or any(known))):
            message = (
                _("`{text}` is taken as a stretch, and gives no station", text=text)
                if is_stretch
                else _("`{text}` is taken as a station, but may be a stretch", text=text)
            )
            if not open_line:
                clause = body.stating(column, "station")
                hint += "; " + _("if it is a station, write `{clause}`", clause=clause)
            body.doubt(row, column.index, message, hint)
            return not is_stretch
        # Remarks that the clause makes a column of stations may hold other things too.
        if column.stated and is_landmark(text) and text[:1].islower():
            body.tell(
                row, column.index, _("these remarks change nothing: {texts}", texts=f"`{text}`")
            )
            return False
        return True

    def _name(self, row: int, index: int, text: str) -> ast.Name:
        return ast.Name(self._body.sheet.span(row, index), _bare(text))


def _bare(text: str) -> str:
    found = _STATION.search(text)
    text = (found[1] if found and not _SPACED.search(text) else text).strip()
    quoted = re.fullmatch('["«“„](.+)["»”“]', text)
    return canonical(quoted[1] if quoted else text)
