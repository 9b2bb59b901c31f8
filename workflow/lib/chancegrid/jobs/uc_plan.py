"""A unit-commitment plan as it is stored, and the check of a stored one."""

from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.system import System
from chancegrid.jobs.audit import check_claims, stored_dispatch, stored_inputs
from chancegrid.jobs.uc_case import UcJob, load
from chancegrid.problems.uc import verify as verifier
from chancegrid.results.solution import UcResult
from chancegrid.results.uc_dispatch import UcDispatch, from_table

_SAME_NAME = ("power", "above", "below", "reserve", "renewable", "unserved", "surplus")


def plan_fields(system: System, plan: UcSolution | None) -> dict[str, Any]:
    """The result's `commitment` and `non_nominal`."""
    if plan is None:
        return {"commitment": None, "non_nominal": None}
    names = [unit.name for unit in system.units]
    cells = np.argwhere(plan.non_nominal.transpose(1, 0, 2)).tolist()
    return {
        "commitment": dict(zip(names, plan.commitment.astype(int).tolist(), strict=True)),
        "non_nominal": [(names[g], s + 1, t + 1) for g, s, t in cells],
    }


def to_dispatch(system: System, plan: UcSolution) -> UcDispatch:
    return UcDispatch(
        units=tuple(unit.name for unit in system.units),
        probability=system.probability,
        output=_output(system, plan),
        on=np.broadcast_to(plan.commitment, plan.power.shape),
        non_nominal=plan.non_nominal,
        **{name: getattr(plan, name) for name in _SAME_NAME},
    )


def stored_job(result: UcResult, path: Path) -> UcJob:
    """The job behind the result at `path`, with its files where they are now."""
    files = stored_inputs(result, path, "case")
    return UcJob(
        files["case"], result.parameters, files.get("wind"), files.get("demand"), result.reading
    )


def verify(result: UcResult, path: Path) -> None:
    """Check the result at `path` against its inputs again."""
    reopen(result, path)


def reopen(result: UcResult, path: Path) -> tuple[UcCase, UcSolution | None]:
    """The case and the plan of the result at `path`, verified."""
    case, table = load(stored_job(result, path)), stored_dispatch(result, path)
    plan, objective = None, None
    if result.commitment is not None or result.non_nominal is not None or table.num_rows:
        dispatch = from_table(table, path)
        try:
            plan = UcSolution(
                commitment=_commitment(result, case.system),
                non_nominal=_non_nominal(result, case.system),
                **{name: getattr(dispatch, name) for name in _SAME_NAME},
            )
            objective = verifier.verify(case, plan)
            _compare(dispatch, case.system, plan)
        except VerificationError as error:
            raise VerificationError(f"{path}: {error}") from error
    check_claims(result, path, objective, maximise=False)
    return case, plan


def _output(system: System, plan: UcSolution) -> Floats:
    minimum = np.array([[unit.min_power] for unit in system.units])
    output: Floats = minimum * plan.commitment + plan.power + plan.above - plan.below
    return output


def _commitment(result: UcResult, system: System) -> Bools:
    rows, names = result.commitment or {}, [unit.name for unit in system.units]
    if odd := set(names).symmetric_difference(rows):
        raise VerificationError(f"`commitment` and the case differ in the unit {min(odd)!r}")
    for name, row in rows.items():
        if len(row) != system.hours or not set(row) <= {0, 1}:
            raise VerificationError(f"`commitment` of {name!r} is not {system.hours} times 0 or 1")
    return np.array([rows[name] for name in names], dtype=bool)


def _non_nominal(result: UcResult, system: System) -> Bools:
    index = {unit.name: g for g, unit in enumerate(system.units)}
    marked = np.zeros((system.scenarios, len(index), system.hours), dtype=bool)
    for name, s, t in result.non_nominal or ():
        if not (name in index and 1 <= s <= system.scenarios and 1 <= t <= system.hours):
            raise VerificationError(f"`non_nominal` has {[name, s, t]}, which is not in the case")
        marked[s - 1, index[name], t - 1] = True
    return marked


def _compare(stored: UcDispatch, system: System, plan: UcSolution) -> None:
    """Check the columns of the dispatch file that repeat the JSON or follow from the plan."""
    expected = to_dispatch(system, plan)
    if stored.units != expected.units:
        raise VerificationError("the dispatch file and the case differ in their units")
    for name in ("on", "non_nominal", "output", "probability"):
        if not np.allclose(getattr(stored, name), getattr(expected, name), rtol=0, atol=1e-9):
            raise VerificationError(f"the dispatch file's column `{name}` does not match the plan")
