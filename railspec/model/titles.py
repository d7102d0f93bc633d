"""What a reader calls a block: its title, or else plain words. Its name is for the program."""

import re

from railspec.core.i18n import Language, _, amount, language
from railspec.model.comparison import Comparison
from railspec.model.line import Line
from railspec.model.schema import Declared
from railspec.model.section import Section
from railspec.model.stock import Locomotive, Service, Wagon
from railspec.model.suburban import Suburban
from railspec.model.train import Run, Train


def is_wording(name: str) -> bool:
    """`Прямий варіант` and `ДС3` were written for a reader; `valley` and `my_line` were not."""
    return "_" not in name and (" " in name or not re.match(r"[^\W\d]", name) or name[0].isupper())


def own_title(block: Declared) -> str:
    if block.title:
        return _(block.title) if block.origin.span.file.standard else block.title
    # A single letter, or a letter and a number, says no more than a lower-case name.
    return block.name if is_wording(block.name) and len(block.name) > 2 else ""


def title_of(block: Declared) -> str:
    """Empty where there is nothing to say but its kind."""
    match block:
        case Locomotive():
            return series(block)
        case _ if title := own_title(block):
            return title
        case Wagon():
            return wagon_title(block)
        case Line():
            return _between(list(block.axes))
        case Section():
            return _between(list(block.names))
        case Suburban():
            return _between([station.name for station in block.stations])
        case Run():
            return " – ".join(map(place_title, block.ends))
        case Train():
            return locomotives(block)
    return ""


def _between(stations: list[str]) -> str:
    return f"{stations[0]} – {stations[-1]}" if len(stations) > 1 else ""


def place_title(place: str | float) -> str:
    return place if isinstance(place, str) else amount(place / 1000, "km")


def series(locomotive: Locomotive) -> str:
    name = locomotive.name
    if locomotive.origin.span.file.standard:
        name = name.partition("_")[0]  # what follows is the current, as in ВЛ82М_dc
        return name.replace("Э", "Е") if language() is Language.UK else name
    if is_wording(name):
        return name
    if locomotive.multiple_unit:
        return locomotive.title or _("multiple unit")
    return locomotive.title or (
        _("diesel locomotive") if locomotive.diesel else _("electric locomotive")
    )


def several(locomotive: Locomotive, count: int) -> str:
    return f"{count} × " * (count > 1) + series(locomotive)


def locomotives(train: Train) -> str:
    return several(train.locomotive, train.locomotive_count)


def wagon_title(wagon: Wagon) -> str:
    """Short enough to head a column."""
    if not wagon.origin.span.file.standard and (title := own_title(wagon)):
        return title
    if wagon.service is Service.PASSENGER:
        return _("passenger coach")
    return _("{n}-axle wagon", n=wagon.axles)


def wagon_titles(train: Train) -> dict[str, str]:
    """By the wagon's name. Those that would read alike are numbered."""
    titles = {group.wagon.name: wagon_title(group.wagon) for group in train.wagons}
    return _told_apart(titles)


def variant_titles(comparison: Comparison) -> dict[str, str]:
    """By the variant's name."""
    titles = {}
    for n, it in enumerate(comparison.variants, 1):
        native = it.name.isascii() == (language() is Language.EN)
        word = is_wording(it.name) or (native and it.name.isalpha())
        own = it.title or (it.line and own_title(it.line)) or (word and it.name)
        titles[it.name] = own or _("Variant {n}", n=n)
    return _told_apart(titles)


def _told_apart(titles: dict[str, str]) -> dict[str, str]:
    every = list(titles.values())
    return {
        name: title if every.count(title) == 1 else f"{title} ({every[: n + 1].count(title)})"
        for n, (name, title) in enumerate(titles.items())
    }
