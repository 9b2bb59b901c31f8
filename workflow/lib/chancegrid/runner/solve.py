"""From a request to a model file, or to a verified result."""

import hashlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from chancegrid.domain.collector import seldom_collecting
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.files import MemoryFile, atomic
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.interface import Method, Request
from chancegrid.results.dispatch import dispatch_bytes, dispatch_path
from chancegrid.results.provenance import sources, versions
from chancegrid.results.records import Result, Source, whereabouts
from chancegrid.results.seal import seal
from chancegrid.results.store import to_json
from chancegrid.runner import checkpoint
from chancegrid.runner.destination import check_destination, check_result_destination
from chancegrid.solver.search import Progress, Search


@seldom_collecting()
def build(request: Request[Any], out: Path) -> None:
    """Write the model file of the method that will solve the request."""
    problem = request.problem
    case = problem.solved_part(problem.read(request))
    check_destination(out, request.files.values(), problem.files_of)
    method_for(request, case).build(case).write(out)


@seldom_collecting()
def solve(
    request: Request[Any],
    settings: SolverSettings,
    out: Path | None = None,
    *,
    model_file: Path | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Solve, and return the result, also where there is no plan. `model_file` is from `build`.

    With `out` the result is stored there, and until then each best plan in a checkpoint.
    """
    problem, loaded = request.problem, request.problem.read(request)
    case, warnings = problem.solved_part(loaded), list(loaded.warnings)
    method = method_for(request, case)
    if out:
        check_result_destination(out, request.files.values(), problem.files_of)
    inputs = sources(request.files, out, problem.files_of)
    key = [  # Any method may go on from a plan of the same case.
        loaded.options.model_dump(mode="json", exclude={"method"}),
        {role: source.sha256 for role, source in inputs.items()},
        request.reading.model_dump(mode="json"),
    ]

    def keep(solution: object) -> None:
        try:
            if out:
                checkpoint.save(solution, key, out)
        except InputError as error:  # the plan is still in memory, so the solve goes on
            warnings.append(str(error))

    search = Search(
        partial(problem.verify, case),
        maximise=problem.maximise,
        **dict(settings),
        on_plan=keep,
        on_progress=on_progress,
    )
    if out and (kept := checkpoint.load(problem.solution_type(), key, out)):
        with suppress(VerificationError):
            objective = search.offer(kept)
            warnings.append(f"resumed an interrupted solve at its plan of {objective:,.2f}")
    method.solve(case, search, model_file)
    found = _findings(search)
    own, columns = problem.conclude(loaded, search)
    fields = {
        **found,
        "seconds": round(search.seconds, 3),
        "warnings": tuple(dict.fromkeys([*warnings, *search.warnings])),
        "parameters": loaded.options,
        "solver": settings,
        "inputs": inputs,
        "reading": request.reading,
        "versions": versions(),
    }
    return _store(request, fields | own, columns, out)


def method_for(request: Request[Any], case: object) -> Method[Any, Any]:
    """The first method of the name asked for that supports every feature of the case."""
    features, name = request.problem.features(case), request.options.method
    named = [method for method in request.problem.methods() if method.name == name]
    for method in named:
        if features.issubset(method.supports):
            return method
    lacking = ", ".join(sorted(features.difference(named[-1].supports)))
    raise InputError(f"the method {name} cannot solve a case with {lacking}")


def _findings(search: Search[Any]) -> dict[str, Any]:
    status, message = search.status, search.infeasible
    if search.plan is None and message is None:
        cause = "within the time limit" if status == "time_limit" else "by this method"
        message = f"no plan was found {cause}"
    figures = {"objective": search.objective, "bound": search.bound, "gap": search.gap}
    return {"status": status, "message": message, "verified": search.plan is not None, **figures}


def _store(
    request: Request[Any], fields: dict[str, Any], columns: Mapping[str, Any], out: Path | None
) -> Result:
    beside, table = dispatch_path(out or Path("result.json")), dispatch_bytes(columns)
    origin = str(beside.parent.resolve() / beside.name) if out else None
    dispatch = Source(path=beside.name, sha256=hashlib.sha256(table).hexdigest(), origin=origin)
    kind = request.problem.result
    result = kind.model_validate_json(to_json(kind(**fields, dispatch=dispatch)))
    result = result.model_copy(update={"seal": seal(result)})
    at, text = whereabouts(result), to_json(result).encode()
    at.file = out.absolute() if out else MemoryFile.holding("result.json", text)
    at.held = {role: file for role, file in request.files.items() if isinstance(file, MemoryFile)}
    at.held["dispatch"] = MemoryFile.holding(beside.name, table)
    if out:
        # Neither file replaces an earlier one until both are written.
        with atomic(out) as json_file, atomic(beside) as parquet_file:
            parquet_file.write_bytes(table)
            json_file.write_bytes(text)
        checkpoint.discard(out)
    return result
