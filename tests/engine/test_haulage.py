"""Helpers, the mass of each stretch, brakes and frost."""

import pytest

import railspec
from tests.helpers import STD, check, clean, codes, line, understood

G = 9.80665
FLAT = """formula two(V [km/h]) [N/kN] = 2 + 0 * V
formula one(V [km/h]) [N/kN] = 1 + 0 * V
wagon w like freight4 { gross = 80 t; resistance = one }
locomotive main like 2ТЭ116 { resistance = two }
"""
ROWS = [
    (1600, 0, "station A"),
    (6000, 7),
    (1600, 0, "station B"),
    (6000, 13),
    (1600, 0, "station C"),
]


def helped(helper):
    text = f"train t {{ line = l; locomotive = main; wagons 100 % of w; {helper} }}"
    return understood(FLAT + line(ROWS) + text + "\nrun r { train = t }")


def rated(locomotives, grade):
    return locomotives * (50_600 - 276 * (2 + grade)) / (1 + grade)


def test_each_stretch_has_its_mass_and_the_least_is_the_trains():
    train = helped("").trains["t"]
    masses = [rated(1, grade) // 50 * 50 for grade in (7, 13)]
    assert [it.mass for it in train.stretch_masses] == masses
    assert train.mass == masses[1]


def test_the_note_names_an_element_that_is_rated_below_its_own_grade(tmp_path):
    rows = [*ROWS[:3], (600, 13), ROWS[4]]
    train = "train t { line = l; locomotive = main; wagons 100 % of w }"
    source = tmp_path / "a.rail"
    source.write_text(STD + FLAT + line(rows) + train, encoding="utf-8")
    outcome = railspec.build(source, tmp_path / "out")
    masses = outcome.trains["t"].stretch_masses
    assert [(it.element, it.grade) for it in masses] == [(2, 7), (4, 7)]
    assert "in place of their own: 4." in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_helper_adds_its_force_and_its_mass_on_its_stretch():
    outcome = helped("helper main from B to C")
    first, second = outcome.trains["t"].stretch_masses
    assert (first.helpers, second.helpers) == (0, 1)
    assert second.mass == rated(2, 13) // 50 * 50
    assert outcome.trains["t"].mass == first.mass == rated(1, 7) // 50 * 50
    assert outcome.ok
    assert outcome.runs["r"].completed


def test_without_its_helper_the_same_train_stalls():
    assert not helped(f"mass = {rated(1, 7) // 50 * 50} t").runs["r"].completed


def test_a_helper_of_the_other_traction_gives_both_energy_and_fuel():
    run = helped("helper ВЛ80С from B to C").runs["r"]
    assert run.fuel > 0
    assert run.own_needs_energy == pytest.approx(330 * run.stretches[1].running_time / 60)


def braked(attributes, wagons="50 of w"):
    text = f"train t {{ line = l; locomotive = main; wagons {wagons}; {attributes} }}\n"
    return understood(
        FLAT + line([(20_000, 0)]) + text + "run r { train = t; from = 0 m; to = 20 km }"
    )


def test_braked_axles():
    train = braked("braked_axles = 97 %").trains["t"]
    assert train.brake_ratio == pytest.approx(0.97 * 200 * 7 / (4000 + 276))
    assert train.brake_provision == pytest.approx(0.97 * 200 * 7 / 40)


def test_a_method_may_leave_the_locomotive_out_of_the_brake_ratio():
    text = "method = m }\nmethod m like operation { brake_ratio_of_consist = true"
    assert braked(text).trains["t"].brake_ratio == pytest.approx(200 * 7 / 4000)


def test_a_given_brake_ratio_sets_the_shoes_force():
    rows = {it.speed: it for it in braked("brake_ratio = 0.33").trains["t"].forces}
    assert rows[50].shoes == pytest.approx(1000 * 0.33 * 0.27 * 150 / 350)


@pytest.mark.parametrize(("share", "lacks"), [(81, False), (79, True)])
def test_the_least_provision_of_a_loaded_train_is_28_tonnes(share, lacks):
    assert ("RS527" in codes(braked(f"braked_axles = {share} %"))) == lacks


@pytest.mark.parametrize(("share", "speed"), [(100, 80), (85, 70)])
def test_a_run_may_keep_to_the_speed_of_its_provision(share, speed):
    options = f"braked_axles = {share} %; keep_to_brake_provision = true"
    outcome = understood(
        FLAT
        + line([(20_000, 0)], "signalling = semi_automatic_block")
        + f"train t {{ line = l; locomotive = main; wagons 30 of w; {options} }}\n"
        + "run r { train = t; from = 0 m; to = 20 km }"
    )
    assert outcome.runs["r"].greatest_speed == pytest.approx(speed)


def test_a_wagon_given_by_its_gross_mass_has_composite_shoes():
    assert (
        clean(
            "wagon w6 { axles = 6; gross = 128 t; length = 17 m }\n"
            "train t { locomotive = 2ТЭ10; ruling_grade = 9 ‰; shoes = composite\n"
            "wagons 100 % of w6 }"
        )
        .trains["t"]
        .brake_ratio
        > 0
    )


def test_an_empty_wagon_with_composite_shoes_is_asked_for_its_force():
    outcome = check(
        "train t { locomotive = 2ТЭ10; shoes = composite; wagons 50 of freight4 load 0 % }"
    )
    (found,) = outcome.diagnostics
    assert found.severity == "error"
    assert "`shoe_force`" in found.hint


@pytest.mark.parametrize(("celsius", "factor"), [(-10, 1), (-40, 1.07), (-55, 1.085)])
def test_frost_multiplies_the_basic_resistance(celsius, factor):
    rows = {it.speed: it for it in braked(f"air_temperature = {celsius} °C").trains["t"].forces}
    assert rows[60].resistance == pytest.approx(factor * (2 * 276 + 4000) / 4276)
