"""Capacity, against the worked examples of course papers."""

from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.engine.capacity.crossing_schemes import best_chain, passages
from railspec.engine.capacity.results import CrossingTimes, Passing
from tests.helpers import check, clean, codes, line, understood

TIMES = CrossingTimes(crossing=1, arrivals=4, to_start=2, to_stop=1)


def section(times, more="", tracks=1):
    rows = (
        f"station S{n} at {15 * n} km {{ odd_time = {odd} min; even_time = {even} min }}"
        for n, (odd, even) in enumerate(times, 1)
    )
    text = f"tracks = {tracks}; traction = diesel; station S0 at 0 km; {'; '.join(rows)}; {more}"
    return clean(f"section s {{ {text} }}").sections["s"]


def test_the_four_schemes_of_the_limiting_stretch():
    found = section([(15, 15), (24, 25), (15, 15)]).capacity
    assert sorted(it.period for it in found.schemes) == [55, 57, 57, 59]
    assert (found.limiting_stretch, found.period) == (2, 55)
    assert found.available_pairs == pytest.approx(1440 / 55)


def test_packets_removal_and_reserve():
    terms = "packet_share = 50 %; headway = 8 min; maintenance_time = 60 min; reliability = 0.9"
    found = section(
        [(15, 15), (24, 25), (15, 15)], f"{terms}; passenger_pairs = 4; passenger_removal = 1.5"
    ).capacity
    available = 2 * 1380 * 0.9 / (1.5 * 55 + 16 * 0.5)  # 27.4
    assert (found.available_pairs, found.freight_paths) == (pytest.approx(available), 27 - 6)
    assert found.used_share == pytest.approx(600 / available)
    assert found.reserve_pairs == pytest.approx(available - 6 / 0.85)


def test_double_track():
    terms = "maintenance_time = 120 min; reliability = 0.95"
    semi = section([(12, 16), (15, 14)], f"{terms}; signalling = semi_automatic_block", 2)
    assert semi.capacity.available_pairs == pytest.approx(62.7)
    automatic = section([(12, 16), (15, 14)], f"{terms}; headway = 8 min", 2)
    assert automatic.capacity.available_pairs == pytest.approx(1320 * 0.95 / 8)


def test_intervals_are_worked_out_and_rounded_up():
    data = "train_length = 1050 m; approach_speed = 60 km/h; approach_length = 2500 m"
    data += "; entry_length = 837.5 m; following_operations = [0.2 min; 0.15 min]"
    semi = section([(12, 16)], f"signalling = semi_automatic_block; intervals {{ {data} }}", 2)
    assert (semi.steps["intervals"][0].value, semi.intervals.following_interval) == (
        pytest.approx(4.2125),
        5,
    )
    data = "train_length = 810 m; blocks = 2200 m; running_speed = 70 km/h"  # 7410 m
    automatic = section([(12, 16)], f"intervals {{ {data} }}", 2)
    assert (automatic.intervals.headway, automatic.capacity.period) == (7, 7)


RUNNING = st.lists(st.tuples(st.integers(5, 30), st.integers(5, 30)), min_size=1, max_size=6)


@given(RUNNING)
def test_the_chain_has_the_least_period_of_all(running):
    def period(odd_passes):
        before = [4, *(5 if it else 3 for it in odd_passes)]
        after = [*(3 if it else 5 for it in odd_passes), 4]
        return max(map(sum, zip(map(sum, running), before, after, strict=True)))

    least = min(map(period, product((True, False), repeat=len(running) - 1)))
    assert max(it.period for it in best_chain(running, TIMES)) == least


@given(RUNNING)
def test_the_chain_that_is_drawn_keeps_its_intervals(running):
    chain = best_chain(running, TIMES)
    period, times = max(it.period for it in chain), passages(chain, running, TIMES)
    assert all(
        it.odd_leaves < it.even_enters and it.even_leaves < it.odd_enters + period for it in times
    )
    for scheme, (above, below) in zip(chain, pairwise(times), strict=False):
        even_arrives = below.even_leaves - period
        assert abs(above.odd_leaves - even_arrives) >= TIMES.arrivals
        if scheme.last is Passing.ODD:
            assert below.odd_enters == above.odd_leaves
        else:
            assert above.even_enters == even_arrives


def line_with(terms, capacity):
    rows = [(1000, 0, "station А"), (20333, 0), (1000, 0, "station Б")]
    text = line(rows, f"speed_limit = 80 km/h; {terms}; capacity {{ train = t; {capacity} }}")
    return (
        text + "train t { locomotive = ВЛ80С; mass = 3000 t; line = l; wagons 100 % of freight4 }"
    )


def test_a_double_track_line_under_semi_automatic_block_holds_one_train_on_a_stretch():
    outcome = check(
        line_with("tracks = 2; signalling = semi_automatic_block", "freight_pairs = 80")
    )
    found = outcome.lines["l"].capacity
    assert (codes(outcome), found.fits) == (["RS615"], False)
    assert found.available_pairs == pytest.approx(1440 / (16 + 4), abs=0.01)


def test_a_line_and_a_section_of_the_same_times_have_the_same_capacity():
    terms = "crossing_interval = 2 min; maintenance_time = 60 min; reliability = 0.9"
    found = understood(line_with("tracks = 1", f"freight_pairs = 10; {terms}")).lines["l"].capacity
    same = section([(16, 16)], f"{terms}; time_to_start = 1 min").capacity
    assert found.available_pairs == pytest.approx(same.available_pairs, abs=0.01)
    assert same.period == 32 + 2 * (2 + 1 + 1)


def test_the_end_of_a_line_without_stations_is_named_by_its_posted_chainage():
    train = "train t { locomotive = ВЛ80С; wagons 40 of freight4 }\n"
    attributes = "break at 5 km to 15 km; capacity { train = t; freight_pairs = 10 }"
    (stretch,) = clean(train + line([(20_000, 2)], attributes)).lines["l"].capacity.stretches
    assert (stretch.from_, stretch.to, stretch.length) == ("0 km", "30 km", 20_000)
