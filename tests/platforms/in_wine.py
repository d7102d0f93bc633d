"""railspec on Windows Python. `wine.sh` sets that up and runs these."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pypdf
import pytest

import railspec
from tests.benchmarks.inputs import RUN, long_line
from tests.helpers import ROOT, STD
from tests.preview.serving import served

WORK = Path(os.environ["RAILSPEC_WINE"])
PYTHON = ("wine", WORK / "python" / "python.exe")


@pytest.fixture(autouse=True)
def ukrainian_windows(tmp_path, monkeypatch):
    (folder := tmp_path / "мої файли").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("LOCPATH", str(WORK / "locales"))
    monkeypatch.setenv("LC_ALL", "uk_UA.UTF-8")
    for name in ("PYTHONUTF8", "PYTHONIOENCODING", "PYTHONPYCACHEPREFIX"):
        monkeypatch.delenv(name, raising=False)


def python(*arguments):
    done = subprocess.run([*PYTHON, *arguments], capture_output=True, input=b"", timeout=300)
    return done.returncode, (done.stdout + done.stderr).decode()


def run(*arguments):
    return python("-m", "railspec", *arguments)


def test_it_is_windows_with_code_page_1251():
    said = python("-c", "import sys, locale; print(sys.platform, locale.getencoding())")[1]
    assert said.split() == ["win32", "cp1251"]


@pytest.mark.parametrize("name", ["course_paper", "district"])
def test_every_format_is_built_with_the_results_that_linux_gives(name):
    shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
    status, said = run(
        "build", f"{name}.rail", "--format", "html,json,docx,pdf,xlsx", "--lang", "uk"
    )
    assert (status, "записано" in said) == (0, True), said
    shutil.copy(f"build/{name}/report.pdf", WORK / f"{name}.pdf")
    railspec.build(f"{name}.rail", "linux", formats=["json"])

    def results(folder):
        text = Path(folder, "results.json").read_text(encoding="utf-8")
        return json.loads(text, parse_float=lambda it: round(float(f"{float(it):.6g}"), 9))[
            "results"
        ]

    assert results(f"build/{name}") == results("linux")


def test_a_long_note_is_set_in_batches():
    Path("довга.rail").write_text(STD + long_line(1000) + RUN, encoding="utf-8")
    status, said = run("build", "довга.rail", "--format", "pdf,docx")
    assert status == 0, said
    pages = pypdf.PdfReader("build/довга/report.pdf").pages
    assert any("Ст975" in page.extract_text() for page in pages)


def test_a_name_with_brackets_is_that_file():
    Path("варіант1.rail").write_text("let a = 1 m")
    Path("варіант[1].rail").write_text("let a = = 1")
    assert run("check", "варіант1.rail")[0] == 0
    assert run("check", "варіант[1].rail")[0] == 1
    assert run("check", "*.rail")[1].count("варіант[1].rail:1") == 1


def test_redirected_output_keeps_every_letter():
    Path("x.rail").write_text("let a = 1 ‰ + 1 м²", encoding="utf-8")
    said = run("check", "x.rail", "--lang", "uk")[1]
    assert "1 помилка" in said and "1 ‰ + 1 м²" in said


HOLD_AND_BUILD = """
import subprocess, sys
with open("build/x/report.docx"):  # as Word does, it lets nobody rename the file
    subprocess.run([sys.executable, *"-m railspec build x.rail --format docx,json".split()])
"""


def test_a_report_that_is_open_is_named():
    run("new", "x.rail")
    assert run("build", "x.rail", "--format", "docx,json")[0] == 0
    Path("hold.py").write_text(HOLD_AND_BUILD)
    assert "cannot write `build\\x\\report.docx`" in python("hold.py")[1]


def test_the_preview_follows_a_save():
    Path("x.rail").write_text("line l { profile { 900 m at 1,25 ‰ } }", encoding="utf-8")
    with served("x.rail", python=PYTHON) as server:
        assert ">1.25<" in server.next_page()
        Path("x.rail").write_text("line l { profile { 900 m at 3,75 ‰ } }", encoding="utf-8")
        assert ">3.75<" in server.next_page()
        assert server.get("/report.docx")[1].startswith(b"PK")


def test_the_language_server_answers_on_a_file_with_a_terrain():
    """Its libraries load while another thread waits for the next request."""
    shutil.copy(ROOT / "examples" / "hills.asc", ".")
    text = """line l { terrain from "hills.asc"; start_elevation = 144 m; profile { 2000 m at 2 ‰ }
    plan { point east 600 m north 4500 m; point east 60000 m north 4500 m } }"""
    uri = "file:///Z:" + Path("x.rail").resolve().as_uri().removeprefix("file://")
    document = {"uri": uri, "languageId": "railspec", "version": 1, "text": text}
    command = ["timeout", "120", *PYTHON, "-m", "railspec", "lsp"]
    with subprocess.Popen(
        command, **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    ) as server:

        def send(method, params, **more):
            body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more})
            server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
            server.stdin.flush()

        def receive():
            headers = b"".join(iter(lambda: server.stdout.readline().strip(), b""))
            assert headers, "it has hung"
            return server.stdout.read(int(headers.split(b":")[1].split(b"C")[0])).decode()

        send("initialize", {"capabilities": {}}, id=1)
        receive()
        send("textDocument/didOpen", {"textDocument": document})
        assert "leaves the terrain" in receive()
