"""A YAML or JSON file as nodes that know their places, so that a refusal can point at its cause."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import yaml

from railspec.core import limits
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import N_, _, amount, plural
from railspec.core.source import SourceFile, Span
from railspec.core.spelling import choice
from railspec.model.schema import Measure
from railspec.semantics.errors import Mistake

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TOO_DEEP = N_("this is nested more than {most} deep")
_TOO_MANY_ALIASES = N_("the file has more than {most} aliases")
_TOO_MANY_VALUES = N_("the file has more than {most} values")


@frozen
class Node:
    """Scalars stay text until they are asked for: YAML 1.1 would make false of `no`."""

    source: SourceFile
    node: yaml.Node
    key: str = ""

    @property
    def span(self) -> Span:
        start, end = (
            _offset(self.source, mark) for mark in (self.node.start_mark, self.node.end_mark)
        )
        return Span(self.source, start, max(start, end))

    def refuse(self, cause: str, hint: str) -> Mistake:
        return Mistake(error(Code.FOREIGN_FORMAT, self.span, cause, hint))

    def _expect(self, kind: type, wanted: str) -> None:
        if not isinstance(self.node, kind):
            cause = _("`{name}` must be {wanted}", name=self.key or "…", wanted=wanted)
            raise self.refuse(cause, _("write it as the format's schema has it"))

    @property
    def is_list(self) -> bool:
        return isinstance(self.node, yaml.SequenceNode)

    def get(self, key: str) -> "Node | None":
        self._expect(yaml.MappingNode, _("a map of names and values"))
        found = [value for name, value in self.node.value if name.value == key]
        if len(found) > 1:
            raise Node(self.source, found[1]).refuse(
                _("`{name}` is given twice", name=key), _("remove one of them")
            )
        if not found and (merged := [v for name, v in self.node.value if name.value == "<<"]):
            raise Node(self.source, merged[0]).refuse(
                _("`<<` is not part of YAML 1.2"), _("write the values out")
            )
        is_null = found and found[0].tag.endswith(":null")
        return Node(self.source, found[0], key) if found and not is_null else None

    def __getitem__(self, key: str) -> "Node":
        if (found := self.get(key)) is None:
            raise self.refuse(_("`{name}` is missing", name=key), _("add it"))
        return found

    def items(self, least: int = 1, most: float = math.inf) -> list["Node"]:
        self._expect(yaml.SequenceNode, _("a list"))
        count = len(self.node.value)
        if not least <= count <= most:
            cause = plural("`{name}` has {n} item", "`{name}` has {n} items", count, name=self.key)
            if least == most:
                hint = _("it takes {n}", n=least)
            elif count < least:
                hint = _("it takes {n} at least", n=least)
            else:
                hint = _("it takes {n} at most", n=most)
            raise self.refuse(cause, hint)
        return [Node(self.source, item, self.key) for item in self.node.value]

    def text(self, *choices: str) -> str:
        self._expect(yaml.ScalarNode, _("a text"))
        if choices and self.node.value not in choices:
            cause = _("`{name}` cannot be `{word}`", name=self.key, word=self.node.value)
            raise self.refuse(cause, choice(choices))
        return "".join(letter if letter.isprintable() else " " for letter in self.node.value)

    def number(self, shape: Measure, scale: float = 1) -> float:
        if not _NUMBER.fullmatch(self.text()):
            raise self.refuse(
                _("`{text}` is not a number", text=self.text()[:60]),
                _("write one, with a decimal point"),
            )
        value = float(self.text()) * scale
        if not shape.least <= value <= shape.most:
            cause = _("`{name}` cannot be {value}", name=self.key, value=amount(value, shape.unit))
            least, most = amount(shape.least, shape.unit), amount(shape.most, shape.unit)
            hint = _(
                "check the number and its unit: it may be from {least} to {most}",
                least=least,
                most=most,
            )
            raise self.refuse(cause, hint)
        return value

    def optional(self, key: str, shape: Measure, default: float) -> float:
        return found.number(shape) if (found := self.get(key)) else default


def _offset(source: SourceFile, mark: Any) -> int:
    """libyaml and PyYAML each have a class of marks."""
    read = _as_read(source)
    line = min(mark.line + 1, read.locate(len(read.text))[0])
    return int(min(read.line_start(line) + mark.column, len(read.text)))


@lru_cache(maxsize=1)
def _as_read(source: SourceFile) -> SourceFile:
    """With the lines that the YAML reader counts."""
    return SourceFile(source.name, source.text)


def _mistake(code: Code, source: SourceFile, mark: Any, cause: str, hint: str) -> Mistake:
    at = _offset(source, mark) if mark else 0
    return Mistake(error(code, Span(source, at, at), cause, hint))


def read_document(source: SourceFile) -> Node:
    # JSON may be indented with tabs, which YAML forbids.
    text = source.text.replace("\t", " ") if source.text.lstrip().startswith("{") else source.text
    try:
        _check_limits(source, yaml.parse(text, _Loader))
        root = yaml.compose(text, _Loader)
    except yaml.YAMLError as failure:
        mark = getattr(failure, "problem_mark", None)
        cause = getattr(failure, "problem", None) or getattr(failure, "reason", "")
        message = _("this is not valid YAML or JSON: {cause}", cause=cause)
        raise _mistake(Code.FOREIGN_FORMAT, source, mark, message, _("correct it here")) from None
    if not isinstance(root, yaml.MappingNode):
        hint = _("give a railtoolkit path or train, a TTOBench track, or a table")
        raise _mistake(
            Code.FOREIGN_FORMAT, source, None, _("this file is of no known format"), hint
        )
    return Node(source, root)


def _check_limits(source: SourceFile, events: Iterator[yaml.Event]) -> None:
    depth = aliases = 0
    for count, event in enumerate(events):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        aliases += isinstance(event, yaml.AliasEvent)
        for value, most, message in (
            (depth, limits.YAML_DEPTH, _TOO_DEEP),
            (aliases, limits.YAML_ALIASES, _TOO_MANY_ALIASES),
            (count, limits.TOKENS, _TOO_MANY_VALUES),
        ):
            if value > most:
                cause = _(message, most=most)
                raise _mistake(Code.TOO_COMPLEX, source, event.start_mark, cause, _("simplify it"))
