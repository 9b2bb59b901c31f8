"""What the build and solve scripts of both problems share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import _job  # noqa: F401 (it puts the library on the path)

from chancegrid.options.base import Record
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.solver.search import Progress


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


def _log(now: Progress) -> None:
    print(f"{now.seconds:.1f} s: plan {now.objective}, bound {now.bound}", flush=True)
