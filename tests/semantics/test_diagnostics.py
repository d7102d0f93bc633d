"""One mistake makes one diagnostic, at its place, with a way to mend it."""

import pytest

import railspec
from tests.helpers import ROOT, SPECS, check, codes, line, only, shown, snapshot, without_bounds

LINE = line(
    [(800, 0, "station А"), (3000, 5), (800, 0, "station Б"), (900, 1), (800, 0, "station В")]
)
TRAIN = LINE + "train t { line = l; locomotive = ВЛ10; wagons 30 of freight4 }\n"


def train(entries):
    return f"train t {{ locomotive = ВЛ10; {entries} }}"


def run(entries):
    return TRAIN + f"run r {{ train = t; {entries} }}\nrequire r.distance > 0 m"


def section(flows="5 from a to b", stations=""):
    return f"""section s {{ tracks = 2; traction = diesel; running_speed = 50 km/h; train_size = 50
      shunting_time = 30 min; handling_time = 3 h
      station a at 0 km; station b at 10 km; station c at 20 km; {stations}
      flows {{ {flows} }} }}"""


def effort(rows, headings="speed [km/h] | force [kN]"):
    return f"locomotive x like ВЛ10 {{ tractive_effort = table {{ {headings}; {rows} }} }}"


def resistance(formula):
    return f"formula f{formula}\nwagon w like freight4 {{ resistance = f }}\n" + train(
        "wagons 9 of w"
    )


