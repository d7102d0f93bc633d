"""Paths, trains and tracks of our own making, whose runs have closed forms."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import railspec
from tests.helpers import codes, shown

# 100 t, 125 kN and a rotating-mass factor of 1.25: 1 m/s² up, and 0.5 m/s² down.
TRAIN = """
schema_version: "2022.05"
trains: [{name: Shuttle, id: shuttle, formation: [car]}]
vehicles:
  - {name: Car, id: car, vehicle_type: multiple unit, length: 20, mass: 80, load_limit: 20,
     speed_limit: 72, a_braking: -0.5, rotation_mass: 1.25,
     tractive_effort: [[0, 125000], [72, 125000]]}
"""
TRACK = {
    "metadata": {"id": "valley"},
    "stops": {"unit": "km", "values": [0, 2]},
    "speed limits": {"units": {"position": "m", "velocity": "m/s"}, "values": [[0, 20]]},
}


def path(*rows, version="2022.05"):
    paths = [{"id": "p", "characteristic_sections": rows}]
    return json.dumps({"schema_version": version, "paths": paths})


def convert(folder, *texts):
    files = [folder / f"{n}.yaml" for n in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, encoding="utf-8")
    return railspec.import_files(files, folder / "x.rail", overwrite=True)


def checked(folder, text):
    outcome = convert(folder, text, TRAIN)
    assert outcome.ok, shown(outcome)
    outcome = railspec.check(outcome.files[0])
    assert outcome.ok, shown(outcome)
    return outcome


def seconds(folder, text):
    return pytest.approx(60 * checked(folder, text).runs["trip"].running_time, rel=1e-4)


def test_both_versions_of_a_path(tmp_path):
    maps = ({"position": 0, "speed": 72}, {"position": 900, "resistance": 0}, {"position": 2000})
    assert seconds(tmp_path, path([0, 72, 0], [2000, 72, 0])) == 20 + 70 + 40
    assert seconds(tmp_path, path(*maps, version="2024.07")) == 20 + 70 + 40


def test_falling_chainage_keeps_the_grade_that_the_train_meets(tmp_path):
    up = 1 - 9.80665 * 0.020 / 1.25
    expected = 2000 / 20 + 20 / (2 * up) + 20 / (2 * 0.5)
    assert seconds(tmp_path, path([5000, 72, 20], [3000, 72, 0])) == expected


def test_a_track_with_its_own_units(tmp_path):
    assert seconds(tmp_path, json.dumps(TRACK)) == 130


def test_a_signed_radius_bends_alike_to_either_hand(tmp_path):
    units = {"position": "m", "radius at start": "m", "radius at end": "m"}

    def work(radius):
        values = [[0, "infinity", "infinity"], [400, radius, radius], [900, "infinity", "infinity"]]
        track = {**TRACK, "curvatures": {"units": units, "values": values}}
        return checked(tmp_path, json.dumps(track)).runs["trip"].work

    curve = 700 / 350 * 100 * 9.80665 * 500 / 3.6e6
    assert work(-350) == work(350) == pytest.approx(work("infinity") + curve, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (path([0, 72, 0]), "has 1 item"),
        (path([0, 72, 0], [9, 72, 0], [5, 72, 0]), "goes back"),
        (path([0, 0, 0], [9, 72, 0]), "cannot be 0"),
        (path([0, "fast", 0], [9, 72, 0]), "not a number"),
        (path([0, 72, 0], [9, 72, 0], version="1999"), "schema_version"),
        (TRAIN.replace("mass: 80, ", ""), "`mass` is missing"),
        (TRAIN.replace("[car]", f"[{'car, ' * 2001}]"), "it takes 2000 at most"),
        (json.dumps(TRACK).replace("m/s", "knots"), "unknown unit"),
        ("a: [", "not valid YAML"),
        ("a: " + "[" * 50, "nested more than"),
        ("a: &a [1]\nb: [" + "*a, " * 2000 + "]", "aliases"),
        ("a: 1", "has no `paths`"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, text, cause):
    outcome = convert(tmp_path, text)
    assert cause in shown(outcome)
    assert not outcome.files


@given(data=st.data())
def test_what_is_imported_from_a_mutated_file_is_understood(tmp_path_factory, data):
    texts = [data.draw(st.sampled_from([path([0, 72, 2], [900, 40, 0]), json.dumps(TRACK)])), TRAIN]
    which = data.draw(st.integers(0, 1))
    at = data.draw(st.integers(0, len(texts[which])))
    piece = data.draw(st.sampled_from(["", "9", "-", "0", "e9", "[", "}", '"', "\n", "*a", ".5"]))
    texts[which] = texts[which][:at] + piece + texts[which][at + data.draw(st.integers(0, 3)) :]
    outcome = convert(tmp_path_factory.mktemp("mutated"), *texts)
    assert outcome.ok == bool(outcome.files)
    if outcome.ok:
        again = railspec.check(outcome.files[0])
        assert not [code for code in codes(again) if code < "RS400" and code != "RS309"], shown(
            again
        )


def test_a_run_that_passes_a_track_s_stops_says_so_and_its_hint_makes_it_stop(tmp_path):
    track = {**TRACK, "stops": {"unit": "km", "values": [0, 1, 2]}}
    (passes,) = convert(tmp_path, json.dumps(track), TRAIN).diagnostics
    assert "`stops = [S2]`" in passes.hint
    text = (tmp_path / "x.rail").read_text(encoding="utf-8")
    # 20 s up to 20 m/s and 40 s down: each stop costs half of that.
    for source, seconds in ((text, 130), (text.replace("# stops", "stops"), 160)):
        assert railspec.check_text(source).runs["trip"].running_time * 60 == pytest.approx(seconds)
