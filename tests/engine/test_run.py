import math
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.engine import reference
from tests.helpers import check, clean, codes, line, understood

approx = pytest.approx
grades = st.integers(-110, 110).map(lambda tenths: tenths / 10)
profiles = st.lists(
    st.tuples(st.integers(2, 40).map(lambda n: 50 * n), grades), min_size=1, max_size=6
)
wagon_counts = st.integers(10, 70)


def text(rows, wagons=50, attributes="", options=""):
    return (
        line(rows, attributes)
        + "wagon w like freight4 { gross = 80 t }\n"
        + f"train t {{ locomotive = 2ТЭ116; wagons {wagons} of w }}\n"
        + f"run r {{ train = t; line = l; {options} }}\n"
    )


def run(*arguments, **options):
    return understood(text(*arguments, **options)).runs["r"]


def limit_rows(limits):
    return "".join(f"limit {v} km/h from {a} m to {b} m\n" for v, a, b in limits)


# A train whose motion has a closed form: 100 t, a constant 100 kN, and no resistance.
IDEAL = """
formula nothing(V [km/h]) [N/kN] = 0
locomotive ideal { supply = ac; mass = 100 t; axles = 4; length = 20 m; top_speed = 72 km/h
  rated_speed = 1 km/h; rated_force = 100 kN; starting_force = 100 kN; resistance = nothing
  shoe_force = 100 kN; confirmed = true
  tractive_effort = table { speed [km/h] | force [kN]; 0 | 100; 72 | 100 } }
train t { locomotive = ideal; mass = 0 t; rotating_mass = 1; line = l }
"""


def ideal(rows, attributes="", options=""):
    source = (
        IDEAL
        + line(rows, attributes)
        + f"run r {{ train = t; deceleration = 0.5 m/s2; {options} }}"
    )
    return understood(source).runs["r"]


def test_constant_forces_give_the_textbook_times():
    # 20 s and 200 m up to 20 m/s, 40 s and 400 m down, and 1400 m between.
    result = ideal([(2000, 0)])
    assert result.running_time == approx((20 + 40 + 70) / 60, rel=1e-9)
    assert result.work == approx(100e3 * 200 / 3.6e6)
    assert result.energy == approx(result.work / 0.88)
    assert result.stretches[0].starting_loss == approx(10 / 60)
    assert result.stretches[0].stopping_loss == approx(20 / 60)
    assert result.balancing_time == approx(100 / 60)


def test_a_short_run_brakes_before_it_reaches_the_ceiling():
    # v²/2 + v² = 150 m, so v = 10 m/s.
    result = ideal([(150, 0)])
    assert result.greatest_speed == approx(36)
    assert result.running_time == approx(30 / 60)


def test_entry_and_exit_speeds():
    result = ideal([(2000, 0)], options="entry_speed = 72 km/h; exit_speed = 36 km/h")
    assert result.running_time == approx((1700 / 20 + 20) / 60)


@pytest.mark.parametrize(
    ("position", "start", "end"), [("middle", 990, 1110), ("head", 1000, 1120)]
)
def test_a_limit_holds_from_the_head_to_the_tail(position, start, end):
    result = ideal([(3000, 0)], "limit 36 km/h from 1000 m to 1100 m", f"position = {position}")
    slow = [p.chainage for p in result.curve if p.speed == approx(36) and 500 < p.chainage < 2000]
    assert (min(slow), max(slow)) == approx((start, end))


def test_dwell_times_count_in_the_sectional_speed_only():
    rows = [
        (100, 0, "station A"),
        (1900, 0),
        (100, 0, "station B"),
        (1900, 0),
        (100, 0, "station C"),
    ]
    result = ideal(rows, options="stops = [B]; dwell = 3 min")
    assert result.running_time == approx(260 / 60)
    assert result.total_time == result.curve[-1].time == approx(260 / 60 + 3)
    assert result.technical_speed == approx(4 / (260 / 3600))
    assert result.sectional_speed == approx(4 / (440 / 3600))


@given(profiles, wagon_counts, st.integers(30, 100), st.booleans(), st.data())
def test_time_and_work_agree_with_a_separate_fine_integration(rows, wagons, top, averaged, data):
    total = sum(length for length, _ in rows)
    places = st.lists(st.integers(0, total), min_size=2, max_size=2, unique=True).map(sorted)
    limits = data.draw(
        st.lists(st.builds(lambda v, p: (v, *p), st.integers(15, 60), places), max_size=2)
    )
    attributes = f"speed_limit = {top} km/h\n{limit_rows(limits)}"
    result = run(rows, wagons, attributes, f"average_grade = {str(averaged).lower()}")
    assume(result.completed and not any(s.speed < 5 for s in result.slowdowns))
    minutes, work = reference.run(reference.Train(wagons), rows, top, limits, averaged)
    assert result.running_time == approx(minutes, rel=5e-4)
    assert result.work == approx(work, rel=5e-3, abs=0.3)


