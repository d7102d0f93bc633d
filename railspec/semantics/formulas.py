"""Lowers a `formula` to the expression type, and fits it to the place where it is used."""

import math
import re
from itertools import islice

from railspec.core import limits, units
from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, error
from railspec.core.expressions import (
    Constant,
    Expression,
    Operation,
    Symbol,
    substitute,
    symbols,
    walk,
)
from railspec.core.formulas import Formula
from railspec.core.i18n import _, alternatives, listed, plural
from railspec.core.provenance import Provenance
from railspec.core.source import Span
from railspec.model.schema import FormulaFor
from railspec.semantics import names
from railspec.semantics.errors import Meanings, Mistake, each
from railspec.semantics.messages import declared_twice
from railspec.semantics.modules import Module
from railspec.semantics.quantities import Quantity, operate, read_unit, too_large
from railspec.syntax import ast

ARITY = {"abs": (1, 1), "sqrt": (1, 1), "min": (2, math.inf), "max": (2, math.inf)}


@frozen
class Template:
    """A formula as it was declared, in its own symbols and units."""

    name: str
    span: Span
    parameters: tuple[Symbol, ...]
    result: Symbol
    body: Expression
    provenance: Provenance


def check_arity(call: ast.Call, least: float, most: float) -> None:
    if least <= len(call.arguments) <= most:
        return
    name, given = call.function.text, len(call.arguments)
    if least == most:
        count = int(least)
        message = plural(
            "`{name}` takes {n} argument", "`{name}` takes {n} arguments", count, name=name
        )
    else:
        message = _("`{name}` takes two or more arguments", name=name)
    hint = _("{given} given; part them with a comma and a space", given=given)
    raise Mistake(error(Code.WRONG_ARGUMENTS, call.span, message, hint))


def lower_formula(
    node: ast.Formula, provenance: Provenance, module: Module, meanings: Meanings
) -> Template:
    log = meanings.log
    parameters: dict[str, Symbol] = {}
    for heading in node.parameters:
        name = heading.name.text
        if name in parameters:
            first = next(it.span for it in node.parameters if it.name.text == name)
            raise Mistake(declared_twice(name, heading.span, first))
        parameters[name] = Symbol(name, heading.unit.text if heading.unit else "")
    labels = list(filter(None, (*(heading.unit for heading in node.parameters), node.unit)))
    try:
        body = _Lowering(parameters, module, meanings).lower(node.value)
    finally:
        each(read_unit, labels, log)
    result = Symbol(node.name.text, node.unit.text if node.unit else "")
    return Template(
        node.name.text, node.name.span, tuple(parameters.values()), result, body, provenance
    )


def fit(template: Template, role: FormulaFor, used_at: Span) -> Formula:
    """The formula in the role's own symbols and units. Parameters are matched by dimension."""

    def unfit(message: str, hint: str) -> Mistake:
        related = [Label(template.span, _("declared here"))]
        return Mistake(error(Code.WRONG_UNIT, used_at, message, hint, related=related))

    free = list(role.parameters)
    replacements = {}
    for parameter in template.parameters:
        match = next((symbol for symbol in free if _same_kind(symbol, parameter)), None)
        if match is None:
            takes = listed(
                f"{_(it.meaning)} `{it.notation.replace('_', '')} [{it.unit}]`"
                for it in role.parameters
            )
            hint = _(
                "it is given only: {parameters}; write a number for the rest", parameters=takes
            )
            if not parameter.unit:
                hint = _("after `{name}`, put its unit in square brackets", name=parameter.notation)
            raise unfit(_("nothing here can be put for `{name}`", name=parameter.notation), hint)
        free.remove(match)
        replacements[parameter] = _converted(match, match.unit, parameter.unit)
    body = _as_result(substitute(template.body, replacements), template.result, role)
    if body is None:
        wanted = role.result.unit
        message = _(
            "`{name}` must give {kind}", name=template.name, kind=units.describe(units.unit(wanted))
        )
        # Another label on the same numbers would check clean, and be wrong.
        if template.result.unit:
            hint = _("work its coefficients out anew: another unit alone would not convert them")
        else:
            accepted = [wanted, "N/t", "kN"] if role.per_weight_of else [wanted]
            hint = _(
                "before the `=`, put the unit that its numbers give, such as {units}",
                units=alternatives(f"[{it}]" for it in accepted),
            )
        raise unfit(message, hint)
    return Formula(role.result, body, template.provenance, template.span)


