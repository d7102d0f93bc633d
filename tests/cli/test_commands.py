"""`new`, `library`, `explain CODE`, `build --watch` and the help."""

import os
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner
from pygments.lexers import get_lexer_for_filename

import railspec
from railspec.cli import main
from railspec.cli.arguments import with_wildcards
from railspec.core.i18n import Language
from railspec.preview import file_watcher
from railspec.tools.new import STARTERS, starter


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize("kind", STARTERS)
def test_a_new_file_builds_at_once_and_is_never_overwritten(tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    assert run("new", "курсова", "--kind", kind).exit_code == 0
    assert run("build", "курсова.rail", "--strict").exit_code == 0
    assert "RS007" in run("new", "курсова.rail").output


@pytest.mark.parametrize("kind", STARTERS)
def test_a_ukrainian_file_has_the_same_design_and_a_ukrainian_report(tmp_path, kind):
    for lang in ("en", "uk"):
        run("new", tmp_path / lang, "--kind", kind, "--lang", lang)
    english, ukrainian = (railspec.check(tmp_path / f"{lang}.rail") for lang in ("en", "uk"))
    assert not ukrainian.diagnostics
    assert [it.running_time for it in ukrainian.runs.values()] == [
        it.running_time for it in english.runs.values()
    ]
    assert [it.wagon_hours for it in ukrainian.sections.values()] == [
        it.wagon_hours for it in english.sections.values()
    ]
    assert "помилок" in run("check", tmp_path / "uk.rail").output


@pytest.mark.parametrize("kind", ["day-graph", "suburban"])
def test_both_languages_start_from_the_same_figures(kind):
    english, ukrainian = (re.sub("#.*", "", starter(kind, it)) for it in Language)
    assert re.findall(r"\d+", english) == re.findall(r"\d+", ukrainian)


def test_the_library():
    assert "locomotive ВЛ80С" in run("library").output
    assert "locomotive" not in run("library", "wagons").output
    assert "rated_force = 50600 kgf" in run("library", "2te116").output
    assert "did you mean `freight4`" in run("library", "frieght4").output


def test_explain_a_code():
    assert run("explain", "rs302").output.startswith("RS302: ")
    assert run("explain", "RS999").exit_code == 2


def test_watch_builds_again_when_a_table_or_the_file_is_saved(tmp_path, monkeypatch):
    file, table = tmp_path / "x.rail", tmp_path / "t.csv"
    file.write_text('line l { profile from "t.csv" }')
    saves = [
        lambda: table.write_text("length [m];grade [permille]\n900;1"),
        lambda: file.write_text("line l {"),
    ]

    def notices(_folders, _stop):
        if not saves:
            raise KeyboardInterrupt
        yield saves.pop(0)()

    monkeypatch.setattr(file_watcher, "_notices", notices)
    result = run("build", file, "--out", tmp_path / "out", "--watch")
    missing, built, broken, _rest = result.output.split("waiting for a change")
    assert ("RS001" in missing, "report.html" in built, "RS104" in broken) == (True, True, True)
    assert result.exit_code == 0


@pytest.mark.parametrize("command", sorted(main.commands.keys() - {"lsp"}))
def test_help_has_examples(command):
    assert f"  railspec {command}" in run(command, "--help").output.partition("Examples:")[2]


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
def test_a_chain_of_formulas_survives_an_old_console(tmp_path, encoding):
    run("new", tmp_path / "x.rail")
    command = [sys.executable, "-m", "railspec", "explain", tmp_path / "x.rail", "freight.mass"]
    done = subprocess.run(
        command, capture_output=True, check=True, env={**os.environ, "PYTHONIOENCODING": encoding}
    )
    assert "2ТЭ116.mass" in done.stdout.decode(encoding)
    assert b"?" not in done.stdout


def test_redirected_output_is_utf_8_whatever_the_code_page(tmp_path):
    (tmp_path / "x.rail").write_text("let a = = 1")
    narrow = {**os.environ, "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    narrow.pop("PYTHONIOENCODING", None)
    command = [sys.executable, "-m", "railspec", "check", tmp_path / "x.rail", "--lang", "uk"]
    assert "1 помилка" in subprocess.run(command, capture_output=True, env=narrow).stdout.decode()


def test_on_windows_only_stars_and_question_marks_are_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("в1.rail", "в[1].rail", "в[1] copy.rail"):
        (tmp_path / name).touch()
    assert list(with_wildcards(["в[1].rail", "в[12].rail", "a=2*3"])) == [
        "в[1].rail",
        "в[12].rail",
        "a=2*3",
    ]
    assert list(with_wildcards(["в?.rail", "в[1]*"])) == ["в1.rail", "в[1] copy.rail", "в[1].rail"]


def test_a_report_that_is_open_in_word_is_named(tmp_path, monkeypatch):
    run("new", tmp_path / "x.rail")
    arguments = "build", tmp_path / "x.rail", "--out", tmp_path
    run(*arguments)
    replace = os.replace

    def locked(old, new):
        if "report.html" in (os.path.basename(old), os.path.basename(new)):  # noqa: PTH119
            raise PermissionError(13, "it is in use", str(old), None, str(new))
        replace(old, new)

    monkeypatch.setattr(os, "replace", locked)
    assert f"cannot write `{tmp_path / 'report.html'}`" in run(*arguments).output


@pytest.mark.parametrize("command", ["", *sorted(main.commands)])
def test_help_comes_in_ukrainian(command):
    text = run(*command.split(), "--help", "--lang", "uk").output
    assert text == run("--lang=uk", *command.split(), "-h").output
    assert text.startswith("Використання:")
    assert not {"Options:", "Examples:", "Commands:", "the", "and", "By"} & set(text.split())


def test_a_lesson_comes_in_ukrainian():
    title, text, *_rest = run("explain", "RS302", "--lang", "uk").output.split("\n\n")
    assert all(set("аеиіо") & set(it) and " the " not in it for it in (title, text))


def test_pygments_finds_the_lexer():
    assert get_lexer_for_filename("x.rail").name == "railspec"


@pytest.mark.parametrize(("typed", "slack"), [("2,5", 2.5), ("5%", 5), ("101", None), ("x", None)])
def test_the_slack_is_read_as_people_type_it(monkeypatch, typed, slack):
    asked = []

    def fit(*paths, **options):
        asked.append(options["slack"])
        return railspec.Outcome(())

    monkeypatch.setattr("railspec.api.fit", fit)
    status = run("fit", __file__, "--out", "x.rail", "--slack", typed).exit_code
    assert (status, asked) == ((0, [slack]) if slack else (2, []))
