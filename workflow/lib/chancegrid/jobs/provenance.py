"""What a result rests on: files by checksum, and the versions of the packages."""

import hashlib
import os
import platform
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.files import sha256
from chancegrid.results.solution import Source

_PACKAGES = ("chancegrid", "highspy", "numpy", "pandas", "pyarrow", "pyomo", "scipy")


def versions() -> dict[str, str]:
    """Python's version, and that of each installed package that can affect a result."""
    found = {"python": platform.python_version()}
    for package in _PACKAGES:
        try:
            found[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            continue
    return found


def files_of(path: Path) -> list[Path]:
    """The file itself, or the files that are read from a case's folder."""
    if not path.is_dir():
        return [path]
    from chancegrid.inputs.cases.read import case_files

    return case_files(path)


def checksum(path: Path) -> str:
    """The SHA-256 of a file, or of a folder's list of checksums and file names."""
    try:
        if path.is_file():
            return sha256(path)
        if not path.is_dir():
            cause = "a pipe or device cannot be read again" if path.exists() else "no such file"
            raise InputError(f"{path}: {cause}")
        names = sorted(Path(os.path.relpath(file, path)).as_posix() for file in files_of(path))
        listing = "".join(f"{sha256(path / name)}  {name}\n" for name in names)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    return hashlib.sha256(os.fsencode(listing)).hexdigest()


def source(path: Path, out: Path) -> Source:
    """Describe an input of the record that will be stored at `out`."""
    origin = path.resolve() if path.is_dir() else path.parent.resolve() / path.name
    relative = Path(os.path.relpath(origin, out.parent.resolve()))
    return Source(path=relative.as_posix(), sha256=checksum(path), origin=str(origin))


def sources(paths: Mapping[str, Path | None], out: Path) -> dict[str, Source]:
    """Describe the inputs that were given, by role."""
    return {role: source(path, out) for role, path in paths.items() if path is not None}


def locate(role: str, stored: Source, record: Path) -> Path:
    """Find an unchanged input of the file `record`: relative to it, or where it first was."""
    places = [Path(os.path.normpath(record.resolve().parent / stored.path))]
    if stored.origin and Path(stored.origin) not in places:
        places.append(Path(stored.origin))
    present = [place for place in places if os.path.exists(place)]  # noqa: PTH110 (never raises)
    for place in present:
        if _has_checksum(place, stored.sha256):
            return place
    if present:
        raise VerificationError(
            f"{present[0]} has changed since {record} was written: "
            f"it no longer has the checksum stored for '{role}'"
        )
    raise InputError(
        f"{record}: its '{role}' file is no longer at {' or '.join(map(str, places))}. "
        "Put it back, or correct its `path` in the JSON"
    )


def _has_checksum(path: Path, expected: str) -> bool:
    try:
        return checksum(path) == expected
    except InputError:
        if path.is_dir():  # it has lost files, and is no longer a case
            return False
        raise
