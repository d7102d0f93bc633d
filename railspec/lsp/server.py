"""The language server. The compiler runs in one thread of its own, so typing never waits for it."""

import asyncio
import gc
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls import uris
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from railspec.core.i18n import speaking
from railspec.lsp import features
from railspec.lsp.features import Request
from railspec.lsp.navigation import Refusal
from railspec.lsp.protocol import Translator
from railspec.lsp.workspace import Snapshot
from railspec.preview.page import Preview
from railspec.semantics.language import declared_language

_T = TypeVar("_T")
_PAUSE = 0.005
"""s. Keys that come quicker than this are checked together."""
_PREVIEW_PAUSE = 0.1
"""s. A page takes longer than a check, and waits for a pause in the typing."""
PREVIEW, PAGE = "railspec/preview", "railspec/page"
"""By the first the editor asks for a file's pages, or for no more. The second brings each."""


def _without_gc(work: Callable[[Request], _T], request: Request) -> _T:
    """A compilation makes many objects and frees few, so collecting during it only costs time."""
    gc.disable()
    try:
        with speaking(declared_language(request.analysis.source)):
            return work(request)
    finally:
        gc.enable()


def _page(preview: Preview, request: Request) -> str | None:
    """None while a long search goes on."""
    compilation = request.analysis.compilation
    return None if request.analysis.postponed else preview.page(compilation)


def _reads_any(paths: set[str], request: Request) -> bool:
    return any(os.path.realpath(it) in paths for it in request.analysis.program.input_files())


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts: they are small, and no count of columns can then put the two out of step.
        whole = types.TextDocumentSyncKind.Full
        super().__init__("railspec", version("railspec"), text_document_sync_kind=whole)
        self.snapshot = Snapshot({})
        self.previews: dict[str, Preview] = {}
        """By the address of the file that each shows."""
        self._compiler = ThreadPoolExecutor(1)
        self._searcher = ThreadPoolExecutor(1)  # a day's graph takes seconds

    async def answer(self, uri: str, work: Callable[[Request], _T]) -> _T | None:
        snapshot = self.snapshot
        if uri not in snapshot.texts:
            return None
        translator = Translator(self.workspace.position_codec, snapshot.open_uris)
        roots = [uris.to_fs_path(folder) for folder in self.workspace.folders]
        folders = [Path(root) for root in (*roots, self.workspace.root_path) if root]
        request = Request(snapshot.analyses[uri], translator, snapshot, folders)
        try:
            return await asyncio.wrap_future(self._compiler.submit(_without_gc, work, request))
        except Refusal as refusal:
            raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value) from None

    async def recheck(self, first: str | None = None) -> None:
        """Every open file, since any may use the one that changed."""
        documents = dict(self.workspace.text_documents)
        snapshot = self.snapshot = self.snapshot.edited(
            {it.uri: it.source for it in documents.values()}
        )
        await asyncio.sleep(_PAUSE)
        for document in sorted(documents.values(), key=lambda it: it.uri != first):
            for stage in (features.mistakes, features.diagnostics):
                if snapshot is not self.snapshot:
                    return
                found = await self.answer(document.uri, stage) or []
                # Errors go out at once. Without any, the last verdicts stand until new ones come.
                errors = any(it.severity == types.DiagnosticSeverity.Error for it in found)
                if snapshot is self.snapshot and (errors or stage is features.diagnostics):
                    self.publish(document.uri, found, document.version)
        await self._show(snapshot, [it for it in self.previews if it in snapshot.texts])
        for document in documents.values():
            if snapshot is self.snapshot and snapshot.analyses[document.uri].postponed:
                await asyncio.wrap_future(
                    self._searcher.submit(self._search, snapshot, document.uri)
                )
                if snapshot is self.snapshot:
                    found = await self.answer(document.uri, features.diagnostics) or []
                    self.publish(document.uri, found, document.version)
                    await self._show(snapshot, [document.uri])

    async def _show(self, snapshot: Snapshot, uris: Sequence[str]) -> None:
        for uri in uris:
            await asyncio.sleep(_PREVIEW_PAUSE * (uri in self.previews))
            if snapshot is self.snapshot and (preview := self.previews.get(uri)):
                page = await self.answer(uri, partial(_page, preview))
                self.protocol.notify(PAGE, {"uri": uri, "page": page})

    def _search(self, snapshot: Snapshot, uri: str) -> None:
        analysis = snapshot.analyses[uri]
        with speaking(declared_language(analysis.source)):
            analysis.search(lambda: snapshot is self.snapshot)

    def publish(self, uri: str, found: list[types.Diagnostic], version: int | None = None) -> None:
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))


server = Server()


@server.feature(types.INITIALIZED)
def _watch_files(params: types.InitializedParams) -> None:
    gc.freeze()  # what is imported by now lives for ever, and need not be looked through
    workspace = server.client_capabilities.workspace
    watching = workspace.did_change_watched_files if workspace else None
    if watching and watching.dynamic_registration:
        files = types.FileSystemWatcher("**/*")  # a table or a terrain may have any name
        options = types.DidChangeWatchedFilesRegistrationOptions([files])
        method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
        server.client_register_capability(
            types.RegistrationParams([types.Registration("sources", method, options)])
        )


@server.feature(types.SHUTDOWN)
def _stop_searching(params: None) -> None:
    server.snapshot = Snapshot({})


async def _changed(params: Any) -> None:
    await server.recheck(params.text_document.uri)


async def _closed(params: types.DidCloseTextDocumentParams) -> None:
    server.publish(params.text_document.uri, [])
    await server.recheck()


async def _changed_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
    paths = {os.path.realpath(path) for it in params.changes if (path := uris.to_fs_path(it.uri))}
    # A tile that is deleted is no longer among those of its terrain.
    deleted = any(it.type == types.FileChangeType.Deleted for it in params.changes)
    read = [await server.answer(uri, partial(_reads_any, paths)) for uri in server.snapshot.texts]
    if deleted or any(read):
        await server.recheck()


@server.feature(PREVIEW)
async def _preview(params: Any) -> None:
    if params.wanted:
        server.previews.setdefault(params.uri, Preview(in_editor=True))
        await server.recheck(params.uri)
    else:
        server.previews.pop(params.uri, None)


def _serve(method: str, options: object, feature: Callable[[Request, Any], object]) -> None:
    async def handler(params: Any) -> object:
        return await server.answer(params.text_document.uri, lambda it: feature(it, params))

    server.feature(method, options)(handler)


server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_changed)
server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_changed)
server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_changed_on_disk)
for _feature in features.ALL:
    _serve(*_feature)
