"""Generated terrains: each is a function from easting and northing to elevation."""

import numpy as np


def rolling(east, north, height=1.0):
    """Low hills with no pattern that a search could lean on."""
    rng = np.random.default_rng(7)
    waves = zip(
        rng.uniform(900, 5000, 12), rng.uniform(0, 6.3, 12), rng.uniform(0, 6.3, 12), strict=True
    )
    return height * sum(
        length
        / 5000
        * np.sin((east * np.cos(way) + north * np.sin(way)) * 2 * np.pi / length + phase)
        for length, way, phase in waves
    )


def plain(east, north):
    return 120 + east / 1000 + rolling(east, north, 0.5)


def valley(east, north):
    """Its floor winds north of the straight line, and climbs 4 ‰."""
    floor = 3000 + 2200 * np.sin(np.pi * (east - 500) / 11000)
    return (
        100 + 0.004 * east + 70 * np.tanh(((north - floor) / 1500) ** 2) + rolling(east, north, 0.5)
    )


def ridge(east, north):
    """It runs from south to north, 110 m high, with a saddle of 35 m at north 6000 m."""
    crest = 110 - 75 * np.exp(-(((north - 6000) / 1300) ** 2))
    return 150 + crest * np.exp(-(((east - 6000) / 1500) ** 2)) + rolling(east, north, 0.5)


def wall(east, north):
    """A ridge from south to north, 150 m high, with no saddle. It is over 18 m for 1165 m."""
    return 150 + 150 * np.exp(-(((east - 6000) / 400) ** 2)) + 0 * north


def gorge(east, north):
    """From south to north, 50 m deep. It is deeper than 18 m for 404 m."""
    return 150 - 50 * np.exp(-(((east - 6000) / 200) ** 2)) + 0 * north


def winding_valley(east, north):
    """Its floor is 200 m wide, and its sides rise at 30 % to a plateau 300 m above."""
    floor = 20_000 + 400 * np.clip(np.minimum(east - 16_000, 24_000 - east) / 2000, 0, 1) * np.sin(
        2 * np.pi * east / 5000
    )
    return 200 + east / 1000 + np.clip(0.3 * (abs(north - floor) - 100), 0, 300)


def slope(east, north):
    """22 ‰ eastwards."""
    return 100 + 0.022 * east + 0 * north


def hills(east, north):
    return 200 + rolling(east / 2.5, north / 2.5, 14) + rolling(north, east, 1.5)


def watershed(east, north):
    """The example's: a ridge with two saddles."""
    saddles = 55 * np.exp(-(((north - 7600) / 1200) ** 2)) + 48 * np.exp(
        -(((north - 2200) / 1100) ** 2)
    )
    crest = (95 - saddles) * np.exp(-(((east - 6500 - north / 10) / 2000) ** 2))
    return 140 + east / 600 + crest + rolling(east, north, 1.6)


def sampled(surface, width, height, cell):
    """Rows from north to south, at the middles of the cells."""
    east = (np.arange(round(width / cell)) + 0.5) * cell
    north = (np.arange(round(height / cell))[::-1] + 0.5) * cell
    return surface(*np.meshgrid(east, north))


def ascii_grid(surface, width=12000, height=9000, cell=50, decimals=2):
    cells = np.nan_to_num(sampled(surface, width, height, cell), nan=-9999)
    header = f"ncols {cells.shape[1]}\nnrows {cells.shape[0]}\nxllcorner 0\nyllcorner 0\n"
    rows = "".join(" ".join(f"{value:.{decimals}f}" for value in row) + "\n" for row in cells)
    return f"{header}cellsize {cell}\nNODATA_value -9999\n{rows}"


def write_grid(path, surface, **size):
    path.write_text(ascii_grid(surface, **size), encoding="ascii")
    return path


def project(start, end, route="", line="", ruling=12, traffic=15):
    return f"""use std.norms
route way {{
  station А {{ east = {start[0]} m; north = {start[1]} m }}
  station Б {{ east = {end[0]} m; north = {end[1]} m }}
  {route}
}}
line l {{
  route = way
  terrain from "land.asc"
  norms = dbn2008
  traffic = {traffic} Mt/year
  ruling_grade = {ruling} ‰
  useful_length = 850 m
  {line}
}}
"""
