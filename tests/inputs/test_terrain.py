"""Terrains in every format, and the ground that is sampled from them."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest
import rasterio
import xlsxwriter
from rasterio import warp

import railspec
from railspec.core.codes import Code
from tests.helpers import codes, shown
from tests.terrains import ascii_grid, sampled

SIZE = {"width": 4000, "height": 3000, "cell": 100}


def tilted(east, north):
    return 100 + 0.004 * east - 0.007 * north


@pytest.fixture
def survey(tmp_path):
    def survey(name, content=None, points=((300, 500), (3300, 2000)), encoding="utf-8"):
        if content is not None:
            (tmp_path / name).write_bytes(
                content if isinstance(content, bytes) else content.encode(encoding)
            )
        plan = "; ".join(f"point east {east} m north {north} m" for east, north in points)
        length = np.hypot(*np.subtract(*points))
        text = f"""line l {{ terrain from "{name}"; start_elevation = 90 m; confirmed = true
        profile {{ {length:.2f} m at 0 ‰ }}; plan {{ {plan} }} }}"""
        return railspec.check_text(text, name=tmp_path / "x.rail")

    return survey


def is_tilted(outcome):
    assert outcome.ok, shown(outcome)
    rows = outcome.lines["l"].heights
    return [rows[0].ground, rows[-1].ground] == pytest.approx(
        [tilted(300, 500), tilted(3300, 2000)], abs=0.011
    )


GRID = ascii_grid(tilted, **SIZE)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GRID, "utf-8"),
        (GRID.replace("\n", "\r\n").replace(".", ",").upper(), "utf-8-sig"),
        (GRID.replace(" ", "\t"), "utf-16"),
        (GRID.replace("llcorner 0", "llcenter 50").replace("NODATA_value -9999\n", ""), "utf-8"),
        (GRID.replace("cellsize 100", "dx 100\ndy 100"), "utf-8"),
    ],
    ids=range(5),
)
def test_an_ascii_grid(survey, text, encoding):
    assert is_tilted(survey("land.txt", text, encoding=encoding))


def tiff(path, cells, bounds, crs, scale=1):
    (west, south, east, north), (rows, columns) = bounds, cells.shape[-2:]
    placed = rasterio.Affine((east - west) / columns, 0, west, 0, (south - north) / rows, north)
    bands = cells.reshape(-1, *cells.shape[-2:])
    shape = dict(zip(("count", "height", "width"), bands.shape, strict=True))
    with rasterio.open(
        path, "w", "GTiff", dtype=cells.dtype, crs=crs, transform=placed, **shape
    ) as file:
        file.write(bands)
        file.scales = [scale] * len(bands)


def test_a_geotiff_of_scaled_integers(survey, tmp_path):
    cells = (sampled(tilted, **SIZE) * 100).round().astype("int16")
    tiff(tmp_path / "land.tif", cells, (0, 0, 4000, 3000), None, scale=0.01)
    assert is_tilted(survey("land.tif"))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:32636"])
def test_degrees_and_web_mercator_are_projected(survey, tmp_path, crs):
    """Near Kyiv. The ground rises 10 ‰ northwards in UTM's metres."""
    bounds = warp.transform_bounds("EPSG:32636", crs, 320_000, 5_590_000, 328_000, 5_598_000)
    x, y = np.meshgrid(
        np.linspace(*bounds[0::2], 401)[1::2], np.linspace(*bounds[3:0:-2], 401)[1::2]
    )
    north = np.reshape(warp.transform(crs, "EPSG:32636", x.ravel(), y.ravel())[1], x.shape)
    tiff(tmp_path / "land.tif", (north - 5_590_000) / 100 + 100, bounds, crs)
    outcome = survey("land.tif", points=((324_000, 5_592_000), (324_000, 5_595_000)))
    rows = outcome.lines["l"].heights
    assert [rows[0].ground, rows[-1].ground] == pytest.approx([120, 150], abs=0.1)
    assert ("UTM zone 36N" in shown(outcome)) == (crs != "EPSG:32636")


