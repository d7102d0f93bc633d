"""Writing into a folder again and again. A manifest tells railspec's files from the user's."""

import hashlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note
from railspec.core.file_reading import Unreadable, read_bytes, whole_file
from railspec.core.file_writing import Contents, is_read_only, write_all
from railspec.core.i18n import _

MANIFEST = ".railspec.json"
"""The digest of each file that was written. Only one that still matches is replaced or deleted."""
FIGURES = "figures/"
"""The first release kept a manifest here, and of these alone."""


def publish(
    folder: Path,
    contents: Mapping[str, Contents],
    log: Log,
    obsolete: Callable[[str], bool] = lambda name: False,
) -> tuple[Path, ...]:
    """Write all files or none, and then delete those earlier ones that are `obsolete`.

    A file that is not as railspec left it is kept under another name, and the log says so.
    """
    earlier = _read_manifest(folder, FIGURES) | _read_manifest(folder, "")
    gone = {name: it for name, it in earlier.items() if name not in contents and obsolete(name)}
    digests = {name: it for name, it in earlier.items() if name not in gone}
    names = {folder / name: name for name in contents}

    def digested(name: str, data: Contents) -> Iterator[bytes]:
        digest = hashlib.sha256()
        for piece in [data] if isinstance(data, bytes) else data:
            digest.update(piece)
            yield piece
        digests[name] = digest.hexdigest()

    def manifest() -> Iterator[bytes]:
        yield json.dumps(digests, indent=0, sort_keys=True).encode()

    def keep_as(path: Path) -> Path | None:
        if path not in names or not os.path.lexists(path) or path.is_dir():
            return None
        # On Windows, a new `a.svg` takes the very place of an earlier `A.svg`.
        own = {it for name, it in earlier.items() if name.casefold() == names[path].casefold()}
        return None if _digest(path) in {*own, digests[names[path]]} else _free_name(path)

    files = {path: digested(name, contents[name]) for path, name in names.items()}
    for path, kept in write_all({**files, folder / MANIFEST: manifest()}, keep_as).items():
        message = _(
            "`{name}` was not as railspec left it, and is kept as `{kept}`",
            name=path.name,
            kept=kept.name,
        )
        hint = _("delete that file if it holds no work of yours")
        log.add(note(Code.FILE_KEPT, whole_file(path), message, hint))
    for name, digest in gone.items():
        with suppress(OSError):
            if _digest(path := folder / name) == digest and not any(map(path.samefile, names)):
                path.unlink()
    with suppress(OSError):
        (folder / FIGURES / MANIFEST).unlink()
    return tuple(names)


def _digest(path: Path) -> str | None:
    """None for a file that the user has protected, or put a link in place of."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink() and not is_read_only(path):
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return None


def _free_name(path: Path) -> Path:
    """With the same extension, so that it opens as before."""
    names = (path.with_stem(f"{path.stem}.kept-{n}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _read_manifest(folder: Path, prefix: str) -> dict[str, str]:
    """Only names in the folder and among its figures, whatever has been done to the manifest."""
    with suppress(Unreadable, ValueError, AttributeError, RecursionError):
        entries = json.loads(read_bytes(folder / prefix / MANIFEST)).items()
        return {
            prefix + name: str(digest)
            for name, digest in entries
            if not set((prefix + name).removeprefix(FIGURES)) & set("/\\:\0")
        }
    return {}
