"""What was released is kept for good. `released.txt` lists it, and is only ever added to."""

import copy
import inspect
import os
import pickle
import subprocess
import sys
import typing
from enum import Enum
from pathlib import Path

import attrs
import click
import pytest

import railspec
from railspec.cli import main
from railspec.core.codes import Code
from railspec.core.records import UNIT, published, to_json
from railspec.engine.calculator import RESULT_TYPES
from railspec.engine.traction.results import CurvePoint, SpeedCurve
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.semantics.modules import standard_module, standard_names
from tests.helpers import ROOT

RELEASED = Path(__file__).with_name("released.txt")


def functions():
    for name in railspec.__all__:
        yield f"python {name}"
        if inspect.isfunction(value := getattr(railspec, name)):
            for n, it in enumerate(inspect.signature(value).parameters.values()):
                place = "" if it.kind is it.KEYWORD_ONLY else f"{n}: "
                yield f"python {name}({place}{it.replace(annotation=it.empty)})"
    outcome = railspec.check_text("x")
    for value in (outcome, *outcome.diagnostics):
        names = (name for name in dir(value) if not name.startswith("_"))
        yield from (f"python {type(value).__name__}.{name}" for name in names)
    yield from (f"diagnostic {key}" for key in outcome.diagnostics[0].to_json())
    yield from (f"code {code}" for code in Code)


def commands():
    for name, command in main.commands.items():
        yield f"command {name}"
        for option in command.params:
            if isinstance(option, click.Option):
                yield f"command {name} {option.opts[0]}"


def results(path, annotation):
    if annotation is SpeedCurve:
        annotation = CurvePoint
    if arguments := typing.get_args(annotation):
        for argument in arguments:
            yield from results(path, argument)
    elif isinstance(annotation, type) and issubclass(annotation, Enum):
        yield from (f"result {path} = {word}" for word in annotation)
    elif attrs.has(annotation):
        for name, field in published(annotation).items():
            yield f"result {path}.{name} {field.metadata.get(UNIT, '')}".rstrip()
            yield from results(f"{path}.{name}", field.type)


def attributes(path, record):
    for name, slot in schema.slots(record).items():
        yield f"attribute {path}.{name}{'' if slot.required else ' may be left out'}"
        if isinstance(slot.shape, schema.Choice):
            yield from (f"attribute {path}.{name} = {word}" for word in slot.shape.options)
        elif hasattr(slot.shape, "record"):
            yield from attributes(f"{path}.{name}", slot.shape.record)
            for other in getattr(slot.shape, "further", ()):
                yield from attributes(f"{path}.{name}.{other.sentence}", other.record)


def surface():
    return {
        *functions(),
        *commands(),
        *(line for kind, result in RESULT_TYPES.items() for line in results(kind, result)),
        *(line for kind, record in KINDS.items() for line in attributes(kind, record)),
        *(f"library {m} {it}" for m in standard_names() for it in standard_module(m).definitions),
    }


def released():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


def test_nothing_that_was_released_is_gone():
    present = surface()
    present |= {line.removesuffix(" may be left out") for line in present}
    assert sorted(released() - present) == []


def test_a_new_name_is_listed_on_purpose():
    if os.environ.get("UPDATE_SNAPSHOTS"):
        lines = sorted(released() | surface())
        RELEASED.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    assert sorted(surface() - released()) == []


def test_a_result_offers_its_published_names_alone():
    train = railspec.check(ROOT / "examples" / "district.rail").trains["freight"]
    assert {name for name in dir(train) if not name.startswith("_")} == set(published(type(train)))
    assert [name for name in dir(railspec) if not name.startswith("__")] == sorted(railspec.__all__)


@pytest.mark.parametrize("example", ["district", "project"])
def test_results_may_be_copied_and_sent_to_another_process(example):
    fresh, wanted = (railspec.check(ROOT / "examples" / f"{example}.rail") for _ in range(2))
    assert to_json(copy.deepcopy(fresh).results) == to_json(wanted.results)
    script = """import pickle, sys; from railspec.core.records import to_json
results = pickle.load(sys.stdin.buffer).results
names = [it.model.name for it in results.values()]
sys.stdout.buffer.write(pickle.dumps((to_json(results), names)))"""
    other = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(fresh), capture_output=True, check=True
    )
    assert pickle.loads(other.stdout) == (to_json(wanted.results), list(wanted.results))
