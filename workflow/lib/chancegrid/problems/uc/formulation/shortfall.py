"""Unserved and surplus energy at their price, and the chance constraint on losing load."""

from typing import Any

import numpy as np
import pyomo.environ as pyo

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase
from chancegrid.problems.components.terms import scenario_sums
from chancegrid.problems.uc.formulation.non_nominal import expected_count


def add_shortfall(model: Any, case: UcCase) -> None:
    """Add `unserved` and `surplus` by [s, b, t] if they have a price, and `shortfall_cost[s]`."""
    system = case.system
    load = np.stack([system.bus_demand(s) for s in range(system.scenarios)]).clip(0)
    priced = case.shortfall_cost is not None
    affordable = system.probability <= case.loss_budget + 1e-9
    cells = [cell for cell in np.ndindex(load.shape) if priced and affordable[cell[0]]]

    def at_most_the_load(_: Any, *cell: int) -> tuple[float, float | None]:
        return 0.0, float(load[cell]) if system.network or system.storage else None

    model.unserved = pyo.Var(cells, bounds=at_most_the_load)
    model.surplus = pyo.Var(cells, domain=pyo.NonNegativeReals)
    prices = [system.periods.hours * (case.shortfall_cost or 0.0)] * load.shape[1]
    model.shortfall_cost = scenario_sums(system.scenarios, prices, model.unserved, model.surplus)
    if cells and case.loss_of_load is not None:
        _add_loss_of_load(model, case, load)


def _add_loss_of_load(model: Any, case: UcCase, load: Floats) -> None:
    """Add `lost[s]`, without which a scenario has no shortfall, and the limit on their sum."""
    system = case.system
    hours = sorted({(s, t) for s, _, t in model.surplus})
    model.lost = pyo.Var(sorted({s for s, _ in hours}), domain=pyo.Binary)
    # No plan gains by more: all load and any renewable's intake, and all that can be produced.
    most_unserved = load.sum(axis=1) - system.renewable_min.clip(max=0)
    capacity = (1 + case.beta) * sum(unit.max_power for unit in system.units)
    capacity += sum(one.power for one in system.storage)
    most_surplus = capacity + system.renewable_max + load.sum(axis=1) - system.demand

    def only_if_lost(shortfall: Any, most: Floats) -> Any:
        def rule(_: Any, s: int, t: int) -> Any:
            total = sum(shortfall[s, b, t] for b in range(load.shape[1]))
            return total <= max(float(most[s, t]), 0.0) * model.lost[s]

        return pyo.Constraint(hours, rule=rule)

    model.unserved_if_lost = only_if_lost(model.unserved, most_unserved)
    model.surplus_if_lost = only_if_lost(model.surplus, most_surplus)
    model.loss_of_load = expected_count(case, model.lost.items(), case.loss_budget)
