"""The document tree as a flat list of plain data, worded and numbered."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from attrs import asdict
from pygments.token import Token

from railspec.core.classes import define
from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.drawing.shapes import PAGE_WIDTH, Drawing
from railspec.drawing.svg import to_svg
from railspec.drawing.text_metrics import text_width
from railspec.report import column_widths
from railspec.report.captions import (
    Finding,
    closing_sign,
    full_caption,
    prose_and_code,
    sheet_caption,
    step_title,
    symbol_lines,
)
from railspec.report.document import (
    PAGES,
    Calculation,
    Chapter,
    Conclusion,
    Figure,
    Findings,
    Listing,
    Paragraph,
    Role,
    Table,
)
from railspec.report.highlighting import RailLexer
from railspec.report.notation import number, rounded_result, sides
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

    def chapter(self, chapter: Chapter, level: int = 1) -> Iterator[Data]:
        yield {
            "kind": "heading",
            "level": level,
            "number": chapter.label,
            "text": chapter.title,
            "appendix": chapter.role is Role.APPENDIX,
        }
        for block in chapter.blocks:
            match block:
                case Chapter():
                    yield from self.chapter(block, level + 1)
                case Paragraph() | Conclusion(favourable=True):
                    yield _paragraph(
                        block if isinstance(block, Paragraph) else Paragraph(block.text)
                    )
                case Conclusion(text):
                    yield {"kind": "adverse", "text": text}
                case Table():
                    yield self._table(block)
                case Figure():
                    yield from self._figure(block)
                case Calculation():
                    yield _calculation(block)
                case Findings(diagnostics):
                    yield from (_finding(Finding.of(it)) for it in diagnostics)
                case Listing(source):
                    yield _listing(source)

    def _table(self, table: Table) -> Data:
        fit = column_widths.fit(
            table, UPRIGHT.text_width, lambda it: landscape(it).text_width, 12, column_widths.SERIF
        )
        return {
            "kind": "table",
            "caption": full_caption(table),
            "continued": _("Table {n}, continued", n=table.number),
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
            "count": len(table.rows_and_total),
            "total": bool(table.total),
            "marked": sorted(table.marked),
        }

    def _figure(self, figure: Figure) -> Iterator[Data]:
        if not figure.pages:
            yield _picture(figure.drawing, self.pictures[figure.name], full_caption(figure))
        for n, part in enumerate(figure.pages, 1):
            caption = sheet_caption(full_caption(figure), n, len(figure.pages))
            yield _picture(part, to_svg(part), caption)


def _paragraph(it: Paragraph) -> Data:
    phrases = [
        {
            "text": p.text,
            "bold": p.bold,
            "italic": p.italic,
            "code": p.code,
            "pages": p.link == PAGES,
        }
        for p in it.phrases
    ]
    return {
        "kind": "paragraph",
        "phrases": phrases,
        "marker": it.marker,
        "depth": it.depth,
        "leads": it.leads,
    }


def _calculation(it: Calculation) -> Data:
    step, result = it.step, it.step.formula.result
    unit = _(result.unit) if result.unit in ("", "°") else f"\u00a0{_(result.unit)}"
    return {
        "kind": "calculation",
        "what": step_title(it),
        "sides": [formulas.node(side) for side in (result, *sides(step))],
        "value": (number(rounded_result(step)) + unit).removesuffix(closing_sign(it))
        + closing_sign(it),
        "number": it.number,
        "where": _("where"),
        "symbols": [(formulas.symbol(symbol), rest) for symbol, rest in symbol_lines(it)],
    }


def _picture(drawing: Drawing, svg: str, caption: str) -> Data:
    """A sheet keeps its true size, and so does a drawing that is to scale."""
    line = landscape().text_width if drawing.width > PAGE_WIDTH else UPRIGHT.text_width
    below = 1 + 5.5 * math.ceil(text_width(caption, 4) / line)
    scale = 1 if drawing.to_scale else min(1, UPRIGHT.text_width / drawing.width)
    paper = None
    if drawing.width > PAGE_WIDTH or drawing.height * scale + below > UPRIGHT.text_height:
        scale, paper = 1, asdict(landscape(drawing.width, drawing.height + below))
    return {
        "kind": "figure",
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


def _listing(source: SourceFile) -> Data:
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
    numbered = [{"number": n, "runs": runs} for n, runs in enumerate(lines[:-1], 1)]
    return {"kind": "listing", "rows": numbered, "count": len(numbered)}
