"""What every script shares. Import it first: it puts the workflow's own library on the path."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from glob import escape
from pathlib import Path
from typing import Any

# A conda environment holds the dependencies alone. An installed workflow has no lib/, and finds
# the package beside Snakemake.
_SCRIPT = sys.modules["__main__"]  # this file is run from Snakemake's cache, and the script is not
sys.path.insert(0, str(Path(str(_SCRIPT.__file__)).parents[1] / "lib"))

from chancegrid.domain.errors import ChancegridError  # noqa: E402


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
    try:
        yield job
    except ChancegridError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)


def optional_path(files: Any, name: str) -> Path | None:
    """An input that only some jobs of a rule have."""
    return Path(files[name]) if files.get(name) else None


def in_study_folder(job: Any) -> chdir[str]:
    """Enter the folder that holds results/, which a module's `prefix` moves."""
    return chdir(job.log[0].rpartition("results/logs/")[0] or ".")


def _end_with_parent(parent: int) -> None:
    """A job that outlived a killed Snakemake could overwrite the next run's files."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
