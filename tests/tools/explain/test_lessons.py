"""Every code has a lesson, whose example gives that code and whose mend takes it away."""

import re
import tomllib
from importlib import resources

import pytest
from attrs import fields_dict
from click.testing import CliRunner

from railspec.cli import main
from railspec.core.codes import Code
from railspec.tools.explain import lessons
from railspec.tools.explain.lessons import EXAMPLE, Lesson, lesson

every_code = pytest.mark.parametrize("code", Code, ids=str)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the result, the codes that were printed, and those of errors and warnings."""
    monkeypatch.chdir(tmp_path)

    def run(command, text, files, encoding="utf-8"):
        (tmp_path / EXAMPLE).write_text(text, encoding=encoding)
        for name, content in files.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
        found = re.findall(r"^(error|warning|note)\[(RS\d+)\]", result.output, re.MULTILINE)
        faults = {code for severity, code in found if severity != "note"}
        return result, {code for _severity, code in found}, faults

    return run


@every_code
def test_the_example_gives_its_code_and_no_other_fault(code, run):
    taught = lesson(code)
    result, printed, faults = run(taught.command, taught.example, taught.files, taught.encoding)
    assert code in printed, result.output
    assert faults <= {code}, result.output


@every_code
def test_the_mended_example_gives_neither_its_code_nor_any_fault(code, run):
    taught = lesson(code)
    result, printed, faults = run(taught.mended_command, taught.mended, taught.mended_files)
    assert code not in printed, result.output
    assert (faults, result.exit_code) == (set(), 0), result.output


@every_code
def test_a_lesson_has_a_title_and_a_few_sentences(code):
    taught = lesson(code)
    assert re.fullmatch(r"[A-Z].*[^.]", taught.title)
    assert 1 <= len(re.findall(r"\.(?: |$)", taught.text)) <= 4


def test_the_files_hold_each_code_once_and_no_key_that_would_be_ignored():
    tables = [
        entry
        for file in resources.files(lessons).iterdir()
        if file.name.endswith(".toml")
        for entry in tomllib.loads(file.read_text(encoding="utf-8")).items()
    ]
    assert sorted(code for code, _table in tables) == sorted(Code)
    for code, table in tables:
        assert set(table) <= {*fields_dict(Lesson), "mend"} - {"code"}, code
        assert not {"mend", "mended"} <= set(table), code
