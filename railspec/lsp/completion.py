"""What may be typed next."""

import re
from collections.abc import Iterable, Iterator
from typing import cast

import attrs

from railspec.core import units
from railspec.core.classes import frozen
from railspec.core.diagnostics import Log
from railspec.core.i18n import _
from railspec.core.provenance import Basis
from railspec.core.records import UNIT, published
from railspec.core.source import SourceFile, Span
from railspec.core.spelling import series_key
from railspec.engine.calculator import RESULT_TYPES
from railspec.lsp.analysis import Analysis, names_stations, slot_named, stations
from railspec.lsp.cursor import Cursor, cursor_at
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.model.line import Line
from railspec.model.schema import Slot
from railspec.semantics.modules import standard_names
from railspec.semantics.quantities import Quantity
from railspec.semantics.results import Calculated
from railspec.semantics.schema_errors import form
from railspec.syntax import ast
from railspec.syntax.braces import DECLARATIONS
from railspec.syntax.parser import keywords, parse
from railspec.tools import rail_text
from railspec.tools.explain import library

_BEFORE_A_STATION = ("from", "to", "between", "and", "beyond", "stop")
_UNIT_AFTER = {"limit": "km/h", "wagons": "%", "cant": "mm"}
_UNIT_AFTER |= dict.fromkeys(("angle", "bearing", "left", "right", "latitude", "longitude"), "°")
_MARKS = ("at", "curve radius", "length", "angle", "vertical radius", "station", "ruling", "waive")


@frozen
class Offer:
    label: str
    kind: str
    """`keyword`, `attribute`, `unit`, `value`, `module` or `name`."""
    detail: str = ""
    text: str = ""
    """What is put in, if not the label."""
    spellings: str = ""
    """What else finds it: `permille` finds `‰`."""
    needs: str = ""
    """The module that must be used."""


def offers(analysis: Analysis, offset: int) -> tuple[Span, list[Offer]]:
    """The text that an offer replaces, and the offers, the likeliest first."""
    cursor = cursor_at(analysis.source, offset)
    if cursor is None:
        return Span(analysis.source, offset, offset), []
    first: dict[str, Offer] = {}
    for offer in _offers(analysis, cursor):
        first.setdefault(offer.label, offer)
    return cursor.word, list(first.values())


def _words(words: Iterable[str], kind: str = "keyword") -> Iterator[Offer]:
    return (Offer(str(word), kind) for word in words)


def _offers(analysis: Analysis, cursor: Cursor) -> Iterator[Offer]:
    words = [token.text for token in cursor.entry]
    scope = cursor.scopes[-1] if cursor.scopes else None
    slot = slot_named(scope.record, words[0]) if scope and words[1:2] == ["="] else None
    if not words:
        yield from _starts(cursor)
    elif words[0] == "use":
        for name in standard_names():
            yield Offer(name.removeprefix("std.") if "." in words else name, "module")
    elif cursor.entry[-1].type == "NUMBER":
        yield from _units(_expected_unit(words, slot, isinstance(scope, schema.Table)))
        yield from _words(keywords())
    elif words[-1] == ".":
        yield from _members(analysis, cursor)
    elif words[-1] == "like":
        yield from _declared(analysis, words[0])
    elif words[:2] == ["basis", "="]:
        yield from _words(Basis, "value")
    elif slot:
        yield from _values(analysis, slot.shape)
    elif words[-1] == "of":
        yield from _declared(analysis, "wagon")
    elif words[-1] in _BEFORE_A_STATION:
        yield from _stations(analysis)
    else:
        yield from _declared(analysis, "let", *(RESULT_TYPES if words[0] == "require" else ()))
        yield from _words(_MARKS if getattr(scope, "sentence", "") == "element" else keywords())


