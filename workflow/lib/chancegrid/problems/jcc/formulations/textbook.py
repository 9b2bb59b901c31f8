"""The talk's big-M and McCormick model in Pyomo: the definition that the fast methods must match.

S1 and S2 are held as N S1 and N S2, so that each constraint is in whole numbers.
"""

import math
from itertools import combinations
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations.counts import secant_budget
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import Program


def build(case: JccCase) -> Program:
    """The model for a linear solver."""
    return compile_model(pyomo_model(case))


def pyomo_model(case: JccCase, *, quadratic: bool = False) -> Any:
    """Model (5). `quadratic` keeps (4a) as it is written, where otherwise it is its secants."""
    wind, cap = case.wind.tolist(), case.cap.tolist()
    revenue, backup_cost = case.period_revenue.tolist(), case.period_backup_cost.tolist()
    m = pyo.ConcreteModel()
    m.scenarios = pyo.RangeSet(0, case.scenarios - 1)
    m.hours = pyo.RangeSet(0, case.hours - 1)
    m.cells = m.scenarios * m.hours
    m.promise = pyo.Var(m.hours, bounds=lambda _, t: (0, cap[t]))  # x (5d)
    m.backup = pyo.Var(m.cells, bounds=(0, case.capacity))  # y (5c)
    m.mark = pyo.Var(m.cells, within=pyo.Binary)  # u
    m.profit = pyo.Objective(  # (5a)
        expr=sum(revenue[t] * m.promise[t] for t in m.hours)
        - sum(backup_cost[t] / case.scenarios * m.backup[w, t] for w, t in m.cells),
        sense=pyo.maximize,
    )
    m.cover = pyo.Constraint(
        m.cells,
        rule=lambda _, w, t: (
            m.promise[t] - m.backup[w, t] - wind[w][t] <= max(cap[t] - wind[w][t], 0) * m.mark[w, t]
        ),
    )
    if case.model == "exact":
        m.fails = pyo.Var(m.scenarios, within=pyo.Binary)
        m.joint = pyo.Constraint(m.cells, rule=lambda _, w, t: m.mark[w, t] <= m.fails[w])
        m.chance = pyo.Constraint(expr=sum(m.fails.values()) <= case.allowed_failures)  # (5b)
        return m
    m.singles = pyo.Var(within=pyo.NonNegativeReals)  # N S1
    m.count_singles = pyo.Constraint(expr=m.singles == sum(m.mark.values()))
    if case.model == "2a":
        m.chance = pyo.Constraint(expr=m.singles <= case.allowed_failures)  # (2a)
        return m
    _add_pairs(m)
    _add_bound(m, case, quadratic)
    return m


def _add_pairs(m: Any) -> None:
    """v: both of two hours are marked, by the McCormick envelope."""
    hour_pairs = list(combinations(m.hours, 2))
    m.cell_pairs = pyo.Set(dimen=3, initialize=[(w, *ts) for w in m.scenarios for ts in hour_pairs])
    m.both = pyo.Var(m.cell_pairs, within=pyo.Binary)
    m.first = pyo.Constraint(m.cell_pairs, rule=lambda _, w, a, b: m.both[w, a, b] <= m.mark[w, a])
    m.second = pyo.Constraint(m.cell_pairs, rule=lambda _, w, a, b: m.both[w, a, b] <= m.mark[w, b])
    m.together = pyo.Constraint(
        m.cell_pairs, rule=lambda _, w, a, b: m.both[w, a, b] >= m.mark[w, a] + m.mark[w, b] - 1
    )
    m.pairs = pyo.Var(within=pyo.NonNegativeReals)  # N S2
    m.count_pairs = pyo.Constraint(expr=m.pairs == sum(m.both.values()))


def _add_bound(m: Any, case: JccCase, quadratic: bool) -> None:
    hours, budget = case.hours, case.budget
    squares = m.singles + 2 * m.pairs
    linear = {
        "2b": m.singles - m.pairs <= math.floor(budget),
        "3a": hours * m.singles - 2 * m.pairs <= math.floor(budget * hours),
        "3b": squares <= math.floor(budget * hours**2),
    }
    if case.model in linear:
        m.chance = pyo.Constraint(expr=linear[case.model])
        return
    allowed = secant_budget(case) * squares
    if case.model == "4a" and quadratic:
        m.chance = pyo.Constraint(expr=m.singles**2 <= allowed)
        return
    secants = range(case.scenarios * (hours if case.model == "4a" else 1))
    m.chance = pyo.Constraint(
        secants, rule=lambda _, n: (2 * n + 1) * m.singles - n * (n + 1) <= allowed
    )
