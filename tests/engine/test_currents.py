"""Currents, energy and heating, for an engine whose constant force gives closed forms."""

from math import exp, sqrt

import pytest

from tests.helpers import check, clean, codes, line, only, understood

G, MASS, FORCE, DRAG = 9.80665, 400, 200, 40
STOCK = """
formula drag(V [km/h]) [kN] = 40 + 0 * V { confirmed = true }
locomotive unit {
  supply = dc; multiple_unit = true; mass = 400 t; length = 100 m; top_speed = 72 km/h
  resistance = drag; voltage = 3000 V; own_needs = 120 kW
  heating_time = 20 min; permitted_overheat = 120 °C
  tractive_effort = table {
    speed [km/h] | force [kN] | motor_current [A] | line_current [A]
    0  | 200 | 500 | 2000
    72 | 200 | 500 | 2000
  }
  regeneration = table {
    speed [km/h] | force [kN] | line_current [A]
    0  | 100 | 400
    72 | 100 | 400
  }
  motor_heating = table {
    current [A] | overheat [°C]
    100 | 40
    500 | 200
  }
}
train t { line = l; locomotive = unit; rotating_mass = 1; deceleration = 0.5 m/s2 }
"""
FLYING = "entry_speed = 72 km/h; exit_speed = 72 km/h"


def source(rows, options="", attributes=""):
    end = sum(row[0] for row in rows)
    run = f"run r {{ train = t; from = 0 m; to = {end} m; position = head; {options} }}"
    return STOCK + line(rows, attributes) + run


def kwh(amperes, seconds):
    return 3000 * amperes * seconds / 3.6e6


def test_full_power_then_part_power_then_none():
    run = clean(source([(10_000, 0)])).runs["r"]
    # 50 s and 500 m up to 20 m/s; 40 s and 400 m to stop; between them, a fifth of the force.
    traction = kwh(2000, 50) + kwh(400, 9100 / 20)
    assert run.traction_energy == pytest.approx(traction, rel=1e-4)
    assert run.own_needs_energy == pytest.approx(120 * 545 / 3600, rel=1e-4)
    assert run.regenerated_energy is None
    assert run.energy == pytest.approx(traction + 120 * 545 / 3600, rel=1e-4)
    table = sum(kwh(row.line_current, 60 * row.time) for row in run.currents)
    assert table == pytest.approx(traction, rel=1e-4)


def test_overheat_rises_under_current_and_falls_at_a_stop():
    rows = [(100, 0), (9900, 0, "station B { axis = 10 km }"), (10_000, 0)]
    run = clean(source(rows, "stops = [B]; dwell = 10 min; starting_overheat = 5 °C")).runs["r"]
    overheat, greatest = 5, 0
    leg = [(200, 50), (40, 455), (0, 40)]
    for steady, seconds in [*leg, (0, 600), *leg]:
        overheat = steady + (overheat - steady) * exp(-seconds / 1200)
        greatest = max(greatest, overheat)
    assert run.greatest_overheat == pytest.approx(greatest, rel=1e-4)
    assert run.currents[-1].overheat == pytest.approx(overheat, rel=1e-4)
    assert run.own_needs_energy == pytest.approx(120 * (2 * 545 + 600) / 3600, rel=1e-4)


@pytest.mark.parametrize("grade", [-20, -38])
def test_regeneration_takes_what_its_table_allows(grade):
    run = understood(source([(5000, grade)], f"{FLYING}; regeneration = true")).runs["r"]
    braking = -grade * MASS * G / 1000 - DRAG
    assert run.regenerated_energy == pytest.approx(kwh(400 * min(braking / 100, 1), 250), rel=1e-4)
    assert run.energy == pytest.approx(run.own_needs_energy - run.regenerated_energy)


def test_the_train_coasts_through_a_neutral_section():
    run = clean(source([(5000, 0)], FLYING, "neutral from 1 km to 1.5 km")).runs["r"]
    lowest = sqrt(20**2 - 2 * DRAG / MASS * 500)
    assert min(point.speed for point in run.curve) == pytest.approx(3.6 * lowest, rel=1e-4)
    regained = (20**2 - lowest**2) / 2 / ((FORCE - DRAG) / MASS)
    expected = kwh(2000, (20 - lowest) / 0.4) + kwh(400, (4500 - regained) / 20)
    assert run.traction_energy == pytest.approx(expected, rel=1e-4)


def test_nothing_is_returned_in_a_neutral_section():
    options = f"{FLYING}; regeneration = true"
    whole, broken = (
        understood(source([(5000, -20)], options, it)).runs["r"].regenerated_energy
        for it in ("", "neutral from 1 km to 2 km")
    )
    assert broken == pytest.approx(0.8 * whole, rel=1e-4)


def test_a_stop_in_a_neutral_section_is_an_error():
    rows = [(2000, 0), (1000, 0, "station B"), (2000, 0)]
    found = only(source(rows, "stops = [B]", "neutral from 2.4 km to 2.6 km"), "RS529")
    assert found.severity == "error"


def test_the_mass_that_is_advised_does_not_overheat_and_the_next_does():
    def outcome(mass):
        return check(
            line([(1500, 0), (30_000, 9)])
            + f"train t {{ line = l; locomotive = ВЛ10; mass = {mass} t\n"
            + "wagons 100 % of freight4 }\nrun r { train = t; from = 0 m; to = 31 km }"
        )

    mass = outcome(4200).runs["r"].heating[0].passing_mass
    assert "RS528" not in codes(outcome(mass))
    assert "RS528" in codes(outcome(mass + 50))


def test_power_and_greatest_force():
    text = """formula none(V [km/h]) [kN] = 0.001 + 0 * V
    locomotive unit {
      supply = electric; multiple_unit = true; mass = 400 t; length = 100 m; top_speed = 108 km/h
      power = 2000 kW; greatest_force = 200 kN; resistance = none; efficiency = 80 %
    }
    train t { line = l; locomotive = unit; rotating_mass = 1; deceleration = 0.5 m/s2 }
    run r { train = t; from = 0 m; to = 5 km; exit_speed = 108 km/h }"""
    run = understood(line([(5000, 0)]) + text).runs["r"]
    # The greatest force up to 10 m/s; then m v dv = P dt.
    seconds, metres = 20 + 400 * (30**2 - 10**2) / 4000, 100 + 400 * (30**3 - 10**3) / 6000
    assert 60 * run.running_time == pytest.approx(seconds + (5000 - metres) / 30, rel=5e-4)
    assert run.energy == pytest.approx(400 * 30**2 / 2 / 3600 / 0.8, rel=1e-3)


def test_the_letters_of_volts_and_amperes_are_still_names():
    rows = [(1000, 0, "station A"), (1000, 0, "station В"), (1000, 0, "station V")]
    text = """formula w(V [km/h], A [t]) [N/kN] = 0.7 + 3 * V / A
    train А { line = l; locomotive = 2ТЭ116; wagons 20 of freight4 }
    run r { train = А; from = A; to = V; stops = [В] }"""
    assert [it.to for it in clean(line(rows) + text).runs["r"].stretches] == ["В", "V"]


def test_cyrillic_units():
    latin = source([(3000, 0)])
    cyrillic = latin.replace("3000 V", "3000 В").replace("[A]", "[А]").replace("°C", "°С")
    one, other = (clean(it).runs["r"] for it in (latin, cyrillic))
    assert (one.energy, one.greatest_overheat) == (other.energy, other.greatest_overheat)
