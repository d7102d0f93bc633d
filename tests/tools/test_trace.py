import math
import re

import numpy as np
import pytest
from click.testing import CliRunner

import railspec
from railspec.cli import main
from railspec.core.codes import Code
from railspec.tools.trace.designer import Designer
from railspec.tools.trace.tracer import Tracer
from tests.helpers import ROOT, STD, codes, shown
from tests.terrains import (
    gorge,
    plain,
    project,
    ridge,
    slope,
    valley,
    wall,
    winding_valley,
    write_grid,
)

ENDS = (500, 3000), (11500, 3000)
STRIP_ENDS = (500, 750), (11500, 750)
LAKE = "forbidden lake { point east 6000 m north 3200 m radius 1200 m }"


@pytest.fixture
def trace(tmp_path, monkeypatch):
    """A coarse search will do on these smooth terrains. The example's test has the fine one."""
    monkeypatch.setattr("railspec.tools.trace.cells._CELLS", 1500)
    monkeypatch.setattr("railspec.tools.trace.corridors._ENOUGH_TIPS", 200_000)
    monkeypatch.setattr("railspec.tools.trace.tracer._SPARE_CORRIDORS", 0)

    def trace(surface, text, variants=1, jobs=1, lang=None, **size):
        write_grid(tmp_path / "land.asc", surface, **size)
        (tmp_path / "in.rail").write_text(text, encoding="utf-8")
        options = {"variants": variants, "jobs": jobs, "lang": lang, "overwrite": True}
        return railspec.trace(tmp_path / "in.rail", tmp_path / "out.rail", **options)

    return trace


def sound(outcome):
    assert [d for d in outcome.diagnostics if d.severity != "note"] == [], shown(outcome)
    assert outcome.lines
    return list(outcome.lines.values())


def axis(line):
    return line.plan.places(np.linspace(0, line.plan.length, 2000))


def north_at(line, east):
    places = axis(line)
    return places[abs(places.real - east).argmin()].imag


def test_on_a_plain_there_is_one_variant_and_it_is_straight(trace):
    (line,) = sound(trace(plain, project(*ENDS), variants=2))
    assert (line.length, line.curves, list(line.stations)) == (11000, (), ["А", "Б"])


def test_it_keeps_to_the_floor_of_a_valley_and_does_the_same_again(trace):
    first = trace(valley, project(*ENDS)).files[0].read_bytes()
    (line,) = sound(trace(valley, project(*ENDS)))
    assert line.model.origin.span.file.text.encode() == first
    assert north_at(line, 6000) > 4200
    assert max(mass.greatest_height for mass in line.masses) < 5


def test_it_crosses_a_ridge_by_its_saddle(trace):
    (line,) = sound(trace(ridge, project(*ENDS)))
    assert north_at(line, 6000) == pytest.approx(6000, abs=500)


def test_on_a_slope_steeper_than_the_ruling_grade_it_lengthens_itself(trace):
    (line,) = sound(trace(slope, project((1000, 8000), (7000, 8000)), width=9000, height=16000))
    assert line.length > (line.end_elevation - line.start_elevation) / 0.012 > 1.5 * 6000
    steps = np.diff([point.place for point in line.model.zero_work_line])
    grades = 22 * abs(steps.real) / abs(steps)
    assert grades.max() <= 11.25 + 0.01
    assert abs(steps).sum() > 6000 * 22 / 11.25


def test_it_goes_round_a_forbidden_area_on_either_side(trace):
    outcome = trace(plain, project(*ENDS, route=LAKE), variants=3)
    south, north = sound(outcome)
    assert north_at(south, 6000) < 2000 < 4400 < north_at(north, 6000)
    assert min(abs(axis(line) - (6000 + 3200j)).min() for line in (south, north)) >= 1200
    assert list(outcome.comparisons["variants"].lines) == ["l", "l_2"]
    (unchosen,) = (it for it in outcome.diagnostics if "which variant is best" in it.message)
    assert unchosen.hint == "give `supply` in `costs`; give `train` in `costs`"


def test_the_cheapest_variant_comes_first_even_if_it_was_designed_last(trace, monkeypatch):
    layouts = Tracer._layouts
    monkeypatch.setattr(Tracer, "_layouts", lambda *arguments: layouts(*arguments)[::-1])
    lines = sound(trace(plain, project(*ENDS, route=LAKE), variants=3))
    first, second = (sum(it.cost or 0 for it in line.building_cost.items) for line in lines)
    assert 0 < first < second


def test_two_processes_write_the_file_that_one_does(trace, tmp_path, monkeypatch):
    here, designed = [], Designer.designed
    monkeypatch.setattr(Designer, "designed", lambda *given: here.append(1) or designed(*given))

    def written(jobs):
        here.clear()
        text = project(*ENDS, route=LAKE)
        assert len(sound(trace(plain, text, variants=2, jobs=jobs, lang="uk"))) == 2
        return (tmp_path / "out.rail").read_text(encoding="utf-8"), len(here)

    (alone, all_designs), (shared, own_designs) = written(1), written(2)
    assert shared == alone
    assert own_designs < all_designs, "the helper designed the other"


