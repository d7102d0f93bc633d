"""Flows as a list and as a chessboard. `А>Б 3 e` is three empty wagons from А to Б."""

import pytest

from tests.inputs.tables.reading import Reading, reading
from tests.inputs.tables.samples import save

H = "Звідки;Куди"
TWO = "А>Б 12 | А>В 7"
BOTH_WAYS = "А>Б 12 | Б>А 14 | Б>В 7"
BOARD = "А>Б 12 | А>Б 3 e | А>В 5 | Б>А 4 | Б>В 7 | Б>В 2 e | В>А 6"
CELLS = "//А;X;12/3;5//Б;4;х;7/2//В;6;–;×"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{H};Вагонів//А;Б;12//;В;7", TWO),
        (f"{H};Вагонів//А;Б;12//-»-;В;7", TWO),
        (f"{H};Вагонів//А;Б;12//те саме;В;7//Б;В;–", TWO),
        (f"{H};Вагонів//ст. А//;Б;12//;В;7", TWO),
        (f"{H};Вагонів//А;Б;12//;В;7//Разом;;19", TWO),
        ("Станція навантаження;Станція вивантаження;Вагонів//А;Б;12//А;В;7", TWO),
        ("Станція;;Кількість вагонів//навантаження;вивантаження;//А;Б;12//А;В;7", TWO),
        ("Станция погрузки;Станция выгрузки;Вагонов в сутки//А;Б;12//А;В;7", TWO),
        ("Станція навантаження / вивантаження;Вагонів//А / Б;12//А / В;7", TWO),
        ("Кореспонденція;Вагонів//А – Б;12//А–В;7", TWO),
        (f"Добові вагонопотоки на 2025 рік//{H};Вагонів//А;Б;12//А;В;7", TWO),
        (f"{H};Вагонів туди;Вагонів назад//А;Б;12;14//Б;В;7;–", BOTH_WAYS),
        (f"{H};Вагонів;//;;туди;назад//А;Б;12;14//Б;В;7;0", BOTH_WAYS),
        (f"{H};Туди;Зворотно;Разом//А;Б;12;14;26//Б;В;7;;7", BOTH_WAYS),
        (f"{H};Вагонів туди/назад//А;Б;12/14//Б;В;7/–", BOTH_WAYS),
        (f"{H};Вагонів//А;Б;12/3", "А>Б 12 | А>Б 3 e"),
        (f"{H};Вагони;//;;всього;порожні//А;Б;5;1", "А>Б 4 | А>Б 1 e"),
        (
            f"{H};Криті;Піввагони;Цистерни;Всього//А;Б;5;7;–;12//Б;А;;;3;3",
            "А>Б 5 Криті | А>Б 7 Піввагони | Б>А 3 Цистерни",
        ),
        (f"{H};Рід вагонів;//;;кр;пв//А;Б;5;7/1", "А>Б 5 кр | А>Б 7 пв | А>Б 1 e пв"),
        (f"{H};Вантаж;//;;ліс;руда//А;Б;5;7", "А>Б 5 ліс | А>Б 7 руда"),
        (
            f"{H};Туди;;Назад;//;;навантажені;порожні;навантажені;порожні//А;Б;5;1;;4",
            "А>Б 5 | А>Б 1 e | Б>А 4 e",
        ),
        (f"З \\ На;А;Б;В{CELLS}", BOARD),
        (f"Звідки/куди;ст. А;ст. Б;ст. В{CELLS}", BOARD),
        (f"Станція навантаження / вивантаження;А;Б;В{CELLS}", BOARD),
        (f"Станція відправлення;Станція призначення;;//;А;Б;В{CELLS}", BOARD),
        (f";Станція призначення;;//;А;Б;В{CELLS}", BOARD),
        ("Звідки;;А;Б//Куди;;Б;А//Вагони;навантажені;5;0//;порожні;1;0", "А>Б 5 | А>Б 1 e | Б>А 0"),
        ("З/На;1;2//1;X;4//2;3;X", "1>2 4 | 2>1 3"),
        ("З/На;Критово;Кривий Ріг//А;1;2", "А>Критово 1 | А>Кривий Ріг 2"),
        ("Навантаження;Вивантаження;Стан;Вагонів//А;Б;нав.;3//Б;А;пор.;2", "А>Б 3 | Б>А 2 e"),
        ("На \\ З;А;Б//А;;4//Б;12;", "Б>А 4 | А>Б 12"),
        (
            "Із/на;А;Б;В;Разом//А;X;12/3;5;17/3//Б;4;X;7/2;11/2//В;6;–;X;6//Разом;10;12/3;12/2;34/5",
            BOARD,
        ),
        ("Звідки;Рід вагона;Б;В//А;кр;5;1//;пв;;2", "А>Б 5 кр | А>В 1 кр | А>В 2 пв"),
        ("Звідки;Б;;В;//;нав.;пор.;нав.;пор.//А;5;1;;2", "А>Б 5 | А>Б 1 e | А>В 2 e"),
    ],
)
def test_a_layout_is_read_without_a_doubt(tmp_path, text, expected):
    read = reading(tmp_path, text, "flows")
    assert (read.flows, read.said) == (expected, [])


