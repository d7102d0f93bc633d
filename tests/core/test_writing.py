"""No command loses a user's file, and none leaves a temporary one."""

import hashlib
import json
import os
import signal
import subprocess
import sys

import pytest
import xlsxwriter

import railspec
from tests.helpers import ROOT, codes, line

SOURCE = line([(500, 0)])
posix_only = pytest.mark.skipif(os.name != "posix", reason="Windows has no such signals or links")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x.rail").write_text(SOURCE, encoding="utf-8")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["length [m]", "grade [‰]"])
        sheet.write_row(1, 0, [500, 2])


def test_railspec_s_own_files_are_replaced_without_a_word(folder):
    first = railspec.build("x.rail", "out", formats=["md", "json"])
    railspec.build_text(line([(600, 0)]), "out", formats=["json"])
    again = railspec.build_text(line([(700, 0)]), "out", formats=["md", "json"])
    assert (codes(again), again.files) == ([], first.files)
    assert not list(folder.rglob("*.kept-*"))


@pytest.mark.parametrize("name", ["report.md", "results.json", "figures/l.profile.svg"])
def test_an_edited_file_is_kept_each_time(folder, name):
    path = folder / "out" / name
    railspec.build("x.rail", "out", formats=["md", "json"])
    built = path.read_bytes()
    for number in (1, 2):
        path.write_text(f"edit {number}")
        (told,) = railspec.build("x.rail", "out", formats=["md", "json"]).diagnostics
        assert (told.code, told.severity) == ("RS008", "note")
        assert f"{path.stem}.kept-{number}{path.suffix}" in told.message
    kept = [path.with_stem(f"{path.stem}.kept-{n}").read_text() for n in (1, 2)]
    assert (kept, path.read_bytes()) == (["edit 1", "edit 2"], built)


def test_a_folder_of_the_first_release_keeps_its_reports_and_renews_its_figures(folder):
    figures = folder / "out" / "figures"
    figures.mkdir(parents=True)
    digests = dict.fromkeys(("l.profile.svg", "gone.svg"), hashlib.sha256(b"old").hexdigest())
    for path in (*(figures / name for name in digests), folder / "out" / "report.md"):
        path.write_text("old")
    (figures / ".railspec.json").write_text(json.dumps(digests))
    assert codes(railspec.build("x.rail", "out", formats=["md"])) == ["RS008"]
    assert [path.name for path, data in contents(folder).items() if data == b"old"] == [
        "report.kept-1.md"
    ]


@posix_only
def test_a_link_and_a_protected_file_are_the_user_s(folder):
    railspec.build("x.rail", "out", formats=["md", "json"])
    (folder / "out" / "report.md").chmod(0o444)
    (folder / "out" / "results.json").rename(folder / "mine.json")
    (folder / "out" / "results.json").symlink_to(folder / "mine.json")
    mine = (folder / "mine.json").read_bytes()
    assert (
        codes(railspec.build_text(line([(9000, 0)]), "out", formats=["md", "json"]))
        == ["RS008"] * 2
    )
    assert (folder / "out" / "results.kept-1.json").read_bytes() == mine


def test_a_sweep_keeps_the_user_s_table_and_reports(folder):
    def sweep():
        vary, show = ["l.speed_limit=60km/h"], ["l.length"]
        return railspec.sweep("x.rail", "t.csv", vary=vary, show=show, reports="r", formats=["md"])

    assert codes(sweep()) == codes(sweep()) == []
    for path in (folder / "t.csv", folder / "r" / "01" / "report.md"):
        path.write_text("marks")
    assert codes(sweep()) == ["RS008"] * 2
    assert [path.read_text() for path in folder.rglob("*.kept-1.*")] == ["marks"] * 2


INPUTS = {
    "a table": lambda: railspec.build("reads.rail", ".", formats=["xlsx"]),
    "a used file's table": lambda: railspec.build("uses.rail", "./sub/..", formats=["xlsx"]),
    "a template": lambda: railspec.build("x.rail", ".", formats=["docx"], template="report.docx"),
    "an import": lambda: railspec.import_files(["tables.xlsx"], "tables.xlsx", overwrite=True),
    "the same, unforced": lambda: railspec.import_files(["tables.xlsx"], "tables.xlsx"),
    "a fitted file": lambda: railspec.fit("x.rail", "x.rail", overwrite=True),
    "a traced file's part": lambda: railspec.trace("uses.rail", "reads.rail", overwrite=True),
    "a varied table": lambda: railspec.sweep(
        "x.rail", "tables.xlsx", vary=["l.profile=tables.xlsx"], show=["l.length"]
    ),
}


@pytest.mark.parametrize("case", INPUTS)
def test_no_command_writes_over_its_input(folder, case):
    workbook(folder / "tables.xlsx")
    (folder / "sub").mkdir()
    (folder / "reads.rail").write_text('line l { profile from "tables.xlsx" }')
    (folder / "uses.rail").write_text('use "reads.rail"\nline m like l {}')
    if "template" in case:
        railspec.build("x.rail", ".", formats=["docx"])
    before, outcome = contents(folder), INPUTS[case]()
    assert (codes(outcome), outcome.files, contents(folder)) == (["RS007"], (), before)
    assert "--force" not in outcome.diagnostics[0].hint


def killed(number):
    """A build whose process gets this signal between two pieces of `results.json`."""
    script = f"""import os, railspec
from railspec.report import files
whole = files.results_json
def pieces(compilation):
    for piece in whole(compilation):
        yield piece
        os.kill(os.getpid(), {int(number)})
files.results_json = pieces
railspec.build("x.rail", "out", formats=["md", "json"])"""
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    return subprocess.run([sys.executable, "-c", script], env=environment, check=False).returncode


def hidden(folder):
    return {path.name for path in folder.rglob(".*")} - {".railspec.json"}


@posix_only
def test_a_terminated_build_leaves_whole_files_and_no_temporary_one(folder):
    assert (killed(signal.SIGTERM), hidden(folder)) == (-signal.SIGTERM, set())
    assert json.loads((folder / "out" / "results.json").read_bytes())["schema"] == 1


@posix_only
def test_the_next_build_removes_what_a_killed_one_left_but_not_a_living_one_s(folder):
    killed(signal.SIGKILL)
    assert hidden(folder)
    (folder / "out" / (living := f".99.{os.getppid()}.new")).touch()
    assert codes(railspec.build("x.rail", "out", formats=["md"])) == []
    assert hidden(folder) == {living}