# The text, the code, what is underlined, and a part of the hint.
CASES = [
    ("use std.wagon", "RS201", "std.wagon", "`std.wagons`"),
    ('use "nowhere.rail"\n' + train("wagons 1 of theirs"), "RS001", '"nowhere.rail"', "name"),
    ("let a = b\nlet b = a\nrequire a == 1", "RS204", "a", "write one"),
    ("wagon a like b {}\nwagon b like a {}", "RS204", "a", "write one"),
    ("wagon a like a {}", "RS204", "a", "write one"),
    ("formula f(V) = f(V)", "RS204", "f", "write one"),
    ("let a = 1\nlet a = 2", "RS203", "a", "rename"),
    ("let a = 1 m / (2 - 2)\nlet b = a", "RS307", "1 m / (2 - 2)", "(2 - 2)"),
    ("let a = 9^9^9", "RS307", "9^9^9", "up to"),
    ("let a = sqrt(-1)", "RS307", "sqrt(-1)", "root"),
    ("let a = 1 m + 1 t", "RS303", "1 t", "`m`"),
    ("let a = 4 ‰ + 1", "RS302", "1", "`1 ‰`"),
    ("let a = 24°75'", "RS306", "24°75'", "below 60"),
    ("let a = sqr(4)", "RS202", "sqr", "`sqrt`"),
    ("let a = abs(1, 2)", "RS308", "abs(1, 2)", "2 given"),
    ("formula f(V [km/h]) = V / 0", "RS307", "V / 0", "divisor"),
    ("formula f(V [km/h]) = V + 3 km/h", "RS303", "3 km/h", "bare number"),
    ("formula f(V [km/h]) = v", "RS202", "v", "`V`"),
    (resistance("(V [km/h]) [kg] = V"), "RS303", "f", "would not convert"),
    (resistance("(R [m]) [N/kN] = R"), "RS303", "f", "V [km/h]"),
    (resistance("(V [km/h]) [N/kN] = 1 / abs(V - 50)"), "RS307", "f", "zero"),
    (resistance("(V [km/h]) [N/kN] = 5 - V"), "RS307", "f", "signs"),
    (line(["850 at 0 ‰"]), "RS302", "850", "`850 m`"),
    (line(["850 m at 2"]), "RS302", "2", "permille"),
    (line(["850 m at 0.4 %"]), "RS304", "0.4 %", "`0.4 ‰`"),
    (line(["850 mtr at 0 ‰"]), "RS301", "mtr", "`m`"),
    (line(["850 kм at 0 ‰"]), "RS301", "kм", "Cyrillic"),
    (line([(0, 0)]), "RS306", "0 m", "from"),
    (line([(-5, 0)]), "RS306", "-5 m", "from"),
    (line([(1e9, 0)]), "RS306", "1000000000.0 m", "from"),
    (line([(100, 900)]), "RS306", "900 ‰", "200 ‰"),
    (
        line([(100, 0, "curve radius 600 m angle 20°")]),
        "RS405",
        "curve radius 600 m angle 20°",
        "shorten",
    ),
    (line([(100, 0, "station a"), (100, 0, "station a")]), "RS203", "a", "rename"),
    (line([(100, 1, "ruling"), (100, 2, "ruling")]), "RS203", "ruling", "remove"),
    (line([(100, 0)], "limit 40 km/h from 0 m to 3 km"), "RS408", "3 km", "100 m"),
    (line([(100, 0)], "track = welded; track = jointed"), "RS203", "track", "remove"),
    (line([(100, 0)], "norms = dbn2008; category = ІІІ"), "RS305", "ІІІ", "Cyrillic letter"),
    (line([(100, 0)], "category = I"), "RS411", "I", "norms"),
    (line([(100, 0)], "groups { 1 to 3 }"), "RS408", "1 to 3", "1 elements"),
    (line([]), "RS401", "profile", "850 m at"),
    ("line l { 100 m at 0 ‰\n200 m at 1 ‰ }", "RS402", "100 m at 0 ‰", "profile {"),
    ("line l { profil { 100 m at 0 ‰ } }", "RS207", "profil", "`profile`"),
    ("lien l { profile { 100 m at 0 ‰ } }\nrequire l.length > 0 m", "RS202", "lien", "`line`"),
    ("wagon w { axles = 4; lenght = 14 m; gross = 80 t }", "RS207", "lenght", "`length`"),
    ("wagon w { axles = 4; length = 14 m }", "RS401", "w", "`gross`"),
    ("wagon w like freight4 { axles = 4.5 }", "RS305", "4.5", "round"),
    ("wagon w like freight4 { gross = 20 t }", "RS407", "20 t", "correct"),
    ("wagon w like freight4 { shoe_force = 7 t }", "RS303", "7 t", "`tf`"),
    ("wagon w like ВЛ10 {}", "RS205", "ВЛ10", "wagon"),
    (effort("0 | 600; 0 | 500; 100 | 90"), "RS404", "0 | 500", "order"),
    (effort("0 | 600; 90 | 90"), "RS409", "tractive_effort", "100 km/h"),
    (effort("0 | 600; 50 | 400 | 3; 100 | 90"), "RS403", "50 | 400 | 3", "remove a cell"),
    (effort("0 | 600; 100 | 90", "speed | force [kN]"), "RS302", "speed", "[km/h]"),
    (effort("0 | 600; 100 | 90", "speed [m] | force [kN]"), "RS303", "[m]", "km/h"),
    ("train t { locomotive = ВЛ80C; mass = 0 t }", "RS202", "ВЛ80C", "Latin letter"),
    (
        train("wagons 25 % of freight4 by mass; wagons 45 % of freight8 by mass; mass = 900 t"),
        "RS406",
        "45 %",
        "add 30 %",
    ),
    (
        train("wagons 50 % of freight4; wagons 50 % of coach; mass = 900 t"),
        "RS406",
        "wagons 50 % of freight4",
        "by mass",
    ),
    (train("wagons 100 % of freight4"), "RS401", "t", "`ruling_grade`"),
    (train("mass = 3000 t"), "RS401", "t", "wagons"),
    (train("wagons 5 of coach load 50 %"), "RS409", "50 %", "remove `load`"),
    (
        train("wagons 5 of freight4 load 0 %; shoes = composite"),
        "RS409",
        "freight4",
        "`shoe_force`",
    ),
    (run("from = A"), "RS208", "A", "Latin letter"),
    (run("from = Б; to = Б"), "RS306", "Б", "different"),
    (run("to = Б; stops = [В]"), "RS408", "В", "remove"),
    (run("stops = [Б, 1 km]"), "RS404", "1 km", "order"),
    (run("stops = [Б]; dwell = [1 min, 2 min]"), "RS407", "[1 min, 2 min]", "one for each"),
    (line(["850 m at --4 ‰"]), "RS101", "-", "one `-`"),
    (line(["850 m at \u00ad4 ‰"]), "RS102", "\u00ad", "minus"),
    (line(["850 m at -0,004"]), "RS302", "-0,004", "`-4 ‰`"),
    (line(["850 m at 1/125"]), "RS302", "1/125", "`8 ‰`"),
    (line(["850 m at 4 %о"]), "RS301", "%о", "permille"),
    (line(["3,000 m at 0 ‰"]), "RS309", "3,000 m", "`3000 m`"),
    (line(["3ООО m at 0 ‰"]), "RS101", "3ООО", "`3000`"),
    (line(["850 m -4 ‰"]), "RS101", "-", "850 m at"),
    (line([(900, 0), "curve radius 800 m length 300 m"]), "RS101", "curve", "line above"),
    (line(["850\t0", "900\t4", "700\t2"]), "RS403", "850\t0", "`|`"),
    (line([(900, 0)], "limit 40 km/h from ПК3 to 800 m"), "RS202", "ПК3", "ПК30+00"),
    (line([(900, 0)], "speed_limit = 80 км/г"), "RS301", "км/г", "км/год"),
    (line([(900, 0)], "speed_limit = 80 км / год"), "RS202", "год", "without spaces"),
    (line([(900, 0)], "speed limit = 80 km/h"), "RS101", "speed limit", "`speed_limit`"),
    (line([(900, 0)], "track welded"), "RS101", "welded", "`track = …`"),
    ("line l = { profile { 100 m at 0 ‰ } }", "RS101", "=", "remove"),
    ("line l Київ – Ніжин { profile { 100 m at 0 ‰ } }", "RS101", "Київ", '"The title"'),
    ("formula f(V [km/h]) = V2", "RS202", "V2", "`V^2`"),
    ("train t { локомотив = ВЛ8; mass = 0 t }", "RS207", "локомотив", "`locomotive`"),
    ("train t { locomotive = 2*ВЛ8; mass = 0 t }", "RS305", "2*ВЛ8", "locomotive_count"),
    (train("wagons 100 % of freight4; mass = 4,500 t"), "RS306", "4,500 t", "decimal"),
    (train("wagons 5 of freight4 load 0,9"), "RS302", "0,9", "`90 %`"),
    (train("wagons = 5 of freight4"), "RS101", "=", "remove"),
    (run("stops = [Б]; dwell = 2:30"), "RS309", "2:30", "`2 min + 30 s`"),
    (line([(900, 0)], "plan { point east 0 m north 0 m }"), "RS401", "plan", "other end"),
    (
        line(
            [(200, 0)],
            "plan { point east 0 m north 0 m; point east 100 m north 0 m; point north 100 m east "
            "100 m }",
        ),
        "RS401",
        "point east 100 m north 0 m",
        "radius",
    ),
    (
        line(
            [(900, 0)],
            "start_elevation = 5 m; ground { chainage [m] | elevation [m]; 0 | 1; 800 | 2 }",
        ),
        "RS409",
        "800 | 2",
        "add a row",
    ),
    (
        line([(900, 0)], "ground { chainage [m] | elevation [m]; 0 | 1; 900 | 2 }"),
        "RS401",
        "l",
        "ground",
    ),
    (
        line([(900, 0)], "culvert at 5 m { discharge = 1 m3/s }"),
        "RS401",
        "culvert at 5 m { discharge = 1 m3/s }",
        "`embankment`",
    ),
    (
        line([(900, 0)], "culvert at 5 m { nomogram_discharge = 1 m3/s; embankment = 3 m }"),
        "RS401",
        "culvert at 5 m { nomogram_discharge = 1 m3/s; embankment = 3 m }",
        "once in the line",
    ),
    (
        line([(900, 0)], "bridge from 1 m to 50 m; tunnel from 40 m to 90 m"),
        "RS407",
        "tunnel from 40 m to 90 m",
        "move",
    ),
    (line([(900, 0, 'waive RS506 "no"')]), "RS305", "RS506", "RS606"),
    (
        line([(900, 0)], "capacity { train = x; freight_pairs = 9 }")
        + "train x { locomotive = ВЛ8; wagons 5 of frieght4 }",
        "RS202",
        "frieght4",
        "freight4",
    ),
    (TRAIN + "let m = t.mass", "RS205", "t", "`require`"),
    (TRAIN + "require t.mas > 0 t", "RS209", "mas", "`mass`"),
    (TRAIN + "require t.mass > 2000", "RS302", "2000", "`2000 t`"),
    (TRAIN + "require l.ruling_grade < 9", "RS302", "9", "`9 ‰`"),
    (TRAIN + "require t.mass", "RS305", "t.mass", "compare"),
    (TRAIN + "require t.wagon_counts[0] == 30", "RS702", "0", "from 1"),
    (TRAIN + "require t.fits", "RS702", "t.fits", "report"),
    (section("5 from a to x"), "RS208", "x", "`b`"),
    (section("5 from b to b"), "RS407", "b", "correct"),
    (section("5 from a to b; 3 empty from b to c"), "RS410", "3 empty from b to c", "2 more"),
    (section("5 from a to b; 3 from a to c"), "RS411", "3 from a to c", "yard_to_yard"),
    (section(stations="station d at 15 km"), "RS404", "15 km", "order"),
    (
        section(stations="zone x from b to b; zone y from a to b"),
        "RS412",
        "zone y from a to b",
        "one zone",
    ),
    (
        section(stations="station d at 30 km; zone x from b to b"),
        "RS412",
        "zone x from b to b",
        "widen",
    ),
    (section(stations="zone x from b to q"), "RS208", "q", "`b`"),
    (section(stations="fixed 1 from a at 9:00 to c at 8:30"), "RS404", "8:30", "correct the time"),
    (section(stations="fixed 1 from a at 9:00 to c at 9:01"), "RS404", "9:01", "20 km"),
    (
        section(stations="fixed 1 from a at 9:00 to b at 9:30 { stop c at 9:10 }"),
        "RS404",
        "c",
        "order",
    ),
    (
        section(stations="window between a and a from 9:00 until 10:00"),
        "RS306",
        "window between a and a from 9:00 until 10:00",
        "two",
    ),
    *(
        (section(stations=f"fixed 1 from a at {typed} to c at 10:00"), "RS305", typed, mended)
        for typed, mended in [
            ("8.30", "`8:30`"),
            ("8,30 min", "`8:30`"),
            ("8.30 год", "`8:30`"),
            ("8-30", "`8:30`"),
            ("8", "`8:00`"),
        ]
    ),
    (section().replace("= 50 km/h", "= 50 км/год."), "RS101", "км/год.", "`км/год`"),
    (section().replace("running_speed = 50 km/h", ""), "RS401", "s", "`line`"),
    (section(stations="station d beyond b"), "RS407", "b", "yard"),
    (section(stations="station d beyond e; station e beyond d"), "RS204", "e", "yard"),
]


