import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import check, line, understood

approx = pytest.approx


def plan(points):
    """A point is (east, north), with a radius and a transition if it has them."""
    words = (
        "point east {} m north {} m",
        "",
        "point east {} m north {} m radius {} m transition {} m",
    )
    return "plan {\n" + "".join(words[len(p) - 2].format(*p) + "\n" for p in points) + "}\n"


def terrain(points, start=100):
    rows = "; ".join(f"{chainage} | {elevation}" for chainage, elevation in points)
    return f"start_elevation = {start} m; ground {{ chainage [m] | elevation [m]; {rows} }}\n"


def plan_length(points):
    return check(line([(1, 0)], plan(points))).lines["l"].plan_length


def surveyed(rows, attributes, before=""):
    return understood(before + line(rows, attributes)).lines["l"]


@st.composite
def plans(draw):
    east = north = 0.0
    heading, points = draw(st.integers(0, 359)), [(0, 0)]
    for turn in [*draw(st.lists(st.integers(15, 100) | st.integers(-100, -15), max_size=5)), None]:
        leg = draw(st.integers(3500, 6000))
        east, north = (
            east + leg * math.cos(math.radians(heading)),
            north + leg * math.sin(math.radians(heading)),
        )
        bend = (draw(st.integers(600, 1200)), draw(st.sampled_from([0, 60, 140]))) if turn else ()
        points.append((round(east, 2), round(north, 2), *bend))
        heading += turn or 0
    return points


def test_a_right_angle_without_transitions():
    result = surveyed(
        [(1000, 0)], plan([(0, 0), (1000, 0, 400, 0), (1000, -900)]) + "start_chainage = 2 km"
    )
    (curve,) = result.curves
    assert (curve.hand, curve.angle, curve.tangent, curve.length) == (
        "right",
        90,
        approx(400),
        approx(200 * math.pi),
    )
    assert (curve.vertex, curve.start) == approx((3000, 2600))
    assert result.plan_length == approx(600 + 200 * math.pi + 500)


@given(plans())
def test_following_the_curvature_arrives_on_the_next_tangent(points):
    """A check of T and K by integration: the clothoids must close on the polyline."""
    geometry = surveyed([(1, 0)], plan(points)).plan
    for curve in geometry.curves:
        assert geometry.locate(curve.end - 1e-6)[:2] == approx(
            geometry.locate(curve.end + 1e-6)[:2], abs=0.15
        )
    assert geometry.locate(geometry.end)[:2] == approx(points[-1], abs=1e-6)


@given(plans(), st.integers(1, 9))
def test_the_plan_s_curves_are_shared_out_among_the_elements(points, count):
    result = surveyed([(plan_length(points) / count, 3)] * count, plan(points))
    angles = sum(curve.angle for curve in result.curves)
    assert result.total_angle == approx(angles)
    assert sum(e.curve_grade * e.length for e in result.elements) == approx(
        700 * math.radians(angles)
    )


def test_the_plan_s_curves_feed_the_run_as_the_rows_own_would():
    train = "train t { line = l; locomotive = 2М62; wagons 40 of freight4 }\nrun r { train = t }\n"
    arc = 250 * math.pi
    by_plan = line(
        [(2500, 2), (arc, 4), (2500, 0)], plan([(0, 0), (3000, 0, 500, 0), (3000, 3000)])
    )
    by_rows = line([(2500, 2), (arc, 4, "curve radius 500 m angle 90°"), (2500, 0)])
    one, other = (understood(train + text).runs["r"].running_time for text in (by_plan, by_rows))
    assert one == approx(other)


def test_tight_and_free_running():
    result = surveyed(
        [(1000, 0), (2000, 11.5), (500, -11, "curve radius 1400 m length 500 m"), (1500, 11.4)],
        "ruling_grade = 12 ‰",
    )
    assert (result.tight_running, result.free_running, result.tight_share) == (2500, 2500, 50)


def test_masses_end_at_zero_points_and_at_structures():
    ground = terrain([(0, 98), (1000, 102), (1500, 100), (2000, 102), (3000, 102)])
    result = surveyed([(3000, 0)], ground + "tunnel from 2200 m to 2600 m { rock = basalt }")
    found = [(m.kind, m.start, m.end, m.mean_height) for m in result.masses]
    assert found == [
        ("embankment", 0, 500, 1),
        ("cutting", 500, 1500, 1),
        ("cutting", 1500, 2200, approx(900 / 700)),
        ("cutting", 2600, 3000, 2),
    ]
    assert result.masses[-1].volume == approx(400 * 28.3)
    assert result.structures[0].cost == 400 * 142


