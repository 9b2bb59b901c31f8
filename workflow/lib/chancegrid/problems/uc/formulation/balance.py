"""The balance of power (10), renewables (12c) and the reserve requirement."""

from itertools import product
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.commitment import UcCase
from chancegrid.problems.components.terms import or_zero


def add_balance(model: Any, case: UcCase) -> None:
    """Add `renewable` (r), and `unserved` and `surplus` if they have a price."""
    system = case.system
    hours = list(product(range(system.scenarios), range(system.hours)))
    priced = hours if case.shortfall_cost is not None else []

    def available(_: Any, s: int, t: int) -> tuple[float, float]:  # (12c)
        return float(system.renewable_min[s, t]), float(system.renewable_max[s, t])

    model.renewable = pyo.Var(hours, bounds=available)
    model.unserved = pyo.Var(priced, domain=pyo.NonNegativeReals)
    model.surplus = pyo.Var(priced, domain=pyo.NonNegativeReals)

    def balance(_: Any, s: int, t: int) -> Any:  # (10)
        thermal = pyo.quicksum(
            unit.min_power * model.on[g, t]
            + model.power[s, g, t]
            + or_zero(model.above, s, g, t)
            - or_zero(model.below, s, g, t)
            for g, unit in enumerate(system.units)
        )
        shortfall = or_zero(model.unserved, s, t) - or_zero(model.surplus, s, t)
        return thermal + model.renewable[s, t] + shortfall == float(system.demand[s, t])

    def reserve_requirement(_: Any, s: int, t: int) -> Any:
        held = pyo.quicksum(model.reserve[s, g, t] for g in range(len(system.units)))
        return held >= float(system.reserve[s, t])

    model.balance = pyo.Constraint(hours, rule=balance)
    reserving = [hour for hour in hours if system.reserve[hour] > 0]
    model.reserve_requirement = pyo.Constraint(reserving, rule=reserve_requirement)