@given(profiles, wagon_counts, st.integers(20, 100))
def test_a_run_keeps_under_its_ceiling_and_its_energy_balances(rows, wagons, top):
    total = sum(length for length, _ in rows)
    start, end = total / 3, total / 2
    result = run(rows, wagons, f"speed_limit = {top} km/h\n{limit_rows([(25, start, end)])}")
    assume(result.completed)
    train = reference.Train(wagons)
    for before, after in pairwise(result.curve):
        assert after.chainage >= before.chainage - 1e-6
        assert after.time >= before.time - 1e-9
        assert after.speed <= top + 1e-6
        if start - train.length / 2 <= after.chainage <= end + train.length / 2:
            assert after.speed <= 25 + 1e-6
    assert result.curve[-1].speed == 0
    climb = sum(length * grade / 1000 for length, grade in rows)
    lifted = (276 + train.mass) * 1000 * 9.80665 * climb / 3.6e6
    spent = result.resistance_work + result.braking_work + lifted
    assert result.work == approx(spent, abs=1e-3 * (result.work + result.braking_work))


@given(
    st.lists(st.tuples(st.integers(500, 3000), st.integers(10, 90)), min_size=1, max_size=4),
    wagon_counts,
    st.integers(1, 20),
)
def test_a_heavier_train_is_never_quicker_on_a_climb(climbs, wagons, more):
    # More wagons bring more brakes too, so the brakes are kept out of it.
    rows = [(length, tenths / 10) for length, tenths in climbs]
    light, heavy = (
        run(rows, n, options="deceleration = 0.3 m/s2") for n in (wagons, wagons + more)
    )
    assert light.completed or not heavy.completed
    if heavy.completed:
        assert heavy.running_time >= light.running_time


@given(profiles, wagon_counts, st.floats(0.05, 0.95), st.booleans(), st.data())
def test_splitting_an_element_changes_no_run(rows, wagons, share, backward, data):
    at = data.draw(st.integers(0, len(rows) - 1))
    length, grade = rows[at]

    def piece(part):
        return (length * part, grade, f"curve radius 600 m length {length * part / 2} m")

    options = "to = 0 m" if backward else ""
    whole = run([*rows[:at], piece(1), *rows[at + 1 :]], wagons, options=options)
    split = run(
        [*rows[:at], piece(share), piece(1 - share), *rows[at + 1 :]], wagons, options=options
    )
    assert split.completed == whole.completed
    assert split.running_time == approx(whole.running_time, rel=1e-7)
    assert split.curve[-1].chainage == approx(whole.curve[-1].chainage, abs=1e-3)


@given(profiles, wagon_counts)
def test_the_backward_run_is_the_forward_run_of_the_mirrored_line(rows, wagons):
    curved = [(length, grade, "curve radius 700 m length 100 m") for length, grade in rows]
    mirrored = [(length, -grade, curve) for length, grade, curve in reversed(curved)]
    back = run(curved, wagons, options="to = 0 m")
    assert back.running_time == approx(run(mirrored, wagons).running_time, rel=1e-7)


def test_braking_reaches_back_across_many_elements():
    rows = [(4000, 0)] + [(20, (-1) ** n) for n in range(50)]
    result = run(rows)
    first = next(point for point in result.curve if point.mode == "braking")
    assert 5000 - first.chainage > 500
    assert result.running_time == approx(reference.run(reference.Train(50), rows)[0], rel=5e-4)


def test_the_straightened_option_runs_over_the_groups():
    rows = [(500, 0), (1000, 2), (1000, 4), (500, 0)]
    merged = run(rows, attributes="straightening = sequential", options="straightened = true")
    assert merged.running_time == approx(run([(500, 0), (2000, 3), (500, 0)]).running_time)
    assert merged.running_time != approx(run(rows).running_time)


