"""The closed-form formulas of the traction calculation."""

from railspec.core.expressions import Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.model import symbols

V = symbols.SPEED
g = Symbol("g", "m/s²", N_("acceleration of gravity"), 2)
P = Symbol("P", "t", N_("mass of the locomotives"))
Q = Symbol("Q", "t", N_("mass of the consist"))
i = Symbol("i", "‰", N_("grade"))

# ---- The consist

q = symbols.GROSS_MASS.result
q_t = symbols.TARE
axles = Symbol("m", "", N_("axles of a wagon"))
alpha = Symbol("α", "", N_("share by mass"))
gamma = Symbol("γ", "", N_("share by count"))
gammas = Symbol("γ_j", "", N_("share by count of each kind"))
masses = Symbol("q_j", "t", N_("gross mass of each kind"))
n = Symbol("n", "", N_("number of wagons"))
l_w = Symbol("l", "m", N_("length of a wagon"))
l_l = Symbol("l_l", "m", N_("length of the locomotives"))
l_t = symbols.TRAIN_LENGTH
allowance = Symbol("Δl", "m", N_("allowance for inexact stopping"))


AXLE_LOAD = Formula(symbols.AXLE_LOAD, q / axles)
SHARE_BY_MASS = Formula(alpha, gamma * q / Sum(gammas * masses))
COUNTED_MASS = Formula(Q, Sum(n * q))
WAGON_COUNT = Formula(n, alpha * Q / q)
LENGTH = Formula(l_t, Sum(n * l_w) + l_l)
NEEDED_TRACK = Formula(Symbol("l_n", "m", N_("track that the train needs")), l_t + allowance)
NET_MASS = Formula(Symbol("Q_n", "t", N_("net mass")), Sum(n * (q - q_t)))

# ---- Rated mass and starting

w = symbols.WAGON_RESISTANCE
w1 = symbols.POWER_RESISTANCE
wx = symbols.COASTING_RESISTANCE
w2 = Symbol("w″", "N/kN", N_("basic resistance of the consist"))
w_start = Symbol("w″_s", "N/kN", N_("starting resistance of the consist"))
F_full = Symbol("F_0", "N", N_("rated force without the reserve"))
reserve = Symbol("k", "%", N_("reserve of force"))
F_r = Symbol("F_r", "N", N_("rated tractive force"))
F_s = Symbol("F_s", "N", N_("tractive force at starting"))
i_r = Symbol("i_p", "‰", N_("ruling grade, with its curve"))
i_s = Symbol("i_s", "‰", N_("grade on which the train starts"))

CONSIST_RESISTANCE = Formula(w2, Sum(alpha * w))
RULING_GRADE = Formula(i_r, i + symbols.CURVE_RESISTANCE)
RESERVED_FORCE = Formula(F_r, F_full * (1 - reserve / 100))
RATED_MASS = Formula(
    Symbol("Q_r", "t", N_("rated mass")), (F_r - P * g * (w1 + i_r)) / (g * (w2 + i_r))
)
P_1 = symbols.LOCOMOTIVE_MASS
m_l = Symbol("m_lc", "", N_("axles of a locomotive"))
TAKEN_AS_LOCOMOTIVE = N_("starting resistance, taken to be the locomotive's for the whole train")
LOCOMOTIVE_AXLE_LOAD = Formula(symbols.AXLE_LOAD, P_1 / m_l)
STARTING_RESISTANCE = Formula(w_start, Sum(alpha * symbols.STARTING_RESISTANCE))
STARTING_MASS = Formula(Symbol("Q_s", "t", N_("starting mass")), F_s / (g * (w_start + i_s)) - P)

P_j = Symbol("P_j", "t", N_("mass of the locomotives of each series"))
w1_j = Symbol("w′_j", "N/kN", N_("basic resistance of each series"))
MEAN_POWER_RESISTANCE = Formula(w1, Sum(P_j * w1_j) / Sum(P_j))
MEAN_COASTING_RESISTANCE = Formula(wx, MEAN_POWER_RESISTANCE.body)
F_j = Symbol("F_j", "N", N_("tractive force of each series at the higher rated speed"))
JOINT_FORCE = Formula(F_r, Sum(F_j))
k_t = Symbol("k_t", "", N_("factor for frost"), 3)

# ---- Specific forces

F = Symbol("F", "N", N_("tractive force"))
K = Symbol("K", "kN", N_("force of the shoes on an axle"))
braked = Symbol("n_a", "", N_("braked axles"))
theta = Symbol("θ", "", N_("brake ratio"))
phi = symbols.FRICTION
w0 = Symbol("w_0", "N/kN", N_("basic resistance of the train under power"))
w0x = Symbol("w_0x", "N/kN", N_("basic resistance of the coasting train"))
b = Symbol("b", "N/kN", N_("specific force of the shoes"))
service = Symbol("k_s", "", N_("share of the shoes' force in service braking"))

