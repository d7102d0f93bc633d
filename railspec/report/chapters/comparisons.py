"""The chapter of a comparison."""

from collections.abc import Iterator

from attrs import evolve

from railspec.core.i18n import _, figure
from railspec.drawing.comparison import draw_comparison
from railspec.drawing.plan import draw_variants
from railspec.engine.comparison.results import ComparisonResult
from railspec.model.comparison import Terms
from railspec.model.titles import variant_titles
from railspec.report.chapters.lines.alignment import indicator_table
from railspec.report.chapters.lines.costs import price_level
from railspec.report.document import (
    Block,
    Chapter,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import heading, shown


def title(result: ComparisonResult) -> str:
    return heading(_("Comparison of variants"), result.model)


def task() -> str:
    return _("to compare the variants and to choose the best")


def chapter(name: str, result: ComparisonResult) -> Chapter:
    return Chapter(title(result), list(_blocks(name, result)))


def conclusions(result: ComparisonResult) -> Iterator[str]:
    yield _choice(result).text


def _blocks(name: str, result: ComparisonResult) -> Iterator[Block]:
    model = result.model
    terms, titles = model.terms, variant_titles(model)
    sentences = [
        _("Variants are compared by net present value, with the tenth year's figures.")
        if terms
        else _(
            "Variants are compared by their reduced costs and by payback, at a rate of {rate}. "
            "Extra capital must pay back within {years} years.",
            rate=shown(model.rate, "%"),
            years=shown(round(100 / model.rate, 1)),
        )
    ]
    if any(line.plan for line in result.lines.values()):
        drawing, scale = draw_variants(result)
        caption = _("Plan of the variants. Scale on A4: 1:{scale}", scale=figure(scale))
        yield Figure(f"{name}.plan", caption, drawing)
    if result.lines:
        yield indicator_table([(titles[n], line) for n, line in result.lines.items()])
    if result.lines and model.traffic:
        sentences.append(_("A line's operating cost is taken at the comparison's traffic."))
    packs = (model.prices_of(variant) for variant in model.variants)
    sentences += dict.fromkeys(price_level(prices) for prices in packs if prices)
    yield Paragraph(" ".join(sentences))
    for variant in result.variants.values():
        yield from calculations(variant.steps, titles)
    columns = {
        "length": Column(_("Length"), "km", 3, "L"),
        "capital": Column(_("Building"), "MUAH", 1, "K"),
        "revenue": Column(_("Revenue"), "MUAH/year", 1, "D"),
        "operating_cost": Column(_("Operating"), "MUAH/year", 1, "C"),
        "outside_effect": Column(_("Outside effect"), "MUAH/year", 1, "ΔD"),
        "reduced_cost": Column(_("Reduced cost"), "MUAH/year", 1, "Z"),
        "net_present_value": Column(_("Net present value"), "MUAH", 1),
    }
    rows = (
        [titles[n], *(getattr(v, field) for field in columns)] for n, v in result.variants.items()
    )
    marked = frozenset(n for n, variant in enumerate(result.variants) if variant == result.best)
    headings = [Column(_("Variant")), *columns.values()]
    yield Table(
        _("The variants"), headings, rows, marked=marked, marks=_("The best variant is shaded.")
    ).without_empty_columns()
    if result.completed and result.margin is not None:
        yield from _paybacks(result)
        if terms:
            yield Paragraph(" ".join(_switches(result, terms)))
            caption = _("Dependence of the choice on the traffic and the discount rate")
            yield Figure(f"{name}.sensitivity", caption, draw_comparison(result, terms))
    yield _choice(result)


def _choice(result: ComparisonResult) -> Conclusion:
    if not (result.completed and result.best):
        return Conclusion(_("The variants cannot be compared."), False)
    titles, best = variant_titles(result.model), result.variants[result.best]
    name = titles[result.best]
    if result.margin is None:
        return Conclusion(_("“{best}” is the only variant.", best=name))
    if result.model.terms is None:
        cost = shown(best.reduced_cost, "MUAH/year", 1)
        text = _("“{best}” is recommended: its reduced cost of {cost} is the least.")
        return Conclusion(text.format(best=name, cost=cost))
    text = _(
        "“{best}” is recommended: its net present value is {value}, and it leads by {margin}.",
        best=name,
        value=shown(best.net_present_value, "MUAH", 1),
        margin=shown(result.margin, "MUAH", 1),
    )
    if (best.net_present_value or 0) < 0:
        text += " " + _("Its net present value is negative all the same.")
    if result.cheapest and result.cheapest != result.best and result.model.tariff_length is None:
        text += " " + _(
            "It owes that to its revenue and outside effect, which the method takes to grow with "
            "length: “{cheapest}” costs less to build and run. One tariff length would count them "
            "alike for all variants.",
            cheapest=titles[result.cheapest],
        )
    return Conclusion(text)


def _paybacks(result: ComparisonResult) -> Iterator[Block]:
    titles = variant_titles(result.model)
    for it in result.paybacks:
        dearer, cheaper = titles[it.dearer], titles[it.cheaper]
        yield from calculations(evolve(s, subject=f"{dearer} – {cheaper}") for s in it.steps)
        if it.years is None:
            text = _("“{dearer}” costs no less than “{cheaper}”, both to build and to run.")
        elif it.pays:
            text = _("The extra capital of “{dearer}” over “{cheaper}” pays back in time.")
        else:
            text = _("The extra capital of “{dearer}” over “{cheaper}” takes too long to pay back.")
        yield Paragraph(text.format(dearer=dearer, cheaper=cheaper))


def _switches(result: ComparisonResult, terms: Terms) -> Iterator[str]:
    yield _(
        "As the traffic changes, costs and effects that were given as figures stay as they are."
    )
    titles = variant_titles(result.model)
    for by_traffic in result.traffic_switches:
        above = by_traffic.traffic > terms.traffic
        text = (
            _("Above a traffic of {at}, “{winner}” wins.")
            if above
            else _("Below a traffic of {at}, “{winner}” wins.")
        )
        yield text.format(
            at=shown(by_traffic.traffic, "Mt/year", 2), winner=titles[by_traffic.winner]
        )
    if not result.traffic_switches:
        low, high = (shown(end, "Mt/year", 1) for end in result.traffic_range)
        yield _("The winner is the same at any traffic from {low} to {high}.", low=low, high=high)
    for by_rate in result.rate_switches:
        above = by_rate.discount_rate > terms.discount_rate
        text = (
            _("Above a discount rate of {at}, “{winner}” wins.")
            if above
            else _("Below a discount rate of {at}, “{winner}” wins.")
        )
        yield text.format(at=shown(by_rate.discount_rate, "%", 2), winner=titles[by_rate.winner])
    if not result.rate_switches:
        low, high = (shown(result.rate_curves[end][0], "%", 1) for end in (0, -1))
        yield _(
            "The winner is the same at any discount rate from {low} to {high}.", low=low, high=high
        )
