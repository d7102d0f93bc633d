"""What the writers of PDF and Word share of Typst: its fonts, and the memory that it keeps."""

import ctypes
import sys
from functools import cache

import typst

_KEPT_FOR = 10
"""Typst keeps all that it has worked out, until so many compilations have not used it."""


@cache
def fonts() -> typst.Fonts:
    return typst.Fonts()


def free_memory() -> None:
    """Typst has no call for this, so empty documents are compiled until the rest is forgotten."""
    compiler = typst.Compiler(font_paths=fonts())
    for _ in range(_KEPT_FOR + 1):
        compiler.compile(b"", format="svg")


def return_memory() -> None:
    """To the system. On Linux, what one of Typst's threads has freed is of no use to the others."""
    free_memory()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
