"""What a declaration, an attribute or a code is, in a few lines."""

from collections.abc import Iterator
from textwrap import fill, indent

from railspec.core.codes import Code
from railspec.core.i18n import _, alternatives, amount
from railspec.model import schema
from railspec.model.schema import Declared, Slot
from railspec.report.chains.plain_text import value_text
from railspec.report.chains.step_index import figures_of
from railspec.semantics.schema_errors import form
from railspec.tools.explain.lessons import CHECK, lesson


def block(model: Declared, result: object) -> Iterator[str]:
    """Its single-valued results; or, where it has none, its data with their bases."""
    yield f"{model.kind} {model.name}" + (f' "{model.title}"' if model.title else "")
    if result is not None:
        yield from (
            f"  {it.name} = {value_text(it.value, it.unit)}" for it in figures_of(result, model)
        )
        return
    for name, slot in schema.slots(type(model)).items():
        if name in model.origin.places and model.origin.sound(name):
            text = value_text(getattr(model, slot.attribute), getattr(slot.shape, "unit", ""))
            yield f"  {name} = {text}  # {_(model.origin.source(name).basis.value)}"


def attribute(slot: Slot) -> Iterator[str]:
    yield _(slot.meaning)
    match shape := slot.shape:
        case schema.Measure(unit, least, most):
            yield _("From {least} to {most}", least=amount(least, ""), most=amount(most, unit))
        case schema.Choice(options):
            yield _("One of {names}", names=alternatives(options))
        case schema.Rows() | schema.Table() | schema.Nested() | schema.Surface() | schema.Prose():
            yield f"`{form(slot)}`"
    if slot.required:
        yield _("Required")
    elif isinstance(slot.default, schema.Standard):
        yield _("By default {value}", value=slot.default.name)
    elif slot.default not in (None, ()):
        yield _("By default {value}", value=value_text(slot.default, getattr(shape, "unit", "")))


def code(which: Code) -> Iterator[str]:
    it = lesson(which)
    yield f"{which}: {_(it.title)}"
    yield fill(_(it.text), 79)
    before = {"": it.example, **it.files}
    for heading, files, command in (
        (_("This gives it:"), before, it.command),
        (_("Mended:"), {"": it.mended, **it.mended_files}, it.mended_command),
    ):
        shown = [
            f"{name}:\n{indent(text.strip(), '  ')}" if name else text.strip()
            for name, text in files.items()
            if files is before or text != before.get(name)
        ]
        if command != CHECK:
            shown.append(f"> railspec {command}")
        yield heading
        yield indent("\n\n".join(shown) or _("the same text, saved as UTF-8"), "    ")
