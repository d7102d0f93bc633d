"""The server over stdio, with a real client. `¦` in a text marks the cursor."""

import asyncio
import re
import sys

import pytest
import pytest_lsp
from lsprotocol import types as t
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

import railspec
from tests.helpers import SPECS, STD

pytestmark = pytest.mark.asyncio(loop_scope="module")

LINE = """line l "🚂" { start_elevation = 100 m
  profile {
    1200 m at 0 ‰ station Вузол
    3000 m at 5 ‰
    1200 m at -1 ‰ station "Старий Млин"
  }
}
train t { line = l; locomotive = 2ТЭ116; wagons 40 of freight4 }
"""


@pytest_lsp.fixture(
    config=ClientServerConfig([sys.executable, "-m", "railspec", "lsp"]),
    scope="module",
    loop_scope="module",
)
async def client(lsp_client: LanguageClient):
    @lsp_client.feature(t.CLIENT_REGISTER_CAPABILITY)
    def register(params):
        lsp_client.watched = params.registrations[0].method

    lsp_client.pages = asyncio.Queue()

    @lsp_client.feature("railspec/page")
    def page(params):
        lsp_client.pages.put_nowait(params.page)

    await lsp_client.initialize_session(
        t.InitializeParams(client_capabilities("visual-studio-code"))
    )
    yield
    await lsp_client.shutdown_session()


def units(text):
    return len(text.encode("utf-16-le")) // 2


def applied(text, edits):
    """As an editor would: by lines and UTF-16 units."""
    data, lines = text.encode("utf-16-le"), re.findall(".*\n?", text)

    def at(position):
        return 2 * (units("".join(lines[: position.line])) + position.character)

    for edit in sorted(edits, key=lambda edit: -at(edit.range.start)):
        new = edit.new_text.encode("utf-16-le")
        data = data[: at(edit.range.start)] + new + data[at(edit.range.end) :]
    return data.decode("utf-16-le")


class File:
    """Open in the editor, and never saved."""

    def __init__(self, client, uri, text):
        before = text.partition("¦")[0]
        self.client, self.uri, self.text = client, uri, text.replace("¦", "")
        self.id = t.TextDocumentIdentifier(uri)
        self.cursor = t.Position(before.count("\n"), units(before.rpartition("\n")[2]))
        self.whole = t.Range(t.Position(0, 0), t.Position(999, 0))
        item = t.TextDocumentItem(uri, "railspec", 1, self.text)
        client.text_document_did_open(t.DidOpenTextDocumentParams(item))

    def type(self, text):
        change = t.TextDocumentContentChangeWholeDocument(text)
        document = t.VersionedTextDocumentIdentifier(2, self.uri)
        self.client.text_document_did_change(t.DidChangeTextDocumentParams(document, [change]))

    async def finds(self, *codes):
        async with asyncio.timeout(30):
            while True:
                found = self.client.diagnostics.get(self.uri)
                if found is not None and tuple(d.code for d in found) == codes:
                    return found
                await asyncio.sleep(0.01)

    async def offers(self):
        params = t.CompletionParams(self.id, self.cursor)
        return await self.client.text_document_completion_async(params)

    async def definition(self):
        params = t.DefinitionParams(self.id, self.cursor)
        return await self.client.text_document_definition_async(params)

    async def rename(self, name):
        params = t.RenameParams(self.id, self.cursor, name)
        return (await self.client.text_document_rename_async(params)).changes


@pytest.fixture
def editor(client, tmp_path):
    files = []

    def open_(text, name="Лінія 1.rail"):
        files.append(File(client, name if ":" in name else (tmp_path / name).as_uri(), text))
        return files[-1]

    yield open_
    for file in files:
        client.text_document_did_close(t.DidCloseTextDocumentParams(file.id))


async def test_diagnostics_as_one_types_with_columns_in_utf16(editor):
    file = editor('let a = "🚂 Київ"; let b = кілька\r\n', "untitled:Untitled-1")
    (found,) = await file.finds("RS202")
    assert (found.range.start, found.range.end) == (t.Position(0, 27), t.Position(0, 33))
    file.type(STD + LINE + "require t.mass > 9000 t")
    await file.finds("RS701")
    norms = "line n { norms = dbn2008; traffic = 20 Mt/year; useful_length = 1050 m\n"
    file.type(STD + norms + "profile { 3000 m at 1 ‰ curve radius 300 m length 100 m } }")
    await file.finds("RS606")


