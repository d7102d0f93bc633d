"""The graph of a whole day, held against a checker that shares no code with the scheduler."""

import random
from itertools import accumulate, pairwise, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railspec.core import progress
from railspec.core.records import to_json
from railspec.engine.operations import minute_sets as sets
from railspec.engine.operations.conditions import Rules
from railspec.engine.operations.occupancy import Occupancy
from railspec.engine.operations.paths import find_paths
from railspec.engine.operations.quickest_path import PathFinder
from railspec.engine.operations.results import TrainKind
from railspec.engine.operations.services import Service, calls_between
from tests.engine import dispatcher
from tests.helpers import check, clean, codes, only, shown, understood


def section(more="", tracks=1, station=""):
    return f"""section s {{ tracks = {tracks}; traction = diesel
      station A at 0 km
      station B at 15 km {{ odd_time = 20 min; even_time = 22 min; {station} }}
      station C at 30 km {{ odd_time = 18 min; even_time = 16 min }}
      {more}
    }}"""


def clock(minutes):
    return f"{minutes % 1440 // 60}:{minutes % 60:02}"


def random_section(seed):
    dice = random.Random(seed)
    names = [f"S{n}" for n in range(dice.randint(3, 7))]
    places = dict(zip(names, accumulate(dice.randint(8, 20) for _ in names), strict=True))
    rules = dispatcher.Rules(places, [], 50, 40, 25, 120, tracks=dice.choice([1, 1, 2]))
    rules.pairs, rules.headway = dice.randint(1, 16), dice.choice([2, 6, 10])
    rules.crossing, rules.arrivals = dice.randint(1, 3), dice.randint(2, 6)
    rules.following = dice.choice([None, 3])
    rows = [f"tracks = {rules.tracks}; traction = diesel; through_pairs = {rules.pairs}"]
    rows += [f"crossing_interval = {rules.crossing} min; arrival_interval = {rules.arrivals} min"]
    semi = "signalling = semi_automatic_block; following_interval = 3 min"
    rows += [semi if rules.following else f"headway = {rules.headway} min"]
    rows += [f"station S0 at {places['S0']} km"]
    for near, far in pairwise(names):
        odd, even = rules.times[near, far], rules.times[far, near] = dice.sample(range(10, 30), 2)
        more = ""
        if far != names[-1] and dice.random() < 0.7:
            rules.station_tracks[far] = dice.randint(1, 3)
            more = f"; tracks = {rules.station_tracks[far]}"
        times = f"odd_time = {odd} min; even_time = {even} min{more}"
        rows.append(f"station {far} at {places[far]} km {{ {times} }}")
    for n in range(dice.randint(0, 4)):
        first, last = (names[0], names[-1])[:: dice.choice([1, -1])]
        terms = f"speed = {dice.choice([25, 70, 120])} km/h; stop S1 for 2 min"
        rows.append(
            f"fixed {n + 1} from {first} at {clock(dice.randrange(1440))} to {last} {{ {terms} }}"
        )
    if dice.random() < 0.4:
        start = dice.randrange(1440)
        rules.windows = [("S1", "S2", start, start + 70, None)]
        rows.append(f"window between S1 and S2 from {clock(start)} until {clock(start + 70)}")
    if dice.random() < 0.5:
        rules.flows = [(dice.randint(1, 25), "S0", "S1"), (dice.randint(1, 25), names[-2], "S0")]
        flows = "; ".join(f"{n} from {near} to {far}" for n, near, far in rules.flows)
        rows += [
            f"train_size = 40; shunting_time = 25 min; handling_time = 2 h; flows {{ {flows} }}"
        ]
        rows += [f"hold_pickup_trains = {dice.choice(['true', 'false'])}"]
    return "section s {\n" + "\n".join(rows) + "\n}", rules


@pytest.mark.parametrize("seed", range(30))
def test_a_random_section_keeps_every_rule(seed):
    text, rules = random_section(seed)
    result = check(text).sections["s"]
    assert result.through.trains
    dispatcher.check(to_json(result), rules)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"crossing": 30}, "head-on"),
        ({"following": 200}, "following"),
        ({"station_tracks": {"B": 1}}, "B"),
    ],
)
def test_the_checker_can_fail(change, fault):
    result = to_json(understood(section("through_pairs = 24")).sections["s"])
    times = {("A", "B"): 20, ("B", "A"): 22, ("B", "C"): 18, ("C", "B"): 16}
    given = {"times": times, "pairs": 24, **change}
    with pytest.raises(AssertionError, match=fault):
        dispatcher.check(
            result, dispatcher.Rules({"A": 0, "B": 15, "C": 30}, [], 50, 1, 0, 0, 1, **given)
        )


