"""Measures and sets pieces of a note apart from it, in batches that take little memory."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from railspec.core.classes import define
from railspec.report import typesetter
from railspec.report.pdf.blocks import Data
from railspec.report.pdf.compiling import compiler

_BATCH = 10_000
"""By `weight`."""
_LINE_WEIGHT, _FINDING_WEIGHT = 3, 30
_SVG_CHARACTERS = 200
"""That weigh as much as a cell."""


def weight(block: Data) -> int:
    """The memory that Typst takes for it, roughly, in cells of a table."""
    match block["kind"]:
        case "table":
            return len(block["rows"]) * len(block["columns"])
        case "listing":
            return len(block["rows"]) * _LINE_WEIGHT
        case "finding":
            return _FINDING_WEIGHT
        case "findings":
            return len(block["rows"]) * _FINDING_WEIGHT
        case "figure":
            return len(block["svg"]) // _SVG_CHARACTERS
    return 0


def row_heights(block: Data) -> tuple[list[float], float]:
    """And the space between two rows, in points."""
    rows, heights, spacing = block["rows"], [], 0.0
    step = max(1, _BATCH * len(rows) // max(1, weight(block)))
    for first in range(0, len(rows), step):
        data = {"measured": block | {"rows": rows[first : first + step]}}
        found = compiler("embedded-pages.typ", data).query("<heights>", "value", one=True)
        more, spacing = json.loads(found)
        heights += more
        typesetter.free_memory()
    return heights, spacing


@define
class PageSetter:
    folder: Path
    _files: int = 0

    def pages(self, pieces: Sequence[Data]) -> list[Data]:
        """Sets each on a page of its own size, and tells the file and the page."""
        places: list[Data] = []
        for batch in _batches(pieces):
            self._files += 1
            name = f"{self._files}.pdf"
            pdf = compiler("embedded-pages.typ", {"pieces": batch}).compile(
                format="pdf", pdf_tags=False
            )
            assert isinstance(pdf, bytes)
            (self.folder / name).write_bytes(pdf)
            typesetter.free_memory()
            places += ({"file": name, "page": n + 1} for n in range(len(batch)))
        return places


def _batches(pieces: Sequence[Data]) -> Iterator[Sequence[Data]]:
    first, taken = 0, 0
    for end, piece in enumerate(pieces, 1):
        taken += weight(piece)
        if taken >= _BATCH or end == len(pieces):
            yield pieces[first:end]
            first, taken = end, 0
