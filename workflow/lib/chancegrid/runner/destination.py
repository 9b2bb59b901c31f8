"""Refuse, before any work is done, an output that cannot be written or would destroy data."""

import os
import tempfile
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from chancegrid.domain.errors import InputError
from chancegrid.files import MemoryFile
from chancegrid.results.dispatch import dispatch_path, is_dispatch
from chancegrid.results.provenance import Listing


def check_destination(out: Path, inputs: Iterable[Path], files_of: Listing) -> None:
    """Check that `out` can be written and is none of the inputs. Its folder is created."""
    try:
        target = Path(os.path.realpath(out))  # also through folders that are yet to be made
        if target.exists() or out.exists():
            if not target.is_file():
                kind = "a folder" if target.is_dir() else "not a regular file"
                raise InputError(f"{out}: is {kind}; the output needs a name like result.json")
            on_disk = (path for path in inputs if not isinstance(path, MemoryFile))
            files = chain(*(chain(*files_of(p)) if p.is_dir() else [p] for p in on_disk))
            if any(file.exists() and target.samefile(file) for file in files):
                raise InputError(f"{out}: is an input and would be overwritten; use another name")
        out.parent.mkdir(parents=True, exist_ok=True)
        # The longest name that is written beside `out` has this many more characters.
        with tempfile.NamedTemporaryFile(dir=out.parent, prefix=f".{out.name}.checkpoint.."):
            pass
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}") from error


def check_result_destination(out: Path, inputs: Iterable[Path], files_of: Listing) -> None:
    """The same for a result, which also writes the Parquet file beside it."""
    check_destination(out, inputs, files_of)
    beside = dispatch_path(out)
    if beside.exists() and not (beside.is_file() and is_dispatch(beside)):
        raise InputError(
            f"{beside}: would be overwritten by the dispatch of {out.name}, and is not an earlier "
            "dispatch file; give the result another name"
        )
