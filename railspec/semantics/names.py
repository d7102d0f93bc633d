"""Finds the declaration that a name stands for, or says why there is none."""

import re
from collections.abc import Collection, Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, Log, error, note
from railspec.core.i18n import _, alternatives
from railspec.core.spelling import choice, first_spellings, same_series, series_key, suggestion
from railspec.core.units import plain_unit
from railspec.model.kinds import KINDS
from railspec.semantics.modules import Definition, Module, standard_module, standard_names
from railspec.syntax import ast

_KNOWN_KINDS = {*KINDS, "let", "formula"}


def resolve(
    name: ast.Name,
    kinds: Collection[str],
    module: Module,
    log: Log,
    *,
    besides: Definition | None = None,
    locals: Collection[str] = (),
) -> Definition | None:
    """The definition of one of these kinds. Own names shadow imported ones, and those `std`'s.

    `besides` is passed over, so that `wagon coach like coach` finds the imported one.
    """
    found = lookup(name.text, kinds, module, besides)
    if len(found) == 1:
        module.references[name.span] = found[0]
        if found[0].kind == "locomotive" and not same_series(name.text, found[0].name):
            log.add(_as_variant(name, found[0]))
        return found[0]
    if found:
        log.add(_ambiguous(name, found))
        return None
    others = lookup(name.text, None, module, besides)
    if name.text in module.unread or any(other.kind not in _KNOWN_KINDS for other in others):
        return None
    if besides and besides.name == name.text and not _in_library(name.text, kinds):
        return besides
    if others and not _in_library(name.text, kinds):
        log.add(_wrong_kind(name, kinds, others[0]))
    elif not module.incomplete:
        log.add(_unknown(name, kinds, module, locals))
    return None


def lookup(
    name: str, kinds: Collection[str] | None, module: Module, besides: Definition | None = None
) -> list[Definition]:
    """The candidates in the nearest scope that has any."""
    imports = list(dict.fromkeys(module.imports))
    scopes = (
        [module],
        [used for used in imports if not used.standard],
        [used for used in imports if used.standard],
    )
    for match in _MATCHES:
        for scope in scopes:
            found = [
                definition
                for member in scope
                for definition in match(name, member)
                if definition is not besides and (kinds is None or definition.kind in kinds)
            ]
            if found:
                return found
    return []


def _exactly(name: str, module: Module) -> Iterator[Definition]:
    if name in module.definitions:
        yield module.definitions[name]


def _as_series(name: str, module: Module) -> Iterator[Definition]:
    if key := series_key(name):
        for definition in module.definitions.values():
            if definition.kind == "locomotive" and series_key(definition.name) == key:
                yield definition


def _as_variant_of(name: str, module: Module) -> Iterator[Definition]:
    for definition in module.definitions.values() if series_key(name) else ():
        if isinstance(definition.node, ast.Block) and definition.kind == "locomotive":
            entry = ast.entry_named(definition.node.body.entries, "variants")
            words = ast.walk(entry.value) if isinstance(entry, ast.Attribute) else ()
            if any(same_series(name, getattr(word, "text", "")) for word in words):
                yield definition


_MATCHES = (_exactly, _as_series, _as_variant_of)


def _as_variant(name: ast.Name, series: Definition) -> Diagnostic:
    values = {"name": name.text, "series": series.name}
    message = _("`{name}` is calculated with the figures of `{series}`", **values)
    hint = _("where they differ, declare `locomotive {name} like {series} {{ … }}`", **values)
    return note(Code.SERIES_VARIANT, name.span, message, hint)


def _in_library(name: str, kinds: Collection[str]) -> str | None:
    for library in standard_names():
        module = standard_module(library)
        if any(d.kind in kinds for match in _MATCHES for d in match(name, module)):
            return library
    return None


def use_library_for(name: str, kind: str, module: Module) -> None:
    """As if the file had the `use` that this name needs."""
    if not lookup(name, [kind], module) and (library := _in_library(name, [kind])):
        module.imports.append(standard_module(library))


def _noun(kinds: Collection[str]) -> str:
    if len(kinds) > 1:
        return _("name")
    (kind,) = kinds
    return _("value") if kind == "let" else _("pack of norms") if kind == "norms" else _(kind)


