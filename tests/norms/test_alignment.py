"""Each rule of the plan and the works, just inside and just outside its limit."""

import math

import pytest

from tests.engine.test_alignment import LEVEL, TRAIN, plan, plan_length, terrain
from tests.helpers import check, clean, codes, line, only, shown
from tests.norms.test_lines import NEW, verdicts


def planned(points, attributes="", rows=(), surplus=0):
    rest = plan_length(points) - sum(row[0] for row in rows) + surplus
    return line([*rows, (rest, rows[-1][1] if rows else 0)], f"{NEW}; {attributes}\n{plan(points)}")


def bend(radius=2000, transition=100, at=3000):
    return [(0, 0), (at, 0, radius, transition), (at + 3000, 1500)]


def test_plan_and_profile_are_equally_long():
    clean(planned(bend(), surplus=-0.999))
    finding = only(planned(bend(), surplus=-1.01), "RS613")
    assert (finding.span.text, finding.severity) == ("point east 6000 m north 1500 m", "error")
    assert "lengthen the profile by 1.01 m" in finding.hint


def test_a_radius_in_the_plan():
    assert only(planned(bend(1999)), "RS606").span.text == "1999 m"


@pytest.mark.parametrize(
    ("radius", "inside", "outside"), [(2000, 20, 19), (2000, 100, 101), (2250, 90, 91)]
)
def test_transition(radius, inside, outside):
    clean(planned(bend(radius, inside)))
    finding = only(planned(bend(radius, outside)), "RS609")
    assert (finding.span.text, finding.hint) == (f"{outside} m", f"write `transition {inside} m`")


def test_a_radius_beyond_the_table_of_transitions_is_not_checked():
    assert "transitions" in only(planned(bend(5000, 20)), "RS600").hint


def two_curves(straight, hand):
    """Two right angles of 2000 m with transitions of 20 m."""
    tangent = 2000 + 400 / 48000 + 10
    apart = 2 * tangent + straight
    return [(0, 0), (3000, 0, 2000, 20), (3000, apart, 2000, 20), (3000 + hand * 3000, apart)]


@pytest.mark.parametrize(
    ("conditions", "hand", "least"),
    [("normal", 1, 150), ("difficult", 1, 50), ("difficult", -1, 75)],
)
def test_straight_between_curves(conditions, hand, least):
    clean(planned(two_curves(least + 0.01, hand), f"conditions = {conditions}"))
    finding = only(planned(two_curves(least - 0.5, hand), f"conditions = {conditions}"), "RS610")
    assert "0.5 m farther apart" in finding.hint
    assert finding.line == 6


def test_curves_never_overlap_even_without_norms():
    def text(points):
        return line([(plan_length(points), 0)], plan(points))

    clean(text(two_curves(0.01, 1)))
    assert "overlap by 0.1 m" in only(text(two_curves(-0.1, 1)), "RS614").message
    assert "past the end" in only(text(bend(at=400)), "RS614").message
    clean(text([(0, 0), (1000, 0, 1000, 99), (2000, 100)]))
    assert "99 m" in only(text([(0, 0), (1000, 0, 1000, 100), (2000, 100)]), "RS614").hint


def test_a_vertical_curve_is_clear_of_transitions():
    # A break of 4 ‰ under a radius of 15000 m reaches 30 m each way.
    start = check(planned(bend())).lines["l"].curves[0].start
    for inside, outside in ((start - 30.01, start - 29.9), (start + 130.01, start + 129.9)):
        clean(planned(bend(), rows=[(inside, 0), (300, 4)]))
        finding = only(planned(bend(), rows=[(outside, 0), (300, 4)]), "RS611")
        assert (finding.span.text, "0.1 m" in finding.hint) == ("300 m", True)


@pytest.mark.parametrize(
    ("station", "future", "reserve"),
    [("", 1050, 0), ("", 1700, 650), ("{ layout = longitudinal }", 1700, 1300)],
)
def test_the_first_vertex_is_clear_of_the_station(station, future, reserve):
    tangent = (2000 + 100**2 / 48000) * math.tan(math.atan(0.5) / 2) + 50
    rows, attributes = [(2500, 0, f"station A {station}")], f"future_useful_length = {future} m"
    least = 2500 + tangent + reserve
    clean(planned(bend(at=least + 0.01), attributes, rows))
    finding = only(planned(bend(at=least - 1), attributes, rows), "RS612")
    assert (finding.severity, finding.hint) == ("error", "move it 1 m away from the station")


