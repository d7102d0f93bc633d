"""A slip gets a warning that names it, an ordinary input none, and no hint misleads."""

import re

import pytest

import railspec
from railspec.core.units import GRAVITY
from railspec.model import schema
from railspec.model.kinds import KINDS
from tests.helpers import ROOT, check, clean, codes, line, only, shown

STEPPE = (ROOT / "examples" / "single_track.rail").read_text(encoding="utf-8").partition("  fixed")[
    0
] + "}"
LONG = [(5000, 2), (5000, -1)]


def steppe(old, new):
    assert STEPPE.count(old) == 1
    return STEPPE.replace(old, new)


def effort(*forces, unit="kN", more=""):
    rows = "; ".join(f"{v} | {f}" for v, f in zip((0, 30, 50, 80, 110), forces, strict=True))
    table = f"tractive_effort = table {{ speed [km/h] | force [{unit}]; {rows} }}"
    return f"locomotive e like ВЛ80С {{ {table}; {more} }}"


def drag(unit, body, kind="locomotive e like ВЛ80С"):
    return f"formula d(V [km/h]) [{unit}] = {body}\n{kind} {{ resistance = d }}"


GROUND = "ground = table { chainage [m] | elevation [m]; 0 | 150; 5000 | %s; 10000 | 152 }"
SLIPS = [
    (line(["4500 km at 7,5 ‰"]), "4500 km", "`4500 m`"),
    (line(["4,5 m at 2 ‰"]), "4,5 m", "`4.5 km`"),
    (line(["900 m at 75 ‰"]), "75 ‰", "`7.5 ‰`"),
    (line(["900 m at 0,008 ‰"]), "profile", "`8 ‰`"),
    (line([(1000, 0, "curve radius 800 km length 600 m")]), "800 km", "`800 m`"),
    (line([(1000, 0, "curve radius 800 m length 0,6 m")]), "0,6 m", "`0.6 km`"),
    (line(LONG, "limit 40 km/h from 3 m to 3,4 km"), "3 m", "`3 km`"),
    (line(LONG, "useful_length = 105 m"), "105 m", "`1050 m`"),
    (line(LONG, "snow_depth = 0,2 cm"), "0,2 cm", "`0.2 m`"),
    (line(LONG, "traffic = 15 t/year"), "15 t/year", "`15 Mt/year`"),
    (line(LONG, "start_elevation = 15 m; " + GROUND % 160), "15 m", "`start_elevation`"),
    (line(LONG, "start_elevation = 151 m; " + GROUND % 1600), "1600", "this elevation"),
    (line([(90_000, 40)]), "profile", "units"),
    (steppe(" loading_idle = 17 h", " loading_idle = 17 min"), "17 min", "`17 h`"),
    (steppe("handling_time = 3 h", "handling_time = 3 min"), "3 min", "`3 h`"),
    (steppe("shunting_time = 30 min", "shunting_time = 30 s"), "30 s", "`30 min`"),
    (steppe("crew_time = 10 h", "crew_time = 10 min"), "10 min", "`10 h`"),
    (steppe("= 45 km/h", "= 45 m/s"), "45 m/s", "`45 km/h`"),
    (steppe("30 UAH/h", "30 kUAH/h"), "30 kUAH/h", "`30 UAH/h`"),
    (steppe("at 102 km", "at 1020 km"), "1020 km", "check the number"),
    (steppe("pickup_speed = 19", "pickup_speed = 49"), "42 km/h", "changed places"),
    (steppe("plain_loading_idle = 15", "plain_loading_idle = 25"), "17 h", "the plain one"),
    (effort(660, 520, 450, 200, 100, unit="tf"), "tractive_effort", "`kN` and `tf`"),
    (effort(660, 520, 450, 200, 100, unit="kgf"), "tractive_effort", "`kN` and `kgf`"),
    (effort(660, 300, 250, 200, 100), "tractive_effort", "check both"),
    (effort(660, 520, 450, 20, 100), "20", "decimal sign"),
    ("locomotive e like ВЛ80С { starting_force = 66 kN }", "66 kN", "`kN` and `tf`"),
    ("locomotive e like ВЛ80С { mass = 96 t }", "96 t", "all its sections"),
    ("locomotive e like ВЛ80С { axles = 2 }", "2", "whole vehicle"),
    ("locomotive e like ВЛ80С { shoe_force = 14 kgf }", "14 kgf", "`14 tf`"),
    ("wagon w like freight4 { gross = 95 t }", "95 t", "`gross`"),
    ("wagon w like freight4 { tare = 63 t; capacity = 22 t }", "63 t", "changed places"),
    ("train t { locomotive = ВЛ10; wagons 9 of freight4 load 0,9 % }", "0,9 %", "`90 %`"),
    (drag("N/kN", "1900 + 10 * V"), "d", "thousand"),
    (drag("N/kN", "0.0019 + 0.00001 * V"), "d", "thousand"),
    (drag("N/kN", "19 + 0.1 * V + 0.003 * V^2"), "d", "`[N/t]`"),
    (drag("N/kN", "0.7 + 2.5 * V^2", "wagon w like freight4"), "d", "thousand"),
    (
        "formula c(R [km]) [N/kN] = 700 / R; method m like operation { curve_resistance = c }",
        "c",
        "thousand",
    ),
    ("formula d(m [t]) [N] = 15 * m; wagon w like freight4 { resistance = d }", "d", "axles"),
]


