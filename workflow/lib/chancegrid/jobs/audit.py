"""The checks of a stored result that are the same for both problems."""

import hashlib
import json
import math
from pathlib import Path
from typing import Any

from chancegrid.domain.errors import VerificationError
from chancegrid.jobs.provenance import locate
from chancegrid.results.dispatch import dispatch_path, read_dispatch
from chancegrid.results.solution import Result
from chancegrid.solver.search import GAP_ROUNDING, relative_gap

_PLACE = {"path", "origin"}
_UNSEALED: dict[str, Any] = {
    **dict.fromkeys(("seal", "seconds", "message", "warnings", "versions"), True),
    "inputs": {"__all__": _PLACE},
    "dispatch": _PLACE,
}


def seal(result: Result) -> str:
    """A checksum of what a result claims. Only a new solve could check a bound otherwise.

    Fields at their default are left out, so that new fields keep old seals valid.
    """
    claims = result.model_dump(mode="json", exclude=_UNSEALED, exclude_defaults=True)
    return hashlib.sha256(json.dumps(claims, sort_keys=True).encode()).hexdigest()


def stored_inputs(result: Result, path: Path, *required: str) -> dict[str, Path]:
    """The unchanged input files of the result at `path`, by role."""
    for role in required:
        _require(role in result.inputs, path, f"`inputs` has no '{role}'")
    return {role: locate(role, source, path) for role, source in result.inputs.items()}


def stored_dispatch(result: Result, path: Path) -> Any:
    """The unchanged dispatch of the result at `path`, as an Arrow table."""
    source = result.dispatch
    if source is None:
        raise VerificationError(f"{path}: `dispatch` names no file")
    if dispatch_path(path).exists():  # the two may have been renamed together
        source = source.model_copy(update={"path": dispatch_path(path).name, "origin": None})
    return read_dispatch(locate("dispatch", source, path))


def check_claims(result: Result, path: Path, objective: float | None, *, maximise: bool) -> None:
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
