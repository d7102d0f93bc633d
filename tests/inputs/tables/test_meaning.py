"""A table that might be misread gives the right values, or says so. `//` starts a row."""

import pytest

import railspec
from railspec.core.diagnostics import Log
from railspec.inputs.tables.reading import read_table
from railspec.model.alignment import GroundPoint
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint
from railspec.semantics.program import lower_rows
from railspec.tools.importing.command import to_rail
from tests.helpers import line, shown
from tests.inputs.tables.reading import reading, saved
from tests.inputs.tables.samples import assert_reads_as, check_with

H = "Довжина, м;Ухил, ‰"
LEVEL = "Позначка, м"
CURVE = [(800, 4, "curve radius 800 m length 600 m")]
TWO = [(1000, 0), (800, 4)]
DOWN = [(1000, 5), (800, -4)]


def said(path):
    log = Log()
    to_rail([path], None, log)
    assert all(d.hint for d in log if d.severity != "note")
    return [f"{d.severity}: {d.message}" for d in log]


def records(folder, text, record):
    log = Log()
    rows = lower_rows(record, read_table(saved(folder, text), [record], log).rows, log)
    assert all(d.severity == "note" for d in log), [d.message for d in log]
    return rows


@pytest.mark.parametrize(
    ("text", "elements"),
    [
        (f"{H};Примітка//1000;0//800;4//1800;1,8;Разом", TWO),
        (f"№;{H}//1;1000;0//Разом;1000;0//2;800;4//Разом;800;4//Всього;1800", TWO),
        (f"№;{H}//1;2;3//1;1000;0//1;2;3//2;800;4", TWO),
        (f"№;{H}//1;2;3//1;1000;0//Продовження таблиці 1//1;2;3//2;800;4", TWO),
        (f"№;{H}//А;1;2//1;1000;0//2;800;4", TWO),
        (f"№;{H};Станція//1;2;3;5//1;1000;0//2;800;4", TWO),
        (f"{H}//1000;0//800;4//* за даними 2020 р.", TWO),
        (f"{H};Напрям//1000;5;підйом//800;4;спуск", DOWN),
        (f"{H};Напрям//1000;5;підйом//800;-4;спуск", DOWN),
        ("Довжина, м;Крутизна спуску, ‰;Підйом, ‰//1000;0;5//800;4;0", DOWN),
        (f"{H};//;підйом;спуск//1000;5;//800;;4", DOWN),
        ("Номер елемента;1;2//Довжина, м;1000;800//Ухил, ‰;0;4", TWO),
        ("Довжина (в кілометрах);Ухил, °/оо//1,0;0//0,8;4", TWO),
        (f"{H};R, м;L, м//800;4;800;600", CURVE),
        (f"{H};Криві;//;;R, м;L, м//800;4;800;600", CURVE),
        (f"{H};Радиус и длина кривой, м//800;4;800/600", CURVE),
        (f"{H};Радіус, м;Довжина кривої, м//1000;0;∞//800;4;пряма", TWO),
        (
            f"{H};Радіус, м;Кут повороту;//;;;град;хв//800;4;800;24;45",
            [(800, 4, "curve radius 800 m angle 24.75°")],
        ),
        (f"{H};Примітка//1000;0;міст через р. Ст. Оскіл//800;4;підхід до ст. Б", TWO),
        (
            f"{H};Примітка//1000;0;роз. Б//800;4;Р-д В",
            [(1000, 0, "station Б"), (800, 4, "station В")],
        ),
    ],
)
def test_a_profile_is_read_as_meant(tmp_path, text, elements):
    saved(tmp_path, text)
    assert_reads_as(check_with(tmp_path, None), line(elements))


@pytest.mark.parametrize(
    ("text", "profile"),
    [
        (f"{H};Примітка//1000;0//800;4;Сумма углов 30°", "1000@0 | 800@4"),
        (f"{H};Примітка//1000;0//800;4;всього 2 криві//1800;1,8;Разом", "1000@0 | 800@4"),
        (f"{H};//;туди;назад//1000;5;-5//800;-4;4", "1000@5 | 800@-4"),
        (f"{H};//;назад;туди//1000;-5;5//800;4;-4", "1000@5 | 800@-4"),
        (f"{H};Вертикальні криві;//;;R, м;K, м//1000;0//800;4;10000;40", "1000@0 | 800@4"),
        (f"{H};Радіус, м;Довжина перехідної кривої, м;Кут//800;4;800;100;30", "800@4 800:419"),
        (f"{H};Відмітка землі, м;Приведений ухил, ‰//800;4;131,5;7", "800@4"),
    ],
)
def test_what_only_looks_like_a_field_is_left_out_and_told(tmp_path, text, profile):
    read = reading(tmp_path, text)
    assert read.profile == read.settled(-1).profile == profile
    assert ("not read" in read.said[0], read.settled(-1).said) == (True, [])


