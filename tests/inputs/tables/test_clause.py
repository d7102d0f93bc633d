"""The `from` clause, the same as options of `import`, and a profile by points in `.rail`."""

import shlex

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import railspec
from railspec.cli.import_ import import_
from railspec.core.records import to_json
from tests.helpers import clean, codes, line, shown, understood
from tests.inputs.tables.reading import Reading, offered, reading, saved
from tests.inputs.tables.samples import check_with, save

CLUTTERED = "Відомість;;2024//;S;Нахил;Колія//;1,4;0;1//;0,9;2,5;1//;9;9;9//;0,6;-8;1//Склав;1;2;3"
SETTLED = 'range = "B2:D6"; columns { B = "length, km"; C = "Ухил, ‰" }; ignore = [D, 5]'
THREE = "1400@0 | 900@2.5 | 600@-8"


@pytest.mark.parametrize(
    "braces",
    [
        SETTLED,
        'range = "B3:C6"; columns { B = "довжина, км"; C = grade }; ignore = 5',
        'range = "в2:d6"; columns { В = "length, km"; Нахил = "grade" }; '
        'ignore = ["колія", "B5:C5"]',
        'range = ["B3:C4", "B6:C6"]; columns { B = "length, km"; C = "grade, ‰" }',
    ],
)
def test_a_clause_settles_a_cluttered_table(tmp_path, braces):
    read = reading(tmp_path, CLUTTERED, braces=braces)
    assert (read.profile, read.said) == (THREE, [])


@pytest.mark.parametrize("name", ["t.xlsx", "t.xls", "t.ods"])
def test_the_same_in_a_workbook(tmp_path, name):
    rows = [row.split(";") for row in CLUTTERED.split("//")]
    save(tmp_path / name, {"Титул": [["Звіт"]], "Дані": rows})
    read = Reading(tmp_path, f'profile from "{name}" sheet Дані {{ {SETTLED} }}')
    assert (read.profile, read.said) == (THREE, [])


def test_a_profile_and_its_ground_on_two_sheets_need_no_choice(tmp_path):
    ground, profile = [["ПК", "Позначка, м"], [0, 1], [9, 2]], [["Довжина", "Ухил"], [900, 4]]
    save(tmp_path / "t.xlsx", {"Земля": ground, "Профіль": profile})
    assert Reading(tmp_path, 'profile from "t.xlsx"').profile == "900@4"


def test_a_per_cent_format_in_xls(tmp_path):
    import xlwt

    sheet = (book := xlwt.Workbook()).add_sheet("s")
    for column, cell in enumerate(("Довжина, м", "Ухил")):
        sheet.write(0, column, cell)
    sheet.write(1, 0, 900)
    sheet.write(1, 1, 0.004, xlwt.easyxf(num_format_str="0.0%"))
    book.save(str(tmp_path / "t.xls"))
    assert Reading(tmp_path, 'profile from "t.xls"').profile == "900@4"


@pytest.mark.parametrize(
    ("braces", "message"),
    [
        ('range = "first"', "`range` cannot be written so"),
        ("ignor = [C]", "did you mean `ignore`"),
        ("days = 0", "`days` cannot be written so"),
        ("days = 3; days = 4", "given twice"),
        ('columns { B = "lenght" }', "no column `lenght`"),
        ('columns { H = "length" }', "no column or heading `H`"),
        ('ignore = ["Колії"]', "no column or heading `Колії`"),
        ("start = 5", "`start` cannot be written so"),
        ("columns = 5", "`columns` cannot be written so"),
    ],
)
def test_a_mistake_in_a_clause(tmp_path, braces, message):
    saved(tmp_path, "Довжина, м;Ухил, ‰//900;4")
    outcome = check_with(tmp_path, None, f'line l {{ profile from "t.csv" {{ {braces} }} }}')
    assert [it.severity for it in outcome.diagnostics] == ["error"]
    assert message in shown(outcome)


def test_a_hint_keeps_what_the_clause_already_says(tmp_path):
    text, braces = "Довжина, м;Ухил, ‰;Колія;Ґрунт//900;4;1;2", 'ignore = [C]; source = "Зйомка"'
    (doubt,) = reading(tmp_path, text, braces=braces).doubts
    assert offered(doubt) == ['profile from "t.csv" { ignore = [C, D]; source = "Зйомка" }']


def test_import_takes_the_options_that_its_hints_quote(tmp_path, monkeypatch):
    def run(*options):
        return CliRunner().invoke(import_, ["t.csv", "--out", "l.rail", "--force", *options])

    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "№;S, км;Ухил, ‰;Колія//1;1,4;0;1//2;2,3;2,5;1//3;2,9;-8;1")
    options = '--column "B=to, km" --ignore D'
    assert '`--column "B=to, km"`' in run().output
    assert f"`{options}`" in run("--column", "B=to, km").output
    assert "warning" not in run(*shlex.split(options)).output
    expected = understood(line([(1400, 0), (900, 2.5), (600, -8)])).lines["l"]
    assert to_json(railspec.check("l.rail").lines["t"].elements) == to_json(expected.elements)
    assert run("--column", "B").exit_code == 2
    assert "напишіть літеру й заголовок" in run("--column", "B", "--lang", "uk").output


