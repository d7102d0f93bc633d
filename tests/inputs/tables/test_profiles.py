"""Profiles in every layout. Expected values are worked by hand from the cells."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.inputs.tables.reading import reading

H = "Довжина, м;Ухил, ‰"
THREE = "1400@0 | 900@2.5 | 600@-8"
STATIONS = "1400@0 Лісова | 3600@8 | 1400@0 Озерна"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # One column of chainages
        ("Пікетаж;Ухил, ‰//ПК0+00;//ПК14+00;0//ПК23+00;2,5//ПК29;-8", THREE),
        ("Пікетаж;Ухил, ‰//ПК0+00;0//ПК14+00;2,5//ПК23+00;-8//ПК29;", THREE),
        ("ПК;+;Ухил, ‰//0;;//14;0;0//23;;2,5//29;00;-8", THREE),
        ("№;Кінець елемента, км;Ухил, ‰//1;1,4;0//2;2,3;2,5//3;2,9;-8", THREE),
        ("Відстань від початку, м;Ухил, ‰//1400;0//2300;2,5//2900;-8", THREE),
        ("Км;Ухил, ‰//0;0//1,4;2,5//2,3;-8//2,9;", THREE),
        ("Chainage, m;Gradient, ‰//0+000;0//1+400;2.5//2+300;-8//2+900;", THREE),
        ("Відстань, м;Ухил, ‰//1400;0//900;2,5//600;-8", THREE),
        ("ПК;Ухил, ‰//0;//;0//14;//;2,5//23;//;-8//29;", THREE),
        # From and to
        ("Км початку;Км кінця;Ухил, ‰//0;1,4;0//1,4;2,3;2,5//2,3;2,9;-8", THREE),
        ("з ПК;+;по ПК;+;Ухил, ‰//0;0;13;100;0//14;0;23;0;2,5//23;;29;;-8", THREE),
        ("Від, км;До, км;Ухил, ‰//0;1,4;0//1,4;2,3;2,5//2,3;2,9;-8", THREE),
        ("От ПК;До ПК;Уклон, ‰//0;14;0//14;23;2,5//23;29;-8", THREE),
        ("ПК початку;ПК кінця;i, ‰//ПК0;ПК14;0//ПК14;ПК23+00;2,5//23+00;29+00;-8", THREE),
        ("From, m;To, m;Grade, ‰//0;1400;0//1400;2300;2.5//2300;2900;-8", THREE),
        ("Пікетаж;;Ухил, ‰//від;до;//0;14;0//14;23;2,5//23;29;-8", THREE),
        ("Межі елемента, км;;Ухил, ‰//від;до;//0;1,4;0//1,4;2,3;2,5//2,3;2,9;-8", THREE),
        ("Від – до, км;Ухил, ‰//0 – 1,4;0//1,4–2,3;2,5//2,3-2,9;-8", THREE),
        ("Пікетаж;Ухил, ‰//ПК0 – ПК14;0//ПК14 – ПК23;2,5//ПК23 – ПК29;-8", THREE),
        (
            "Початок;;;Кінець;;;Ухил, ‰//км;ПК;+;км;ПК;+;"
            "//0;0;0;1;4;0;0//1;4;0;2;3;0;2,5//2;3;0;2;8;100;-8",
            THREE,
        ),
        # Elevations
        ("ПК;Проєктна позначка, м//ПК0+00;150,00//ПК14+00;150//ПК23+00;152,25//ПК29;147,45", THREE),
        ("Відстань, м;H//0;150//1400;150//2300;152,25//2900;147,45", THREE),
        ("км;Отметка головки рельса, м//0;150//1,4;150//2,3;152,25//2,9;147,45", THREE),
        ("Довжина, м;Позначка, м//;150//1400;150//900;152,25//600;147,45", THREE),
        ("Позначка, м;Довжина, м//150;1400//150;900//152,25;600//147,45;", THREE),
        (
            "Довжина, м;Позначка, м;//;початку;кінця"
            "//1400;150;150//900;150;152,25//600;152,25;147,45",
            THREE,
        ),
        (
            "Від, м;До, м;Позначка початку, м;Позначка кінця, м"
            "//0;1400;150;150//1400;2300;150;152,25//2300;2900;152,25;147,45",
            THREE,
        ),
        # Columns that say the same twice
        (f"{H};Позначка, м//1400;0;150//900;2,5;152,25//600;-8;147,45", THREE),
        (f"Від, км;До, км;{H}//0;1,4;1400;0//1,4;2,3;900;2,5//2,3;2,9;600;-8", THREE),
        (f"ПК;{H};Позначка, м//0;;;150//14;1400;0;150//23;900;2,5;152,25//29;600;-8;147,45", THREE),
        # A grade and a length in one cell
        ("№;Ухил/довжина//1;0/1400//2;2,5 / 900//3;-8/600", THREE),
        ("Довжина, км / ухил, ‰//1,4/0//0,9/2,5//0,6/−8", THREE),
        ("№;Уклон/длина, ‰/м//1;0/1400//2;+2,5/900//3;-8\\600", THREE),
        ("Елемент;1;2;3//i/l;0/1400;2,5/900;-8/600", THREE),
        # The sign by itself
        ("Довжина, м;Знак;Ухил, ‰//1400;;0//900;+;2,5//600;-;8", THREE),
        ("Довжина, м;;Ухил, ‰//1400;;0//900;+;2,5//600;–;8", THREE),
        ("Довжина, м;Ухил, ‰;+/-//1400;0;//900;2,5;+//600;8;−", THREE),
        ("Довжина, м;Ухил, ‰;//1400;;0//900;+;2,5//600;-;8", THREE),
        ("Довжина, м;Ухил, ‰;//;знак;величина//1400;;0//900;+;2,5//600;-;8", THREE),
        (f"{H};Вид//1400;;площадка//900;2,5;підйом//600;8;спуск", THREE),
        (f"{H};Напрям//1400;0;//900;2,5;п//600;8;сп.", THREE),
        (f"{H}//1400;0//900;2,5 (підйом)//600;спуск 8", THREE),
        ("Довжина, м;Спуск (+), підйом (−), ‰//1400;0//900;-2,5//600;8", THREE),
        ("Довжина, м;Підйом (+) / спуск (−), ‰//1400;0//900;2,5//600;-8", THREE),
        ("Довжина, м;Ухил, ‰ (+ підйом, - спуск)//1400;0//900;2,5//600;-8", THREE),
        (f"{H};//;підйом;спуск//1400;-;-//900;2,5;-//600;-;8", THREE),
        ("Довжина, м;Напрям ухилу;Ухил, ‰//800;спуск;6//900;〃;3", "800@-6 | 900@-3"),
        ("Від, км+м;До, км+м;Ухил, ‰//12+350;13+050;2//13+050;15+000;-4", "700@2 | 1950@-4"),
        ("Довжина, пікетів;Ухил, ‰//14;0//9;2,5//6;-8", THREE),
        (f"{H};Примітка//1400;0;ст. Сміла (вісь), крива R-600 L-350", "1400@0 600:350 Сміла"),
        # Stations
        (f"{H};Станція, перегін//1400;0;Лісова//3600;8;Лісова – Озерна//1400;0;Озерна", STATIONS),
        (f"{H};Станція//1400;0;ст. Лісова//3600;8;перегін Лісова-Озерна//1400;0;Озерна", STATIONS),
        (f"{H}//Станція Лісова//1400;0//3600;8//1400;0//Станція Озерна", STATIONS),
        (f"№;{H}//ст. Лісова//1;1400;0//2;3600;8//ст. Озерна//3;1400;0", STATIONS),
        (f"{H};Станція//;;Лісова//1400;0//3600;8//1400;0//;;Озерна", STATIONS),
        (f"{H};Станція//1400;0;Київ-Волинський//900;2", "1400@0 Київ-Волинський | 900@2"),
        ("км;Ухил, ‰;Станція//0;;Лісова//1,4;0//5;8//6,4;0;Озерна", STATIONS),
        (
            "км;Позначка, м;Станція//0;100;А//1;100//3;110//3,5;110;Б//4;110//5;100//6;100;В",
            "1000@0 А | 2000@5 | 1000@0 Б=3500 | 1000@-10 | 1000@0 В",
        ),
        ("км;Позначка, м//0;100//2;110//ст. Б//3;110", "2000@5 | 1000@0 Б"),
        # Curves in words
        (f"{H};План//1400;0;R=800, K=600", "1400@0 800:600"),
        (f"{H};Примітка//1400;0;ст. А, крива R = 1 200 м, L = 450,4 м", "1400@0 1200:450 А"),
        (f"{H};Криві//1400;0;R=800 Sкр=600//900;2;–", "1400@0 800:600 | 900@2"),
        (f"{H};Криві//1400;0;R=900; α=20°", "1400@0 900:314"),
        (f'{H};Криві//1400;0;"R=800, К=300; R=1000, К=200"', "1400@0 800:300 1000:200"),
        (f"{H};Радіус, м;Довжина кривої, м//1400;0;R=800;600", "1400@0 800:600"),
        (f"{H};Криві//1400;0;800/600", "1400@0 800:600"),
        (f"{H}//1400;0//R=800, K=600//900;2", "1400@0 800:600 | 900@2"),
    ],
)
def test_a_layout_is_read_without_a_doubt(tmp_path, text, expected):
    read = reading(tmp_path, text)
    assert (read.profile, read.said) == (expected, [])


TOTALLED = f"№;{H}//1;1400;0//2;900;2,5//3;600;-8"


@pytest.mark.parametrize(
    ("text", "message", "first", "choices"),
    [
        (
            f"{H};Примітка//1400;0;Лісова//3600;8;міст//1400;0;Озерна",
            "warning: row 2, column C: not read: `Лісова`, `Озерна`",
            "1400@0 | 3600@8 | 1400@0",
            [STATIONS, "1400@0 | 3600@8 | 1400@0"],
        ),
        (
            f"{H}//Лісова//1400;0//3600;8//1400;0//Озерна",
            "warning: row 2, column A: this row is not read",
            "1400@0 | 3600@8 | 1400@0",
            [STATIONS],
        ),
        (
            f"{H}//900;1//ст. А//800;0",
            "warning: row 3, column A: this station is put on the element below",
            "900@1 | 800@0 А",
            ["900@1 А | 800@0", "900@1 | 800@0 А"],
        ),
        (f"{TOTALLED}//;2900;-5,5", "warning: row 5: this row looks like a sum", THREE, [THREE]),
        (f"{TOTALLED}//;967;-1,8", "warning: row 5: this row looks like a sum", THREE, [THREE]),
        (f"{H}//1400;0//900;2,5//600;-8//2900;", "warning: row 5: this row looks", THREE, [THREE]),
        (
            f"{H}//1400;0//900;2,5//600;-8//2900;-0,9",
            "warning: row 5: this row looks like a sum or a mean, and is left out",
            THREE,
            [THREE, f"{THREE} | 2900@-0.9"],
        ),
        (
            f"{H}//1400;0//900;2,5//600;-8//2900;3",
            "warning: row 5: this row looks like a sum or a mean, but is read",
            f"{THREE} | 2900@3",
            [THREE, f"{THREE} | 2900@3"],
        ),
        (
            "№;S, км;Ухил, ‰//1;1,4;0//2;2,3;2,5//3;2,9;-8",
            "warning: row 1, column B: these are read as lengths",
            "1400@0 | 2300@2.5 | 2900@-8",
            [THREE, "1400@0 | 2300@2.5 | 2900@-8"],
        ),
        (
            "Пікетаж;Ухил, ‰//ПК14;0//ПК23;2,5//ПК29;-8",
            "warning: row 1, column A: each chainage is taken as where its element ends",
            THREE,
            [THREE, "900@0 | 600@2.5"],
        ),
        (
            "Відстань;Ухил, ‰//0;//1,4;0//2,3;2,5//2,9;-8",
            "warning: row 1, column A: these are read as metres",
            None,
            [THREE],
        ),
        (
            "№;Довжина, м;Ухил, ‰ за варіантами;;//;;1;2;3//1;1400;0;0;0//2;3600;6;8;10",
            "error: row 2, column C: several columns could hold `grade`",
            "",
            [f"1400@0 | 3600@{grade}" for grade in (6, 8, 10)],
        ),
        (
            "Довжина, км;;Ухил, ‰;//вар. 1;вар. 2;вар. 1;вар. 2//1,4;1,5;0;1//0,9;0,8;2;3",
            "error: row 2, column A: several columns could hold `length`",
            "",
            ["1400@0 | 900@2", "1500@1 | 800@3"],
        ),
        (
            f"№;{H};№;{H}//1;1400;0;3;600;-8//2;900;2,5",
            "error: row 1, column B: 2 tables stand side by side",
            "",
            [THREE, "1400@0 | 900@2.5"],
        ),
        (
            f"{H}//1400;0//900;2,5//{H}//600;-8",
            "warning: row 4: the rows under this heading are joined",
            THREE,
            ["1400@0 | 900@2.5", THREE],
        ),
        (
            f"{H}//1400;0//900;2,5//600;-8////Швидкість;Сила тяги//0;700//50;300",
            "error: row 6: another table begins here",
            THREE,
            [THREE],
        ),
        (f"Керівний ухил;9//{TOTALLED}", "warning: row 1: the figures above", THREE, [THREE]),
        (
            f"{H};Обмеження;Колія//1400;0;40;1//900;2,5;;1//600;-8;;1",
            "warning: row 1, column C: these columns are not read: `Обмеження`, `Колія`",
            THREE,
            [THREE],
        ),
        (
            f"{H};Примітка//1400;0;ст. А, обмеження 40 км/год",
            "warning: row 2, column C: not read: `обмеження 40 км/год`",
            "1400@0 А",
            ["1400@0 А"],
        ),
        (
            f"{H};Позначка, м//1400;0;150//900;2,5;152,25//600;-8;157,05",
            "warning: row 4, column C: `Позначка, м` does not agree",
            THREE,
            [THREE],
        ),
        (
            f"{H};План//1400;0;R=800",
            "warning: row 2, column C: a curve with only a radius",
            "1400@0 800:1400",
            ["1400@0 800:1400", "1400@0"],
        ),
        (
            f"{H}//1400;0//900;0,0025//600;-0,008",
            "warning: row 1, column B: the grades are so small",
            "1400@0 | 900@0.0025 | 600@-0.008",
            [THREE],
        ),
        (
            "Ухили наведено у %//Довжина, м;Ухил//1400;0//900;0,25//600;-0,8",
            "warning: row 1, column A: this speaks of per cent",
            None,
            ["1400@0 | 900@0.25 | 600@-0.8", THREE],
        ),
        (
            f"{H};Примітка//1400;0;ст. Лісова – ст. Озерна",
            "warning: row 2, column C: not read",
            "1400@0",
            ["1400@0"],
        ),
        (
            f"{H};Станція//1400;0;Лісова//900;0;-»-",
            "warning: row 3, column C: `-»-` names no station",
            "1400@0 Лісова | 900@0",
            ["1400@0 Лісова | 900@0"],
        ),
        (
            f"{H};Станція//1400;0;Київ//900;0;Київ-Волинський",
            "warning: row 3, column C: `Київ-Волинський` is taken as a station, but",
            "1400@0 Київ | 900@0 Київ-Волинський",
            ["1400@0 Київ | 900@0", "1400@0 Київ | 900@0 Київ-Волинський"],
        ),
        (
            "Довжина, м;;Ухил, ‰//1400;;0//900;;2,5//600;–;8",
            "warning: row 1, column B: `-` is read as `sign`",
            THREE,
            [THREE, THREE.replace("-", "")],
        ),
        (
            f"{H};R, м;K, м;Примітка//1400;0;800;600;R=800, K=600//900;2;пряма;900",
            "warning: row 2, column E: not read",
            "1400@0 800:600 | 900@2",
            ["1400@0 800:600 | 900@2"],
        ),
        (
            f"Профіль (спуск +, підйом −)//{H}//1400;0//900;-2,5//600;8",
            "warning: row 1, column A: climbs are read as positive",
            None,
            [THREE, "1400@0 | 900@-2.5 | 600@8"],
        ),
        (
            f"{H};Примітка//1400;0;Лісова//900;2;крива R=800 м, L=300 м",
            "warning: row 2, column C: not read",
            "1400@0 | 900@2 800:300",
            ["1400@0 Лісова | 900@2 800:300", "1400@0 | 900@2 800:300"],
        ),
        ("1400;0//900;2,5//600;-8", "error: the layout cannot be told", "", [THREE]),
        ("0/1400//2,5/900//-8/600", "error: the layout cannot be told", "", [THREE]),
        (
            "№;Довжина, м;Крутість схилу вздовж осі, ‰//1;1400;0//2;900;2,5//3;600;-8",
            "warning: row 1, column C: `Крутість схилу вздовж осі, ‰` is read as `grade`",
            THREE,
            [THREE],
        ),
        (
            "№;Довжина, м;Нахил//1;1400;0//2;900;2,5//3;600;-8",
            "error: row 1: this layout is not known; the nearest is a profile by lengths",
            "",
            [THREE],
        ),
        (
            "Довжина, м;1400;900;600//Ухил, ‰;0;2,5;-8//Колія;1;1;1",
            "warning: row 3, column A: this column is not read: `Колія`",
            THREE,
            [THREE],
        ),
    ],
)
def test_a_doubt_is_told_and_its_hint_settles_it(tmp_path, text, message, first, choices):
    read = reading(tmp_path, text)
    assert read.said[0].startswith(message), read.said
    assert first in (read.profile, None)
    for choice, expected in enumerate(choices):
        settled = read.settled(choice)
        assert (settled.profile, settled.said) == (expected, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ПК;Позначка землі, м//0;150//1;151", "this is laid out as a table of ground levels"),
        ("Звідки;Куди;Вагонів//А;Б;5", "this is laid out as a list of flows"),
        ("Довжина, м;Позначка, м//900;150//800;151", "a profile by lengths and elevations, but"),
        ("Від, м;До, м;Ухил, ‰//0;900;0//1000;1500;2", "starts at 1000 m, but the one before"),
        ("км;Позначка, м//0;150//2;151//1;152//3;153", "not beyond the one before it"),
        ("км;Позначка, м//0;150//2;//3;153", "`elevation` is empty"),
        ("Length, m;Gradient (1 in)//900;200", "unknown unit `1 in`"),
        ("км;Позначка, м//0;150", "two points at least"),
        ("Кінець, км;Ухил, ‰//126,4;0//127,3;2", "does not say where its first element starts"),
        ("Довжина, м;Знак;Ухил, ‰//900;+;-4", "does not agree with `+`"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, text, message):
    (said,) = reading(tmp_path, text).said
    assert said.startswith("error") and message in said


def test_a_table_of_points_gives_the_start_of_the_line(tmp_path):
    read = reading(tmp_path, "км;Позначка, м//125;150//126,4;157")
    assert (read.profile, read.start) == (
        "1400@5",
        {"start_chainage": 125_000, "start_elevation": 150},
    )
    read = reading(tmp_path, "Кінець, км;Ухил, ‰//126,4;0//127,3;2", braces="start = 125 km")
    assert (read.profile, read.start) == ("1400@0 | 900@2", {"start_chainage": 125_000})


def test_falling_chainages_are_read_in_the_order_of_the_rows(tmp_path):
    read = reading(tmp_path, "км;Позначка, м//10;150//9;155//7;153")
    assert (read.profile, read.start) == ("1000@5 | 2000@-1", {"start_elevation": 150})


@given(
    elements=st.lists(
        st.tuples(st.integers(2, 60), st.integers(-150, 150)), min_size=2, max_size=8
    ),
    layout=st.sampled_from(["ends", "starts", "both", "levels", "fraction", "sign"]),
)
def test_every_layout_of_one_profile_gives_that_profile(tmp_path_factory, elements, layout):
    pairs = [(50 * length, grade / 10) for length, grade in elements]
    at, level, rows = 0, 200.0, []
    for n, (length, grade) in enumerate(pairs, 1):
        end, level = at + length, level + length * grade / 1000
        rows.append(
            {
                "ends": f"{n};ПК{end // 100}+{end % 100:02};{grade}",
                "starts": f"{n};{at / 1000};{grade}",
                "both": f"{n};{at};{end};{grade}",
                "levels": f"{n + 1};{end};{level:.4f}",
                "fraction": f"{n};{grade}/{length}",
                "sign": f"{n};{length};{'-' if grade < 0 else '+'};{abs(grade)}",
            }[layout]
        )
        at = end
    first, last = {
        "ends": (["№;Пікетаж;Ухил, ‰", "0;ПК0+00;"], []),
        "starts": (["№;Початок, км;Ухил, ‰"], [f"{len(pairs) + 1};{at / 1000};"]),
        "both": (["№;Від, м;До, м;Ухил, ‰"], []),
        "levels": (["№;Відстань, м;Позначка, м", "1;0;200"], []),
        "fraction": (["№;Ухил, ‰/довжина, м"], []),
        "sign": (["№;Довжина, м;Знак;Ухил, ‰"], []),
    }[layout]
    read = reading(tmp_path_factory.mktemp("layout"), "//".join([*first, *rows, *last]))
    assert [(it.length, it.grade) for it in read.records] == pairs, read.said


@pytest.mark.parametrize(
    "text",
    [
        "Кінець, м;Ухил, ‰//1,400;0//2,300;0//2,900;0",
        "Довжина, м;Позначка, м//;9//1,400;9//0,900;9//0,600;9",
        "Довжина, м;Позначка початку, м;Позначка кінця, м//1,400;9;9//0,900;9;9//0,600;9;9",
    ],
)
def test_thousands_with_a_comma_are_not_taken_for_metres_in_silence(tmp_path, text):
    settled = reading(tmp_path, text).settled()
    assert (settled.profile, settled.said) == ("1400@0 | 900@0 | 600@0", [])
