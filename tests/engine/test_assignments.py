"""What the teaching manuals ask for. Expected values are their worked answers, or closed forms."""

import math

import pytest
from pytest import approx

import railspec
from railspec.core.i18n import Language
from railspec.tools.new import starter
from tests.helpers import check, clean, codes, line, understood


def classroom(text):
    return understood(f"train t {{ method = classroom; {text} }}").trains["t"]


def test_the_classroom_answers():
    uphill = "wagons 100 % of classroom4; ruling_grade = {} ‰; ruling_curve = {} m; locomotive = {}"
    first = classroom(uphill.format(8, 1500, "2ТЕ116"))
    grade, engine, wagons = 80 + 7000 / 1500, 21.42 + 0.003 * 24.2**2, 9.71 + 0.025 * 24.2**2 / 20
    assert first.mass == approx((506000 - 276 * (engine + grade)) / (wagons + grade))
    assert first.wagon_count == 62
    assert classroom(uphill.format(4, 910, "ТЭП70")).wagon_count == 32
    standing = classroom("locomotive = 2М62; wagons 20 of classroom4; starting_grade = 5 ‰")
    assert standing.starting_mass == approx(11587, abs=0.5)
    mixed = "wagons 50 % of classroom4 by mass; wagons 50 % of classroom8 by mass"
    assert classroom(f"locomotive = 2ТЭ116; mass = 4950 t; {mixed}").needed_track == 858


@pytest.mark.parametrize(("rounding", "count"), [("down", 12), ("up", 13), ("nearest", 13)])
def test_wagons_are_rounded_as_asked(rounding, count):
    given = f"mass = 1010 t; wagons 100 % of classroom4; wagon_rounding = {rounding}"
    result = classroom(f"locomotive = 2М62; {given}")
    assert (result.wagon_count, result.counted_mass) == (count, 80 * count)


TRAIN = "train t { line = l; locomotive = 2ТЭ116; wagons 100 % of freight4 }\n"
ENDS = (1500, 0, "station А"), (1500, 0, "station Б")


def between_stations(*rows, attributes="speed_limit = 80 km/h"):
    return line([ENDS[0], *rows, ENDS[1]], attributes)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_element_that_momentum_does_not_carry_rules(sign):
    rows = [(10000, 4 * sign), (1000, 0), (4000, 9 * sign)][::sign]
    run = "run r { train = t; from = Б }" * (sign < 0)
    result = check(between_stations(*rows) + TRAIN + run).trains["t"]
    alone = clean(TRAIN.replace("line = l", "ruling_grade = 9 ‰")).trains["t"]
    assert result.ruling_element == (4 if sign > 0 else 2)
    assert result.rated_mass == alone.rated_mass == approx(4736, abs=0.5)


def test_neighbouring_momentum_elements_are_one_climb_worked_by_steps():
    rows = (2000, -4), (500, 11), (400, 12), (1000, 0), (7000, 8)
    result = clean(between_stations(*rows) + TRAIN).trains["t"]
    (climb,) = result.climbs
    assert (climb.first, climb.last, climb.length, climb.passes) == (3, 4, 900, True)
    assert (climb.speed_steps[0].from_, climb.speed_steps[-1].to) == (climb.entry_speed, 24.2)
    for it in climb.speed_steps:
        assert it.distance == approx(4.17 * (it.to**2 - it.from_**2) / (it.force - 10300 / 900))
    for row in result.brake_speeds:
        whole = [it for it in row.speed_steps if it.from_ <= row.speed][-1]
        assert whole.total <= row.braking_distance * 1.02


def groups(*rows, attributes):
    result = understood(between_stations(*rows, attributes=attributes)).lines["l"]
    assert sum(it.length * it.grade for it in result.straightened) == approx(
        sum(length * grade for length, grade in rows)
    )
    return [(it.first, it.last, it.length) for it in result.straightened[1:-1]]


def test_an_element_at_the_declared_ruling_grade_is_not_merged():
    rows = (3000, 9), (900, -2), (500, 5), (1000, 9)
    assert (5, 5, 1000) in groups(*rows, attributes="ruling_grade = 9 ‰")


def test_a_level_summit_is_broken_in_its_middle():
    rows, rule = ((900, 2), (600, 0), (900, -2)), "straightening = sequential"
    assert groups(*rows, attributes=rule) == [(2, 3, 1500), (4, 4, 900)]
    halved = groups(*rows, attributes=f"{rule}; split_level_elements = true")
    assert halved == [(2, 3, 1200), (3, 4, 1200)]


def test_a_short_element_joins_the_nearer_long_one():
    rows, rule = ((3000, 1), (700, 7), (3000, 12)), "straightening = sequential"
    assert len(groups(*rows, attributes=rule)) == 3
    joined = groups(*rows, attributes=f"{rule}; join_short_elements = true")
    assert joined == [(2, 2, 3000), (3, 4, 3700)]


NEW_LINE = starter("new-line", Language.EN)


def test_the_schedule_of_curves_and_the_times_by_element():
    result = railspec.check_text(NEW_LINE.replace(" transition 80 m", "")).lines["direct"]
    half = math.atan2(1900, 5700) / 2
    assert result.curves[0].shortening == approx(5000 * (math.tan(half) - half))
    assert result.curves[0].bisector == approx(2500 * (1 / math.cos(half) - 1))
    assert result.stations["А"].chainage == 0
    assert result.zero_work_step == approx(10 / (9 - result.model.method.tracing_reserve))
    assert result.capacity.elements[-1].total == approx(result.capacity.stretches[0].time)
    assert result.culverts[0].channel_slope == approx(15)


@pytest.mark.parametrize("grade", [9, 12])
@pytest.mark.parametrize(
    ("series", "fifth", "tenth"),
    [
        *[("ВЛ-10", 18, 27), ("ВЛ-80К", 18, 25), ("ВЛ-82", 39, 50), ("2ТЭ-10", 27, 38)],
        *[("2ТЭ-116", 28, 35), ("ВЛ-8", 40, 52), ("ВЛ-60", 15, 22), ("2М-62", 22, 31)],
        *[("ВЛ-10У", 33, 42), ("ВЛ-80С", 20, 29)],
    ],
)
def test_every_variant_reaches_a_comparison(series, fifth, tenth, grade):
    text = NEW_LINE.replace("ВЛ80С", series).replace("= 9 ‰", f"= {grade} ‰")
    text = text.replace("| 10 ", f"| {fifth} ").replace("| 14 ", f"| {tenth} ")
    if grade == 9:
        text = text.replace("= automatic", "= semi_automatic").replace(
            "freight4 ", "freight4_plain "
        )
    outcome = railspec.check_text(text)
    assert "RS518" not in codes(outcome)
    assert outcome.comparisons["choice"].best in ("I", "II")


def test_pairs_follow_from_the_traffic_and_too_few_are_a_warning():
    outcome = railspec.check_text(NEW_LINE)
    train, capacity = outcome.trains["design"], outcome.lines["direct"].capacity
    assert capacity.freight_pairs == math.ceil(14e6 / (365 * train.net_ratio * train.mass))
    few = railspec.check_text(
        NEW_LINE.replace("{ train = design }", "{ train = design; freight_pairs = 4 }")
    )
    assert {d.severity for d in few.diagnostics if d.code == "RS524"} == {"warning"}
