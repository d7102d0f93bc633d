"""Hands data to a Typst template. No text in it is ever read as markup."""

import json
from pathlib import Path

import typst
from attrs import asdict

from railspec.core.i18n import language
from railspec.drawing.text_metrics import printable
from railspec.report import typesetter
from railspec.report.column_widths import LONGEST_WORD
from railspec.report.paper import UPRIGHT
from railspec.report.pdf.blocks import Data

_TEMPLATES = Path(__file__).parent / "template"


def compiler(template: str, data: Data, folder: Path | None = None) -> typst.Compiler:
    """`folder` holds the files that the data names."""
    shared = {"language": language(), "paper": asdict(UPRIGHT), "longest-word": LONGEST_WORD}
    inputs = {"document": json.dumps(_printable(shared | data), ensure_ascii=False)}
    sources = {path.name: path.read_bytes() for path in _TEMPLATES.glob("*.typ")}
    sources["main.typ"] = sources[template]
    # Typst's stubs do not know that it takes several sources.
    return typst.Compiler(  # type: ignore[type-var]
        sources, root=folder or _TEMPLATES, font_paths=typesetter.fonts(), sys_inputs=inputs
    )


def _printable(data: object) -> object:
    match data:
        case str():
            return data if data.isprintable() else printable(data.expandtabs(4))
        case dict():
            return {key: _printable(value) for key, value in data.items()}
        case list() | tuple():
            return [_printable(item) for item in data]
    return data
