"""How the figures are found that no one formula gives, and what they rest on."""

from collections.abc import Mapping
from typing import NamedTuple

from railspec.core.expressions import Symbol
from railspec.core.i18n import N_
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.profile.results import Direction, Grade
from railspec.engine.traction import formulas as f
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.model import symbols


class Method(NamedTuple):
    description: str
    paths: str = ""
    """From the block, parted by spaces."""


_ALL_LOCOMOTIVES = N_("that of one locomotive, times their number")
_INTEGRATED = Method(
    N_("by integrating the equation of motion along the line, under its speed limits"),
    "running_line.profile running_line.speed_limit running_line.limits stops "
    "train.top_speed train.locomotive.tractive_effort train.mass",
)
_OF_THE_RULING = N_("the reduced grade of the ruling element")
_RULING_ELEMENT = Method(
    N_("the climb marked `ruling`; or else that with the greatest reduced grade × length"),
    "profile",
)
_BY_VALUE = Method(
    N_("by the variants' net present values; with no revenue, by their reduced costs"),
    "variants.net_present_value variants.reduced_cost",
)
_OVER_ELEMENTS = Method(N_("summed over the elements"), "profile")

OF_SYMBOLS: Mapping[Symbol, Method] = {
    f.F_r: Method(_ALL_LOCOMOTIVES, "locomotive.rated_force locomotive_count"),
    f.F_full: Method(_ALL_LOCOMOTIVES, "locomotive.rated_force locomotive_count"),
    f.F_s: Method(_ALL_LOCOMOTIVES, "locomotive.starting_force locomotive_count"),
    f.P: Method(_ALL_LOCOMOTIVES, "locomotive.mass locomotive_count"),
    f.l_l: Method(_ALL_LOCOMOTIVES, "locomotive.length locomotive_count"),
    f.g: Method(N_("as the method has it"), "method.gravity"),
    f.axles: Method(N_("as the wagon has them"), "wagons.wagon.axles"),
    f.alpha: Method(N_("the share of its row"), "wagons.amount"),
    f.gamma: Method(N_("the share of its row"), "wagons.amount"),
    symbols.LOAD: Method(N_("as the row or the wagon gives it; otherwise all"), "wagons.load"),
    f.n: Method(N_("as counted, or by the mass of the consist"), "wagon_counts"),
}

OF_RESULTS: Mapping[tuple[type, str], Method] = {
    (TrainResult, "mass"): Method(
        N_("the rating in the method's steps, or less if starting or a momentum grade demands it"),
        "rated_mass starting_mass method.mass_step momentum_element",
    ),
    (TrainResult, "wagon_counts"): Method(
        N_("as counted, or each row's share of the mass in whole wagons"), "mass wagons.amount"
    ),
    (TrainResult, "counted_mass"): Method(N_("summed over the rows"), "wagon_counts"),
    (TrainResult, "wagon_count"): Method(N_("summed over the rows"), "wagon_counts"),
    (TrainResult, "starting_grade"): Method(N_("that of the steepest station"), "line.profile"),
    (LineResult, "ruling_grade"): Method(_OF_THE_RULING, "ruling_element"),
    (Direction, "ruling_grade"): Method(_OF_THE_RULING, "backward.ruling_element"),
    (LineResult, "ruling_element"): _RULING_ELEMENT,
    (Direction, "ruling_element"): _RULING_ELEMENT,
    (LineResult, "category"): Method(N_("by the norms, for this traffic"), "traffic norms"),
    (Grade, "reduced_grade"): Method(N_("the grade, and that equivalent to the curves"), "profile"),
    (RunResult, "total_time"): Method(N_("the running time and the stops"), "running_time dwell"),
    (RunResult, "greatest_overheat"): Method(
        N_("by integrating the motors' heating over the curve of their current"),
        "running_time train.locomotive.motor_heating train.locomotive.heating_time",
    ),
    (ComparisonResult, "best"): _BY_VALUE,
    (ComparisonResult, "margin"): _BY_VALUE,
    **{(LineResult, name): _OVER_ELEMENTS for name in ("length", "height_climbed", "total_angle")},
    **{
        (RunResult, name): _INTEGRATED
        for name in ("running_time", "greatest_speed", "work", "braking_work", "resistance_work")
    },
}

OTHERWISE = Method(N_("this has no formula of its own; the report shows how it is found"))
