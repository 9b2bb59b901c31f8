"""Say where an infeasible case fails, from a plan that comes as close as it can."""

from dataclasses import replace

import numpy as np
import pyomo.environ as pyo

from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import pick
from chancegrid.uc.case import Case
from chancegrid.uc.extensive.model import build_model
from chancegrid.uc.timing import hours_held_off

_SECONDS = 60.0  # the answer is known by now, and this only explains it
_FAULTS = {
    "unserved": "lacks {:.6g} MW",
    "surplus": "has {:.6g} MW too much",
    "missing_reserve": "lacks {:.6g} MW of reserve",
}


def why_infeasible(case: Case, seconds: float, threads: int) -> str:
    """Minimise the MW by which the balance and the reserve are missed, and name the worst hour."""
    for unit in case.system.units:
        if unit.must_run and hours_held_off(unit):
            return f"unit {unit.name!r} must run, but its minimum down time keeps it off in hour 1"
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
    outcome = program.solve(seconds=min(seconds, _SECONDS), gap=1e-3, threads=threads)
    if outcome.values is None:
        return "no commitment meets every scenario"
    names = list(_FAULTS) if case.shortfall_cost is None else ["missing_reserve"]
    shape = case.system.demand.shape
    misses = np.array([pick(outcome.values, program.columns(name, shape)) for name in names])
    kind, scenario, hour = np.unravel_index(misses.argmax(), misses.shape)
    plan = "the closest plan" if outcome.status == "optimal" else "the closest plan found"
    return (
        f"no commitment meets every scenario: in {plan}, hour {hour + 1} of scenario "
        f"{scenario + 1} {_FAULTS[names[kind]].format(misses.max())}"
    )