def spots(regular=False):
    east, north = np.meshgrid(np.arange(0, 4001, 250.0), np.arange(0, 3001, 250.0))
    if not regular:
        east, north = (
            it + np.random.default_rng(n).uniform(-90, 90, it.shape)
            for n, it in enumerate((east, north))
        )
    return (
        np.column_stack([east.ravel(), north.ravel(), tilted(east, north).ravel()])
        .round(3)
        .tolist()
    )


@pytest.mark.parametrize("regular", [True, False])
@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("", "{0} {1} {2}"),
        ("X,Y,Z\n", "{0},{1},{2}"),
        ("", "{0};{1};{2}"),
        ("Відомість\n№;Північ, м;Схід, м;Відмітка, м\n", "{n};{1};{0};{2}"),
        ("№;Х;У;Н;Опис\n", "{n};{0};{1};{2};пікет"),
        ("elevation [m]\tx [m]\ty [m]\n", "{2}\t{0}\t{1}"),
    ],
)
def test_points_in_a_table(survey, heading, row, regular):
    rows = "\r\n".join(row.format(*spot, n=n) for n, spot in enumerate(spots(regular), 1))
    outcome = survey(
        "land.csv", heading + (rows.replace(".", ",") if ";" in row else rows), encoding="utf-8-sig"
    )
    assert is_tilted(outcome)
    assert ("surveyor's X" in shown(outcome)) == ("Схід" not in heading)


def test_points_in_a_workbook(survey, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "land.xlsx") as book:
        sheet = book.add_worksheet()
        for n, row in enumerate([("X, м", "Y, м", "H, м"), *spots()]):
            sheet.write_row(n, 0, row)
    assert is_tilted(survey("land.xlsx"))


def test_the_ground_follows_a_curve(tmp_path):
    """Round the top of a cone, the ground under a circle is level."""
    (tmp_path / "cone.asc").write_text(
        ascii_grid(lambda e, n: 200 - np.hypot(e - 1500, n - 1500) / 20, 4000, 3000, 20)
    )
    text = """line l { terrain from "cone.asc"; start_elevation = 150 m; profile { 3571 m at 0 ‰ }
    plan { point east 500 m north 500 m; point east 2500 m north 500 m radius 1000 m
    point east 2500 m north 2500 m } }"""
    ground = railspec.check_text(text, name=tmp_path / "x.rail").lines["l"].design.ground
    assert ground.at(np.linspace(1000, 2570, 50)) == pytest.approx(150, abs=0.06)
    assert ground.at(np.arange(0, 1000, 7)) == pytest.approx(
        200 - np.hypot(np.arange(0, 1000, 7) - 1000, 1000) / 20, abs=0.07
    )


def test_a_gap_and_the_edge_are_errors_with_their_chainage(survey):
    holed = ascii_grid(lambda e, n: np.where(abs(e - 2050) < 10, np.nan, tilted(e, n)), **SIZE)
    for text, end, message in (
        (holed, 3300, "the terrain has a gap under `l` at ПК16+50"),
        (
            holed.replace("NODATA_value -9999\n", ""),
            3300,
            "the terrain has a gap under `l` at ПК16+50",
        ),
        (GRID, 9e6, "the plan of `l` leaves the terrain at ПК37+10"),
    ):
        outcome = survey("land.asc", text, points=((300, 500), (end, 500)))
        assert [(d.code, d.message) for d in outcome.diagnostics] == [(Code.NO_DATA, message)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GRID.replace("cellsize 100", "cellsize 0.0003"), "longitude and latitude"),
        ("30.1 50.1 100\n30.2 50.1 100\n30.1 50.3 120\n", "longitude and latitude"),
        ("lon,lat,z\n30.1,50.1,100\n", "three at least"),
        (GRID[:-300], "its header says 30 × 40"),
        (GRID.replace("cellsize 100\n", ""), "`cellsize`"),
        (GRID.replace("nrows 30", "nrows 9000000"), "more than"),
        (GRID.replace("79.55", "7З.55", 1), "`7З.55` in line 7"),
        ("0 0 1\n500 500 2\n900 900 3\n", "span no area"),
        ("0 0 1\n0 0 2\n900 0 3\n0 900 3\n", "two elevations"),
        ("x;y;z\n0;0;1\n0;500;ЗО\n", "row 3, column C"),
        (b"II*\0 and no more", "damaged TIFF"),
        ("", "no row of headings"),
    ],
    ids=range(12),
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(survey, content, words):
    outcome = survey("land.dat", content)
    assert [d.severity for d in outcome.diagnostics].count("error") == 1, shown(outcome)
    assert words in shown(outcome)


