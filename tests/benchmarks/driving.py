"""A run for the least energy over 100 km of 350 elements, from the source to its card."""

from functools import partial

import railspec
from tests.benchmarks.inputs import hundred_kilometres
from tests.benchmarks.measuring import Figure, medians, timer
from tests.helpers import STD

CASES = (
    ("2ТЭ116", "margin = 10 %"),
    ("ВЛ10", "margin = 10 %; regeneration = true"),
    ("ВЛ10", "margin = 100 %; regeneration = true"),
)


def figures(folder):
    way = hundred_kilometres()
    for locomotive, options in CASES:
        text = (
            f"{STD}{way.text}run r {{ train = t; {options} }}\n"
            f"train t {{ line = l; locomotive = {locomotive}; wagons 30 of freight4 }}"
        )
        (seconds,) = medians(timer(partial(_drive, text)), rounds=5)
        yield Figure(f"{locomotive}, {options}", seconds, "s", at_most=1)


def _drive(text):
    run = railspec.check_text(text).runs["r"]
    assert run.card
    assert abs(run.total_time - run.target_time) < 3 / 60
