"""What has been worked out for a day, under a checksum of all that it depends on."""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from chancegrid.domain.errors import InputError
from chancegrid.files import atomic
from chancegrid.results.provenance import versions
from chancegrid.runner.destination import check_destination

_CODE = ("bidding", "scenarios", "problems/jcc", "problems/components", "solver", "domain")
_CHECK = hashlib.sha256().digest_size


def cache_folder(given: str | None) -> tuple[Path, tuple[str, ...]]:
    """The folder, and a warning if nothing can be kept in it."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    folder = Path(os.path.expanduser(given or f"{home}/chancegrid"))  # noqa: PTH111 (never raises)
    try:
        check_destination(folder / "day", [], lambda _: ([], []))
    except InputError as error:
        cause = str(error).rpartition(": ")[2]
        return folder, (f"{folder}: solved days cannot be kept here ({cause}); give --cache",)
    return folder, ()


def key_of(*parts: object) -> str:
    """Of arrays, bytes and plain values, with the code and the packages that work on them."""
    digest = hashlib.sha256(_code())
    for part in parts:
        if isinstance(part, np.ndarray):  # NaN has many bit patterns
            part = np.where(np.isnan(part), np.inf, part).tobytes()
        data = part if isinstance(part, bytes) else json.dumps(part, default=str).encode()
        digest.update(len(data).to_bytes(8) + data)
    return digest.hexdigest()[:32]


def kept(path: Path) -> bytes | None:
    """An entry, unless it is absent or damaged."""
    with suppress(OSError):
        data = path.read_bytes()
        if hashlib.sha256(data[_CHECK:]).digest() == data[:_CHECK]:
            return data[_CHECK:]
    return None


def kept_or_made(path: Path, make: Callable[[], bytes]) -> bytes:
    if (data := kept(path)) is None:
        data = make()
        with suppress(InputError), atomic(path) as scratch:  # a full disk costs only time
            scratch.write_bytes(hashlib.sha256(data).digest() + data)
    return data


@cache
def _code() -> bytes:
    package = Path(__file__).parents[1]
    files = (file for part in _CODE for file in sorted((package / part).rglob("*.py")))
    sources = b"".join(file.read_bytes() for file in files)
    return hashlib.sha256(json.dumps(versions()).encode() + sources).digest()