@pytest.mark.parametrize(("text", "place", "hint"), SLIPS, ids=[f"{it[1]} {it[2]}" for it in SLIPS])
def test_a_slip_is_named_at_its_place(text, place, hint):
    outcome = check(text)
    found = [it for it in outcome.diagnostics if it.code == "RS311" and it.span.text == place]
    assert [it.severity for it in found if hint in it.hint][:1] == ["warning"], shown(outcome)


@pytest.mark.parametrize(
    "text",
    [
        "wagon w like freight4 { gross = 88 t }",
        "wagon w like freight4 { gross = 94 t }",
        "wagon w like freight8 { gross = 176 t }",
        "wagon fridge like freight4 { tare = 52 t; capacity = 40 t; length = 22 m }",
        "locomotive e like ВЛ80С { starting_force = 69100 kgf; rated_force = 480 kN }",
        line([(50, 0.1), (25_000, 40), (200, -0.02)], "speed_limit = 15 km/h"),
        line([(500, 0)], "limit 25 km/h from 10 m to 60 m"),
        line(["4,5 m at 2 ‰"], "confirmed = true"),
        line(["confirmed = true", "4,5 m at 2 ‰"]),
        line(LONG, "useful_length = 105 m { confirmed = true }"),
        effort(660, 300, 250, 200, 100, more="confirmed = true"),
    ],
)
def test_an_ordinary_or_a_confirmed_input_is_quiet(text):
    assert codes(check(text)) == []


def test_a_confirmation_is_not_inherited_by_what_a_copy_changes():
    text = line(LONG, "confirmed = true") + "line m like l { useful_length = 105 m }"
    assert only(text, "RS311").span.text == "105 m"


def test_a_column_in_the_wrong_unit_is_told_ten_times_at_most():
    found = check(line([(1.5, 2)] * 300)).diagnostics
    assert len(found) == 10
    assert "no more" in found[-1].notes[-1]


def attributes(record):
    for slot in schema.slots(record).values():
        shape = getattr(slot.shape, "item", slot.shape)
        if isinstance(shape, schema.Measure):
            yield f"{record.__name__}.{slot.name}", shape
        elif hasattr(shape, "record"):
            yield from attributes(shape.record)


def test_no_size_may_be_a_thousand_times_too_large_in_silence():
    """But for places, clock times and the tables of a pack, which have no size of their own."""
    kinds = (record for kind, record in KINDS.items() if kind not in ("prices", "norms"))
    boundless = {
        name
        for record in kinds
        for name, shape in attributes(record)
        if shape.unit not in ("", "%", "°") and shape not in (schema.CHAINAGE, schema.TIME_OF_DAY)
        if shape.usual[1] == float("inf") and shape.most > 200
    }
    assert {it for it in boundless if not it.endswith((".east", ".north"))} == {
        "FixedPoint.radius",
        "Corner.radius",
    }


@pytest.mark.parametrize(
    ("unit", "body", "specific"),
    [
        ("kN", "6 + 0.02 * V + 0.001 * V^2", 1000 * 9.5 / (391 * GRAVITY)),
        ("daN", "950", 9500 / (391 * GRAVITY)),
        ("N/t", "25", 25 / GRAVITY),
        ("daN/t", "2.5", 25 / GRAVITY),
        ("N/kg", "0.025", 25 / GRAVITY),
        ("кгс/т", "2.5", 2.5),
    ],
)
def test_a_resistance_may_be_a_force_or_a_force_for_each_tonne(unit, body, specific):
    text = drag(unit, body).replace("{", "{ mass = 391 t;")
    train = clean(text + "\ntrain t { locomotive = e; locomotive_count = 2; mass = 0 t }").trains[
        "t"
    ]
    row = next(row for row in train.forces if row.speed == 50)
    assert row.locomotive_resistance == row.coasting == pytest.approx(specific)


def test_a_wagon_s_force_is_divided_by_its_weight_as_loaded():
    text = drag("kN", "1", "wagon w like freight4")
    train = clean(text + "\ntrain t { locomotive = ВЛ10; wagons 9 of w load 50 % }").trains["t"]
    assert train.forces[0].consist_resistance == pytest.approx(1000 / ((22 + 31.5) * GRAVITY))


