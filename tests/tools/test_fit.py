from itertools import groupby, product

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import railspec
from railspec.cli import main
from railspec.core.codes import Code
from tests.helpers import ROOT, SPECS, STD, check, codes, line, shown

NORMS = "norms = dbn2008; traffic = 15 Mt/year; ruling_grade = 12 ‰; useful_length = 850 m\n"


def ground(*points):
    rows = "".join(f"{at} | {level}\n" for at, level in points)
    return f"ground = table {{\nchainage [m] | elevation [m]\n{rows}}}\n"


LEVEL = ground((0, 0), (900, 1))


def faults(outcome):
    return [d.code for d in outcome.diagnostics if d.severity != "note"]


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    def fit(text, **options):
        folder = tmp_path_factory.mktemp("fit")
        (folder / "in.rail").write_text(STD + text, encoding="utf-8")
        return railspec.fit(folder / "in.rail", folder / "out.rail", **options)

    return fit


def test_it_costs_less_than_the_specs_profile_and_keeps_its_requirements(tmp_path):
    before = railspec.check(SPECS / "new_line.rail").lines["north"]
    outcome = railspec.fit(SPECS / "new_line.rail", tmp_path / "x.rail", least=True)
    after = outcome.lines["north"]
    assert faults(outcome) == [], shown(outcome)
    assert after.building_cost.earthworks < 0.8 * before.building_cost.earthworks
    assert after.model.axes == before.model.axes
    assert "# net, in the loaded direction" in (tmp_path / "x.rail").read_text(encoding="utf-8")


TINY = """norms tiny like dbn2008 {
  grade_differences = table {
    level       | category | useful_length [m] | difference [‰] | element [m]
    recommended | IV       | 850               | 0.2            | 100
  }
}
"""


@pytest.mark.parametrize(
    "levels",
    [
        (0, 0.04, 0.01, -0.03, 0.02, 0.05),
        (0.1, 0.1, 0.08, -0.1, -0.1, 0),
        (-0.02, 0.01, 0.03, 0.03, 0, -0.04),
    ],
)
def test_it_equals_brute_force(fit, levels):
    """Every profile of five 50 m steps goes through `check`, which judges it and prices it."""
    attributes = "norms = tiny; category = IV; ruling_grade = 0.2 ‰ { confirmed = true }\n"
    attributes += "useful_length = 850 m; start_elevation = 0 m\n" + ground(
        *((50 * n, z) for n, z in enumerate(levels))
    )
    costs = []
    for grades in product((-0.2, -0.1, 0, 0.1, 0.2), repeat=5):
        runs = [(50 * len(list(same)), grade) for grade, same in groupby(grades)]
        if all(length >= 100 for length, _grade in runs[1:-1]):  # only to save time
            outcome = check(TINY + line(runs, attributes))
            if not faults(outcome):
                costs.append(outcome.lines["l"].building_cost.earthworks)
    outcome = fit(TINY + f"line l {{ {attributes} }}", least=True)
    assert len(costs) > 100
    assert faults(outcome) == []
    assert outcome.lines["l"].building_cost.earthworks == pytest.approx(min(costs), rel=0.01)


def test_ground_that_keeps_to_the_norms_is_followed_exactly(fit):
    outcome = fit(
        f"line l {{ {NORMS} {ground((0, 50), (1000, 54.3), (1600, 53.1), (3000, 39.1))} }}"
    )
    result = outcome.lines["l"]
    assert [(e.length, e.grade) for e in result.elements] == [(1000, 4.3), (600, -2), (1400, -10)]
    assert result.start_elevation == 50


def test_ground_too_steep_is_cut_and_filled_at_the_ruling_grade(fit):
    result = fit(f"line l {{ {NORMS} {ground((0, 50), (2000, 82))} }}").lines["l"]
    assert [(e.length, e.grade) for e in result.elements] == [(2000, 12)]
    assert [mass.kind for mass in result.masses] == ["embankment", "cutting"]


PLAN = """plan {
point east 0 m north 0 m
point east 2600 m north 0 m radius 1200 m transition 100 m
point east 3600 m north 500 m radius 1200 m transition 140 m
point east 6000 m north 400 m
}
"""


@settings(max_examples=8)
@given(st.lists(st.floats(-9, 12), min_size=12, max_size=12), st.booleans())
def test_what_it_writes_keeps_to_the_norms(fit, rises, with_train):
    points = zip(range(0, 6600, 550), np.cumsum(rises).round(2).tolist(), strict=True)
    rows = ["1250 m at 0 ‰ station А", "3000 m at 0 ‰", "1000 m at 0 ‰ station Б"]
    attributes = (
        NORMS + PLAN + ground(*points, (7000, 0)) + "culvert at 3333 m { discharge = 5 m3/s }"
    )
    train = "train t { line = l; locomotive = ВЛ80С; wagons 100 % of freight4 }" * with_train
    outcome = fit(line(rows, attributes) + train)
    assert outcome.files
    assert [code for code in faults(outcome) if code >= "RS600"] == [], shown(outcome)


