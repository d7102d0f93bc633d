"""On a line with a break, a person is told the chainage of the posts."""

import pytest

from tests.helpers import STD, check, line, shown
from tests.report.test_note import note, words

BREAK = "break at 500 m to 70500 m"


def run(climb, mass, attributes=""):
    return (
        STD
        + line([(2000, 0), climb, (2000, 0)], BREAK)
        + f"train t {{ line = l; locomotive = ВЛ80С; mass = {mass} t; wagons 100 % of freight4 }}\n"
        + f"run r {{ train = t; {attributes} }}\n"
    )


@pytest.mark.parametrize(
    ("text", "fault", "message", "sentence"),
    [
        (run((9000, 25), 6000), lambda it: it.failure, "stalls at", "the run fails at"),
        (run((9000, 11), 5000), lambda it: it.slowdowns[0], "km/h at", None),
        (run((40000, 11), 5000), lambda it: it.heating[0], "°C at", "°C at"),
    ],
    ids=["stall", "slowdown", "overheat"],
)
def test_the_place_of_a_fault_in_a_run(text, fault, message, sentence):
    outcome = check(text)
    place = f"{fault(outcome.runs['r']).chainage / 1000 + 70:.3f} km"
    assert f"{message} {place}" in shown(outcome)
    assert sentence is None or f"{sentence} {place}" in words(note(text), "Conclusions")


def test_a_speed_limit_stands_where_it_was_typed():
    text = line([(2000, 2)], f"{BREAK}; limit 60 km/h from ПК710+00 to ПК712+50")
    assert "ПК710+00\nПК712+50\n60" in words(note(text))