TRAIN_RESISTANCE = Formula(w0, (P * w1 + Q * w2) / (P + Q))
TRACTION = Formula(Symbol("r", "N/kN", N_("specific accelerating force")), F / ((P + Q) * g) - w0)
COASTING = Formula(w0x, (P * wx + Q * w2) / (P + Q))
BRAKE_RATIO = Formula(theta, Sum(braked * K) / ((P + Q) * g))
sigma = Symbol("σ", "", N_("share of braked axles"))
BRAKE_RATIO_OF_SHARE = Formula(theta, Sum(sigma * braked * K) / ((P + Q) * g))
CONSIST_BRAKE_RATIO = Formula(theta, Sum(braked * K) / (Q * g))
CONSIST_BRAKE_RATIO_OF_SHARE = Formula(theta, Sum(sigma * braked * K) / (Q * g))
K_t = Symbol("K_t", "tf", N_("force of the cast-iron shoes on an axle"))
_PROVISION = Symbol("K_100", "tf", N_("force of the shoes for each 100 t of the consist"), 1)
PROVISION = Formula(_PROVISION, 100 * sigma * Sum(braked * K_t) / Q)
PROVISION_BY_RATIO = Formula(_PROVISION, 100 * theta)
SHOES = Formula(b, 1000 * Sum(phi * theta))
SERVICE_BRAKING = Formula(Symbol("r_s", "N/kN", N_("force in service braking")), service * b + w0x)
EMERGENCY_BRAKING = Formula(Symbol("r_e", "N/kN", N_("force in emergency braking")), b + w0x)

# ---- Motion and braking

rotating = Symbol("ρ", "", N_("rotating-mass factor"))
A = Symbol("A", "s", N_("preparation time on the level"))
B = Symbol("B", "s", N_("factor of the grade"))
t_p = Symbol("t_p", "s", N_("time to prepare the brakes"))
S_p = Symbol("S_p", "m", N_("preparation distance"))
S_b = Symbol("S_b", "m", N_("braking distance, integrated over speed"))

# One N/kN gives g / 1000 m/s², and there are 3.6 × 3600 km/h per hour in one m/s².
ACCELERATION = Formula(
    Symbol("ζ", "km/h²", N_("acceleration for one N/kN")), 3.6 * (3600 * g) / (1000 * rotating)
)
PREPARATION_TIME = Formula(t_p, A - B * i / b)
PREPARATION_DISTANCE = Formula(S_p, V * t_p / 3.6)
V_1 = Symbol("V_1", "km/h", N_("speed at the start of a step"))
V_2 = Symbol("V_2", "km/h", N_("speed at the end of the step"))
r_m = Symbol("r_m", "N/kN", N_("specific force at its mean speed"))
k_z = Symbol("k_ζ", "", N_("factor equal to 500 / ζ"))
STEP_DISTANCE = Formula(
    Symbol("ΔS", "m", N_("distance of a step")), k_z * (V_2**2 - V_1**2) / (r_m - i)
)
STOPPING_DISTANCE = Formula(Symbol("S", "m", N_("stopping distance")), S_p + S_b)

# ---- A run's totals

L = Symbol("L", "km", N_("length of the run"))
T = Symbol("T", "min", N_("running time"))
T_d = Symbol("T_d", "min", N_("time at the stops"))
T_i = Symbol("T_i", "min", N_("time without power"))
W = Symbol("W", "kWh", N_("work at the wheel"))
eta = Symbol("η", "", N_("efficiency"))
e = Symbol("e", "kg/kWh", N_("fuel for a kilowatt-hour at the wheel"))
e_i = Symbol("e_i", "kg/h", N_("fuel of one idling section"))
sections = Symbol("n_s", "", N_("sections"))
E = Symbol("E", "kWh", N_("energy"))
G = Symbol("G", "kg", N_("fuel"))

TECHNICAL_SPEED = Formula(Symbol("V_t", "km/h", N_("technical speed")), 60 * L / T)
SECTIONAL_SPEED = Formula(Symbol("V_s", "km/h", N_("sectional speed")), 60 * L / (T + T_d))
FUEL = Formula(G, e * W + sections * e_i * T_i / 60)
U = Symbol("U", "V", N_("voltage of the contact line"))
charge = Symbol("ΣIΔt", "A·min", N_("current times time, summed over the run"), 0)
returned_charge = Symbol("ΣI_rΔt", "A·min", N_("returned current times time"), 0)
N_o = Symbol("N_o", "kW", N_("power for own needs"))
T_o = Symbol("T_o", "min", N_("time in the train, stops included"))
W_r = Symbol("W_r", "kWh", N_("work of regenerative braking"))
eta_r = Symbol("η_r", "", N_("efficiency of regeneration"))
E_t = Symbol("E_t", "kWh", N_("energy for traction"), 1)
E_o = Symbol("E_o", "kWh", N_("energy for own needs"), 1)
E_r = Symbol("E_r", "kWh", N_("energy that regeneration returns"), 1)
G_j = Symbol("G_j", "kg", N_("fuel of each series"))

ENERGY_BY_CURRENT = Formula(E_t, U * charge / 60000)
ENERGY_BY_WORK = Formula(E_t, W / eta)
OWN_NEEDS = Formula(E_o, N_o * T_o / 60)
RETURNED_BY_CURRENT = Formula(E_r, U * returned_charge / 60000)
RETURNED_BY_WORK = Formula(E_r, eta_r * W_r)
TOTAL_FUEL = Formula(G, Sum(G_j))
SPECIFIC_ENERGY = Formula(
    Symbol("a", "kWh/10⁴ t·km gross", N_("specific energy")), 10000 * E / (Q * L)
)
SPECIFIC_FUEL = Formula(Symbol("a", "kg/10⁴ t·km gross", N_("specific fuel")), 10000 * G / (Q * L))
