import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from railspec.cli import process

process.tune()  # as the command does: idle BLAS threads would spin on the other worker's core

# Many tests start a process, and each would compile the whole package anew.
if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(tempfile.gettempdir(), "railspec-bytecode"))

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=1000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

pytest.register_assert_rewrite("tests.helpers")


@pytest.fixture(autouse=True)
def short_search(request, monkeypatch):
    """The search for a day's graph takes seconds, and few tests depend on how good it is."""
    if "full_search" not in request.keywords:
        monkeypatch.setattr("railspec.engine.operations.through_trains._WORK_A_TRAIN", 400)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome")))
    chromium = next(found, None) or pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