@given(st.lists(st.integers(-170, 170), min_size=2, max_size=8), st.sampled_from([5.5, 7, 9]))
def test_volumes_agree_with_a_fine_sum(decimetres, width):
    ground = [(400 * n, 100 - height / 10) for n, height in enumerate(decimetres)]
    length = ground[-1][0]
    result = surveyed([(length, 0)], terrain(ground) + f"costs {{ formation_width = {width} m }}")
    rows = result.model.prices.earthwork_volumes
    levels = sorted({row.height for row in rows})

    def section(kind, height):
        cells = sorted((row.width, getattr(row, kind)) for row in rows if row.height == height)
        return np.interp(width, *zip(*cells, strict=True))

    heights = 100 - np.interp(np.arange(0.05, length, 0.1), *zip(*ground, strict=True))
    expected = sum(
        np.interp(sign * heights, [0, *levels], [0, *(section(kind, h) for h in levels)]).sum() / 10
        for sign, kind in ((1, "fill"), (-1, "cut"))
    )
    assert result.building_cost.main_volume == approx(expected, rel=1e-5)
    assert all(a.end <= b.start for a, b in pairwise(result.masses))


def culvert(attributes, height):
    return surveyed(
        [(900, 0)], f"culvert at 5 m {{ {attributes}; embankment = {height} m }}"
    ).culverts[0]


@pytest.mark.parametrize(
    ("discharge", "height", "chosen", "cost"),
    [
        (2.1, 3, ("round", 1, 1), 45),
        (2.11, 3, ("round", 1.25, 1), 53),
        (8, 4.5, ("round", 2, 1), 122.5),
        (47.25, 4, ("concrete", 3, 2), 327),
        (60, 4, ("concrete", 3, 3), 473),
        (170, 6, ("concrete", 5, 3), 623),
    ],
)
def test_the_cheapest_culvert_that_carries_the_flood(discharge, height, chosen, cost):
    found = culvert(f"discharge = {discharge} m3/s", height)
    assert ((found.shape, found.opening, found.barrels), found.cost) == (chosen, cost)


def test_the_three_ways_to_a_discharge():
    assert culvert(
        "nomogram_discharge = 10 m3/s; soil = scree; probability = 0.33 %", 5
    ).discharge == approx(13.2)
    storm = "rain_intensity = 1 mm/min; duration_factor = 2; catchment = 300 ha; "
    storm += "runoff_factor = 0.5; reduction_factor = 0.4"
    assert culvert(storm, 5).discharge == approx(16.7 * 2 * 3 * 0.2)


def test_a_small_bridge_is_priced_by_its_opening_and_height():
    result = surveyed([(900, 0)], terrain([(0, 95.5), (900, 95.5)]) + "bridge from 100 m to 111 m")
    assert result.structures[0].cost == approx((273 + 347 + 289 + 364) / 4)
    assert sum(mass.end - mass.start for mass in result.masses) == 889


TRAIN = "train t { locomotive = ВЛ80С; wagons 100 % of freight4; mass = 3500 t }\n"
LEVEL = [(1000, 0, "station A"), (29000, 0), (1000, 0, "station B")]


def capacity(traffic, attributes=""):
    return surveyed(
        LEVEL, f"speed_limit = 60 km/h; capacity {{ train = t; {traffic} }}; {attributes}", TRAIN
    ).capacity


@pytest.mark.parametrize(
    ("attributes", "removals", "crossing"),
    [
        ("", (1.85, 1.25, 1.4), 1),
        ("signalling = centralised_control", (1.85, 1.25, 1.4), 3.5),
        ("signalling = semi_automatic_block; hand_worked_points = true", (1.35, 1.85, 1.35), 8.5),
        ("inserts = true", (1.45, 1.6, 1.2), 1),
    ],
)
def test_capacity_s_defaults_are_the_middles_of_the_ranges(attributes, removals, crossing):
    result = capacity(
        "freight_pairs = 12; passenger_pairs = 4; pickup_pairs = 2; fast_pairs = 1", attributes
    )
    needed = (12 + np.dot(removals, (4, 2, 1)) - 3) / 0.85
    assert (result.needed_pairs, result.allowed_time) == approx(
        (needed, 1440 / needed - crossing - 3.1)
    )
    assert result.stretches[0].time == approx(60)
    assert result.stretches[0].available_pairs == approx(1440 / (60 + crossing + 3.1))


def test_double_track_is_checked_by_its_headway():
    result = capacity("freight_pairs = 91; headway = 12 min", "tracks = 2")
    assert (
        result.needed_pairs,
        result.allowed_time,
        result.stretches[0].available_pairs,
    ) == approx((100, 14.4, 120))
