"""What is damaged, ambiguous or too large is refused, with its place."""

import datetime
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.core import limits
from tests.helpers import codes, shown
from tests.inputs.tables.samples import HEADER, ROWS, check_with, delimited, save
from tests.inputs.tables.test_forms import MANUAL

WORKBOOK = 'line l { profile from "t.xlsx" }'


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        (0, "ЗО", "write `30`"),
        (0, "1,250", "could be 1250 or 1.250"),
        (0, "12 50", "is not a number"),
        (0, "#REF!", "is not a number"),
        (0, "-600", "length"),
        (1, "04.мар", "is a date"),
        (1, "04.03.2026", "is a date"),
        (1, "", "write 0 for a level element"),
        (1, "4 km", "‰"),
        (3, "", "half of this curve"),
    ],
)
def test_a_damaged_cell_is_named_by_file_row_and_column(tmp_path, column, cell, cause):
    rows = [list(row) for row in ROWS]
    rows[1][column] = cell
    outcome = check_with(tmp_path, [HEADER, *rows])
    (fault,) = outcome.diagnostics
    assert fault.severity == "error"
    assert f"row 3, column {'ABCD'[column]}" in fault.message
    assert "t.csv" in shown(outcome)
    assert cause in shown(outcome)
    assert not outcome.lines


def test_a_grade_that_excel_turned_into_a_date(tmp_path):
    save(tmp_path / "t.xlsx", {"s": [HEADER, [900, datetime.date(2026, 3, 4)]]})
    (fault,) = check_with(tmp_path, None, WORKBOOK).diagnostics
    assert "row 2, column B" in fault.message
    assert "is a date" in fault.message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("length [m],grade [‰]\n900,4,5\n", "3 cells"),
        ("length [m];grade [‰];Ухил, ‰\n900;4;5\n", "several columns"),
        ("length [m];radius [m]\n900;400\n", "a profile by lengths, which also has `grade`"),
        ("length [ft];grade [‰]\n900;4\n", "unknown unit"),
        ("length [t];grade [‰]\n900;4\n", "cannot be in `t`"),
        ("length [m];grade [%]\n900;0,4\n", "per cent"),
        ("900;4\n800;5\n", "no row of headings"),
        ("length [m];grade [‰]\n", "no rows"),
        ("№;length [m];grade [‰]\n1;900;4\n2;800;1\nРазом;2000\n", "add up to 1700"),
        ('length [m];grade [‰];x\n900;4;"a\n800;1;\n700;1;\n600;2;\n', "never closed"),
        ("", "no row of headings"),
    ],
)
def test_a_table_that_could_be_misread(tmp_path, text, cause):
    assert cause in shown(check_with(tmp_path, text))


def test_a_norm_points_at_the_row_and_can_be_waived_there(tmp_path):
    rows = [HEADER, [2000, 1], [2000, 1, 300, 200]]
    source = 'line l {{ norms = dbn2008; category = II\n profile from "t.csv" {} }}'
    outcome = check_with(tmp_path, rows, source.format(""))
    (finding,) = (d for d in outcome.diagnostics if d.severity != "note")
    assert "t.csv:3" in shown(outcome)
    waiver = f'; waive {finding.code} row 3 "cramped"'
    waived = check_with(tmp_path, rows, source.format(waiver))
    assert all(d.severity == "note" for d in waived.diagnostics), shown(waived)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    outcome = check_with(tmp_path, MANUAL, 'line l { profile from "t.cvs" }')
    assert codes(outcome) == ["RS001"]
    assert "t.csv" in shown(outcome)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"1" * (limits.FILE_BYTES + 1), "larger than"),
        (lambda: b"1\n" * (limits.LINES + 1), "lines"),
        (lambda: b"1;" * (limits.COLUMNS + 1), "columns"),
        (lambda: b"PK\x03\x04 and nothing more", "damaged"),
    ],
)
def test_limits_on_a_file(tmp_path, content, cause):
    assert cause in shown(check_with(tmp_path, content()))


def test_a_workbook_that_unpacks_to_too_much(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**21)
    assert "unpacks to more than" in shown(check_with(tmp_path, None, WORKBOOK))


def test_a_cell_in_the_far_corner(tmp_path):
    save(tmp_path / "t.xlsx", {"s": [HEADER, *[[]] * 200_000, [""] * 16_000 + [1]]})
    assert "reaches to row 200002" in shown(check_with(tmp_path, None, WORKBOOK))


def assert_answered(outcome):
    assert outcome.lines or not outcome.ok
    assert all(d.hint for d in outcome.diagnostics if d.severity == "error"), shown(outcome)


PIECES = [*HEADER, *MANUAL.replace("\n", ";").split(";"), "1e999", "0", "28", "°", "ПК 1+", '"']
cells = st.sampled_from(PIECES) | st.text(max_size=6) | st.floats().map(str)


@given(rows=st.lists(st.lists(cells, max_size=7), max_size=6), headed=st.booleans())
def test_generated_tables_get_an_answer(tmp_path_factory, rows, headed):
    text = delimited([HEADER] * headed + [[cell.replace("\0", "") for cell in r] for r in rows])
    assert_answered(check_with(tmp_path_factory.mktemp("made"), text))


@given(kind=st.sampled_from(["csv", "xlsx", "xls", "ods"]), data=st.data())
def test_mutated_files_get_an_answer(tmp_path_factory, kind, data):
    folder = tmp_path_factory.mktemp("mutated")
    if kind != "csv":
        save(folder / f"t.{kind}", {"s": [HEADER, *ROWS]})
    content = bytearray(MANUAL.encode() if kind == "csv" else (folder / f"t.{kind}").read_bytes())
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, 10_000)) % len(content)
        content[at : at + data.draw(st.integers(0, 4))] = data.draw(st.binary(max_size=4))
    assert_answered(check_with(folder, bytes(content)))
