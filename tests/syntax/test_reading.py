"""What people type, and how they save it, reads as it was meant."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark

import railspec
from railspec.core.source import SourceFile, Span
from railspec.model import kinds
from railspec.syntax import parser
from railspec.syntax.braces import KINDS
from railspec.syntax.errors.stop import Stop
from railspec.syntax.examples import EXAMPLES
from railspec.syntax.grammar import grammar_text
from railspec.syntax.parser import keywords
from railspec.syntax.tokens import Token, lines
from tests.helpers import SPECS, check, clean, codes, line, only, shown

LARK = Lark(grammar_text(), parser="lalr", lexer="basic")


@pytest.mark.parametrize(
    "claim",
    [
        "4,2 ‰ == 4.2 permille",
        "−3 m == 0 m - 3 m",
        "–3 m == -3m",
        "1\u00a0250\u00a0m == 1.25 km",
        "1 250,5 м == 1250.5 m",
        "\x1e3 m == -3 m",
        "\uf02d3 m == -3 m",
        "4,5·10³ == 4500",
        "count([1 km; 2 km]) == 2",
        "3000t == 3000 т",
        "70 км/год == 70 km/h",
        "70 км/ч == 70 km/h",
        "36 km/h == 10 m/s",
        "1 м/с² == 1 m/s^2",
        "15 Мт/год == 15 Mt/year",
        "2 год == 120 хв",
        "1 кВт·год == 3.6 MJ",
        "1 tf == 9.80665 kN",
        "ПК15+40 == 1540 m",
        "PK27+20,69 == 2720.69 m",
        "24°15' == 24.25 deg",
        "24°15′36″ == 24.26°",
        "2.5e-3 == 0.0025",
        "2 + 3 * 4 ^ 2 == 50",
        "-2^2 == -4",
        "2^3^2 == 512",
        "8 / 4 / 2 == 1",
        "2 × 3 == 6",
        "max(1, 5) == 5",
        "min(1 km, 900 m, 2 km) == 0.9 km",
        "abs(-4,5 ‰) == 4.5 ‰",
        "sqrt(3 m * 12 m) == 6 m",
        "count([1, 2,\n 3,]) == 3",
        "18 m / 2 km == 9 ‰",
        "9 ‰ * 2 km == 18 m",
        "1 km ≥ 1000 m",
        "«Київ» == “Київ”",
        '"a \\"b\\"" == «a "b"»',
    ],
)
def test_a_claim_holds_and_its_opposite_fails(claim):
    clean(f"require {claim}")
    only(f"require {claim.replace('==', '!=').replace('≥', '<')}", "RS701")


@pytest.mark.parametrize("word", sorted({*keywords(), *KINDS, "table", "north", "т", "h", "min"}))
def test_no_word_is_reserved(word):
    clean(
        f"let {word} = 850 m\n"
        + line([f"{word} at 0 ‰".replace("culvert", "(culvert)")], name="l0")
        + f"require {word} == 850 m"
    )
    rows = [(100, 0, f"station {word}"), (900, 1), (100, 0, "station 12")]
    clean(
        line(rows, name=word)
        + f"train t0 {{ line = {word}; locomotive = ВЛ10; wagons 1 of coach }}\n"
        + f"run r0 {{ train = t0; from = {word}; to = 12 }}\n"
        + f"require {word}.stations.{word}.chainage == 50 m"
    )


@pytest.mark.parametrize(
    "spelling", ["2ТЭ116", "2ТЕ116", "2TE116", "2te116", '"2ТЕ-116"', "«2тэ 116»"]
)
def test_a_series_answers_to_its_spellings(spelling):
    outcome = clean(f"train t {{ locomotive = {spelling}; mass = 0 t }}")
    assert outcome.trains["t"].length == 36


@pytest.mark.parametrize(
    "other",
    ["Кам’янка_й", "Камʼянка_й", '"Кам\'янка_й"', unicodedata.normalize("NFD", "Кам'янка_й")],
)
def test_names_are_compared_in_one_form(other):
    clean(line([(100, 0, "station Кам'янка_й")]) + f"require l.stations.{other}.chainage == 50 m")


@pytest.mark.parametrize("text", ["max(1,5)", "count([1,5])", "min(1,5 m, 2 m)"])
def test_a_comma_that_could_separate_is_an_error(text):
    only(f"let x = {text}", "RS105")


def test_braces_may_stand_on_lines_of_their_own():
    clean("line l\n{\n  profile\n  {\n    100 m at 0 ‰;\n  }\n}")


def test_a_profile_may_be_a_table_of_cells():
    text = "line l { profile = table { length [km] | grade [‰]; 1,5 | -2; 500 m | +3 } }"
    assert [(e.length, e.grade) for e in clean(text).lines["l"].elements] == [(1500, -2), (500, 3)]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
)
def test_any_way_of_saving(encoding, ending, tmp_path):
    path = tmp_path / "Лінія 1.rail"
    text = (SPECS / "own_stock.rail").read_text(encoding="utf-8")
    path.write_bytes(text.replace("\n", ending).encode(encoding))
    outcome = railspec.check(path)
    assert codes(outcome) == (["RS002"] if encoding == "cp1251" else [])
    assert list(outcome.lines["branch"].stations) == ["Нова Баварія", "Кам'янка"]


def test_a_file_that_is_not_text(tmp_path):
    (tmp_path / "book.rail").write_bytes(b"PK\x03\x04\x14\x00" + bytes(range(1, 250)))
    assert codes(railspec.check(tmp_path / "book.rail")) == ["RS001"]


SOURCES = [path.read_text(encoding="utf-8") for path in sorted(SPECS.glob("*.rail"))]
SCRAPS = st.sampled_from(
    [*'{}()[]|;,.=-^"\n', " 0 ", "1e999", " like ", " at ", " table ", "‰", "\x00", ""]
)


@given(
    st.sampled_from(SOURCES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), SCRAPS), min_size=1, max_size=4),
)
def test_a_damaged_file_gets_diagnostics_with_places(source, edits):
    for share, cut, scrap in edits:
        at = int(share * len(source))
        source = source[:at] + scrap + source[at + cut :]
    outcome = railspec.check_text(source)
    assert isinstance(shown(outcome), str)
    for diagnostic in outcome.diagnostics:
        assert 0 <= diagnostic.span.start <= diagnostic.span.end <= len(diagnostic.span.file.text)
        assert diagnostic.hint or diagnostic.severity == "note"


@given(st.lists(SCRAPS | st.sampled_from(SOURCES[0].split()) | st.text(max_size=3)).map("".join))
def test_the_quick_lexer_agrees_with_larks(text):
    source = SourceFile("", text)
    theirs = (
        Token(token.type, token.value, Span(source, token.start_pos, token.end_pos))
        for token in LARK.lex(source.text)
    )
    assert parser.scan(source) == list(lines(theirs))


def test_a_negative_chainage_without_spaces_is_no_station():
    text = "line l { start_chainage = -1 km; profile { 3000 m at 0 ‰ } }\n"
    text += "train t { locomotive = ВЛ10; wagons 20 of freight4; line = l }\n"
    assert (
        clean(text + "run r { train = t; from = -500m; to = 1km+200m }").runs["r"].distance == 1700
    )


@pytest.mark.parametrize(
    "text",
    [
        "let x = " + "(" * 5000 + "1" + ")" * 5000,
        "let x = 1" + " + 1" * 5000,
        "".join(f"let x{n} = x{n + 1}\n" for n in range(25 * 2)) + "let x50 = 1",
        "formula f0(V) = V + V\n"
        + "".join(f"formula f{n + 1}(V) = f{n}(f{n}(V))\n" for n in range(20)),
    ],
    ids=["brackets", "sum", "chain", "doubling"],
)
def test_what_is_too_deep_is_refused_once(text):
    only(text, "RS106")


def test_deeply_nested_blocks_are_refused_at_the_limit():
    def nested(depth):
        return check("line l { profile { 100 m at 0 ‰ }\n" + "a {" * depth + "}" * (depth + 1))

    assert codes(nested(29)) == ["RS207"]
    (refusal,) = nested(5000).diagnostics
    assert (refusal.code, refusal.line, refusal.column) == ("RS106", 3, 30 * len("a {"))


def test_the_parser_knows_every_kind_of_block():
    assert set(KINDS) == set(kinds.KINDS)


@pytest.mark.parametrize(
    ("row", "wanted"),
    [
        ("arc 420 m radius 800 m", "`left` or `right`"),
        ("arc 420 m lefft radius 800 m", "`left`"),
        ("point latitude 49°", "`longitude`"),
        ("point east 0 m north 0 m bearng 90°", "`bearing`"),
        ("arc 420 m left radius 800 m kant 90 mm", "`cant`"),
        ("straight 100 m waive RS606", "a text"),
    ],
)
def test_a_syntax_error_names_what_the_row_takes_there(row, wanted):
    message = only(line([(100, 0)], f"plan {{\n{row}\n}}"), "RS101").message
    assert message.startswith(f"expected {wanted}, but found")


def test_a_syntax_error_can_name_every_keyword_that_does_not_start_a_row():
    stop = Stop([], 0, {word.upper() for word in keywords()}, inside_block=True)
    assert set(keywords()) - set(stop.keywords) <= {*EXAMPLES, *KINDS}
