"""The whole day's timetable, held against a checker of its own."""

import copy
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import railspec
from railspec.core.i18n import clock
from railspec.core.records import to_json
from tests.benchmarks.inputs import large_section
from tests.engine import dispatcher
from tests.engine.dispatcher import Rules
from tests.helpers import SPECS, check, codes, line, only, shown, understood

LOCAL_WORK = re.sub(r"(?m)^require.*", "", (SPECS / "local_work.rail").read_text(encoding="utf-8"))
TRIPLED = re.sub(
    r"(\d+) from", lambda m: f"{3 * int(m[1])} from", re.sub(r".*empty from.*", "", LOCAL_WORK)
)
BLOCK_TERMS = re.search(r"block_trains \{.*?\}", LOCAL_WORK, re.S)[0]


def rules_in(text, **rules):
    places = {
        name.strip('"'): float(km) for name, km in re.findall(r"station (.+?) at (\d+) km", text)
    }
    name = r'("[^"]*"|\S+)'
    flows = re.findall(rf"(?m)^\s*(\d+) from {name} to {name}", text)
    return Rules(places, [(int(n), a.strip('"'), b.strip('"')) for n, a, b in flows], **rules)


def spec_variant(text, tracks):
    text = text.replace("tracks = 2", f"tracks = {tracks}")
    outcome = railspec.check_text(text)
    assert not outcome.diagnostics, shown(outcome)
    rules = rules_in(text, speed=53, size=54, shunting=30, handling=180, joining=36, tracks=tracks)
    return to_json(outcome.sections["vd"]), rules


@pytest.mark.parametrize("tracks", [1, 2])
@pytest.mark.parametrize("text", [LOCAL_WORK, TRIPLED], ids=["as given", "tripled"])
def test_the_worked_section_and_its_variants_are_valid(text, tracks):
    result, rules = spec_variant(text, tracks)
    dispatcher.check(result, rules)
    assert {train["kind"] for train in result["timetable"]} == {"pickup", "trip", "block"}


def test_the_checker_finds_what_it_is_there_to_find():
    result, rules = spec_variant(LOCAL_WORK, 1)

    def fails(change, cause, **stricter):
        spoiled = copy.deepcopy(result)
        change(spoiled)
        with pytest.raises(AssertionError, match=cause):
            dispatcher.check(spoiled, Rules(**{**vars(rules), **stricter}))

    def twin(result):
        result["timetable"].append({**result["timetable"][0], "number": 9})

    def opposing(result):
        stops = result["timetable"][0]["stops"][:2]
        facing = [{**a, "station": b["station"]} for a, b in zip(stops, stops[::-1], strict=True)]
        result["timetable"].append(
            {"number": 8, "kind": "fixed", "direction": "even", "stops": facing}
        )

    fails(twin, "headway")
    fails(opposing, "head-on")
    fails(lambda r: r["timetable"][0]["stops"][2]["picked"].update(loaded=0), "not aboard")
    fails(len, "handling cut short", handling=181)
    fails(len, "shunting cut short", shunting=31)
    fails(len, "joining cut short", joining=1000)
    fails(len, "window", windows=[("В", "Д", 0, 1440, None)])


@pytest.mark.parametrize("tracks", [1, 2])
def test_thirty_stations_and_forty_fixed_trains(tracks):
    text = large_section(tracks=tracks)
    result = to_json(understood(text).sections["s"])
    dispatcher.check(
        result, rules_in(text, speed=55, size=57, shunting=20, handling=180, start=1, tracks=tracks)
    )


