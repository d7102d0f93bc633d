"""What to say when a block's entries do not match its schema."""

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, alternatives, listed
from railspec.core.source import Span
from railspec.core.spelling import choice, suggestion
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.model.route import Terminus
from railspec.model.schema import Record, Slot
from railspec.model.suburban import SuburbanStation
from railspec.semantics.messages import lacks
from railspec.semantics.partial_records import PartialRecord
from railspec.syntax import ast
from railspec.syntax.examples import EXAMPLES


def headings(record: type[Record]) -> str:
    return " | ".join(
        f"{name} [{shape.unit}]" if isinstance(shape, schema.Measure) and shape.unit else name
        for name, slot in schema.slots(record).items()
        if isinstance(shape := slot.shape, schema.Value)
    )


def form(slot: Slot) -> str:
    """How the slot is written."""
    match slot.shape:
        case schema.Rows(sentence="station", single=True):
            return "station А"
        case schema.Rows(record=record) if record is SuburbanStation:
            return "station А at 22 km { passengers = 30000 }"
        case schema.Rows(record=record) if record is Terminus:
            return "station А { east = 1200 m; north = 800 m }"
        case schema.Rows(sentence="point"):
            return "point east 3200 m north 900 m"
        case schema.Prose():
            return f'{slot.name} = "…"` / `{slot.name} from "file.md"'
        case schema.Surface():
            return f'{slot.name} from "file.asc"'
        case schema.Rows(sentence=sentence):
            return EXAMPLES[sentence]
        case schema.Table(sentence=str(sentence)):
            return f"{slot.name} {{ {EXAMPLES[sentence]} }}"
        case schema.Table(record):
            return f"{slot.name} = table {{ {headings(record)} … }}"
        case schema.Nested():
            return f"{slot.name} {{ … }}"
        case schema.Measure(unit):
            return f"{slot.name} = … {unit}".rstrip()
        case schema.Choice(options):
            return f"{slot.name} = {next(iter(options))}"
    return f"{slot.name} = …"


def wrong_form(slot: Slot, span: Span) -> Diagnostic:
    message = _("`{name}` is not written this way", name=slot.name)
    return error(Code.WRONG_VALUE, span, message, _("the form is `{example}`", example=form(slot)))


def unknown_attribute(name: ast.Name, record: type[Record]) -> Diagnostic:
    known = [*schema.slots(record), *schema.PROVENANCE]
    owners = [kind for kind, other in KINDS.items() if name.text in schema.slots(other)]
    hint = suggestion(name.text, known)
    notes = [_("it belongs in {kinds}", kinds=alternatives(owners))] if owners else []
    if hint is None and name.text in KINDS:
        hint = _("a `{kind}` is declared outside all blocks", kind=name.text)
    return error(
        Code.UNKNOWN_ATTRIBUTE,
        name.span,
        _("{owner} has no `{name}`", owner=_owner(record), name=name.text),
        hint or choice(known),
        notes=notes,
    )


def missing(draft: PartialRecord, slots: list[Slot], name: str) -> Diagnostic:
    owner = f"`{name}`" if name else _owner(draft.record)
    if [slot.name for slot in slots] == ["profile"] and (command := _command_for_profile(draft)):
        message = _(
            "{owner} has no `profile` yet, so nothing that rests on it is checked", owner=owner
        )
        hint = _("`railspec {command}` writes a copy of this file that has one", command=command)
        return warning(Code.NOT_DESIGNED, draft.span, message, hint)
    hint = _("add {forms}", forms=listed(f"`{form(slot)}`" for slot in slots))
    if not name and draft.places and len(slots) == 1 and slots[0].name == "to":
        hint = _("the form is `{example}`", example=EXAMPLES["flow"])
    elif name and len(slots) > 4:
        hint = _("add them, or copy them from another block with `like`")
    return lacks(owner, [slot.name for slot in slots], draft.span, hint)


def _command_for_profile(draft: PartialRecord) -> str | None:
    """The command that could give a line its profile."""
    given = draft.values.keys() | draft.broken
    if "ground" in given or {"plan", "terrain"} <= given:
        return "fit"
    return "trace" if {"route", "terrain"} <= given else None


def misplaced(row: ast.Row | ast.Cells, record: type[Record]) -> Diagnostic:
    sentence = row.kind if isinstance(row, ast.Row) else None
    homes = [
        (kind, slot)
        for kind, owner in sorted(KINDS.items(), key=lambda item: item[1] is not record)
        for slot in schema.slots(owner).values()
        if isinstance(slot.shape, schema.Rows | schema.Table)
        if slot.shape.sentence == sentence
        or any(it.sentence == sentence for it in getattr(slot.shape, "further", ()))
    ]
    hint = _("move it to the block that it belongs in")
    if sentence and sentence not in EXAMPLES:
        shapes = (slot.shape for slot in schema.slots(record).values())
        known = [shape.sentence for shape in shapes if isinstance(shape, schema.Rows)]
        hint = suggestion(sentence, known) or hint
        if sentence in schema.slots(record):
            hint = _("the form is `{example}`", example=form(schema.slots(record)[sentence]))
    if homes and KINDS[homes[0][0]] is record:
        hint = _("the form is `{example}`", example=form(homes[0][1]))
    elif homes and sentence:
        hint = _("it belongs in {kinds}", kinds=alternatives([homes[0][0]]))
    message = _("this row cannot stand directly in {owner}", owner=_owner(record))
    return error(Code.MISPLACED, row.span, message, hint)


def not_a_row(entry: ast.Entry, table: str, shape: schema.Table) -> Diagnostic:
    message = _("this is not a row of `{table}`", table=table)
    if isinstance(entry, ast.Attribute) or getattr(entry, "kind", "") == "limit":
        hint = _("move it out of `{table} {{ … }}`", table=table)
    else:
        hint = _("the form is `{example}`", example=_row_form(shape))
    return error(Code.MISPLACED, entry.span, message, hint)


def empty_table(table: str, shape: schema.Table, span: Span) -> Diagnostic:
    hint = _("the form is `{example}`", example=_row_form(shape))
    return error(Code.MISSING, span, _("`{table}` has no rows", table=table), hint)


def _row_form(shape: schema.Table) -> str:
    return EXAMPLES[shape.sentence] if shape.sentence else headings(shape.record)


def _owner(record: type[Record]) -> str:
    if issubclass(record, schema.Declared):
        return _("a `{kind}` block", kind=record.kind)
    return _("this entry")
