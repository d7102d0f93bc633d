"""Works out an expression."""

import math
import re

from attrs import field

from railspec.core import units
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.formulas import Formula
from railspec.core.i18n import _, alternatives, plural
from railspec.core.source import Span
from railspec.core.spelling import canonical, suggestion
from railspec.semantics import names
from railspec.semantics.errors import Meanings, Mistake, each
from railspec.semantics.formulas import ARITY, Template, check_arity
from railspec.semantics.modules import Definition, Module
from railspec.semantics.quantities import (
    Quantity,
    number_in,
    operate,
    read_unit,
    too_large,
)
from railspec.syntax import ast

TRUTHS = {"true": True, "false": False, "yes": True, "no": False}


def describe(value: object) -> str:
    match value:
        case Quantity():
            return units.describe(value.unit)
        case bool():
            return _("true or false")
        case str():
            return _("a text")
        case tuple():
            return _("a list")
    return _("a whole block")


def wrong_value(span: Span, wanted: str, found: object, hint: str) -> Mistake:
    message = _("expected {wanted}, but this is {found}", wanted=wanted, found=describe(found))
    return Mistake(error(Code.WRONG_VALUE, span, message, hint))


@define
class Evaluator:
    """A value is a `Quantity`, a text, a truth or a tuple of values."""

    module: Module
    meanings: Meanings
    resolved: int = field(default=0, init=False)
    """It counts the names that have been looked for."""

    def value(self, node: ast.Expression) -> object:
        match node:
            case ast.Number():
                return _literal(node)
            case ast.Text():
                return canonical(node.text)
            case ast.Name():
                return self.name(node)
            case ast.List():
                return tuple(each(self.value, node.items, self.meanings.log))
            case ast.Operation():
                return self._operate(node.operator, node.operands, node.span)
            case ast.Call():
                return self._call(node)
            case ast.Member():
                return self.member(self.value(node.owner), node)
            case ast.Index():
                return self.item(self.value(node.owner), node)

    def quantity(self, node: ast.Expression) -> Quantity:
        value = self.value(node)
        if not isinstance(value, Quantity):
            raise wrong_value(node.span, _("a number"), value, self.mend_to_number(value))
        return value

    def mend_to_number(self, value: object) -> str:
        if isinstance(value, tuple):
            return _("take one item with `[1]`, or their number with `count(…)`")
        return _("write a number with its unit, without quotes")

    def name(self, node: ast.Name) -> object:
        if node.text in TRUTHS and not names.lookup(node.text, ["let"], self.module):
            return TRUTHS[node.text]
        # `3000V` is read as a name, for it may be one. If it is not, it is the quantity.
        joined = re.fullmatch(r"([0-9]{1,15})(\D+)", node.text)
        if joined and (unit := units.parse_unit(joined[2])):
            if not names.lookup(node.text, None, self.module):
                return Quantity(float(joined[1]), unit)
        return self.declared(node, "let")

    def definition(self, name: ast.Name, kind: str) -> Definition:
        self.resolved += 1
        definition = names.resolve(name, [kind], self.module, self.meanings.log)
        if definition is None:
            raise Mistake
        return definition

    def declared(self, name: ast.Name, kind: str) -> object:
        return self.meanings.meaning(self.definition(name, kind), name.span)

    def member(self, owner: object, node: ast.Member) -> object:
        hint = _("remove `.{name}`", name=node.name.text)
        raise wrong_value(node.owner.span, _("a block's result"), owner, hint)

    def item(self, owner: object, node: ast.Index) -> object:
        if not isinstance(owner, tuple):
            raise wrong_value(node.owner.span, _("a list"), owner, _("remove the `[…]`"))
        span = node.position.span
        position = number_in(self.quantity(node.position), units.PLAIN, span, _("a position"))
        if math.isnan(position):  # a result that is missing, for a cause already reported
            raise Mistake
        if position != int(position) or not 1 <= position <= len(owner):
            raise self.no_such_item(owner, node)
        return owner[int(position) - 1]

    def no_such_item(self, owner: tuple[object, ...], node: ast.Index) -> Mistake:
        message = plural(
            "`{list}` has {n} item", "`{list}` has {n} items", len(owner), list=node.owner.span.text
        )
        hint = _("lists count from 1, and `count(…)` gives their length")
        return Mistake(error(Code.OUT_OF_RANGE, node.position.span, message, hint))

    def _operate(self, operator: str, nodes: tuple[ast.Expression, ...], span: Span) -> Quantity:
        operands = each(self.quantity, nodes, self.meanings.log)
        return operate(operator, operands, [node.span for node in nodes], span)

    def _call(self, node: ast.Call) -> object:
        name, arguments = node.function.text, node.arguments
        if names.lookup(name, ["formula"], self.module) or name not in (*ARITY, "count"):
            return self._apply(node)
        if name in ("count", "min", "max") and len(arguments) == 1:
            return self._over_list(name, arguments[0], node.span)
        check_arity(node, *ARITY.get(name, (1, 1)))
        return self._operate(name, arguments, node.span)

    def _over_list(self, name: str, argument: ast.Expression, span: Span) -> Quantity:
        items = self.value(argument)
        if isinstance(items, dict):
            items = tuple(items.values())
        hint = _("`{name}` with one argument takes a list", name=name)
        if not isinstance(items, tuple):
            raise wrong_value(argument.span, _("a list"), items, hint)
        if name == "count":
            return Quantity(len(items), bare=True)
        if not items or not all(isinstance(item, Quantity) for item in items):
            raise wrong_value(argument.span, _("one or more numbers"), items, hint)
        return operate(name, items, [argument.span] * len(items), span)

    def _apply(self, node: ast.Call) -> Quantity:
        name = node.function
        if not names.lookup(name.text, None, self.module):
            if hint := suggestion(name.text, (*ARITY, "count")):
                message = _("unknown function `{name}`", name=name.text)
                hint = _("{hint} There are {all}", hint=hint, all=alternatives((*ARITY, "count")))
                raise Mistake(error(Code.UNKNOWN_NAME, name.span, message, hint))
        declared = self.declared(name, "formula")
        assert isinstance(declared, Template)
        check_arity(node, len(declared.parameters), len(declared.parameters))
        values = {
            symbol: number_in(
                self.quantity(argument), units.unit(symbol.unit), argument.span, _("this argument")
            )
            for symbol, argument in zip(declared.parameters, node.arguments, strict=True)
        }
        if any(map(math.isnan, values.values())):  # a missing result, as in `operate`
            return Quantity(math.nan, units.unit(declared.result.unit))
        value = float(Formula(declared.result, declared.body)(values))
        if not math.isfinite(value):
            hint = _("it divides by zero, or takes the root of a negative number")
            message = _("`{name}` has no value for these arguments", name=name.text)
            raise Mistake(error(Code.ARITHMETIC, node.span, message, hint))
        return Quantity(value, units.unit(declared.result.unit))


def _literal(node: ast.Number) -> Quantity:
    if math.isnan(node.value):
        message = _("the part after the sign in `{text}` is too large", text=node.span.text)
        hint = _("minutes and seconds stay below 60, and a picket's metres below 100")
        raise Mistake(error(Code.OUT_OF_RANGE, node.span, message, hint))
    if math.isinf(node.value):
        raise too_large(node.span)
    if node.unit is None:
        return Quantity(node.value, bare=True)
    return Quantity(node.value, read_unit(node.unit, value=node.value))