def test_a_picture_is_not_taken_for_elevations(survey, tmp_path):
    tiff(tmp_path / "map.tif", np.ones((3, 30, 40), "uint8"), (0, 0, 4000, 3000), None)
    assert "a picture" in shown(survey("map.tif"))


def test_without_the_extra_it_says_how_to_install_it(survey, monkeypatch):
    monkeypatch.setattr("railspec.inputs.terrain.reading.find_spec", lambda name: None)
    outcome = survey("land.asc", GRID)
    assert (codes(outcome), ".[terrain]" in shown(outcome)) == ([Code.UNREADABLE_FILE], True)


def test_another_program_s_database_of_coordinate_systems_is_not_used(tmp_path):
    """Near Kyiv, Web Mercator's metres are 1.57 times too many."""
    with closing(sqlite3.connect(tmp_path / "proj.db")) as database, database:
        database.execute("create table metadata (key, value)")
        database.execute("insert into metadata values ('DATABASE.LAYOUT.VERSION.MAJOR', 1)")
    lines = ""
    for name, crs in (("web", "EPSG:3857"), ("utm", "EPSG:32636")):
        bounds = warp.transform_bounds("EPSG:32636", crs, 320_000, 5_590_000, 328_000, 5_598_000)
        tiff(tmp_path / f"{name}.tif", np.full((50, 50), 100.0), bounds, crs)
        lines += f"""line {name} {{ terrain from "{name}.tif"; start_elevation = 102 m
        plan {{ point east 324 km north 5592 km; point east 324 km north 5595 km }}
        profile {{ 3 km at 0 ‰ }} }}
        require {name}.heights[1].height == 2 m\n"""
    (tmp_path / "x.rail").write_text(lines, encoding="utf-8")
    stale = {**os.environ, "PROJ_LIB": str(tmp_path), "PROJ_DATA": str(tmp_path)}
    command = [sys.executable, "-m", "railspec", "check", tmp_path / "x.rail"]
    done = subprocess.run(command, env=stale, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert done.stdout.count("UTM zone 36N") == 1


@pytest.mark.parametrize(
    ("crs", "unit", "refusal"),
    [
        (None, "millimetre", "elevations are in `millimetre`"),
        (None, "мм", "elevations are in `мм`"),
        (None, "miles", "elevations are in `miles`"),
        (None, "Meters", None),
        (None, "m a.s.l.", None),
        ('LOCAL_CS["site",UNIT["foot",0.3048]]', None, "coordinates are in `foot`"),
        ('LOCAL_CS["site",UNIT["millimetre",0.001]]', None, "coordinates are in `"),
        ('LOCAL_CS["site",UNIT["metre",1]]', None, None),
        ("EPSG:2263", None, "coordinates are in `US survey foot`"),
        ("EPSG:32636+8228", None, "elevations are in `foot`"),
    ],
)
def test_a_grid_in_other_units_is_not_read_as_metres(survey, tmp_path, crs, unit, refusal):
    tiff(tmp_path / "land.tif", sampled(tilted, **SIZE), (0, 0, 4000, 3000), crs)
    if unit:
        with rasterio.open(tmp_path / "land.tif", "r+") as file:
            file.units = [unit]
    outcomes = [survey("land.tif")]
    if crs:
        (tmp_path / "land.prj").write_text(rasterio.CRS.from_user_input(crs).to_wkt())
        outcomes.append(survey("land.asc", GRID))
    for outcome in outcomes:
        assert refusal in shown(outcome) if refusal else is_tilted(outcome)
