"""Where lines from the two stations meet, a corridor is found. The best unlike ones are kept."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railspec.core.i18n import _, amount
from railspec.model.terrain import Array
from railspec.tools.fit.profile_text import Progress
from railspec.tools.trace.cells import Cells, steps
from railspec.tools.trace.polylines import crosses_itself, evenly
from railspec.tools.trace.problem import Problem
from railspec.tools.trace.search import Search, Tips
from railspec.tools.trace.survey import Survey

_DEAREST = 1.7
"""Times the best. A dearer corridor is no variant."""
_ENOUGH_TIPS, _MOST_TRIED = 700_000, 1500
_FOR_A_HINT, _COARSE, _FINEST = 400_000, 1_000_000, 3_000_000
"""The tips at which a search that has found nothing gives up."""
_AFTER_MEETING = 1.4
"""Times the tips at the first meeting: other ways of nearly its cost are found soon after it."""
_EXPECTED_SHARE = 0.7
"""The share of the last search's cost that a finer one expects."""
_SAMPLES = 60


class Corridor(NamedTuple):
    places: Array
    elevations: Array
    cost: float = 0


class Findings(NamedTuple):
    corridors: list[Corridor]
    """Those of the finest search first, from its cheapest."""
    nearest: Sequence[Tips]
    """For each station, where its lines came nearest to the other; no tip, if none began."""
    barrier: Array
    """As in a survey. Where there is one, nothing is searched."""


def find_corridors(problem: Problem, count: int, progress: Progress) -> Findings:
    """Each search is finer than the last, over less land. What an earlier one found is kept.

    With a count of 1, only a hint is wanted, and each search soon gives up.
    """
    survey, found, nearest = Survey.of(problem), list[Corridor](), list[Tips]()
    levels = [] if survey.barrier.size else steps(problem, survey)
    for step in levels:
        sizes = {"grade": amount(problem.grade, "‰"), "step": amount(step, "m", 0)}
        progress(_("searching for corridors at {grade}, in steps of {step}", **sizes))
        cells = Cells.of(survey, step, [it.places for it in found[:1]])
        # In mountains the length says little of the cost, and the searches would never meet.
        rate = max(
            problem.metre_cost, _EXPECTED_SHARE * found[0].cost / problem.distance if found else 0
        )
        searches = Search(problem, cells, rate), Search(problem.reversed(), cells, rate)
        most = _FOR_A_HINT if count == 1 else _FINEST if step == levels[-1] else _COARSE
        found = _grow_until_met(*searches, count, most) + found
        nearest = [search.nearest() for search in searches]
    return Findings(found, nearest, survey.barrier)


def _grow_until_met(forward: Search, backward: Search, count: int, most: float) -> list[Corridor]:
    """They grow until they have met and have tips enough for that count, or have the most."""
    best, growing = math.inf, [(forward, backward), (backward, forward)]
    while growing and (tips := forward.count + backward.count) < most:
        own, other = growing.pop(0)
        if (new := own.grow(_DEAREST * best)) is not None:
            met = _meetings(own, other, new)[2].min(initial=math.inf)
            if met < best == math.inf:
                most = max(_ENOUGH_TIPS, _AFTER_MEETING * tips) * (count > 1)
            best = min(best, met)
            growing.append((own, other))
        elif best == math.inf and own.count > 1000:
            return []  # it has been wherever it can go
    near, far, costs = _meetings(forward, backward, forward.best[forward.best > 0])
    order = costs.argsort(kind="stable")
    order = order[costs[order] <= _DEAREST * best]
    # One for each cell of the land is enough.
    spots = (forward.tips.place[near[order]] / forward.cells.step).round()
    order = order[np.sort(np.unique(spots, return_index=True)[1])]
    found: list[Corridor] = []
    for n in order[:_MOST_TRIED]:
        halves = zip(forward.way_to(near[n]), backward.way_to(far[n]), strict=True)
        way, elevations = (np.append(out, back[-2::-1]) for out, back in halves)
        if is_unlike(way, [it.places for it in found], forward.problem) and not crosses_itself(way):
            found.append(Corridor(way, elevations, costs[n]))
            if len(found) == count:
                break
    return found


def _meetings(own: Search, other: Search, tips: Array) -> tuple[Array, Array, Array]:
    """These tips, those that face them, and the cost of each whole line."""
    problem = own.problem
    # In a tunnel or on a viaduct, tips of one state may be far apart in height.
    tips = tips[abs(own.tips.height[tips]) <= problem.height]
    facing = other.best[own.states(own.tips.pick(tips), facing=True)]
    tips, facing = tips[facing > 0], facing[facing > 0]
    near, far = own.tips.pick(tips), other.tips.pick(facing)
    gap = (far.place - near.place) * np.exp(-1j * near.heading)
    # What the joint lacks in height, the line must make up in length.
    length = np.maximum(gap.real, 1.5 * abs(far.elevation - near.elevation) / problem.grade * 1000)
    costs = near.cost + far.cost + problem.metre_cost * (length + abs(gap.imag))
    clear = problem.land.clearance(near.place) + problem.land.clearance(far.place) > abs(gap)
    return tips[clear], facing[clear], costs[clear]


def is_unlike(way: Array, others: Sequence[Array], problem: Problem) -> bool:
    """A third of it lies well away from each of the others."""
    apart, own = max(500, problem.distance / 20), evenly(way, _SAMPLES)[:, None]
    return all(
        (abs(own - evenly(other, 4 * _SAMPLES)).min(axis=1) > apart).mean() >= 1 / 3
        for other in others
    )
