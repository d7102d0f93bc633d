"""LandXML in and out, and GeoJSON."""

import json
import math
import re

import pytest
from pytest import approx

import railspec
from railspec.core import limits
from tests.helpers import ROOT, codes, shown

EXAMPLE = ROOT / "examples" / "alignment.rail"
# North comes first: 100 m to the east, and then a quarter of a circle to the left.
QUARTER = f"""<?xml version="1.0"?><LandXML xmlns="urn:any">
<Units>%s</Units><Alignments><Alignment name="Вісь 1" length="{100 + 250 * math.pi}" staStart="0">
<CoordGeom><Line><Start>2000 1000</Start><End>2000 1100</End></Line>
<Curve rot="ccw" radius="500"><Start>2000 1100</Start><Center>2500 1100</Center>
<End>2500 1600</End></Curve></CoordGeom></Alignment></Alignments></LandXML>"""
METRES = '<Metric linearUnit="meter"/>'


def imported(folder, text):
    (folder / "in.xml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return railspec.import_files([folder / "in.xml"], folder / "in.rail")


def figures(line):
    return [
        *(line.plan_length, line.end_chainage, line.end_east, line.end_north, line.end_elevation),
        *(x for it in line.curves for x in (it.start, it.radius, it.angle, it.exit_transition)),
        # An arc of no length, at a step of the cant, may have that of either side.
        *(
            v.cant
            for v, c in zip(line.curve_speeds, line.curves, strict=True)
            if c.circle_end > c.circle_start
        ),
        *(x for it in line.vertical_curves for x in (it.chainage, it.tangent, it.elevation)),
    ]


def round_trip(source, folder):
    """The lines of a file, and the same lines written as LandXML and read again."""
    built = railspec.build(source, folder / "out", formats=["landxml"])
    again = railspec.import_files([folder / "out" / "alignments.xml"], folder / "again.rail")
    assert built.ok and again.ok, shown(built) + shown(again)
    return zip(built.lines.values(), railspec.check(again.files[0]).lines.values(), strict=True)


@pytest.mark.parametrize(
    ("units", "metre"), [(METRES, 1), ('<Imperial linearUnit="USSurveyFoot"/>', 1200 / 3937)]
)
def test_a_file_without_a_profile_gets_a_level_one_and_says_so(tmp_path, units, metre):
    outcome = imported(tmp_path, QUARTER % units)
    assert "has no profile, so a level one is written" in shown(outcome)
    (line,) = railspec.check(outcome.files[0]).lines.values()
    assert (line.end_east, line.end_north) == approx((1600 * metre, 2500 * metre), abs=1e-3)
    assert (line.length, line.height_climbed) == approx(
        ((100 + 250 * math.pi) * metre, 0), abs=1e-3
    )


@pytest.mark.parametrize("source", [EXAMPLE, ROOT / "tests" / "specs" / "plan_by_legs.rail"])
def test_the_round_trip(tmp_path, source):
    for before, after in round_trip(source, tmp_path):
        assert figures(after) == approx(figures(before), abs=0.005)


def test_a_curve_without_a_cant_is_written_with_the_greatest_and_a_warning(tmp_path):
    text = EXAMPLE.read_text(encoding="utf-8").replace(" cant 80 mm", "")
    outcome = railspec.build_text(text, tmp_path, formats=["landxml"])
    (found,) = (it for it in outcome.diagnostics if "LandXML" in it.message)
    assert (found.severity, found.span.text) == ("warning", "arc 520 m right radius 900 m")
    cants = re.findall(r'appliedCant="(\d+)', (tmp_path / "alignments.xml").read_text("utf-8"))
    assert set(map(int, cants)) == {0, 60, 90, 110, outcome.lines["upgraded"].curve_speeds[2].cant}


@pytest.mark.parametrize("removed", ["^$", r" cant \d+ mm"])
def test_there_is_no_warning_where_all_curves_have_a_cant_or_none_has(tmp_path, removed):
    text = re.sub(removed, "", EXAMPLE.read_text(encoding="utf-8"))
    outcome = railspec.build_text(text, tmp_path, formats=["landxml"])
    assert outcome.files and "LandXML" not in shown(outcome)


def test_an_arc_whose_cant_changes_is_read_with_its_least_and_a_note(tmp_path):
    cant = """<Cant><CantStation station="100" appliedCant="90"/>
    <CantStation station="400" appliedCant="70"/><CantStation station="886" appliedCant="80"/>
    </Cant>"""
    outcome = imported(tmp_path, (QUARTER % METRES).replace("</CoordGeom>", f"</CoordGeom>{cant}"))
    assert "the cant changes along some arcs" in shown(outcome)
    assert "radius 500 m cant 70 mm" in outcome.files[0].read_text(encoding="utf-8")


ENTITIES = '<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;&b;">]><LandXML>&d;</LandXML>'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ENTITIES, "entities"),
        (ENTITIES.encode("utf-16"), "entities"),
        ("<LandXML>" + "<a/>" * 200, "without the surfaces"),
        ((QUARTER % METRES)[:-20], "not well-formed"),
        ("<svg/>", "not LandXML"),
        ("<LandXML/>", "no `Alignment`"),
        ((QUARTER % METRES).replace("Curve", "Chain"), "cannot be read"),
        ((QUARTER % METRES).replace("2000 1000", "2000"), "too few numbers"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused(tmp_path, monkeypatch, text, words):
    monkeypatch.setattr(limits, "XML_TAGS", 100)
    outcome = imported(tmp_path, text)
    assert not outcome.ok and not outcome.files and words in shown(outcome), shown(outcome)


def test_geojson_is_in_degrees_with_the_longitude_first(tmp_path):
    # Along the central meridian of zone 35, where 0.1° is 11,122.8 m at a scale of 0.9996.
    text = """line l { start_elevation = 100 m; bridge from 3 km to 3.1 km { cost = 900 kUAH }
      plan { point latitude 49.95° longitude 27°; point latitude 50.05° longitude 27° }
      profile { 5059 m at 0 ‰; 1000 m at 0 ‰ station Луг; 5059 m at 0 ‰ } }"""
    outcome = railspec.build_text(text, tmp_path, formats=["geojson"])
    assert outcome.lines["l"].plan_length == approx(11_122.9 * 0.9996, abs=0.2), shown(outcome)
    features = json.loads((tmp_path / "lines.geojson").read_bytes())["features"]
    places = {it["properties"]["kind"]: it["geometry"]["coordinates"] for it in features}
    assert [*places["axis"][0], *places["axis"][-1]] == approx([27, 49.95, 27, 50.05], abs=1e-7)
    assert places["station"] == approx([27, 50], abs=1e-5)
    assert places["bridge"][0] == approx([27, 49.95 + 0.1 * 3000 / 11_118.4], abs=1e-5)


def test_geojson_needs_a_coordinate_system(tmp_path):
    outcome = railspec.build(ROOT / "tests/specs/plan_by_legs.rail", tmp_path, formats=["geojson"])
    assert (codes(outcome), list(outcome.files)) == (["RS003"], [])
