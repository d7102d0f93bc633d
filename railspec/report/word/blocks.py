"""Calculations, findings and listings."""

import math

from pygments.token import Comment, Keyword, Number, String

from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.drawing.shapes import AMBER, BLUE, GREEN, GREY, RED
from railspec.drawing.text_metrics import text_width
from railspec.report.captions import Finding, closing_sign, prose_and_code, step_title, symbol_lines
from railspec.report.column_widths import POINT, SERIF
from railspec.report.document import Calculation
from railspec.report.highlighting import RailLexer
from railspec.report.word.markup import (
    BOLD,
    KEEP_NEXT,
    TAB,
    aligned,
    colour,
    counter,
    run,
    symbol,
    twips,
)
from railspec.report.word.omml import equation
from railspec.report.word.styles import ASIDE, CODE, Style, Styles
from railspec.report.word.tables import cell, frame, row

_TAG = 16
"""Millimetres for a formula's number."""
_TONES = {"error": RED, "warning": AMBER, "note": BLUE}
_INKS = {Keyword.Type: AMBER, Keyword: BLUE, Comment: GREY, String: GREEN, Number: RED}


def calculation(it: Calculation, width: float, styles: Styles, layout: str) -> tuple[str, float]:
    """Its markup, and about how tall it is."""
    em, title = styles.points(Style.FORMULA) * POINT, step_title(it)
    held = KEEP_NEXT if it.symbols else ""
    lines = equation(it.step, (width - _TAG) / em, closing_sign(it))
    # Word shrinks the fractions of an equation that shares its paragraph, so the number has a cell.
    body = "".join(styles.paragraph(Style.FORMULA, line, held) for line in lines)
    number = run("(") + counter("Equation", it.number) + run(")")
    tag = styles.paragraph(Style.FORMULA, number, held + aligned("right"))
    cells = [cell(width - _TAG, body), cell(_TAG, tag)]
    markup = styles.paragraph(Style.STEP, run(title), layout)
    markup += frame([width - _TAG, _TAG], row(cells) if len(lines) < 12 else row(cells, ""))
    height = text_height(title, width, styles)
    height += sum(4 + em * (2.4 if "<m:f>" in line else 1.3) for line in lines)
    where = _("where") + " "
    indent = twips(text_width(where, em * SERIF))
    for n, (notation, rest) in enumerate(symbol_lines(it)):
        layout = f'<w:ind w:left="{indent}" w:hanging="{0 if n else indent}"/>'
        markup += styles.paragraph(
            Style.WHERE, run("" if n else where) + symbol(notation) + run(rest), layout
        )
        height += text_height(rest, width, styles)
    return markup, height


def text_height(text: str, width: float, styles: Styles) -> float:
    """Of a paragraph of the body, by estimate."""
    length = 15 + text_width(text, styles.points(Style.TEXT) * POINT * SERIF)
    return math.ceil(length / width) * styles.line_height(Style.TEXT)


def _with_code(text: str) -> str:
    return "".join(run(part, CODE if n % 2 else "") for n, part in enumerate(prose_and_code(text)))


def finding(it: Finding, styles: Styles) -> str:
    lines = [
        run(f"{it.title} ", BOLD + colour(_TONES[it.severity])) + _with_code(it.message),
        run(f"{it.place}  ", ASIDE) + run(it.excerpt, CODE),
        *map(_with_code, it.notes),
    ]
    if it.hint:
        lines.append(run(_("To mend it:") + " ", BOLD) + _with_code(it.hint))
    layouts = [KEEP_NEXT] * (len(lines) - 1) + ['<w:spacing w:after="200"/>']
    return "".join(
        styles.paragraph(Style.FINDING, *line) for line in zip(lines, layouts, strict=True)
    )


def listing(source: SourceFile, styles: Styles) -> str:
    lines: list[list[str]] = [[]]
    for token, text in RailLexer(stripnl=False).get_tokens(source.listing):
        looks = next((colour(_INKS[it]) for it in reversed(token.split()) if it in _INKS), "")
        for n, part in enumerate(text.split("\n")):
            if n:
                lines.append([])
            lines[-1].append(run(part, looks))
    return "".join(
        styles.paragraph(Style.LISTING, run(f"{n:4}", colour(GREY)) + TAB + "".join(line))
        for n, line in enumerate(lines[:-1], 1)
    )
