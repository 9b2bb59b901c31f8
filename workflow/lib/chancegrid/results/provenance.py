"""What a result rests on: files by checksum, and the versions of the packages."""

import hashlib
import os
import platform
from collections.abc import Callable, Mapping
from importlib import metadata
from pathlib import Path

import chancegrid
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.files import MemoryFile, sha256
from chancegrid.results.records import Source

_PACKAGES = ("highspy", "numpy", "pandas", "pyarrow", "pyomo", "scipy")

# The files read from a folder: those that format 1 read, and the rest.
Listing = Callable[[Path], tuple[list[Path], list[Path]]]


def versions() -> dict[str, str]:
    """Python's version, and that of each installed package that can affect a result."""
    found = {"python": platform.python_version(), "chancegrid": chancegrid.__version__}
    for package in _PACKAGES:
        try:
            found[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            continue
    return found


def checksum(path: Path, files_of: Listing) -> str:
    """The SHA-256 of a file, or of a folder's list of checksums and file names."""
    return _of_folder(path, files_of(path)[0]) if path.is_dir() else _of_file(path)


def _of_folder(folder: Path, files: list[Path]) -> str:
    listing = "".join(f"{digest}  {name}\n" for name, digest in _by_name(files, folder).items())
    return hashlib.sha256(os.fsencode(listing)).hexdigest()


def _of_file(path: Path) -> str:
    try:
        if path.is_file():
            return sha256(path)
        cause = "a pipe or device cannot be read again" if path.exists() else "no such file"
    except OSError as error:
        cause = f"cannot be read: {error.strerror}"
    raise InputError(f"{path}: {cause}")


def _by_name(files: list[Path], folder: Path) -> dict[str, str]:
    names = sorted(Path(os.path.relpath(file, folder)).as_posix() for file in files)
    return {name: checksum(folder / name, lambda _: ([], [])) for name in names}


def sources(paths: Mapping[str, Path], out: Path | None, files_of: Listing) -> dict[str, Source]:
    """Describe the inputs, by role, of the record that will be stored at `out`."""
    found = {}
    for role, path in paths.items():
        if path.is_dir():
            first, rest = files_of(path)
            digest, further = _of_folder(path, first), _by_name(rest, path)
        else:
            digest, further = _of_file(path), None
        relative, origin = (path.name, None) if isinstance(path, MemoryFile) else _places(path, out)
        found[role] = Source(path=relative, sha256=digest, origin=origin, further=further)
    return found


def _places(path: Path, out: Path | None) -> tuple[str, str]:
    origin = path.resolve() if path.is_dir() else path.parent.resolve() / path.name
    try:
        relative = Path(os.path.relpath(origin, out.parent.resolve())) if out else origin
    except ValueError:  # it is on another drive
        relative = origin
    return relative.as_posix(), str(origin)


def locate(role: str, stored: Source, record: Path, files_of: Listing) -> Path:
    """Find an unchanged input of the file `record`: relative to it, or where it first was."""
    places = [Path(os.path.normpath(Path(record).resolve().parent / stored.path))]
    if stored.origin and Path(stored.origin) not in places:
        places.append(Path(stored.origin))
    present = [place for place in places if os.path.exists(place)]  # noqa: PTH110 (never raises)
    for place in present:
        if _is_unchanged(place, stored, files_of):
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


def _is_unchanged(path: Path, stored: Source, files_of: Listing) -> bool:
    try:
        further = _by_name([path / name for name in stored.further or ()], path)
        return (checksum(path, files_of), further) == (stored.sha256, stored.further or {})
    except InputError:
        if path.is_dir():  # it has lost files, and is no longer a case
            return False
        raise