def test_it_keeps_fixed_points_bearings_and_elevations_and_avoids_a_gap(trace):
    def holed(east, north):
        return np.where(np.hypot(east - 4200, north - 3900) < 500, np.nan, plain(east, north))

    ends = "start_elevation = 123 m; end_elevation = 129.5 m"
    text = project(*ENDS, route="point east 7000 m north 5000 m", line=ends)
    (line,) = sound(trace(holed, text.replace("3000 m }", "3000 m; bearing = 90° }")))
    assert abs(line.plan.places(np.arange(0, line.length, 0.5)) - (7000 + 5000j)).min() < 1.1
    assert [line.model.plan[n].north for n in (1, -2)] == pytest.approx([3000, 3000], abs=0.05)
    assert (line.start_elevation, line.end_elevation) == pytest.approx((123, 129.5), abs=0.01)


def test_where_there_is_no_route_it_names_a_grade_that_does(trace):
    ends, size = ((500, 750), (9500, 750)), {"width": 10000, "height": 1500}
    outcome = trace(slope, project(*ends, traffic=4), **size)
    assert (codes(outcome), outcome.files) == ([Code.NO_ROUTE], ())
    grade = int(re.search(r"ruling_grade = (\d+) ‰", outcome.diagnostics[0].hint)[1])
    # 198 m less two cuts of 18 m, over what the stations leave of 9 km.
    assert 162 / 9 < grade <= 30
    sound(trace(slope, project(*ends, ruling=grade, traffic=4), **size))


def test_a_wall_across_the_land_is_not_blamed_on_the_grade(trace):
    corners = (4000, -100), (4010, -100), (4010, 2100), (4000, 2100)
    wall = "; ".join(f"point east {east} m north {north} m" for east, north in corners)
    outcome = trace(
        plain,
        project((500, 1000), (7500, 1000), f"forbidden wall {{ {wall} }}"),
        width=8000,
        height=2000,
    )
    assert codes(outcome) == [Code.NO_ROUTE]
    (found,) = outcome.diagnostics
    assert re.search(r"At east 40[01]0 m, north \d+ m, `wall` is in the way", found.message)
    assert "ruling_grade" not in found.hint


def test_where_no_usual_grade_does_it_says_where_it_was_stopped_and_by_what(trace):
    outcome = trace(wall, project(*STRIP_ENDS, "structures = false"), height=1500)
    (found,) = outcome.diagnostics
    easts = [int(re.search(r"east (\d+) m", note)[1]) for note in found.notes]
    assert 5200 < easts[0] < 6000 < easts[1] < 6800
    assert all("the ground ahead rises" in note for note in found.notes)
    assert "ruling_grade" not in found.hint and "`structures = true`" in found.hint


def test_a_wide_terrain_does_not_lose_a_narrow_valley(trace):
    ends, size = ((14_000, 20_000), (26_000, 20_000)), {"width": 40_000, "height": 40_000}
    (line,) = sound(trace(winding_valley, project(*ends, ruling=9, traffic=6), cell=100, **size))
    assert (line.structures, line.length < 13_000) == ((), True)


def test_a_ridge_with_no_saddle_is_tunnelled(trace):
    (line,) = sound(trace(wall, project(*STRIP_ENDS, "tunnel_rock = dolomite"), height=1500))
    (tunnel,) = line.structures
    length = tunnel.end - tunnel.start
    # The ridge is 956 m wide at 36 m up: a cutting of 18 m, approached by a rise of as much.
    assert (tunnel.kind, 940 < length < 1200) == ("tunnel", True)
    assert tunnel.cost == pytest.approx(129 * length)
    assert max(mass.greatest_height for mass in line.masses) <= 18


@pytest.mark.parametrize(("price", "lengths"), [(2, (500, 660)), (500, (150, 420))])
def test_a_gorge_gets_a_viaduct_which_is_longer_where_it_is_cheaper(trace, price, lengths):
    route = f"viaduct_cost = {price} kUAH/m {{ confirmed = true }}"
    (line,) = sound(trace(gorge, project(*STRIP_ENDS, route), height=1500))
    (bridge,) = line.structures
    length = bridge.end - bridge.start
    assert (bridge.kind, lengths[0] < length < lengths[1]) == ("bridge", True)
    assert bridge.cost == pytest.approx(price * length)


def test_it_places_the_fewest_loops_that_capacity_needs(trace):
    text = project(
        (500, 750),
        (21_500, 750),
        line="capacity { train = t; freight_pairs = 40; passenger_pairs = 8 }",
    )
    text = f"{STD}{text}train t {{ line = l; locomotive = ВЛ80С; wagons 100 % of freight4 }}"
    outcome = trace(plain, text.replace("use std.norms\nroute", "route"), width=22_000, height=1500)
    (line,) = sound(outcome)
    capacity = line.capacity
    minutes = sum(stretch.time for stretch in capacity.stretches)
    assert capacity.fits and minutes > capacity.allowed_time
    assert len(capacity.stretches) == math.ceil(minutes / capacity.allowed_time / 0.96)
    assert list(line.stations)[:2] == ["А", "Loop 1"]


