"""The quantities that the model itself speaks of, most of them to formulas in `.rail` files."""

from railspec.core.expressions import Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_

SPEED = Symbol("V", "km/h", N_("speed"))
AXLE_LOAD = Symbol("q_0", "t", N_("axle load"))
RADIUS = Symbol("R", "m", N_("radius of the curve"))
ANGLE = Symbol("α", "°", N_("turning angle"))
TRAIN_LENGTH = Symbol("l_t", "m", N_("length of the train"))

POWER_RESISTANCE = Symbol("w′", "N/kN", N_("basic resistance of the locomotive under power"))
COASTING_RESISTANCE = Symbol("w_x", "N/kN", N_("basic resistance of the coasting locomotive"))
WAGON_RESISTANCE = Symbol("w", "N/kN", N_("basic resistance of a wagon"))
STARTING_RESISTANCE = Symbol("w_s", "N/kN", N_("starting resistance of a wagon"))
CURVE_RESISTANCE = Symbol("w_r", "N/kN", N_("resistance in the curve"))
FRICTION = Symbol("φ", "", N_("friction coefficient of the shoes"))
EASING = Symbol("Δi", "‰", N_("easing of the grade in a curve"))
CANT = Symbol("h", "mm", N_("cant"))

TARE = Symbol("q_t", "t", N_("tare"))
LOAD = Symbol("β", "", N_("share of the load capacity that is used"))
CAPACITY = Symbol("q_c", "t", N_("load capacity"))
GROSS_MASS = Formula(Symbol("q", "t", N_("gross mass of a wagon")), TARE + LOAD * CAPACITY)
LOCOMOTIVE_MASS = Symbol("P_1", "t", N_("mass of one locomotive"))

TYPICAL = {
    SPEED: 50.0,
    AXLE_LOAD: 20.0,
    GROSS_MASS.result: 80.0,
    LOCOMOTIVE_MASS: 190.0,
    RADIUS: 600.0,
    ANGLE: 30.0,
    TRAIN_LENGTH: 700.0,
}
"""The arguments at which a formula is tried for a slip."""
