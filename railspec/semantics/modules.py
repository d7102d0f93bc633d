"""Reads a file and all that it uses."""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import PurePath

from attrs import field

from railspec.core import limits
from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, Log, error
from railspec.core.file_reading import read_source, relative_to
from railspec.core.i18n import _, alternatives
from railspec.core.source import CELL_BAR, SourceFile, Span, bundled
from railspec.core.spelling import nearest, suggestion
from railspec.semantics.messages import declared_twice
from railspec.syntax import ast
from railspec.syntax.braces import KINDS
from railspec.syntax.parser import parse, parse_standard

Node = ast.Let | ast.Formula | ast.Block | ast.Unread
PRELUDE = "std.methods"


@frozen(eq=False)
class Definition:
    """A name, and the declaration that it stands for."""

    name: str
    kind: str
    """A block's kind, `let` or `formula`; empty where a mistake hides which."""
    span: Span
    node: Node
    module: "Module" = field(repr=False)


@define(eq=False)
class Module:
    tree: ast.File
    definitions: dict[str, Definition] = field(factory=dict)
    rejected: list[Definition] = field(factory=list)
    """Second declarations of a name. Nothing refers to them, but they are checked."""
    imports: "list[Module]" = field(factory=list)
    incomplete: bool = False
    """A `use` failed, so an unknown name here may be no mistake."""
    unread: set[str] = field(factory=set)
    references: dict[Span, Definition] = field(factory=dict)
    """Each use of a name that was resolved, for editors."""

    @property
    def standard(self) -> bool:
        return self.tree.source.standard


def standard_names() -> list[str]:
    return sorted(f"std.{path.stem}" for path in bundled("stdlib").glob("*.rail"))


@cache
def standard_module(name: str) -> Module:
    """A module of the standard library. It is read once, and never changed."""
    path = bundled("stdlib") / f"{name.removeprefix('std.')}.rail"
    return Loader(Log()).load(SourceFile(name, path.read_text(encoding="utf-8"), standard=True))


def standard_table(path: str) -> ast.Body:
    """One of the library's long tables, as if it stood in its module. Only a use of it reads it.

    These files are plain, so they need none of the slow reader of users' tables.
    """
    rows = (bundled("stdlib") / path).read_text(encoding="utf-8").replace(",", CELL_BAR)
    name = f"std.{PurePath(path).name}"
    (block,) = parse_standard(SourceFile(name, f"table t {{ {rows}}}", standard=True)).declarations
    assert isinstance(block, ast.Block)
    return block.body


@define
class Loader:
    log: Log
    unsaved: Mapping[str, str] = field(factory=dict)
    """What an editor holds in place of files, by their real paths."""
    modules: list[Module] = field(factory=list)
    """Each after those that it uses."""
    _by_path: dict[str, Module | None] = field(factory=dict)
    _reading: dict[str, Span | None] = field(factory=dict)

    def load(self, source: SourceFile, used_at: Span | None = None) -> Module:
        module = Module(parse_standard(source) if source.standard else parse(source, self.log))
        key = os.path.realpath(source.name)
        self._reading[key] = used_at
        for node in module.tree.declarations:
            if isinstance(node, ast.Use):
                self._use(module, node)
            elif not isinstance(node, ast.Require):
                self._define(module, node)
        del self._reading[key]
        if not source.standard:
            module.imports.append(standard_module(PRELUDE))
        self._by_path[key] = module
        self.modules.append(module)
        return module

    def _use(self, module: Module, use: ast.Use) -> None:
        used = self._standard(use) if use.standard else self._file(module, use)
        if used is None:
            module.incomplete = True
        else:
            module.imports.append(used)

    def _standard(self, use: ast.Use) -> Module | None:
        known = standard_names()
        if use.target in known:
            return standard_module(use.target)
        if use.target.endswith(".rail"):
            hint = _('put a file\'s name in quotes: `use "{name}"`', name=use.target)
        else:
            hint = suggestion(use.target, known) or _("use {names}", names=alternatives(known))
        message = _("the standard library has no `{name}`", name=use.target)
        self.log.add(error(Code.UNKNOWN_MODULE, use.span, message, hint))
        meant = nearest(use.target, known)
        return standard_module(meant) if meant else None

    def _file(self, module: Module, use: ast.Use) -> Module | None:
        path = relative_to(module.tree.source, use.target)
        key = os.path.realpath(path)
        if key in self._reading:
            chain = list(self._reading.values())[list(self._reading).index(key) + 1 :]
            self.log.add(
                error(
                    Code.CYCLE,
                    use.span,
                    _("`{name}` ends up using itself", name=use.target),
                    _("move what the files share into one that uses none of them"),
                    related=[Label(span, _("by way of this")) for span in chain if span],
                )
            )
            return None
        if len(self._reading) > limits.USE_DEPTH:
            message = _("files use one another more than {most} deep", most=limits.USE_DEPTH)
            self.log.add(error(Code.TOO_COMPLEX, use.span, message, _("merge some of them")))
            return None
        if key not in self._by_path:
            source = (
                SourceFile(os.path.normpath(path), self.unsaved[key], path.parent)
                if key in self.unsaved
                else read_source(path, self.log, use.span)
            )
            self._by_path[key] = self.load(source, use.span) if source else None
        return self._by_path[key]

    def _define(self, module: Module, node: Node) -> None:
        if isinstance(node, ast.Unread):
            first, *rest = node.words or ("",)
            module.incomplete |= first == "use" or "std" in rest
            if first in KINDS and rest:
                module.rejected.append(Definition(rest[0], first, node.span, node, module))
            if first != "require":
                module.unread.update(node.words[:3])
            return
        assert node.name is not None, "the grammar names every outermost block"
        if isinstance(node, ast.Block):
            kind = node.kind.text
        else:
            kind = "let" if isinstance(node, ast.Let) else "formula"
        definition = Definition(node.name.text, kind, node.name.span, node, module)
        earlier = module.definitions.setdefault(definition.name, definition)
        if earlier is not definition:
            module.rejected.append(definition)
            module.unread.add(definition.name)
            self.log.add(declared_twice(definition.name, definition.span, earlier.span))
