"""The dynamic programme against trying every line."""

from itertools import groupby, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.tools.fit.lattice import Sample, Step, cheapest


def cost_of(steps, level, grades, least_run):
    """Infinite for a line that breaks a rule."""
    runs = [len(list(same)) for _grade, same in groupby(grades)]
    changes = zip(pairwise(grades), steps[1:], strict=True)
    if min(runs[1:-1], default=least_run) < least_run or any(
        abs(b - a) > step.change for (a, b), step in changes
    ):
        return np.inf
    cost = 0
    for step, grade in zip(steps, grades, strict=True):
        if level not in step.levels:
            return np.inf
        cost += sum(s.cost(np.array(level + round(s.share * grade))) for s in step.samples)
        level += grade
    return cost


@st.composite
def steps(draw):
    def span(least, most):
        low = draw(st.integers(least, 0))
        return range(low, draw(st.integers(low, most)) + 1)

    grounds = draw(st.lists(st.floats(-5, 5), min_size=2, max_size=2))
    samples = [
        Sample(t, lambda z, g=g: abs(z - g) ** 1.5) for t, g in zip((0.3, 1), grounds, strict=True)
    ]
    levels = range(-draw(st.integers(0, 5)), draw(st.integers(1, 5)))
    return Step(levels, span(-2, 2), draw(st.integers(0, 3)), samples)


@given(st.lists(steps(), min_size=1, max_size=6), st.integers(1, 3))
def test_it_finds_the_cheapest_of_all_lines(steps, least_run):
    lines = product(steps[0].levels, product(*(step.grades for step in steps)))
    least = min(cost_of(steps, level, grades, least_run) for level, grades in lines)
    path = cheapest(steps, least_run)
    if least == np.inf:
        assert path is None
    else:
        assert path.cost == pytest.approx(least, abs=1e-9)
        assert cost_of(steps, path.level, path.grades, least_run) == pytest.approx(least, abs=1e-9)
