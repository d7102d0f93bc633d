"""A formula is written once. Applying it leaves a step, and reports print those steps."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from attrs import evolve, field

from railspec.core.classes import define, frozen
from railspec.core.expressions import (
    Bindings,
    Expression,
    Symbol,
    evaluate,
    symbols,
)
from railspec.core.i18n import worded
from railspec.core.provenance import Provenance
from railspec.core.source import Span

_ABSURD = 1e6


def _plainly_usable(value: Any, values: Mapping[Symbol, Any]) -> bool:
    """It is in range, and has the shape of the arguments."""
    if isinstance(value, np.ndarray):
        return bool(value.size and value.min() >= 0 and value.max() < _ABSURD)
    return 0 <= value < _ABSURD and not any(isinstance(it, np.ndarray) for it in values.values())


@frozen
class Formula:
    result: Symbol
    body: Expression
    provenance: Provenance | None = None
    """None where the formula belongs to whichever method applies it."""
    span: Span | None = None
    """Where a `.rail` file declares it. Such a formula may not give a negative value."""

    @np.errstate(all="ignore")
    def __call__(self, values: Mapping[Symbol, Any]) -> Any:
        """Its value for numbers, or its values for arrays of them."""
        value = evaluate(self.body, values)
        if self.span is None or _plainly_usable(value, values):
            return value
        value, *arguments = np.broadcast_arrays(value, *values.values())
        faulty = ~((value >= 0) & (value < _ABSURD))
        if faulty.any():
            at = int(faulty.argmax())
            used = symbols(self.body) or list(values)[:1]
            pairs = zip(values, arguments, strict=True)
            found = {symbol: float(array.flat[at]) for symbol, array in pairs if symbol in used}
            raise FormulaError(self, self.span, found, float(value.flat[at]))
        return value.copy()


@define
class FormulaError(Exception):
    """A user's formula gave no usable value."""

    formula: Formula
    span: Span
    arguments: dict[Symbol, float]
    value: float


@frozen
class Step:
    formula: Formula
    values: Bindings
    value: float
    subject: str = ""
    """What it was applied to, where the same formula serves several: a wagon's name."""


@define
class Working:
    """The steps of one part of a calculation, in the order in which they were taken."""

    provenance: Provenance
    _steps: list[Step] = field(factory=list)
    _taken: list[tuple[Formula, Bindings, float, str]] = field(factory=list, init=False)
    """The latest, which are written up only if they are asked for."""

    def apply(self, formula: Formula, values: Bindings, subject: str = "") -> float:
        value = float(formula(values))
        self._taken.append((formula, dict(values), value, worded(subject)))
        return value

    @property
    def steps(self) -> list[Step]:
        for formula, values, value, subject in self._taken:
            used = {symbol: values[symbol] for symbol in symbols(formula.body)}
            sourced = evolve(formula, provenance=formula.provenance or self.provenance)
            self._steps.append(Step(sourced, used, value, subject))
        self._taken.clear()
        return self._steps


Apply = Callable[..., Any]
"""`Working.apply` or `silently`: one piece of code serves the report and the inner loops."""


def silently(formula: Formula, values: Mapping[Symbol, Any], subject: str = "") -> Any:
    """Apply a formula, to arrays too, and leave no step."""
    return formula(values)
