"""Columns of a profile that their cells explain, where their headings do not."""

import re
from itertools import pairwise

from attrs import evolve

from railspec.inputs.tables.cells import halves, is_sign, plain_value
from railspec.inputs.tables.headers.fields import ENDS
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import understand
from railspec.inputs.tables.headers.sample import Sample
from railspec.inputs.tables.headers.vocabulary import DISTANCE
from railspec.inputs.tables.profile.grades import sign_in
from railspec.inputs.tables.sheets.grid import Cell
from railspec.model.line_rows import Element


def _with_sign(columns: list[Column], sample: Sample) -> list[Column]:
    grades = [column for column in columns if column.field == "grade"]
    if not grades or any(column.field == "sign" for column in columns):
        return columns
    grade = grades[0]
    if not grade.stated and sample.holds(grade, is_sign):
        # One merged heading stands over the signs and the figures.
        figures = grades[1] if grades[1:] else sample.unheaded(grade.index + 1, columns)
        if figures and sample.holds(figures, plain_value):
            rest = [it for it in columns if it not in (grade, figures)]
            return [*rest, grade.holding("sign"), evolve(grade, index=figures.index)]
    unheaded = (sample.unheaded(grade.index + step, columns) for step in (-1, 1))
    for column in (*columns, *filter(None, unheaded)):
        named = re.search(r"напрям|направл|direction|[+±]", column.text.casefold())
        signs = sample.holds(column, _is_worded_sign if named else is_sign)
        if column.stated or column.field not in (None, "plus") or not signs:
            continue
        # Dashes alone may only mean that a column is empty.
        is_before = not column.text and column.index == grade.index - 1
        if named or is_before or "+" in sample.cells(column.index):
            return [*(it for it in columns if it is not column), column.holding("sign")]
    return columns


def _is_worded_sign(cell: Cell) -> bool:
    return sign_in(cell) is not None and plain_value(cell) is None


def _with_fractions(columns: list[Column], sample: Sample) -> list[Column]:
    """A heading such as `Ухил/довжина` needs cells such as `4/1200`."""
    pairs = [it for it in columns if it.half is not None and it.field not in ENDS]
    false = [it for it in pairs if not (it.stated or sample.holds(it, halves))]
    whole = (evolve(it, heading=understand(it.text, Element), half=None) for it in false if it.half)
    return [*(it for it in columns if it not in false), *whole]


def _with_stretches(columns: list[Column], sample: Sample) -> list[Column]:
    """`0 – 1400` in a column of chainages."""

    def is_stretch(cell: Cell) -> bool:
        pair = halves(cell, by_dash=True)
        return pair is not None and all(plain_value(it) is not None for it in pair)

    def split(column: Column) -> list[Column]:
        if column.field != "chainage" or not sample.holds(column, is_stretch):
            return [column]
        return [evolve(column.holding(name), half=half) for half, name in enumerate(ENDS)]

    return [half for column in columns for half in split(column)]


def _with_distances(columns: list[Column], sample: Sample) -> list[Column]:
    """`Відстань` is from the start if it only grows, and else from the row before."""

    def read(column: Column) -> Column:
        if column.stated or column.field != "chainage" or column.heading.pickets:
            return column
        values = [it for it in map(plain_value, sample.cells(column.index)) if it is not None]
        rises = len(values) > 1 and all(a < b for a, b in pairwise(values))
        is_length = re.search(DISTANCE, column.heading.words) and not rises
        return column.holding("length") if is_length else column

    return columns if any(it.field == "length" for it in columns) else list(map(read, columns))


STEPS = (_with_fractions, _with_sign, _with_stretches, _with_distances)
