"""The whole model, and its objective (6). Scenarios s, units g and hours t count from 0."""

from itertools import product
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.limits import check_model
from chancegrid.problems.components.commitment import add_first_stage
from chancegrid.problems.components.generation import add_generation
from chancegrid.problems.components.ramps import add_ramps
from chancegrid.problems.uc.formulation.balance import add_balance
from chancegrid.problems.uc.formulation.non_nominal import add_non_nominal


def build_model(case: UcCase) -> Any:
    system = case.system
    check_model(variable_count(case), "extensive")
    model = pyo.ConcreteModel()
    cells = list(product(range(system.scenarios), range(len(system.units)), range(system.hours)))
    add_first_stage(model, system.units, system.hours)
    add_generation(model, system, cells)
    add_ramps(model, system, cells)
    add_non_nominal(model, case, cells)
    add_balance(model, case)
    model.cost = pyo.Objective(expr=model.commitment_cost + _dispatch_cost(model, case))  # (6)
    return model


def variable_count(case: UcCase) -> int:
    """About how many variables the model has, from the sizes alone."""
    system = case.system
    per_unit = 1 + int(system.reserve.any()) + 3 * (case.budget > 0)
    per_scenario = sum(per_unit + len(unit.segment_widths) for unit in system.units) + 1
    return (per_scenario * system.scenarios + 3 * len(system.units)) * system.hours


def _dispatch_cost(model: Any, case: UcCase) -> Any:
    units, probability = case.system.units, case.system.probability.tolist()
    nominal = pyo.quicksum(
        probability[s] * units[g].segment_costs[k] * power
        for (s, g, _, k), power in model.segment.items()
    )
    non_nominal = pyo.quicksum(
        probability[s] * case.non_nominal_cost(units[g]) * power
        for side in (model.above, model.below)
        for (s, g, _), power in side.items()
    )
    shortfall = pyo.quicksum(
        probability[s] * case.shortfall_cost * power
        for side in (model.unserved, model.surplus)
        for (s, _), power in side.items()
    )
    return nominal + non_nominal + shortfall
