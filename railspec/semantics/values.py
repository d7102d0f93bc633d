"""Reads what is written after `=` as the shape of value that the schema asks for."""

import re
from collections import Counter
from contextlib import suppress
from enum import StrEnum
from functools import partial
from operator import getitem

from attrs import field

from railspec.core import units
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error, warning
from railspec.core.i18n import _, amount, figure
from railspec.core.rounding import DUST
from railspec.core.source import Span
from railspec.core.spelling import canonical, choice, suggestion
from railspec.core.units import Unit
from railspec.model import schema
from railspec.semantics import names
from railspec.semantics.errors import Meanings, Mistake, each
from railspec.semantics.evaluation import TRUTHS, Evaluator, wrong_value
from railspec.semantics.formulas import Template, fit
from railspec.semantics.modules import Definition
from railspec.semantics.plausibility import formulas, magnitudes
from railspec.semantics.plausibility.texts import damaged_text
from railspec.semantics.quantities import Quantity, number_in, read_unit
from railspec.syntax import ast

_SHARE = schema.Measure("%", 0, 100)
_WAGON_COUNT = schema.whole(1, 2000).usually(1, 200)
_HYPHENATED = re.compile(r"\w+[-‐‑–]\w+")
"""A series as assignments print it: `ВЛ-10`."""


def grade_in_percent(quantity: Quantity, span: Span) -> Diagnostic:
    taken = amount(quantity.in_unit(units.unit("‰")), "‰")
    return warning(
        Code.GRADE_IN_PERCENT,
        span,
        _("this grade is in per cent, and is taken as {taken}", taken=taken),
        _(
            "`{value} ‰` was probably meant; `permille` is the same as `‰`",
            value=figure(quantity.value),
        ),
    )


def clock_as_duration(span: Span) -> Diagnostic | None:
    if not (match := re.fullmatch(r"(\d+):(\d\d)", span.text)):
        return None
    values = {"first": int(match[1]), "second": int(match[2])}
    return warning(
        Code.DOUBTFUL_NUMBER,
        span,
        _("this is taken as {first} h {second} min", **values),
        _("write `{first} h + {second} min`, or `{first} min + {second} s`", **values),
    )


def _refuse_dotted_clock(span: Span) -> None:
    """`8.30` is 8:30 to a railwayman, whatever unit is added to it."""
    if match := re.fullmatch(r"(\d\d?)(?:\s*$|[.,-]([0-5]\d)\s*[^\W\d]*)", span.text):
        hint = _("write `{mended}`", mended=f"{match[1]}:{match[2] or '00'}")
        raise Mistake(error(Code.WRONG_VALUE, span, _("a time of day has a colon"), hint))


def _thousands(value: float, shape: schema.Measure, span: Span) -> Diagnostic | None:
    match = re.fullmatch(r"([1-9]\d?)[.,](\d{3})\s*(\w?)", span.text)
    if not (match and shape.is_usual(1000 * value)):
        return None
    message = _("this is taken as {value}", value=amount(value, shape.unit))
    mended = f"{match[1]}{match[2]} {match[3]}".strip()
    hint = _("thousands take no comma or point: `{mended}`", mended=mended)
    return warning(Code.DOUBTFUL_NUMBER, span, message, hint)


def _beyond_doubt(node: ast.Number, shape: schema.Measure) -> bool:
    """For a number in the very unit that is wanted, as nearly all in a long table are."""
    plain = not shape.whole and shape is not schema.TIME_OF_DAY and ":" not in node.span.text
    return plain and shape.is_usual(node.value)


@define
class _TargetFinder:
    """Of a link's target."""

    meanings: Meanings
    definition: Definition
    used_at: Span

    def __call__(self) -> schema.Declared | None:
        with suppress(Mistake):
            block = self.meanings.meaning(self.definition, self.used_at)
            if isinstance(block, schema.Declared) and not block.origin.broken:
                return block
        return None

    def __reduce__(self) -> tuple[object, ...]:
        """A copy of a result takes the target along, and not the whole compiler."""
        return partial, (getitem, (self(),), 0)


