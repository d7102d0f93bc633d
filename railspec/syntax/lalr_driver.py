"""Runs the grammar's LALR table a token at a time, and can go back.

Lark's own loop calls a function for each of the six rules between a number and an expression.
Passing over those halves the time of a parse, which an editor asks for at every key.
"""

from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from railspec.syntax.grammar import Grammar, Rule
from railspec.syntax.tokens import Token

Checkpoint = tuple[list[int], list[Any]]


class _Repeated(tuple[Any, ...]):
    """The children of a `*` or a `+`. The first may be another such, with all that came before."""


def _spliced(children: Sequence[Any]) -> list[Any]:
    flat, waiting = [], list(reversed(children))
    while waiting:
        if isinstance(child := waiting.pop(), _Repeated):
            waiting += reversed(child)
        else:
            flat.append(child)
    return flat


class _Reduction(NamedTuple):
    size: int
    origin: str
    pick: Callable[[list[Any]], Sequence[Any]]
    """The arguments of `build`, from the children and a None after them."""
    build: Callable[..., Any] | None
    """None for a rule that hands its one child up as it is."""

    @classmethod
    def of(cls, rule: Rule, builder: object) -> "_Reduction":
        # Of one position alone, `itemgetter` would give the child and not a sequence.
        first = rule.picks[0] % (rule.size + 1) if rule.picks else 0
        positions = rule.picks if len(rule.picks) > 1 else [slice(first, first + len(rule.picks))]
        pick: Any = itemgetter(*positions)
        if rule.origin.startswith("_"):
            return cls(rule.size, rule.origin, pick, lambda *children: _Repeated(children))
        build = getattr(builder, rule.node) if rule.node else None
        flat = (lambda children: _spliced(pick(children))) if rule.repeats else pick
        return cls(rule.size, rule.origin, flat, build)


class Table(dict[tuple[int, str, str], tuple[int, int | None]]):
    """From a state, a symbol reduced there and the next token: the state and action to go on with.

    It passes over the rules that only hand a child up, and is filled in as it is used.
    """

    def __init__(self, grammar: Grammar, builder: object) -> None:
        self.grammar = grammar
        self.reductions = [_Reduction.of(rule, builder) for rule in grammar.rules]

    def __missing__(self, key: tuple[int, str, str]) -> tuple[int, int | None]:
        below, origin, type = key
        state = self.grammar.actions[below][origin]
        action = self.grammar.actions[state].get(type)
        self[key] = state, action
        if action is not None and action < 0 and self.reductions[~action].build is None:
            self[key] = self[below, self.reductions[~action].origin, type]
        return self[key]


class Driver:
    def __init__(self, table: Table) -> None:
        self._table, self._actions = table, table.grammar.actions
        self._states = [table.grammar.start]
        self._values: list[Any] = []

    @property
    def choices(self) -> Mapping[str, object]:
        """By symbol. An LALR table promises more than `push` will take."""
        return self._actions[self._states[-1]]

    def push(self, type: str, token: Token | None, build: bool = True) -> bool:
        """False where the token cannot stand here. The driver must then be rewound.

        A keyword that the table does not take here is taken as a name.
        """
        table, states, values = self._table, self._states, self._values
        action = self._actions[states[-1]].get(type)
        if action is None and token and token.is_keyword:
            return self.push("NAME", token.retyped("NAME"))
        while action is not None:
            if action >= 0:
                states.append(action)
                values.append(token)
                return True
            size, origin, pick, node = table.reductions[~action]
            first = len(values) - size
            if node:
                values.append(None)
                values[first:] = (node(*pick(values[first:])) if build else None,)
            state, action = table[states[first], origin, type]
            states[first + 1 :] = (state,)
        return False

    def finish(self) -> Any:
        """What the start rule builds."""
        self.push("$END", None)
        assert self._states[-1] == self._table.grammar.end, "every block is closed and entry ended"
        return self._values[-1]

    def checkpoint(self) -> Checkpoint:
        return self._states.copy(), self._values.copy()

    def rewind(self, checkpoint: Checkpoint) -> None:
        self._states[:], self._values[:] = checkpoint
