"""Keeps what is slow to work out in the user's cache folder, from one process to the next."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import source_hash
from pathlib import Path
from typing import TypeVar, cast

import platformdirs

from railspec.core.file_writing import write_all

_T = TypeVar("_T")
_PACKAGE = Path(__file__).parent.parent
_MAKERS = ("core", "syntax")
"""The packages whose code may go into a cached value."""


def cached(name: str, inputs: str, make: Callable[[], _T]) -> _T:
    """What `make` gives from these inputs.

    A file starts with a hash of the inputs, of the code, and of its own contents. So one that is
    stale and one that is damaged fare alike: it is made anew.
    """
    try:
        folder = platformdirs.user_cache_path("railspec", appauthor=False)
    except (OSError, RuntimeError):  # there is no home
        return make()
    # Each installed copy has its own files, and writes over them.
    path = folder / f"{name}-{source_hash(bytes(_PACKAGE)).hex()}.pickle"
    key = _code_hash() + source_hash(inputs.encode())
    # Another version of a library may fail, in any way, to load what this one wrote.
    with suppress(Exception):
        data = path.read_bytes()
        payload = data[len(source_hash(key)) :]
        if data.startswith(source_hash(key + payload)):
            return cast(_T, pickle.loads(payload))
    value = make()
    payload = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    with suppress(OSError):
        write_all({path: source_hash(key + payload) + payload})
    return value


@cache
def _code_hash() -> bytes:
    """`source_hash` takes in the version of Python."""
    files = sorted(path for maker in _MAKERS for path in (_PACKAGE / maker).rglob("*.py"))
    return source_hash(b"".join(map(Path.read_bytes, files)))
