"""Copying a set of files into a folder."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from chancegrid.files import atomic


def copy_files(names: Iterable[str | Path], source: Path, out: Path) -> None:
    """Copy each file whole or not at all, under the same relative name."""
    for name in names:
        with atomic(out / name) as scratch:
            shutil.copyfile(source / name, scratch)
