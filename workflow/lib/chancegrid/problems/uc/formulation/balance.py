"""Renewables (12c), the balance of power (10) at each bus, and the reserve requirement."""

from collections import defaultdict
from itertools import product
from typing import Any

import numpy as np
import pyomo.environ as pyo

from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable
from chancegrid.problems.components.terms import or_zero, scenario_sums
from chancegrid.problems.components.thermal import nominal_output


def plants(system: System) -> tuple[Renewable, ...]:
    """The renewable plants, as one where they differ in neither bus nor cost."""
    if system.network or any(plant.cost for plant in system.renewables):
        return system.renewables
    return (Renewable("all", system.renewable_min, system.renewable_max),)


def add_renewables(model: Any, system: System) -> None:
    """Add `renewable[s, r, t]` for each of the `plants`, and `renewable_cost[s]`."""
    members = plants(system)

    def available(_: Any, s: int, r: int, t: int) -> tuple[float, float]:  # (12c)
        low, high = members[r].minimum, members[r].maximum
        return float(low[s % len(low), t]), float(high[s % len(high), t])

    cells = product(range(system.scenarios), range(len(members)), range(system.hours))
    model.renewable = pyo.Var(list(cells), bounds=available)
    prices = [system.periods.hours * plant.cost for plant in members]
    model.renewable_cost = scenario_sums(system.scenarios, prices, model.renewable)


def add_balance(model: Any, system: System) -> None:
    """Add `balance[s, b, t]`. Without a network, everything stands at bus 0."""
    index = system.network.index if system.network else {}
    supply: dict[tuple[int, ...], list[Any]] = defaultdict(list)

    def inject(bus: str | None, s: int, t: int, power: Any) -> None:
        supply[s, index.get(str(bus), 0), t].append(power)

    for s, g, t in model.power:
        beyond = or_zero(model.above, s, g, t) - or_zero(model.below, s, g, t)
        inject(system.units[g].bus, s, t, nominal_output(model, system.units, s, g, t) + beyond)
    members = plants(system)
    for (s, r, t), power in model.renewable.items():
        inject(members[r].bus, s, t, power)
    for (s, k, t), power in model.discharge.items():
        inject(system.storage[k].bus, s, t, power - model.charge[s, k, t])
    lines = system.network.lines if system.network else ()
    for (s, i, t), flow in model.flow.items():
        inject(lines[i].source, s, t, -flow)
        inject(lines[i].target, s, t, flow)
    demand = np.stack([system.bus_demand(s) for s in range(system.scenarios)])

    def balance(_: Any, *cell: int) -> Any:  # (10)
        shortfall = or_zero(model.unserved, *cell) - or_zero(model.surplus, *cell)
        return model.nothing + sum(supply[cell]) + shortfall == float(demand[cell])

    model.nothing = pyo.Var(bounds=(0, 0))  # keeps the row of a bus at which nothing stands
    model.balance = pyo.Constraint(list(np.ndindex(demand.shape)), rule=balance)


def add_reserve(model: Any, system: System) -> None:
    def reserve_requirement(_: Any, s: int, t: int) -> Any:
        held = sum(or_zero(model.reserve, s, g, t) for g in range(len(system.units)))
        return model.nothing + held >= float(system.reserve[s, t])

    reserving = [(s, t) for s, t in np.argwhere(system.reserve > 0).tolist()]
    model.reserve_requirement = pyo.Constraint(reserving, rule=reserve_requirement)
