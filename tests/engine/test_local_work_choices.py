"""What the author of a section may choose: tables, speeds, schemes, and trains of their own."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from railspec.drawing.pickup_scheme import draw_pickup_scheme
from railspec.drawing.shapes import Text
from railspec.drawing.zone_schedule import draw_zone_schedule
from railspec.engine.operations.block_trains import spread_over_days
from tests.helpers import check, clean, codes, only, understood


def section(body, size=60, speed="running_speed = 45 km/h"):
    return f"""section s {{ tracks = 2; traction = electric; {speed}; train_size = {size}
      shunting_time = 30 min; handling_time = 2 h
      station А at 0 km; station a at 20 km; station b at 35 km; station Б at 60 km
      {body}
    }}"""


def planned(*arguments, **options):
    return understood(section(*arguments, **options)).sections["s"]


def test_the_two_tables_are_the_same_as_rows_of_flows():
    tables = """loading = table { station | cargo | А | b | Б
        a | coal | 4 | 2 | 9
        - | salt | - | - | 3 }
      unloading = table { station | А | a; b | 5 | 2 }"""
    rows = """flows { 4 from a to А cargo coal; 2 from a to b cargo coal; 9 from a to Б cargo coal
      3 from a to Б cargo salt; 5 from А to b }"""
    assert planned(tables).cargo_work == planned(rows).cargo_work
    assert "unloads 3" in only(section(tables.replace("5 | 2", "5 | 3")), "RS407").message
    assert "`Г`" in check(section(tables.replace("| Б", "| Г"))).diagnostics[0].message


def test_each_direction_has_its_speed():
    result = planned("flows { 1 from А to a }", speed="odd_speed = 60 km/h; even_speed = 30 km/h")
    times = [[it.running_time for it in way.stretches] for way in (result.odd, result.even)]
    assert times == [[20, 15, 25], [40, 30, 50]]


def test_wagons_from_yard_to_yard_ride_only_if_asked():
    flows = "flows { 1 from А to a; 1 from a to Б; 7 from А to Б }"
    assert "yard_to_yard" in check(section(flows)).diagnostics[0].hint
    result = clean(section(f"yard_to_yard = true; {flows}")).sections["s"]
    assert ([it.wagons for it in result.odd.stretches], result.local_wagons) == ([8, 8, 8], 1)


@given(st.lists(st.integers(0, 35), min_size=1, max_size=6))
def test_block_trains_are_spread_evenly(counts):
    calendars = list(spread_over_days(counts))
    assert list(map(sum, calendars)) == counts
    for days in (*calendars, list(map(sum, zip(*calendars, strict=True)))):
        assert max(days) - min(days) <= 1


def test_fewer_trains_are_checked_by_mass_and_length_and_may_be_adopted():
    train = "train t { locomotive = 2ТЭ116; wagons 100 % of classroom4; mass = 4600 t\n"
    train += "useful_length = 950 m }\n"
    text = train + section("train = t; flows { 56 from А to a; 56 from a to Б }", size=54)
    outcome = check(text)
    (found,) = outcome.sections["s"].odd.fewer_trains
    assert codes(outcome) == ["RS525"]
    assert (found.by_count, found.trains, found.mass, found.fitting_wagons) == (2, 1, 56 * 80, 64)
    assert (
        clean(text.replace("train = t", "train = t; longer_trains = true")).sections["s"].odd.trains
        == 1
    )
    heavy = text.replace("4600", "4400").replace("train = t", "train = t; longer_trains = true")
    assert understood(heavy).sections["s"].odd.trains == 2


def test_empties_may_go_a_longer_way_to_save_a_train():
    flows = "flows { 30 from А to b in box; 30 from b to Б in box; 26 from a to А in flat }"
    outcome = check(section(flows, size=54))
    assert (outcome.sections["s"].odd.trains, codes(outcome)) == (2, ["RS525"])
    result = planned(f"empties_plan = fewest_trains; {flows}", size=54)
    assert (result.odd.trains, result.even.trains) == (1, 1)
    assert {(it.from_, it.wagons) for it in result.empties} == {("А", 24), ("Б", 2)}


BOTH_WAYS = "flows { 9 from А to a; 9 from a to А; 4 from Б to b; 4 from b to Б }"


@pytest.mark.parametrize(
    ("scheme", "drawn", "station", "first"),
    [
        ("rule", "funnel_down", 2, 0),
        ("funnel_down", "funnel_down", 2, 0),
        ("funnel_up", "funnel_up", 1, 1),
    ],
)
def test_the_chosen_scheme_is_in_the_timetable_and_the_diagram(scheme, drawn, station, first):
    result = planned(f"scheme = {scheme}; {BOTH_WAYS}")
    stops = result.timetable[0].stops[station], result.timetable[1].stops[3 - station]
    assert result.scheme == drawn
    assert (stops[1 - first].departure - stops[first].arrival) % 1440 == 120
    words = [it.text for it in draw_pickup_scheme(result)[0].shapes if isinstance(it, Text)]
    assert drawn.replace("_", " ").capitalize() in words


OWN = """flows { 1 from А to a; 1 from a to А }
  fixed 3401 from А at 0:00 to Б at 2:00 { kind = pickup; stop a at 0:29 until 0:59 }
  fixed 3402 from Б at 16:30 to А at 18:40 { kind = pickup; stop a at 17:35 until 18:05 }"""


def test_the_authors_pickup_trains_are_timed_beside_the_best():
    result = clean(section(OWN)).sections["s"]
    assert [(it.number, it.kind) for it in result.timetable] == [(3401, "pickup"), (3402, "pickup")]
    assert (result.scheme, result.wagon_hours) == ("own", approx(17.6))
    assert result.schemes.best.wagon_hours == approx(2)


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (("0:59", "0:49"), "RS526", "20 min for its work"),
        (("0:29", "0:20"), "RS526", "needs 29 min"),
        (("; stop a at 0:29 until 0:59", ""), "RS511", "from `А` to `a`"),
        (("1 from", "70 from"), "RS511", "do not hold"),
        (("to Б at 2:00", "to b at 2:00"), "RS407", "from one yard"),
    ],
)
def test_the_authors_pickup_trains_are_checked(change, code, words):
    assert words in only(section(OWN.replace(*change)), code).message


@pytest.mark.parametrize("size", [60, 14, 5])
def test_no_label_of_the_schedule_is_small_or_overlaps(size):
    ends = product("АБ", "ab")
    flows = "; ".join(
        f"{7 + n} from {y} to {s}; {9 - n} from {s} to {y}" for n, (y, s) in enumerate(ends)
    )
    whole, pages = draw_zone_schedule(planned(f"flows {{ {flows} }}", size=size))
    for sheet in pages or [whole]:
        texts = [it for it in sheet.shapes if isinstance(it, Text)]
        assert sheet.width <= 390 and sheet.height <= 255
        assert min(it.size for it in texts) * 72 / 25.4 >= 7
        boxes = [it.box for it in texts]
        assert not any(a.overlaps(b) for n, a in enumerate(boxes) for b in boxes[:n])
