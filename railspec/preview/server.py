"""Serves one report to the browser of this machine, and nothing else to anyone."""

import asyncio
import os
import secrets
import socket
import threading
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from railspec.preview.follower import Follower, NoDownload
from railspec.preview.page import DOWNLOADS

_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_LONGEST_WAIT, _GLANCE = 25.0, 0.01
"""s. A question about changes is answered when there is one, or after the first of these."""


def listen(port: int) -> socket.socket:
    return socket.create_server(("127.0.0.1", port))


async def _only_own_page(
    request: Request, answer: Callable[[Request], Awaitable[Response]]
) -> Response:
    """Another site could reach the server through the browser, under a name of its own."""
    port, headers = request.scope["server"][1], request.headers
    own = {f"{name}:{port}" for name in ("127.0.0.1", "localhost")}
    own |= {"127.0.0.1", "localhost"} if port == 80 else set()
    host = headers.get("host", "").lower()
    if host not in own or headers.get("origin", f"http://{host}").lower() != f"http://{host}":
        return PlainTextResponse("Forbidden", 403)
    if request.url.path != "/" and headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        return PlainTextResponse("Forbidden", 403)
    response = await answer(request)
    response.headers.update(_HEADERS)
    return response


def _routes(follower: Follower, is_closing: Callable[[], bool]) -> list[Route]:
    run = secrets.token_hex(4)  # a page of an earlier run must not pass for up to date

    async def until(done: Callable[[], object], seconds: float | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not (done() or is_closing()):
                    await asyncio.sleep(_GLANCE)

    async def page(_request: Request) -> Response:
        await until(lambda: follower.state.page)
        return HTMLResponse(follower.state.page.encode("utf-8", "replace"))

    async def changes(request: Request) -> Response:
        def version() -> str:
            return f"{run}.{follower.state.number}-{follower.state.is_busy:d}"

        known = request.query_params.get("after", "")
        await until(lambda: version() != known, _LONGEST_WAIT)
        now, state = version(), follower.state
        is_new = now.partition("-")[0] != known.partition("-")[0]
        return JSONResponse({"version": now, "busy": state.is_busy, "page": state.page * is_new})

    def download(request: Request) -> Response:
        kind = request.url.path.rpartition(".")[2]
        try:
            contents = follower.download(kind)
        except NoDownload as refusal:
            return PlainTextResponse(str(refusal), 409)
        name = quote(os.fsencode(f"{follower.file.stem}.{kind}"), safe="")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
        return Response(contents, headers=headers, media_type="application/octet-stream")

    downloads = (Route(f"/report.{kind}", download) for kind in DOWNLOADS)
    return [Route("/", page), Route("/changes", changes), *downloads]


def serve(
    file: Path, lang: str | None, listener: socket.socket, announce: Callable[[], None]
) -> None:
    """Until Ctrl+C."""
    follower, stop = Follower(file, lang), threading.Event()
    watching = threading.Thread(target=follower.follow, args=[stop], daemon=True)

    @asynccontextmanager
    async def lifespan(_app: Starlette) -> AsyncIterator[None]:
        watching.start()
        announce()
        yield
        stop.set()
        watching.join(2)

    app = Starlette(
        routes=_routes(follower, lambda: server.should_exit),
        middleware=[Middleware(BaseHTTPMiddleware, dispatch=_only_own_page)],
        lifespan=lifespan,
    )
    server: uvicorn.Server = uvicorn.Server(
        uvicorn.Config(
            app, log_level="error", proxy_headers=False, ws="none", timeout_graceful_shutdown=2
        )
    )
    with suppress(KeyboardInterrupt):
        server.run([listener])