@st.composite
def sections(draw):
    count = draw(st.integers(3, 9))
    names = [f"s{n}" for n in range(count)]
    gaps = draw(st.lists(st.integers(3, 30), min_size=count - 1, max_size=count - 1))
    places = {name: sum(gaps[:n]) for n, name in enumerate(names)}
    pairs = st.lists(st.sampled_from(names), min_size=2, max_size=2, unique=True)
    wayside, far = st.sampled_from(names[1:-1]), st.sampled_from(["west", "east"])
    flows = draw(
        st.lists(
            st.tuples(st.integers(1, 25), wayside, st.sampled_from(names)), min_size=1, max_size=9
        )
    )
    flows = [(n, *((a, b) if draw(st.booleans()) else (b, a))) for n, a, b in flows if a != b]
    bulk = draw(
        st.lists(st.tuples(st.integers(5, 45), wayside, far), min_size=not flows, max_size=4)
    )
    rules = Rules(
        places,
        flows + bulk,
        speed=draw(st.integers(30, 70)),
        size=draw(st.integers(25, 60)),
        shunting=draw(st.integers(0, 45)),
        handling=draw(st.sampled_from([0, 20, 180, 1500])),
        tracks=draw(st.integers(1, 2)),
        headway=draw(st.integers(3, 15)),
        joining=36,
    )
    extra = {names[0]: "{ saving = 4 h }", names[-1]: "{ saving = 5 h }"}
    rows = [
        f"station {name} at {km} km {extra.get(name, '{ front = 400 m; loading_time = 2 h }')}"
        for name, km in places.items()
    ]
    for number, (a, b) in enumerate(draw(st.lists(pairs, max_size=8)), 1):
        start = draw(st.integers(0, 1439))
        end = start + abs(places[a] - places[b])
        rows.append(f"fixed {number} from {a} at {clock(start)} to {b} at {clock(end)}")
    for a, b in draw(st.lists(pairs, max_size=2)):
        start, length = draw(st.integers(0, 1439)), draw(st.integers(30, 500))
        track = draw(st.sampled_from([None, "odd", "even"][: 2 * rules.tracks - 1]))
        rules.windows.append((a, b, start, start + length, track))
        body = f"{{ track = {track} }}" if track else ""
        rows.append(
            f"window between {a} and {b} from {clock(start)} until {clock(start + length)} {body}"
        )
    if count > 3 and draw(st.booleans()):
        cut = draw(st.integers(2, count - 2))
        rules.zones = {"a": names[1:cut], "b": names[cut:-1]}
        rows += [f"zone {zone} from {own[0]} to {own[-1]}" for zone, own in rules.zones.items()]
    if draw(st.booleans()):
        rows.append(f"crew_time = {draw(st.integers(4, 9))} h")
    rows += ["flows {", *(f"{n} from {a} to {b}" for n, a, b in flows)]
    rows += [*(f"{n} from {a} to {b} cargo ore" for n, a, b in bulk), "}"]
    text = f"""section s {{ tracks = {rules.tracks}; traction = diesel; wagon_length = 14 m
    running_speed = {rules.speed} km/h; train_size = {rules.size}; headway = {rules.headway} min
    shunting_time = {rules.shunting} min; handling_time = {rules.handling} min; {BLOCK_TERMS}
    station west beyond {names[0]}; station east beyond {names[-1]}
    """
    return text + "\n".join(rows) + "\n}", rules


@given(sections())
def test_generated_sections_have_no_conflict_no_lost_wagon_and_no_time_cut_short(case):
    text, rules = case
    outcome = understood(text)
    section = outcome.sections["s"]
    if not section.completed:
        assert "RS511" in codes(outcome)
        assert section.obstacle.longest_gap < section.obstacle.needed
        return
    dispatcher.check(to_json(section), rules)
    if section.schemes and "crew_time" not in text:
        textbook = filter(None, (section.schemes.first_yard, section.schemes.last_yard))
        assert all(section.pickup_wagon_hours <= scheme.wagon_hours for scheme in textbook)


def section(rows="", flows="5 from A to B; 5 from B to A; 4 from D to C; 4 from C to D", **given):
    attributes = {
        "tracks": 2,
        "traction": "diesel",
        "running_speed": "60 km/h",
        "train_size": 50,
        **given,
    }
    head = "; ".join(f"{name} = {value}" for name, value in attributes.items() if value)
    return f"""section s {{ {head}; shunting_time = 30 min; handling_time = 3 h
      station A at 0 km; station B at 20 km; station C at 45 km; station D at 60 km
      {rows}
      flows {{ {flows} }} }}"""


