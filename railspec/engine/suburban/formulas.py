"""The closed-form formulas of a suburban timetable."""

from railspec.core.expressions import Sum, Symbol
from railspec.core.formulas import Formula
from railspec.core.i18n import N_
from railspec.core.provenance import Basis, Provenance

DERIVED = Provenance("from the headway and the stop times", Basis.DERIVED)

G = Symbol("G_k", "", N_("passengers a day on the busiest stretch of the zone"))
G_next = Symbol("G_k+1", "", N_("the same in the next zone"))
a = Symbol("a", "", N_("passengers in a train"))
N = Symbol("N", "", N_("trains a day that turn in a zone"))
L = Symbol("L", "km", N_("distance to its zone station"))
Z = Symbol("Z", "", N_("zones"))
headway = Symbol("I", "min", N_("headway"))
delta = Symbol("Δt", "min", N_("time that stops cost in the deciding zone"))
k = Symbol("k", "", N_("number of that zone"))
T = Symbol("T", "min", N_("period of the timetable"))

TRAINS = Formula(Symbol("N", "", N_("trains a day, before rounding up")), (G - G_next) / a)
TRAIN_KM = Formula(Symbol("NL", "km", N_("train-km a day, one way")), Sum(N * L))
PARALLEL_PERIOD = Formula(T, Z * headway)
ZONAL_PERIOD = Formula(T, Z * headway + delta - (k - 1) * headway, DERIVED)
TRAINS_PER_HOUR = Formula(Symbol("n", "", N_("trains an hour that it can carry")), 60 * Z / T)
