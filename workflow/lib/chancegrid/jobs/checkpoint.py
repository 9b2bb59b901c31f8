"""The best plan of an unfinished solve, kept beside the result that it will become."""

import dataclasses
import glob
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.files import atomic
from chancegrid.results.dispatch import dispatch_path


def checkpoint_path(out: Path) -> Path:
    return out.with_name(f"{out.name}.checkpoint")


def save(plan: Any, key: str, out: Path) -> None:
    """Keep a dataclass of arrays. `key` identifies the inputs and parameters."""
    arrays = {field.name: getattr(plan, field.name) for field in dataclasses.fields(plan)}
    with atomic(checkpoint_path(out)) as scratch, scratch.open("wb") as handle:
        np.savez(handle, allow_pickle=False, _key=key, **arrays)


def load(kind: type[Any], key: str, out: Path) -> Any | None:
    """The plan kept under `key`; None if the file is absent, damaged or from another problem."""
    try:
        with checkpoint_path(out).open("rb") as handle, np.load(handle) as arrays:
            if arrays["_key"] != key:
                return None
            return kind(**{field.name: arrays[field.name] for field in dataclasses.fields(kind)})
    except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile):
        return None


def discard(out: Path) -> None:
    """Remove the checkpoint, and the scratch files of solves that were killed while writing."""
    checkpoint_path(out).unlink(missing_ok=True)
    for path in (out, dispatch_path(out), checkpoint_path(out)):
        for scratch in out.parent.glob(f".*.{glob.escape(path.name)}"):
            if scratch.name.removesuffix(path.name).strip(".").isdigit():
                scratch.unlink(missing_ok=True)
