"""The period that a table of flows counts wagons for. railspec needs those of a day."""

import re
from collections.abc import Iterator

from attrs import evolve

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.clause import ignore_hint

_DAY = re.compile(r"доб[аиуіо]|сут[ко]|\bdai?l?y\b|\bдень\b")
_TONNES = re.compile(r"\b(тонн?\w*|tonnes?|tons?)\b")
_PERIODS = {
    r"(?<![0-9])\b(рік|року|річн|год(а|у|ов\w+)?\b)|year|annu|(на|за) [0-9]{4} ?[рг]\b": 365,
    r"півріч|полугод": 182,
    r"квартал|quarter": 91,
    r"місяц|місячн|месяц|месячн|month|\bміс\b|\bмес\b": 30,
    r"\b(січ(ень|н)|берез(ень|н)|трав(ень|н)|лип(ень|н)|серп(ень|н)|жовт(ень|н)|груд(ень|н)|январ"
    r"|марте?\b|ма[йе]\b|июл|август|октябр|декабр|january|march|july|august|october|december)": 31,
    r"\b(квіт(ень|н)|черв(ень|н)|верес(ень|н)|листопад|апрел|июн|сентябр|ноябр|april|june"
    r"|september|november)": 30,
    r"\b(лют(ий|ому|ого)|феврал|february)": 28,
    r"декад": 10,
    r"тижд|тижн|недел|week": 7,
    r"\b(зміну|смену|shift)\b": 0.5,
    r"годин[уи]|\bчас\b|hour": 0.0417,
}
"""The days in each, as a hint offers them. The shortest that a text names is taken."""
_SO_MANY_DAYS = re.compile(r"\b([0-9]{1,3}) ?(діб|доби|дні|дня|дней|суток|days)")


def days_in(text: str) -> float | None:
    """Of the period that a text speaks of."""
    text = text.casefold()
    if counted := _SO_MANY_DAYS.search(text):
        return int(counted[1]) or None
    if _DAY.search(text):
        return 1
    # A date is no period: `станом на 12 березня 2024 року`.
    text = re.sub(r"\b[0-9]{1,2} \w+ [0-9]{4}( ро?к?у?\b| года)?|[0-9]{4} (року|года)", "", text)
    return min((days for words, days in _PERIODS.items() if re.search(words, text)), default=None)


def check_period(body: Body) -> None:
    columns = body.numeric_columns
    for column in columns:
        unit, text = column.heading.unit, " ".join(column.texts if not column.stated else ())
        is_mass = unit and unit.dimension in (units.unit(it).dimension for it in ("t", "Mt/year"))
        if column.field == "wagons" and (is_mass or _TONNES.search(text.casefold())):
            cause = _("`{heading}` does not count wagons", heading=column.text)
            hint = _("give the wagons a day, and head the column so")
            body.fault(Code.WRONG_UNIT, column.row, column.index, cause, hint)
    if body.faulty:
        return
    headed = {it: days_in(" ".join(it.texts)) for it in columns if it.field == "wagons"}
    if body.clause.days is not None and len(set(headed.values())) < 2:
        return
    for column, days in headed.items():
        if days not in (None, 1):
            cause = _("`{heading}` is not the wagons of one day", heading=column.text)
            hint = _hint(body, days)
            if len(set(headed.values())) > 1:
                clause = body.selection.ignoring(columns=[column.index])
                hint = ignore_hint(clause)
            body.fault(Code.WRONG_UNIT, column.row, column.index, cause, hint)
            return
    if body.clause.days is not None or (headed and None not in headed.values()):
        return
    for row, text in _titles(body):
        if (days := days_in(text)) not in (None, 1):
            message = _(
                "`{text}` speaks of another period, but the wagons are read as those of a day",
                text=text[:80],
            )
            body.doubt(row, None, message, _hint(body, days))
            return


def _titles(body: Body) -> Iterator[tuple[int, str]]:
    yield from body.texts_around()
    if "cells" in body.columns:  # what stands over the stations, but not their names
        for text in dict.fromkeys(text for it in body.numeric_columns for text in it.texts[:-1]):
            yield body.header.rows.start, text
    for column in body.columns.values():
        if column not in body.numeric_columns:
            yield column.row, " ".join(column.texts)
    yield body.header.last_row, body.sheet.title


def _hint(body: Body, days: float | None) -> str:
    return _(
        "to divide them by the days, write `{divided}`; if they are a day's, `{daily}`",
        divided=evolve(body.clause, days=days),
        daily=evolve(body.clause, days=1),
    )
