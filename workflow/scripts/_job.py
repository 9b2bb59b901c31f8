"""What every script shares. Import it first: it puts the workflow's own library on the path."""

import gc
import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from glob import escape
from importlib import metadata
from pathlib import Path
from typing import Any

# A conda environment holds the dependencies alone. An installed workflow has no lib/, and finds
# the package beside Snakemake.
_SCRIPT = sys.modules["__main__"]  # this file is run from Snakemake's cache, and the script is not
sys.path.insert(0, str(Path(str(_SCRIPT.__file__)).parents[1] / "lib"))

from chancegrid.domain.errors import ChancegridError  # noqa: E402

# Snakemake lends a job the host's packages. In an environment that it made, which has a copy of
# its definition beside it, they would stand in for whatever is missing, in versions not pinned.
if any(Path(sys.prefix + suffix).exists() for suffix in (".yaml", ".pin.txt")):
    sys.path[:] = [
        entry
        for entry in sys.path
        if Path(entry).name not in ("site-packages", "dist-packages")
        or Path(entry).resolve().is_relative_to(Path(sys.prefix).resolve())
    ]


@contextmanager
def running() -> Iterator[Any]:
    """Yield Snakemake's job object, with all output sent to the job's log."""
    job = _SCRIPT.snakemake
    with Path(job.log[0]).open("w") as log:
        os.dup2(log.fileno(), sys.stdout.fileno())
        os.dup2(log.fileno(), sys.stderr.fileno())
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    for output in map(Path, job.output):
        for scratch in output.parent.glob(f".[0-9]*.{escape(output.name)}"):  # of a killed job
            scratch.unlink(missing_ok=True)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a log is UTF-8, whatever the platform
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        if pinned := job.params.get("highspy"):
            _check_solver(pinned)
        yield job
    except ChancegridError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    gc.freeze()  # or Python's shutdown collects among all that was loaded


def optional_path(files: Any, name: str) -> Path | None:
    """An input that only some jobs of a rule have."""
    return Path(files[name]) if files.get(name) else None


def in_study_folder(job: Any) -> chdir[str]:
    """Enter the folder that holds results/, which a module's `prefix` moves."""
    return chdir(job.log[0].rpartition("results/logs/")[0] or ".")


def _check_solver(pinned: str) -> None:
    found = next((one.version for one in metadata.distributions(name="highspy")), None)
    if found != pinned:
        has = f"highspy {found}" if found else "no highspy"
        raise ChancegridError(f"this job must use highspy {pinned}, but {sys.prefix} has {has}")


def _end_with_parent(parent: int) -> None:
    """A job that outlived a killed Snakemake could overwrite the next run's files."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
