"""Lines up the rows of a block: profiles, flows, plans, stations and tables."""

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

from railspec.syntax.formatter.spacing import spaced
from railspec.syntax.tokens import Token

CELLS = "cells"
# The words that head a sentence's columns. `>` sets what follows the word flush right.
_COLUMNS = {
    "element": (">", "at>"),
    "flow": (">", "empty", "from", "to", "cargo", "in"),
    "point": (
        *("", "east>", "north>", "latitude>", "longitude>", "after>"),
        *("bearing>", "left>", "right>", "radius>", "transition>", "cant>"),
    ),
    "limit": ("limit>", "from>", "to>"),
    "station": ("", "at>"),
}
_MARKS = ("CURVE", "VERTICAL", "STATION", "RULING", "WAIVE")


def has_columns(kind: str) -> bool:
    return kind == CELLS or kind in _COLUMNS


def width(text: str) -> int:
    return sum(not unicodedata.combining(letter) for letter in text)


def padding(text: str, to: int) -> str:
    return " " * (to - width(text))


def aligned(kind: str, rows: Sequence[Sequence[Token]]) -> list[str]:
    return _table(rows) if kind == CELLS else _sentences(_COLUMNS[kind], rows)


def _table(rows: Sequence[Sequence[Token]]) -> list[str]:
    grid = [list(map(spaced, _split(row, {"VBAR"}, keep=False))) for row in rows]
    widths = [max(map(width, column)) for column in zip_longest(*grid, fillvalue="")]
    return [
        " | ".join(cell + padding(cell, to) for cell, to in zip(row, widths, strict=False)).rstrip()
        for row in grid
    ]


def _split(tokens: Sequence[Token], types: set[str], keep: bool = True) -> list[list[Token]]:
    """Before each token of these types that stands outside braces."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        if token.type in types and not depth:
            parts.append([token] if keep else [])
        else:
            parts[-1].append(token)
        depth += (token.type == "LBRACE") - (token.type == "RBRACE")
    return parts


def _cells(words: Sequence[str], row: Sequence[Token]) -> tuple[list[str], str] | None:
    """What follows each word, and the row's tail. None for a row of another form."""
    head, *marks = _split(row[1:], {*_MARKS, "LBRACE"})
    tail = ""
    for mark in marks:
        tail += (" " if mark[0].type == "LBRACE" else "  ") + spaced(mark)
    parts = _split([row[0], *head], {word.upper() for word in words} | {"BEYOND"})
    found = {part[0].text if n else "": spaced(part) for n, part in enumerate(parts) if part}
    if list(found) != [word for word in words if word in found]:
        return None
    return [found.get(word, "") for word in words], tail


def _sentences(columns: Sequence[str], rows: Sequence[Sequence[Token]]) -> list[str]:
    words = [column.rstrip(">") for column in columns]
    split = [_cells(words, row) for row in rows]
    grid = [cells for cells, _tail in filter(None, split)]
    widths = [max(map(width, column)) for column in zip(*grid, strict=True)]

    def placed(cell: str, column: str, to: int) -> str:
        if not column.endswith(">"):
            return cell + padding(cell, to)
        cut = len(column) - 1
        return cell[:cut] + padding(cell, to) + cell[cut:]

    def joined(cells: list[str], tail: str) -> str:
        places = zip(cells, columns, widths, strict=True)
        return " ".join(placed(*place) for place in places if place[2]).rstrip() + tail

    return [
        joined(*parts) if parts else spaced(row) for parts, row in zip(split, rows, strict=True)
    ]
