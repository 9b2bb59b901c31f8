"""WECC240++ for 11 May 2013, from mpi-sppy's repository or from a local copy."""

from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

from chancegrid.domain.errors import InputError
from chancegrid.files import sha256
from chancegrid.inputs.datasets.folders import copy_files
from chancegrid.inputs.records.notes import some

COMMIT = "e53b24ee84f36624c32c36b568510cf8463a246a"
_FOLDER = "examples/uc/archive/2013-05-11"
URL = f"https://raw.githubusercontent.com/Pyomo/mpi-sppy/{COMMIT}/{_FOLDER}/"

_RETRIES = 3
_TIMEOUT_SECONDS = 30
_ORIGIN = f"{_FOLDER} of github.com/Pyomo/mpi-sppy at commit {COMMIT}"


def checksums() -> dict[str, str]:
    """The SHA-256 of the tree and of each of the 100 scenarios, by file name."""
    lines = Path(__file__).with_name("wecc.sha256").read_text(encoding="ascii").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def retrieve(
    out: Path, *, local: Path | None = None, url: str = URL, cache: Path | None = None
) -> None:
    """Put the checked files in `out`, from the folder `local` or else from `url`.

    Downloads go to `cache` first, where a later attempt finds the files that were finished.
    """
    expected = checksums()
    if local:
        _check_copy(local, expected)
    else:
        _download(url, cache or out, expected)
    if source := local or cache:
        copy_files(expected, source, out)


def _check_copy(folder: Path, expected: Mapping[str, str]) -> None:
    try:
        if not folder.is_dir():
            raise InputError(f"{folder}: no such folder; it should be a copy of {_ORIGIN}")
        if missing := [name for name in expected if not (folder / name).is_file()]:
            raise InputError(f"{folder}: lacks {some(missing)}; it should be a copy of {_ORIGIN}")
        for name, digest in expected.items():
            if (found := sha256(folder / name)) != digest:
                raise InputError(
                    f"{folder / name}: its SHA-256 is {found}, not {digest}; it was changed, "
                    f"perhaps only in its line ends, or is not from {_ORIGIN}"
                )
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error


def _download(url: str, folder: Path, expected: Mapping[str, str]) -> None:
    import pooch

    if urlsplit(url).scheme not in ("http", "https"):
        raise InputError(f"{url}: the address of WECC240++ must start with http:// or https://")
    base = url.rstrip("/") + "/"
    registry = {name: f"sha256:{digest}" for name, digest in expected.items()}
    store = pooch.Pooch(folder, base, registry, retry_if_failed=_RETRIES)
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS, chunk_size=65_536)
    for name in expected:
        try:
            store.fetch(name, downloader=downloader)
        except (OSError, ValueError) as error:
            if not (cause := _network_fault(error)):
                reason = getattr(error, "strerror", None) or error
                raise InputError(f"{folder / name}: cannot be written: {reason}") from error
            raise InputError(
                f"{base}{name}: {cause}, in {_RETRIES + 1} attempts. Run again later, or copy "
                f"{_ORIGIN} to this machine and name that folder in the config"
            ) from error


def _network_fault(error: Exception) -> str | None:
    """Why a download failed, unless the fault lies with the disk."""
    from requests import exceptions

    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code} {error.response.reason}"
    if isinstance(error, exceptions.SSLError):
        return "no secure connection could be made"
    if isinstance(error, exceptions.ConnectionError | exceptions.Timeout):
        return "the server could not be reached (is this machine offline?)"
    if isinstance(error, exceptions.ChunkedEncodingError):
        return "the download was cut short"
    if isinstance(error, exceptions.RequestException):
        return f"the download failed ({error})"
    if isinstance(error, ValueError):
        return "the download did not have the pinned SHA-256"
    return None
