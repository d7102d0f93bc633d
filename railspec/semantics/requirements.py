"""Holds the results against each `require`."""

import math
import operator
from collections.abc import Callable, Mapping

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, amount, figure
from railspec.core.source import Span
from railspec.core.spelling import nearest, suggestion
from railspec.semantics.errors import Mistake, each
from railspec.semantics.evaluation import describe, wrong_value
from railspec.semantics.program import Program
from railspec.semantics.quantities import Quantity, alike
from railspec.semantics.results import Calculate, ResultEvaluator
from railspec.semantics.values import clock_as_duration, grade_in_percent
from railspec.syntax import ast

_ORDER = {"<": operator.lt, "<=": operator.lt, ">": operator.gt, ">=": operator.gt}
_ROUNDING_ERROR = 1e-9


@frozen
class Requirement:
    """A `require`, and how it came out."""

    span: Span
    holds: bool | None
    found: str
    reason: str | None


def check_requirements(
    program: Program, calculate: Calculate, result_types: Mapping[str, type]
) -> list[Requirement]:
    evaluator = ResultEvaluator(program.module, program.lowering, calculate, result_types)
    log = program.lowering.log
    outcomes = []
    for node in program.module.tree.declarations:
        if isinstance(node, ast.Require):
            try:
                outcomes.append(_check(node, evaluator))
            except Mistake as mistake:
                mistake.report(log)
                cause = mistake.diagnostic.message if mistake.diagnostic else _("not calculated")
                outcomes.append(Requirement(node.span, None, cause, node.reason))
    return outcomes


def _check(node: ast.Require, evaluator: ResultEvaluator) -> Requirement:
    log = evaluator.meanings.log
    parts = [part for part in (node.left, node.right, node.tolerance) if part]
    values = each(evaluator.value, parts, log)
    hint = _("change the design, or the requirement")
    if node.right is None:
        if not isinstance(values[0], bool):
            hint = _("compare it with a value, by `==`, `<` or `>`")
            raise wrong_value(node.span, _("true or false"), values[0], hint)
        holds, shown = values[0], [_show(values[0])]
    elif all(isinstance(value, Quantity) for value in values):
        quantities = [value for value in values if isinstance(value, Quantity)]
        holds, shown = _compare(node, quantities, [part.span for part in parts], log.add)
    else:
        holds, shown = _equate(node, values), [_show(value) for value in values]
        if all(isinstance(value, str) for value in values) and not holds:
            if nearest(str(values[1]), [str(values[0])]):
                hint = suggestion(str(values[1]), [str(values[0])]) or hint
    if not holds:
        log.add(_failure(node, shown, hint))
    return Requirement(node.span, holds, shown[0], node.reason)


def _compare(
    node: ast.Require,
    quantities: list[Quantity],
    spans: list[Span],
    report: Callable[[Diagnostic], None],
) -> tuple[bool, list[str]]:
    # Both sides are shown in the unit that the requirement itself was written in.
    numbers, unit = alike(quantities, spans)
    if quantities[1].unit.symbol:
        unit = quantities[1].unit
        numbers = [quantity.in_unit(unit) for quantity in quantities]
    if quantities[0].unit.symbol == "‰" and unit.symbol == "%":
        report(grade_in_percent(quantities[1], spans[1]))
    left, right, tolerance = (*numbers, 0.0)[:3]
    if math.isnan(left + right + tolerance):
        raise Mistake
    for span in spans:
        if doubt := clock_as_duration(span):
            report(doubt)
    if tolerance < 0:
        message, hint = _("a tolerance cannot be negative"), _("remove the minus")
        raise Mistake(error(Code.OUT_OF_RANGE, spans[2], message, hint))
    slack = tolerance + _ROUNDING_ERROR * max(abs(left), abs(right), 1e-3)
    equal = abs(left - right) <= slack
    sign = node.comparison or "=="
    if sign in ("==", "!="):
        holds = equal == (sign == "==")
    elif equal and (sign.endswith("=") or not tolerance):
        holds = sign.endswith("=")
    else:
        holds = equal or _ORDER[sign](left, right)
    digits = 6
    while not equal and digits < 15 and figure(left, digits) == figure(right, digits):
        digits += 1
    shown = [f"{figure(value, digits)} {_(unit.symbol)}".rstrip() for value in (left, right)]
    if math.isfinite(left - right) and not equal:
        shown.append(amount(abs(left - right), unit.symbol))
    return holds, shown


def _equate(node: ast.Require, values: list[object]) -> bool:
    assert node.right is not None
    left, right = values[:2]
    if node.comparison not in ("==", "!=") or node.tolerance:
        position = next(n for n, value in enumerate(values) if not isinstance(value, Quantity))
        span = (node.left, node.right, node.tolerance or node.right)[position].span
        hint = _("only numbers have an order or a tolerance")
        raise wrong_value(span, _("a number"), values[position], hint)
    if type(left) is not type(right) or not isinstance(left, str | bool | tuple):
        hint = _("both sides must be numbers, texts, truths or lists of them")
        raise wrong_value(node.right.span, describe(left), right, hint)
    return _same(left, right, node.right.span) == (node.comparison == "==")


def _same(left: object, right: object, span: Span) -> bool:
    if isinstance(left, tuple) and isinstance(right, tuple):
        pairs = zip(left, right, strict=False)
        return len(left) == len(right) and all(_same(one, other, span) for one, other in pairs)
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        return math.isclose(*alike([left, right], [span, span])[0], rel_tol=_ROUNDING_ERROR)
    return left == right


def _show(value: object) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case str():
            return f'"{value}"'
        case tuple():
            return f"[{', '.join(map(_show, value))}]"
    return str(value) if isinstance(value, Quantity) else "…"


def _failure(node: ast.Require, shown: list[str], hint: str) -> Diagnostic:
    message = _("the requirement does not hold")
    if node.reason:
        message = f"{message}: {node.reason}"
    labels = (_("left side: {}"), _("right side: {}"), _("difference: {}"))
    notes = [label.format(text) for label, text in zip(labels, shown, strict=False)]
    label = _("`{name}` is {value}", name=node.left.span.text, value=shown[0])
    notes = notes if node.right else []
    return error(Code.REQUIREMENT_FAILED, node.span, message, hint, label=label, notes=notes)
