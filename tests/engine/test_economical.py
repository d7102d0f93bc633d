"""Driving for the least energy."""

import random
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.least_energy import STOCK, least_energy
from tests.helpers import clean, line, only, understood


def source(rows, options, attributes=""):
    end = sum(row[0] for row in rows)
    run = f"run r {{ train = t; line = l; from = 0 m; to = {end} m; {options} }}"
    return STOCK + line(rows, attributes) + run


def hills(seed):
    chance = random.Random(seed)
    return [(100 * chance.randint(6, 25), chance.randint(-14, 14)) for _ in range(12)]


@pytest.mark.parametrize(
    ("seed", "margin", "regenerates"), [(1, 5, False), (2, 12, True), (3, 30, False)]
)
def test_hilly_lines_against_a_separate_programme(seed, margin, regenerates):
    rows = hills(seed)
    options = f"margin = {margin} %; regeneration = {str(regenerates).lower()}"
    run = understood(source(rows, options)).runs["r"]
    least = least_energy(rows, 60 * run.running_time, regenerates=regenerates)
    assert run.energy == pytest.approx(least, rel=5e-3)
    assert run.running_time == pytest.approx(run.quickest_time * (1 + margin / 100), abs=3 / 60)


def test_a_margin_is_shared_between_stretches_for_the_least_total():
    rows = [(2000, 0), (2000, 4, "station B"), (7000, -3), (6000, 8)]
    run = clean(source(rows, "stops = [B]; dwell = 2 min; target_time = 16 min")).runs["r"]
    assert run.total_time == pytest.approx(16, abs=3 / 60)
    least = least_energy([row[:2] for row in rows], 60 * run.running_time, stops=[3000])
    assert run.energy == pytest.approx(least, rel=5e-3)


def test_on_the_level_the_card_is_the_textbooks():
    run = clean(source([(60_000, 0)], "margin = 25 %")).runs["r"]
    assert [row.move for row in run.card] == ["pull", "hold", "coast", "brake"]
    assert (run.card[0].start, run.card[-1].end) == (0, 60_000)
    assert all(a.end == b.start for a, b in pairwise(run.card))
    assert run.trade_off[0].energy == run.quickest_energy
    assert all(a.energy > b.energy for a, b in pairwise(run.trade_off))


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.integers(1, 60), st.integers(40, 100))
def test_it_arrives_on_time_within_the_limits_for_less(seed, margin, limit):
    attributes = f"limit {limit} km/h from 3 km to 5 km"
    run = understood(source(hills(seed), f"margin = {margin} %", attributes)).runs["r"]
    assert run.running_time == pytest.approx(run.quickest_time * (1 + margin / 100), abs=3 / 60)
    assert run.energy < run.quickest_energy
    assert all(it.speed <= limit + 1e-6 for it in run.curve if 3000 <= it.chainage <= 5000)


def test_a_diesel_saves_fuel():
    text = "train d { line = l; locomotive = 2ТЭ116; wagons 30 of freight4 }\n"
    text += "run r { train = d; from = 0 m; to = 20 km; margin = 10 % }"
    run = clean(line([(8000, 2), (6000, -4), (6000, 1)]) + text).runs["r"]
    assert run.fuel < 0.9 * run.quickest_fuel


def test_a_target_that_is_too_short_is_an_error():
    assert only(source([(20_000, 0)], "target_time = 9 min"), "RS530").severity == "error"


def test_the_published_optimum_of_ms_eetc():
    text = """
    locomotive virm like unit {
      mass = 391 t; length = 1 m { confirmed = true }; top_speed = 140 km/h; resistance = virm_drag
      power = 3129.277 kW; greatest_force = 213.9 kN; efficiency = 73 %
      regenerative_power = 3129.277 kW; regenerative_force = 213.9 kN
      regenerative_efficiency = 73 %
    }
    formula virm_drag(V [km/h]) [kN] = 5.854 + 0.0206 * V + 0.001 * V^2
    train published {
      method = exact; locomotive = virm; rotating_mass = 1.06; braking = regenerative
    }
    run r {
      train = published; line = l; from = 0 m; to = 48531 m; target_time = 1541 s
      entry_speed = 1 m/s; exit_speed = 1 m/s
    }"""
    track = line([(48_531, 0)], "limit 100 km/h from 25 km to 35 km")
    run = understood(STOCK + track + text).runs["r"]
    assert 60 * run.running_time == pytest.approx(1541, abs=3)
    assert run.energy == pytest.approx(440.14, rel=1e-3)


@pytest.mark.parametrize(("margin", "minutes"), [("", 30), ("margin = 10 %", 33)])
def test_a_section_takes_its_running_times_with_a_margin(margin, minutes):
    rows = [(1000, 0, "station A"), (29_000, 0), (1000, 0, "station B")]
    text = f"""train d {{ line = l; locomotive = 2ТЭ116; wagons 20 of freight4 }}
    section s {{
      line = l; train = d; tracks = 1; traction = diesel; through_pairs = 1; {margin}
      time_to_start = 0 min; time_to_stop = 0 min
      station A at 0.5 km; station B at 30.5 km
    }}"""
    first, last = (
        understood(line(rows, "speed_limit = 60 km/h") + text).sections["s"].timetable[0].stops
    )
    assert (last.arrival - first.departure) % 1440 == minutes
