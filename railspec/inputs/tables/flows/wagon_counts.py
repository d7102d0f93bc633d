"""What a column of counts is of: loaded or empty wagons, there or back, of which kind."""

import re
from typing import NamedTuple

from railspec.core.spelling import canonical
from railspec.inputs.tables.cells import TOTAL, halves, is_blank, reads_as_number
from railspec.inputs.tables.headers import vocabulary as words
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import folded, paired, understand
from railspec.inputs.tables.sheets.grid import Cell
from railspec.model.section import Flow

_CROSSED = re.compile(r"[xх×✕✖✗╳*/\\]+", re.IGNORECASE)
_STATION_WORD = re.compile(r"^(станція|станция|station|ст\.)\s*(?=\S)", re.IGNORECASE)
_SENT_OR_RECEIVED = re.compile(
    r"відправлено|прибуло|отправлено|прибыло|(на|ви)вантажено|(по|вы)гружено|sent|received",
    re.IGNORECASE,
)
_FILLER = re.compile(
    rf"\b(вагон\w*|ваг|кільк\w*|количеств\w*|wagons?|number of|шт|од|за добу|в сутки|добу|сут)\b\.?"
    rf"|\w*({words.FORWARD}|{words.BACKWARD}|{words.LOADED}|{words.EMPTY})\w*|{words.AMONG}",
    re.IGNORECASE,
)
_NO_STATION = re.compile(
    rf"{words.WAGONS}|{words.LOADED}|{words.EMPTY}|{words.DISTANCE}|{words.KINDS_OF_WAGON}"
    r"|вивантаж|погрузк|выгрузк|loading|надлиш|нестач|баланс|избыт|недостат|сальдо|surplus|deficit|balance"
    r"|\bкм$|\bkm$"
)


class Count(NamedTuple):
    back: bool = False
    empty: bool = False
    kind: str | None = None
    cargo: str | None = None
    station: str | None = None
    """That heads the column, in a chessboard."""
    total: bool = False
    loaded: bool = False
    """The heading says so in a word."""
    among: bool = False
    """`з них`: another column counts them too."""


def describe(column: Column) -> Count:
    if column.stated:
        is_board = column.field == "cells" and column.texts
        station = (
            _station(list(column.texts)) or station_name(column.texts[-1]) if is_board else None
        )
        return _stated(column.text)._replace(station=station)
    texts = [text for text in column.texts if not _lists_choices(text)] or list(column.texts[-1:])
    whole = [folded(text) for text in texts]

    def says(pattern: str) -> bool:
        return any(re.search(pattern, text) for text in whole)

    kinds = (text for text in texts if re.search(words.KINDS_OF_WAGON, folded(text)))
    kind, cargo = _name(next(kinds, "")), None
    total = any(is_total(text) and "/" not in text for text in texts[-2:]) and not kind
    if texts[1:] and not (kind or total) and column.field != "cells":
        over = understand(texts[-2], Flow).field
        kind, cargo = (_name(texts[-1]) if over == name else None for name in ("in", "cargo"))
    station = _station(texts) if column.field == "cells" and not total else None
    empty, loaded = says(words.EMPTY), says(words.LOADED)
    back, among = says(words.BACKWARD), says(words.AMONG)
    return Count(back, empty and not loaded, kind, cargo, station, total, loaded, among)


def _stated(text: str) -> Count:
    found = re.fullmatch(words.STATED_COUNT.pattern, text.strip(), re.IGNORECASE)
    if found is None:
        return describe(Column(0, 0, understand(text, Flow), text, (text,)))
    which = (found[1] or "").strip().casefold()
    kind, cargo = (canonical(found[name]) if found[name] else None for name in ("in", "of"))
    return Count(
        bool(found[2]), which == "empty", kind, cargo, None, which == "all", which != "all"
    )


def heading_of(count: Count) -> str:
    """As a clause states it."""
    kind, cargo = f" in {count.kind}" * bool(count.kind), f" of {count.cargo}" * bool(count.cargo)
    return f"{'empty ' * count.empty}wagons{' back' * count.back}{kind}{cargo}"


def _lists_choices(text: str) -> bool:
    """`Вагонів туди і назад` says nothing of a column under it."""
    pairs = ((words.FORWARD, words.BACKWARD), (words.LOADED, words.EMPTY))
    return any(all(re.search(it, folded(text)) for it in pair) for pair in pairs)


def fraction_of(column: Column, count: Count) -> list[Count]:
    """What is above and below the stroke, where the heading has one: `пор./нав.`."""
    for text in (column.text,) if column.stated else reversed(column.texts):
        sides = [folded(it) for it in text.split("/")]
        for pattern, name in ((words.BACKWARD, "back"), (words.EMPTY, "empty")):
            marks = [bool(re.search(pattern, it)) for it in sides]
            if sorted(marks) == [False, True]:
                is_total = name == "empty" and bool(re.search(words.ALL, sides[0]))
                first, second = (
                    count._replace(back=it) if name == "back" else count._replace(empty=it)
                    for it in marks
                )
                return [first._replace(total=count.total or is_total), second]
    return []


def _name(text: str) -> str | None:
    return canonical(" ".join(_FILLER.sub("", text).split()).strip(" ,./()")) or None


def _station(texts: list[str]) -> str | None:
    names = [text for text in texts if not _NO_STATION.search(folded(text))]
    # `В` and `З` are stations as well as prepositions.
    name = names[-1] if names else ""
    is_heading = paired(name, Flow) or (len(name) > 3 and understand(name, Flow).field)
    return None if not name or is_heading else station_name(name)


def station_name(text: str) -> str:
    return canonical(_STATION_WORD.sub("", text))


def is_total(text: str) -> bool:
    return bool(TOTAL.fullmatch(text) or _SENT_OR_RECEIVED.fullmatch(text))


def is_crossed(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_CROSSED.fullmatch(cell))


def is_count(cell: Cell) -> bool:
    parts = halves(cell) or (cell,)
    return is_crossed(cell) or all(is_blank(it) or reads_as_number(it) for it in parts)
