"""The three forms of a plan, cant, vertical curves and breaks of chainage."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import fresnel

from tests.helpers import check, clean, codes, line, only, shown, understood

START = "point east 0 m north 0 m bearing 90°"
TSI = "norms = tsi2014; category = mixed"
TRAIN = """train t { line = l; locomotive = ВЛ80С; mass = 1000 t; wagons 100 % of freight4 }
run r { train = t; keep_to_curve_speeds = KEEPS }"""


def by_elements(rows, length, attributes="", marks=""):
    return line([(length, 0, marks)], f"{attributes}\nplan {{ {START}; {rows} }}")


def end_of(result):
    return complex(result.end_east, result.end_north)


def test_a_clothoid_ends_where_the_fresnel_integrals_say():
    result = clean(by_elements("clothoid 400 m; arc 0 m left radius 250 m", 400)).lines["l"]
    scale = math.sqrt(math.pi * 400 * 250)
    sine, cosine = fresnel(400 / scale)
    assert end_of(result) == approx(scale * complex(cosine, sine), abs=1e-6)
    assert result.end_bearing == approx(90 - math.degrees(400 / 500))


ARCS = st.tuples(
    st.integers(20, 200), st.integers(10, 500), st.integers(300, 3000), st.sampled_from([1, -1])
)


@given(st.lists(ARCS, min_size=1, max_size=4, unique_by=lambda arc: arc[2]))
def test_any_chain_ends_where_small_steps_along_its_curvature_do(arcs):
    rows, chainages, bends = [], [0], [0]
    for ramp, length, radius, sign in arcs:
        hand = "left" if sign > 0 else "right"
        rows += f"clothoid {ramp} m", f"arc {length} m {hand} radius {radius} m"
        chainages += chainages[-1] + ramp, chainages[-1] + ramp + length
        bends += [sign / radius] * 2
    result = understood(by_elements("; ".join(rows), chainages[-1])).lines["l"]
    turns = np.interp(np.arange(10 * chainages[-1]) / 10 + 0.05, chainages, bends) / 10
    assert end_of(result) == approx(np.exp(1j * (turns.cumsum() - turns / 2)).sum() / 10, abs=1e-3)
    assert result.total_angle == approx(math.degrees(abs(turns).sum()), abs=1e-3)


def test_unequal_transitions_at_a_vertex_give_the_line_that_their_elements_do():
    vertex = "point after 1000 m left 40° radius 800 m transition 140 m and 60 m"
    legs = understood(by_elements(f"{vertex}; point after 1000 m", 1975)).lines["l"]
    (curve,) = legs.curves
    assert end_of(legs) == approx(1000 + 1000 * np.exp(1j * math.radians(40)))
    circle = 800 * math.radians(40) - (140 + 60) / 2
    rows = f"straight {1000 - curve.tangent} m; clothoid 140 m; arc {circle} m left radius 800 m"
    rows += f"; clothoid 60 m; straight {1000 - curve.exit_tangent} m"
    chain = understood(by_elements(rows, 1975)).lines["l"]
    assert end_of(chain) == approx(end_of(legs), abs=0.005)
    for name in ("tangent", "exit_tangent", "bisector", "vertex", "length"):
        assert getattr(chain.curves[0], name) == approx(getattr(curve, name), abs=0.005), name


def test_a_compound_curve_whose_last_point_is_2_cm_off_is_accepted():
    plan = """plan { point east 0 m north 0 m; point east 1000 m north 0 m radius 1000 m
    point east 1248.54 m north 90.46 m radius 500 m; point east 2014.58 m north 733.27 m }"""
    assert len(clean(line([(2259.11, 0)], plan)).lines["l"].curves) == 2


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("straight 400 m; point after 600 m", "not by both"),
        ("straight 400 m; clothoid 100 m; straight 500 m", "curved alike"),
        ("point after 400 m radius 900 m; point after 600 m", "angle that the line turns by"),
        ("point after 1000 m left 5°", "no leg follows"),
        ("point after 400 m left 5° radius 900 m; point east 990 m north 9 m", "no leg follows"),
    ],
)
def test_a_plan_that_does_not_say_one_thing_is_one_error(rows, words):
    (found,) = check(by_elements(rows, 1000)).diagnostics
    assert (found.severity, words in found.message) == ("error", True), found.message


@pytest.mark.parametrize(
    ("attributes", "cant", "speed"),
    [
        ("", "", math.sqrt((150 + 115) * 600 / 12.5)),
        ("", "cant 40 mm", math.sqrt((40 + 115) * 600 / 12.5)),
        ("gauge = 1435 mm", "cant 100 mm", math.sqrt((100 + 153) * 600 / 11.8)),
    ],
)
def test_the_speed_in_a_curve(attributes, cant, speed):
    rows = f"clothoid 100 m; arc 800 m left radius 600 m {cant}; clothoid 100 m"
    (curve,) = clean(by_elements(rows, 1000, attributes)).lines["l"].curve_speeds
    assert (curve.speed, curve.ramp) == approx((speed, curve.cant / 100))


CURVED = "straight 5000 m; clothoid 100 m; arc 800 m left radius 300 m cant 35 mm; clothoid 100 m"
CURVED += "; straight 3000 m"  # (35 + 115) × 300 / 12.5 = 60²


@pytest.mark.parametrize(("norms", "severity"), [("", "warning"), (TSI, "error")])
def test_a_limit_above_a_curve_is_a_finding_that_its_hint_mends(norms, severity):
    found = only(by_elements(CURVED, 9000, f"speed_limit = 61 km/h; {norms}"), "RS621")
    assert found.severity == severity and "allows 60 km/h" in found.message
    clean(by_elements(CURVED, 9000, f"speed_limit = 61 km/h; {norms}\n{found.hint.split('`')[1]}"))


def test_a_run_that_keeps_to_the_curves_is_the_run_under_their_limits():
    def time(limit, keeps):
        text = by_elements(CURVED, 9000, f"speed_limit = 80 km/h; {limit}")
        return understood(text + TRAIN.replace("KEEPS", keeps)).runs["r"].running_time

    limited = time("limit 60 km/h from 5000 m to 6000 m", "false")
    assert time("", "true") == approx(limited) and limited > time("", "false") + 0.3


@pytest.mark.parametrize(
    ("gauge", "category", "marks", "most"),
    [
        (1520, "mixed", "", 150),
        (1435, "mixed", "", 160),
        (1435, "mixed_slab", "", 170),
        (1435, "passenger", "", 180),
        (1435, "passenger", "station А", 110),
    ],
)
def test_the_greatest_cant_of_the_regulation(gauge, category, marks, most):
    def found(cant):
        rows = f"clothoid 100 m; arc 800 m left radius 900 m cant {cant} mm; clothoid 100 m"
        given = f"norms = tsi2014; category = {category}; gauge = {gauge} mm"
        outcome = check(by_elements(rows, 1000, given, marks))
        return [it.severity for it in outcome.diagnostics if it.code == "RS622"]

    assert (found(most), found(most + 1)) == ([], ["error"])


def test_a_vertical_curve_is_its_circle():
    rows = [(900, 6, "vertical radius 10000 m"), (700, -2)]
    (curve,) = clean(line(rows, "start_elevation = 100 m")).lines["l"].vertical_curves
    half = (math.atan(0.006) + math.atan(0.002)) / 2
    assert curve.tangent == approx(10_000 * math.tan(half), abs=0.01)
    assert curve.elevation == approx(105.4 - 10_000 * (1 / math.cos(half) - 1), abs=1e-4)


def test_vertical_curves_that_overlap_are_an_error():
    rows = [(900, 8, "vertical radius 20000 m"), (150, 0, "vertical radius 20000 m"), (700, -8)]
    assert only(line(rows), "RS614").message == "two curves overlap by 10 m"


def test_a_typed_chainage_is_the_posted_one():
    attributes = "break at ПК9+00 to ПК12+00; limit 60 km/h from ПК13+00 to ПК22+50"
    result = clean(line([(2000, 2)], attributes)).lines["l"]
    assert result.end_chainage == 2300
    assert [(it.from_, it.to) for it in result.model.limits] == [(1000, 1950)]


def test_the_hint_for_a_misplaced_axis_gives_posted_chainages():
    rows = [(1000, 0), (1000, 0, "station А { axis = 5100 m }")]
    found = only(line(rows, "break at 500 m to 5000 m"), "RS408")
    assert found.hint == "it runs from 5500 m to 6500 m"


def test_the_warning_for_a_far_ground_gives_the_posted_chainage():
    ground = "ground = table { chainage [m] | elevation [m]; 0 | 100; 5500 | 200; 6500 | 100 }"
    text = line([(2000, 0)], f"break at 500 m to 5000 m; start_elevation = 100 m; {ground}")
    assert "100 m from the ground at 5500 m" in shown(check(text))


@pytest.mark.parametrize(
    ("to", "severity", "words"), [("ПК12+00", "error", "skips"), ("ПК8+00", "warning", "repeats")]
)
def test_a_chainage_that_a_break_skips_or_repeats(to, severity, words):
    at = "ПК10+00" if words == "skips" else "ПК8+50"
    outcome = check(
        line([(2000, 2)], f"break at ПК9+00 to {to}; limit 60 km/h from {at} to ПК15+00")
    )
    assert len(codes(outcome)) == 1, shown(outcome)
    assert outcome.diagnostics[0].severity == severity and words in outcome.diagnostics[0].message