def test_a_clean_table_with_numbers_and_remarks_gets_no_word(tmp_path):
    saved(tmp_path, f"№ з/п;{H};Примітка//1;1000;0;ст. А//2;800;4")
    outcome = check_with(tmp_path, None)
    assert not outcome.diagnostics, shown(outcome)


@pytest.mark.parametrize(
    "text",
    [
        # 800 m × 30° is 419 m.
        f"{H};Радіус, м;Довжина кривої, км;Кут, °//800;4;800;0,419;30",
        f"{H};Радіус, км;Довжина кривої, м;Кут, °//800;4;0,8;419;30",
        "Довжина;Ухил, ‰//1,2 км;0//0,8 км;4",
    ],
)
def test_stated_kilometres_raise_no_doubt(tmp_path, text):
    assert [it for it in said(saved(tmp_path, text)) if not it.startswith("note")] == []


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (f"№;{H}//1;1000;0//Разом;1000", "note: row 3: this is taken as a total"),
        (f"{H};Примітка//1000;0//800;;Сумма углов 30°", "error: row 3, column B"),
        (f"{H}//1000;0//ЗОО;", "error: row 3, column A"),
        (f"{H}//ЗОО;З//1000;0", "error: row 2, column A"),
        (f"{H}//1000;0//900 -3", "error: row 3, column A"),
        (f"{H};Станція//1000;0;#N/A", "error: row 2, column C"),
        (f"{H};Напрям//800;-4;підйом", "error: row 2, column B"),
        ("Довжина, м;Підйом, ‰;Спуск, ‰//800;4;5", "error: row 2, column C"),
        (f"{H};Примітка//800;4;міст", "note: row 2, column C: these remarks change nothing"),
        ("Довжина,Ухил,Примітка//800,4,5", "warning: row 2, column C: `4,5`"),
        ("Довжина платформи, м;Ухил, ‰//800;4", "warning: row 1, column A: `Довжина платформи"),
        (f"№;{H}//1;900;0//2;800;4//5;700;5", "warning: row 4, column A: number 5 follows 2"),
        (f"№;{H}//1;900;0//2;800;4//1;700;5", "warning: row 4, column A: number 1 follows 2"),
        (f"№;{H}//1;900;0//По перегону;900;0", "warning: row 3, column A"),
        (f"{H}//900;0//800;0,004", "warning: row 1, column B: the grades are so small"),
        (f"{H};R, м;Sкр, м//800;4;50;700", "warning: row 2, column C: this curve is read as"),
        ("Звідки;Куди;Вагонів за рік//А;Б;1825", "error: row 1, column C"),
        ("V, км/год;Fк·10³, кгс//0;60//50;30", "error: row 1, column B"),
        ("V, км/год;Fк ТЕ3, кН;Fк ВЛ80, кН//0;60;70", "warning: row 1, column C"),
        ("Довжина, км;Ухил;R;Sкр//1;4;800;0,3", "warning: row 2, column C: this curve is so"),
        ("V, км/год;Сила по зчепленню, кН;Fк, кН//0;70;60", "warning: row 1, column B"),
        (f"Пікетаж;{LEVEL}//0;150//100;151", "warning: row 1, column A"),
        (
            f"{H};Радіус, м;Довжина кривої, км;Кут, °//800;4;800;0,419;60",
            "warning: row 2, column C: the curve's length and its angle do not agree",
        ),
        (f"Км;ПК;{LEVEL}//1;25;150", "error: row 2, column B"),
    ],
)
def test_what_is_said_of_a_doubtful_table(tmp_path, text, start):
    messages = said(saved(tmp_path, text))
    assert any(message.startswith(start) for message in messages), messages


