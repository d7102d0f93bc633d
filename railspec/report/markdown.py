"""Writes the document as Markdown, in GitHub's dialect. Its figures are the SVG files beside it."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from attrs import define, field

from railspec.core.expressions import Constant
from railspec.core.formulas import Step
from railspec.core.i18n import _
from railspec.drawing.text_metrics import printable
from railspec.report import document as tree
from railspec.report.captions import Finding, prose_and_code, step_source, step_title
from railspec.report.latex import latex, upright
from railspec.report.notation import letter_and_index, rounded_result, sides
from railspec.report.numbering import Numbering


def to_markdown(document: tree.Document) -> str:
    writer = _Writer()
    cover = filter(None, (document.topic, document.author, document.organisation, document.origin))
    parts = [f"# {_text(document.title)}", *map(_text, cover)]
    for chapter in document.front:
        parts += writer.chapter(chapter, "", 2)
    for number, chapter in enumerate(document.chapters, 1):
        writer.numbering.new_chapter()
        parts += writer.chapter(chapter, str(number), 2)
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


@define
class _Writer:
    numbering: Numbering = field(factory=Numbering)

    def chapter(self, chapter: tree.Chapter, number: str, level: int) -> Iterator[str]:
        yield " ".join(filter(None, ("#" * level, number, _text(chapter.title))))
        parts = 0
        for block in chapter.blocks:
            if isinstance(block, tree.Chapter):
                parts += 1
                yield from self.chapter(block, f"{number}.{parts}", level + 1)
            else:
                yield from self._block(block)

    def _block(self, block: tree.Block) -> Iterator[str]:
        match block:
            case tree.Paragraph(text):
                yield _text(text)
            case tree.Conclusion(text):
                yield f"> {_text(text)}"
            case tree.Table():
                yield from self._table(block)
            case tree.Figure(name, caption):
                yield f"![{_text(caption)}](figures/{quote(name)}.svg)"
                yield f"**{_('Figure {n}.', n=self.numbering.next('figure'))}** {_text(caption)}"
            case tree.Calculation(step):
                yield from self._calculation(step)
            case tree.Findings(diagnostics):
                yield from (_finding(Finding.of(it)) for it in diagnostics)
            case tree.KeyFigures(title, figures):
                yield f"**{_text(title.strip())}**"
                yield "\n".join(f"- {_text(name)}: {_text(value)}" for name, value in figures)
            case tree.Listing(source):
                fence = "``" + _fence(source.listing)
                yield f"{fence}railspec\n{source.listing.rstrip()}\n{fence}"

    def _table(self, table: tree.Table) -> Iterator[str]:
        yield f"**{_('Table {n}.', n=self.numbering.next('table'))}** {_text(table.caption)}"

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
            lines.append(_row(_text(it.show(cell)) for it, cell in zip(columns, row, strict=False)))
        yield "\n".join(lines)

    def _calculation(self, step: Step) -> Iterator[str]:
        result = step.formula.result
        yield _text(f"{step_title(step)} — {step_source(step)}")
        equation = " = ".join(map(latex, (result, *sides(step), Constant(rounded_result(step)))))
        unit = rf"\ {upright(_(result.unit))}" if result.unit else ""
        yield f"```math\n{equation}{unit} \\qquad ({self.numbering.next('formula')})\n```"
        if symbols := self.numbering.new_symbols(step):
            told = (
                f"{_symbol(s.notation)} – {_text(_(s.meaning))}{_unit(s.unit)}" for s in symbols
            )
            yield f"{_('where')} {'; '.join(told)}."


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