def test_a_stall_names_its_element_and_the_mass_that_would_pass():
    rows = [(1000, 0), (6000, 16), (1000, 0)]
    outcome = check(text(rows, 70))
    (stall,) = outcome.diagnostics
    failure = outcome.runs["r"].failure
    assert (stall.code, stall.span.text.strip()) == ("RS506", "6000 m at 16 ‰")
    assert failure.element == 2
    assert 1000 < failure.chainage < 7000
    assert f"{failure.passing_mass:.0f} t" in stall.hint
    for mass, passes in ((failure.passing_mass, True), (failure.passing_mass + 50, False)):
        given_mass = text(rows).replace("wagons 50 of w", f"wagons 100 % of w; mass = {mass} t")
        assert check(given_mass).runs["r"].completed is passes


def test_a_stop_on_a_grade_too_steep_to_start_on():
    rows = [(4000, 0, "station A"), (200, 15, "station B"), (2000, 0, "station C")]
    assert run(rows, 70).completed
    failure = run(rows, 70, options="stops = [B]").failure
    assert (failure.cause, failure.chainage) == ("cannot_start", 4100)
    assert failure.passing_mass == 50 * math.floor((81300 / (28 / 27 + 15) - 276) / 50)


def test_a_descent_that_service_brakes_cannot_hold():
    rows = [(3000, 0), (5000, -28), (3000, 0)]
    outcome = check(text(rows))
    failure = outcome.runs["r"].failure
    assert (codes(outcome), failure.element) == (["RS507"], 2)
    train = reference.Train(50)
    held = failure.holding_speed
    assert 0.5 * train.shoes(held) + train.resistance(held, True) == approx(28, abs=0.001)
    assert run(rows, attributes=limit_rows([(math.floor(held), 3000, 8000)])).completed


def test_falling_below_the_rated_speed_warns_but_gathering_speed_does_not():
    clean(text([(3000, 0)], 70, "limit 15 km/h from 1 km to 1.2 km"))
    outcome = check(text([(3000, 0), (6000, 9), (2000, 0)], 70))
    assert codes(outcome) == ["RS508"]
    assert outcome.runs["r"].slowdowns[0].element == 2


def test_the_norm_of_each_stretch_sets_its_ceiling():
    rows = [
        (200, 0, "station A"),
        (30000, -3),
        (200, 0, "station B"),
        (30000, -3),
        (100, -7),
        (200, 0, "station C"),
    ]
    curve, train = run(rows).curve, reference.Train(50)
    for start, end, norm in ((1000, 30000, 1000), (35000, 60000, 1200)):
        fastest = max(point.speed for point in curve if start < point.chainage < end)
        assert fastest == approx(train.permitted(-3, norm), abs=0.02)


def test_fuel_counts_the_work_and_the_idling():
    result = run([(3000, 0, "station A"), (6000, -6), (3000, 0, "station B")])
    idle = sum(b.time - a.time for a, b in pairwise(result.curve) if "power" not in b.mode)
    assert idle > 1
    assert result.fuel == approx(0.28 * result.work + 2 * 35 * idle / 60)
    assert result.specific_fuel == approx(result.fuel * 1e4 / (4000 * 9))


def test_an_entry_speed_above_the_ceiling_is_lowered_with_a_warning():
    outcome = check(
        text([(5000, 0)], attributes="speed_limit = 60 km/h", options="entry_speed = 90 km/h")
    )
    assert codes(outcome) == ["RS509"]
    assert outcome.runs["r"].curve[0].speed == 60


def test_a_bump_on_the_way_up_is_no_fall_but_a_long_crawl_is():
    assert not run([(100, 0), (20, 14), (4000, 0)], 66).slowdowns
    (crawl,) = run([(9000, 10), (2000, 0)], 66).slowdowns
    assert (crawl.element, crawl.speed < 24.2) == (1, True)


def test_a_constant_deceleration_pulls_no_train_up_a_climb():
    rows = [(6000, 0), (2000, 20)]
    assert run(rows, options="deceleration = 0.1 m/s2").failure.cause == "stall"


def test_the_mass_that_would_pass_a_climb_is_not_misled_by_a_descent():
    rows = [(1000, 0), (3000, -18), (2000, 0), (4000, 22), (1000, 0)]
    passing = run(rows, 56).failure.passing_mass
    assert passing < 81300 / 22
    climb = [(2000, 0), *rows[3:]]
    assert run(climb, int(passing // 80), options="entry_speed = 60 km/h").completed


def test_a_train_must_fit_the_tracks_of_the_line_that_it_runs_on():
    assert codes(check(text([(3000, 0)], 70, "useful_length = 850 m"))) == ["RS504"]