@pytest.mark.parametrize(
    ("text", "places"),
    [
        (f"ПК;Плюс;{LEVEL}//0;;9//1;40;9//;75;9", [0, 140, 175]),
        (f"Км;ПК;+;{LEVEL}//1;0;;9//;5;20;9//2;1;;9", [1000, 1520, 2100]),
        (f"Км;ПК;{LEVEL}//0;9;9//1;12;9", [900, 1200]),
        (f"Пікет;{LEVEL}//ПК1;9//+50;9//+70;9//ПК2;9", [100, 150, 170, 200]),
        (f"Кілометр;{LEVEL}//0;9//1;9", [0, 1000]),
        (f"Пікетаж;{LEVEL}//0;9//1;9", [0, 100]),
        (f"№ пікету;{LEVEL}//0;9//1;9", [0, 100]),
        ("Пікет;Чорна відмітка, м//0;9//1;9", [0, 100]),
    ],
)
def test_places_of_ground_levels(tmp_path, text, places):
    points = records(tmp_path, text, GroundPoint)
    assert [(p.chainage, p.elevation) for p in points] == [(place, 9) for place in places]


def test_loaded_and_empty_wagons_in_one_row(tmp_path):
    text = "Звідки;Куди;Вагони;//;;навантажені;порожні//А;Б;5;//Б;А;2;1//Б;В;;4"
    flows = [(flow.wagons, flow.empty) for flow in records(tmp_path, text, Flow)]
    assert flows == [(5, False), (2, False), (1, True), (4, True)]


def test_a_kind_of_cargo(tmp_path):
    (flow,) = records(tmp_path, "Звідки;Куди;Рід вантажу;Вагонів за добу//А;Б;ліс;5", Flow)
    assert (flow.wagons, flow.cargo, flow.in_) == (5, "ліс", None)


def test_thousands_in_a_heading(tmp_path):
    (point,) = records(tmp_path, "V, км/год;Сила тяги, тис. кгс//0;60", EffortPoint)
    assert point.force == pytest.approx(60 * 9.81, rel=1e-3)


def workbook(path, heading, fill):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Довжина, м", heading])
        sheet.write_row(1, 0, [1000, 0])
        fill(sheet, book)
    return path


@pytest.mark.parametrize(
    ("value", "cause"), [("#REF!", "`#REF!`"), ("#N/A", "`#N/A`"), ("", "no saved value")]
)
def test_a_row_of_failed_formulas(tmp_path, value, cause):
    def fill(sheet, _book):
        for column in range(2):
            sheet.write_formula(2, column, "=Z1", None, value)

    first, _second = said(workbook(tmp_path / "t.xlsx", "Ухил, ‰", fill))
    assert first.startswith("error: row 3, column A")
    assert cause in first


def test_a_failed_formula_in_ods(tmp_path):
    from odf import opendocument, table, text

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="s")
    for values in (H.split(";"), ["900", "4"], ["#REF!", "#REF!"]):
        sheet.addElement(row := table.TableRow())
        for value in values:
            failed = {"formula": "of:=[.#REF!]", "stringvalue": ""} if "#" in value else {}
            row.addElement(cell := table.TableCell(valuetype="string", **failed))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.save(str(tmp_path / "t.ods"))
    assert said(tmp_path / "t.ods")[0].startswith("error: row 3, column A: `#REF!`")


def test_a_cell_formatted_as_per_cent_is_read_as_it_is_shown(tmp_path):
    def fill(sheet, book):
        sheet.write(2, 0, 800)
        sheet.write(2, 1, 0.004, book.add_format({"num_format": "0.0%"}))

    path = workbook(tmp_path / "t.xlsx", "Ухил, %", fill)
    assert "800 m at +4 ‰" in to_rail([path], None, Log())
    assert said(path)[0].startswith("warning")


def test_a_row_that_looks_like_column_numbers_amid_the_data_is_read_and_doubted(tmp_path):
    (tmp_path / "t.csv").write_text(f"{H}\n1000;0\n1;2\n800;4", encoding="utf-8")
    outcome = railspec.check_text('line l { profile from "t.csv" }', name=tmp_path / "x.rail")
    assert [it.length for it in outcome.lines["l"].elements] == [1000, 1, 800]
    assert [(it.code, it.line) for it in outcome.diagnostics] == [("RS311", 3)]
