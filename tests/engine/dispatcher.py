"""Checks a stored timetable against the rules of the line. It shares no code with the scheduler."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import combinations, pairwise, permutations

DAY = 1440


@dataclass
class Rules:
    places: dict
    """Kilometres, by station, in order."""
    flows: list
    """(wagons, from, to): the loaded flows."""
    speed: float
    size: int
    shunting: int
    handling: int
    tracks: int = 2
    start: int = 2
    headway: int = 10
    joining: int = 0
    windows: list = field(default_factory=list)
    """(station, station, from, until, direction or None)."""
    zones: dict = field(default_factory=dict)
    times: dict = field(default_factory=dict)
    """Minutes by (from, to), in place of the speed."""
    following: int | None = None
    """Under semi-automatic block."""
    crossing: int = 1
    arrivals: int = 4
    station_tracks: dict = field(default_factory=dict)
    pairs: int = 0


def wagons(group):
    return group["loaded"] + group["empty"]


def check(result, rules):
    trains = result["timetable"]
    assert len({train["number"] for train in trains}) == len(trains)
    for train in trains:
        if train["kind"] != "fixed":
            check_train(train, rules)
    for one, other in combinations(trains, 2):
        if {one["kind"], other["kind"]} != {"fixed"}:
            check_pair(one, other, rules)
    check_tracks(trains, rules)
    check_through(result, rules)
    if rules.flows:
        check_wagons(result, rules)
        check_standing(result, rules)


def check_tracks(trains, rules):
    for name, tracks in rules.station_tracks.items():
        present = defaultdict(list)
        for train in trains:
            for stop in (it for it in train["stops"] if it["station"] == name):
                for minute in range(stop["arrival"], stop["departure"] + 1):
                    present[minute % DAY].append(train["kind"])
        assert all(len(it) <= tracks or set(it) == {"fixed"} for it in present.values()), name


def check_through(result, rules):
    """Each has its own share of the day, and goes all the way."""
    trains = [train for train in result["timetable"] if train["kind"] == "through"]
    shares = [(it["direction"], it["stops"][0]["departure"] * rules.pairs // DAY) for it in trains]
    assert len(set(shares)) == len(shares) == result["through"]["trains"]
    assert all(len(train["stops"]) == len(rules.places) for train in trains)
    assert result["completed"] == (len(trains) == 2 * rules.pairs)
    if trains:
        minutes = sum(it["stops"][-1]["arrival"] - it["stops"][0]["departure"] for it in trains)
        km = len(trains) * (max(rules.places.values()) - min(rules.places.values()))
        assert math.isclose(result["through"]["sectional_speed"]["value"], 60 * km / minutes)


def legs(train):
    return {
        (near["station"], far["station"]): (near["departure"], far["arrival"])
        for near, far in pairwise(train["stops"])
    }


def stands(train, stop):
    ends = train["stops"][0], train["stops"][-1]
    return stop in ends or stop["departure"] > stop["arrival"] or works(stop)


def works(stop):
    return wagons(stop["dropped"]) + wagons(stop["picked"]) > 0


def check_train(train, rules):
    names, stops = list(rules.places), train["stops"]
    step = 1 if train["direction"] == "odd" else -1
    assert train["number"] % 2 == (step == 1)
    assert 0 <= stops[0]["departure"] < DAY
    for near, far in pairwise(stops):
        assert names.index(far["station"]) - names.index(near["station"]) == step
        km = abs(rules.places[far["station"]] - rules.places[near["station"]])
        least = max(1, math.floor(60 * km / rules.speed + 0.5))
        least = rules.times.get((near["station"], far["station"]), least)
        least += rules.start * stands(train, near) + stands(train, far)
        assert far["arrival"] - near["departure"] == least, "running time"
    aboard = Counter()
    for stop in stops:
        assert stop["departure"] >= stop["arrival"]
        if works(stop) and stop not in (stops[0], stops[-1]):
            assert stop["departure"] - stop["arrival"] >= rules.shunting, "shunting cut short"
            if train["kind"] == "pickup" and rules.zones:
                assert stop["station"] in rules.zones[train["zone"]]
        aboard.subtract(stop["dropped"])
        assert min(aboard.values()) >= 0, "a wagon is dropped that was not aboard"
        aboard.update(stop["picked"])
        assert aboard.total() <= rules.size
    assert aboard.total() == 0, "a wagon is left aboard"
    for (near, far), (enters, leaves) in legs(train).items():
        for one, other, start, end, direction in rules.windows:
            low, high = sorted((names.index(one), names.index(other)))
            if direction in (None, train["direction"]) and {near, far} <= set(
                names[low : high + 1]
            ):
                closed = {minute % DAY for minute in range(start, end)}
                assert closed.isdisjoint(m % DAY for m in range(enters, leaves)), "window"


def check_pair(one, other, rules):
    theirs, label = legs(other), (one["number"], other["number"])
    arrivals = {far: leaves for (_near, far), (_enters, leaves) in theirs.items()}
    for (near, far), (enters, leaves) in legs(one).items():
        for shift in range(-4 * DAY, 5 * DAY, DAY):
            if (near, far) in theirs and rules.following:
                start, end = (time + shift for time in theirs[near, far])
                assert max(start - leaves, enters - end) >= rules.following, ("following", label)
            elif (near, far) in theirs:
                gaps = [
                    a - b - shift for a, b in zip((enters, leaves), theirs[near, far], strict=True)
                ]
                assert min(gaps) >= rules.headway or max(gaps) <= -rules.headway, ("headway", label)
            if rules.tracks == 1 and one["direction"] != other["direction"]:
                if (far, near) in theirs:
                    start, end = (time + shift for time in theirs[far, near])
                    assert max(start - leaves, enters - end) >= rules.crossing, ("head-on", label)
                if far in arrivals:
                    assert abs(arrivals[far] + shift - leaves) >= rules.arrivals, (
                        "opposing arrivals",
                        label,
                    )


def check_wagons(result, rules):
    """Each wayside station gets and sends its loaded wagons, and keeps none for good."""
    by_block = Counter()
    for block in result["block_trains"]:
        by_block.update({group["station"]: group["daily_wagons"] for group in block["groups"]})
    for name in list(rules.places)[1:-1]:
        calls = [
            (t["kind"], s) for t in result["timetable"] for s in t["stops"] if s["station"] == name
        ]
        assert sum(wagons(s["dropped"]) - wagons(s["picked"]) for _, s in calls) == 0
        pickups = [stop for kind, stop in calls if kind == "pickup"]
        assert sum(s["dropped"]["loaded"] for s in pickups) == sum(
            n for n, _, to in rules.flows if to == name
        )
        loading = sum(n for n, origin, _ in rules.flows if origin == name)
        assert sum(s["picked"]["loaded"] for s in pickups) == loading - by_block[name]
    day = result["busiest_day"]
    due = sum(block["calendar"][day - 1] for block in result["block_trains"])
    assert sum(train["kind"] == "block" for train in result["timetable"]) == due


def check_standing(result, rules):
    trains = {train["number"]: train for train in result["timetable"]}
    loading = defaultdict(set)
    for block in result["block_trains"]:
        for group in block["groups"]:
            hours = (group["loading_time"] or {"value": 0})["value"]
            loading[group["station"], group["wagons"]].add(60 * hours)
    total = 0
    for name, station in result["stations"].items():
        calls = {n: s for n, t in trains.items() for s in t["stops"] if s["station"] == name}
        came, left = Counter(), Counter()
        for group in station["standing"]:
            brought, taken = calls[group["arrives_with"]], calls[group["leaves_with"]]
            assert (brought["arrival"] - group["arrival"]) % DAY == 0
            assert (taken["departure"] - group["departure"]) % DAY == 0
            minutes = group["departure"] - group["arrival"]
            assert minutes >= rules.handling, "handling cut short"
            if trains[group["leaves_with"]]["kind"] != "pickup":
                assert minutes >= min(loading[name, group["wagons"]]) - 1e-6, "loading cut short"
            came[group["arrives_with"]] += group["wagons"]
            left[group["leaves_with"]] += group["wagons"]
            total += group["wagons"] * minutes
        joined = []
        for number, stop in calls.items():
            if trains[number]["kind"] == "pickup":
                assert (came[number], left[number]) == (
                    wagons(stop["dropped"]),
                    wagons(stop["picked"]),
                )
            elif stop["dropped"]["loaded"]:
                joined.append((stop["dropped"]["loaded"], stop["arrival"]))
        onward = [
            (stop["picked"]["loaded"] - left[number], stop["departure"])
            for number, stop in calls.items()
            if trains[number]["kind"] != "pickup" and stop["picked"]["loaded"] > left[number]
        ]
        assert len(onward) == len(joined)
        assert any(
            all(
                a[0] == b[0] and (b[1] - a[1]) % DAY >= rules.joining
                for a, b in zip(joined, order, strict=True)
            )
            for order in permutations(onward)
        ), "joining cut short"
    assert math.isclose(total / 60, result["wagon_hours"]["value"], abs_tol=1e-6)
