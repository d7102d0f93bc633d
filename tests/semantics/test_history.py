"""After an edit, a compilation that keeps what it can must equal one that starts from nothing."""

import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markupsafe import Markup

from railspec.compiler import compile_file, compile_source
from railspec.core.diagnostic_text import render
from railspec.core.diagnostics import Log
from railspec.core.i18n import Language, speaking
from railspec.core.records import to_json
from railspec.core.source import SourceFile
from railspec.lsp import hover
from railspec.lsp.analysis import Analysis
from railspec.report.formats import live_html
from railspec.semantics.history import History
from tests.helpers import NAMED_IN_A_TABLE, NAMING_TABLE, SPECS, STD, line

TEXT = (
    STD
    + """let climb = 9 ‰
let weight = 3000 t
line a { norms = stn1995; category = III; ruling_grade = 8 ‰; useful_length = 850 m
  profile { 1500 m at 0 ‰ station А; 3000 m at climb; 1500 m at 0 ‰ station Б } }
line b { profile { 1500 m at 0 ‰ station В; 2000 m at 4 ‰; 1500 m at 0 ‰ station Г } }
line c like a { speed_limit = 60 km/h }
train t { line = a; locomotive = 2ТЭ116; wagons 100 % of freight4; mass = weight }
train u { line = b; locomotive = ВЛ80С; wagons 100 % of freight4 }
run r { train = t }
run s { train = u; stops = [2 km] }
report note { introduction = "It takes {{ s.running_time }}." }
require s.running_time < 20 min
"""
)
SOURCES = [
    TEXT,
    *((SPECS / f"{it}.rail").read_text("utf-8") for it in ("own_stock", "design_train")),
]


def compiled(text, history=None):
    return compile_source(SourceFile("x.rail", text), Log(), history)


def kept(before, after):
    history = History()
    old, new = compiled(before, history).results, compiled(after, history).results
    return " ".join(sorted(name for name in new if new[name] is old.get(name)))


@pytest.mark.parametrize(
    ("old", "new", "names"),
    [
        ("20 min", "21 min", "a b c r s t u"),
        ("It takes", "The run takes", "a b c r s t u"),
        ("9 ‰", "9,5 ‰", "b s u"),
        ("3000 t", "2500 t", "a b c s u"),
        ("[2 km]", "[2,5 km]", "a b c r t u"),
        ("2000 m at 4", "2000 m at 5", "a c r t"),
        ("require s", "let other = 1 m; require s", "a b c r s t u"),
        # `В` was the name of a station.
        ("require s", "let В = 1 m; require s", "a c r t"),
        # Every later line has a new number.
        ("line c", "\nline c", "a b"),
        # The train is now rated for both directions.
        ("train = t }", "train = t; from = Б; to = А }", "a b c s u"),
    ],
)
def test_only_what_an_edit_touches_is_calculated_again(old, new, names):
    assert TEXT.count(old) == 1
    assert kept(TEXT, TEXT.replace(old, new)) == names


def _all_of(text, history):
    analysis = Analysis(SourceFile("x.rail", text), {}, history)
    assert all(it.span.file is analysis.source for it in analysis.mistakes)
    compilation = analysis.compilation
    references = analysis.whole_program.module.references
    assert all(it.span.file is analysis.source for it in compilation.diagnostics)
    return (
        [(render(it), it.span.start, it.span.end) for it in compilation.diagnostics],
        [(name, to_json(result)) for name, result in compilation.results.items()],
        sorted((span.start, span.end, it.name, it.span.start) for span, it in references.items()),
        list(hover.row_ends(analysis)),
    )


def _edited(text, how, at):
    numbers = list(re.finditer(r"(?<= )\d+(?= )", text))
    number, lines = numbers[at % len(numbers)], text.split("\n")
    row = at % len(lines)
    if how in ("1", "25", "1200", "x"):
        return text[: number.start()] + how + text[number.end() :]
    lines[row : row + 1] = {
        "comment": [f"{lines[row]}  # a remark"],
        "indent": [f"  {lines[row]}"],
        "break": ["", lines[row]],
        "blank": [""],
        "twice": [lines[row]] * 2,
    }[how]
    return "\n".join(lines)


HOW = st.sampled_from(["1", "25", "1200", "x", "comment", "indent", "break", "blank", "twice"])


@settings(max_examples=settings().max_examples // 2)
@given(
    st.sampled_from(SOURCES), st.lists(st.tuples(HOW, st.integers(0, 999)), min_size=2, max_size=4)
)
def test_it_equals_a_fresh_compilation_after_any_edits(text, edits):
    history, states = History(), [text]
    for edit in edits:
        states.append(_edited(states[-1], *edit))
    for state in (*states, text):
        assert _all_of(state, history) == _all_of(state, None)


def test_the_page_equals_a_fresh_one_when_offsets_have_moved():
    def page(compilation):
        return live_html(compilation, lambda span: Markup(span.line if span else ""), Log())

    history, after = History(), TEXT.replace("use std.norms", "use std.norms  # for the line a")
    first = compiled(TEXT, history)
    second = compiled(after, history)
    assert second.results["a"] is first.results["a"] and second.diagnostics
    assert page(second) == page(compiled(after))


def test_a_saved_table_or_import_is_read_again(tmp_path):
    history, table, used = History(), tmp_path / "p.csv", tmp_path / "used.rail"
    (main := tmp_path / "x.rail").write_text(
        'use "used.rail"\nline a { profile from «p.csv» }\n'
        + line([(1000, "climb")]).replace("climb ‰", "climb")
    )

    def rises(grade, climb):
        table.write_text(f"length [m],grade [‰]\n1000,{grade}\n", encoding="utf-8")
        os.utime(table, (grade, grade))
        used.write_text(f"let climb = {climb} permille")
        results = compile_file(main, history).results
        return [it.end_elevation - it.start_elevation for it in results.values()]

    assert [rises(2, 3), rises(4, 3), rises(4, 5)] == [[2, 3], [4, 3], [4, 5]]


def test_a_name_in_a_table_s_cell_is_followed(tmp_path):
    history, main = History(), tmp_path / "x.rail"
    (tmp_path / "s.csv").write_text(NAMING_TABLE)
    masses = []
    for k in (28, 28, 56):
        main.write_text(NAMED_IN_A_TABLE.replace("28", str(k)), encoding="utf-8")
        masses.append(compile_file(main, history).results["t"].starting_mass)
    assert masses[0] == masses[1] > masses[2] == compile_file(main).results["t"].starting_mass


def test_a_new_block_s_mistake_in_a_kept_one_has_its_place():
    history = History()
    text = line([(6000, 0)], "limit 40 km/h from 5 km to 5.5 km")
    for state in (text, text + "line b like l { start_chainage = 100 km }"):
        assert _all_of(state, history) == _all_of(state, None)


def test_nothing_is_kept_from_another_language():
    history = History()
    compiled(TEXT, history)
    with speaking(Language.UK):
        assert _all_of(TEXT, history) == _all_of(TEXT, None)