HINTS = [
    (line(["900 m at 7, 5 ‰"]), "remove the space: `7,5`"),
    (line(["900 m at 7 ,5 ‰"]), "remove the space: `7,5`"),
    (line(["900 m at 7ю5 ‰"]), "write `7.5`"),
    (line(["900 m at 7б5 ‰"]), "write `7,5`"),
    (line(["900 m at 7?5 ‰"]), "write `7,5`"),
    ("let a = 0ю6", "write `0.6`"),
    (line(["900 m at 7,5 0/00"]), "write `‰`"),
    (line(["900 m at 7,5 о/оо"]), "write `‰`"),
    (line(["900 m at ˗5 ‰"]), "type `-`"),
    (line(["900 m at 2 ‰ R=800 m L=600 m"]), "`curve radius 800 m length 600 m`"),
    (line(["900 m at 2 ‰ R=800, К=600"]), "`curve radius 800 m length 600 m`"),
    (line(["900 m at 2 ‰ R=800 α=24°15'"]), "`curve radius 800 m angle 24°15'`"),
    ("run e ( train = t )", "use `{` and `}`"),
    ("locomotive e like ВЛ80С { rated_force = 0,5 MN }", "0.5 MN is 500 kN"),
    (line(LONG, "speed_limit = 50 mph"), "50 mph is 80.4672 km/h"),
    ("locomotive e like ВЛ80С { mass = 1961.33 kN }", "a mass of 200 t"),
    ("locomotive e like ВЛ80С { rated_force = 51200 }", "`51200 kgf`"),
    ("locomotive e like ВЛ80С { rated_force = 51200 kN }", "`51200 kgf`"),
    (steppe("handling_time = 3 h", "handling_time = 3"), "write `3 h`"),
    ("locomotive e like ВЛ80С { supply = diesel_electric }", "the choice is"),
    (drag("kg", "V"), "would not convert"),
    ("train t { locomotive = ТЭМ7; mass = 0 t }", "declare `locomotive ТЭМ7 { … }`"),
    ("train t { locomotive = ВЛ15; mass = 0 t }", "no such series"),
    ("train t { locomotive = 4ТЭ130; mass = 0 t }", "no such series"),
    ("train t { locomotive = ВЛ60ПК; mass = 0 t }", "no such variant, but has `ВЛ60К`"),
    ("train t { locomotive = ВЛ10; wagons 9 of freight5 }", "the choice is"),
]


@pytest.mark.parametrize(("text", "hint"), HINTS, ids=[it[1] for it in HINTS])
def test_a_hint_mends_the_slip_that_was_made(text, hint):
    outcome = check(text)
    assert [hint in it.hint for it in outcome.diagnostics] == [True], shown(outcome)


def test_a_variant_of_a_series_is_calculated_as_the_series_and_says_so():
    outcome = check(
        "train t { locomotive = 2TE10M; mass = 0 t }\nrequire t.locomotive.mass == 276 t"
    )
    assert codes(outcome) == ["RS210"]


def test_a_breach_is_never_rounded_to_nothing():
    plan = """plan { point east 0 m north 0 m; point east 3000 m north 0 m radius 1000 m
    point east 3000 m north %s m radius 999.999 m; point east 6000 m north %s m }"""
    text = line([(7142, 0)], "norms = dbn2008; category = IV\n" + plan % (1999.946, 1999.946))
    (overlap,) = (it for it in check(text).diagnostics if it.code == "RS614")
    assert overlap.message == "two curves overlap by 0.06 m"
    tight = line(
        [(2000, 0, "curve radius 1999.999 m length 99 m")], "norms = dbn2008; category = III"
    )
    (radius,) = (it for it in check(tight).diagnostics if it.code == "RS606")
    assert re.findall(r"[\d.]+", radius.message) == ["1999.999", "2000"]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        (b"\xd0\x9b\xd1\x83\xff\xd0\xb0", True),
        (b"\xd0\x9b\xd1\x83\xff\xd0\xb0", False),
        (b"????", True),
        ("Лука".encode().decode("cp1251").encode(), False),
    ],
)
def test_a_damaged_name_is_a_warning(tmp_path, name, table):
    (tmp_path / "t.csv").write_bytes("довжина, м;ухил, ‰;станція\n900;0;".encode() + name)
    profile = b'from "t.csv"' if table else '{ 900 m at 0 ‰ station "'.encode() + name + b'" }'
    (tmp_path / "x.rail").write_bytes(b"line l { profile " + profile + b" }")
    assert codes(railspec.check(tmp_path / "x.rail")) == ["RS312"]


def test_a_short_piece_of_a_long_grade_is_ordinary():
    rows = "900 m at 2 ‰; 5 m at {} ‰; 1250 m at 0.6 ‰ station Б"
    text = "line l {{ profile {{ {} }} }}"
    assert not railspec.check_text(text.format(rows.format(0.6))).diagnostics
    (doubt,) = railspec.check_text(text.format(rows.format(4))).diagnostics
    assert "`5 km`" in doubt.hint
