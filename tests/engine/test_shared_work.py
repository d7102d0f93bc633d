"""A run that follows another of the same train gives the very numbers that it gives alone."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.engine.traction import speed_curve
from railspec.engine.traction.shared_work import SharedWork
from tests.engine.test_run import limit_rows
from tests.engine.test_run import text as with_own_wagon
from tests.helpers import understood

LENGTH, ELEMENTS = 1500, 10
grades = st.integers(-24, 14)
places = st.integers(1, ELEMENTS * 3 - 1).map(lambda n: 500 * n)
limits = st.lists(st.tuples(st.sampled_from([15, 40, 60]), places), max_size=3)
changes = st.tuples(st.integers(0, ELEMENTS - 1), grades, st.sampled_from([0, 30, 90]))


def text(*arguments):
    """A wagon of the file's own would be a new one at each reading, and so share nothing."""
    return with_own_wagon(*arguments).replace("of w }", "of freight4 }")


def numbers(source):
    """With the result itself, which keeps the shared work alive."""
    result = understood(source).runs["r"]
    trace, brakes = result.details.trace, result.consist.sample.forces.service_braking
    columns = trace.distances, trace.speeds, trace.times, trace.drives, trace.way.speed_limits
    return [it.tolist() for it in (*columns, brakes)], trace.halt, result


def alone(source):
    with patch("railspec.engine.traction.consist.shared_work", lambda *_given: SharedWork()):
        return numbers(source)[:2]


@given(
    st.lists(grades, min_size=ELEMENTS, max_size=ELEMENTS),
    limits,
    st.sets(places, max_size=2),
    st.lists(changes, min_size=2, max_size=3),
    st.sampled_from([12, 55]),
)
def test_a_changed_line_or_entry_speed(profile, slow, stops, variants, wagons):
    rows, kept = limit_rows([(speed, at, at + 300) for speed, at in slow]), []
    stopping = f"stops = [{', '.join(f'{at} m' for at in sorted(stops))}]" if stops else ""
    for element, grade, speed in variants:
        profile[element] = grade
        options = f"entry_speed = {speed} km/h; {stopping}"
        source = text([(LENGTH, it) for it in profile], wagons, rows, options)
        kept.append(numbers(source))
        assert kept[-1][:2] == alone(source)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("of freight4 }", "of freight4 load 30 % }"),
        ("wagons 50", "braked_axles = 70 %; wagons 50"),
        ("wagons 50", "top_speed = 70 km/h; wagons 50"),
        ("wagons 50", "locomotive_count = 2; wagons 50"),
        ("line l {", "line l { track = welded"),
        ("line l {", "line l { speed_limit = 50 km/h"),
        ("line = l;", "line = l; deceleration = 0.2 m/s2;"),
        ("line = l;", "line = l; exit_speed = 40 km/h;"),
        ("line = l;", "line = l; from = 9000 m; to = 0 m;"),
    ],
)
def test_nothing_is_taken_from_a_train_or_a_run_that_differs(old, new):
    first = text([(3000, 0), (3000, -9), (3000, 0)])
    before, after = numbers(first), numbers(first.replace(old, new))
    assert after[:2] == alone(first.replace(old, new)) != before[:2]


def test_only_the_stretch_near_a_change_is_driven_again():
    def steps(grade):
        rows = [(1000, 0)] * 40 + [(1000, grade)] + [(1000, 0)] * 40
        source = text(rows, 12)
        with patch.object(speed_curve, "advance", wraps=speed_curve.advance) as advance:
            return numbers(source), advance.call_count

    (_kept, first), (_also, second) = steps(3), steps(4)
    assert first > 80 and second < 15
