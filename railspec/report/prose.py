"""The author's Markdown as blocks of the document. None of it is ever read as HTML."""

import re
from collections.abc import Iterator

from attrs import evolve
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node

from railspec.compiler import Compilation
from railspec.core.classes import define
from railspec.core.diagnostics import Log
from railspec.core.i18n import _, listed, worded
from railspec.core.provenance import Provenance
from railspec.model.report import Passage
from railspec.report.document import Block, Chapter, Column, Paragraph, Phrase, Table, yes_or_no
from railspec.report.phrases import customary_digits, shown
from railspec.semantics.outline import own_sources
from railspec.semantics.quantities import Quantity
from railspec.semantics.quotations import Quotation, with_results

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")
_CITATION = re.compile(r"(?<=\[)(\d{1,3}(?:[,;–-] ?\d{1,3})*|ПТР|ДБН)(?=[],;])")
_NORMS = {"ПТР": "ПТР (1985)", "ДБН": "ДБН В.2.3-19-2008"}
_CAPTION = re.compile(r"(?:Table|Таблиця)[\s\d.]*[:–—-]\s*(.+)")
_LEAVES = ("text", "code_inline", "softbreak")


@define
class ProseReader:
    compilation: Compilation

    def blocks(self, passage: Passage, title: str = "", parts: bool = False) -> list[Block]:
        """A first heading that repeats `title` goes. With `parts`, the others are numbered."""
        if not passage:
            return []
        # Its mistakes are reported by the compiler.
        evaluator = evolve(self.compilation.evaluator(Log()), keeps_choices=True)
        text = with_results(passage, evaluator, _quoted)
        nodes = Node(_PARSER.parse(text)).children
        if nodes and nodes[0].type == "heading" and _plain(nodes[0]).casefold() == title.casefold():
            nodes = nodes[1:]
        top: list[Block] = []
        open_parts: list[tuple[str, list[Block]]] = [("", top)]
        for node in nodes:
            if node.type == "heading" and parts:
                while open_parts[-1][0] >= node.tag or len(open_parts) > 2:
                    open_parts.pop()
                open_parts[-1][1].append(Chapter(_plain(node), inside := list[Block]()))
                open_parts.append((node.tag, inside))
            elif node.type == "table":
                self._add_table(node, open_parts[-1][1])
            else:
                open_parts[-1][1].extend(self._paragraphs(node))
        return top

    def _paragraphs(self, node: Node, depth: int = 0) -> Iterator[Paragraph]:
        match node.type:
            case "paragraph" | "heading" | "tr":
                yield Paragraph(self._phrases(node, Phrase("", bold=node.type == "heading")))
            case "fence" | "code_block":
                yield Paragraph([Phrase(node.content.rstrip("\n"), code=True)])
            case "bullet_list" | "ordered_list":
                for n, item in enumerate(node.children, int(node.attrs.get("start", 1))):
                    marker = f"{n}{node.markup}" if node.type == "ordered_list" else "–"
                    inside = [
                        it for part in item.children for it in self._paragraphs(part, depth + 1)
                    ]
                    first, *rest = inside or [Paragraph("")]
                    yield evolve(first, marker=marker, depth=depth)
                    yield from rest
            case _:
                for child in node.children:
                    yield from self._paragraphs(child, depth)

    def _phrases(self, node: Node, looks: Phrase) -> Iterator[Phrase]:
        match node.type:
            case "text":
                yield from self._with_citations(node.content, looks)
            case "code_inline":
                yield evolve(looks, text=node.content, code=True)
            case "softbreak" | "hardbreak":
                yield evolve(looks, text=" " if node.type == "softbreak" else "\n")
            case _:
                bold, italic = node.type == "strong", node.type == "em"
                inner = evolve(looks, bold=looks.bold or bold, italic=looks.italic or italic)
                for child in node.children:
                    yield from self._phrases(child, inner)
                if node.type == "link" and node.markup != "autolink":
                    yield evolve(
                        looks, text=f" ({_PARSER.normalizeLinkText(str(node.attrs['href']))})"
                    )
                elif node.type in ("th", "td"):  # of a table inside a list
                    yield evolve(looks, text="  ")

    def _with_citations(self, text: str, looks: Phrase) -> Iterator[Phrase]:
        """`[2, с. 14]` is the author's second source, whatever number it gets in the list."""
        report = self.compilation.report
        sources = {str(n): it for n, it in enumerate(own_sources(report) if report else (), 1)}
        sources |= _NORMS
        for n, part in enumerate(_CITATION.split(text)):
            if n % 2 and sources.keys() - _NORMS.keys():
                part = re.sub(r"(\d+)[–-] ?(\d+)", _spelt_out, part)
            for piece in filter(None, re.split(r"([,;] ?)", part) if n % 2 else [part]):
                if n % 2 and piece in sources:
                    yield evolve(looks, text="{number}", source=Provenance(sources[piece]))
                else:
                    yield evolve(looks, text=piece)

    def _add_table(self, node: Node, blocks: list[Block]) -> None:
        """A line `Table: Caption` above it is its caption."""
        last = blocks[-1] if blocks else None
        caption = _CAPTION.fullmatch(last.text) if isinstance(last, Paragraph) else None
        if caption:
            blocks.pop()
        head, *rows = (list(map(_plain, it.children)) for it in node.walk() if it.type == "tr")
        blocks.append(Table(caption[1] if caption else "", list(map(Column, head)), rows))


def _spelt_out(span: re.Match[str]) -> str:
    """`1–3` may get numbers that do not follow one another."""
    return ", ".join(map(str, range(int(span[1]), int(span[2]) + 1))) or span[0]


def _plain(node: Node) -> str:
    return "".join(it.content or " " for it in node.walk() if it.type in _LEAVES).strip()


def _quoted(quotation: Quotation) -> str:
    """As Markdown that reads back as the same text."""
    return re.sub(r"([!-/:-@[-`{-~])", r"\\\1", _in_words(*quotation))


def _in_words(value: object, decimals: int | None) -> str:
    match value:
        case Quantity(number, unit) if decimals is None:
            return customary_digits(number, unit.symbol)
        case Quantity(number, unit):
            return shown(number, unit.symbol, decimals)
        case bool():
            return yes_or_no(value) or ""
        case tuple():
            return listed(_in_words(item, decimals) for item in value) or "–"
        case str():
            return worded(value)
    return f"({_('not found')})"
