import math
import re

import pytest
from click.testing import CliRunner

from railspec.cli import main
from railspec.compiler import compile_file, compile_source
from railspec.core.diagnostics import Log
from railspec.core.records import published
from railspec.core.source import SourceFile
from railspec.report.chains.chain import Chain
from railspec.report.chains.methods import OF_RESULTS, OF_SYMBOLS
from railspec.report.chains.plain_text import place
from railspec.report.chains.step_index import StepIndex, figures_of
from railspec.tools.explain.chain import explain
from tests.helpers import ROOT, SPECS, STD, line

# The same 12 twice, and the same 100 twice: a likeness must not pass for an origin.
TEXT = (
    STD
    + """locomotive e like 2М62 {
  mass = 100 t
  rated_speed = 12 km/h
}
wagon w like freight4 { gross = 100 t }
train freight {
  locomotive = e
  ruling_grade = 12 ‰
  wagons 100 % of w
}
"""
)


def ask(folder, *arguments, text=TEXT):
    (folder / "x.rail").write_text(text, encoding="utf-8")
    return CliRunner().invoke(main, ["explain", str(folder / "x.rail"), *arguments])


def test_the_chain_ends_at_the_lines_of_its_inputs(tmp_path):
    output = ask(tmp_path, "freight.rated_mass").output
    lines = dict(re.findall(r"(\S+(?: … \w+)?) = .*\n +.*x\.rail:(\d+), given", output))
    assert lines == {
        "e.mass": "3",
        "e.rated_speed": "4",
        "w.gross": "6",
        "freight.ruling_grade": "9",
        "freight … amount": "10",
    }
    assert "= 1.9 + 0.01 · 12 + 0.0003 · 12^2" in output
    assert re.search(r"std\.locomotives:\d+, ПТР \(1985\) \(quoted\)", output)


@pytest.mark.parametrize(
    "path",
    [
        ROOT / "examples" / "project.rail",
        ROOT / "examples" / "suburban.rail",
        SPECS / "pickup.rail",
    ],
    ids=lambda path: path.stem,
)
def test_every_figure_is_explained_and_the_printed_numbers_add_up(path):
    compilation, sums = compile_file(path), 0
    functions = {"tan": lambda angle: math.tan(math.radians(angle)), "sqrt": math.sqrt}
    for name, result in compilation.results.items():
        for key, field in published(type(result)).items():
            if isinstance(getattr(result, field.name), float):
                answer = explain(compilation, f"{name}.{key}", Log())
                assert answer.startswith(f"{name}.{key} = ")
                assert answer.count("\n") >= 1
                for numbers, value in re.findall(r"\n +  = (.*)\n +  = (\S+).*\n +formula", answer):
                    source = numbers.replace("·", "*").replace("^", "**").replace(";", ",")
                    assert eval(source, functions) == pytest.approx(float(value), 2e-3, 1e-2)
                    sums += 1
    assert sums or path.stem == "suburban"


@pytest.mark.parametrize(
    ("name", "status", "said"),
    [
        ("freight", 0, "rated_mass = "),
        ("freight.forces[1].resistance", 0, "N/kN"),
        ("freight.length", 0, "l_t = "),
        ("e.top_speed", 0, "std.locomotives:"),
        ("freight.mas", 1, "did you mean `mass`"),
        ("nobody.mass", 1, "unknown name"),
        ("freight.", 1, "RS101"),
        ("", 1, "RS101"),
    ],
)
def test_other_questions(tmp_path, name, status, said):
    result = ask(tmp_path, name)
    assert (result.exit_code, said in result.output) == (status, True), result.output


def test_every_ground_leads_somewhere():
    results = [
        result
        for name in ("project", "district")
        for result in compile_file(ROOT / "examples" / f"{name}.rail").results.values()
    ]
    ledger = StepIndex.of(results)
    paths = {p for it in (*OF_RESULTS.values(), *OF_SYMBOLS.values()) for p in it.paths.split()}
    blocks = [result.model for result in results]
    dead = {path for path in paths if not any(ledger.entries(it, path, it) for it in blocks)}
    assert dead <= {"momentum_element"}  # neither example has one that decides the mass


def test_the_chain_follows_let(tmp_path):
    text = (
        "let a = 500 m\nlet b = a * 2 + 50 m\nline l { useful_length = b; profile { 1 km at 0 ‰ } }"
    )
    for name in ("b", "l.useful_length"):
        output = ask(tmp_path, name, text=text).output
        assert re.search(
            r"b = a \* 2 \+ 50 m = 1050 m\n.*x.rail:2\n +a = 500 m\n.*x.rail:1", output
        )


def test_a_file_with_mistakes_shows_them(tmp_path):
    result = ask(tmp_path, "a", text="let a = 1 +")
    assert (result.exit_code, "RS101" in result.output) == (1, True)


def test_a_number_far_down_a_long_table_keeps_its_source():
    rows = [(500, 0, "station А"), *[(100, 1)] * 5, (4000, 9, "curve radius 700 m length 500 m")]
    text = (
        line([*rows, (900, 0, "station Б")])
        + "train t { line = l; locomotive = 2ТЭ116; wagons 100 % of freight4 }"
    )
    compilation = compile_source(SourceFile("x.rail", STD + text), Log())

    def chains(most_rows):
        index = StepIndex.of(compilation.results.values(), most_rows)
        return [
            list(Chain(index, compilation.program, place).entry(entry))
            for result in compilation.results.values()
            for entry in figures_of(result, result.model)
        ]

    assert "radius" in str(chains(None))
    assert chains(2) == chains(None)
