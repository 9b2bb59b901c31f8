"""A unit-commitment plan as it is stored, and the check of a stored one."""

from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.system import System
from chancegrid.problems.uc import verify as verifier
from chancegrid.problems.uc.records import UcResult
from chancegrid.problems.uc.table import UcDispatch, from_table, to_columns

_SAME_NAME = ("power", "above", "below", "reserve", "renewable", "unserved", "surplus")


def conclude(case: UcCase, plan: UcSolution | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The result's own fields, and the columns of its dispatch."""
    if plan is None:
        return {"commitment": None, "non_nominal": None}, {}
    return _fields(case.system, plan), to_columns(to_dispatch(case.system, plan))


def _fields(system: System, plan: UcSolution) -> dict[str, Any]:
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


def reopen(case: UcCase, result: UcResult, table: Any) -> tuple[UcSolution | None, float | None]:
    """The verified plan in a result and its dispatch, and its cost."""
    if result.commitment is None and result.non_nominal is None and not table.num_rows:
        return None, None
    dispatch = from_table(table)
    plan = UcSolution(
        commitment=_commitment(result, case.system),
        non_nominal=_non_nominal(result, case.system),
        **{name: getattr(dispatch, name) for name in _SAME_NAME},
    )
    objective = verifier.verify(case, plan)
    _compare(dispatch, case.system, plan)
    return plan, objective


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