@define
class ValueReader:
    evaluator: Evaluator
    confirmed: bool = False
    """Of the value that is being read."""
    _doubts: Counter[str] = field(factory=Counter)

    def read(
        self, node: ast.Expression, shape: schema.Value, name: str, column: Unit | None = None
    ) -> object:
        """`column` is the unit in a table's heading, which its bare numbers are in."""
        match shape:
            case schema.Measure():
                if isinstance(node, ast.Number) and node.unit:
                    if node.unit.text == shape.unit and _beyond_doubt(node, shape):
                        return float(node.value)
                    # For a hint that suits the place.
                    read_unit(node.unit, units.unit(shape.unit), node.value)
                return self._measure(self._quantity(node, column), shape, node.span, name)
            case schema.Flag():
                return self._flag(node)
            case schema.Words(dotted=True) if isinstance(node, ast.Member):
                return f"{self.read(node.owner, shape, name)}.{node.name.text}"
            case schema.Words():
                return self._text(node)
            case schema.Choice(options):
                return _choice(node, options, name)
            case schema.Reference(kind, deferred=True):
                return self._link(_words(node), kind)
            case schema.Reference("locomotive") if _HYPHENATED.fullmatch(node.span.text):
                return self.evaluator.declared(ast.Name(node.span, node.span.text), "locomotive")
            case schema.Reference(kind):
                return self.evaluator.declared(_words(node), kind)
            case schema.FormulaFor():
                template = self.evaluator.declared(_words(node), "formula")
                assert isinstance(template, Template)
                formula = fit(template, shape, node.span)
                if not (self.confirmed or template.provenance.confirmed):
                    self._log.extend(formulas.check(template, formula, shape))
                return formula
            case schema.Place():
                if self._is_station(node):
                    return self._text(node)
                return self.read(node, schema.CHAINAGE, name, column)
            case schema.CountOrShare():
                quantity = self._quantity(node, column)
                measure = _SHARE if quantity.unit.symbol else _WAGON_COUNT
                return self._measure(quantity, measure, node.span, name)
            case schema.Several(item):
                return self._several(node, item, name)

    @property
    def has_doubted(self) -> bool:
        """Past a number of doubts, it keeps further ones to itself."""
        return bool(self._doubts)

    @property
    def _log(self) -> Log:
        return self.evaluator.meanings.log

    def _text(self, node: ast.Expression) -> str:
        text = _words(node).text
        if damage := damaged_text(text, node.span):
            self._log.add(damage)
        return text

    def _link(self, name: ast.Name, kind: str) -> schema.Link:
        meanings, definition = self.evaluator.meanings, self.evaluator.definition(name, kind)
        return schema.Link(definition.name, _TargetFinder(meanings, definition, name.span))

    def _quantity(self, node: ast.Expression, column: Unit | None) -> Quantity:
        quantity = self.evaluator.quantity(node)
        return Quantity(quantity.value, column) if column and quantity.bare else quantity

    def _measure(self, quantity: Quantity, shape: schema.Measure, span: Span, name: str) -> float:
        if shape is schema.TIME_OF_DAY:
            _refuse_dotted_clock(span)
        likely = magnitudes.likely_units(quantity.value, shape) if quantity.bare else ()
        value = number_in(quantity, units.unit(shape.unit), span, f"`{name}`", likely)
        if not shape.least <= value <= shape.most:
            raise Mistake(_out_of_range(value, quantity, shape, span, name))
        if doubt := self._doubt(value, quantity, shape, span, name):
            self._log.add(doubt)
        if not shape.whole:
            return units.Weight(value) if quantity.unit.symbol in units.WEIGHTS else float(value)
        if abs(value - round(value)) > DUST:
            message = _("`{name}` must be a whole number", name=name)
            hint = _("round {value}, or add its unit if it is a share", value=figure(value))
            raise Mistake(error(Code.WRONG_VALUE, span, message, hint))
        return round(value)

    def _doubt(
        self, value: float, typed: Quantity, shape: schema.Measure, span: Span, name: str
    ) -> Diagnostic | None:
        if shape.unit == "‰" and typed.unit.symbol == "%":
            return grade_in_percent(typed, span)
        if shape is not schema.TIME_OF_DAY and (doubt := clock_as_duration(span)):
            return doubt
        if shape is schema.ELEMENT_LENGTH and value < shape.usual[0]:
            # Whether it is too short depends on its neighbours: see `plausibility.lines`.
            return None if self.confirmed else _thousands(value, shape, span)
        if shape.is_usual(value) or self.confirmed or self._doubts[name] >= magnitudes.MOST_DOUBTS:
            return None
        self._doubts[name] += 1
        doubt = _thousands(value, shape, span) or magnitudes.unusual(typed, shape, span, name)
        if self._doubts[name] < magnitudes.MOST_DOUBTS:
            return doubt
        return magnitudes.as_last(doubt)

    def _flag(self, node: ast.Expression) -> bool:
        hint = _("write `true` or `false`")
        if isinstance(node, ast.Name) and not self._is_let(node):
            value: object = TRUTHS.get(node.text.casefold(), node.text)
        else:
            value = self.evaluator.value(node)
        if not isinstance(value, bool):
            raise wrong_value(node.span, _("true or false"), value, hint)
        return value

    def _is_let(self, node: ast.Expression) -> bool:
        module = self.evaluator.module
        return isinstance(node, ast.Name) and bool(names.lookup(node.text, ["let"], module))

    def _is_station(self, node: ast.Expression) -> bool:
        if isinstance(node, ast.Number):
            return node.unit is None
        if isinstance(node, ast.Operation):
            measured = any(isinstance(part, ast.Number) and part.unit for part in ast.walk(node))
            return not (measured or " " in node.span.text or any(map(self._is_let, node.operands)))
        return isinstance(node, ast.Name | ast.Text) and not self._is_let(node)

    def _several(self, node: ast.Expression, item: schema.Value, name: str) -> tuple[object, ...]:
        if self._is_let(node) and isinstance(values := self.evaluator.value(node), tuple):
            span = node.span
            return tuple(
                each(lambda it: self._item_of_let(it, item, span, name), values, self._log)
            )
        nodes = node.items if isinstance(node, ast.List) else (node,)
        return tuple(each(lambda part: self.read(part, item, name), nodes, self._log))

    def _item_of_let(self, value: object, shape: schema.Value, span: Span, name: str) -> object:
        """An item of a list that `let` names. `span` is where that name is used."""
        if not isinstance(value, Quantity | str):
            hint = _("write the list out here")
            raise wrong_value(span, _("a list of numbers or texts"), value, hint)
        if isinstance(value, Quantity):
            if isinstance(shape, schema.Measure):
                return self._measure(value, shape, span, name)
            if isinstance(shape, schema.Place) and not value.bare:
                return self._measure(value, schema.CHAINAGE, span, name)
        return self.read(ast.Text(span, str(value)), shape, name)


