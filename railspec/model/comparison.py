"""Variants of a line, to be compared by their net present value, or by payback."""

from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.line import Line
from railspec.model.prices import Prices
from railspec.model.schema import (
    RETURN_RATIO,
    Declared,
    Measure,
    Record,
    Reference,
    Rows,
    Standard,
    Words,
    slot,
)

_YEARLY = Measure("MUAH/year", 0, 1e10).usually(0.1, 1e6)
MANUALS_RATE = 10.0
"""Per cent a year, as the teaching manuals on line design have it."""


class Terms(NamedTuple):
    """What the net present value depends on, besides the variants."""

    traffic: float
    return_ratio: float
    revenue_rate: float
    discount_rate: float


@frozen(kw_only=True, eq=False)
class Variant(Record):
    name: str = slot(Words(), N_("Name"))
    title: str | None = slot(Words(), N_("Title"), None)
    line: Line | None = slot(
        Reference("line"), N_("Line; for the figures that are not given"), None
    )
    length: float | None = slot(Measure("km", 0.001, 2e4).usually(1, 5000), N_("Length"), None)
    capital: float | None = slot(
        Measure("MUAH", 0, 1e10).usually(1, 1e7), N_("Cost of building"), None
    )
    operating_cost: float | None = slot(_YEARLY, N_("Operating cost"), None)
    outside_effect: float | None = slot(
        Measure("MUAH/year", -1e10, 1e10).usually(0.1, 1e6),
        N_("Effect outside transport; by default by region"),
        None,
    )


@frozen(kw_only=True, eq=False)
class Comparison(Declared):
    kind = "comparison"

    variants: tuple[Variant, ...] = slot(Rows(Variant, "variant"), N_("Variants"))
    traffic: float | None = slot(
        Measure("Mt/year", 0.001, 1000).usually(0.05, 200),
        N_("Net traffic out, in the tenth year"),
        None,
    )
    return_ratio: float | None = slot(RETURN_RATIO, N_("Traffic back, as a share of that"), None)
    revenue_rate: float | None = slot(
        Measure("UAH/tkm", 0, 1e4).usually(0.01, 100), N_("Revenue rate"), None
    )
    discount_rate: float | None = slot(
        Measure("%", 0.01, 100).usually(0.5, 50), N_("Discount rate, a year"), None
    )
    tariff_length: float | None = slot(
        Measure("km", 0.001, 2e4).usually(1, 5000),
        N_("Length that revenue is counted over; by default each variant's own"),
        None,
    )
    region: str | None = slot(Words(), N_("Region; for the outside effect"), None)
    prices: Prices | None = slot(
        Reference("prices"),
        N_("Prices; for the outside effect of a variant that has no line"),
        Standard("std.prices", "prices2009", ("region",)),
    )

    @property
    def terms(self) -> Terms | None:
        """Without them, variants are compared by payback."""
        values = [getattr(self, name) for name in Terms._fields]
        return None if None in values else Terms(*values)

    @property
    def rate(self) -> float:
        return self.discount_rate or MANUALS_RATE

    def prices_of(self, variant: Variant) -> Prices | None:
        own = variant.line.prices if variant.line and "prices" not in self.origin.places else None
        return own or self.prices