async def test_it_follows_a_used_file_open_or_on_disk(editor, client, tmp_path):
    (tmp_path / "b.rail").write_text("let x = 1 m")
    main = editor('use "b.rail"\nrequire x == 2 m')
    await main.finds("RS701")
    (tmp_path / "b.rail").write_text("let x = 2 m")
    event = t.FileEvent((tmp_path / "b.rail").as_uri(), t.FileChangeType.Changed)
    client.workspace_did_change_watched_files(t.DidChangeWatchedFilesParams([event]))
    await main.finds()
    editor("let x = 2 mtr", "b.rail")
    (found,) = await main.finds("RS301")
    assert found.range.start.line == 0
    assert found.message.startswith("b.rail:1: ")
    assert client.watched == t.WORKSPACE_DID_CHANGE_WATCHED_FILES


async def test_a_terrain_is_watched(client, editor, tmp_path):
    plan = "plan { point east 0 m north 0 m; point east 900 m north 0 m }; start_elevation = 0 m"
    main = editor(f'line l {{ terrain from "x.grd"; profile {{ 900 m at 0 ‰ }}; {plan} }}')
    await main.finds("RS001")
    header = "ncols 2\nnrows 2\nxllcorner -1000\nyllcorner -1000\ncellsize 1000\n"
    (tmp_path / "x.grd").write_text(f"{header}1 1\n1 1\n")
    event = t.FileEvent((tmp_path / "x.grd").as_uri(), t.FileChangeType.Created)
    client.workspace_did_change_watched_files(t.DidChangeWatchedFilesParams([event]))
    await main.finds(*["RS518"] * 3)  # it has no costs


async def test_the_preview_follows_unsaved_text_and_knows_the_lines(client, editor):
    main = editor(STD + LINE)
    client.protocol.notify("railspec/preview", {"uri": main.uri, "wanted": True})
    page = await asyncio.wait_for(client.pages.get(), 60)
    line = STD.count("\n") + 4
    row = f'data-file="{to_fs_path(main.uri)}" data-line="{line}"><td class="n">2</td>'
    assert row in page
    change = t.TextDocumentContentChangeWholeDocument(main.text.replace("at 5 ‰", "at 6,25 ‰"))
    version = t.VersionedTextDocumentIdentifier(2, main.uri)
    client.text_document_did_change(t.DidChangeTextDocumentParams(version, [change]))
    while ">6.25<" not in page:
        page = await asyncio.wait_for(client.pages.get(), 60)
    client.protocol.notify("railspec/preview", {"uri": main.uri, "wanted": False})


@pytest.mark.parametrize(
    ("typed", "wanted", "unwanted"),
    [
        ("¦", "train", "mass"),
        ("use std.¦", "wagons", "std.wagons"),
        ("train u {\n  loc¦", "locomotive", "profile"),
        ("train u { locomotive = ¦ }", "ВЛ80С", "freight4"),
        ("train u { wagons 5 of ¦", "freight4", "ВЛ80С"),
        ("line m { track = ¦", "welded", "true"),
        ("line m { speed_limit = 80 ¦", "км/год", "‰"),
        ("line m { profile {\n 800 m at 4,5 per¦", "‰", "km"),
        ("line m { profile {\n 800 m at 4 ‰ station А { ¦", "axis", "profile"),
        ("line m { oops\nrun r { train = t; from = ¦", "Старий Млин", "t"),
        ("line m { profile {\n 3000¦ at 1 ‰", "km", "source"),
        ("require t.mass < 25 ¦", "t", "profile"),
        ("wagon w like ¦", "freight4", "t"),
        ("require t.¦", "rated_mass", "running_time"),
        ("require 1 < l.stations.¦", "Вузол", "length"),
    ],
)
async def test_completion(editor, typed, wanted, unwanted):
    labels = [offer.label for offer in await editor(STD + LINE + typed).offers()]
    assert wanted in labels
    assert unwanted not in labels


