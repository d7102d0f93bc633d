"""The standard library, listed and shown."""

from collections.abc import Iterator

from railspec.core.spelling import canonical, series_key
from railspec.semantics.modules import Definition, standard_module, standard_names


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
    return f"# use {definition.span.file.name}\n{definition.node.span.text}"
