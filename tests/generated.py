"""Files that are made from the compiler's own tables. `python -m tests.generated` writes them."""

from enum import Enum

from railspec.core.i18n import amount
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.semantics.schema_errors import form
from tests.editors import grammars
from tests.helpers import ROOT
from tests.terrains import ascii_grid, watershed


def describe(shape):
    match shape:
        case schema.Measure(unit, least, most, whole, (low, high)):
            bounds = f"{amount(least, '')} to {amount(most, unit)}"
            if low or high < most:
                bounds += f"; usually {amount(low, '')} to {amount(high, '')}"
            return f"whole, {bounds}" if whole else bounds
        case schema.Choice(options):
            return ", ".join(f"`{option}`" for option in options)
        case schema.Reference(kind):
            return f"name of a `{kind}`"
        case schema.FormulaFor(result, parameters):
            takes = ", ".join(f"{s.meaning} [{s.unit}]" for s in parameters)
            return f"name of a formula of {takes}" + (f", in {result.unit}" if result.unit else "")
        case schema.Several(item):
            return f"list: {describe(item)}"
    return {
        schema.Flag: "`true`, `false`",
        schema.Words: "name",
        schema.Place: "station or chainage",
        schema.CountOrShare: "whole number, or %",
        schema.Table: "table",
        schema.Nested: "block",
        schema.Prose: 'text, a list of texts, or `from "file.md"`',
        schema.Surface: '`from "file"`',
    }[type(shape)]


def default(slot):
    value = slot.default
    if slot.unless:
        return "required, or another way to give the place"
    if slot.required:
        return "required"
    if value in (None, ()):
        return ""
    if isinstance(value, schema.Standard):
        return f"`{value.name}`"
    if isinstance(value, bool | Enum | str):
        return f"`{str(value).lower()}`"
    return amount(value, getattr(slot.shape, "unit", ""))


def section(title, record):
    rows, parts = [], []
    for name, slot in schema.slots(record).items():
        shape = slot.shape
        is_sentence = getattr(shape, "sentence", None)
        value = f"`{form(slot)}`" if is_sentence else describe(shape)
        rows.append(f"| `{name}` | {slot.meaning} | {value} | {default(slot)} |\n")
        if hasattr(shape, "record"):
            parts.append(section(f"#{title} › {name}".replace("####", "###"), shape.record))
        for other in getattr(shape, "further", ()):
            parts.append(section(f"#{title} › {name} › {other.sentence}", other.record))
        if points := getattr(shape, "points", None):
            parts.append(section(f"#{title} › {name}, by points", points))
    head = "| Name | Meaning | Value | Default |\n|---|---|---|---|\n"
    return f"{title}\n\n{head}{''.join(rows)}\n{''.join(parts)}"


def reference():
    introduction = (
        "# Reference\n\n"
        "Every block and its attributes. Any unit of the same dimension may be used.\n"
        "A value outside its range is an error. One whose size is outside the usual range, other\n"
        "than zero, gets a [warning](language.md#unlikely-values).\n"
        "This page is made from the model's schema by `python -m tests.generated`.\n\n"
    )
    return (introduction + "".join(section(f"## {k}", r) for k, r in KINDS.items())).rstrip() + "\n"


FILES = {
    "docs/reference.md": reference,
    "examples/hills.asc": lambda: ascii_grid(watershed, 14000, 10000, 125, decimals=1),
    "editors/vscode/railspec.tmLanguage.json": grammars.textmate,
    "editors/vim/syntax/railspec.vim": grammars.vim,
}

if __name__ == "__main__":
    for name, make in FILES.items():
        (ROOT / name).write_text(make(), encoding="utf-8", newline="\n")
