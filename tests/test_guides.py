"""A reader who follows a guide gets what it says."""

import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from railspec.cli import main
from railspec.tools import new
from tests.guides import FOLDER, GUIDES

INDEX = (FOLDER / "README.md").read_text(encoding="utf-8")
each_guide = pytest.mark.parametrize("guide", GUIDES, ids=str)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(main, arguments)


def with_title_page(guide):
    """The index says what to add to the `report` that ends each source."""
    english, ukrainian = re.findall(r"(?s)```rail\nreport {\n(.*?)```", INDEX)
    return guide.source.removesuffix("}\n") + (ukrainian if guide.language == "uk" else english)


def result(results, name):
    for key in re.findall(r"\w+", name):
        results = results[int(key) - 1 if key.isdigit() else key]
    return results["value"] if isinstance(results, dict) else results


def section(note, number):
    level = "#" * (2 + number.count("."))
    return re.search(rf"(?ms)^{level} {re.escape(number)} .*?\n(.*?)^#{{2,{len(level)}}} ", note)[1]


@each_guide
def test_the_commands_write_a_note_with_the_quoted_results(guide):
    (_, *start), *commands = guide.commands
    assert run(*start).exit_code == 0
    (file,) = Path().glob("*.rail")
    file.write_text(with_title_page(guide), encoding="utf-8")
    assert run("fmt", "--check", file.name).exit_code == 0
    for _, command, *arguments in commands:
        if command == "build":
            arguments[-1] += ",md,json"
        answer = run(command, *arguments, *["--strict"] * (command != "explain"))
        assert answer.exit_code == 0, answer.output

    folder = Path("build", file.stem)
    assert f"`build\\{file.stem}`" in guide.text
    assert (folder / "report.docx").exists()
    note = (folder / "report.md").read_text(encoding="utf-8").replace("{,}", ",")
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))["results"]
    assert len(guide.results) == len(re.findall(r"(?m)` \|$", guide.text)) > 0
    for printed, number, name in guide.results:
        quoted = printed.replace(",", ".").replace("−", "-")
        half_a_digit = 0.5001 * 10 ** -len(quoted.partition(".")[2])
        assert result(results, name) == pytest.approx(float(quoted), abs=half_a_digit), name
        assert printed in section(note, number), name


@each_guide
def test_a_mistake_gets_the_quoted_message(guide):
    assert guide.mistakes
    for wrong, right, message in guide.mistakes:
        assert guide.source.count(right) == 1
        Path("wrong.rail").write_text(guide.source.replace(right, wrong), encoding="utf-8")
        answer = run("check", "wrong.rail").output
        for line in message.splitlines():
            assert line.strip() in answer


@each_guide
def test_a_guide_has_a_small_picture(guide):
    assert guide.picture.stat().st_size < 80_000, "run: python -m tests.pictures"


@each_guide
def test_a_guide_begins_with_its_own_starter(guide):
    start = guide.commands[0]
    kind = start[start.index("--kind") + 1] if "--kind" in start else new.STARTERS[0]
    assert kind == guide.path.stem


def test_every_starter_has_a_guide_and_the_index_has_each_in_both_languages():
    names = {guide.path.stem for guide in GUIDES}
    assert names == {path.stem for path in Path(*new.__path__).glob("en/*.rail")}
    for name in names:
        assert f"]({name}.md)" in INDEX
        assert f"](uk/{name}.md)" in INDEX
