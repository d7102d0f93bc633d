"""The closed forms and the tables behind a run, each against a plain numerical method."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from railspec.engine.traction.braking import Brakes
from railspec.engine.traction.force_table import STEADY, ForceTable
from railspec.engine.traction.motion import POWER, advance, durations
from tests.engine import reference
from tests.engine.test_run import IDEAL, limit_rows, run
from tests.helpers import line, understood

approx = pytest.approx
SCALE = 0.24


def by_small_steps(force, speed, length, step=0.02):
    """Runge and Kutta, in time: the seconds that the length takes, and the speed at its end."""

    def rate(v):
        return SCALE * force(v) / 7.2

    time = place = 0.0
    while place < length:
        a = rate(speed)
        b = rate(speed + a * step / 2)
        c = rate(speed + b * step / 2)
        d = rate(speed + c * step)
        place += step * (speed + step * (a + b + c) / 6) / 3.6
        time, speed = time + step, speed + step * (a + 2 * b + 2 * c + d) / 6
    # Back over the part of the last step that went too far, at an even acceleration.
    end = math.sqrt(speed**2 - 7.2 * (place - length) * rate(speed))
    return time - 7.2 * (place - length) / (speed + end), end


@given(st.floats(0, 90), st.floats(-5, 18), st.sampled_from([0, 0.002, 0.05]), st.floats(50, 3000))
def test_steps_are_exact_for_a_force_that_is_linear_in_the_square(speed, grade, fall, length):
    def force(v):
        return 20 - fall * v * v

    points = [(0.0, speed**2, STEADY, POWER)]
    table = ForceTable.of(np.array([0.0, 30, 60, 300]), force, SCALE)
    advance(table, SCALE * grade, math.inf, length, points)
    places, squares, growths, _drives = np.array(points).T
    seconds = durations(np.diff(places), np.sqrt(squares), growths[1:]).sum()
    expected = by_small_steps(lambda v: force(v) - grade, speed, length)
    assert places[-1] == length
    assert (seconds, math.sqrt(squares[-1])) == approx(expected, rel=2e-5)


@pytest.mark.parametrize("grade", [9, 10.5, 12, 13])
def test_a_long_crawl_at_the_balancing_speed_keeps_its_accuracy(grade):
    rows = [(2000, 0), (12000, grade)]
    minutes, _work = reference.run(reference.Train(62), rows)
    assert run(rows, 62).running_time == approx(minutes, rel=2e-4)


@given(st.integers(3, 80), st.lists(st.floats(-30, 12), min_size=1, max_size=4), st.booleans())
def test_permitted_speeds_between_whole_grades_are_those_of_a_bisection(wagons, grades, steep):
    train = reference.Train(wagons)
    assume(train.shoes(100) + train.resistance(100, True) + min(grades) > 1)
    brakes = Brakes.of(run([(1000, 0)], wagons).consist)
    found = brakes.permitted_speeds(np.array(grades), np.full(len(grades), 10.0 * steep))
    expected = [train.permitted(grade, 1200 if steep else 1000) for grade in grades]
    assert found.tolist() == approx(expected, abs=0.01)


def test_a_descent_too_steep_for_the_ceiling_passes_where_a_limit_keeps_the_train_slow():
    rows = [(3000, 0), (1500, -28), (3000, 0)]
    assert run(rows).failure.cause == "runaway"
    result = run(rows, attributes=limit_rows([(10, 4850, 5000)]))
    assert result.completed
    minutes, _work = reference.run(reference.Train(50), rows, limits=[(10, 4850, 5000)])
    assert result.running_time == approx(minutes, rel=5e-4)


def test_no_braking_is_done_for_a_limit_that_a_climb_meets_alone():
    # A tenth of the ideal force loses 0.29 m/s² on the climb, and the brakes give only 0.1 m/s².
    weak = IDEAL.replace("100 kN", "10 kN").replace("| 100", "| 10")
    way = line([(3000, 0), (600, 40), (5000, 0)], limit_rows([(36, 3610, 3620)]))
    result = understood(weak + way + "run r { train = t; deceleration = 0.1 m/s2 }").runs["r"]
    assert all(point.mode != "braking" for point in result.curve if point.chainage <= 3600)
    top = next(point for point in result.curve if point.chainage == 3600)
    assert top.speed / 3.6 == approx(math.sqrt(20**2 - 2 * (9.80665 * 0.040 - 0.1) * 600))
