"""A table as people really save it gives what the same rows give in `.rail`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import railspec
from tests.helpers import clean, codes, line, shown
from tests.inputs.tables.samples import (
    HEADER,
    ROWS,
    assert_reads_as,
    check_with,
    delimited,
    save,
)

MANUAL = """\
Таблиця 1.2 – Поздовжній профіль дільниці А–Б;;;;;;
;;;;;;
№ елемента;Довжина елемента S, м;Ухил i, ‰;Криві;;;Примітка
;;;Радіус кривої R, м;Довжина кривої Sкр, м;Кут;
1;2;3;4;5;6;7
1;1 250;0,0;–;–;–;Станція А
2;600;+ 1,1;800;450;-;
;;;;;;
3;2\u00a0100;−4,5;1 200;—;24°15′;міст
4;900;0;;;;ст. Б
Разом;4 850;;;;;
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_delimiters_and_line_ends(tmp_path, encoding, delimiter, end):
    text = delimited([HEADER, *ROWS], delimiter, end)
    assert_reads_as(check_with(tmp_path, text.encode(encoding)))


def test_a_table_as_a_manual_prints_it(tmp_path):
    assert_reads_as(check_with(tmp_path, MANUAL))


@pytest.mark.parametrize(
    "headings",
    [
        "Длина элемента S, м|Уклон i, ‰|Радиус кривой R, м|Длина кривой Sкр, м|Угол, град|Станция",
        "ДОВЖИНА, М|КРУТИЗНА, ‰|РАДІУС, М|ДОВЖИНА КРИВОЇ, М|КУТ, °|СТАНЦІЯ",
        "Length (m)|Gradient (‰)|Radius (m)|Curve length (m)|Angle (deg)|Station",
        "length [m]|grade [‰]|radius [m]|curve [m]|angle [°]|station",
        "S, м|i, %о|R, м|Sкр, м|α, °|Роздільний пункт",
        "Довжина\nелемента, м|Ухил,\n‰|Радіус, м|Довжина\nкривої, м|Кут повороту, °|Станції",
    ],
)
def test_headings_in_three_languages(tmp_path, headings):
    outcome = check_with(tmp_path, [headings.split("|"), *ROWS])
    assert not outcome.diagnostics, shown(outcome)
    assert_reads_as(outcome)


def test_a_heading_without_a_unit_takes_the_usual_one_and_says_so(tmp_path):
    outcome = check_with(tmp_path, [["Довжина", "Ухил", *HEADER[2:]], *ROWS])
    assert_reads_as(outcome)
    assert "`Довжина`: m" in outcome.diagnostics[0].message


def test_lengths_in_kilometres(tmp_path):
    rows = [[length / 1000, *rest] for length, *rest in ROWS]
    assert_reads_as(check_with(tmp_path, [["Довжина, км", *HEADER[1:]], *rows]))
    assert "RS309" in codes(check_with(tmp_path, [["Довжина", *HEADER[1:]], *rows]))


@given(order=st.permutations(range(8)))
def test_columns_in_any_order_among_others(tmp_path_factory, order):
    grid = [[*HEADER, "Відмітка, м", "Приведений ухил, ‰"], *([*row, 131.5, 7] for row in ROWS)]
    shuffled = [[row[n] for n in order] for row in grid]
    source = 'line l { profile from "t.csv" { ignore = ["Відмітка, м", "приведений ухил, ‰"] } }'
    assert_reads_as(check_with(tmp_path_factory.mktemp("order"), shuffled, source))


@pytest.mark.parametrize("station", ["Станція А", "ст. А", "Station А", "ст.А", "станция «А»"])
def test_a_station_among_the_remarks(tmp_path, station):
    outcome = check_with(tmp_path, [[*HEADER[:2], "Примітка"], [800, 0, station]])
    assert_reads_as(outcome, line([(800, 0, "station А")]))


def test_the_mixed_column_of_radius_or_angle(tmp_path):
    header = [*HEADER[:2], "Радіус кривої R, м або кут", "Довжина кривої Sкр, м"]
    rows = [[900, 1, 800, 600], [900, 2, 28, 650], [900, 3, "52°", 700]]
    outcome = check_with(tmp_path, [header, *rows])
    curves = ("800 m length 600 m", "650 m angle 28°", "700 m angle 52°")
    assert_reads_as(outcome, line([(900, n, "curve radius", c) for n, c in enumerate(curves, 1)]))
    assert "rows 3, 4" in shown(outcome)