@pytest.mark.parametrize("seed", range(8))
def test_both_searches_for_a_path_find_the_same_least_time(seed):
    dice, running = random.Random(seed), {1: [17, 25, 12, 20], -1: [19, 22, 15, 18]}
    rules = Rules(
        running, 2, 1, 0, 0, 8, 1, 4, True, 1e9, dice.choice([None, 4]), {1: 2, 2: 1, 3: 2}
    )
    line, finder = Occupancy(rules), PathFinder()
    for _train in range(24):
        service = Service(TrainKind.THROUGH, calls_between(*(0, 4)[:: dice.choice([1, -1])]))
        start, alone = dice.randrange(1340), service.unhindered(rules).duration
        path = finder.find(service, line, range(start, start + 100), alone, 1439, sets.lowest)
        every = find_paths(service, line)
        delays = [every.delays[t] for t in range(start, start + 100) if every.possible[t]]
        assert (path and path.duration - alone) == min(delays, default=None)
        if path:
            line.add(path)


@given(st.integers(0, 255), st.integers(0, 255))
def test_a_train_waits_only_while_there_is_room(minutes, room):
    def joined(first, last):
        return all(room >> t & 1 for t in range(first, last + 1))

    own, day = [t for t in range(8) if minutes >> t & 1], range(8)
    later = sum(1 << t for t in day if any(m <= t and joined(m, t) for m in own))
    earlier = sum(1 << t for t in day if any(t <= m and joined(t, m) for m in own))
    assert (sets.waiting_from(minutes, room), sets.waiting_for(minutes, room)) == (later, earlier)


def test_the_same_input_gives_the_same_graph_and_tells_its_progress():
    shares = []
    with progress.listening(lambda _stage, share: shares.append(share)):
        first = understood(section("through_pairs = 24")).sections["s"]
    assert first.timetable == understood(section("through_pairs = 24")).sections["s"].timetable
    assert len(shares) > 2 and shares == sorted(shares)


def test_on_an_empty_double_track_no_train_waits():
    through = clean(section("through_pairs = 30", tracks=2)).sections["s"].through
    assert through.sectional_speed == pytest.approx(60 * 30 / (38 + 2 + 1))
    assert (through.best_sectional_speed, through.speed_ratio) == (pytest.approx(1800 / 41), 1)


def test_too_many_trains_are_counted_and_the_stretch_is_named():
    outcome = understood(section("through_pairs = 40; signalling = semi_automatic_block"))
    (found,) = (it for it in outcome.diagnostics if it.code == "RS511")
    result = outcome.sections["s"]
    assert not result.completed
    assert 40 < result.through.trains <= 2 * 1440 / 42
    assert f"only {result.through.trains} of the 80" in found.message
    assert "`A` – `B`" in found.message
    assert "automatic_block" in found.hint


def test_a_window_that_shuts_out_a_trains_share_of_the_day_says_what_helps():
    text = section("through_pairs = 24; window between A and B from 9:30 until 12:00", tracks=2)
    assert "evenly_spaced = false" in only(text, "RS511").hint
    assert clean(text.replace("through_pairs", "evenly_spaced = false; through_pairs"))


def test_locomotives_are_linked_for_the_least_wait():
    result = clean(section("through_pairs = 5; turnaround_time = 90 min")).sections["s"]
    waits = 0
    for yard in "AC":
        ends = [(it.stops[0], it.stops[-1]) for it in result.timetable]
        coming = [end.arrival for _start, end in ends if end.station == yard]
        going = [start.departure for start, _end in ends if start.station == yard]
        waits += min(
            sum(90 + (b - a - 90) % 1440 for a, b in zip(coming, order, strict=True))
            for order in permutations(going)
        )
    found = result.locomotives
    assert found.time_at_yards == pytest.approx(waits / 60)
    assert found.fleet == pytest.approx((waits / 60 + result.through.total_time) / 24)
    assert found.daily_run == pytest.approx(10 * 30 / found.fleet)


def test_a_through_train_keeps_to_the_crews_time():
    assert set(
        codes(check(section("through_pairs = 2; crew_time = 40 min { confirmed = true }")))
    ) == {"RS513"}


