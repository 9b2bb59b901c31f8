"""What every script shares. Import it first: it puts the workflow's own library on the path."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from glob import escape
from pathlib import Path
from typing import Any

# A conda environment holds the dependencies alone. An installed workflow has no lib/, and finds
# the package beside Snakemake.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lib"))

from chancegrid.errors import ChancegridError
from chancegrid.inputs.options import TableOptions
from chancegrid.results.parameters import Record, SolverSettings


@contextmanager
def running() -> Iterator[Any]:
    """Yield Snakemake's job object, with all output sent to the job's log."""
    job = sys.modules["__main__"].snakemake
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


def case_arguments(job: Any, parameters: type[Record]) -> dict[str, Any]:
    """The fields of a JccJob or a UcJob."""
    roles = {"case", "wind", "demand", "prices"} & set(job.input.keys())
    return {role: Path(job.input[role]) for role in roles} | {
        "parameters": parameters(**job.params.job["parameters"]),
        "reading": TableOptions(**job.params.job["reading"]),
    }


def solve_case(job: Any, solve: Callable[..., Any], case: Any) -> None:
    """Solve with the rule's settings, and log the progress and the outcome."""
    settings = SolverSettings(**job.params.solver, threads=job.threads)
    result = solve(
        case, settings, Path(job.output.result), model_file=Path(job.input.model), on_progress=_log
    )
    print(*(f"warning: {warning}" for warning in result.warnings), sep="\n")
    print(f"{result.status}: {result.message or result.objective}")


def in_study_folder(job: Any) -> chdir[str]:
    """Enter the folder that holds results/, which a module's `prefix` moves."""
    return chdir(job.log[0].rpartition("results/logs/")[0] or ".")


def _log(now: Any) -> None:
    print(f"{now.seconds:.1f} s: plan {now.objective}, bound {now.bound}", flush=True)


def _end_with_parent(parent: int) -> None:
    """A job that outlived a killed Snakemake could overwrite the next run's files."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
