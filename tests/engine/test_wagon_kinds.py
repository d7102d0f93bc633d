"""A wagon leaves a station only as its own kind."""

import pytest

from tests.helpers import clean, only

SECTION = """section s { tracks = 2; traction = diesel; running_speed = 50 km/h; train_size = 50
shunting_time = 30 min; handling_time = 3 h
station A at 0 km; station B at 20 km; station C at 40 km
flows { 20 from A to B %s; 20 empty from B to C %s; 20 empty from C to B %s
20 from B to A %s } }"""
TANK, GONDOLA = "in tank", "in gondola"


@pytest.mark.parametrize(
    ("kinds", "hours"),
    [
        # Each kind goes on with the train that brought it, a day and a stop later.
        ((TANK, TANK, GONDOLA, GONDOLA), 40 * 24.5),
        ((TANK, "", "", GONDOLA), 40 * 24.5),
        # Or each leaves with the other train, and the two waits make up a day and two stops.
        ((TANK, GONDOLA, GONDOLA, TANK), 20 * 25),
        ((TANK, "", "", TANK), 20 * 25),
        (("", "", "", ""), 20 * 25),
    ],
)
def test_idle_time(kinds, hours):
    assert clean(SECTION % kinds).sections["s"].wagon_hours == pytest.approx(hours)


def test_each_standing_group_names_its_kind():
    standing = clean(SECTION % (TANK, TANK, GONDOLA, GONDOLA)).sections["s"].stations["B"].standing
    assert {(it.in_, it.arrives_with, it.leaves_with) for it in standing} == {
        ("tank", 3401, 3401),
        ("gondola", 3402, 3402),
    }


def test_a_row_without_a_kind_does_not_hide_that_another_kind_is_lacking():
    assert "`gondola`" in only(SECTION % (TANK, "", TANK, GONDOLA), "RS410").message