def _as_result(body: Expression, given: Symbol, role: FormulaFor) -> Expression | None:
    """A resistance may also be a force, or a force for each tonne."""
    wanted, unit = role.result, units.unit(given.unit)
    if _same_kind(given, wanted):
        return _converted(body, given.unit, wanted.unit)
    if wanted.unit == "N/kN" and unit.dimension == units.unit("N/t").dimension:
        return _converted(body, given.unit, "N/t") / units.GRAVITY
    if role.per_weight_of and unit.dimension == units.unit("N").dimension:
        return _converted(body, given.unit, "N") / (role.per_weight_of * units.GRAVITY)
    return None


def _same_kind(one: Symbol, other: Symbol) -> bool:
    same_dimension = units.unit(one.unit).dimension == units.unit(other.unit).dimension
    return same_dimension and bool(one.unit) == bool(other.unit)


def _converted(expression: Expression, source: str, target: str) -> Expression:
    factor = units.convert(1, units.unit(source), units.unit(target))
    return expression if factor == 1 else factor * expression


@define
class _Lowering:
    parameters: dict[str, Symbol]
    module: Module
    meanings: Meanings

    def lower(self, node: ast.Expression) -> Expression:
        match node:
            case ast.Number(unit=None):
                if math.isinf(node.value):
                    raise too_large(node.span)
                return Constant(node.value)
            case ast.Number(unit=ast.Name(text=word)) if (
                re.split("[²³^]", word)[0] in self.parameters
            ):
                hint = _("write `{number:g} * {name}`", number=node.value, name=word)
                raise Mistake(error(Code.UNEXPECTED, node.span, _("a `*` is missing"), hint))
            case ast.Name():
                return self.parameters.get(node.text) or self._constant(node)
            case ast.Operation():
                return self._operation(node.operator, node.operands, node.span)
            case ast.Call():
                return self._call(node)
        raise self._not_plain(node.span)

    def _not_plain(self, span: Span) -> Mistake:
        message = _("inside a formula, numbers are plain")
        hint = _("write the bare number, in the units that stand in the square brackets")
        return Mistake(error(Code.WRONG_UNIT, span, message, hint))

    def _meaning(self, name: ast.Name, kind: str) -> object:
        known = self.parameters if kind == "let" else ARITY
        found = names.resolve(name, [kind], self.module, self.meanings.log, locals=known)
        if found is None:
            raise Mistake
        return self.meanings.meaning(found, name.span)

    def _constant(self, name: ast.Name) -> Expression:
        value = self._meaning(name, "let")
        if not isinstance(value, Quantity) or value.unit.symbol:
            raise self._not_plain(name.span)
        return Constant(value.value)

    def _operation(
        self, operator: str, nodes: tuple[ast.Expression, ...], span: Span
    ) -> Expression:
        operands = each(self.lower, nodes, self.meanings.log)
        # What can be seen to fail without any argument is refused even if nothing uses it.
        known = [_constant_value(operand) for operand in operands]
        if None not in known or (operator == "/" and known[1] == 0):
            numbers = [Quantity(1 if value is None else value, bare=True) for value in known]
            operate(operator, numbers, [node.span for node in nodes], span)
        return self._bounded(Operation(operator, tuple(operands)), span)

    def _call(self, node: ast.Call) -> Expression:
        name = node.function.text
        if name in ARITY and not names.lookup(name, ["formula"], self.module):
            check_arity(node, *ARITY[name])
            return self._operation(name, node.arguments, node.span)
        called = self._meaning(node.function, "formula")
        assert isinstance(called, Template)
        check_arity(node, len(called.parameters), len(called.parameters))
        arguments = each(self.lower, node.arguments, self.meanings.log)
        replacements = {}
        for parameter, argument in zip(called.parameters, arguments, strict=True):
            if isinstance(argument, Symbol) and units.parse_unit(argument.unit):
                if _same_kind(argument, parameter):
                    argument = _converted(argument, argument.unit, parameter.unit)
            replacements[parameter] = argument
        return self._bounded(substitute(called.body, replacements), node.span)

    def _bounded(self, expression: Expression, span: Span) -> Expression:
        if next(islice(walk(expression), limits.FORMULA_PARTS, None), None) is not None:
            message = _(
                "written out, this formula has more than {most} parts", most=limits.FORMULA_PARTS
            )
            raise Mistake(error(Code.TOO_COMPLEX, span, message, _("simplify it")))
        return expression


def _constant_value(expression: Expression) -> float | None:
    return None if symbols(expression) else float(Formula(Symbol(""), expression)({}))
