"""The producer's plans in their stored forms."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.verify.plant import levels


def plan_fields(plan: JccSolution) -> dict[str, Any]:
    """`promise` and `failures`."""
    return {"promise": plan.promise.tolist(), "failures": (np.argwhere(plan.marks) + 1).tolist()}


def stored_plan(
    case: JccCase, promise: Sequence[float] | None, failures: Sequence[tuple[int, int]] | None
) -> JccSolution:
    """The reverse of `plan_fields`."""
    if promise is None or failures is None:
        raise VerificationError("`promise` or `failures` is null, but the case has a plan")
    marks: Bools = np.zeros(case.wind.shape, dtype=bool)
    for scenario, hour in failures:
        if not (1 <= scenario <= case.scenarios and 1 <= hour <= case.hours):
            raise VerificationError(f"`failures` has [{scenario}, {hour}], which is no cell")
        marks[scenario - 1, hour - 1] = True
    return JccSolution(np.array(promise, dtype=float), marks)


def dispatch_columns(case: JccCase, plan: JccSolution, *, calibrated: bool) -> dict[str, Any]:
    """One row per cell. A marked cell runs no backup, but a true failure runs it all."""
    backup = plan.backup
    if backup is None:
        backup = np.clip(plan.promise - case.wind, 0.0, case.capacity) * (calibrated | ~plan.marks)
    scenario, hour = np.indices(backup.shape, dtype=np.int32) + 1
    columns: dict[str, Any] = {
        "scenario": scenario,
        "hour": hour,
        "promise": np.tile(plan.promise, case.scenarios),
        "wind": case.wind,
        "backup": backup,
        "marked": plan.marks,
    }
    if plan.charge is not None and plan.discharge is not None:
        level = levels(case, plan.charge, plan.discharge)
        for k, one in enumerate(case.storage):
            flows = {"charge": plan.charge, "discharge": plan.discharge, "level": level}
            columns |= {f"{what}:{one.name}": values[:, k] for what, values in flows.items()}
    if plan.on is not None and plan.power is not None:
        for g, unit in enumerate(case.units):
            columns[f"on:{unit.name}"] = plan.on[:, g]
            columns[f"output:{unit.name}"] = plan.power[:, g] + unit.min_power * plan.on[:, g]
    return {name: values.ravel() for name, values in columns.items()}


def with_dispatch(case: JccCase, plan: JccSolution, table: Any) -> JccSolution:
    """The plan with its plant's operation, from the Arrow table of `dispatch_columns`."""

    def column(name: str) -> Floats:
        if name not in table.column_names or table.num_rows != case.wind.size:
            raise VerificationError(f"the dispatch lacks `{name}` for some scenario or period")
        return np.asarray(table[name].to_numpy(), dtype=float).reshape(case.wind.shape)

    def each(what: str, members: Sequence[Any]) -> Floats:
        columns = np.array([column(f"{what}:{one.name}") for one in members])
        return columns.reshape(-1, *case.wind.shape).swapaxes(0, 1)

    on, least = each("on", case.units) > 0, np.array([unit.min_power for unit in case.units])
    return replace(
        plan,
        backup=column("backup"),
        charge=each("charge", case.storage),
        discharge=each("discharge", case.storage),
        on=on,
        power=each("output", case.units) - least[:, None] * on,
    )
