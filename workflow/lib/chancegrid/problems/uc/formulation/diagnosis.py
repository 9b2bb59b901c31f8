"""Say where an infeasible case fails, from a plan that comes as close as it can."""

from dataclasses import dataclass, replace

import pyomo.environ as pyo

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.components.thermal import add_thermal_units
from chancegrid.problems.uc.formulation.columns import SolutionColumns
from chancegrid.problems.uc.formulation.model import build_model
from chancegrid.problems.uc.infeasibility import (
    EXPLAINING_SECONDS,
    UNEXPLAINED,
    clash,
    worst_miss,
)
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import pick

DUMPING = 100.0  # the weight of a MW of surplus on a network


@dataclass(frozen=True, eq=False)
class _Closest:
    plan: UcSolution | None
    misses: dict[str, Floats]
    proven: bool


def why_infeasible(
    case: UcCase,
    seconds: float,
    threads: int,
    commitment: Bools | None = None,
    scenarios: Ints | None = None,
) -> str:
    """With a `commitment`, say why that one fails. `scenarios` are the positions to report."""
    if reason := clash(case) or impossible_unit(case):
        return reason
    found = _closest(case, seconds, threads, commitment)
    reason = worst_miss(
        found.misses, closest=found.proven, case=case, plan=found.plan, of=scenarios
    )
    if commitment is not None:
        return reason.replace(UNEXPLAINED, "the commitment cannot meet every scenario", 1)
    return reason


def closest_misses(case: UcCase, seconds: float, threads: int) -> tuple[dict[str, Floats], bool]:
    """The fewest MW, (N, T), that miss the balance and the reserve, and whether that is proven."""
    found = _closest(case, seconds, threads, None)
    return found.misses, found.proven


def _closest(case: UcCase, seconds: float, threads: int, commitment: Bools | None) -> _Closest:
    elastic = replace(case, shortfall_cost=1.0, loss_of_load=None)
    model = build_model(elastic)
    model.missing_reserve = pyo.Var(list(model.reserve_requirement), domain=pyo.NonNegativeReals)
    for hour, row in model.reserve_requirement.items():
        row.set_value(row.body + model.missing_reserve[hour] >= row.lower)
    # Reserve is given up before demand is, unless demand may go unserved at a price.
    hard = case.shortfall_cost is None or case.loss_of_load is not None
    missed = 0.5 * sum(model.missing_reserve.values()) + model.nothing
    if hard:
        # Power that is dumped can relieve a line, but explains less than the load behind it.
        dumping = DUMPING if case.system.network else 1.0
        missed += sum(model.unserved.values()) + dumping * sum(model.surplus.values())
    model.cost.set_value(missed)

    program = compile_model(model)
    columns = SolutionColumns(elastic, program)
    if commitment is not None:
        first_stage, values = columns.commitment(commitment)
        program.set_bounds(first_stage, values, values)
    outcome = program.solve(seconds=min(seconds, EXPLAINING_SECONDS), gap=1e-3, threads=threads)
    if outcome.values is None:
        return _Closest(None, {}, False)
    plan = columns.plan(outcome.values)
    misses = {"unserved": plan.unserved, "surplus": plan.surplus} if hard else {}
    lacking = program.columns("missing_reserve", case.system.demand.shape)
    misses["missing_reserve"] = pick(outcome.values, lacking)
    return _Closest(plan, misses, outcome.status == "optimal")


def impossible_unit(case: UcCase) -> str | None:
    """A unit that cannot follow its own limits and fixed status, whatever the demand."""
    system = case.system
    for unit in system.units:
        if unit.min_power_series or unit.max_power_series or unit.fixed_status:
            model = pyo.ConcreteModel()
            add_thermal_units(model, [unit], system.hours, system.periods)
            model.cost = pyo.Objective(expr=model.on[0, 0])
            if compile_model(model).solve(gap=1.0).status == "infeasible":
                return (
                    f"unit {unit.name!r} cannot follow its limits and its fixed status by period, "
                    "given its initial state, its ramps and its minimum up and down times"
                )
    return None
