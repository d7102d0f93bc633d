import re

import attrs
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from railspec.cli import main
from railspec.core.diagnostics import Log
from railspec.core.source import SourceFile, Span
from railspec.syntax.formatter.printer import tidy
from railspec.syntax.parser import parse, scan
from tests.helpers import ROOT, SPECS

OWN = sorted(
    p
    for f in ("examples", "stdlib", "railspec/tools/new/en", "railspec/tools/new/uk")
    for p in (ROOT / f).glob("*.rail")
)
SOURCES = [path.read_text(encoding="utf-8") for path in sorted([*SPECS.glob("*"), *OWN[:6]])]


def formatted(text):
    return tidy(SourceFile("x.rail", text), Log())


def tree(text):
    def bare(part):
        if isinstance(part, Span):
            return None
        if isinstance(part, tuple):
            return [bare(item) for item in part]
        if attrs.has(type(part)):
            return type(part), bare(attrs.astuple(part, recurse=False))
        return part

    return bare(parse(SourceFile("x.rail", text), Log()).declarations)


def test_the_one_style():
    messy = """

# Heading
let   a=-2*( 3m+max(1 m,2m) ) ^ 2#why
line l"x"
{ speed_limit=80km/h


\t\tprofile{

850m at 0‰ station А   # first
# between
12 500 m at +10,5 ‰ curve radius 800 m angle 24 ° station "Б  в"{axis=1 km} #second

}
ground=table{
chainage[m]|elevation[m]
0|-1
13350|-
}}
section s{flows{
5 from А to Бір cargo ліс
12 empty from Бір to А
}}
require l . elements [ 1 ].length - 1 m>[1 ,2][1]"""
    assert (
        formatted(messy)
        == """\
# Heading
let a = -2 * (3 m + max(1 m, 2 m))^2  #why
line l "x" {
  speed_limit = 80 km/h

  profile {
       850 m at     0 ‰  station А  # first
    # between
    12 500 m at +10,5 ‰  curve radius 800 m angle 24°  station "Б  в" { axis = 1 km }  #second
  }
  ground = table {
    chainage [m] | elevation [m]
    0            | -1
    13350        | -
  }
}
section s {
  flows {
     5       from А   to Бір cargo ліс
    12 empty from Бір to А
  }
}
require l.elements[1].length - 1 m > [1, 2][1]
"""
    )


@pytest.mark.parametrize(
    "text",
    ["", "# only\n", "let a = 5 m ^2\n", "let a = 1 - -2\n", "let a = [\n  1,  # one\n  2\n]\n"],
)
def test_what_is_tidy_stays(text):
    assert formatted(text) == text


@pytest.mark.parametrize("path", OWN, ids=lambda path: path.stem)
def test_our_own_files_are_tidy(path):
    text = path.read_text(encoding="utf-8")
    assert formatted(text) == text


@given(st.sampled_from(SOURCES), st.randoms(use_true_random=True))
def test_it_keeps_meaning_and_comments_and_is_idempotent(text, random):
    tokens = [token for line in scan(SourceFile("", text)) for token in line]
    for token in reversed(tokens):
        end = token.span.end
        if text[end : end + 1] == " " and random.random() < 0.3:
            text = text[:end] + random.choice(["  ", "\t", "\u00a0 "]) + text[end:]
        elif text[end : end + 1] == "\n" and random.random() < 0.3:
            text = text[:end] + random.choice([" ", "\n\n", "#a { b", "\n   # c | d"]) + text[end:]
    once = formatted(text)
    assert once != text
    assert tree(once) == tree(text)
    assert re.findall(r"#.*\S", once) == re.findall(r"#.*\S", text)
    assert formatted(once) == once


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_a_file_keeps_its_encoding_and_line_ends(tmp_path, encoding):
    path = tmp_path / "x.rail"
    path.write_bytes("let  ухил=5‰\r\n".encode(encoding))
    assert CliRunner().invoke(main, ["fmt", "--check", str(path)]).exit_code == 1
    assert CliRunner().invoke(main, ["fmt", str(path)]).exit_code == 0
    assert path.read_bytes() == "let ухил = 5 ‰\r\n".encode(encoding)
    assert CliRunner().invoke(main, ["fmt", "--check", str(path)]).exit_code == 0


@pytest.mark.parametrize(
    "data", [b"line  l { a = 1", "let  a = 1 # довгий текст ".encode() + b"\xff"]
)
def test_a_file_that_cannot_be_read_is_left_untouched(tmp_path, data):
    path = tmp_path / "x.rail"
    path.write_bytes(data)
    assert CliRunner().invoke(main, ["fmt", str(path)]).exit_code == 1
    assert path.read_bytes() == data


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"], ids=ascii)
@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=ascii)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-be"])
def test_a_file_keeps_its_encoding_its_line_ends_and_its_mode(tmp_path, encoding, mark, ending):
    mark = "\ufeff" if "32" in encoding else mark
    path = tmp_path / "x.rail"
    path.write_bytes(f"{mark}let  а=1{ending}let b=2{ending}".encode(encoding))
    path.chmod(0o640)
    mode = path.stat().st_mode
    assert CliRunner().invoke(main, ["fmt", str(path)]).exit_code == 0
    assert path.read_bytes() == f"{mark}let а = 1{ending}let b = 2{ending}".encode(encoding)
    assert (path.stat().st_mode, list(tmp_path.iterdir())) == (mode, [path])


def test_a_read_only_file_is_left_as_it_is(tmp_path):
    path = tmp_path / "x.rail"
    path.write_text("let  a=1")
    path.chmod(0o444)
    result = CliRunner().invoke(main, ["fmt", str(path)])
    assert (result.exit_code, path.read_text()) == (1, "let  a=1")
    assert "read-only" in result.output
