"""Stored results and evaluations of any problem, and the files that they rest on."""

from pathlib import Path
from typing import Any

from chancegrid.domain.collector import seldom_collecting
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.files import MemoryFile
from chancegrid.problems.interface import Problem, Request
from chancegrid.problems.registry import PROBLEMS, problem_named
from chancegrid.results.dispatch import dispatch_path, read_dispatch
from chancegrid.results.format1 import with_defaults
from chancegrid.results.provenance import locate
from chancegrid.results.records import Evaluation, Result, whereabouts
from chancegrid.results.store import read_fields, validated


@seldom_collecting()
def read_result(path: Path) -> Result:
    fields = read_fields(path, "a result", key="status")
    return validated(_problem(fields, path).result, with_defaults(fields), path)


def read_evaluation(path: Path) -> Evaluation:
    fields = read_fields(path, "an evaluation", key="scenarios")
    return validated(_problem(fields, path).evaluation, fields, path)


def stored_request(result: Result) -> Request[Any]:
    """The request behind a result, with its unchanged files where they are now."""
    problem, at = problem_named(result.problem), whereabouts(result)
    for role, field in problem.files.model_fields.items():
        if field.is_required() and role not in result.inputs:
            raise VerificationError(f"{at.file}: `inputs` has no '{role}'")
    files = {
        role: at.held.get(role) or locate(role, source, at.file, problem.files_of)
        for role, source in result.inputs.items()
    }
    return Request(problem, files, result.parameters, result.reading)


def stored_dispatch(result: Result) -> Any:
    """A result's unchanged dispatch, as an Arrow table. The result holds on to its bytes."""
    at, source = whereabouts(result), result.dispatch
    if source is None:
        raise VerificationError(f"{at.file}: `dispatch` names no file")
    if "dispatch" not in at.held:
        beside = dispatch_path(at.file)
        if beside.exists():  # the two may have been renamed together
            source = source.model_copy(update={"path": beside.name, "origin": None})
        path = locate("dispatch", source, at.file, problem_named(result.problem).files_of)
        at.held["dispatch"] = MemoryFile.holding(str(path), path.read_bytes())
    return read_dispatch(at.held["dispatch"])


def _problem(fields: dict[str, Any], path: Path) -> Problem[Any, Any, Any]:
    if fields["problem"] not in PROBLEMS:
        raise InputError(f"{path}: its problem {fields['problem']!r} is none of chancegrid's")
    return problem_named(fields["problem"])
