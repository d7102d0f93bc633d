"""Sets blocks from the top of a page, only to see where they come to stand."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from railspec.report.pdf.blocks import Data
from railspec.report.pdf.compiling import compiler
from railspec.report.pdf.figure_placement import End


def ends(blocks: Sequence[Data], folder: Path | None = None) -> list[End]:
    return [End(*end) for end in _query(blocks, "<end>", folder)]


def blanks(blocks: Sequence[Data], folder: Path) -> list[tuple[int, float]]:
    """The page of each blank row, and its top in points from that of the paper."""
    return [(page, top) for page, top in _query(blocks, "<blank>", folder)]


def _query(blocks: Sequence[Data], label: str, folder: Path | None) -> Any:
    trial = compiler("report.typ", {"opening": None, "body": blocks}, folder)
    return json.loads(trial.query(label, field="value"))
