"""The closed-form formulas of costs and of the comparison of variants."""

from railspec.core.expressions import Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_

# ---- Building

b = Symbol("b", "m", N_("formation that a siding adds"))
n_s = Symbol("n", "", N_("sidings"))
h = Symbol("h", "m", N_("mean working height of the site"))
l_s = Symbol("l", "m", N_("length of the site, less bridges and tunnels"))
V_m = Symbol("V_m", "m³", N_("volume of the main line"))
V_s = Symbol("V_st", "m³", N_("volume of the stations"))
V_r = Symbol("V_r", "m³", N_("that part of the whole volume which is in rock"))
k_v = Symbol("k_v", "", N_("factor for additional earthworks"))
k_r = Symbol("k_r", "", N_("factor for rock"))
a = Symbol("a", "UAH/m³", N_("price of earthworks"))
k = Symbol("k", "", N_("factor for all other costs"))
K_e = Symbol("K_e", "kUAH", N_("cost of earthworks"))
K_c = Symbol("K_c", "kUAH", N_("cost of structures"))
K_t = Symbol("K_t", "kUAH", N_("cost of track"))
K_l = Symbol("K_l", "kUAH", N_("cost of the works by the kilometre"))
K_s = Symbol("K_s", "kUAH", N_("cost of stations"))

STATION_VOLUME = Formula(V_s, Sum(b * n_s * h * l_s))
EARTHWORKS = Formula(K_e, (k_v * V_m + V_s) * a / 1000)
EARTHWORKS_WITH_ROCK = Formula(K_e, (k_v * V_m + V_s + (k_r - 1) * V_r) * a / 1000)
BUILDING = Formula(Symbol("K", "kUAH", N_("cost of building")), k * (K_e + K_c + K_t + K_l + K_s))

# ---- Operating

G_out = Symbol("Γ_1", "Mt/year", N_("net traffic out"))
G_back = Symbol("Γ_2", "Mt/year", N_("net traffic back"))
eta = Symbol("η", "", N_("net share of the consist's mass"))
Q = Symbol("Q", "t", N_("mass of the consist"))
Q_p = Symbol("Q_p", "t", N_("mass of a passenger train"))
mu_0 = Symbol("μ_0", "", N_("fixed share"))
mu_1 = Symbol("μ_1", "", N_("factor on the mass"))
mu = Symbol("μ", "", N_("a passenger train, in freight trains"))
n_p = Symbol("n_p", "", N_("passenger trains a day"))
N_f = Symbol("N_f", "", N_("freight trains a year"))
N = Symbol("N", "", N_("trains a year, with passenger ones counted in"))
L = Symbol("L", "km", N_("length of the line"))
H = Symbol("H", "m", N_("elevation of the end less that of the start"))
angles = Symbol("α", "°", N_("sum of the turning angles"))
L_b = Symbol("L_b", "km", N_("length of the braking descents"))
H_b = Symbol("H_b", "m", N_("height of the braking descents"))
angles_b = Symbol("α_b", "°", N_("turning angles on the braking descents"))
e = Symbol("e", "m/°", N_("height that a degree of curve equals"))
c_0 = Symbol("c_0", "UAH/km", N_("cost of a kilometre on the level"))
A = Symbol("A", "UAH/m", N_("cost of a metre climbed"))
B = Symbol("B", "UAH/m", N_("cost of a metre lost under the brakes"))
V = Symbol("V", "UAH/km", N_("saving on a kilometre of braking descent"))
c = Symbol("c", "UAH", N_("cost of one train, one way"))
k_s = Symbol("k_s", "", N_("cost of stops, as a share of running"))
C_r = Symbol("C_r", "kUAH/year", N_("cost of running"))
C_s = Symbol("C_s", "kUAH/year", N_("cost of stops"))
C_u = Symbol("C_u", "kUAH/year", N_("cost of upkeep"))

TRAINS_OUT = Formula(N_f, 1000000 * G_out / (eta * Q))
TRAINS_BACK = Formula(N_f, 1000000 / Q * (G_back + G_out * (1 / eta - 1)))
PASSENGER_SHARE = Formula(mu, mu_0 + mu_1 * Q_p / Q)
ALL_TRAINS = Formula(N, N_f + 365 * mu * n_p)
TRAIN_COST = Formula(c, c_0 * L + A * (H + e * angles) + B * (H_b - e * angles_b) - V * L_b)
RUNNING = Formula(C_r, Sum(N * c) / 1000)
STOPS = Formula(C_s, k_s * C_r)
OPERATING = Formula(Symbol("C", "kUAH/year", N_("operating cost")), C_r + C_s + C_u)

# ---- Comparison

G = Symbol("Γ", "Mt/year", N_("net traffic out"))
back = Symbol("β", "", N_("traffic back, as a share of that"))
d = Symbol("d", "UAH/tkm", N_("revenue rate"))
region = Symbol("k", "", N_("factor of the region"))
gain = Symbol("a", "UAH/tkm", N_("outside gain"))
loss = Symbol("b", "UAH/tkm", N_("outside loss"))
D = Symbol("D", "MUAH/year", N_("revenue"))
C = Symbol("C", "MUAH/year", N_("operating cost"))
effect = Symbol("ΔD", "MUAH/year", N_("effect outside transport"))
E = Symbol("E", "", N_("discount rate"))
K = Symbol("K", "MUAH", N_("cost of building"))

REVENUE = Formula(D, G * L * (1 + back) * d)
OUTSIDE_EFFECT = Formula(effect, L * G * (region * gain - loss))
NET_PRESENT_VALUE = Formula(
    Symbol("NPV", "MUAH", N_("net present value")), (D - C + effect) / E - K
)
RETURN_TRAFFIC = Formula(G_back, back * G_out)
REDUCED_COST = Formula(Symbol("Z", "MUAH/year", N_("reduced cost")), E * K + C)
K_1 = Symbol("K_1", "MUAH", N_("cost of building the dearer variant"))
K_2 = Symbol("K_2", "MUAH", N_("cost of building the cheaper one"))
C_1 = Symbol("C_1", "MUAH/year", N_("operating cost of the dearer variant"))
C_2 = Symbol("C_2", "MUAH/year", N_("operating cost of the cheaper one"))
PAYBACK = Formula(Symbol("T", "year", N_("payback")), (K_1 - K_2) / (C_2 - C_1))