def _words(node: ast.Expression) -> ast.Name:
    text = node.span.text
    match node:
        case ast.Name() if node.text.strip():
            return node
        case ast.Text() if node.text.strip():
            return ast.Name(node.span, canonical(node.text))
        case ast.Number(unit=None):
            return ast.Name(node.span, text)
        case ast.Name() | ast.Text():
            hint = _("put something between the quotes")
        case ast.List():
            hint = _("only one may be named here")
        case ast.Operation(operator="*", operands=(ast.Number(), ast.Name())):
            hint = _("name it once; several locomotives are given by `locomotive_count`")
        case _:
            hint = _('a name with signs in it needs quotes: `"{text}"`', text=text)
    raise Mistake(error(Code.WRONG_VALUE, node.span, _("expected a name"), hint))


def _choice(node: ast.Expression, options: type[StrEnum], name: str) -> StrEnum:
    word = node.text if isinstance(node, ast.Name | ast.Text) else node.span.text
    known = [option.value for option in options]
    spelling = word.casefold().replace("-", "_").replace(" ", "_")
    for option in options:
        if option.casefold() == spelling:
            return option
    message = _("`{name}` cannot be `{word}`", name=name, word=word)
    # One word of several, as `electric` in `diesel_electric`, may say the very opposite.
    hint = suggestion(word, (it for it in known if it not in spelling.split("_")))
    raise Mistake(
        error(
            Code.WRONG_VALUE,
            node.span,
            message,
            hint or choice(known),
            notes=[choice(known)] * bool(hint),
        )
    )


def _out_of_range(
    value: float, typed: Quantity, shape: schema.Measure, span: Span, name: str
) -> Diagnostic:
    shown = amount(value, shape.unit)
    if value <= 0 < shape.least:
        message = _("`{name}` must be greater than zero, but is {value}", name=name, value=shown)
    elif value < 0 == shape.least:
        message = _("`{name}` cannot be negative, but is {value}", name=name, value=shown)
    else:
        message = _("`{name}` cannot be {value}", name=name, value=shown)
    hint = _("check the number and its unit: it may be from {least} to {most}")
    if slip := magnitudes.likely_slip(typed, shape):
        hint = f"{slip} {_('It may be from {least} to {most}')}"
    bounds = {"least": amount(shape.least, shape.unit), "most": amount(shape.most, shape.unit)}
    return error(Code.OUT_OF_RANGE, span, message, hint.format(**bounds))