def test_fixed_elevations_and_cover_are_kept(fit):
    fixed = """fixed_elevations = table {
    chainage [m] | elevation [m] | least [m] | greatest [m]
    1012         | 103.33        | -         | -
    3000         | -             | -         | 98
    }
    culvert at 2020 m { discharge = 2 m3/s; shape = round; opening = 1.5 m; barrels = 1 }
    """
    text = f"line l {{ {NORMS} end_elevation = 101.11 m; {fixed} {ground((0, 100), (4033, 100))} }}"
    outcome = fit(text)
    result = outcome.lines["l"]
    levels = np.interp([1012, 3000, 4033], result.model.breaks, result.model.elevations)
    assert faults(outcome) == [], shown(outcome)
    assert levels == pytest.approx([103.33, 98, 101.11], abs=0.011)
    assert 0 <= result.culverts[0].embankment - result.culverts[0].needed_embankment < 0.3


def test_a_bridge_and_a_tunnel_cost_no_earthworks(fit):
    points = (
        (0, 10),
        (900, 10),
        (1000, 0),
        (1100, 10),
        (1900, 10),
        (2000, 60),
        (2100, 10),
        (3000, 10),
    )
    works = "bridge from 900 m to 1100 m; tunnel from 1900 m to 2100 m\n"
    result = fit(f"line l {{ {NORMS} {works} {ground(*points)} }}").lines["l"]
    assert ([e.grade for e in result.elements], result.masses) == ([0], ())


def noisy(length):
    """A long wave, with the roughness of a survey on it."""
    places = np.arange(0, length + 1, 100)
    levels = 5 * np.sin(places / 900) + np.random.default_rng(3).normal(0, 0.7, len(places))
    return ground(*zip(places.tolist(), levels.round(1).tolist(), strict=True))


def test_slack_is_spent_on_fewer_elements(fit):
    least, simpler = (
        fit(f"line l {{ {NORMS} {noisy(7000)} }}", least=True, slack=slack).lines["l"]
        for slack in (0, 10)
    )
    volumes = [sum(mass.volume for mass in it.masses) for it in (least, simpler)]
    assert len(simpler.elements) < 0.7 * len(least.elements)
    assert 1.05 < volumes[1] / volumes[0] <= 1.102


def test_by_default_the_profile_follows_the_land_and_not_its_noise(fit):
    result = fit(f"line l {{ {NORMS} {noisy(7000)} }}").lines["l"]
    assert min(element.length for element in result.elements) > 250
    assert len(result.elements) <= 6  # the wave has two summits and a sag
    assert max(mass.greatest_height for mass in result.masses) < 3


def test_the_embankment_is_kept_above_the_snow(fit):
    outcome = fit(f"line l {{ {NORMS} snow_depth = 0.15 m; {ground((0, 100), (6000, 106))} }}")
    result = outcome.lines["l"]
    assert "snow" not in shown(outcome).replace(str(outcome.files[0]), "")
    # The depth, and the norms' margin of 0.7 m.
    assert [row.height for row in result.heights] == pytest.approx([0.85] * len(result.heights))


def test_a_culvert_with_only_its_catchment_is_covered_and_said_to_be_unchecked(fit):
    culvert = "culvert at 1 km { catchment = 2 km2 }"
    outcome = fit(f"line l {{ {NORMS} {culvert}; {ground((0, 100), (2000, 100))} }}")
    (found,) = outcome.lines["l"].culverts
    assert (found.discharge, found.fits, found.shape) == (None, None, None)
    assert found.embankment > 1
    assert "1 culvert has no discharge" in shown(outcome)


