"""The structure of a comparison."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _
from railspec.core.spelling import suggestion_or_choice
from railspec.model.comparison import Comparison, Terms, Variant
from railspec.semantics.messages import lacks
from railspec.semantics.structure.common import duplicates


def check_comparison(comparison: Comparison) -> Iterator[Diagnostic]:
    origin, variants = comparison.origin, comparison.variants
    yield from duplicates((variant.name, variant.origin.place("name")) for variant in variants)
    lines = [variant.line for variant in variants]
    # Tracing may find one way only.
    if len(variants) == 1 and origin.sound("variants") and not (lines[0] and lines[0].route):
        message = _("a comparison needs two variants at least")
        yield error(Code.MISSING, origin.span, message, _("add another `variant`"))
    lacking = [name for name in Terms._fields if getattr(comparison, name) is None]
    by_value = comparison.revenue_rate is not None
    if by_value and lacking and not origin.broken:
        hint = _("the net present value depends on them")
        yield lacks(f"`{comparison.name}`", lacking, origin.span, hint)
    sound = [variant for variant in variants if not variant.origin.broken]
    # Lines without costs may still be set side by side.
    for variant in sound if by_value or not all(lines) else ():
        yield from _figures(variant, by_value)
    if by_value and origin.sound("region", "prices"):
        yield from _region(
            comparison, [variant for variant in sound if variant.outside_effect is None]
        )
    elif origin.sound("revenue_rate") and not by_value:
        owners = [(origin, "region"), (origin, "tariff_length")]
        owners += [(variant.origin, "outside_effect") for variant in sound]
        given = [(it.places[name], name) for it, name in owners if name in it.places]
        for place, name in given[:1]:
            message = _("`{name}` has no effect: the variants are compared by payback", name=name)
            hint = _("for the net present value, give `revenue_rate`")
            yield warning(Code.NO_EFFECT, place, message, hint)
    packs = {(p.year, p.index): v for v in sound if v.line and (p := v.line.prices)}
    if len(packs) > 1:
        message = _("the variants' lines are priced in different years or at different indexes")
        place = list(packs.values())[1].origin.place("line")
        yield warning(Code.CONTRADICTION, place, message, _("name the same `prices` in each line"))


def _figures(variant: Variant, by_value: bool) -> Iterator[Diagnostic]:
    line = variant.line
    needed = ["length"] * (by_value and not line) + ["capital", "operating_cost"]
    lacking = [name for name in needed if getattr(variant, name) is None]
    if lacking and not (line and (line.has_ground or line.costs)):
        hint = _("give them, or name a `line` that has `ground` and `costs`")
        yield lacks(f"`{variant.name}`", lacking, variant.origin.place("name"), hint)


def _region(comparison: Comparison, without_effect: list[Variant]) -> Iterator[Diagnostic]:
    region = comparison.region
    for variant in without_effect:
        prices = comparison.prices_of(variant)
        if region is None or prices is None:
            message = _("the outside effect of `{name}` is not known", name=variant.name)
            hint = _("give the comparison's `region`, or each variant's `outside_effect`")
            yield error(Code.MISSING, comparison.origin.span, message, hint)
            return
        if region not in (known := [row.region for row in prices.regions]):
            message = _("`{name}` cannot be `{word}`", name="region", word=region)
            hint = suggestion_or_choice(region, known)
            yield error(Code.WRONG_VALUE, comparison.origin.place("region"), message, hint)
