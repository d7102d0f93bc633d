"""Tells which declarations an edit has left alone, so that their meanings can be kept.

A kept meaning's spans point into the earlier text. That is why its lines must keep their numbers
too: `Span.moved_to` then finds each place in the new text.
"""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from attrs import field

from railspec.core.classes import define
from railspec.core.file_reading import Stamp, stamps_of
from railspec.core.i18n import Language, language
from railspec.core.memo import Memo
from railspec.core.source import Span
from railspec.core.spelling import canonical
from railspec.semantics.dependencies import closure, files_named, references_by_user
from railspec.semantics.lowering import Lowering
from railspec.semantics.modules import Definition, Module

_Name = tuple[str, str, str]
"""Of a declaration's file, its own, and its kind."""


class _Text(NamedTuple):
    """All that a declaration says: it, its place, and the files that it reads."""

    line: int
    column: int
    text: str
    files: Mapping[Path, Stamp]


class _Entry(NamedTuple):
    text: _Text
    meaning: object
    references: Mapping[Span, Definition]


@define
class History:
    """What an editor or a preview keeps from one analysis of a file to the next."""

    memo: Memo = field(factory=Memo)
    _language: Language | None = None
    _imports: Mapping[str, list[str]] = field(factory=dict)
    _texts: Mapping[_Name, _Text] = field(factory=dict)
    _entries: Mapping[_Name, _Entry] = field(factory=dict)
    """Of those that were lowered with no finding. The others must tell theirs again."""

    def unchanged(self, modules: Sequence[Module]) -> dict[Definition, object]:
        """The meanings that still hold. Their references are noted in the new modules."""
        definitions = {_name(it): it for module in modules for it in module.definitions.values()}
        earlier, self._texts = self._texts, {name: _text(it) for name, it in definitions.items()}
        self.memo.age()
        entries, self._entries = self._entries, {}
        if self._language is not language():
            self.memo, self._language, entries = Memo(), language(), {}
        # A locomotive answers to other spellings of its series, and to its `variants`.
        if self._imports != _imports(modules) or _locomotives(earlier) != _locomotives(self._texts):
            return {}
        renamed = [name for _file, name, _kind in earlier.keys() ^ definitions.keys()]
        same = {
            name: entry
            for name, entry in entries.items()
            if entry.text == self._texts.get(name) and not _may_name(entry.text, renamed)
        }
        uses = {
            name: {_name(it) for it in entry.references.values() if not it.module.standard}
            for name, entry in same.items()
        }
        meanings = {}
        for name, entry in same.items():
            if closure([name], uses) <= same.keys():
                module = (definition := definitions[name]).module
                meanings[definition] = entry.meaning
                for span, used in entry.references.items():
                    now = definitions.get(_name(used), used)
                    in_a_table = span.file.sheet is not None
                    module.references[span if in_a_table else span.moved_to(module.tree.source)] = (
                        now
                    )
        return meanings

    def record(self, modules: Sequence[Module], lowering: Lowering) -> None:
        """Once all that `unchanged` was given is lowered."""
        self._imports = _imports(modules)
        self._entries = {
            (name := _name(it)): _Entry(self._texts[name], lowering.meaning(it, it.span), used)
            for it, used in references_by_user(modules).items()
            # The names in a report's text are looked up later, by their places.
            if lowering.is_clean(it) and it.kind != "report"
        }


def _name(definition: Definition) -> _Name:
    return definition.span.file.name, definition.name, definition.kind


def _text(definition: Definition) -> _Text:
    file, start, end = span = definition.node.span
    files = files_named([definition.node])
    return _Text(span.line, span.column, file.as_typed[start:end], stamps_of(files))


def _imports(modules: Iterable[Module]) -> dict[str, list[str]]:
    return {it.tree.source.name: [used.tree.source.name for used in it.imports] for it in modules}


def _locomotives(texts: Mapping[_Name, _Text]) -> dict[_Name, str]:
    return {name: it.text for name, it in texts.items() if name[2] == "locomotive"}


def _may_name(text: _Text, names: Iterable[str]) -> bool:
    """A word means something else once a declaration of that name has come or gone."""
    return any(text.files or name in canonical(text.text) for name in names)
