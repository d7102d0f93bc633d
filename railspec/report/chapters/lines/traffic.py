"""A line's forecast of traffic, and the category that follows from it."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.report.document import (
    Block,
    Column,
    Conclusion,
    Table,
)
from railspec.report.phrases import library_word, shown


def blocks(line: LineResult) -> Iterator[Block]:
    model = line.model
    if not model.forecast:
        return
    columns = {
        "year": Column(_("Year of operation")),
        "traffic": Column(_("Net traffic out"), "Mt/year"),
        "freight_pairs": Column(_("freight trains"), over=_("Pairs of trains a day")),
        "passenger_pairs": Column(_("passenger trains"), over=_("Pairs of trains a day")),
        "pickup_pairs": Column(_("pickup trains"), over=_("Pairs of trains a day")),
        "fast_pairs": Column(_("fast freight"), over=_("Pairs of trains a day")),
    }
    rows = ([getattr(row, name) for name in columns] for row in model.forecast)
    yield Table(_("Forecast of traffic"), list(columns.values()), rows).without_empty_columns()
    if line.category and model.design_traffic is not None:
        yield Conclusion(
            _(
                "With {traffic} in the tenth year, the line is of category {category}.",
                traffic=shown(model.design_traffic, "Mt/year"),
                category=library_word(line.category),
            )
        )
