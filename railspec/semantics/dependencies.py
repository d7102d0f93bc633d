"""What a declaration rests on: other declarations, and files."""

import os
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from railspec.core.file_reading import relative_to, sidecars_of, tiles_of
from railspec.core.source import Span
from railspec.semantics.modules import Definition, Module
from railspec.syntax import ast

_T = TypeVar("_T")


def references_by_user(modules: Iterable[Module]) -> dict[Definition, dict[Span, Definition]]:
    """What each declaration that has been lowered names, and where: in its text or its tables."""
    found: dict[Definition, dict[Span, Definition]] = {}
    for module in modules:
        own = list(module.definitions.values())
        found.update((definition, {}) for definition in own)
        for span, used in module.references.items():
            at = bisect_right(own, span.start, key=lambda it: it.span.start) - 1
            if span.file is module.tree.source and at >= 0 and span.end <= own[at].node.span.end:
                found[own[at]][span] = used
        if in_cells := {
            at: it for at, it in module.references.items() if at.file.sheet is not None
        }:
            for definition in own:
                files = set(map(os.path.realpath, files_named([definition.node])))
                tables = {at.file for at in in_cells}
                tables = {it for it in tables if os.path.realpath(it.name) in files}
                found[definition].update(it for it in in_cells.items() if it[0].file in tables)
    return found


def closure(roots: Iterable[_T], uses: Mapping[_T, Iterable[_T]]) -> set[_T]:
    """These, and all that they rest on."""
    found, waiting = set(), list(roots)
    while waiting:
        if (user := waiting.pop()) not in found:
            found.add(user)
            waiting += uses.get(user, ())
    return found


def files_named(nodes: Iterable[ast.Node]) -> set[Path]:
    """Whether they exist or not."""
    files = set()
    for node in ast.walk(*nodes, into=_may_name_a_file):
        match node:
            case (
                ast.Use(standard=False, target=written)
                | ast.Attribute(name=ast.Name(text="template"), value=ast.Text(text=written))
            ):
                files.add(relative_to(node.span.file, written))
            case ast.FromFile(table=table, path=written):
                files.add(path := relative_to(node.span.file, written))
                for tile in tiles_of(path) if table.text == "terrain" else ():
                    files.update([tile], *sidecars_of(tile))
    return files


def _may_name_a_file(node: ast.Node) -> bool:
    """A row can only in its braces. This spares the search of a long table."""
    return not isinstance(node, ast.Row | ast.Cells) or "{" in node.span.text


def input_files(modules: Iterable[Module]) -> set[Path]:
    """The sources, and all that they name."""
    trees = [module.tree for module in modules]
    sources = {Path(tree.source.name) for tree in trees if tree.source.folder}
    return sources | files_named(node for tree in trees for node in tree.declarations)