@pytest.mark.parametrize(
    ("first", "second", "doubted"), [(160, 650, True), (450, 400, False), (500, 650, False)]
)
def test_a_degree_sign_that_a_scan_made_a_zero(tmp_path, first, second, doubted):
    outcome = check_with(tmp_path, [HEADER[:4], [900, 1, first, second]])
    assert ("may be a scan of" in shown(outcome)) == doubted


@pytest.mark.parametrize("name", ["t.xlsx", "t.xls", "t.ods"])
def test_workbooks_and_their_sheets(tmp_path, name):
    as_text = [[str(cell).replace(".", ",") for cell in row] for row in ROWS]
    sheets = {"Титул": [["Звіт"]], "Профіль": [HEADER, *ROWS], "Текст": [[""], HEADER, *as_text]}
    save(tmp_path / name, sheets)

    def read(choice):
        return check_with(tmp_path, None, f'line l {{ profile from "{name}" {choice} }}')

    assert_reads_as(read("sheet Профіль"))
    assert_reads_as(read('sheet "текст"'))
    assert "`Профіль`, `Текст`" in shown(read(""))
    assert "did you mean `Профіль`" in shown(read("sheet Профиль"))


def test_every_other_table_can_come_from_a_file(tmp_path):
    def engine(effort):
        return (
            f"locomotive e like 2ТЭ116 {{ tractive_effort {effort} }}\n"
            + line([(4000, 3)])
            + "train t { locomotive = e; wagons 30 of freight4; line = l }\nrun r { train = t }"
        )

    rows = [["Швидкість V, км/год", "Сила тяги Fк, кН"], [0, 700], ["24,2", 496], [100, 130]]
    written = "= table { speed [km/h] | force [kN]; 0 | 700; 24.2 | 496; 100 | 130 }"
    outcome = check_with(tmp_path, rows, engine('from "t.csv"'))
    assert outcome.runs["r"].running_time == clean(engine(written)).runs["r"].running_time


def test_ground_levels_by_pickets(tmp_path):
    rows = [["ПК", "Відмітка землі, м", "Проєктна відмітка, м"], [0, 99, 1], ["ПК 9+50", 104, 1]]
    levels = "= table { chainage [m] | elevation [m]; 0 | 99; 950 | 104 }"

    def source(ground):
        return line([(950, 3)], f"start_elevation = 100 m; ground {ground}")

    assert_reads_as(
        check_with(tmp_path, rows, source('from "t.csv" { ignore = [C] }')), source(levels)
    )


def test_import_writes_the_same_as_tidy_rail(tmp_path):
    (tmp_path / "l.csv").write_text(MANUAL, encoding="utf-16")
    outcome = railspec.import_files([tmp_path / "l.csv"], tmp_path / "l.rail")
    assert outcome.files[0].read_text(encoding="utf-8").splitlines()[2:] == [
        "line l {",
        "  profile {",
        "    1250 m at    0 ‰  station А",
        "     600 m at +1.1 ‰  curve radius 800 m length 450 m",
        "    2100 m at -4.5 ‰  curve radius 1200 m angle 24.25°",
        "     900 m at    0 ‰  station Б",
        "  }",
        "}",
    ]
    assert_reads_as(railspec.check(outcome.files[0]))


def test_import_of_flows(tmp_path):
    rows = [
        ["Звідки", "Куди", "Вантаж", "Вагонів"],
        ["ст. А", "б", "ліс", 7],
        ["б", "А", "порожні", 7],
    ]
    (tmp_path / "f.csv").write_text(delimited(rows), encoding="utf-8")
    (written,) = railspec.import_files([tmp_path / "f.csv"], tmp_path / "f.rail").files
    words = " ".join(written.read_text(encoding="utf-8").split())
    assert "7 from А to б cargo ліс 7 empty from б to А" in words


def test_import_never_overwrites_unasked(tmp_path):
    table, out = tmp_path / "l.csv", tmp_path / "l.rail"
    table.write_text(MANUAL, encoding="utf-8")
    out.write_text("mine")
    assert codes(railspec.import_files([table], out)) == ["RS007"]
    assert codes(railspec.import_files([table], table, overwrite=True)) == ["RS007"]
    assert out.read_text() == "mine"
    assert railspec.import_files([table], out, overwrite=True).files == (out,)
