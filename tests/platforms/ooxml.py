"""Holds Word and Excel files against their schema. LibreOffice opens much that Office refuses.

python -m tests.platforms.ooxml VALIDATOR FOLDER
"""

import subprocess
import sys
import zipfile
from pathlib import Path


def faults(validator, path):
    done = subprocess.run([validator, path], capture_output=True, encoding="utf-8", check=False)
    return done.stdout + done.stderr if done.returncode else None


def damaged(path):
    """A copy with an element that the schema lacks."""
    copy = path.with_suffix(".damaged.docx")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</w:body>", b"<w:none/></w:body>"))
    return copy


if __name__ == "__main__":
    validator, folder = sys.argv[1], Path(sys.argv[2])
    paths = [*sorted(folder.rglob("report.docx")), *sorted(folder.rglob("*.xlsx"))]
    if not faults(validator, damaged(paths[0])):
        sys.exit("the validator passes a damaged file")
    if found := [f"{path}\n{fault}" for path in paths if (fault := faults(validator, path))]:
        sys.exit("\n".join(found))
    print(f"{len(paths)} files keep to their schema")
