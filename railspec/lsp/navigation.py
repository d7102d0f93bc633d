"""Going to a definition, the outline, and renaming."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railspec.core.file_reading import relative_to, whole_file
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import canonical
from railspec.lsp.analysis import (
    Analysis,
    Edit,
    PlaceKey,
    covers,
    place_key,
    real_name,
    stations,
)
from railspec.model.line import Line
from railspec.semantics import names
from railspec.semantics.evaluation import TRUTHS
from railspec.semantics.modules import Definition, Module, standard_module, standard_names
from railspec.syntax import ast
from railspec.syntax.parser import scan
from railspec.syntax.tokens import unquoted
from railspec.tools import rail_text


class Refusal(Exception):
    """Its argument says why a name cannot be changed."""


class Heading(NamedTuple):
    name: Span
    whole: Span
    kind: str
    parts: list["Heading"]


def definition(analysis: Analysis, offset: int) -> Span | None:
    if found := analysis.definition_at(offset):
        return found[1].span
    if mention := analysis.station_at(offset):
        return _declaration_of(mention.name, analysis, offset)
    for node in analysis.nodes_at(offset):
        if isinstance(node, ast.Use) and node.standard and node.target in standard_names():
            return Span(standard_module(node.target).tree.source, 0, 0)
        if isinstance(node, ast.Use | ast.FromFile):
            path = relative_to(
                node.span.file, node.target if isinstance(node, ast.Use) else node.path
            )
            return whole_file(path) if path.is_file() else None
    return None


def _declaration_of(station: str, analysis: Analysis, offset: int) -> Span | None:
    """In this block, or else in the nearest one that it rests on, or else anywhere."""
    program = analysis.whole_program
    everywhere = (it for module in program.modules for it in stations(module))
    declared = [it.span for it in everywhere if it.declares and it.name == station]
    blocks = [it for it in program.module.definitions.values() if covers(it.node.span, offset)]
    for block in blocks:
        whole = block.node.span
        for span in declared:
            if span.file is whole.file and covers(whole, span.start):
                return span
        named = (it for at, it in block.module.references.items() if covers(whole, at.start))
        blocks += [it for it in dict.fromkeys(named) if it not in blocks]
    return next(iter(declared), None)


def outline(module: Module) -> Iterator[Heading]:
    for it in module.definitions.values():
        body = it.node.body if isinstance(it.node, ast.Block) else None
        yield Heading(it.span, it.node.span, it.kind, list(_parts(body)) if body else [])


def _parts(body: ast.Body) -> Iterator[Heading]:
    for node in ast.walk(body):
        if isinstance(node, ast.Block):
            yield Heading(node.kind.span, node.span, "", [])
        elif isinstance(node, ast.Attribute) and node.value.span.text == "table":
            yield Heading(node.name.span, node.span, "", [])
        elif isinstance(node, ast.Row) and node.kind in ("station", "zone", "variant"):
            for entry in node.entries:
                if isinstance(entry, ast.Attribute) and entry.name.text == "name":
                    yield Heading(entry.value.span, node.span, node.kind, [])


def renamable(analysis: Analysis, offset: int) -> Span:
    found, mention = analysis.definition_at(offset), analysis.station_at(offset)
    if found and found[1].module.standard:
        raise Refusal(_("this belongs to the standard library; make your own with `like`"))
    if found:
        return found[0]
    lines = (block for block in analysis.whole_program.blocks if isinstance(block, Line))
    rows = (row for line in lines for row in line.profile if row.origin.span.cell)
    in_tables = {row.station.name for row in rows if row.station}
    if (
        mention
        and mention.name not in in_tables
        and _declaration_of(mention.name, analysis, offset)
    ):
        return mention.span
    raise Refusal(_("only a declaration, or a station declared in a `.rail` file, can be renamed"))


def rename(analysis: Analysis, offset: int, new: str, others: Iterable[Analysis]) -> list[Edit]:
    """`others` are the files that may use this one."""
    renamable(analysis, offset)
    new = canonical(" ".join(new.strip().strip('"«»').split()))
    if not new:
        raise Refusal(_("a name cannot be empty"))
    found, mention = analysis.definition_at(offset), analysis.station_at(offset)
    home = found[1].span if found else mention and _declaration_of(mention.name, analysis, offset)
    assert home
    programs = [it.whole_program for it in (analysis, *others)]
    modules = [
        module
        for program in programs
        if any(real_name(it.tree.source) == real_name(home.file) for it in program.modules)
        for module in program.modules
    ]
    if found:
        old, spans = found[1].name, _uses(found[1], new, modules)
    else:
        assert mention
        old, spans = mention.name, _mentions(mention.name, new, modules, _related(home, modules))
    unique = {place_key(span): span for span in spans}
    if not analysis.compilation.understood:
        # What a mistake hides may be a use of the name.
        words = (token for line in scan(analysis.source) for token in line)
        if any(canonical(unquoted(it)) == old and place_key(it.span) not in unique for it in words):
            raise Refusal(_("mend the mistakes first: they may hide a use of this name"))
    return [Edit(span, rail_text.name(new)) for span in unique.values()]


def _taken(name: str) -> Refusal:
    return Refusal(_("`{name}` is taken", name=name))


def _uses(target: Definition, new: str, modules: list[Module]) -> Iterator[Span]:
    if rail_text.name(new) != new:
        raise Refusal(_("a name takes letters, digits and `_`, and starts with a letter"))
    if new in (*TRUTHS, "table"):
        raise _taken(new)
    home = place_key(target.span)
    yield target.span
    for module in modules:
        for other in names.lookup(new, None, module):
            if place_key(other.span) != home:
                raise _taken(new)
        yield from (at for at, it in module.references.items() if place_key(it.span) == home)
        for node in module.tree.declarations:
            if isinstance(node, ast.Formula) and new in (p.name.text for p in node.parameters):
                raise _taken(new)


def _related(home: Span, modules: list[Module]) -> set[PlaceKey]:
    """The declarations that share stations with this one: its trains, runs and requirements."""
    links = [
        {_around(at, module), place_key(it.node.span)}
        for module in modules
        for at, it in module.references.items()
        if it.kind in ("line", "train", "run", "section", "suburban")
    ]
    related = {_around(home, it) for it in modules if it.tree.source is home.file}
    while more := [link for link in links if link & related and not link <= related]:
        related = related.union(*more)
    return related


def _around(span: Span, module: Module) -> PlaceKey:
    whole = (it.span for it in module.tree.declarations if covers(it.span, span.start))
    return place_key(next(whole, span))


def _mentions(old: str, new: str, modules: list[Module], related: set[PlaceKey]) -> Iterator[Span]:
    for module in modules:
        for mention in stations(module):
            if mention.name in (old, new) and _around(mention.span, module) in related:
                if new != old and (mention.name == new or names.lookup(new, ["let"], module)):
                    raise _taken(new)
                yield mention.span