def test_a_passenger_train_by_its_speed_and_stops_is_repeated():
    row = "fixed 101 from A at 22:00 to C { speed = 60 km/h; every = 90 min; trains = 3"
    row += "; stop B for 3 min }"
    trains = clean(section(row)).sections["s"].timetable
    assert [(it.number, it.stops[0].departure) for it in trains] == [
        (101, 1320),
        (103, 1410),
        (105, 60),
    ]
    # 15 min a stretch, 2 to start and 1 to stop.
    assert [(it.arrival, it.departure) for it in trains[2].stops] == [(60, 60), (78, 81), (99, 99)]


def test_times_are_read_as_timetables_have_them():
    rows = "fixed 101 from A at 8:00:30 to C at 8:30; fixed 103 from A at 23:50 to C at 24:30"
    outcome = check(section(f"{rows}; fixed G102 from C at 9:00 to A at 9:30"))
    assert [(it.code, it.severity) for it in outcome.diagnostics] == [("RS309", "note")]
    ends = {
        it.number: (it.stops[0].departure, it.stops[-1].arrival)
        for it in outcome.sections["s"].timetable
    }
    assert ends == {101: (481, 510), 103: (1430, 1470), "G102": (540, 570)}


FULL = """
      fixed 1 from A at 8:00 to C at 9:00 { kind = through
        stop B at 8:23 until 8:39 }
      fixed 2 from C at %s to A at %s { kind = through
        stop B at %s }"""


@pytest.mark.parametrize(
    ("times", "station", "words", "line"),
    [
        (("8:12", "8:53", "8:30"), "", None, None),
        (("8:07", "8:48", "8:25"), "", "arrive at `B` too close", 10),
        (("7:55", "8:36", "8:13"), "", "meet on `A` – `B`", 10),
        (("8:12", "8:53", "8:30"), "tracks = 1", "no track left", 10),
        (("8:12", "8:45", "8:30"), "", "needs 41 min", 9),
    ],
)
def test_a_timetable_that_is_given_is_checked_row_by_row(times, station, words, line):
    outcome = check(section(FULL % times, station=station))
    assert [(words in it.message, it.line, it.severity) for it in outcome.diagnostics] == (
        [(True, line, "error")] if words else []
    ), shown(outcome)
    assert outcome.sections["s"].through.trains == 2


def test_every_conflict_of_a_train_is_told():
    rows = (f"fixed {n} from A at 8:0{n} to C at 8:3{n}" for n in (1, 3, 5))
    assert len(codes(check(section("\n".join(rows), tracks=2)))) == 3 * 2  # pairs, and stretches


def test_overtaking_on_a_stretch_is_a_conflict():
    rows = "fixed 1 from A at 8:00 to B at 9:00; fixed 3 from A at 8:20 to B at 8:35"
    assert "overtakes" in only(section(rows, tracks=2), "RS512").message


def test_a_pickup_train_is_held_to_take_on_the_wagons_that_it_brought():
    work = "train_size = 40; shunting_time = 30 min; handling_time = 2 h"
    work += "; flows { 10 from A to B; 10 from B to C }"
    plain, held = (
        clean(section(f"{work}; hold_pickup_trains = {it}")).sections["s"]
        for it in ("false", "true")
    )
    assert (plain.wagon_hours, plain.holds) == (10 * 24.5, ())
    assert held.wagon_hours == 10 * 2
    assert [(it.train, it.station, it.time) for it in held.holds] == [(3401, "B", 120)]


@pytest.mark.parametrize(
    ("more", "code", "words"),
    [
        ("fixed 1 from A at 8:00 to C", "RS401", "passenger_speed"),
        ("fixed 1 from A at 8:00 to C at 9:00 { stop B for 2 min }", "RS407", "until"),
        ("fixed 1 from A at 8:00 to C at 9:00 { trains = 3 }", "RS401", "every"),
        ("following_interval = 4 min", "RS411", "semi_automatic_block"),
        ("signalling = semi_automatic_block; packet_share = 50 %", "RS407", "automatic block"),
        ("intervals { blocks = 2 km; train_length = 800 m }", "RS401", "running_speed"),
        ("station D at 50 km { odd_time = 20 min }", "RS401", "even_time"),
        ("station D at 50 km { odd_time = 2 min; even_time = 20 min }", "RS311", "600.0 km/h"),
        ("flows { 5 from A to B }", "RS401", "train_size"),
    ],
)
def test_a_faulty_section_says_how_to_mend_it(more, code, words):
    outcome = check(section(more))
    assert codes(outcome) == [code]
    assert words in shown(outcome)
