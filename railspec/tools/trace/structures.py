"""The tunnels and viaducts that a fitted design line has chosen, as rows of its line."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from railspec.core.i18n import _, picket
from railspec.engine.alignment.earthworks import DesignLine
from railspec.model.terrain import Array
from railspec.tools import rail_text
from railspec.tools.fit.limits import Limits

_PIECE = 10.0
"""m. A structure ends at a multiple of this."""
_SHORTEST = 10
"""In pieces: of a structure where the ground allows it, and of the open line between two."""


class Structure(NamedTuple):
    start: float
    end: float
    is_tunnel: bool
    row: str


def structures_of(design: DesignLine, limits: Limits) -> list[Structure]:
    """Where one costs less than the earthworks, or those would be too high."""
    if limits.structures is None:
        return []
    edges = np.arange(design.chainages[0], design.chainages[-1], _PIECE).round()
    places = np.union1d(edges, design.chainages).clip(max=edges[-1])
    heights, firsts = (
        np.interp(places, design.chainages, design.heights),
        places.searchsorted(edges),
    )
    lows, highs = (
        most(most.reduceat(heights, firsts)[:-1], heights[firsts[1:]])
        for most in (np.minimum, np.maximum)
    )
    clear = np.ones(len(lows), bool)
    for start, end in design.line.site_ends:
        clear &= (edges[1:] <= start) | (end <= edges[:-1])
    found = []
    for greatest, may in ((lows, highs < 0), (highs, lows > 0)):
        earthworks = limits.volume(greatest)
        earthworks[abs(greatest) > limits.greatest_height] = np.inf
        wanted = limits.or_structure(earthworks, greatest) < earthworks
        for run in _runs(wanted, may & clear):
            found.append(_row(edges[run.start], edges[run.stop], (lows + highs)[run] / 2, limits))
    return sorted(found)


def _runs(wanted: Array, may: Array) -> Iterator[slice]:
    built = wanted & may
    for (run,) in ndimage.find_objects(ndimage.label(built)[0]):
        lacking = max(_SHORTEST - (run.stop - run.start) + 1, 0) // 2
        built[max(run.start - lacking, 0) : run.stop + lacking] = True
    built |= ndimage.binary_closing(built, np.ones(_SHORTEST))
    runs = (run for (run,) in ndimage.find_objects(ndimage.label(built & may)[0]))
    return (run for run in runs if wanted[run].any())


def _row(start: float, end: float, heights: Array, limits: Limits) -> Structure:
    prices, route = limits.structures, limits.line.route
    assert prices and route
    extent = f"from {picket(start, 0)} to {picket(end, 0)}"
    if heights[0] < 0:
        row = f"tunnel {extent} {{ rock = {rail_text.name(prices.rock or '')} }}"
        doubt = None if route.tunnel_rock else _("the rock is not known: this is the dearest")
    else:
        cost = rail_text.quantity(round(_PIECE * prices.per_metre(heights).sum()), "kUAH")
        source = rail_text.text(_("its length and heights, by the prices of short bridges"))
        basis = "" if route.viaduct_cost else f" {{ source = {source}; basis = estimated }}"
        row, doubt = f"bridge {extent} {{ cost = {cost}{basis} }}", None
    return Structure(
        start, end, heights[0] < 0, f"{row}  {rail_text.comment(doubt)}" if doubt else row
    )
