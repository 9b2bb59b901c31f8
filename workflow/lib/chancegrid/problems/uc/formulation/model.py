"""The whole model, and its objective (6). Scenarios s, units g and periods t count from 0."""

from typing import Any

import numpy as np
import pyomo.environ as pyo

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.limits import check_model
from chancegrid.problems.components.storage import add_storage
from chancegrid.problems.components.thermal import add_thermal_units
from chancegrid.problems.uc.formulation.balance import add_balance, add_renewables, add_reserve
from chancegrid.problems.uc.formulation.network import add_network
from chancegrid.problems.uc.formulation.non_nominal import add_non_nominal
from chancegrid.problems.uc.formulation.shortfall import add_shortfall

# Each component states what it costs in each scenario, under one of these names.
_COSTS = ("generation", "non_nominal", "renewable", "storage", "overload", "shortfall")


def build_model(case: UcCase) -> Any:
    system = case.system
    check_model(variable_count(case), "extensive")
    model = pyo.ConcreteModel()
    horizon = system.hours, system.periods, system.scenarios
    reserving = {(s, t) for s, t in np.argwhere(system.reserve > 0).tolist()}
    add_thermal_units(model, system.units, *horizon, reserving)
    add_non_nominal(model, case)
    add_renewables(model, system)
    add_storage(model, system.storage, *horizon)
    add_network(model, system)
    add_shortfall(model, case)
    add_balance(model, system)  # these two come last, where `fixed` looks for their rows
    add_reserve(model, system)
    dispatch = pyo.quicksum(
        probability * model.component(f"{name}_cost")[s]
        for s, probability in enumerate(system.probability.tolist())
        for name in _COSTS
    )
    model.cost = pyo.Objective(expr=model.commitment_cost + dispatch)  # (6)
    return model


def variable_count(case: UcCase) -> int:
    """About how many variables the model has, from the sizes alone."""
    system, network = case.system, case.system.network
    per_unit = 1 + int(system.reserve.any()) + 3 * (case.budget > 0)
    per_scenario = sum(per_unit + len(unit.segment_widths) for unit in system.units) + 1
    per_scenario += 3 * len(system.storage)
    if network:
        per_scenario += 3 * len(network.buses) + len(network.lines) + len(system.renewables)
    return (per_scenario * system.scenarios + 3 * len(system.units)) * system.hours
