"""Other projects' test data. It is theirs, so it is not kept here: see `docs/files.md`."""

import csv

import pytest

import railspec
from tests.helpers import PEERS, shown
from tests.tools.importing.test_landxml import figures, round_trip

pytestmark = pytest.mark.skipif(not PEERS.is_dir(), reason="RAILSPEC_PEERS names no folder")
SCHEMA = PEERS / "railtoolkit-schema"


def imported(folder, *paths):
    outcome = railspec.import_files(paths, folder / "x.rail")
    assert outcome.ok, shown(outcome)
    return outcome.files[0]


@pytest.mark.parametrize("train", ["freight", "local", "longdistance"])
@pytest.mark.parametrize("path", ["const", "slope", "speed", "realworld"])
def test_running_times_of_trainruns(tmp_path, train, path):
    data = PEERS / "trainruns"
    with (data / "running_times.csv").open() as stream:
        (row,) = (r for r in csv.DictReader(stream) if (r["train"], r["path"]) == (train, path))
    file = imported(tmp_path, data / "paths" / f"{path}.yaml", data / "trains" / f"{train}.yaml")
    seconds = 60 * railspec.check(file).runs["trip"].running_time
    assert seconds == pytest.approx(float(row["converged [s]"]), rel=5e-4)
    assert seconds == pytest.approx(float(row["published [s]"]), rel=7.5e-3)


def name_of(path):
    return f"{path.parent.parent.name}/{path.name}"


@pytest.mark.parametrize(
    "path", sorted([*SCHEMA.glob("conformance/*/valid/*"), *SCHEMA.glob("examples/*")]), ids=name_of
)
def test_valid_files_of_the_schema(tmp_path, path):
    outcome = railspec.check(imported(tmp_path, path))
    assert outcome.ok, shown(outcome)


@pytest.mark.parametrize("path", sorted(SCHEMA.glob("conformance/*/invalid/*")), ids=name_of)
def test_invalid_files_of_the_schema(tmp_path, path):
    outcome = railspec.import_files([path], tmp_path / "x.rail")
    assert [d.code for d in outcome.diagnostics if d.severity == "error"] == ["RS006"]
    assert not outcome.files


@pytest.mark.parametrize("path", sorted(PEERS.glob("ttobench/*.json")), ids=name_of)
def test_tracks_of_ttobench_run_both_ways(tmp_path, path):
    file = imported(tmp_path, path, PEERS / "trainruns" / "trains" / "local.yaml")
    text = file.read_text(encoding="utf-8")
    ((name, track),) = railspec.check(file).lines.items()
    back = f"run back like trip {{ from = S{len(track.stations)}; to = S1 }}"
    outcome = railspec.check_text(text + back)
    assert outcome.ok, shown(outcome)
    there, back = outcome.runs["trip"], outcome.runs["back"]
    assert len(there.stretches) == len(back.stretches) == len(track.stations) - 1, name
    assert there.running_time == pytest.approx(back.running_time, rel=0.1)


def test_a_train_of_ttobench_keeps_its_figures(tmp_path):
    outcome = railspec.check(imported(tmp_path, PEERS / "ms-eetc" / "NL_Intercity_VIRM6.json"))
    (train,) = outcome.trains.values()
    forces = {row.speed: row for row in train.forces}
    assert forces[20].force == pytest.approx(213.9)
    assert forces[100].force == pytest.approx(2157 * 3.6 / 100, rel=1e-3)
    drag = forces[100].resistance * 391 * 9.80665 / 1000
    assert drag == pytest.approx(5.854 + 0.0206 * 100 + 0.001 * 100**2)


@pytest.mark.parametrize(
    ("file", "name", "ends"),
    [
        ("STN02.xml", "Asse_BP", (1458.5946, 5779.2225, 453616.1646, 4539926.1049, 4.0)),
        (
            "BC001_Alignment.xml",
            "A50068A",
            (17765.1383, 17765.1383, 2694286.6889, 1253836.5058, 509.0007),
        ),
    ],
)
def test_real_alignments_end_within_a_centimetre(tmp_path, file, name, ends):
    source = imported(tmp_path, PEERS / "landxml" / "railways" / file)
    pairs = {before.model.name: (before, after) for before, after in round_trip(source, tmp_path)}
    for line in pairs[name]:
        assert figures(line)[:5] == pytest.approx(ends, abs=0.01)
    for before, after in pairs.values():
        assert figures(after) == pytest.approx(figures(before), abs=0.01)
