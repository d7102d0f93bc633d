"""What a title or a footnote says of the counts, and their headings do not."""

import re
from collections.abc import Mapping

from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.clause import confirm_hint
from railspec.inputs.tables.flows.wagon_counts import (
    Count,
    fraction_of,
    heading_of,
)
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import folded
from railspec.inputs.tables.headers.vocabulary import EMPTY, LOADED

_DENOMINATOR = re.compile(r"(знаменник|знаменател|denominator)(?!.{0,30}(порожн|empt))", re.I)
_OTHER_UNITS = re.compile(r"\b(тис|тыс|тисяч|тысяч|thousand|млн|тонн)|, ?т$", re.IGNORECASE)


def check_titles(body: Body, counts: Mapping[Column, Count], has_empties: bool) -> None:
    own = {column: count for column, count in counts.items() if not count.total} or counts
    for row, text in body.texts_around():
        words, is_title = folded(text), row < body.header.rows.start
        ignoring = body.selection.ignoring([row])
        only_empty = re.search(EMPTY, words) and not re.search(f"{LOADED}|вантаж|груз", words)
        if is_title and only_empty and not has_empties:
            stated = {it.index: heading_of(own[it]._replace(empty=True)) for it in own}
            hint = _(
                "if they are empty, write `{empty}`; if not, `{loaded}`",
                empty=body.selection.stating(stated),
                loaded=ignoring,
            )
            body.doubt(
                row, None, _("this speaks of empty wagons, but they are read as loaded"), hint
            )
        if _DENOMINATOR.search(text) and not all(fraction_of(it, own[it]) for it in own):
            hint = _(
                "if the empty ones come first, write `{empty}`; if not, `{loaded}`",
                empty=body.selection.stating({it.index: "empty/loaded wagons" for it in counts}),
                loaded=ignoring,
            )
            message = _("fractions are read as loaded and empty wagons, whatever this says")
            body.doubt(row, None, message, hint)
        if _OTHER_UNITS.search(text) and all(it.heading.scale == 1 for it in own):
            message = _("this speaks of thousands or tonnes, but the counts are read as wagons")
            body.doubt(row, None, message, confirm_hint(ignoring))
