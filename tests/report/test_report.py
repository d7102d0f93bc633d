import json
import math
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import railspec
from railspec.compiler import compile_source
from railspec.core import expressions
from railspec.core.diagnostics import Log
from railspec.core.expressions import Constant, Operation
from railspec.core.source import SourceFile
from railspec.report import notation
from railspec.report.compose import compose
from railspec.report.document import Calculation
from railspec.report.html import mathml
from tests.helpers import ROOT, SPECS, STD, codes, line

EXAMPLE = ROOT / "examples" / "district.rail"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("district")
    assert railspec.build(EXAMPLE, folder).ok
    return folder


def test_the_page_stands_alone_and_its_links_lead_somewhere(built):
    page = Page(built / "report.html")
    assert not page.tags & {"script", "link", "img"}
    assert len(set(page.values("id"))) == len(page.values("id"))
    # `#closed` has no target, so that closing the contents does not scroll the page.
    targets = {href.removeprefix("#") for href in page.values("href")}
    assert targets - set(page.values("id")) == {"closed"}
    order = [
        page.text.rindex(title)
        for title in ("Contents", "Introduction", "Conclusions", "References", "Source files")
    ]
    assert order == sorted(order)


def test_the_figures_are_kept(built):
    names = {path.name for path in (built / "figures").iterdir()}
    for diagram in ("zone-schedule", "pickup-scheme"):
        assert {f"district.{diagram}.dot", f"district.{diagram}.svg"} <= names
    assert {
        "valley.profile.svg",
        "freight.forces.svg",
        "freight.braking.svg",
        "back.speed.svg",
    } <= names


def test_results_json_has_the_names_of_require(built):
    stored = json.loads((built / "results.json").read_text(encoding="utf-8"))
    assert (stored["schema"], stored["diagnostics"]) == (1, [])
    results = stored["results"]
    assert [results[name]["kind"] for name in ("valley", "freight", "back")] == [
        "line",
        "train",
        "run",
    ]
    assert results["valley"]["length"] == {"value": 42100, "unit": "m"}
    assert results["freight"]["fits"] is True
    exact = railspec.check(EXAMPLE).runs["back"].running_time
    assert results["back"]["running_time"] == {"value": exact, "unit": "min"}
    train = results["district"]["timetable"][0]
    assert (train["number"], train["kind"], train["direction"]) == (3401, "pickup", "odd")
    assert {"station", "arrival", "departure"} <= train["stops"][1].keys()


def test_the_same_input_gives_the_same_bytes(built, tmp_path):
    for path in railspec.build(EXAMPLE, tmp_path).files:
        assert path.read_bytes() == (built / path.relative_to(tmp_path)).read_bytes()


def printed_value(markup):
    """Work out MathML as a reader would, from what is printed alone."""
    from xml.etree import ElementTree

    def text(node):
        parts = [text(child) for child in node]
        shapes = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msqrt": "(({})**0.5)"}
        return (
            shapes[node.tag].format(*parts) if node.tag in shapes else node.text or "".join(parts)
        )

    source = "".join(text(ElementTree.fromstring(part)) for part in markup)
    functions = {
        f.__name__: lambda degrees, f=f: f(math.radians(degrees)) for f in (math.tan, math.cos)
    }
    return eval(source.replace("−", "-").replace("·", "*"), functions)


@pytest.mark.parametrize(
    "path",
    sorted([*EXAMPLE.parent.glob("*.rail"), *SPECS.glob("*.rail")]),
    ids=lambda path: path.stem,
)
def test_the_printed_numbers_give_the_printed_result(path):
    document = compose(
        compile_source(SourceFile(path.name, path.read_text(encoding="utf-8"), path.parent), Log())
    )
    steps = [block.step for block in document.blocks() if isinstance(block, Calculation)]
    assert steps or path.stem == "route", "which has nothing to calculate until it is traced"
    for step in steps:
        numbers = (notation.sides(step) or [step.formula.body])[-1]
        last_digit = 1 if abs(step.value) >= 1000 else 0.1 if abs(step.value) >= 100 else 0.01
        assert printed_value(mathml.terms(numbers, "")) == pytest.approx(
            notation.rounded_result(step), rel=1.5e-3, abs=1.5 * last_digit
        )
        assert step.formula.provenance is not None


trees = st.recursive(
    st.sampled_from([-3, -2, 2, 5, 7]).map(Constant),
    lambda inner: (
        st.builds(Operation, st.sampled_from("+-*"), st.tuples(inner, inner))
        | st.builds(Operation, st.just("negate"), st.tuples(inner))
        | st.builds(Operation, st.sampled_from("^/"), st.tuples(inner, st.just(Constant(2))))
    ),
    max_leaves=6,
)


@given(trees)
def test_brackets_are_printed_wherever_they_matter(tree):
    assert printed_value(mathml.terms(tree, "")) == pytest.approx(expressions.evaluate(tree, {}))


def test_a_failed_design_is_written_with_its_findings_first(tmp_path):
    text = (
        STD
        + line([(500, 0), (9000, 20)])
        + "train t { line = l; locomotive = ВЛ8; wagons 50 of freight4 }\nrun r { train = t }"
    )
    assert "RS506" in codes(railspec.build_text(text, tmp_path))
    page = Page(tmp_path / "report.html").text
    assert page.index("stalls at") < page.index("The calculation keeps every digit")
    stored = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    assert stored["results"]["r"]["running_time"] is None


def test_names_come_out_as_typed_and_steer_no_path(tmp_path):
    name = "../<script>&amp; \\\\ {x} {{ 1 }}"
    text = STD + line([(500, 0, f'station "{name}"')], name=f'"{name}" "<i>t</i>"')
    text += line([(5, 0)], name="CON") + line([(5, 0)], name="con")
    outcome = railspec.build_text(text, tmp_path / "out")
    page = Page(tmp_path / "out" / "report.html")
    assert "script" not in page.tags
    assert name.replace("\\\\", "\\") + "”: <i>t</i>" in page.text
    drawn = [path for path in outcome.files if path.suffix == ".svg"]
    assert {path.parent for path in drawn} == {tmp_path / "out" / "figures"}
    assert len({path.name.casefold() for path in drawn}) == 3
    assert not any(re.match(r"con\.", path.name, re.I) for path in drawn)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_source_that_is_not_understood_leaves_an_earlier_build_whole(tmp_path):
    railspec.build_text(line([(500, 0)]), tmp_path)
    before = contents(tmp_path)
    assert not railspec.build_text(line(["600 at 0 ‰"]), tmp_path).files
    assert contents(tmp_path) == before


def test_a_file_that_cannot_be_replaced_leaves_an_earlier_build_whole(tmp_path, monkeypatch):
    railspec.build_text(line([(500, 0)]), tmp_path)
    before, replace = contents(tmp_path), Path.replace

    def locked(path, target):
        if path.name == "results.json":
            raise PermissionError(13, "the file is in use")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    outcome = railspec.build_text(line([(900, 1)]) + line([(1000, 0)], name="more"), tmp_path)
    assert codes(outcome) == ["RS003"]
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("lang", "caption"), [("en", "Route “way”"), ("uk", "Траса «way»")])
def test_the_attributes_of_a_route_are_among_the_inputs(tmp_path, lang, caption):
    route = """route way {
      greatest_height = 12 m
      station A { east = 0 m; north = 0 m }
      station B { east = 900 m; north = 0 m }
    }
    """
    railspec.build_text(route + line([(900, 1)], "route = way"), tmp_path, lang=lang)
    assert caption in Page(tmp_path / "report.html").text