@pytest.mark.parametrize(
    ("text", "code", "underlined", "hint"), CASES, ids=[f"{c[1]} {c[2]}" for c in CASES]
)
def test_one_mistake(text, code, underlined, hint):
    diagnostic = only(text, code)
    assert diagnostic.span.text == underlined
    assert hint in diagnostic.hint


def test_a_missing_use_is_one_mistake_however_often_it_shows():
    text = "train a { locomotive = VL10; mass = 0 t }\ntrain b { locomotive = ВЛ8; mass = 0 t }"
    (diagnostic,) = railspec.check_text(text).diagnostics
    assert "`use std.locomotives`" in diagnostic.hint


def test_what_is_sound_is_still_calculated():
    outcome = check(TRAIN + "let x = 1 / 0\nrequire t.mass < 1 t")
    assert codes(outcome) == ["RS307", "RS701"]


def test_a_requirement_s_unit_is_checked_though_its_block_is_faulty():
    assert codes(check(line(["850 at 0 ‰"]) + "require 2 * l.length < 25")) == ["RS302", "RS302"]


def lines_with(mark):
    for path in sorted(SPECS.glob("*.rail")):
        lines = without_bounds(path.read_text(encoding="utf-8")).split("\n")
        for number, text in enumerate(lines):
            if mark in text.partition("#")[0]:
                yield path.stem, lines, number