@pytest.mark.parametrize(
    ("text", "message", "choices"),
    [
        (
            f"План навантаження на місяць;;//{H};Вагонів//А;Б;360//А;В;210",
            "warning: row 1: `План навантаження на місяць` speaks of another period",
            [TWO, "А>Б 360 | А>В 210"],
        ),
        (
            f"{H};Вагонів//А;Б;120//А;В;70//Примітка: дані за декаду",
            "warning: row 4, column A: `Примітка",
            [TWO],
        ),
        (
            f"Перевезення за березень//{H};Вагонів//А;Б;372//А;В;217",
            "warning: row 1, column A",
            [TWO],
        ),
        (f"{H};Вагонів за рік//А;Б;4380//А;В;2600", "error: row 1, column C", [TWO]),
        ("Вагонопотоки за тиждень//З/на;Б;В//А;84;49", "warning: row 1, column A", [TWO]),
        (f"{H};Вагонів//А;Б;12//А;В;7//;;19", "warning: row 4: this row looks like a sum", [TWO]),
        (f"{H};Вагонів//А;Б;12//А;В;7//Разом;;25", "warning: row 4, column C: the rows", [TWO]),
        ("З/на;Б;В;Всього//А;12;7;21", "warning: row 2, column D: the row adds up to 19", [TWO]),
        ("З/на;А;Б;В//А;2;12;7", "warning: row 2, column B: wagons from a station to", [TWO]),
        (
            ";А;Б//А;;12//Б;4;",
            "warning: row 1, column A: the stations of the rows are taken to send",
            ["А>Б 12 | Б>А 4", "Б>А 12 | А>Б 4"],
        ),
        (
            f"{H};Вагонів;//;;парний;непарний//А;Б;12;14",
            "error: row 2, column C: several columns could hold `wagons`",
            ["А>Б 12", "А>Б 14", "А>Б 12 | Б>А 14"],
        ),
        (
            f"{H};Вагонів;Порожніх вагонів//А;Б;5;1",
            "error: row 1, column C: it is not clear",
            ["А>Б 4 | А>Б 1 e", "А>Б 5 | А>Б 1 e"],
        ),
        (
            f"{H};Вантаж;Вагонів//А;Б;ліс;12//;В;;7",
            "warning: row 3, column C: this cell is read as empty",
            ["А>Б 12 ліс | А>В 7 ліс", "А>Б 12 ліс | А>В 7"],
        ),
        (f"{H};Вагонів;Відстань, км//А;Б;12;40//А;В;7;55", "warning: row 1, column D", [TWO]),
        (f"План на 2025 р.//{H};Вагонів//А;Б;4380//А;В;2555", "warning: row 1", [TWO]),
        (f"{H};Вагонів на добу;Вагонів на місяць//А;Б;12;360//А;В;7;210", "warning: row 1", [TWO]),
        ("Порожні вагони//З/на;Б;В//А;12;7", "warning: row 1", ["А>Б 12 e | А>В 7 e", TWO]),
        (f"{H};Криті;Спеціальні//А;Б;1;2", "warning: row 1", ["А>Б 1 Криті | А>Б 2 Спеціальні"]),
        ("А;Б;12//А;В;7", "error: ", [TWO]),
    ],
)
def test_a_doubt_is_told_and_its_hint_settles_it(tmp_path, text, message, choices):
    read = reading(tmp_path, text, "flows")
    assert read.said[0].startswith(message), read.said
    for choice, expected in enumerate(choices):
        settled = read.settled(choice)
        assert (settled.flows, settled.said) == (expected, [])


def test_the_tables_of_loading_and_unloading_say_what_their_rows_are(tmp_path):
    text = "Станція;Вантаж;Порт;Завод//Яр;ліс;5;–//Брід;–;;2"
    assert reading(tmp_path, text, "loading").flows == "Яр>Порт 5 ліс | Брід>Завод 2"
    assert reading(tmp_path, text, "unloading").flows == "Порт>Яр 5 ліс | Завод>Брід 2"


def test_a_flow_that_rounds_to_nothing_is_not_lost_in_silence(tmp_path):
    read = reading(tmp_path, f"{H};Вагонів//А;Б;100//А;В;10", "flows", "days = 30")
    assert read.flows.startswith("А>Б 3")
    assert read.said == ["warning: row 3, column C: 0.33 wagons a day are rounded to 0"]


def test_what_is_no_table_of_flows_is_refused_by_its_layout(tmp_path):
    (said,) = reading(tmp_path, "Станція;Навантаження;Вивантаження//А;5;7//Б;3;2", "flows").said
    assert said.startswith("error: row 1: this layout is not known")


@pytest.mark.parametrize("name", ["t.xlsx", "t.xls", "t.ods"])
def test_cells_that_a_workbook_has_merged(tmp_path, name):
    rows = [[*H.split(";"), "Вантаж", "Вагонів"], ["А", "Б", "ліс", 5], ["Б", "В", "", 7]]
    save(tmp_path / name, {"s": [*rows, ["В", "А", "", 1]]}, merged=(1, 2, 2))
    read = Reading(tmp_path, f'flows from "{name}"')
    assert (read.flows, read.said) == ("А>Б 5 ліс | Б>В 7 ліс | В>А 1", [])


def test_a_period_in_the_name_of_a_sheet(tmp_path):
    save(tmp_path / "t.xlsx", {"За місяць": [[*H.split(";"), "Вагонів"], ["А", "Б", 360]]})
    assert Reading(tmp_path, 'flows from "t.xlsx"').settled().flows == "А>Б 12"
