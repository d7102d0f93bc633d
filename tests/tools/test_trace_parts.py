"""The quick arithmetic of the searches against plain arithmetic, and the sharing of their work."""

import os
from concurrent.futures import Future

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.model.terrain import Bounds, Grid
from railspec.tools.fit.limits import envelopes
from railspec.tools.trace.parallel import Helpers, started


@given(st.lists(st.tuples(st.floats(-400, 8000), st.floats(0, 50)), min_size=1, max_size=20))
def test_the_envelopes_are_the_bounds_that_each_place_sets_on_every_other(samples):
    ground, gains = np.array(samples).T
    reach = gains.cumsum()
    apart = abs(reach[:, None] - reach)
    below, above = envelopes(ground, ground, reach)
    assert below == pytest.approx((ground + apart).min(axis=1), abs=1e-8)
    assert above == pytest.approx((ground - apart).max(axis=1), abs=1e-8)


def test_a_place_without_a_bound_takes_its_envelopes_from_the_others():
    free = np.array([np.inf, 0, np.inf])
    below, above = envelopes(free + 5, -free - 5, np.array([0.0, 1, 3]))
    assert (below.tolist(), above.tolist()) == ([6, 5, 7], [-6, -5, -7])


def test_single_precision_keeps_a_millimetre_far_from_the_origin_of_the_coordinates():
    bounds = Bounds(6_400_000, 5_500_000, 6_410_000, 5_510_000)

    def slope(places):
        return 900 + 0.1 * (places.real - bounds.west) - 0.05 * (places.imag - bounds.south)

    east, north = bounds.axes(30)
    grid = Grid("", bounds, bounds, slope(east + 1j * north[:, None]).astype(np.float32))
    places = complex(*bounds[:2]) + np.random.default_rng(1).random(2000).view(complex) * 10_000
    assert grid.extended(places, np.float32) == pytest.approx(slope(places), abs=1e-3)


class Pool:
    """Does each task at once, and as a helper would: with no regard to the others."""

    def submit(self, _with_prepared, work, item):
        future = Future()
        future.set_result(work(None, item))
        return future


def unless_thrice(_own, number):
    return number if number % 3 else None


def found_by(helpers, most, numbers, work=unless_thrice):
    def is_new(number, found, begun):
        return all(abs(number - it) > 2 for it in found + begun)

    return helpers.first_found(most, work, None, numbers, is_new, lambda *_given: None)


@given(st.lists(st.integers(1, 30)), st.integers(1, 5), st.integers(0, 4))
def test_helpers_find_what_a_plain_loop_does(numbers, most, count):
    expected = []
    for number in numbers:
        if len(expected) < most and number % 3 and all(abs(number - it) > 2 for it in expected):
            expected.append(number)
    assert found_by(Helpers(count, Pool()), most, numbers) == expected


def dies_in_a_helper(own, number):
    return os._exit(1) if own == "" else number


def test_the_work_of_a_helper_that_dies_is_done_without_it():
    with started(1, str) as helpers:
        assert found_by(helpers, 4, [10, 20, 30, 40], dies_in_a_helper) == [10, 20, 30, 40]
