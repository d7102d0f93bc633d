"""Finds the price of time at which the best plan arrives on time.

One price serves the whole run, so a margin goes to the stretches where it saves the most. Plans
change by leaps, so the last step joins a plan that is a little early to one that is a little late.
"""

import math
from typing import NamedTuple

import numpy as np

from railspec.engine.traction.economical.programme import Programme
from railspec.engine.traction.motion import POWER
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_curve import drive_again
from railspec.engine.traction.trajectory import Plan, Trajectory

_EXACT = 0.02
_NEAR = 0.02
"""Two plans are near enough to be joined when their times differ by this share of the margin."""
_SLOWEST = 0.3
"""The share of its mean speed below which a train is not let drift."""
_MOST_PRICES, _MOST_JOINS = 12, 40
_STRIDE = 1.2
_LISTED = (2.6, 1.6, 0.8, -0.5, -1.0)
"""The levels of the runs that are listed beside the chosen one, from its own."""


class _Trial(NamedTuple):
    level: float
    plan: Plan
    trace: Trajectory

    @property
    def seconds(self) -> float:
        return math.inf if self.trace.halt else float(self.trace.times[-1])


class Planner:
    def __init__(
        self, journey: Journey, quickest: Trajectory, regenerates: bool, seconds: float
    ) -> None:
        self._journey, self._regenerates, self._target = journey, regenerates, seconds
        self._quickest = _Trial(math.inf, Plan(np.zeros(1), np.array([POWER])), quickest)
        self._level = 3.0

    def _programme(self) -> Programme:
        slowest = _SLOWEST * 3.6 * self._journey.length / max(self._target, self._quickest.seconds)
        return Programme(self._quickest.trace, self._regenerates, slowest)

    def _drive(self, level: float, plan: Plan) -> _Trial:
        return _Trial(level, plan, drive_again(self._journey, self._quickest.trace, plan))

    def _try(self, programme: Programme, level: float) -> _Trial:
        """The price grows fast with the level, and falls below nil for a train that must dawdle."""
        price = 0.2 * math.sinh(level) * programme.whole / self._quickest.seconds
        return self._drive(level, programme.plan(price))

    def run_on_time(self) -> Trajectory:
        """Or the nearest to it that there is."""
        early, target = self._quickest, self._target
        if (margin := target - early.seconds) <= _EXACT:
            return early.trace
        programme, late = self._programme(), None
        level = min(0.4 - 0.8 * math.log(margin / early.seconds), 8)
        for _ in range(_MOST_PRICES):
            trial = self._try(programme, level)
            early, late = (trial, late) if trial.seconds <= target else (early, trial)
            if late is None:
                level -= _STRIDE
            elif late.seconds - early.seconds < _NEAR * margin or early.level - late.level < 0.04:
                break
            elif math.isinf(early.level):
                level += _STRIDE
            else:
                # Aim a little past the target, so as to close in from both sides.
                aim = target + math.copysign(_NEAR * margin / 3, target - trial.seconds)
                share = self._share(aim, early.seconds, late.seconds)
                level = early.level + min(max(share, 0.1), 0.9) * (late.level - early.level)
        self._level = (late or early).level
        return (self._joined(early, late) if late else early).trace

    def _share(self, aim: float, early: float, late: float) -> float:
        """How far the aim lies from the one to the other. The margin falls about exponentially."""
        aim, early, late = (
            math.log(max(it - self._quickest.seconds, _EXACT)) for it in (aim, early, late)
        )
        return (aim - early) / (late - early) if early < late < math.inf else 0.5

    def _joined(self, early: _Trial, late: _Trial) -> _Trial:
        """The early plan up to some place, and the late one from there."""
        first, second = early.plan, late.plan
        near, far = 0.0, self._journey.length
        for attempt in range(_MOST_JOINS):
            over, under = late.seconds - self._target, self._target - early.seconds
            if min(over, under) <= _EXACT:
                break
            share = over / (over + under) if attempt % 2 and math.isfinite(over) else 0.5
            place = near + share * (far - near)
            kept, taken = first.starts < place, second.starts.searchsorted(place, "right") - 1
            starts = np.concatenate([first.starts[kept], [place], second.starts[taken + 1 :]])
            trial = self._drive(
                0, Plan(starts, np.append(first.drives[kept], second.drives[taken:]))
            )
            if trial.seconds <= self._target:
                early, far = trial, place
            else:
                late, near = trial, place
        return min(early, late, key=lambda it: abs(it.seconds - self._target))

    def runs_around(self, chosen: Trajectory) -> list[Trajectory]:
        """For the curve of energy against time: the quickest, the chosen, and some others."""
        programme = self._programme()
        levels = {max(self._level + it, min(self._level, 0.15)) for it in _LISTED}
        runs = [self._quickest.trace, *[chosen] * (chosen is not self._quickest.trace)]
        for trial in (self._try(programme, level) for level in sorted(levels)):
            apart = all(abs(trial.seconds / it.times[-1] - 1) > 0.002 for it in runs)
            if apart and trial.seconds < 2 * chosen.times[-1]:
                runs.append(trial.trace)
        return sorted(runs, key=lambda it: it.minutes)