def _ambiguous(name: ast.Name, found: list[Definition]) -> Diagnostic:
    return error(
        Code.AMBIGUOUS_NAME,
        name.span,
        _("`{name}` could be more than one declaration", name=name.text),
        _("rename one of them"),
        related=[Label(definition.span, _("it could be this")) for definition in found],
    )


def _wrong_kind(name: ast.Name, kinds: Collection[str], found: Definition) -> Diagnostic:
    wanted, actual = _noun(kinds), _noun([found.kind])
    hint = _("name a {wanted} here", wanted=wanted)
    if found.kind in KINDS and "let" in kinds:
        hint = _("a block's results can be used in `require` only")
    return error(
        Code.WRONG_KIND,
        name.span,
        _("`{name}` is a {actual}, not a {wanted}", name=name.text, actual=actual, wanted=wanted),
        hint,
        related=[] if found.module.standard else [Label(found.span, _("declared here"))],
    )


def _unknown(
    name: ast.Name, kinds: Collection[str], module: Module, locals: Collection[str]
) -> Diagnostic:
    message = _("unknown {noun} `{name}`", noun=_noun(kinds), name=name.text)
    return error(Code.UNKNOWN_NAME, name.span, message, _hint(name.text, kinds, module, locals))


def _not_a_name(name: str, locals: Collection[str]) -> str | None:
    if re.fullmatch(r"[ПP][КK]\d+", name, re.IGNORECASE):
        return _("a picket is written `ПК30+00`, in one alphabet and without spaces")
    if re.fullmatch(r"\d+[юб]\d+", name):
        mended = name.translate(str.maketrans("юб", ".,"))
        return _("switch the keyboard, and write `{mended}`", mended=mended)
    if name[:-1] in locals and name[-1] in "23":
        return _("write `{mended}`", mended=f"{name[:-1]}^{name[-1]}")
    if not locals and plain_unit(name):
        return _("if it is part of a unit, write that without spaces, as in `km/h`")
    return None


def _hint(name: str, kinds: Collection[str], module: Module, locals: Collection[str]) -> str:
    def names_in(*modules: Module) -> list[str]:
        return [d.name for m in modules for d in m.definitions.values() if d.kind in kinds]

    if library := _in_library(name, kinds):
        # The missing line is one mistake, however many names it leaves unknown.
        module.imports.append(standard_module(library))
        return _("add `use {library}` at the top of the file", library=library)
    if "let" in kinds and (hint := _not_a_name(name, locals)):
        return hint
    visible = [*locals, *names_in(module, *module.imports)]
    if list(kinds) == ["locomotive"] and any(map(str.isdigit, name)):
        return _no_such_series(name, [*visible, *names_in(standard_module("std.locomotives"))])
    if hint := suggestion(name, visible):
        return hint
    for library in standard_names():
        if hint := suggestion(name, names_in(standard_module(library))):
            return _("{hint} It needs `use {library}`", hint=hint, library=library)
    if name[:1].isdigit() and "let" in kinds:
        return _("put a space between a number and its unit, or `*` between it and a name")
    if visible and len(visible) <= 15:
        return choice(visible)
    return _("declare it, or `use` the file that does")


def _no_such_series(name: str, known: list[str]) -> str:
    """Series that are spelt nearly alike may have nothing else in common."""
    if look_alikes := [it for it in known if first_spellings([it, name])[name] == it]:
        return suggestion(name, look_alikes) or ""
    number = re.match(r"\d*\D+\d+", series_key(name) or "")
    family = [
        it
        for it in known
        if number and re.match(rf"{re.escape(number[0])}(?!\d)", series_key(it) or "")
    ]
    if family:
        return _(
            "the library has no such variant, but has {family}: if one has the same figures, name "
            "it; otherwise declare `locomotive {name} like … {{ … }}` with those that differ",
            family=alternatives(dict.fromkeys(family)),
            name=name,
        )
    return _(
        "the library has no such series: declare `locomotive {name} {{ … }}` with its figures. "
        "`railspec library ВЛ10` shows the form, and `railspec library` what there is",
        name=name,
    )
