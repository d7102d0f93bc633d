"""The closed-form formulas of a line's curves and culverts."""

import math

from railspec.core.expressions import Constant, Operation, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis, Provenance
from railspec.engine.sources import COURSE_WORK
from railspec.model import symbols

MANUALS = Provenance("teaching manuals on line design", Basis.QUOTED)

R, alpha = symbols.RADIUS, symbols.ANGLE
pi = Symbol("π")
l_t = Symbol("l", "m", N_("length of a transition"))
p = Symbol("p", "m", N_("shift of the circle"))
m = Symbol("m", "m", N_("lead of the transition"))
L = Symbol("L", "m", N_("length of the line"))
L_0 = Symbol("L_0", "m", N_("straight distance between its ends"))
PI = {pi: math.pi}

SHIFT = Formula(p, l_t**2 / (24 * R))
LEAD = Formula(m, l_t / 2 - l_t**3 / (240 * R**2))
T = Symbol("T", "m", N_("tangent"), 2)
K = Symbol("K", "m", N_("length of the curve"), 2)
TANGENT = Formula(T, (R + p) * Operation("tan", (alpha / 2,)) + m)
CURVE_LENGTH = Formula(K, pi * R * alpha / 180 + l_t)
D_c = Symbol("D_c", "m", N_("shortening by the curve"), 2)
B_c = Symbol("B_c", "m", N_("bisector"), 2)
SHORTENING = Formula(D_c, 2 * T - K)
BISECTOR = Formula(B_c, (R + p) / Operation("cos", (alpha / 2,)) - R)

l_1 = Symbol("l_1", "m", N_("length of the first transition"))
l_2 = Symbol("l_2", "m", N_("length of the second transition"))
p_1, p_2 = (Symbol(name, "m", N_("shift of the circle")) for name in ("p_1", "p_2"))
m_1, m_2 = (Symbol(name, "m", N_("lead of the transition")) for name in ("m_1", "m_2"))
T_1 = Symbol("T_1", "m", N_("first tangent"), 2)
T_2 = Symbol("T_2", "m", N_("second tangent"), 2)
_SLANT = Operation("tan", (alpha / 2,))
_SKEW = (p_2 - p_1) / Operation("sin", (alpha,))
UNEQUAL_TRANSITIONS = (
    *(Formula(shift, run**2 / (24 * R)) for shift, run in ((p_1, l_1), (p_2, l_2))),
    *(Formula(lead, run / 2 - run**3 / (240 * R**2)) for lead, run in ((m_1, l_1), (m_2, l_2))),
    Formula(T_1, (R + p_1) * _SLANT + m_1 + _SKEW),
    Formula(T_2, (R + p_2) * _SLANT + m_2 - _SKEW),
    Formula(K, pi * R * alpha / 180 + (l_1 + l_2) / 2),
    Formula(D_c, T_1 + T_2 - K),
    Formula(B_c, Operation("sqrt", ((T_1 - m_1) ** 2 + (R + p_1) ** 2,)) - R),
)

R_v = Symbol("R_v", "m", N_("radius of the vertical curve"))
di = Symbol("Δi", "‰", N_("change of grade"))
T_v = Symbol("T_v", "m", N_("tangent of the vertical curve"), 2)
VERTICAL_TANGENT = Formula(T_v, R_v * di / 2000)
VERTICAL_BISECTOR = Formula(
    Symbol("b_v", "m", N_("bisector of the vertical curve"), 3), T_v**2 / (2 * R_v)
)

h = symbols.CANT
I_c = Symbol("Δh", "mm", N_("greatest deficiency of cant"))
k_c = Symbol("k", "", N_("factor of cant for the gauge"))
CURVE_SPEED = Formula(
    Symbol("V_c", "km/h", N_("greatest speed in the curve"), 1),
    Operation("sqrt", ((h + I_c) * R / k_c,)),
)

dh = Symbol("Δh", "m", N_("contour interval"))
i_p = Symbol("i_p", "‰", N_("ruling grade"))
i_e = Symbol("i_e", "‰", N_("reserve for curves"))
i_t = Symbol("i_t", "‰", N_("tracing grade"))
TRACING_GRADE = Formula(i_t, i_p - i_e)
ZERO_WORK_STEP = Formula(Symbol("d", "km", N_("step of the zero-work line")), dh / i_t)
DEVELOPMENT = Formula(Symbol("λ", "", N_("development of the line")), L / L_0)

# ---- Culverts

Q = Symbol("Q", "m³/s", N_("design discharge"))
Q_n = Symbol("Q_n", "m³/s", N_("reading of the nomogram"))
k_s = Symbol("k", "", N_("factor of soil and probability"))
a = Symbol("a", "mm/min", N_("intensity of rain"))
K_t = Symbol("K_t", "", N_("factor of the storm's duration"))
F = Symbol("F", "km²", N_("area of the catchment"))
runoff = Symbol("α", "", N_("factor of runoff"))
reduction = Symbol("φ", "", N_("factor of reduction"))

H_1 = Symbol("H_1", "m", N_("elevation of the channel's head"))
H_2 = Symbol("H_2", "m", N_("elevation of the channel at the line"))
L_c = Symbol("L", "m", N_("length of the main channel"))
CHANNEL_SLOPE = Formula(Symbol("I", "‰", N_("slope of the main channel")), 1000 * (H_1 - H_2) / L_c)
NOMOGRAM_DISCHARGE = Formula(Q, k_s * Q_n)
# 16.7 turns mm/min over a km² into m³/s.
STORM_DISCHARGE = Formula(Q, Constant(16.7) * a * K_t * F * runoff * reduction, COURSE_WORK)
