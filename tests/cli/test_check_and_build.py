import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from railspec.cli import main
from tests.helpers import ROOT, line


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "good": line([(500, 0)]),
        "warns": line(["500 m at 0.5 %"]),
        "fails": line([(500, 0)]) + "require l.length > 1 km",
        "unread": line(["500 m at 2 station Київ"]),
    }
    for name, text in files.items():
        (tmp_path / f"{name}.rail").write_text(text, encoding="utf-8")
    return tmp_path


def call(arguments):
    return CliRunner().invoke(main, arguments.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("check good.rail", 0),
        ("check warns.rail", 0),
        ("check warns.rail --strict", 1),
        ("check fails.rail good.rail", 1),
        ("check unread.rail", 1),
        ("check", 2),
        ("check missing.rail", 2),
        ("build good.rail --format rtf", 2),
    ],
)
def test_exit_status(arguments, status):
    assert call(arguments).exit_code == status


@pytest.mark.parametrize(
    ("name", "status", "written"), [("good", 0, True), ("fails", 1, True), ("unread", 1, False)]
)
def test_build_writes_unless_the_source_is_not_understood(name, status, written, folder):
    assert call(f"build {name}.rail").exit_code == status
    assert (folder / "build" / name / "report.html").exists() is written


def test_build_writes_the_chosen_formats_into_the_chosen_folder(folder):
    call("build good.rail --out there --format json")
    assert {path.name for path in (folder / "there").iterdir()} == {
        "results.json",
        ".railspec.json",
    }


def test_json_diagnostics():
    (found,) = json.loads(call("check good.rail unread.rail --format json").output)["diagnostics"]
    place = (found["file"], found["line"], found["column"])
    assert (found["code"], found["severity"], place) == ("RS302", "error", ("unread.rail", 3, 10))


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "ascii"])
def test_an_old_console_gets_stand_ins(encoding):
    environment = {**os.environ, "PYTHONIOENCODING": encoding, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "railspec", "check", "unread.rail"]
    done = subprocess.run(command, env=environment, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"RS302" in done.stdout
