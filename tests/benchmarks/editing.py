"""From an edit sent to the language server to its diagnostics, over stdio, for 1,000 lines."""

import itertools
import json
import subprocess
from contextlib import contextmanager

from tests.benchmarks.inputs import RUN, long_line
from tests.benchmarks.measuring import RAILSPEC, Figure, medians, timer
from tests.helpers import ROOT, STD

URI = (ROOT / "stdlib" / "large.rail").as_uri()
"""It is never saved. The locomotives find their tables beside it."""


def figures(folder):
    stock = (ROOT / "stdlib" / "locomotives.rail").read_text(encoding="utf-8")
    elements = 992 - stock.count("\n")
    longest = STD + long_line(992) + RUN
    for title, text, unit in (
        ("a mistake among 992 elements", longest, "mtr"),
        ("995 elements", long_line(995), "m"),
        (f"locomotives, {elements} elements, a run", STD + stock + long_line(elements) + RUN, "m"),
        ("992 elements (446 km), a run", longest, "m"),
    ):
        with _server() as server:
            (seconds,) = medians(timer(_editor(server, text, unit)), rounds=15)
        yield Figure(title, 1000 * seconds, "ms", at_most=200)
    # The edit is in the run, so the line and the train are kept.
    with _server() as server:
        text = longest.replace("350 m", "351 m").replace("train = t", "train = t; from = 350 m")
        (seconds,) = medians(timer(_editor(server, text, "m")), rounds=15)
    yield Figure("the same, with the edit in the run", 1000 * seconds, "ms", at_most=200)


@contextmanager
def _server():
    command = [RAILSPEC, "lsp"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        try:
            _send(server, "initialize", {"processId": None, "capabilities": {}}, id=1)
            _receive(server)
            _send(server, "initialized", {})
            yield server
        finally:
            server.kill()


def _send(server, method, params, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def _receive(server):
    length = int(server.stdout.readline().split(b":")[1])
    while server.stdout.readline().strip():
        pass
    return json.loads(server.stdout.read(length))


def _editor(server, text, unit):
    """Each edit gives an early element a new length, and so moves all the text after it."""
    versions = itertools.count(2)
    document = {"uri": URI, "languageId": "railspec", "version": 1, "text": text}
    _send(server, "textDocument/didOpen", {"textDocument": document})

    def edit():
        version = next(versions)
        length = f"{350 + version}{'.0' * (version % 2)} {unit}"
        changes = [{"text": text.replace("350 m", length, 1)}]
        params = {"textDocument": {"uri": URI, "version": version}, "contentChanges": changes}
        _send(server, "textDocument/didChange", params)
        while (answer := _receive(server)["params"])["version"] != version:
            pass
        assert len(answer["diagnostics"]) == (unit != "m")

    return edit
