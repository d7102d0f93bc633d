"""What curves take off the ruling grade, in ‰."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from railspec.engine.alignment.plan import turned
from railspec.engine.alignment.results import PlanCurve
from railspec.engine.profile.element_curves import ElementCurve
from railspec.model import symbols
from railspec.norms.design import Design


def easing_on(design: Design, index: int) -> float:
    """Of one element, counted from 0."""
    return _eased(design, design.result.bends[index], partial(_angle_under_train, design, index))


def easing_near(design: Design, curve: PlanCurve) -> float:
    """Of one curve, with any other curve that one train can stand on."""
    train, curves = design.train_length or 0, design.result.curves
    near = [c for c in curves if c.start - train < curve.end and curve.start < c.end + train]
    bends = [ElementCurve(c.radius, c.length, c.length, c.angle) for c in near]
    return _eased(design, bends, partial(_greatest_turn, near))


def _eased(
    design: Design, bends: Sequence[ElementCurve], turn_under: Callable[[float], float]
) -> float:
    long, short = design.limit("long_curve_easing"), design.limit("short_curve_easing")
    train = design.train_length or 0
    covered = [bend for bend in bends if short and train > bend.whole_length]
    easings = [long.value({symbols.RADIUS: b.radius}) for b in bends if long and b not in covered]
    if short and covered:
        angle = max(bend.whole_angle for bend in covered)
        if len(bends) > 1:
            angle = max(angle, turn_under(train))
        easings.append(short.value({symbols.ANGLE: angle, symbols.TRAIN_LENGTH: train}))
    return float(max(easings, default=0.0))


def _angle_under_train(design: Design, index: int, train: float) -> float:
    """The most that an element's curves turn within one train's length, in degrees."""
    start, end = design.line.breaks[index : index + 2]
    if plan := design.result.plan:
        return _greatest_turn([c for c in plan.curves if c.start < end and start < c.end], train)
    # A row does not say where its curves lie, so they are spread as in the reduced grade.
    whole = sum(bend.whole_angle for bend in design.result.bends[index])
    return whole * min(1, train / (end - start))


def _greatest_turn(curves: Sequence[PlanCurve], train: float) -> float:
    # The angle can peak only while an end of the train is where the curvature changes.
    ramps = [ends for c in curves for ends in ((c.start, c.circle_start), (c.circle_end, c.end))]
    places = np.concatenate([np.linspace(start, end, 21) for start, end in ramps])
    tails = np.append(places, places - train)
    return math.degrees(np.max(sum(turned(c, tails + train) - turned(c, tails) for c in curves)))
