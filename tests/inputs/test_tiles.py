"""SRTM tiles, world files, several tiles as one, and points in degrees."""

import gzip
import zipfile

import numpy as np
import pytest
import rasterio
from pytest import approx

import railspec
from tests.helpers import shown
from tests.terrains import sampled

SIDE = 121


def surface(longitude, latitude):
    return 200 + 360 * (longitude - 24) + 120 * (latitude - 49)


def tile(west):
    along = np.linspace(0, 1, SIDE)
    return surface(west + along, 50 - along[:, None]).round().astype(">i2").tobytes()


def ground(folder, terrain, points):
    text = f"""line l {{ terrain from "{terrain}"; start_elevation = 500 m; confirmed = true
    plan {{ {points} }}; profile {{ 3000 m at 0 ‰ }} }}"""
    return railspec.check_text(text, name=folder / "x.rail")


def eastwards(longitude):
    return f"point latitude 49.5° longitude {longitude}° bearing 90°; straight 3000 m"


@pytest.mark.parametrize(
    "name", ["N49E024.hgt", "n49e024.SRTMGL1.hgt.zip", "N49E024.hgt.gz", "N49E024.HGT.GZ"]
)
def test_an_srtm_tile_lies_where_its_name_says(tmp_path, name):
    if name.endswith(".zip"):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("N49E024.hgt", tile(24))
    else:
        (tmp_path / name).write_bytes(
            gzip.compress(tile(24)) if ".gz" in name.lower() else tile(24)
        )
    outcome = ground(tmp_path, name, eastwards(24.3))
    assert outcome.ok, shown(outcome)
    assert outcome.lines["l"].heights[0].ground == approx(surface(24.3, 49.5), abs=0.2)


@pytest.mark.parametrize("named", ["srtm", "srtm/N49*.hgt"])
def test_a_line_crosses_from_one_tile_to_the_next(tmp_path, named):
    (tmp_path / "srtm").mkdir()
    for west in (24, 25):
        (tmp_path / "srtm" / f"N49E0{west}.hgt").write_bytes(tile(west))
    outcome = ground(tmp_path, named, eastwards(24.98))
    assert outcome.ok, shown(outcome)
    # A degree of longitude is 72.4 km there. The grid's east is 1.5° north of the true one.
    for row in outcome.lines["l"].heights:
        wanted = surface(24.98 + row.chainage / 72_440, 49.5 + row.chainage * 0.0266 / 111_200)
        assert row.ground == approx(wanted, abs=0.3)
    assert not ground(tmp_path, "srtm/N49E024.hgt", eastwards(24.98)).ok


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("land.hgt", tile(24), "does not say where"),
        ("N49E024.hgt", tile(24)[:-10], "not a whole SRTM tile"),
        ("N49E024.hgt.zip", b"PK\x03\x04" + bytes(40), "damaged archive"),
    ],
    ids=["renamed", "cut short", "damaged"],
)
def test_a_tile_that_cannot_be_used(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    assert words in shown(ground(tmp_path, name, eastwards(24.3)))


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize("sign", ".,")
def test_a_world_file_gives_the_middle_of_the_first_cell(tmp_path, sign):
    cells = sampled(lambda east, north: 100 + east / 50 + north / 20, 4000, 3000, 100)
    with rasterio.open(tmp_path / "a.tif", "w", "GTiff", 40, 30, 1, dtype="float32") as file:
        file.write(cells, 1)
    points = "point east 300 m north 500 m bearing 90°; straight 3000 m"
    assert "world file" in shown(ground(tmp_path, "a.tif", points))
    (tmp_path / "a.tfw").write_text("100.0\n0\n0\n-100.0\n50.0\n2950.0\n".replace(".", sign))
    heights = ground(tmp_path, "a.tif", points).lines["l"].heights
    assert (heights[0].ground, heights[-1].ground) == approx((131, 191))
