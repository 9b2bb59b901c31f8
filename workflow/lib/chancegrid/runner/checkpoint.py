"""The best plan of an unfinished solve, kept beside the result that it will become."""

import dataclasses
import glob
import json
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.files import atomic
from chancegrid.results.dispatch import dispatch_path


def checkpoint_path(out: Path) -> Path:
    return out.with_name(f"{out.name}.checkpoint")


def save(solution: Any, key: list[dict[str, Any]], out: Path) -> None:
    """Keep a dataclass of arrays. `key` identifies the inputs and the options."""
    arrays = {name: array for name, array in vars(solution).items() if array is not None}
    with atomic(checkpoint_path(out)) as scratch, scratch.open("wb") as handle:
        np.savez(handle, allow_pickle=False, _key=json.dumps(key), **arrays)


def load(kind: type[Any], key: list[dict[str, Any]], out: Path) -> Any | None:
    """The solution kept under `key`; None if the file is absent, damaged or from another case.

    An earlier release knew fewer options and arrays, so only those that it stored count.
    """
    try:
        with checkpoint_path(out).open("rb") as handle, np.load(handle) as arrays:
            parts = zip(json.loads(str(arrays["_key"])), key, strict=True)
            if not all(then.items() <= now.items() for then, now in parts):
                return None
            names = {field.name for field in dataclasses.fields(kind)}.intersection(arrays)
            return kind(**{name: arrays[name] for name in names})
    except (OSError, EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile):
        return None


def discard(out: Path) -> None:
    """Remove the checkpoint, and the scratch files of solves that were killed while writing."""
    checkpoint_path(out).unlink(missing_ok=True)
    for path in (out, dispatch_path(out), checkpoint_path(out)):
        for scratch in out.parent.glob(f".*.{glob.escape(path.name)}"):
            if scratch.name.removesuffix(path.name).strip(".").isdigit():
                scratch.unlink(missing_ok=True)
