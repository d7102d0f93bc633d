import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.engine import reference
from tests.helpers import check, clean, codes, line, only, understood

approx = pytest.approx
WAGON = "wagon w like freight4 { gross = 80 t }\n"


def text(attributes, wagons="100 % of w", locomotive="2ТЭ116"):
    return f"{WAGON}train t {{ locomotive = {locomotive}; wagons {wagons}; {attributes} }}\n"


def train(*arguments, before="", **options):
    return understood(before + text(*arguments, **options)).trains["t"]


def rated(force, grade, locomotives=1):
    own = 1.9 + 0.01 * 24.2 + 0.0003 * 24.2**2
    wagons = 0.7 + (3 + 0.1 * 24.2 + 0.0025 * 24.2**2) / 20
    return locomotives * (force - 276 * (own + grade)) / (wagons + grade)


@given(st.integers(2, 30), st.integers(1, 3))
def test_rated_mass_and_its_rounding_by_each_method(grade, count):
    attributes = f"ruling_grade = {grade} ‰; locomotive_count = {count}"
    in_service, new = train(attributes), train(attributes + "; method = new_line")
    assert in_service.rated_mass == approx(rated(50600, grade, count))
    assert in_service.mass == 50 * math.floor(in_service.rated_mass / 50)
    assert in_service.length == 14 * (in_service.mass // 80) + 36 * count
    assert new.rated_mass == approx(rated(0.93 * 50600, grade, count))
    assert new.mass == 50 * math.ceil(new.rated_mass / 50)


def test_starting_decides_and_always_rounds_down():
    result = train("ruling_grade = 4 ‰; starting_grade = 12 ‰; method = new_line")
    assert result.starting_mass == approx(81300 / (28 / 27 + 12) - 276)
    assert result.mass == 5950


def test_the_steepest_station_is_the_starting_grade_whichever_way_it_climbs():
    rows = [(1000, 1, "station A"), (3000, 8), (1000, -2.5, "station B")]
    assert train("line = l", before=line(rows)).starting_grade == 2.5


def test_a_given_mass_warns_above_the_rating_and_fails_above_starting():
    clean(text("ruling_grade = 8 ‰; mass = 5250 t"))
    assert only(text("ruling_grade = 8 ‰; mass = 5300 t"), "RS502").severity == "warning"
    assert "5960 t" in only(text("starting_grade = 12 ‰; mass = 6000 t"), "RS503").hint


def test_a_train_that_does_not_fit_is_told_what_would():
    # 850 m hold 57 wagons; 4550 t are 56.9 of them, and 4600 t are 57.5.
    finding = only(text("mass = 5200 t; useful_length = 850 m"), "RS504")
    assert "4550 t" in finding.hint
    assert "1050 m" in finding.hint
    clean(text("mass = 4550 t; useful_length = 850 m"))
    only(text("mass = 4600 t; useful_length = 850 m"), "RS504")


def test_a_locomotive_that_hauls_nothing():
    assert "cannot haul" in only(text("ruling_grade = 190 ‰ { confirmed = true }"), "RS501").message


def test_a_line_with_no_climb_sets_no_mass():
    source = line([(3000, -2)]) + text("line = l") + "run r { train = t }\nrequire r.distance > 0 m"
    assert "ruling_grade" in only(source, "RS501").hint


@pytest.mark.parametrize(("load", "tonnes"), [(100, 7), (30, 5), (10, 3.5), (0, 3.5)])
def test_shoe_force_follows_the_load(load, tonnes):
    result = train("", f"20 of freight4 load {load} %")
    assert result.brake_ratio == approx(80 * tonnes / (276 + 20 * (22 + 0.63 * load)))


def test_composite_shoes_and_the_locomotive_s_own():
    result = train("shoes = composite; locomotive_brakes = true", "50 of w")
    weight = 4276 * 9.80665
    expected = 360 * 210 / 270 * 200 * 41.5 / weight + 270 * 160 / 400 * 12 * 12 / 4276
    assert next(row.shoes for row in result.forces if row.speed == 60) == approx(expected)


@given(st.integers(10, 90), st.integers(1, 14))
def test_permitted_speeds_stop_in_the_norm(wagons, ruling):
    result = train(f"ruling_grade = {ruling} ‰", f"{wagons} of w")
    for row, descent in zip(result.brake_speeds, (0, ruling / 2, ruling), strict=True):
        norm = 1000 if descent <= 6 else 1200
        assert (row.grade, row.norm) == (-descent, norm)
        assert row.speed == approx(reference.Train(wagons).permitted(-descent, norm), abs=0.01)


def test_the_margin_comes_off_descents_only():
    plain, careful = (train(f"ruling_grade = 9 ‰; descent_margin = {m} km/h") for m in (0, 4))
    taken = [
        a.speed - b.speed for a, b in zip(plain.brake_speeds, careful.brake_speeds, strict=True)
    ]
    assert taken == approx([0, 4, 4])


def test_a_passenger_train_above_100_has_the_longer_norm():
    row = train("", "15 of coach", "ТЭП70").brake_speeds[0]
    assert row.speed > 100
    assert row.norm == 1200
    assert row.preparation_time == 4
    assert row.preparation_distance + row.braking_distance == approx(1200, abs=0.5)


def test_resistance_keeps_its_value_below_the_floor_unless_the_method_says():
    def resistance(method):
        source = "method free like operation { resistance_floor = 0 km/h }\n"
        return train(f"mass = 800 t; top_speed = 5 km/h; method = {method}", before=source).forces[
            0
        ]

    assert resistance("operation").locomotive_resistance == approx(2.03)
    assert resistance("free").locomotive_resistance == approx(1.9575)


MOMENTUM = [(1000, 0, "station A"), (9000, 6), (2500, 11), (1000, 0, "station B")]


def test_a_momentum_element_lowers_the_mass_to_the_greatest_that_gets_over():
    lowering = "method m like operation { failed_momentum = lower_mass }\n"
    outcome = check(lowering + line(MOMENTUM) + text("line = l; method = m"))
    result = outcome.trains["t"]
    assert codes(outcome) == ["RS505"]
    assert result.momentum_element == 3
    assert result.mass < result.rated_mass - 50
    for mass, slow in ((result.mass, False), (result.mass + 50, True)):
        source = line(MOMENTUM) + text(f"line = l; mass = {mass} t") + "run r { train = t }"
        assert bool(check(source).runs["r"].slowdowns) is slow


def test_a_declared_ruling_grade_is_not_tried_for_momentum():
    result = train("line = l", before=line(MOMENTUM, "ruling_grade = 6 ‰"))
    assert result.mass == 50 * math.floor(rated(50600, 6) / 50)


def test_a_steep_descent_does_not_cut_the_momentum_trial_short():
    rows = [MOMENTUM[0], (3000, -25), *MOMENTUM[1:]]
    assert train("line = l", before=line(rows)).momentum_element == 4


@pytest.mark.parametrize(
    "rows",
    [
        [(850, 0, "station A"), (20, 12), (3000, 0), (6000, 8), (1000, 0, "station B")],
        [(300, 20), (1000, 0, "station A"), (9000, 8), (1000, 0, "station B"), (2000, 20)],
    ],
    ids=["a bump after the start", "outside the stations"],
)
def test_what_does_not_lower_the_mass(rows):
    assert train("line = l", before=line(rows)).mass == 5250


@pytest.mark.parametrize(
    ("mass", "wagons"), [("ruling_grade = 8 ‰", 5250 // 85), ("mass = 890 t", round(890 / 85))]
)
def test_the_net_ratio_is_of_the_wagons_as_counted(mass, wagons):
    source = f"train t {{ locomotive = 2ТЭ116; {mass}; wagons 100 % of freight4 }}"
    train = clean(source).trains["t"]
    assert (train.counted_mass, train.net_ratio) == pytest.approx((85 * wagons, 63 / 85))
