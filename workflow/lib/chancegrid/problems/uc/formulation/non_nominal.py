"""Non-nominal operation (9), its budget (11), and the variant Limited."""

from collections import defaultdict
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.commitment import HOURS_PER_DAY, UcCase
from chancegrid.domain.timing import hours_held_off
from chancegrid.problems.components.terms import Cells, or_zero


def add_non_nominal(model: Any, case: UcCase, cells: Cells) -> None:
    """Add `non_nominal` (y), `above` (p̄) and `below` (p̲), only where y can be 1."""
    units = case.system.units
    cells = [cell for cell in cells if _can_be_non_nominal(case, *cell)]
    model.non_nominal = y = pyo.Var(cells, domain=pyo.Binary)  # (12f)
    model.above = pyo.Var(cells, domain=pyo.NonNegativeReals)  # (12b)
    model.below = pyo.Var(cells, domain=pyo.NonNegativeReals)

    def steady(_: Any, s: int, g: int, t: int) -> Any:  # (9a)
        return y[s, g, t] <= model.on[g, t] - model.start[g, t] - or_zero(model.stop, g, t + 1)

    def not_starting(_: Any, s: int, g: int, t: int) -> Any:  # (9b)
        return y[s, g, t] <= model.on[g, t] - model.start[g, t]

    def not_stopping(_: Any, s: int, g: int, t: int) -> Any:  # (9c)
        return y[s, g, t] <= model.on[g, t] - or_zero(model.stop, g, t + 1)

    def above_limit(_: Any, s: int, g: int, t: int) -> Any:  # (9d)
        return model.above[s, g, t] <= case.beta * units[g].max_power * y[s, g, t]

    def below_limit(_: Any, s: int, g: int, t: int) -> Any:  # (9e)
        return model.below[s, g, t] <= case.beta * units[g].min_power * y[s, g, t]

    slow = [(s, g, t) for s, g, t in cells if units[g].min_up > 1]
    quick = [(s, g, t) for s, g, t in cells if units[g].min_up == 1]
    model.steady = pyo.Constraint(slow, rule=steady)
    model.not_starting = pyo.Constraint(quick, rule=not_starting)
    model.not_stopping = pyo.Constraint(quick, rule=not_stopping)
    model.above_limit = pyo.Constraint(cells, rule=above_limit)
    model.below_limit = pyo.Constraint(cells, rule=below_limit)
    if cells:
        _add_budget(model, case)
    if case.limited:
        _add_daily_limit(model)


def _can_be_non_nominal(case: UcCase, s: int, g: int, t: int) -> bool:
    unit = case.system.units[g]
    affordable = case.system.probability[s] <= case.budget * (1 + 1e-9)
    may_have_started = unit.initially_on or t > hours_held_off(unit)
    return bool(case.beta and affordable and may_have_started and unit.name not in case.excluded)


def _add_budget(model: Any, case: UcCase) -> None:
    """(11) times N, so that it counts whole cells where the scenarios are equally likely."""
    count = case.system.scenarios
    weights, allowed = (count * case.system.probability).tolist(), count * case.budget
    if case.equally_likely:
        weights, allowed = [1.0] * count, round(allowed)
    used = pyo.quicksum(weights[s] * y for (s, _, _), y in model.non_nominal.items())
    model.budget = pyo.Constraint(expr=(None, used, allowed))


def _add_daily_limit(model: Any) -> None:
    days = defaultdict(list)
    for (s, g, t), y in model.non_nominal.items():
        days[s, g, t // HOURS_PER_DAY].append(y)
    model.limited = pyo.Constraint(list(days), rule=lambda _, *day: sum(days[day]) <= 1)
