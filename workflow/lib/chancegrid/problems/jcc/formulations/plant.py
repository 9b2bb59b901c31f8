"""The talk's model (1) for a plant, in Pyomo with a big M, after Ritter and Singh.

It is the definition that the fast methods must match (doi 10.1007/978-3-031-47859-8_26).
"""

from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.producer import JccCase
from chancegrid.problems.components.storage import add_storage
from chancegrid.problems.components.thermal import add_thermal_units, nominal_output


def pyomo_model(case: JccCase) -> Any:
    """One Block `day` for each scenario, which runs the plant anew."""
    wind, cap, revenue = case.wind.tolist(), case.cap.tolist(), case.period_revenue.tolist()
    m = pyo.ConcreteModel()
    m.scenarios = pyo.RangeSet(0, case.scenarios - 1)
    m.hours = pyo.RangeSet(0, case.hours - 1)
    m.promise = pyo.Var(m.hours, bounds=lambda _, t: (0, cap[t]))  # x
    m.fails = pyo.Var(m.scenarios, within=pyo.Binary)  # z
    m.day = pyo.Block(m.scenarios, rule=lambda day, _: add_recourse(day, case))
    m.profit = pyo.Objective(
        expr=sum(revenue[t] * m.promise[t] for t in m.hours)
        - sum(m.day[w].cost for w in m.scenarios) / case.scenarios,
        sense=pyo.maximize,
    )

    def cover(_: Any, w: int, t: int) -> Any:
        # A scenario that is given up may need all its wind for a battery.
        big_m = cap[t] if case.storage else max(cap[t] - wind[w][t], 0)
        return m.promise[t] - m.day[w].supply[t] - wind[w][t] <= big_m * m.fails[w]

    m.cover = pyo.Constraint(m.scenarios, m.hours, rule=cover)
    if case.storage:
        m.no_purchase = pyo.Constraint(
            m.scenarios, m.hours, rule=lambda _, w, t: m.day[w].supply[t] + wind[w][t] >= 0
        )
    m.chance = pyo.Constraint(expr=sum(m.fails.values()) <= case.allowed_failures)
    return m


def add_recourse(day: Any, case: JccCase) -> None:
    """One scenario's backup and plant, with `supply[t]` in MW beyond the wind, and its `cost`."""
    hours, storage, units = range(case.hours), case.storage, case.units
    day.backup = pyo.Var(hours, bounds=(0, case.capacity))
    add_storage(day, storage, case.hours, case.periods)
    cost = sum(price * day.backup[t] for t, price in enumerate(case.period_backup_cost.tolist()))
    cost += day.storage_cost[0]
    if units:
        add_thermal_units(day, units, case.hours, case.periods)
        cost += day.commitment_cost + day.generation_cost[0]

    def supply(_: Any, t: int) -> Any:
        stored = sum(day.discharge[0, k, t] - day.charge[0, k, t] for k in range(len(storage)))
        generated = sum(nominal_output(day, units, 0, g, t) for g in range(len(units)))
        return day.backup[t] + stored + generated

    day.supply = pyo.Expression(hours, rule=supply)
    day.cost = pyo.Expression(expr=cost)


def day_model(case: JccCase) -> Any:
    """One scenario. Its variable `need`, the promise less the wind, is fixed by its bounds."""
    m = pyo.ConcreteModel()
    add_recourse(m, case)
    m.need = pyo.Var(range(case.hours))
    m.missing = pyo.Var(range(case.hours), within=pyo.NonNegativeReals)
    m.all_missing = pyo.Var(within=pyo.NonNegativeReals)
    m.cover = pyo.Constraint(
        range(case.hours), rule=lambda _, t: m.supply[t] + m.missing[t] >= m.need[t]
    )
    m.total = pyo.Constraint(expr=m.all_missing == sum(m.missing.values()))
    m.least_cost = pyo.Objective(expr=m.cost)
    return m
