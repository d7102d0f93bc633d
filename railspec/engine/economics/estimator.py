"""Looks a line's figures up in its pack of prices, and notes what it assumed or could not find."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from attrs import field

from railspec.core.classes import define
from railspec.core.i18n import _, amount, listed, worded
from railspec.core.interpolation import extended, interpolate, nearest
from railspec.core.source import Span
from railspec.engine.alignment.results import Gap
from railspec.engine.economics.results import Item
from railspec.engine.traction.results import TrainResult
from railspec.model.equipment import Power
from railspec.model.line import Line
from railspec.model.line_rows import Site
from railspec.model.prices import Prices, StationRow
from railspec.model.stock import Supply

R = TypeVar("R", bound=StationRow)


@define
class Estimator:
    line: Line
    prices: Prices
    train: TrainResult | None
    items: list[Item] = field(factory=list)
    assumed: dict[str, object] = field(factory=dict)
    gaps: dict[Gap, None] = field(factory=dict)

    @property
    def place(self) -> Span:
        return self.line.origin.place("costs")

    def given(self, name: str) -> Any:
        return getattr(self.line.costs, name, None)

    def choice(self, name: str, default: object = None) -> Any:
        """What the line's `costs` say, or else what the pack assumes."""
        if (own := self.given(name)) is not None:
            return own
        return self.assumed.setdefault(name, getattr(self.prices, name, default))

    def lacks(
        self, attribute: str, owner: str = "costs", table: str = "", case: str = "", taken: str = ""
    ) -> None:
        self.gaps[Gap(attribute, owner, self.place, table, case, taken=taken)] = None

    def lacks_rows(self, table: str, case: str) -> None:
        self.lacks(table, f"prices mine like {self.prices.name}", table, case)

    def indexed(self, price: float | None) -> float | None:
        return None if price is None else price * self.prices.index

    def rate(
        self, override: str, table: str, case: str, price: float | None, taken: str = ""
    ) -> float | None:
        """The user's own figure, or the pack's price brought up to date."""
        own: float | None = self.given(override)
        if own is None and (price is None or taken):
            self.lacks(override, table=table, case=case, taken=taken)
        return self.indexed(price) if own is None else own

    def add(
        self, name: str, subject: str, quantity: float | None, unit: str, rate: float | None
    ) -> float | None:
        self.items.append(Item(name, subject, quantity, unit, rate))
        return self.items[-1].cost

    @property
    def power(self) -> Power | None:
        supply = self.given("supply") or (self.train and self.train.model.locomotive.supply)
        if supply is Supply.DUAL:
            taken = _("the price of {row} is taken", row=worded(Power.AC))
            self.lacks("supply", table="power_supply", case=worded(supply), taken=taken)
            return Power.AC
        if supply not in list(Power):
            self.lacks("supply")
            return None
        return Power(supply)

    def sidings(self, site: Site) -> int:
        """As given; or the pack's assumption, or the fewest that it prices for such a station."""
        if site.sidings is not None:
            return site.sidings
        priced = {row.sidings for row in self._alike(self.prices.stations, site)}
        return self.prices.sidings if self.prices.sidings in priced or not priced else min(priced)

    def _alike(self, rows: Sequence[R], site: Site) -> list[R]:
        return [r for r in rows if r.station is site.kind and r.tracks in (None, self.line.tracks)]

    def station_price(
        self,
        site: Site,
        override: str,
        table: str,
        rows: Sequence[R],
        cell: Callable[[R], float | None],
    ) -> float | None:
        own: float | None = getattr(site, override)
        useful, sidings = self.line.useful_length, self.sidings(site)
        if own is not None:
            return own
        if useful is None:
            self.lacks("useful_length", self.line.name)
            return None
        alike = self._alike(rows, site)
        priced = min((r.sidings for r in alike), key=lambda n: abs(n - sidings), default=sidings)
        points = [(row.useful_length, cell(row)) for row in alike if row.sidings == priced]
        price, taken = interpolate(points, useful), []
        if price is None and (price := extended(points, useful)) is not None:
            taken.append(_("the table is extended"))
        if price is not None and priced != sidings:
            taken.append(_("the price of {row} is taken", row=f"sidings = {priced}"))
        if price is None or taken:
            case = listed((worded(site.kind), f"sidings = {sidings}", amount(useful, "m")))
            owner, place = f"station {site.name}", site.origin.span
            self.gaps[Gap(override, owner, place, table, case, taken=listed(taken))] = None
        return self.indexed(price)

    @property
    def sites(self) -> list[Site]:
        return [element.station for element in self.line.profile if element.station]


def total(parts: Iterable[float | None]) -> float | None:
    """None if any part is."""
    known = list(parts)
    return None if None in known else sum(filter(None, known), 0.0)


def read_off(
    points: Iterable[tuple[float, float | None]], at: float, unit: str
) -> tuple[float | None, str]:
    """Between the rows; or else from the nearest, with the words that say so."""
    rows = list(points)
    if (value := interpolate(rows, at)) is not None or not (row := nearest(rows, at)):
        return value, ""
    return row[1], _("the row for {row} is taken", row=amount(row[0], unit))
