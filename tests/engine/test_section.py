from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.engine.operations.conditions import TrainLimits
from railspec.engine.operations.empties import plan_empties
from railspec.engine.operations.flows import Move
from railspec.engine.operations.idle import Event, match
from tests.helpers import clean

approx = pytest.approx


def section(flows, attributes="", places=(0, 20, 45, 60)):
    stations = "; ".join(
        f"station {name} at {km} km" for name, km in zip("ABCDEFGH", places, strict=False)
    )
    text = f"""section base {{ tracks = 2; traction = diesel; running_speed = 60 km/h
      train_size = 50
      shunting_time = 30 min; handling_time = 3 h; first_departure = 0:00
      {stations}; flows {{ {flows} }} }}
      section s like base {{ {attributes} }}"""
    return clean(text).sections["s"]


def times(train):
    return [(stop.arrival, stop.departure) for stop in train.stops]


@pytest.mark.parametrize(("traction", "start"), [("diesel", 2), ("electric", 1)])
def test_a_train_stands_only_where_it_has_work(traction, start):
    result = section("5 from A to C; 5 from C to A", f"traction = {traction}")
    arrival = start + 45 + 1
    end = arrival + 30 + start + 15 + 1
    assert times(result.timetable[0]) == [
        (0, 0),
        (20 + start,) * 2,
        (arrival, arrival + 30),
        (end, end),
    ]


def test_wagons_that_come_and_go_in_opposite_trains_stand_just_the_handling_time():
    result = section("5 from A to C; 5 from C to A")
    assert (result.pickup_wagon_hours, result.mean_idle, result.double_operations) == (15, 3, 2)


def test_wagons_that_go_on_with_the_same_train_wait_a_day():
    result = section("4 from A to B; 4 from B to D")
    assert (result.odd.trains, result.even.trains, len(result.timetable)) == (1, 0, 1)
    assert result.mean_idle == approx(24.5)


@pytest.mark.parametrize(
    ("flows", "yard"),
    [
        ("9 from A to B; 9 from B to A", "D"),
        ("9 from D to C; 9 from C to D", "A"),
        ("9 from A to B; 9 from B to D", "A"),
    ],
)
def test_the_short_interval_is_at_the_yard_with_the_lesser_exchange(flows, yard):
    assert section(flows).short_interval_at == yard


def test_distances_may_fall():
    rising = section("5 from A to C; 3 from B to D")
    falling = section("5 from A to C; 3 from B to D", places=(100, 80, 55, 40))
    assert falling.timetable == rising.timetable


minutes = st.integers(0, 2000)


@given(st.lists(st.tuples(minutes, minutes), min_size=1, max_size=5), st.integers(0, 2000))
def test_matching_gives_the_least_wagon_hours(pairs, handling):
    arrivals, departures = zip(*pairs, strict=True)
    least = min(
        sum(
            handling + (leaves - comes - handling) % 1440
            for comes, leaves in zip(arrivals, order, strict=True)
        )
        for order in permutations(departures)
    )
    groups = match(
        [Event(t, 2, 1) for t in arrivals], [Event(t, 2, 2) for t in departures], handling
    )
    assert sum(group.wagon_hours for group in groups) == approx(2 * least / 60)


@given(
    st.lists(st.integers(-2, 2), min_size=1, max_size=3),
    st.lists(st.integers(1, 30), min_size=4, max_size=4),
)
def test_derived_empties_balance_and_run_the_fewest_kilometres(surpluses, lengths):
    last = len(surpluses) + 1
    places = [sum(lengths[:n]) for n in range(last + 1)]
    loaded = [
        Move(abs(s), *((0, n) if s > 0 else (n, 0)), False, None)
        for n, s in enumerate(surpluses, 1)
        if s
    ]
    empties = plan_empties(loaded, places, range(1, last), TrainLimits(2, None, None, 1, 1, None))[
        0
    ]
    for station, surplus in enumerate(surpluses, 1):
        sent = sum(m.wagons * ((m.origin == station) - (m.destination == station)) for m in empties)
        assert sent == surplus
    # Brute force: every spare wagon goes to some station that is short, or to the nearer yard.
    spare = [n for n, s in enumerate(surpluses, 1) for _ in range(s)]
    short = [n for n, s in enumerate(surpluses, 1) for _ in range(-s)]
    to_yard = [min(place, places[-1] - place) for place in places]
    costs = []
    for targets in product([None, *range(len(short))], repeat=len(spare)):
        served = [target for target in targets if target is not None]
        if len(served) == len(set(served)):
            moved = zip(spare, targets, strict=True)
            cost = sum(
                to_yard[n] if t is None else abs(places[n] - places[short[t]]) for n, t in moved
            )
            costs.append(cost + sum(to_yard[n] for t, n in enumerate(short) if t not in served))
    assert sum(m.wagons * abs(places[m.origin] - places[m.destination]) for m in empties) == min(
        costs
    )


def test_a_capital_or_a_latin_letter_makes_no_second_kind_of_wagon():
    flows = "6 from A to B cargo ліс in піввагон; 6 from B to D cargo {} in {}"
    for kind, cargo in (("Піввагон", "ЛІС"), ("пiввагон", "лiс")):
        result = section(flows.format(cargo, kind))
        assert result.empties == ()
        assert [(row.cargo, row.in_) for row in result.cargo_work] == [("ліс", "піввагон")]
