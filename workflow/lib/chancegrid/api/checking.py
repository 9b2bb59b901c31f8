"""Check a result of any problem: against its inputs, or on other scenarios."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chancegrid.api.memory import FileName, Table, as_files
from chancegrid.api.signature import offering
from chancegrid.domain.errors import ArgumentError
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.tables import TableOptions
from chancegrid.options.trial import TrialOptions
from chancegrid.problems.interface import Trial
from chancegrid.problems.registry import problem_named, problems, trial_groups
from chancegrid.results.records import Result
from chancegrid.runner import evaluate as runner
from chancegrid.runner.audit import audit
from chancegrid.runner.stored import read_result


def verify(result: FileName | Result) -> Any:
    """Check a result, or its file, against its inputs and return it. Raises VerificationError."""
    return audit(_opened(result)).result


@offering(TrialOptions, *trial_groups(), TableOptions)
def evaluate(
    result: FileName | Result,
    scenarios: Table,
    *,
    out: FileName | None = None,
    reading: Mapping[str, Any] | None = None,
    **options: Any,
) -> Any:
    """Try a plan on other scenarios, as `chancegrid evaluate` does. `out` stores the evaluation."""
    stored, path = _opened(result), None if out is None else Path(out)
    problem = problem_named(stored.problem)
    given = {
        name: value for name, value in {**(reading or {}), **options}.items() if value is not None
    }
    groups = TrialOptions, problem.trial_files, problem.trial_options, TableOptions
    for other in problems():
        for name in given.keys() - {name for group in groups for name in group.model_fields}:
            if name in other.trial_options.model_fields:
                checked(other.trial_options, **{name: given[name]})
            if name in other.trial_files.model_fields | other.trial_options.model_fields:
                raise ArgumentError(name, f"is for {other.title}, and not for {problem.title}")
    common, files, own, tables = sorted_out(given, *groups)
    trial = Trial(
        **dict(checked(TrialOptions, **common)),
        options=checked(problem.trial_options, **own),
        reading=checked(TableOptions, **tables) if tables else None,
        files=as_files({"scenarios": scenarios, **files}, path),
    )
    return runner.evaluate(stored, trial, path)


def _opened(result: FileName | Result) -> Result:
    return result if isinstance(result, Result) else read_result(Path(result))