def gullies(east, north):
    """A slope of 20 ‰ up to a crest at north 4 km, with a gully at each odd kilometre."""
    return 200 - 0.02 * abs(north - 4000) + 0.006 * abs(east % 2000 - 1000)


def test_each_hollow_gets_a_culvert_with_its_catchment(trace):
    straight = "; ".join(f"point east {km} km north 1 km" for km in range(3, 10, 2))
    outcome = trace(gullies, project((1900, 1000), (10_100, 1000), straight), height=6000)
    (line,) = sound(outcome)
    assert Code.UNDRAINED not in codes(outcome)
    assert [it.chainage for it in line.culverts] == pytest.approx([1100, 3100, 5100, 7100], abs=30)
    for culvert in (it.model for it in line.culverts):
        # From divide to divide, and from the line up to the crest.
        assert culvert.catchment == pytest.approx(2 * 3, rel=0.05)
        assert 3160 < culvert.channel_length < 4100
        assert (culvert.highest, culvert.lowest) == pytest.approx((205.5, 140), abs=1.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (project((500, 3000), (15000, 3000)), "the terrain spans east 0 m to 12000 m"),
        (
            project(*ENDS, "forbidden x { point east 0 m north 3 km radius 1 km }"),
            "lies within `x`",
        ),
        (project(*ENDS, "forbidden x { point east 0 m north 3 km }"), "has no size"),
        (project(*ENDS, "station В { east = 0 m; north = 0 m }"), "two stations, not 3"),
        (project(*ENDS, line="culvert at 1 km { discharge = 1 m3/s }"), "placed by chainage"),
        (project(*ENDS).replace("ruling_grade = 12 ‰", ""), "`ruling_grade`"),
        (project(*ENDS, "tunnel_rock = granit"), "`granite`"),
        (project((500, 3000), (2000, 3000)), "too near"),
        (project(*ENDS, line="start_elevation = 160 m"), "from the ground"),
        (project(*ENDS, line="profile { 11 km at 0 ‰ }"), "would replace this"),
        (project((500, 3000), (500, 3000)), "too near"),
    ],
)
def test_what_cannot_be_traced_is_told(trace, text, words):
    outcome = trace(plain, text, cell=500)
    assert (outcome.ok, outcome.files) == (False, ())
    assert words in shown(outcome)


def test_check_holds_an_edited_plan_to_its_route(tmp_path):
    write_grid(tmp_path / "land.asc", plain, cell=500)
    design = """start_elevation = 121 m; profile { 11000 m at 1 ‰ }
    plan { point east 500 m north 3000 m; point east 11500 m north 3000 m }"""

    def strays(route, ends=ENDS):
        outcome = railspec.check_text(project(*ends, route, design), name=tmp_path / "x.rail")
        return [d.message for d in outcome.diagnostics if d.code is Code.OFF_THE_ROUTE]

    square = "forbidden x {{ point east 2 km north {0} m; point east 3 km north {0} m;"
    square += "point east 2.5 km north 4 km }}"
    assert strays(square.format(3001) + "; point east 777 m north 3000.9 m") == []
    assert strays(square.format(2999)) in ([f"the plan enters `x` at ПК15+0{n}"] for n in range(6))
    assert strays("point east 777 m north 3002 m") == ["the plan misses a fixed point by 2.0 m"]
    assert len(strays("greatest_height = 1 m")) > 0 == len(strays("greatest_height = 5 m"))
    assert strays("", ((500, 3005), ENDS[1])) == ["this end is 5.0 m from `А`"]


def test_the_example_goes_from_a_terrain_to_a_recommended_variant(tmp_path):
    def run(name):
        arguments = ["trace", str(ROOT / "examples" / "route.rail"), "--out", str(tmp_path / name)]
        return CliRunner().invoke(main, arguments, catch_exceptions=False)

    first = run("a.rail")
    assert (first.exit_code, run("a.rail").exit_code) == (0, 1)
    assert "straightening corridor 1 of" in first.stderr
    outcome = railspec.build(tmp_path / "a.rail", tmp_path / "out", formats=["html", "dxf"])
    sides = sorted(north_at(line, 7000) for line in sound(outcome))
    assert sides[0] < 3200 and sides[-1] > 6500, "one variant for each saddle"
    costs = {name: line.building_cost.total for name, line in outcome.lines.items()}
    assert outcome.comparisons["choice"].best == min(costs, key=costs.get)
    for figure, words in (("choice.plan", "Variant 2"), ("pass.plan", "zero-work line")):
        drawing = (tmp_path / "out" / "figures" / f"{figure}.svg").read_text(encoding="utf-8")
        assert all(
            it in drawing for it in (words, "contours, every", "Nature reserve", "between the ends")
        )
