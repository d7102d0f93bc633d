"""Keeps the bulk of a long note out of Typst's memory, where a cell of a table takes some 30 kB.

An embedded page is a drawing, or the rows that one page holds, set beforehand in another PDF. The
note takes it in as it does a picture, and its text stays text. The note itself still repeats the
heads of tables and counts the pages.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

from railspec.report import typesetter
from railspec.report.pdf import trial_layout
from railspec.report.pdf.batches import PageSetter, weight
from railspec.report.pdf.blocks import Data
from railspec.report.pdf.figure_placement import with_figures_placed
from railspec.report.pdf.page_breaks import measured, rows_by_page

_LONG_NOTE, _LONG_BLOCK = 6000, 400
"""By `weight`."""
_LONG_LINE = 1000
"""Characters. Such a line of a listing is left to the note, which can break it between pages."""


def is_long(blocks: Iterable[Data]) -> bool:
    return sum(map(weight, blocks)) > _LONG_NOTE


def with_pages_embedded(blocks: Sequence[Data], folder: Path) -> list[Data]:
    """With the figures placed too, since they move the breaks. The pages go into `folder`."""
    setter, ends = PageSetter(folder), partial(trial_layout.ends, folder=folder)
    done: list[Data] = []
    # The last page of a long block tells where all that follows stands, so trials start there.
    last_page: list[Data] = []
    waiting: list[Data] = []
    for block in _regrouped(_with_drawings_set(blocks, setter)):
        rows = measured(block) if weight(block) > _LONG_BLOCK else None
        if rows is None or not rows.outgrow_a_page:
            waiting.append(block)
            continue
        before = with_figures_placed([*last_page, *waiting], ends)
        pages = rows_by_page(rows, before, folder)
        typesetter.free_memory()
        light = _as_pages(block, pages, setter)
        done += [*before[len(last_page) :], light]
        last_page = [light | {"caption": None, "rows": light["rows"][len(pages) - 1 :]}]
        waiting = []
    done += with_figures_placed([*last_page, *waiting], ends)[len(last_page) :]
    typesetter.return_memory()
    return done


def _with_drawings_set(blocks: Sequence[Data], setter: PageSetter) -> Iterator[Data]:
    embedded = iter(setter.pages([block for block in blocks if block["kind"] == "figure"]))
    for block in blocks:
        yield (
            block | {"svg": "", "embedded": next(embedded)} if block["kind"] == "figure" else block
        )


def _regrouped(blocks: Iterable[Data]) -> Iterator[Data]:
    """Findings become the rows of one block, and a listing is cut at its long lines."""
    for kind, same in groupby(blocks, lambda block: block["kind"]):
        if kind == "finding":
            yield {"kind": "findings", "rows": list(same)}
        elif kind == "listing":
            yield from (part for listing in same for part in _cut_at_long_lines(listing))
        else:
            yield from same


def _cut_at_long_lines(listing: Data) -> Iterator[Data]:
    def is_long_line(row: Data) -> bool:
        return sum(len(text) for _tone, text in row["runs"]) > _LONG_LINE

    for long, same in groupby(listing["rows"], is_long_line):
        rows = list(same)
        parts = [[row] for row in rows] if long else [rows]
        yield from (listing | {"rows": part} for part in parts)


def _as_pages(block: Data, pages: Sequence[range], setter: PageSetter) -> Data:
    """A table's total stays. Its head is embedded too, or Typst would set it anew on each page."""
    pieces = [_piece(block, page) for page in pages]
    if block["kind"] != "table":
        return block | {"rows": setter.pages(pieces)}
    head, *embedded = setter.pages([_piece(block, range(0)), *pieces])
    return block | {"head": head, "rows": embedded + block["rows"][pages[-1].stop :], "marked": []}


def _piece(block: Data, rows: range) -> Data:
    marked = [n - rows.start for n in block.get("marked", ()) if n in rows]
    return block | {"rows": block["rows"][rows.start : rows.stop], "marked": marked}
