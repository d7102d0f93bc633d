"""The docs say what the product does."""

import re
import shutil
import typing

import attrs
import pytest

import railspec
from railspec.core.codes import Code
from railspec.core.records import published
from railspec.engine.calculator import RESULT_TYPES
from tests import generated
from tests.guides import GUIDES, Guide
from tests.helpers import ROOT, shown

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
}


def samples(language):
    return [
        pytest.param(sample, id=f"{path.stem}-{number}")
        for path, text in PAGES.items()
        if Guide(path) not in GUIDES  # those have tests of their own
        for number, sample in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S), 1)
    ]


@pytest.mark.parametrize("sample", samples("rail"))
def test_a_rail_sample_passes(sample):
    outcome = railspec.check_text(sample, name=ROOT / "examples" / "sample.rail")
    assert not [d for d in outcome.diagnostics if d.severity != "note"], shown(outcome)


@pytest.mark.parametrize("sample", samples("python"))
def test_a_python_sample_prints_what_its_comments_say(sample, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(sample, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", sample)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples").glob("*.rail")), ids=lambda path: path.stem
)
def test_an_example_builds_with_the_findings_that_its_comments_name(path, tmp_path):
    outcome = railspec.build(path, tmp_path)
    marked = {
        (number, code)
        for number, text in enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
        for code in re.findall(r"RS\d+", text.partition("#")[2])
    }
    found = {(d.line, d.code) for d in outcome.diagnostics if d.severity != "note"}
    assert found <= marked <= {(d.line, d.code) for d in outcome.diagnostics}, shown(outcome)
    assert outcome.files


@pytest.mark.parametrize("name", generated.FILES)
def test_a_generated_file_is_current(name):
    stored = (ROOT / name).read_text(encoding="utf-8")
    assert stored == generated.FILES[name](), "run: python -m tests.generated"


def test_every_code_is_listed():
    assert re.findall(r"^\| (RS\d+)", PAGES[ROOT / "docs" / "diagnostics.md"], re.M) == list(Code)


def result_names(kind, seen):
    if kind not in seen:
        seen.add(kind)
        for argument in typing.get_args(kind):
            yield from result_names(argument, seen)
        if isinstance(kind, type) and attrs.has(kind):
            if bases := [
                base for base in vars(kind).get("__orig_bases__", ()) if typing.get_args(base)
            ]:
                yield from result_names(bases[0], seen)
                return
            for name, field in published(kind).items():
                yield name
                yield from result_names(field.type, seen)


def test_every_result_is_documented():
    names = {name for kind in RESULT_TYPES.values() for name in result_names(kind, set())}
    assert "mode" in names
    assert names - set(re.findall(r"`(\w+)`", PAGES[ROOT / "docs" / "results.md"])) == set()


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (path.parent / target).exists(), (path.name, target)
