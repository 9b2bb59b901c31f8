"""Say where an infeasible case fails, from a plan that comes as close as it can."""

from dataclasses import replace

import pyomo.environ as pyo

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase
from chancegrid.problems.uc.formulation.model import build_model
from chancegrid.problems.uc.infeasibility import EXPLAINING_SECONDS, clash, worst_miss
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import pick


def why_infeasible(case: UcCase, seconds: float, threads: int) -> str:
    if reason := clash(case):
        return reason
    misses, closest = closest_misses(case, seconds, threads)
    return worst_miss(misses, closest=closest)


def closest_misses(case: UcCase, seconds: float, threads: int) -> tuple[dict[str, Floats], bool]:
    """The fewest MW, (N, T), that miss the balance and the reserve, and whether that is proven."""
    model = build_model(replace(case, shortfall_cost=1.0))
    model.missing_reserve = pyo.Var(list(model.reserve_requirement), domain=pyo.NonNegativeReals)
    for hour, row in model.reserve_requirement.items():
        row.set_value(row.body + model.missing_reserve[hour] >= row.lower)
    # Reserve is given up before demand is, unless demand may go unserved at a price.
    missed = 0.5 * sum(model.missing_reserve.values())
    if case.shortfall_cost is None:
        missed += sum(model.unserved.values()) + sum(model.surplus.values())
    model.cost.set_value(missed)

    program = compile_model(model)
    outcome = program.solve(seconds=min(seconds, EXPLAINING_SECONDS), gap=1e-3, threads=threads)
    if outcome.values is None:
        return {}, False
    names = ["unserved", "surplus"] if case.shortfall_cost is None else []
    n, t = case.system.demand.shape
    shapes = {"unserved": (n, 1, t), "surplus": (n, 1, t), "missing_reserve": (n, t)}
    misses = {
        name: pick(outcome.values, program.columns(name, shapes[name])).reshape(
            case.system.demand.shape
        )
        for name in [*names, "missing_reserve"]
    }
    return misses, outcome.status == "optimal"
