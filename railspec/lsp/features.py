"""The answer to each request of the protocol."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from lsprotocol import types

from railspec.core.classes import frozen
from railspec.core.diagnostics import Log
from railspec.core.source import Span
from railspec.lsp import completion, fixes, hover, navigation
from railspec.lsp.analysis import Analysis, Edit
from railspec.lsp.protocol import Translator
from railspec.lsp.workspace import Snapshot, placed
from railspec.syntax.formatter.printer import tidy

_OFFERS = {
    "keyword": types.CompletionItemKind.Keyword,
    "attribute": types.CompletionItemKind.Property,
    "unit": types.CompletionItemKind.Unit,
    "value": types.CompletionItemKind.EnumMember,
    "module": types.CompletionItemKind.Module,
    "name": types.CompletionItemKind.Variable,
}
_SYMBOLS = {
    "let": types.SymbolKind.Constant,
    "formula": types.SymbolKind.Function,
    "station": types.SymbolKind.EnumMember,
    "": types.SymbolKind.Field,
}


@frozen
class Request:
    analysis: Analysis
    to: Translator
    snapshot: Snapshot
    folders: Sequence[Path]

    def offset(self, position: types.Position) -> int:
        return self.to.offset(self.analysis.source, position)


def mistakes(request: Request) -> list[types.Diagnostic]:
    return [
        request.to.diagnostic(*it) for it in placed(request.analysis, request.analysis.mistakes)
    ]


def diagnostics(request: Request) -> list[types.Diagnostic]:
    found = request.analysis.compilation.diagnostics
    return [request.to.diagnostic(*it) for it in placed(request.analysis, found)]


def _complete(request: Request, params: types.CompletionParams) -> list[types.CompletionItem]:
    word, offers = completion.offers(request.analysis, request.offset(params.position))
    # A space opens the list only where it has one clear job: the unit after a number.
    if params.context and params.context.trigger_character == " ":
        offers = [offer for offer in offers if offer.kind == "unit"]

    def use_lines(offer: completion.Offer) -> list[types.TextEdit]:
        return (
            [request.to.edit(fixes.use_line(request.analysis, offer.needs))] if offer.needs else []
        )

    return [
        types.CompletionItem(
            offer.label,
            kind=_OFFERS[offer.kind],
            detail=offer.detail or None,
            sort_text=f"{rank:04}",
            filter_text=f"{offer.label} {offer.spellings}".rstrip(),
            text_edit=request.to.edit(Edit(word, offer.text or offer.label)),
            additional_text_edits=use_lines(offer),
        )
        for rank, offer in enumerate(offers)
    ]


def _hover(request: Request, params: types.HoverParams) -> types.Hover | None:
    tip = hover.tip(request.analysis, request.offset(params.position))
    if tip is None:
        return None
    fence = "```" + max(re.findall("`*", tip.code), key=len)
    text = f"{fence}railspec\n{tip.code}\n{fence}\n{tip.prose}" if tip.code else tip.prose
    content = types.MarkupContent(types.MarkupKind.Markdown, text)
    return types.Hover(content, request.to.range(tip.span))


def _inlay_hints(request: Request, params: types.InlayHintParams) -> list[types.InlayHint]:
    start, end = request.offset(params.range.start), request.offset(params.range.end)
    return [
        types.InlayHint(request.to.position(request.analysis.source, at), text, padding_left=True)
        for at, text in hover.row_ends(request.analysis)
        if start <= at <= end
    ]


def _definition(request: Request, params: types.DefinitionParams) -> types.Location | None:
    span = navigation.definition(request.analysis, request.offset(params.position))
    return request.to.location(span) if span else None


def _outline(request: Request, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    def symbol(heading: navigation.Heading) -> types.DocumentSymbol:
        return types.DocumentSymbol(
            heading.name.text,
            _SYMBOLS.get(heading.kind, types.SymbolKind.Struct),
            request.to.range(heading.whole),
            request.to.range(heading.name),
            heading.kind,
            children=list(map(symbol, heading.parts)),
        )

    return list(map(symbol, navigation.outline(request.analysis.program.module)))


def _prepare_rename(request: Request, params: types.PrepareRenameParams) -> types.Range:
    return request.to.range(navigation.renamable(request.analysis, request.offset(params.position)))


def _rename(request: Request, params: types.RenameParams) -> types.WorkspaceEdit:
    analysis, offset = request.analysis, request.offset(params.position)
    word = max(re.split(r"\W", navigation.renamable(analysis, offset).text), key=len)
    folders = request.folders or list(filter(None, [analysis.source.folder]))
    others = request.snapshot.neighbours(analysis, folders, word)
    return request.to.edits(navigation.rename(analysis, offset, params.new_name, others))


def _quick_fixes(request: Request, params: types.CodeActionParams) -> list[types.CodeAction]:
    start, end = request.offset(params.range.start), request.offset(params.range.end)
    return [
        types.CodeAction(
            title,
            types.CodeActionKind.QuickFix,
            [request.to.diagnostic(found, span)],
            edit=request.to.edits([edit]),
        )
        for found, span in placed(request.analysis, request.analysis.compilation.diagnostics)
        if span.start <= end and start <= span.end
        for title, edit in fixes.fixes(request.analysis, found)
    ]


def _format(request: Request, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    source = request.analysis.source
    text = tidy(source, Log())
    if text is None or text == source.text:
        return []
    return [request.to.edit(Edit(Span(source, 0, len(source.text)), text))]


ALL: Sequence[tuple[str, object, Callable[[Request, Any], object]]] = (
    (types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions([".", " "]), _complete),
    (types.TEXT_DOCUMENT_HOVER, None, _hover),
    (types.TEXT_DOCUMENT_INLAY_HINT, None, _inlay_hints),
    (types.TEXT_DOCUMENT_DEFINITION, None, _definition),
    (types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, None, _outline),
    (types.TEXT_DOCUMENT_PREPARE_RENAME, None, _prepare_rename),
    (types.TEXT_DOCUMENT_RENAME, None, _rename),
    (types.TEXT_DOCUMENT_CODE_ACTION, None, _quick_fixes),
    (types.TEXT_DOCUMENT_FORMATTING, None, _format),
)
