"""A formula whose value is far from what its place calls for."""

from collections.abc import Iterator

from railspec.core import units
from railspec.core.diagnostics import Diagnostic
from railspec.core.expressions import symbols
from railspec.core.formulas import Formula
from railspec.core.i18n import _, amount, listed
from railspec.model.schema import FormulaFor
from railspec.model.symbols import AXLE_LOAD, TYPICAL
from railspec.semantics.formulas import Template
from railspec.semantics.plausibility.magnitudes import implausible

_WHOLE_MASS = ("m", "M", "P", "Q", "G", "mass")
"""Names that nobody gives to an axle load."""


def check(template: Template, formula: Formula, role: FormulaFor) -> Iterator[Diagnostic]:
    used = symbols(formula.body)
    for parameter in (
        template.parameters if AXLE_LOAD in used and role.per_weight_of in used else ()
    ):
        is_mass = units.unit(parameter.unit).dimension == units.unit("t").dimension
        if is_mass and parameter.notation in _WHOLE_MASS:
            message = _("`{name}` is given the load on one axle", name=parameter.notation)
            hint = _("if it is the wagon's mass, multiply it by the axles; if not, call it `q0`")
            yield implausible(template.span, message, hint)
    value, (least, most) = float(Formula(role.result, formula.body)(TYPICAL)), role.usual
    if role.per_weight_of in used:  # the vehicle may be far lighter than the typical one
        least /= 4
    # A value that is negative or missing is an error, where the calculation meets it.
    if not 0 < value < float("inf") or least <= value <= most:
        return
    where = (f"{it.notation} = {amount(TYPICAL[it], it.unit)}" for it in used or role.parameters)
    message = _(
        "`{name}` gives {value} at {where}, but {least} to {most} is usual",
        name=template.name,
        value=amount(value, role.result.unit),
        where=listed(where),
        least=amount(least, ""),
        most=amount(most, role.result.unit),
    )
    yield implausible(template.span, message, _slip(value, role, template.result.unit))


def _slip(value: float, role: FormulaFor, declared: str) -> str:
    least, most = role.usual
    if value > most and least <= value / units.GRAVITY <= most and declared == "N/kN":
        return _("if its numbers give newtons a tonne, declare it in `[N/t]`")
    if value > most and declared == "N/kN":
        return _(
            "a coefficient may be a thousand times off; or, if its numbers give the whole force, "
            "declare it in `[N]`"
        )
    return _("a coefficient or the unit may be a thousand times off: check them against the source")
