"""Non-nominal operation (9), its budget (11), and the variant Limited."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.timing import held_off, hours_held_off, limits
from chancegrid.problems.components.terms import or_zero, scenario_sums


def add_non_nominal(model: Any, case: UcCase) -> None:
    """Add `non_nominal` (y), `above` (p̄) and `below` (p̲) where y can be 1, and their cost."""
    units = case.system.units
    cells = [cell for cell in model.power if _can_be_non_nominal(case, *cell)]
    model.non_nominal = y = pyo.Var(cells, domain=pyo.Binary)  # (12f)
    model.above = pyo.Var(cells, domain=pyo.NonNegativeReals)  # (12b)
    model.below = pyo.Var(cells, domain=pyo.NonNegativeReals)
    _add_direction(model, case)

    def steady(_: Any, s: int, g: int, t: int) -> Any:  # (9a)
        return y[s, g, t] <= model.on[g, t] - model.start[g, t] - or_zero(model.stop, g, t + 1)

    def not_starting(_: Any, s: int, g: int, t: int) -> Any:  # (9b)
        return y[s, g, t] <= model.on[g, t] - model.start[g, t]

    def not_stopping(_: Any, s: int, g: int, t: int) -> Any:  # (9c)
        return y[s, g, t] <= model.on[g, t] - or_zero(model.stop, g, t + 1)

    def above_limit(_: Any, s: int, g: int, t: int) -> Any:  # (9d)
        return model.above[s, g, t] <= case.beta * limits(units[g], t)[1] * (
            y[s, g, t] - or_zero(model.downward, s, g, t)
        )

    def below_limit(_: Any, s: int, g: int, t: int) -> Any:  # (9e)
        allowed = model.downward if (s, g, t) in model.downward else y
        return model.below[s, g, t] <= case.beta * limits(units[g], t)[0] * allowed[s, g, t]

    slow = [(s, g, t) for s, g, t in cells if units[g].min_up > 1]
    quick = [(s, g, t) for s, g, t in cells if units[g].min_up == 1]
    model.steady = pyo.Constraint(slow, rule=steady)
    model.not_starting = pyo.Constraint(quick, rule=not_starting)
    model.not_stopping = pyo.Constraint(quick, rule=not_stopping)
    model.above_limit = pyo.Constraint(cells, rule=above_limit)
    model.below_limit = pyo.Constraint(cells, rule=below_limit)
    if cells:
        model.budget = expected_count(case, ((s, y[s, g, t]) for s, g, t in cells), case.budget)
    if case.limited:
        _add_daily_limit(model, case.day.tolist())
    prices = [case.non_nominal_cost(unit) for unit in case.units_per_period]
    model.non_nominal_cost = scenario_sums(case.system.scenarios, prices, model.above, model.below)


def _add_direction(model: Any, case: UcCase) -> None:
    """Add `downward`, the way in which y acts, for units that negative costs would pull both ways.

    Such a unit is below Pmin only with no output above it and, where it is paid for output above
    Pmax, gives that only on top of its full nominal output.
    """
    units, y = case.system.units, model.non_nominal
    pulled = [case.gains_by_overlap(unit) for unit in units]
    cells = [(s, g, t) for s, g, t in y if pulled[g]]
    model.downward = down = pyo.Var(cells, domain=pyo.Binary)

    def from_none(_: Any, s: int, g: int, t: int) -> Any:
        low, high = limits(units[g], t)
        room = (high - units[g].min_power) * model.on[g, t] - (high - low) * down[s, g, t]
        return model.power[s, g, t] <= room

    def from_full(_: Any, s: int, g: int, t: int) -> Any:
        full = limits(units[g], t)[1] - units[g].min_power
        return model.power[s, g, t] >= full * (y[s, g, t] - down[s, g, t])

    paid = [(s, g, t) for s, g, t in cells if case.non_nominal_cost(units[g]) < 0]
    model.one_way = pyo.Constraint(cells, rule=lambda _, *cell: down[cell] <= y[cell])
    model.from_none = pyo.Constraint(cells, rule=from_none)
    model.from_full = pyo.Constraint(paid, rule=from_full)


def _can_be_non_nominal(case: UcCase, s: int, g: int, t: int) -> bool:
    unit = case.system.units[g]
    affordable = case.system.probability[s] <= case.budget * (1 + 1e-9)
    may_have_started = (unit.initially_on or t > hours_held_off(unit)) and not held_off(unit, t)
    return bool(case.beta and affordable and may_have_started and unit.name not in case.excluded)


def expected_count(case: UcCase, binaries: Iterable[tuple[int, Any]], budget: float) -> Any:
    """Σ probability[s]·binary ≤ budget, as in (11). Scaled by N, it counts in whole numbers."""
    count = case.system.scenarios
    weights, allowed = (count * case.system.probability).tolist(), count * budget
    if case.equally_likely:
        weights, allowed = [1.0] * count, round(allowed)
    return pyo.Constraint(expr=(None, pyo.quicksum(weights[s] * y for s, y in binaries), allowed))


def _add_daily_limit(model: Any, day: list[int]) -> None:
    days = defaultdict(list)
    for (s, g, t), y in model.non_nominal.items():
        days[s, g, day[t]].append(y)
    model.limited = pyo.Constraint(list(days), rule=lambda _, *day: sum(days[day]) <= 1)