POINTS = "км;Проєктна позначка, м;Станція//12;100;А//13;100//15;110//15,5;110;Б//16;110"
BY_POINTS = """line l { profile = table {
  chainage [km] | elevation [m] | station
  12 | 100 | А; 13 | 100 | -; ПК150+00 | 110 | -; 15.5 | - | Б; 16 | 110 | -
} MORE }"""
BY_ELEMENTS = """line l { start_chainage = 12 km; start_elevation = 100 m; profile {
  1000 m at 0 ‰ station А; 2000 m at 5 ‰; 1000 m at 0 ‰ station Б { axis = 15.5 km }
} }"""


def test_a_profile_by_points_is_the_same_in_rail_in_a_file_and_imported(tmp_path):
    expected = to_json(clean(BY_ELEMENTS).lines["l"])
    assert to_json(clean(BY_POINTS.replace("MORE", "")).lines["l"]) == expected
    path = saved(tmp_path, POINTS)
    assert to_json(check_with(tmp_path, None).lines["l"]) == expected
    (written,) = railspec.import_files([path.rename(tmp_path / "l.csv")], tmp_path / "l.rail").files
    assert to_json(railspec.check(written).lines["l"]) == expected


@pytest.mark.parametrize(
    ("more", "found"),
    [
        ("start_elevation = 100 m", []),
        ("start_elevation = 90 m", ["RS407"]),
        ("start_chainage = 0 m", ["RS407"]),
        ("zero_at_first_station = true", ["RS407"]),
    ],
)
def test_the_line_may_not_gainsay_the_start_of_its_profile(more, found):
    assert codes(railspec.check_text(BY_POINTS.replace("MORE", f"; {more}"))) == found


def test_curves_in_a_profile_by_points():
    rows = "chainage [m] | elevation [m] | radius [m] | curve [m]; 0 | 9 | - | -; 900 | 9 | 800 | "
    (element,) = clean(f"line l {{ profile = table {{ {rows} 300 }} }}").lines["l"].model.profile
    assert [(it.radius, it.length) for it in element.curves] == [(800, 300)]
    assert "half of this" in shown(
        railspec.check_text(f"line l {{ profile = table {{ {rows} - }} }}")
    )


@pytest.mark.parametrize(
    ("title", "warned", "east"), [("", True, 1000), ("Вісь X спрямована на північ//", False, 500)]
)
def test_a_plan_headed_x_and_y(tmp_path, title, warned, east):
    read = reading(tmp_path, f"{title}Точка;X;Y;R//Поч;0;0//ВК1;1000;500;800//Кін;2000;0", "plan")
    assert (bool(read.said), read.records[1].east) == (warned, east)
    if warned:
        assert [(read.settled(n).records[1].east, read.settled(n).said) for n in (0, 1)] == [
            (500, []),
            (1000, []),
        ]


@pytest.mark.parametrize(
    ("table", "text", "choice", "values"),
    [
        ("ground", "ПК;H;ПК;H//0;150;2;152//1;151;3;153", 0, [150, 151, 152, 153]),
        ("ground", "ПК;H//0;150//1;151//2;152//;151", 0, [150, 151, 152]),
        ("ground", "ПК;Чорна відмітка;Червона відмітка//0;9;8//1;7;8", 0, [9, 7]),
        ("tractive_effort", "V;F//0;50000//50;20000", 2, [50, 20]),
        ("tractive_effort", "V;Fк, кН;//;ПП;ОП1//0;700;650//50;300;350", 1, [650, 350]),
    ],
)
def test_other_tables_are_settled_in_the_same_way(tmp_path, table, text, choice, values):
    read = reading(tmp_path, text, table).settled(choice)
    name = "elevation" if table == "ground" else "force"
    assert ([getattr(it, name) for it in read.records], read.said) == (values, [])


HEADINGS = {
    "profile": "№|Довжина, м|Ухил|ПК|+|Від, км|До, км|Позначка|Знак|Станція|Примітка|i/l|R|Колія|",
    "flows": "№|Звідки|Куди|З/на|Вагонів|Назад|Порожні|Криті|Вантаж|Разом|А|Б|Станція|",
    "ground": "№|км|ПК|+|Позначка|Примітка|",
}
CELLS = (
    "||0|1|2|3|14|900|1400|-|+|X|А|Б|ст. А|А – Б|4/900|R=800|R=800 K=300|Разом|-»-|ПК1+50|місяць"
)


