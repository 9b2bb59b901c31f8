"""The check of a stored result against its inputs. It needs no solver."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from chancegrid.domain.collector import seldom_collecting
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.problems.interface import Request, Verified
from chancegrid.results.format1 import is_from_the_first_release
from chancegrid.results.records import Result, whereabouts
from chancegrid.results.seal import seal
from chancegrid.runner.stored import stored_dispatch, stored_request
from chancegrid.solver.search import GAP_ROUNDING, relative_gap

_READ_OTHERWISE = (
    "the plan holds for its case as chancegrid 0.1 read it, but that reading has since been "
    "corrected, so solve the case again"
)


@seldom_collecting()
def audit(result: Result) -> Verified[Any, Any, Any]:
    """Read the inputs again, and check the plan and the claims. Raises VerificationError."""
    request = stored_request(result)
    try:
        return _audit(result, request)
    except (InputError, VerificationError) as today:
        if not is_from_the_first_release(result.versions):
            raise
        try:
            earlier = _audit(result, replace(request, format_1=True))
        except (InputError, VerificationError):
            raise today from None
        warnings = (*result.warnings, f"{_READ_OTHERWISE}: {today}")
        return replace(earlier, result=result.model_copy(update={"warnings": warnings}))


def _audit(result: Result, request: Request[Any]) -> Verified[Any, Any, Any]:
    path = whereabouts(result).file
    case, table = request.problem.read(request).case, stored_dispatch(result)
    try:
        solution, objective = request.problem.reopen(case, result, table)
    except VerificationError as error:
        raise VerificationError(f"{path}: {error}") from error
    _check_claims(result, path, objective, maximise=request.problem.maximise)
    return Verified(result, request, case, solution)


def _check_claims(result: Result, path: Path, objective: float | None, *, maximise: bool) -> None:
    """Check the figures and the status, given the verifier's `objective` (None without a plan)."""
    _require(
        _agree(result.objective, objective),
        path,
        f"`objective` is {result.objective}, but the plan gives {objective}",
    )
    _require(result.verified == (objective is not None), path, "`verified` does not match the plan")
    gap = None
    if result.objective is not None and result.bound is not None:
        beaten = result.objective > result.bound if maximise else result.objective < result.bound
        _require(not beaten, path, f"the plan at {objective} beats the `bound` {result.bound}")
        gap = relative_gap(result.objective, result.bound)
    _require(
        _agree(result.gap, gap), path, f"`gap` is {result.gap}, but objective and bound give {gap}"
    )
    _require(
        result.status in _possible_statuses(result),
        path,
        f"`status` is {result.status}, which does not fit the plan, the gap and the settings",
    )
    _require(
        result.seal == seal(result),
        path,
        "it was edited after the solve: its `seal` does not match, so its claims are unproven",
    )


def _possible_statuses(result: Result) -> set[str]:
    if result.gap is not None and result.gap <= result.solver.gap + GAP_ROUNDING:
        return {"optimal"}
    statuses = {"stalled", "time_limit"} if result.solver.time_limit else {"stalled"}
    if result.bound is None:
        statuses.add("infeasible" if result.objective is None else "calibrated")
    return statuses


def _agree(stored: float | None, computed: float | None) -> bool:
    if stored is None or computed is None:
        return stored is computed
    return math.isclose(stored, computed, rel_tol=1e-10, abs_tol=1e-9)


def _require(holds: bool, path: Path, otherwise: str) -> None:
    if not holds:
        raise VerificationError(f"{path}: {otherwise}")
