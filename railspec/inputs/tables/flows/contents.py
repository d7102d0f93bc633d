"""Columns of flows that their cells explain, where their headings do not."""

import re

from attrs import evolve

from railspec.inputs.tables.cells import halves, is_blank, plain_value
from railspec.inputs.tables.flows import wagon_counts
from railspec.inputs.tables.flows.periods import days_in
from railspec.inputs.tables.flows.rows import heads_a_group
from railspec.inputs.tables.headers.fields import ENDS
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import understand
from railspec.inputs.tables.headers.sample import Sample
from railspec.inputs.tables.headers.vocabulary import WAGONS
from railspec.inputs.tables.sheets.grid import shown
from railspec.model.section import Flow


def _with_counts_of_empties(columns: list[Column], sample: Sample) -> list[Column]:
    """`Порожні` heads either a count, or a yes and a no."""
    loaded = any(it.field == "wagons" and wagon_counts.describe(it).loaded for it in columns)

    def read(column: Column) -> Column:
        values = [it for it in map(plain_value, sample.cells(column.index)) if it is not None]
        named = re.search(WAGONS, column.heading.words)
        counts = loaded or (values and (named or max(values) > 1))
        return column.holding("wagons") if column.field == "empty" and counts else column

    return list(map(read, columns))


def _with_routes(columns: list[Column], sample: Sample) -> list[Column]:
    """`А – Б` in one cell. Over cells of one station, `З \\ На` is a chessboard's corner."""
    named = (
        it for it in columns if it.half is None and not sample.holds(it, wagon_counts.is_count)
    )
    has_ends = {it.field for it in named} >= set(ENDS)

    def read(column: Column) -> list[Column]:
        if column.half is None or column.stated:
            return [column]
        if not has_ends and sample.holds(column, lambda cell: halves(cell, by_dash=True)):
            return [column]
        is_corner = not has_ends and re.search(r"[/\\–—-]", column.text)
        whole = evolve(column if is_corner else column.holding(None), half=None)
        return [] if column.half else [whole]

    return [it for column in columns for it in read(column)]


def _with_chessboard(columns: list[Column], sample: Sample) -> list[Column]:
    """Stations head the columns, and counts stand under them."""

    def is_station(column: Column) -> bool:
        cells = [it for it in sample.cells(column.index) if not is_blank(it)]
        counts = not cells or sample.holds(column, wagon_counts.is_count)
        named = wagon_counts.describe(column.holding("cells")).station
        return counts and bool(named) and not (column.is_serial or column.is_remarks)

    stations = [
        it
        for it in columns
        if it.half is None and (it.field == "wagons" or not it.stated) and is_station(it)
    ]
    rest = [it for it in columns if it not in stations]
    ends = {it.field for it in rest} & set(ENDS)
    if not stations or len(ends) == 2:
        return columns
    if not ends and all(it.field != "station" for it in rest):
        before = stations[0].index - 1
        corner = next((it for it in rest if it.index == before), sample.unheaded(before, columns))
        names = {wagon_counts.station_name(shown(it)) for it in sample.cells(before)}
        heads = {wagon_counts.describe(it.holding("cells")).station for it in stations}
        is_open = (
            corner and not corner.text and stations[1:] and not sample.holds(corner, plain_value)
        )
        if corner is None or corner.field or not (names & heads or is_open):
            return columns
        rest = [*(it for it in rest if it is not corner), corner.holding("station")]
    sums = [it for it in rest if it.index > stations[0].index and wagon_counts.describe(it).total]
    return [
        *(it for it in rest if it not in sums),
        *(it.holding("cells") for it in (*stations, *sums)),
    ]


def _with_counts_of_cargoes(columns: list[Column], sample: Sample) -> list[Column]:
    """`ліс | руда` under `Вантаж`, with figures in them."""

    def counts(column: Column) -> bool:
        over = understand(column.texts[-2], Flow).field if column.texts[1:] else None
        return over in ("cargo", "in") and sample.holds(column, wagon_counts.is_count)

    return [it.holding("wagons") if not it.stated and counts(it) else it for it in columns]


def _with_words_of_flows(columns: list[Column], sample: Sample) -> list[Column]:
    """Stations under a bare `Навантаження`; and `нав.` or `пор.` under any heading."""

    def read(column: Column) -> Column:
        words = column.heading.words
        if column.stated or sample.holds(column, wagon_counts.is_count):
            return column
        if re.fullmatch("навантаження|погрузка|loading", words):
            return column.holding("from")
        if re.fullmatch("[вр][ио]з?вантаження|выгрузка|unloading", words):
            return column.holding("to")
        states = sample.holds(column, heads_a_group)
        return column.holding("empty") if states and not column.field else column

    unheaded = (sample.unheaded(it.index + 1, columns) for it in columns)
    return [*map(read, columns), *(it for it in map(read, filter(None, unheaded)) if it.field)]


def _without_other_periods(columns: list[Column], sample: Sample) -> list[Column]:
    """Beside the wagons of a day, those of a month are not needed."""
    days = {it: days_in(" ".join(it.texts)) for it in columns if it.field == "wagons"}
    others = [it for it, own in days.items() if own not in (None, 1) and not it.stated]
    has_daily = len(others) < len(days)
    return [it.holding(None) if has_daily and it in others else it for it in columns]


def _with_row_sums(columns: list[Column], sample: Sample) -> list[Column]:
    """`Разом` beside the counts."""
    counted = any(it.field == "wagons" for it in columns)
    return [
        it.holding("wagons") if counted and not it.field and wagon_counts.describe(it).total else it
        for it in columns
    ]


STEPS = (
    _with_routes,
    _with_words_of_flows,
    _with_counts_of_cargoes,
    _with_chessboard,
    _with_counts_of_empties,
    _without_other_periods,
    _with_row_sums,
)
