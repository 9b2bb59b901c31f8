"""A unit-commitment plan as it is stored, and the check of a stored one."""

from dataclasses import replace
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.system import System
from chancegrid.problems.uc import verify as verifier
from chancegrid.problems.uc.records import UcCalibration, UcResult, WalkStep
from chancegrid.problems.uc.table import UcDispatch, from_table, to_columns
from chancegrid.problems.uc.verify.calibration import allowed_shortfalls, is_guaranteed
from chancegrid.problems.uc.verify.network import at_limit, line_flows

_SAME_NAME = (
    *("power", "above", "below", "reserve", "renewable", "unserved", "surplus"),
    *("charge", "discharge", "level", "bus_unserved", "bus_surplus", "prices"),
)


def conclude(case: UcCase, plan: UcSolution | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The result's own fields, and the columns of its dispatch."""
    if plan is None:
        return {"commitment": None, "non_nominal": None}, {}
    system = case.system
    names = [unit.name for unit in system.units]
    cells = np.argwhere(plan.non_nominal.transpose(1, 0, 2)).tolist()
    fields = {
        "commitment": dict(zip(names, plan.commitment.astype(int).tolist(), strict=True)),
        "non_nominal": [(names[g], s + 1, t + 1) for g, s, t in cells],
        **_derived(system, plan),
    }
    if case.loss_of_load is not None:
        fields["lost_scenarios"] = (np.flatnonzero(plan.lost) + 1).tolist()
    if case.confidence is not None:
        fields["calibration"] = record = _calibration(case, plan)
        fields |= {"status": "calibrated"} if record.guaranteed else {}
    return fields, to_columns(system, plan)


def _derived(system: System, plan: UcSolution) -> dict[str, Any]:
    """`expected_prices` and `congestion`."""
    network, fields = system.network, {}
    if plan.prices.size:
        expected = np.tensordot(system.probability, plan.prices, axes=1) + 0.0
        buses = network.index if network else ["system"]
        fields["expected_prices"] = dict(zip(buses, expected.tolist(), strict=True))
    if network:
        full = at_limit(network, line_flows(system, network, plan)).mean(axis=2)
        shares = np.minimum(system.probability @ full, 1.0).tolist()
        fields["congestion"] = dict(zip((line.name for line in network.lines), shares, strict=True))
    return fields


def _calibration(case: UcCase, plan: UcSolution) -> UcCalibration:
    return UcCalibration(
        guaranteed=is_guaranteed(case, plan),
        fit_scenarios=case.fit_scenarios,
        holdout_scenarios=case.system.scenarios - case.fit_scenarios,
        allowed_shortfalls=allowed_shortfalls(case),
        steps=tuple(
            WalkStep(**dict(zip(WalkStep.model_fields, step, strict=True)))
            for step in plan.walk.tolist()
        ),
    )


def reopen(case: UcCase, result: UcResult, table: Any) -> tuple[UcSolution | None, float | None]:
    """The verified plan in a result and its dispatch, and its cost."""
    if result.commitment is None and result.non_nominal is None and not table.num_rows:
        return None, None
    plan = _plan(case, result, from_table(table))
    # The first release stored no prices, and let a unit be past both limits.
    objective = verifier.verify(
        case, plan, overlaps="expected_prices" not in result.model_fields_set
    )
    _compare(table, to_columns(case.system, plan))
    derived = _derived(case.system, plan)
    for name in ("expected_prices", "congestion"):
        stored, found = getattr(result, name) or {}, derived.get(name, {})
        if stored.keys() != found.keys() or not all(_same(stored[k], found[k]) for k in found):
            raise VerificationError(f"`{name}` does not match the dispatch")
    record = _calibration(case, plan) if case.confidence else None
    if result.calibration != record:
        raise VerificationError("`calibration` does not match the case and the binomial test")
    if (result.status == "calibrated") != bool(record and record.guaranteed):
        raise VerificationError(f"`status` is {result.status}, which does not fit `calibration`")
    return plan, objective


def _plan(case: UcCase, result: UcResult, dispatch: UcDispatch) -> UcSolution:
    system, lost = case.system, result.lost_scenarios or ()
    if not all(case.loss_of_load is not None and 1 <= s <= system.scenarios for s in lost):
        raise VerificationError(f"`lost_scenarios` has {list(lost)}, which does not fit the case")
    steps = result.calibration.steps if result.calibration else ()
    plan = UcSolution(
        commitment=_commitment(result, system),
        non_nominal=_non_nominal(result, system),
        lost=np.isin(np.arange(system.scenarios) + 1, lost),
        walk=np.array([list(dict(step).values()) for step in steps], dtype=float),
        **{name: getattr(dispatch, name) for name in _SAME_NAME},
    )
    if system.renewables and (system.network or any(one.cost for one in system.renewables)):
        plan = replace(plan, plant_output=dispatch.plant_output)
    if system.network:
        links = [line.reactance is None for line in system.network.lines]
        if len(links) != dispatch.flow.shape[1]:
            raise VerificationError("the dispatch file and the case differ in their lines")
        plan = replace(plan, link_flow=dispatch.flow[:, np.flatnonzero(links)])
    return plan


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


def _compare(stored: Any, expected: dict[str, Any]) -> None:
    """Check the columns of the dispatch file, which repeat the JSON or follow from the plan."""
    import pyarrow as pa

    for name, column in expected.items():
        found = stored[name] if name in stored.column_names else None
        if found is None or len(found) != len(column):
            same = False
        elif pa.types.is_dictionary(column.type):
            same = found.cast(pa.string()).equals(column.cast(pa.string()))
        else:
            same = _same(found.to_numpy(), column.to_numpy())
        if not same:
            raise VerificationError(f"the dispatch file's column `{name}` does not match the plan")


def _same(stored: Any, found: Any) -> bool:
    alike = np.shape(stored) == np.shape(found)
    return alike and np.allclose(stored, found, rtol=1e-9, atol=1e-7, equal_nan=True)