def busy(pairs, rows=LEVEL, attributes=""):
    traffic = f"train = t; freight_pairs = {pairs}; crossing_time = 4 min; start_stop_time = 8 min"
    return TRAIN + line(rows, f"speed_limit = 60 km/h; capacity {{ {traffic} }}; {attributes}")


def test_capacity_and_the_place_for_a_loop():
    # 30 km take 60 min there and back, and 17 pairs allow 1440 / 20 − 12.
    clean(busy(17))
    finding = only(busy(17.01), "RS615")
    assert finding.span.text == "station B"
    # 34 pairs allow 24 min, or 12 km.
    loops = check(busy(34)).lines["l"].capacity.stretches[0].loops
    assert [loop.chainage for loop in loops] == pytest.approx([12500, 24500])


def test_a_loop_goes_to_the_farthest_site_within_the_time():
    rows = [(1500, 0, "station A"), (7000, 2), (2000, 0), (9000, 2), (1500, 0, "station B")]
    finding = only(busy(34, rows, NEW), "RS615")
    assert finding.hint == "add a passing loop at ПК97+75"
    rows[2] = (1449, 0)
    assert "ПК127+50 (ease the profile" in only(busy(34, rows, NEW), "RS615").hint


def test_capacity_of_double_track():
    clean(busy(131, attributes="tracks = 2"))
    assert "9.9 min" in only(busy(131.1, attributes="tracks = 2"), "RS615").hint


def test_a_mass_outside_the_table_of_start_stop_times_extends_it_with_a_note():
    text = busy(17).replace("; start_stop_time = 8 min", "").replace("3500 t", "2500 t")
    assert "`start_stop_time`" in only(text, "RS523").hint


def culvert(attributes, height):
    return line([(900, 0)], f"culvert at 5 m {{ {attributes}; embankment = {height} m }}")


def test_the_embankment_covers_a_culvert():
    clean(culvert("discharge = 4 m3/s", 1.45))
    assert (
        only(culvert("discharge = 4 m3/s", 1.44), "RS616").hint == "raise the embankment by 0.01 m"
    )
    clean(culvert("discharge = 234 m3/s", 6))
    assert only(culvert("discharge = 235 m3/s", 6), "RS616").hint == "a bridge is needed"


def test_a_given_culvert_is_checked():
    given = "shape = round; inlet = portal; opening = 1.5 m; barrels = 1; discharge"
    clean(culvert(f"{given} = 4.2 m3/s", 2))
    assert only(culvert(f"{given} = 4.3 m3/s", 2), "RS616").severity == "error"
    assert (
        only(culvert(f"{given} = 4.2 m3/s", 1.9), "RS616").severity == "warning"
    )  # an estimated limit


def found(text, code):
    return [d for d in check(text).diagnostics if d.code == code]


def test_a_hollow_needs_a_structure_near_it():
    def text(at):
        return line(
            [(900, 0)],
            terrain([(0, 98), (400, 96), (900, 98)])
            + f"culvert at {at} m {{ discharge = 1 m3/s }}",
        )

    assert not found(text(500), "RS617")
    assert [(d.severity, d.span.text) for d in found(text(501), "RS617")] == [("note", "400 | 96")]


def test_snow():
    def text(lowest):
        return line(
            [(2000, 0)],
            f"{NEW}; snow_depth = 0.3 m; " + terrain([(0, 98), (1000, 100 - lowest), (2000, 98)]),
        )

    assert not found(text(1), "RS618")
    assert [(d.severity, d.hint) for d in found(text(0.75), "RS618")] == [
        ("note", "shield from snow: ПК8+00 – ПК12+00")
    ]


def test_a_waiver_covers_one_finding_on_its_own_row():
    rows = [(1000, 12.5, 'waive RS603 "agreed in writing"'), (1000, 12.4)]
    outcome = check(line(rows, NEW))
    assert [(d.code, d.severity, d.waiver) for d in outcome.diagnostics] == [
        ("RS603", "note", "agreed in writing"),
        ("RS603", "error", None),
    ], shown(outcome)
    rule = "No element is steeper than the ruling grade, eased in curves"
    assert verdicts(line(rows, NEW))[rule].status == "failed"
    assert verdicts(line(rows[:1], NEW))[rule].status == "waived"


def test_a_waiver_in_the_line_s_own_block_covers_no_row():
    assert check(line([(1000, 0)], NEW + '; category = IV; waive RS601 "why"')).ok
    assert codes(check(line([(1000, 13)], NEW + '; waive RS603 "why"'))) == ["RS690", "RS603"]


