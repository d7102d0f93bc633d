"""Works out an expression that names results, such as `freight.mass`."""

import math
from collections.abc import Callable, Mapping, Sequence
from enum import Enum

import attrs
from attrs import field

from railspec.core import units
from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import error, note
from railspec.core.i18n import _
from railspec.core.records import UNIT, published
from railspec.core.source import Span
from railspec.core.spelling import suggestion_or_choice
from railspec.model.kinds import KINDS
from railspec.model.schema import Declared, Link
from railspec.semantics import names
from railspec.semantics.errors import Mistake
from railspec.semantics.evaluation import TRUTHS, Evaluator
from railspec.semantics.quantities import Quantity
from railspec.syntax import ast

Calculate = Callable[[Declared], object]
"""A block's result; None where it has none, for a reason that is already reported."""


@frozen
class Calculated:
    """A block's result, with its inputs behind it: a result hides an input of the same name."""

    model: Declared
    result: object
    result_type: type | None


@define
class ResultEvaluator(Evaluator):
    calculate: Calculate
    result_types: Mapping[str, type]
    keeps_choices: bool = False
    """A choice stays one, for a report to translate, and does not become its word."""
    _failed: bool = field(default=False, init=False)

    def name(self, node: ast.Name) -> object:
        found = names.lookup(node.text, None, self.module)
        if not found and node.text in TRUTHS:
            return TRUTHS[node.text]
        definition = names.resolve(node, ["let", *KINDS], self.module, self.meanings.log)
        if definition is None:
            raise Mistake
        return self._wrapped(self.meanings.meaning(definition, node.span), "")

    def member(self, owner: object, node: ast.Member) -> object:
        name = node.name.text
        if isinstance(owner, dict):
            return self._entry(owner, node.name, node.owner.span)
        if not isinstance(owner, Calculated):
            if isinstance(owner, Quantity) or not attrs.has(type(owner)):
                return super().member(owner, node)
            return self._field([(owner, type(owner))], node)
        holders = [(owner.result, owner.result_type), (owner.model, type(owner.model))]
        link = getattr(owner.model, "train", None)
        self._failed = getattr(owner.result, "completed", True) is False
        self._failed |= isinstance(link, Link) and link.target is None
        if owner.model.origin.broken or (owner.result_type and owner.result is None):
            for _holder, kind in holders:
                if kind and (found := published(kind).get(name)):
                    # Its unit is known all the same, and the other side can be checked by it.
                    if UNIT in found.metadata and found.type in (float, float | None):
                        return Quantity(math.nan, units.unit(found.metadata[UNIT]))
                    raise Mistake
        return self._field([(holder, kind) for holder, kind in holders if kind], node)

    def item(self, owner: object, node: ast.Index) -> object:
        if isinstance(owner, dict) and isinstance(node.position, ast.Text | ast.Name):
            key = ast.Name(node.position.span, node.position.text)
            return self._entry(owner, key, node.owner.span)
        return super().item(owner, node)

    def no_such_item(self, owner: tuple[object, ...], node: ast.Index) -> Mistake:
        # A list that came out shorter than expected is an answer, not a slip.
        found = super().no_such_item(owner, node).diagnostic
        assert found is not None
        return self._absent(found.span, found.message, found.hint)

    def mend_to_number(self, value: object) -> str:
        if isinstance(value, Calculated):
            return _("name one of its results after a dot")
        return super().mend_to_number(value)

    def _entry(self, owner: dict[str, object], name: ast.Name, span: Span) -> object:
        if name.text not in owner:
            raise _unknown(name, span, list(owner))
        return owner[name.text]

    def _field(self, holders: list[tuple[object, type]], node: ast.Member) -> object:
        for holder, kind in holders:
            if found := published(kind).get(node.name.text):
                value = getattr(holder, found.name)
                if value is None:
                    message = _("`{name}` has no value here", name=node.span.text)
                    raise self._absent(node.span, message, _("see what the report says of it"))
                return self._wrapped(value, found.metadata.get(UNIT, ""))
        known = [name for _holder, kind in holders for name in published(kind)]
        raise _unknown(node.name, node.owner.span, known)

    def _absent(self, span: Span, message: str, hint: str | None) -> Mistake:
        if self._failed:
            message = _("this cannot be checked, because the calculation did not get to its end")
            return Mistake(note(Code.REQUIREMENT_UNDECIDED, span, message))
        return Mistake(error(Code.REQUIREMENT_UNDECIDED, span, message, hint))

    def _wrapped(self, value: object, unit: str) -> object:
        match value:
            case Enum():
                return value if self.keeps_choices else value.value
            case bool() | str() | Quantity():
                return value
            case int() | float():
                return Quantity(value, units.unit(unit), bare=isinstance(value, int) and not unit)
            case Mapping():
                return {key: self._wrapped(item, unit) for key, item in value.items()}
            case Sequence():
                return tuple(self._wrapped(item, unit) for item in value)
            case Declared():
                kind = self.result_types.get(value.kind)
                fit = kind and not value.origin.broken
                return Calculated(value, self.calculate(value) if fit else None, kind)
        return value


def _unknown(name: ast.Name, owner: Span, known: list[str]) -> Mistake:
    message = _("`{owner}` has no `{name}`", owner=owner.text, name=name.text)
    hint = suggestion_or_choice(name.text, known) if known else None
    return Mistake(error(Code.UNKNOWN_RESULT, name.span, message, hint))
