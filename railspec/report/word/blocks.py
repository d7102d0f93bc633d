"""Calculations, findings, key figures and listings."""

from pygments.token import Comment, Keyword, Number, String

from railspec.core.formulas import Step
from railspec.core.i18n import _
from railspec.core.source import SourceFile
from railspec.drawing.shapes import AMBER, BLUE, GREEN, GREY, RED
from railspec.report.captions import Finding, prose_and_code, step_source, step_title
from railspec.report.column_widths import POINT
from railspec.report.document import KeyFigures
from railspec.report.highlighting import RailLexer
from railspec.report.numbering import Numbering
from railspec.report.word.markup import (
    BOLD,
    KEEP_NEXT,
    TAB,
    aligned,
    colour,
    counted,
    run,
    symbol,
    unit,
)
from railspec.report.word.omml import equation
from railspec.report.word.styles import ASIDE, CODE, Style, Styles
from railspec.report.word.tables import cell, frame, row

_TAG = 13
"""Millimetres for a formula's number."""
_TONES = {"error": RED, "warning": AMBER, "note": BLUE}
_INKS = {Keyword.Type: AMBER, Keyword: BLUE, Comment: GREY, String: GREEN, Number: RED}


def calculation(step: Step, numbering: Numbering, width: float, styles: Styles) -> str:
    what, source = step_title(step), step_source(step)
    title = styles.paragraph(Style.STEP, run(f"{what} ") + run(source and f"[{source}]", ASIDE))
    meanings = [
        symbol(it.notation) + run(f"\u00a0– {_(it.meaning)}{unit(it.unit)}")
        for it in numbering.new_symbols(step)
    ]
    held = KEEP_NEXT if meanings else ""
    lines = equation(step, (width - _TAG) / (styles.points(Style.FORMULA) * POINT))
    # Word shrinks the fractions of an equation that shares its paragraph, so the number has a cell.
    body = "".join(styles.paragraph(Style.FORMULA, line, held) for line in lines)
    number = counted("({n})", numbering.next("formula"))
    tag = styles.paragraph(Style.FORMULA, number, held + aligned("right"))
    cells = [cell(width - _TAG, body), cell(_TAG, tag)]
    markup = title + frame([width - _TAG, _TAG], row(cells) if len(lines) < 12 else row(cells, ""))
    if meanings:
        where = run(_("where") + " ") + run("; ").join(meanings) + run(".")
        markup += styles.paragraph(Style.WHERE, where)
    return markup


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


def key_figures(block: KeyFigures, width: float, styles: Styles) -> str:
    widths = [width * 0.62, width * 0.38]
    rows = []
    for n, (name, value) in enumerate(block.figures, 1):
        held = KEEP_NEXT if n < len(block.figures) else ""
        texts = (styles.paragraph(Style.CELL, it, held) for it in (run(name), run(value, BOLD)))
        rows.append(row([cell(*it) for it in zip(widths, texts, strict=True)]))
    title = styles.paragraph(Style.TABLE_CAPTION, run(block.title, BOLD))
    return title + (frame(widths, "".join(rows), styles.grid) if rows else "")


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