async def test_completion_finds_permille_adds_the_use_and_keeps_out_of_comments(editor):
    first, *_ = await editor("line m { profile { 800 m at 4 ¦", "a.rail").offers()
    assert (first.label, "permille" in first.filter_text) == ("‰", True)
    file = editor("train t { locomotive = 2te¦ }")
    offer = next(offer for offer in await file.offers() if "2te116" in offer.filter_text)
    text = applied(file.text, [offer.text_edit, *offer.additional_text_edits])
    assert text == "use std.locomotives\ntrain t { locomotive = 2ТЭ116 }"
    assert not await editor("# a ¦", "c.rail").offers()


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("train u { loco¦motive_count = 2 }", "By default 1"),
        ("train u { locomotive = ВЛ¦8 }", "mass = 184 t"),
        ("require t.ma¦ss > 1 t", "t.mass = 3400 t"),
        ("let a = 2 * 300 m\nlet b = ¦a", "a = 600 m"),
    ],
)
async def test_hover(editor, client, typed, shown):
    file = editor(STD + LINE + typed)
    tip = await client.text_document_hover_async(t.HoverParams(file.id, file.cursor))
    assert shown in tip.contents.value


async def test_inlay_hints_though_another_block_is_broken(editor, client):
    file = editor(STD + LINE + "run r { = }")
    hints = await client.text_document_inlay_hint_async(t.InlayHintParams(file.id, file.whole))
    assert [(hint.position.line, hint.label) for hint in hints] == [
        (3, "№1 ends at ПК12+00, 100.00 m"),
        (4, "№2 ends at ПК42+00, 115.00 m"),
        (5, "№3 ends at ПК54+00, 113.80 m"),
    ]


async def test_inlay_hints_up_to_a_mistake_in_the_profile(editor, client):
    for n, fault in enumerate(("3000 at 5 ‰", "3000 m at at")):
        file = editor(LINE.replace("3000 m at 5 ‰", fault), f"{n}.rail")
        hints = await client.text_document_inlay_hint_async(t.InlayHintParams(file.id, file.whole))
        assert [hint.label for hint in hints] == ["№1 ends at ПК12+00, 100.00 m"]


@pytest.mark.parametrize("row", ["3 kilometres at 1 ‰", "3 kN at 1 ‰", "3 m at 1 ‰ // flat"])
async def test_an_example_in_a_hint_is_no_fix(editor, client, row):
    file = editor(f"line l {{ profile {{\n{row}\n}} }}")
    params = t.CodeActionParams(file.id, file.whole, t.CodeActionContext([]))
    assert not await client.text_document_code_action_async(params)


async def test_definitions_in_the_library_and_of_stations(editor):
    found = await editor(STD + "train u { locomotive = 2TE¦116 }", "a.rail").definition()
    with open(to_fs_path(found.uri), encoding="utf-8") as library:  # noqa: PTH123
        text = library.read()
    assert text.split("\n")[found.range.start.line].startswith("locomotive 2ТЭ116")
    await editor(text, found.uri).finds()
    other = "line m { profile { 900 m at 0 ‰ station Вузол } }\n"
    found = await editor(STD + other + LINE + "run r { train = t; from = Ву¦зол }").definition()
    assert found.range.start == t.Position(4, 26)


async def test_outline(editor, client):
    file = editor(STD + LINE + "oops {")
    line, train = await client.text_document_document_symbol_async(t.DocumentSymbolParams(file.id))
    assert [part.name for part in line.children] == ["profile", "Вузол", '"Старий Млин"']
    assert (train.name, train.detail) == ("t", "train")


async def test_rename_reaches_a_closed_file_and_spares_namesakes(editor, tmp_path):
    user = 'use "base.rail"\nlet y = "🚂"; require t > 1 t # t'
    (tmp_path / "user.rail").write_text(user, encoding="utf-8")
    (tmp_path / "stranger.rail").write_text("let t = 1")
    file = editor("let ¦t = 5 t\nformula f(t) = t\nlet u = t * 2", "base.rail")
    changes = await file.rename("маса")
    assert applied(file.text, changes.pop(file.uri)) == (
        "let маса = 5 t\nformula f(t) = t\nlet u = маса * 2"
    )
    (edits,) = changes.values()
    assert applied(user, edits) == user.replace("require t", "require маса")


@pytest.mark.parametrize("soft", ["\x0b", "\u2028", "\u2029", "\x85"], ids=ascii)
async def test_a_soft_break_is_no_line_to_the_editor(editor, soft):
    file = editor(f"\ufefflet t = 5 t # one{soft}let u = t{soft}let v = t\nlet w = ¦t\nlet x = y")
    (unknown,) = await file.finds("RS202")
    assert (unknown.range.start.line, unknown.range.start.character) == (2, 8)
    file = editor(file.text.replace("w = t", "w = ¦t").replace("= y", "= 1"), "mended.rail")
    renamed = applied(file.text, (await file.rename("mass"))[file.uri])
    assert renamed == file.text.replace("let t", "let mass").replace("= t", "= mass")