def planned(*arguments, **attributes):
    return understood(section(*arguments, **attributes)).sections["s"]


@given(st.lists(st.integers(1, 9), min_size=8, max_size=8))
def test_one_pair_on_an_empty_line_has_the_best_of_all_offsets(counts):
    ends = [
        (a, b) for station in "BC" for yard in "AD" for a, b in ((station, yard), (yard, station))
    ]
    result = planned(
        flows="; ".join(f"{n} from {a} to {b}" for n, (a, b) in zip(counts, ends, strict=True))
    )
    odd, even = (train.stops for train in result.timetable)

    def wagon_minutes(offset, one, other):
        def wait(comes, leaves):
            return 180 + (leaves - comes - 180) % 1440

        arrivals, departures = (
            (one.arrival, other.arrival + offset),
            (one.departure, other.departure + offset),
        )
        d, p = one.dropped.total, one.picked.total
        # Two sources and two sinks: the wagons that stay with the odd train settle the rest.
        plans = ((x, d - x, p - x, other.dropped.total - p + x) for x in range(min(d, p) + 1))
        waits = [wait(a, b) for a in arrivals for b in departures]
        return min(
            sum(n * w for n, w in zip(plan, waits, strict=True)) for plan in plans if plan[3] >= 0
        )

    least = min(
        wagon_minutes(o, odd[1], even[2]) + wagon_minutes(o, odd[2], even[1]) for o in range(1440)
    )
    assert result.pickup_wagon_hours == pytest.approx(least / 60)


def test_where_nothing_fits_the_stretch_and_the_cause_are_named():
    finding = only(section("window between B and C from 0:20 until 0:00"), "RS511")
    assert "`B` – `C`" in finding.message
    assert (
        finding.notes[0] == "it needs 28 min, but with the intervals the longest gap leaves 20 min"
    )
    assert "windows: 1" in finding.notes[1]
    assert planned("window between B and C from 0:28 until 0:00").completed


def test_absurdly_many_trains_are_refused_at_once():
    assert (
        "2000 pickup trains"
        in only(section(flows="2000 from A to B", train_size=1, confirmed="true"), "RS511").message
    )


def test_the_first_departure_is_kept_or_put_off_as_little_as_can_be():
    assert planned(first_departure="7:15").timetable[0].stops[0].departure == 435
    window = "window between A and B from 7:00 until 8:00"
    assert planned(window, first_departure="7:15").timetable[0].stops[0].departure == 480


def test_a_fixed_train_runs_evenly_between_its_times_and_over_midnight():
    train = planned(
        "fixed 7 from D at 23:30 to A at 0:40 { stop C at 23:45 until 23:55 }"
    ).timetable[-1]
    times = [(stop.arrival, stop.departure) for stop in train.stops]
    assert (train.direction, times) == (
        "even",
        [(1410, 1410), (1425, 1435), (1460, 1460), (1480, 1480)],
    )


def test_fixed_trains_that_meet_on_single_track_are_pointed_out():
    rows = "fixed 1 from A at 8:00 to D at 9:00; fixed 2 from D at 8:00 to A at 9:00"
    assert not check(section(rows)).diagnostics
    assert "`B` – `C`" in only(section(rows, tracks=1), "RS512").message


def test_own_trains_do_not_take_a_fixed_train_s_number():
    numbers = [
        train.number for train in planned("fixed 3401 from A at 8:00 to D at 9:00").timetable
    ]
    assert numbers == [3402, 3403, 3401]


def test_wagons_between_zones_go_by_the_nearer_yard():
    result = planned("zone w from A to B; zone e from C to D", "6 from B to C; 6 empty from C to B")
    assert result.wagons_by_yard == 12
    assert [s.wagons for s in result.odd.stretches] == [0, 6, 12]
    assert [s.wagons for s in result.even.stretches] == [0, 6, 12]


