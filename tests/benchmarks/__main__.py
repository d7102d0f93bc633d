"""`python -m tests.benchmarks [GROUP...]` prints each figure beside its target.

A group is a module here with a generator `figures(folder)`, which may write into the folder.
"""

import argparse
import compileall
import importlib
import tempfile
from pathlib import Path

from tests.helpers import ROOT

GROUPS = (
    "editing",
    "previewing",
    "running",
    "driving",
    "sweeping",
    "starting",
    "scaling",
    "planning",
    "tracing",
)

parser = argparse.ArgumentParser("python -m tests.benchmarks")
parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of: {', '.join(GROUPS)}")
wanted = parser.parse_args().groups or GROUPS
if unknown := set(wanted).difference(GROUPS):
    parser.error(f"there is no group {min(unknown)!r}; the groups are {', '.join(GROUPS)}")

# pip compiles what it installs, but not a checkout that it only links to.
compileall.compile_dir(ROOT / "railspec", quiet=1)
for name in wanted:
    group = importlib.import_module(f"tests.benchmarks.{name}")
    print(f"\n{name}: {group.__doc__.splitlines()[0]}")
    with tempfile.TemporaryDirectory() as folder:
        for figure in group.figures(Path(folder)):
            print(figure, flush=True)