async def test_rename_a_station(editor):
    tail = "run r { train = t; from = ¦Вузол }\nrequire l.stations.Вузол.chainage == 600 m\n"
    tail += 'require r.stretches[1].from == "Вузол"\n'
    other = "line other { profile { 900 m at 0 ‰ station Вузол } }"
    file = editor(STD + LINE + tail + other)
    text = applied(file.text, (await file.rename("Нова Гребля"))[file.uri])
    assert text == re.sub('"?Вузол"?', '"Нова Гребля"', file.text.removesuffix(other)) + other
    assert railspec.check_text(text).ok


@pytest.mark.parametrize(
    ("typed", "name", "why"),
    [
        ("require ¦t.fits", "l", "is taken"),
        ("let ¦x = 1", "true", "is taken"),
        ("let ¦x = 1\nlet y = x +", "z", "mend the mistakes"),
        ("wagon w like ¦freight4 {}", "x", "standard library"),
    ],
)
async def test_a_rename_that_would_break_something_is_refused(editor, typed, name, why):
    with pytest.raises(JsonRpcException, match=why):
        await editor(STD + LINE + typed).rename(name)


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("line l { profile { 850 at 0 ‰ } }", "line l { profile { 850 m at 0 ‰ } }"),
        ("let speed = 1\nlet b = sped", "let speed = 1\nlet b = speed"),
        ("# 🚂\nwagon w like freight4 {}", "# 🚂\nuse std.wagons\nwagon w like freight4 {}"),
        ("require 1 =< 2", "require 1 <= 2"),
        ("let a = 5 kmh", "let a = 5 km/h"),
        (STD + LINE + "require t.mas > 1 t", STD + LINE + "require t.mass > 1 t"),
    ],
)
async def test_quick_fixes(editor, client, text, mended):
    file = editor(text)
    params = t.CodeActionParams(file.id, file.whole, t.CodeActionContext([]))
    actions = await client.text_document_code_action_async(params)
    assert applied(text, actions[0].edit.changes[file.uri]) == mended


@pytest.mark.parametrize(
    ("braces", "mended"),
    [
        ("", 'profile from "t.csv" { ignore = [C] }'),
        (
            ' { # зйомка\n source = "#1" }',
            '# зйомка\n         profile from "t.csv" { ignore = [C]; source = "#1" }',
        ),
    ],
)
async def test_the_clause_that_settles_a_table_is_a_quick_fix(
    editor, client, tmp_path, braces, mended
):
    (tmp_path / "t.csv").write_text("Довжина, м;Ухил, ‰;Колія\n900;4;1", encoding="utf-8")
    file = editor(text := f'line l {{ profile from "t.csv"{braces} }}')
    params = t.CodeActionParams(file.id, file.whole, t.CodeActionContext([]))
    (action,) = await client.text_document_code_action_async(params)
    assert applied(text, action.edit.changes[file.uri]) == f"line l {{ {mended} }}"


@pytest.mark.parametrize(
    ("text", "tidy"), [('let  a="🚂"', 'let a = "🚂"\n'), ("let  a = = 1", "let  a = = 1")]
)
async def test_formatting(editor, client, text, tidy):
    params = t.DocumentFormattingParams(editor(text).id, t.FormattingOptions(2, True))
    assert applied(text, await client.text_document_formatting_async(params)) == tidy


async def test_the_editor_is_answered_while_a_graph_is_laid(client, tmp_path):
    text = (SPECS / "day_graph.rail").read_text(encoding="utf-8")
    text = text.replace("pairs = 14", "pairs = 4").replace("trains == 28", "trains == 9")
    file = File(client, (tmp_path / "graph.rail").as_uri(), text.replace("  tracks", "  tr¦acks"))
    while file.uri not in client.diagnostics:
        await asyncio.sleep(0.005)
    assert not client.diagnostics[file.uri], "the section's verdicts wait for its graph"
    assert await client.text_document_hover_async(t.HoverParams(file.id, file.cursor))
    while not client.diagnostics[file.uri]:
        await asyncio.sleep(0.02)
    assert [it.code for it in client.diagnostics[file.uri]] == ["RS701"]
    client.text_document_did_close(t.DidCloseTextDocumentParams(file.id))