def _starts(cursor: Cursor) -> Iterator[Offer]:
    if not cursor.scopes:
        yield from _words((*KINDS, *map(str.lower, DECLARATIONS)))
        return
    scope = cursor.scopes[-1]
    if isinstance(scope, schema.Table):
        if scope.sentence == "point":
            yield from _words(("point", *(it.sentence for it in scope.further)))
    elif scope:
        for name, slot in schema.slots(scope.record).items():
            label = slot.shape.sentence if isinstance(slot.shape, schema.Rows) else name
            opening = re.match(r"\w+ (= (table )?)?", form(slot))
            yield Offer(label, "attribute", _(slot.meaning), opening[0] if opening else label)
    yield from (Offer(name, "attribute", text=f"{name} = ") for name in schema.PROVENANCE)


def _expected_unit(words: list[str], slot: Slot | None, in_table: bool) -> str:
    if slot:
        return str(getattr(slot.shape, "unit", "m"))
    if words[0] in ("let", "require"):
        return ""
    word = next((word for word in reversed(words) if word in keywords()), "")
    return "‰" if word == "at" and in_table else _UNIT_AFTER.get(word, "m")


def _units(expected: str) -> Iterator[Offer]:
    wanted = units.parse_unit(expected) if expected else None
    spellings = (expected, *units.SPELLINGS) if wanted else units.SPELLINGS
    known = {spelling: units.unit(spelling) for spelling in spellings}
    for spelling, unit in known.items():
        if wanted is None or unit.dimension == wanted.dimension:
            same = (other for other, it in known.items() if it.symbol == unit.symbol)
            yield Offer(spelling, "unit", units.describe(unit), spellings=" ".join(same))


def _values(analysis: Analysis, shape: schema.Shape) -> Iterator[Offer]:
    match shape:
        case schema.Choice(options):
            yield from _words(options, "value")
        case schema.Flag():
            yield from _words(("true", "false"), "value")
        case schema.Reference(kind):
            yield from _declared(analysis, kind)
        case schema.FormulaFor():
            yield from _declared(analysis, "formula")
        case schema.Table():
            yield Offer("table", "keyword")
        case _:
            yield from _stations(analysis) if names_stations(shape) else _declared(analysis, "let")


def _declared(analysis: Analysis, *kinds: str) -> Iterator[Offer]:
    module = analysis.program.module
    visible = [it for used in (module, *module.imports) for it in used.definitions.values()]
    used = {node.target for node in module.tree.declarations if isinstance(node, ast.Use)}
    for it in (*visible, *library.definitions()):
        if it.kind in kinds:
            home = it.span.file.name
            needs = home if it.module.standard and home not in (*used, "std.methods") else ""
            title = getattr(it.node, "title", None) or it.kind
            latin = series_key(it.name) or ""
            yield Offer(it.name, "name", title, it.span.text, latin, needs)


def _stations(analysis: Analysis) -> Iterator[Offer]:
    program = analysis.program
    written = (it.name for module in program.modules for it in stations(module) if it.declares)
    lines = (block for block in program.blocks if isinstance(block, Line))
    from_tables = (row.station.name for line in lines for row in line.profile if row.station)
    for name in (*written, *from_tables):
        yield Offer(name, "name", _("station"), rail_text.name(name))


def _members(analysis: Analysis, cursor: Cursor) -> Iterator[Offer]:
    typed = "".join(t.text if t.type != "COMPARISON" else " " for t in cursor.entry[1:-1])
    path = re.search(r"(?:[\w'’]|\.|\[[^]]*\])+$", typed)
    declarations = parse(SourceFile("", f"require {path[0] if path else ''}"), Log()).declarations
    if not isinstance(asked := declarations[0], ast.Require):
        return
    owner = analysis.value(asked.left)
    kinds: list[type | None] = [type(owner)]
    if isinstance(owner, dict):
        yield from (Offer(key, "name", text=rail_text.name(key)) for key in owner)
    elif isinstance(owner, Calculated):
        kinds = [owner.result_type, type(owner.model)]
    for kind in kinds:
        if kind and attrs.has(kind) and kind is not Quantity:
            for name, field in published(cast(type, kind)).items():
                yield Offer(name, "attribute", field.metadata.get(UNIT, ""))
