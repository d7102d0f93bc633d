"""The closed-form formulas of local work."""

from railspec.core.expressions import Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis, Provenance
from railspec.engine.sources import COURSE_WORK

MANUALS = Provenance("teaching manuals on operations", Basis.QUOTED)

n_max = Symbol("n_max", "", N_("wagons on the heaviest stretch"))
m = Symbol("m", "", N_("most wagons in a train"))
length = Symbol("l", "km", N_("length of the stretch"))
V = Symbol("V", "km/h", N_("running speed"))
N1 = Symbol("N_1", "", N_("wagons that leave the first yard"))
N2 = Symbol("N_2", "", N_("wagons that reach the last yard"))
N3 = Symbol("N_3", "", N_("wagons that leave the last yard"))
N4 = Symbol("N_4", "", N_("wagons that reach the first yard"))
B = Symbol("B", "h", N_("wagon-hours of standing"))
n_l = Symbol("n_l", "", N_("local wagons"))
U_l = Symbol("U_l", "", N_("wagons loaded"))
U_u = Symbol("U_u", "", N_("wagons unloaded"))

Q_max = Symbol("Q_max", "t", N_("mass of the wagons on the heaviest stretch"))
Q = Symbol("Q", "t", N_("mass of the train's consist"))
l_u = Symbol("l_u", "m", N_("useful length of station tracks"))
l_l = Symbol("l_l", "m", N_("length of the locomotive"))
l_w = Symbol("l_w", "m", N_("length of a wagon"))
allowance = Symbol("Δl", "m", N_("allowance for inexact stopping"))
m_l = Symbol("m_l", "", N_("wagons that fit the tracks"))

TRAINS = Formula(Symbol("N", "", N_("pickup trains by count")), n_max / m)
FITTING_WAGONS = Formula(m_l, (l_u - allowance - l_l) / l_w)
TRAINS_BY_LENGTH = Formula(Symbol("N", "", N_("pickup trains by length")), n_max / m_l)
TRAINS_BY_MASS = Formula(Symbol("N", "", N_("pickup trains by mass")), Q_max / Q)
RUNNING_TIME = Formula(Symbol("t", "min", N_("running time")), 60 * length / V)
FIRST_EXCHANGE = Formula(Symbol("N_a", "", N_("exchange at the first yard")), N1 + N4)
LAST_EXCHANGE = Formula(Symbol("N_b", "", N_("exchange at the last yard")), N2 + N3)
MEAN_IDLE = Formula(Symbol("t_l", "h", N_("mean idle time of a local wagon")), B / n_l)
IDLE_PER_OPERATION = Formula(Symbol("t_o", "h", N_("idle time per operation")), B / (U_l + U_u))
DOUBLE_OPERATIONS = Formula(Symbol("k", "", N_("factor of double operations")), (U_l + U_u) / n_l)

# ---- Block trains

U = Symbol("U", "", N_("wagons a day in the flow"))
e = Symbol("e", "UAH/h", N_("cost of a wagon-hour"))
e_l = Symbol("e_l", "UAH/h", N_("cost of a locomotive-hour"))
t_b = Symbol("t_b", "h", N_("idle time in a block train, at loading and at unloading"))
t_p = Symbol("t_p", "h", N_("idle time otherwise"))
t_s = Symbol("t_s", "h", N_("shunting saved"))
t_y = Symbol("t_y", "h", N_("time saved at each yard that is passed"))
t_j = Symbol("t_j", "h", N_("time of a joining"))
U_j = Symbol("U_j", "", N_("wagons a day loaded before each joining"))
L = Symbol("L", "km", N_("way that the wagons would go in pickup trains"))
V_p = Symbol("V_p", "km/h", N_("sectional speed of pickup trains"))
V_b = Symbol("V_b", "km/h", N_("sectional speed of block trains"))
E_j = Symbol("E_j", "UAH", N_("daily cost of joining the groups"))
m_b = Symbol("m_b", "", N_("wagons in a block train"))
days = Symbol("D", "", N_("days in the month"))
m_g = Symbol("m_g", "", N_("wagons in the group"))
t_f = Symbol("t_f", "h", N_("time to load one frontful"))
l_f = Symbol("l_f", "m", N_("length of the loading front"))
U_all = Symbol("U_0", "", N_("all wagons loaded a day"))

EXTRA_COST = Formula(Symbol("E_c", "UAH", N_("daily extra cost")), U * e * Sum(t_b - t_p - t_s))
JOINING_COST = Formula(E_j, Sum(t_j * (e * U_j + e_l)))
SAVING = Formula(
    Symbol("E_s", "UAH", N_("daily saving")), U * e * (Sum(t_y) + L * (1 / V_p - 1 / V_b))
)
STEPPED_SAVING = Formula(SAVING.result, SAVING.body - E_j)
PER_MONTH = Formula(Symbol("N_m", "", N_("trains a month, before rounding down")), U * days / m_b)
LOADING_TIME = Formula(Symbol("T", "h", N_("loading time")), m_g * l_w * t_f / l_f)
ROUTED_SHARE = Formula(Symbol("r", "%", N_("routed share of the loading")), 100 * Sum(U) / U_all)

# ---- The graph

train_km = Symbol("ΣNL", "km", N_("train-kilometres"))
on_the_way = Symbol("ΣNT", "h", N_("train-hours on the way"))
in_motion = Symbol("ΣNT_m", "h", N_("train-hours in motion"))
at_yards = Symbol("ΣMT_y", "h", N_("locomotive-hours at the yards"))
V_sec = Symbol("V_sec", "km/h", N_("sectional speed"), 1)
V_tech = Symbol("V_t", "km/h", N_("technical speed"), 1)
fleet = Symbol("M", "", N_("fleet of locomotives"))

SECTIONAL_SPEED = Formula(V_sec, train_km / on_the_way, COURSE_WORK)
TECHNICAL_SPEED = Formula(V_tech, train_km / in_motion, COURSE_WORK)
SPEED_RATIO = Formula(Symbol("β", "", N_("ratio of the speeds"), 2), V_sec / V_tech, COURSE_WORK)
FLEET = Formula(fleet, (on_the_way + at_yards) / 24, COURSE_WORK)
DAILY_RUN = Formula(
    Symbol("S_d", "km", N_("daily run of a locomotive")), train_km / fleet, COURSE_WORK
)