def test_zones_are_adopted_where_the_crew_s_time_calls_for_them():
    # Both stops take 60 + 60 + 9 minutes; one takes 60 + 30 + 6.
    assert not planned(crew_time="129 min").zones
    outcome = check(section(crew_time="128 min"))
    assert codes(outcome) == ["RS514"]
    assert [(zone.from_, zone.to) for zone in outcome.sections["s"].zones] == [
        ("B", "B"),
        ("C", "C"),
    ]
    assert set(codes(check(section(crew_time="95 min")))) == {"RS513"}


def test_zones_are_adopted_where_waiting_breaks_the_crew_s_time():
    fixed = "\n".join(
        f"fixed {n + 1} from A at {clock(60 * n)} to D at {clock(60 * n + 45)}" for n in range(24)
    )
    unlimited = planned(fixed, tracks=1).timetable[0].stops
    assert unlimited[-1].arrival - unlimited[0].departure > 130
    assert codes(check(section(fixed, tracks=1, crew_time="130 min"))) == ["RS514"]


def test_each_zone_gets_its_empties_from_a_yard():
    result = planned("zone w from B to B; zone e from C to C", "20 from A to B; 20 from C to D")
    assert {(flow.from_, flow.to) for flow in result.empties} == {("B", "A"), ("D", "C")}


def test_an_empty_row_that_is_left_out_is_no_plan():
    only(section(flows="5 from A to B; 2 empty from A to D"), "RS411")


def test_zones_are_proposed_where_several_trains_run():
    result = planned(flows="40 from A to B; 40 from A to C; 40 from B to A; 40 from C to A")
    assert (result.odd.trains, result.even.trains) == (2, 2)
    assert len(result.proposal.zones) == 2
    assert result.pickup_wagon_hours == min(
        result.proposal.wagon_hours, result.proposal.unzoned_wagon_hours
    )


FORTY = "40 from A to B; 40 empty from B to A"
TRAIN = "\ntrain t { locomotive = 2М62; wagons 100 % of freight4; mass = 1700 t }"


def test_trains_by_length():
    def trains(useful):
        lengths = {
            "locomotive_length": "36 m",
            "wagon_length": "14 m",
            "useful_length": f"{useful} m",
        }
        return planned(flows=FORTY, **lengths).odd.trains

    assert (trains(10 + 36 + 40 * 14), trains(10 + 36 + 40 * 14 - 1)) == (1, 2)


def test_trains_by_mass_count_empties_at_their_tare():
    result = understood(section(flows=FORTY, train="t") + TRAIN).sections["s"]
    assert (result.odd.trains, result.even.trains) == (2, 1)
    lighter = understood(section(flows=FORTY, train="t") + TRAIN.replace("1700", "1699")).sections[
        "s"
    ]
    assert lighter.odd.trains == 3


def test_running_times_from_a_line_differ_by_direction():
    rows = [
        (200, 0, "station A"),
        (19800, 0),
        (200, 0, "station B"),
        (24800, 9),
        (200, 0, "station C"),
        (14800, 0),
        (200, 0, "station D"),
    ]
    text = section(running_speed=None, traction=None, line="l", train="t") + TRAIN + "\n"
    outcome = understood(text + line(rows, "speed_limit = 60 km/h"))
    result = outcome.sections["s"]
    assert [stretch.running_time for stretch in result.even.stretches] == [20, 25, 15]
    balancing = next(row.time for row in outcome.trains["t"].balancing_speeds if row.grade == 9)
    assert 25 * balancing - 2 < result.odd.stretches[1].running_time < 25 * balancing + 0.5
    rows[3] = (24800, 45)
    assert "stalls on `B` – `C` in the odd" in only(text + line(rows), "RS511").message
    # It would rush this climb, but cannot take it from a stop at B. No even train runs.
    rows[3:4] = [(400, 45), (24400, 0)]
    assert "stalls on `B` – `C`" in only(text + line(rows), "RS511").message
    passing = text.replace(
        "5 from A to B; 5 from B to A; 4 from D to C; 4 from C to D", "4 from A to C; 4 from C to D"
    )
    assert understood(passing + line(rows)).sections["s"].completed
