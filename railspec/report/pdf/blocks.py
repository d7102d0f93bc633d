"""The document tree as a flat list of plain data, worded and numbered."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from attrs import asdict, define, field
from pygments.token import Token

from railspec.core.formulas import Step
from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.drawing.shapes import PAGE_WIDTH, Drawing
from railspec.drawing.svg import to_svg
from railspec.drawing.text_metrics import text_width
from railspec.report import column_widths
from railspec.report.captions import Finding, prose_and_code, sheet_caption, step_source, step_title
from railspec.report.document import (
    Calculation,
    Chapter,
    Conclusion,
    Figure,
    Findings,
    KeyFigures,
    Listing,
    Paragraph,
    Table,
)
from railspec.report.highlighting import RailLexer
from railspec.report.notation import number, rounded_result, sides
from railspec.report.numbering import Numbering
from railspec.report.paper import UPRIGHT, landscape
from railspec.report.pdf import formulas

Data = dict[str, Any]

_SPACE_ABOVE = 5.5
"""Between the text and a figure, in millimetres."""
_TONES = {
    Token.Keyword: "keyword",
    Token.Keyword.Declaration: "declaration",
    Token.Keyword.Type: "unit",
    Token.Comment.Single: "comment",
    Token.Literal.String: "string",
    Token.Literal.Number: "number",
}


@define
class Blocks:
    pictures: Mapping[str, str]
    _numbering: Numbering = field(factory=Numbering)

    def chapter(self, chapter: Chapter, label: str = "", level: int = 1) -> Iterator[Data]:
        if level == 1:
            self._numbering.new_chapter()
        yield {"kind": "heading", "level": level, "number": label, "text": chapter.title}
        parts = 0
        for block in chapter.blocks:
            match block:
                case Chapter():
                    parts += 1
                    yield from self.chapter(block, label and f"{label}.{parts}", level + 1)
                case Paragraph(text):
                    yield {"kind": "paragraph", "text": text}
                case Conclusion(text, favourable):
                    yield {"kind": "conclusion", "text": text, "favourable": favourable}
                case Table():
                    yield self._table(block)
                case Figure():
                    yield from self._figure(block)
                case Calculation(step):
                    yield self._calculation(step)
                case Findings(diagnostics):
                    yield from (_finding(Finding.of(it)) for it in diagnostics)
                case KeyFigures(title, figures):
                    yield {"kind": "key-figures", "title": title, "figures": figures}
                case Listing(source):
                    yield {"kind": "listing", "lines": _listing(source)}

    def _table(self, table: Table) -> Data:
        fit = column_widths.fit(
            table, UPRIGHT.text_width, lambda it: landscape(it).text_width, 10, column_widths.SERIF
        )
        return {
            "kind": "table",
            "title": _("Table {n}.", n=self._numbering.next("table")),
            "caption": table.caption,
            "paper": asdict(landscape(sum(fit.widths) - 0.01)) if fit.landscape else None,
            "size": fit.points,
            "padding": column_widths.PADDING / column_widths.POINT / fit.points,
            "spans": table.spans,
            "columns": [
                {
                    "heading": column.heading,
                    "symbol": formulas.symbol(column.symbol) if column.symbol else None,
                    "unit": _(column.unit),
                    "numeric": table.is_numeric(n),
                    "width": fit.widths[n],
                }
                for n, column in enumerate(table.columns)
            ],
            "rows": [
                [column.show(cell) for column, cell in zip(table.columns, row, strict=True)]
                for row in table.rows_and_total
            ],
            "total": bool(table.total),
            "marked": sorted(table.marked),
        }

    def _figure(self, figure: Figure) -> Iterator[Data]:
        title = _("Figure {n}.", n=self._numbering.next("figure"))
        if not figure.pages:
            yield _picture(figure.drawing, self.pictures[figure.name], title, figure.caption)
        for n, part in enumerate(figure.pages, 1):
            caption = sheet_caption(figure.caption, n, len(figure.pages))
            yield _picture(part, to_svg(part), title, caption)

    def _calculation(self, step: Step) -> Data:
        result = step.formula.result
        return {
            "kind": "calculation",
            "what": step_title(step),
            "source": step_source(step),
            "sides": [formulas.node(side) for side in (result, *sides(step))],
            "value": number(rounded_result(step)),
            "unit": _(result.unit),
            "number": self._numbering.next("formula"),
            "where": _("where"),
            "symbols": [
                (formulas.symbol(symbol.notation), _(symbol.meaning), _(symbol.unit))
                for symbol in self._numbering.new_symbols(step)
            ],
        }


def _picture(drawing: Drawing, svg: str, title: str, caption: str) -> Data:
    """A sheet keeps its true size, and so does a drawing that is to scale."""
    line = landscape().text_width if drawing.width > PAGE_WIDTH else UPRIGHT.text_width
    below = 1 + 5 * math.ceil(text_width(f"{title} {caption}", 3.8) / line)
    scale = 1 if drawing.to_scale else min(1, UPRIGHT.text_width / drawing.width)
    paper = None
    if drawing.width > PAGE_WIDTH or drawing.height * scale + below > UPRIGHT.text_height:
        scale, paper = 1, asdict(landscape(drawing.width, drawing.height + below))
    return {
        "kind": "figure",
        "title": title,
        "caption": caption,
        "svg": svg,
        "width": drawing.width * scale,
        "height": drawing.height * scale,
        "room": _SPACE_ABOVE + drawing.height * scale + below,
        "paper": paper,
    }


def _finding(it: Finding) -> Data:
    return {
        "kind": "finding",
        "severity": it.severity,
        "title": it.title,
        "message": prose_and_code(it.message),
        "place": it.place,
        "excerpt": " ".join(it.excerpt.split()),
        "notes": list(map(prose_and_code, it.notes)),
        "mend": _("To mend it:"),
        "hint": prose_and_code(it.hint) if it.hint else None,
    }


def _listing(source: SourceFile) -> list[list[tuple[str, str]]]:
    """Each line as runs of text, with their tones."""
    lines: list[list[tuple[str, str]]] = [[]]
    for token, text in RailLexer(stripnl=False, tabsize=4).get_tokens(source.listing):
        if text == "\n":
            lines.append([])
            continue
        tone, line = _TONES.get(token, ""), lines[-1]
        if line and (line[-1][0] == tone or text.isspace()):
            line[-1] = (line[-1][0], line[-1][1] + text)
        else:
            line.append((tone, text))
    return lines[:-1]
