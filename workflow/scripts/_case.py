"""What the build and solve scripts share."""

from pathlib import Path
from typing import Any

import _job  # noqa: F401 (it puts the library on the path)

from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Request
from chancegrid.problems.registry import problem_named


def request_of(job: Any) -> Request[Any]:
    asked = job.params.job
    problem = problem_named(asked["problem"])
    roles = problem.files.model_fields
    files = {role: Path(job.input[role]) for role in roles if job.input.get(role)}
    options = problem.options(**asked["parameters"])
    return Request(problem, files, options, TableOptions(**asked["reading"]))
