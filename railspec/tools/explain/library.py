"""The standard library, listed and shown."""

from collections.abc import Iterator

from railspec.core.diagnostics import Log
from railspec.core.source import SourceFile
from railspec.core.spelling import canonical, series_key
from railspec.semantics.modules import Definition, standard_module, standard_names, standard_table
from railspec.syntax import ast
from railspec.syntax.formatter.printer import tidy


def definitions() -> Iterator[Definition]:
    for name in standard_names():
        yield from standard_module(name).definitions.values()


def listing(modules: list[str]) -> Iterator[str]:
    for name in modules:
        yield f"use {name}"
        entries = standard_module(name).definitions.values()
        width = max(len(f"{it.kind} {it.name}") for it in entries)
        for it in entries:
            title = getattr(it.node, "title", None) or ""
            yield f"  {f'{it.kind} {it.name}':{width}}  {title}".rstrip()
        yield ""


def find(name: str) -> list[Definition]:
    key = series_key(name)
    return [
        it
        for it in definitions()
        if it.name == canonical(name) or (key and key == series_key(it.name))
    ]


def entry(definition: Definition) -> str:
    """As it is written, with its sources: ready to be copied and changed."""
    text = definition.node.span.text
    for node in definition.node.body.entries if isinstance(definition.node, ast.Block) else ():
        if isinstance(node, ast.FromFile):
            bodies = (node.body, standard_table(node.path))
            rows = "\n".join(it.span.text for body in bodies if body for it in body.entries)
            text = text.replace(node.span.text, f"{node.table.text} = table {{\n{rows}\n}}")
    tidied = tidy(SourceFile("", text), Log()) or text
    return f"# use {definition.span.file.name}\n{tidied.rstrip()}"