@pytest.mark.parametrize(("apart", "angle"), [(400, 8), (1000, 4)])
def test_short_curves_of_a_plan_add_up_where_one_train_covers_them(apart, angle):
    train = "train t { line = l; locomotive = ВЛ10; wagons 40 of freight4 }"
    east, north = 1000 + apart * math.cos(math.radians(4)), apart * math.sin(math.radians(4))
    points = [(0, 0), (1000, 0, 2000, 20), (east, north, 2000, 20), (east + 1000, north)]
    most = 12 - 12.2 * angle / 593

    def text(grade):
        return line([(plan_length(points), grade)], f"{NEW}\n{plan(points)}") + train

    assert not found(text(most - 0.001), "RS603")
    assert found(text(most + 0.001), "RS603")


@pytest.mark.parametrize("kind", ["tunnel", "bridge"])
def test_a_loop_keeps_clear_of_bridges_and_tunnels(kind):
    def hint(start, attributes=NEW):
        built = f"{attributes}; {kind} from {start} km to 14 km"
        rows = [(1500, 0, "station A"), (18000, 0), (1500, 0, "station B")]
        return only(busy(34, rows, built), "RS615").hint

    # Half a site of 1450 m short of the structure.
    assert hint(11) == "add a passing loop at ПК102+75"
    assert "ПК127+50 (a bridge or a tunnel" in hint(2)
    assert "ПК127+50 (a bridge or a tunnel" in hint(11, "")


def test_without_norms_a_loop_s_site_is_not_checked():
    hint = only(busy(34), "RS615").hint
    assert ("not checked" in hint, "ease" in hint) == (True, False)
    assert check(busy(34)).lines["l"].capacity.stretches[0].loops[0].has_site is None


def test_a_bridge_is_above_the_ground_and_a_tunnel_below_it():
    def messages(structure):
        # The design line meets the ground at 500 m.
        text = line([(1000, 0)], terrain([(0, 90), (1000, 110)]) + structure)
        return [(d.severity, d.message) for d in found(text, "RS407")]

    assert not messages("bridge from 0 m to 500 m; tunnel from 500 m to 900 m")
    assert messages("tunnel from 400 m to 900 m") == [
        ("warning", "this tunnel is 2.00 m above the ground at ПК4+00")
    ]
    assert "0.02 m below" in messages("bridge from 0 m to 501 m")[0][1]


def test_a_waived_culvert_still_needs_its_cost():
    def hints(attributes):
        works = f"culvert at 5 m {{ discharge = 2 m3/s; {attributes} }}"
        text = line([(900, 0)], terrain([(0, 99), (900, 99)]) + works)
        return [d.hint for d in found(text, "RS518") if "culvert" in d.hint]

    assert not hints("")
    assert hints('waive RS616 "agreed"') == ["give `cost` in `culvert`"]
    assert not hints('waive RS616 "agreed"; cost = 50 kUAH')


def test_a_line_waives_one_train_that_is_too_long_for_its_tracks():
    def outcome(*trains):
        text = line([(3000, 0)], 'useful_length = 500 m; waive RS504 "it never stops"')
        for n, (wagons, own) in enumerate(trains):
            text += f"train t{n} {{ {own}; locomotive = ВЛ10; wagons {wagons} of freight4 }}\n"
        return sorted((d.code, d.severity) for d in check(text).diagnostics)

    short, long = (20, "line = l"), (40, "line = l")
    assert outcome(short, long) == [("RS504", "note")]
    assert outcome(long, long) == [("RS504", "error"), ("RS504", "note")]
    assert outcome(short) == [("RS690", "warning")]
    assert outcome((40, "useful_length = 500 m")) == [("RS504", "error"), ("RS690", "warning")]


def test_a_line_waives_a_run_of_a_train_from_elsewhere():
    text = line([(3000, 0)], 'useful_length = 500 m; waive RS504 "it never stops"')
    text += "train t { locomotive = ВЛ10; wagons 40 of freight4 }\nrun r { train = t; line = l }"
    assert only(text, "RS504").waiver == "it never stops"


def test_a_slow_stretch_names_the_elements_that_momentum_would_carry_the_train_over():
    rows = [(1500, 0, "station A"), (20000, 2), (1000, 11), (1500, 0, "station B")]
    (finding,) = found(busy(40, rows, "ruling_grade = 8 ‰"), "RS615")
    assert finding.notes[0].endswith("steeper than the ruling grade: 3")