@pytest.mark.parametrize("mark", ["}", "{", " = ", " like ", " of "])
def test_losing_one_sign_or_word_makes_no_cascade(mark):
    for name, lines, number in lines_with(mark):
        damaged = [*lines[:number], lines[number].replace(mark, " ", 1), *lines[number + 1 :]]
        outcome = railspec.check_text("\n".join(damaged))
        errors = [d for d in outcome.diagnostics if d.severity == "error"]
        assert len(errors) == 1, f"{name}:{number + 1}\n{shown(outcome)}"


def test_how_the_messages_read():
    source = (ROOT / "tests" / "snapshots" / "mistakes.rail").read_text(encoding="utf-8")
    snapshot("mistakes.txt", shown(railspec.check_text(source, name="mistakes.rail")) + "\n")


@pytest.mark.parametrize("use", ["l.elements[t.mass / 1 t].grade > 0 ‰", "twice(t.mass) > 0 t"])
def test_a_result_of_a_faulty_block_adds_no_mistake_where_it_is_used(use):
    faulty = TRAIN.replace("ВЛ10", "absent")
    only(f"{faulty}formula twice(m [t]) [t] = 2 * m\nrequire {use}", "RS202")


@pytest.mark.parametrize(
    ("items", "entries", "holds"),
    [
        ("3 km / 60 km/h", "stops = [Б]; dwell = items", "r.stretches[1].dwell == 3 min"),
        ("12", "stops = items", 'r.stretches[1].to == "12"'),
    ],
)
def test_a_list_under_a_name_is_read_as_if_it_were_written_out(items, entries, holds):
    text = TRAIN.replace("station Б", "station 12") if items == "12" else TRAIN
    outcome = check(
        f"{text}let items = [{items}]\nrun r {{ train = t; {entries} }}\nrequire {holds}"
    )
    assert not codes(outcome), shown(outcome)