def test_an_elevation_out_of_reach_is_named_with_the_nearest(fit):
    ends = "start_elevation = 0 m; end_elevation = 30 m\n"
    outcome = fit(f"line l {{ {NORMS} {ends} {ground((0, 0), (2000, 20))} }}")
    assert (codes(outcome), outcome.files) == ([Code.NO_DESIGN_LINE], ())
    assert outcome.diagnostics[0].span.text == "30 m"
    assert outcome.diagnostics[0].message.endswith("the nearest is 24.00 m")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (line([(1000, 0)]), "no ground"),
        (f"line l {{ ruling_grade = 9 ‰; {LEVEL} }}", "norms = dbn2008"),
        (
            f"line l {{ norms = dbn2008; category = IV; {LEVEL} }}",
            "`ruling_grade`",
        ),
        (
            f"line l {{ {NORMS.replace('useful_length = 850 m', '')} {LEVEL} }}",
            "`useful_length`",
        ),
        (
            line([(900, 0, "curve radius 900 m length 90 m")], NORMS + LEVEL),
            "`plan`",
        ),
        (
            line([(450, 0, "station А"), (450, 0, "station Б")], NORMS + LEVEL),
            "of room",
        ),
        (f"line l {{ {NORMS} track = weld; {LEVEL} }}", "`welded`"),
        (
            f"line l {{ {NORMS} culvert at 2 km {{ discharge = 1 m3/s }}; {LEVEL} }}",
            "is not on",
        ),
        (f"line l {{ {NORMS} start_elevation = 1850 m; {LEVEL} }}", "from the ground"),
        (f"line l {{ {NORMS.replace('dbn2008', 'stn1995')} {LEVEL} }}", "give its `category`"),
        ("line l { = }", "RS101"),
    ],
)
def test_what_cannot_be_fitted_is_told_and_nothing_is_written(fit, text, words):
    outcome = fit(text)
    assert (outcome.ok, outcome.files) == (False, ())
    assert words in shown(outcome)


def test_the_command_is_deterministic_shows_progress_and_does_not_overwrite(tmp_path):
    def run(name, *more):
        arguments = ["fit", str(ROOT / "examples" / "project.rail"), "--line", "valley", "--out"]
        return CliRunner().invoke(main, [*arguments, str(tmp_path / name), *more])

    first = run("a.rail")
    assert (first.exit_code, first.stderr) == (0, "fitting the design line of `valley`…\n")
    (tmp_path / "b.rail").write_text("mine")
    assert (run("b.rail").exit_code, (tmp_path / "b.rail").read_text()) == (1, "mine")
    assert run("b.rail", "--force").exit_code == 0
    assert (tmp_path / "a.rail").read_bytes() == (tmp_path / "b.rail").read_bytes()


def test_a_copy_in_another_folder_finds_the_same_files(tmp_path):
    (tmp_path / "мої  файли").mkdir()
    (tmp_path / "мої  файли" / "g.csv").write_text("chainage, m;elevation, m\n0;5\n900;6,8\n")
    (tmp_path / "p.rail").write_text(STD + "let steepest = 12 ‰", encoding="utf-8")
    norms = NORMS.replace("12 ‰", "steepest")
    text = f'use "p.rail"\nline l {{ {norms} ground from "мої  файли\\g.csv" }}'
    (tmp_path / "in.rail").write_text(STD + text, encoding="utf-8")
    outcome = railspec.fit(tmp_path / "in.rail", tmp_path / "a" / "b" / "out.rail")
    assert [e.grade for e in outcome.lines["l"].elements] == [2]


def test_check_holds_a_line_to_its_fixed_elevations():
    for end, found in (
        (10.01, []),
        (10.02, [Code.FIXED_ELEVATION]),
        (9.98, [Code.FIXED_ELEVATION]),
    ):
        assert codes(check(line([(1000, 10)], f"end_elevation = {end} m"))) == found


def test_structures_stay_high_enough_to_be_priced(tmp_path):
    before = railspec.check(ROOT / "examples" / "project.rail")
    after = railspec.fit(ROOT / "examples" / "project.rail", tmp_path / "x.rail")
    assert faults(after) == [], shown(after)
    for name, result in after.lines.items():
        assert result.building_cost.earthworks < before.lines[name].building_cost.earthworks


def test_a_tunnel_stays_under_ground_at_every_break(fit):
    points = (0, 0), (1000, 0), (1500, 9), (2500, 9), (3000, 0), (4000, 0)
    outcome = fit(f"line l {{ {NORMS} tunnel from 1500 m to 2500 m; {ground(*points)} }}")
    assert faults(outcome) == [], shown(outcome)


def test_a_station_keeps_its_block_and_the_comments_in_it(fit):
    rows = ["1450 m at 0 ‰ station А { # стара\nkind = intermediate # так треба\n}", (2000, 0)]
    outcome = fit(line(rows, NORMS + ground((0, 0), (3450, 3))))
    assert outcome.lines["l"].model.profile[0].station.kind == "intermediate"
    assert "# так треба" in outcome.files[0].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "stated", ["l.end_elevation > 5 m", "5 m <= l.end_elevation", "-2 m > l.end_elevation"]
)
def test_a_required_elevation_is_kept(fit, stated):
    outcome = fit(f"line l {{ {NORMS} {LEVEL} }}\nrequire {stated}")
    assert (faults(outcome), len(outcome.files)) == ([], 1), shown(outcome)
