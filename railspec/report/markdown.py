"""Writes the document as Markdown, in GitHub's dialect. Its figures are the SVG files beside it."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from railspec.core.expressions import Constant
from railspec.core.i18n import _
from railspec.drawing.text_metrics import printable
from railspec.report import document as tree
from railspec.report.captions import (
    Finding,
    closing_sign,
    full_caption,
    prose_and_code,
    step_title,
    symbol_lines,
)
from railspec.report.latex import latex, upright
from railspec.report.notation import letter_and_index, rounded_result, sides


def to_markdown(document: tree.Document) -> str:
    page = document.title_page
    lines = (*page.work, page.topic, page.variant, *page.people, page.foot)
    parts = [*map(_text, page.top), f"# {_text(page.title)}", *map(_text, filter(None, lines))]
    for chapter in (*document.front, *document.chapters):
        parts += _block(chapter, 2)
    return printable("\n\n".join(parts).expandtabs(4)) + "\n"


def _text(text: str) -> str:
    """With every sign that Markdown could read as markup made plain."""
    text = re.sub(r"([\\`*_[\]<>&|#$~])", r"\\\1", text.replace("\n", " "))
    return re.sub(r"^(\d*)([-+.)])(?=\s)", r"\1\\\2", text)


def _fence(text: str) -> str:
    return "`" * (1 + max(map(len, re.findall("`*", text))))


def _with_code(text: str) -> str:
    parts = prose_and_code(text)
    return "".join(f"`{part}`" if n % 2 else _text(part) for n, part in enumerate(parts))


def _symbol(notation: str) -> str:
    letter, index = map(_text, letter_and_index(notation))
    return f"<i>{letter}</i><sub>{index}</sub>" if index else f"<i>{letter}</i>"


def _unit(unit: str) -> str:
    return f", {_text(_(unit))}" if unit else ""


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _phrase(it: tree.Phrase) -> str:
    if it.link == tree.PAGES:
        return ""
    if it.code:
        return f"{_fence(it.text)} {it.text} {_fence(it.text)}"
    # Tags, for asterisks lose their meaning next to a space or a sign.
    text = f"<i>{_text(it.text)}</i>" if it.italic else _text(it.text)
    return f"<b>{text}</b>" if it.bold else text


def _block(block: tree.Block, level: int) -> Iterator[str]:
    match block:
        case tree.Chapter(title, blocks):
            label = block.label + "." * (block.role is tree.Role.APPENDIX)
            yield " ".join(filter(None, ("#" * level, label, _text(title))))
            for inner in blocks:
                yield from _block(inner, level + 1)
        case tree.Paragraph(phrases, marker, depth):
            lead = "    " * depth + marker.replace("–", "-") + " " if marker else ""
            yield lead + "".join(map(_phrase, phrases))
        case tree.Conclusion(text, favourable):
            yield _text(text) if favourable else f"> {_text(text)}"
        case tree.Table():
            yield from _table(block)
        case tree.Figure(name, caption):
            yield f"![{_text(caption)}](figures/{quote(name)}.svg)"
            yield _text(full_caption(block))
        case tree.Calculation():
            yield from _calculation(block)
        case tree.Findings(diagnostics):
            yield from (_finding(Finding.of(it)) for it in diagnostics)
        case tree.Listing(source):
            fence = "``" + _fence(source.listing)
            yield f"{fence}railspec\n{source.listing.rstrip()}\n{fence}"


def _table(table: tree.Table) -> Iterator[str]:
    def heading(column: tree.Column) -> str:
        words = _text(": ".join(filter(None, (column.over, column.heading))))
        symbol = f" {_symbol(column.symbol)}" if column.symbol else ""
        return words + symbol + _unit(column.unit)

    columns = table.columns
    lines = [
        _row(map(heading, columns)),
        _row("--:" if table.is_numeric(at) else "---" for at in range(len(columns))),
    ]
    for row in table.rows_and_total:
        lines.append(
            _row(
                "<br>".join(map(_text, it.show(cell).split("\n")))
                for it, cell in zip(columns, row, strict=False)
            )
        )
    yield _text(full_caption(table))
    yield "\n".join(lines)


def _calculation(it: tree.Calculation) -> Iterator[str]:
    step, result = it.step, it.step.formula.result
    yield _text(step_title(it))
    equation = " = ".join(map(latex, (result, *sides(step), Constant(rounded_result(step)))))
    unit = rf"\ {upright(_(result.unit))}" if result.unit else ""
    yield f"```math\n{equation}{unit}{closing_sign(it)} \\qquad ({it.number})\n```"
    if lines := [_symbol(symbol) + _text(rest) for symbol, rest in symbol_lines(it)]:
        yield f"{_('where')} " + "\\\n".join(lines)


def _finding(it: Finding) -> str:
    fence = _fence(it.excerpt)
    lines = [
        f"**{it.title}** {_with_code(it.message)}",
        f"{_text(it.place)} {fence} {it.excerpt} {fence}",
        *map(_with_code, it.notes),
    ]
    if it.hint:
        lines.append(f"**{_('To mend it:')}** {_with_code(it.hint)}")
    return "\n>\n".join(f"> {line}" for line in lines)
