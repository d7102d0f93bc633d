"""The formulas of capacity, and of station intervals."""

from railspec.core.expressions import Constant, Expression, Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis, Provenance
from railspec.engine.sources import COURSE_WORK

RECALLED = Provenance("", Basis.RECALLED)

n_f = Symbol("n_f", "", N_("pairs of freight trains"))
n_p = Symbol("n_p", "", N_("pairs of passenger trains"))
n_s = Symbol("n_pk", "", N_("pairs of pickup trains"))
n_q = Symbol("n_q", "", N_("pairs of fast freight trains"))
e_p = Symbol("ε_p", "", N_("paths that a passenger train takes"))
e_s = Symbol("ε_s", "", N_("paths that a pickup train takes"))
e_q = Symbol("ε_q", "", N_("paths that a fast freight train takes"))
use = Symbol("k", "", N_("share of capacity that may be used"))
n = Symbol("n", "", N_("pairs a day that are needed"))
available = Symbol("n_av", "", N_("pairs a day that are available"))
whole_pairs = Symbol("N", "", N_("available pairs, rounded down"))

T = Symbol("T", "min", N_("period of the graph"))
t_odd = Symbol("t′", "min", N_("odd running time"))
t_even = Symbol("t″", "min", N_("even running time"))
t_longest = Symbol("t_max", "min", N_("longest running time"))
tau = Symbol("τ", "min", N_("time of the crossings"))
t_s = Symbol("t_ss", "min", N_("time of the starts and stops"))
headway = Symbol("I", "min", N_("headway"))
crossing = Symbol("τ_c", "min", N_("crossing interval"))
arrivals = Symbol("τ_a", "min", N_("interval between opposing arrivals"))
following = Symbol("τ_f", "min", N_("interval between following trains"))
to_start = Symbol("t_st", "min", N_("time added for a start"))
to_stop = Symbol("t_sp", "min", N_("time added for a stop"))
maintenance = Symbol("t_w", "min", N_("time for maintenance"))
reliability = Symbol("α_r", "", N_("factor of reliability"))
packets = Symbol("α_k", "", N_("share of trains in packets"))

G = Symbol("Γ", "Mt/year", N_("net traffic out"))
eta = Symbol("η", "", N_("net share of the consist's mass"))
mass = Symbol("Q", "t", N_("mass of the consist"))
PAIRS_FOR_TRAFFIC = Formula(
    Symbol("n_t", "", N_("pairs a day that carry the traffic")), 1000000 * G / (365 * eta * mass)
)

WHOLE_DAY = Constant(1440)
WORKING_DAY = (1440 - maintenance) * reliability
ALLOWED_TIME = Symbol("t_a", "min", N_("allowed time of a pair"))
ALLOWED_PERIOD = Symbol("I_a", "min", N_("allowed headway"))

LUMPED_PERIOD = Formula(T, t_odd + t_even + tau + t_s)
FOLLOWING_PERIOD = Formula(T, t_longest + following, COURSE_WORK)
USED_SHARE = Formula(
    Symbol("γ_u", "%", N_("share of the capacity that is used")),
    100 * use * n / available,
    COURSE_WORK,
)
RESERVE = Formula(Symbol("Δn", "", N_("reserve of capacity, in pairs")), available - n, COURSE_WORK)
FREIGHT_PATHS = Symbol("n_fr", "", N_("pairs left for freight trains"))


def available_pairs(day: Expression, in_packets: bool) -> Formula:
    if in_packets:
        return Formula(available, 2 * day / ((2 - packets) * T + 2 * headway * packets), RECALLED)
    return Formula(available, day / T, None if day is WHOLE_DAY else COURSE_WORK)


def allowed_period(day: Expression, in_packets: bool) -> Expression:
    """At which the available pairs are just those that are needed."""
    return (2 * day / n - 2 * headway * packets) / (2 - packets) if in_packets else day / n


# ---- Station intervals. 0.06 turns metres over km/h into minutes.

operation = Symbol("t_op", "min", N_("time of an operation"))
train_length = Symbol("l_tr", "m", N_("length of the train"))
block = Symbol("l_bl", "m", N_("length of a block"))
approach = Symbol("l_ap", "m", N_("length of the approach block"))
entry = Symbol("l_en", "m", N_("distance from the entry signal to the station's axis"))
speed = Symbol("V", "km/h", N_("mean speed"))
_APPROACHING = Sum(operation) + Constant(0.06) * (train_length / 2 + approach + entry) / speed

INTERVALS = {
    "arrival_interval": Formula(arrivals, _APPROACHING, RECALLED),
    "crossing_interval": Formula(crossing, Sum(operation), RECALLED),
    "following_interval": Formula(following, _APPROACHING, COURSE_WORK),
    "headway": Formula(headway, Constant(0.06) * (Sum(block) + train_length) / speed, COURSE_WORK),
}