@given(table=st.sampled_from(sorted(HEADINGS)), data=st.data())
def test_any_table_gets_an_answer_and_any_offered_clause_is_accepted(tmp_path_factory, table, data):
    head = data.draw(st.lists(st.sampled_from(HEADINGS[table].split("|")), min_size=1, max_size=5))
    row = st.lists(st.sampled_from(CELLS.split("|")), min_size=1, max_size=len(head) + 1)
    text = "//".join(map(";".join, [head, *data.draw(st.lists(row, max_size=5))]))
    read = reading(tmp_path_factory.mktemp("any"), text, table)
    assert read.records or read.doubts
    for doubt in read.doubts:
        assert doubt.hint
        for clause in offered(doubt):
            said = Reading(read.folder, clause).said
            assert not any("cannot be written" in it or "has no column" in it for it in said), (
                clause
            )


def test_fit_keeps_what_the_points_say_of_the_line(tmp_path):
    ground = "ground = table { chainage [km] | elevation [m]; 12 | 99; 18 | 108 }"
    points = "12 | 100 | А; 14 | 100 | -; 16 | 110 | -; 16.5 | - | Б; 18 | 110 | -"
    (tmp_path / "a.rail").write_text(
        f"""use std.norms
line l {{ norms = dbn2008; category = III; ruling_grade = 9 ‰; useful_length = 850 m; {ground}
  profile = table {{ chainage [km] | elevation [m] | station; {points} }} }}""",
        encoding="utf-8",
    )
    outcome = railspec.fit(tmp_path / "a.rail", tmp_path / "b.rail")
    assert outcome.files, shown(outcome)
    fitted = outcome.lines["l"].model
    assert (fitted.start_chainage, fitted.start_elevation) == (12_000, 100)
    assert [it.station.axis for it in fitted.profile if it.station] == [None, 16_500]


def test_ground_by_the_distances_between_its_points(tmp_path):
    rows = "Позначка, м//1;0;9//2;100;9//3;45;9//4;55;9"
    guessed = reading(tmp_path, f"Точка;Відстань, м;{rows}", "ground").settled()
    headed = reading(tmp_path, f"Точка;Відстань між точками, м;{rows}", "ground")
    for read in (guessed, headed):
        assert ([it.chainage for it in read.records], read.said) == ([0, 100, 145, 200], [])


def test_pluses_that_excel_made_numbers(tmp_path):
    read = reading(tmp_path, "ПК;H//0;9//1;9//40;9//75;9//2;9//3;9", "ground")
    assert read.said[0].startswith("warning: row 1, column A: some pickets leap")
    places = [it.chainage for it in read.settled().records]
    assert (places, read.settled().said) == ([0, 100, 140, 175, 200, 300], [])


def test_the_tenth_picket_ends_its_kilometre(tmp_path):
    read = reading(tmp_path, "Км;ПК;H//1;9;5//1;10;5//2;1;6", "ground")
    assert [it.chainage for it in read.records] == [1900, 2000, 2100]


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("tractive_effort", "2ТЕ10М, на одну секцію//V;F, кН//0;399//60;105", "whole locomotive's"),
        ("tractive_effort", "Реостатне гальмування//V;F, кН//0;1//60;105", "those of traction"),
        ("plan", "ΔX (північ), м;ΔY (схід), м//0;0//600;1500", "layout"),
        ("plan", "Північ;Схід;R, м;L, м//0;0//0;3200;1000;423//900;5000", "read as `transition`"),
        ("ground", "ПК;h, м//0;0,4//1;0,65", "read as `elevation`"),
    ],
)
def test_what_may_be_another_quantity_is_told(tmp_path, table, text, message):
    assert message in reading(tmp_path, text, table).said[0]


def test_a_plan_with_zeros_at_its_ends(tmp_path):
    read = reading(tmp_path, "Північ;Схід;R;Lпк//0;0;0;0//0;3200;1000;80//900;5000;0;0", "plan")
    bends = [(it.radius, it.transition) for it in read.records]
    assert (bends, read.said) == ([(None, 0), (1000, 80), (None, 0)], [])


def test_a_grade_merged_over_two_elements(tmp_path):
    rows = [["Довжина, м", "Ухил, ‰"], [800, 5], [600, ""]]
    save(tmp_path / "t.xlsx", {"s": rows}, merged=(1, 2, 1))
    assert Reading(tmp_path, 'profile from "t.xlsx"').profile == "800@5 | 600@5"


def test_import_keeps_the_currents_and_puts_falling_speeds_in_order(tmp_path):
    path = saved(tmp_path, "V, км/год;Fк, кН;Iд, А//80;200;//0;620;700")
    (written,) = railspec.import_files([path], tmp_path / "e.rail").files
    words = " ".join(written.read_text(encoding="utf-8").split())
    assert "force [kN] | motor_current [A] 0 | 620 | 700 80 | 200 | -" in words
