"""A profile's stations: from their own column, or from `ст. А` in any other."""

import re
from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.core.spelling import canonical
from railspec.inputs.tables.body import Body, named
from railspec.inputs.tables.cells import is_blank
from railspec.inputs.tables.sheets import Cell, shown
from railspec.syntax import ast

_NAMED = (
    r"(?:(?:станція|станция|station|роз['’ʼ]?їзд|разъезд|ст-[яц]|р-з?д)\.?\s+|р[оа]з\.\s*"
    r"|(?:[сc]т|рзд|st)(?:\.\s*|\s+))([^,;()]+)"
)
# After other words it is only a landmark: `підхід до ст. Б`, `р. Ст. Оскіл`.
_STATION = re.compile(rf"(?:^|[(;,])\s*(?:(?:вісь|ось|axis of) )?{_NAMED}", re.IGNORECASE)
_MENTION = re.compile(rf"\s{_NAMED}", re.IGNORECASE)
_OPEN_LINE = re.compile(r"перег[іо]н\b.*|open line", re.IGNORECASE)


def station_in(cell: Cell) -> str | None:
    found = _STATION.search(cell) if isinstance(cell, str) else None
    return found[1].strip() if found else None


def station(body: Body, row: int) -> Iterator[ast.Row]:
    own, others = body.cell(row, "station"), body.unread(row)
    names = [(index, name) for index, cell in others if (name := station_in(cell))]
    if not (is_blank(own) or _OPEN_LINE.fullmatch(shown(own))) and body.is_sound(row, "station"):
        names = [(body.columns["station"].index, station_in(own) or shown(own))]
    for index, text in names[:1]:
        quoted = re.fullmatch('["«“„](.+)["»”“]', text)
        word = ast.Name(body.sheet.span(row, index), canonical(quoted[1] if quoted else text))
        yield ast.Row(word.span, "station", (named("name", word),))
    for index, cell in [] if names else others:
        if found := _MENTION.search(shown(cell)):
            message = _("`{text}` is not taken as a station here", text=found[0].strip())
            body.tell(row, index, message, _("if it is one, begin the cell with it"))
