"""The optimum of a tiny case by trying every commitment. It uses none of the package's models."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def schedule_cost(unit, schedule):
    """The running and start-up cost of one unit's 0/1 schedule, or None if it is not allowed."""
    if unit.must_run and not all(schedule):
        return None
    if unit.initially_on and not schedule[0] and unit.initial_power > unit.shutdown_limit:
        return None
    state, held, cost = unit.initially_on, unit.initial_hours, 0.0
    for on in schedule:
        if on != state:
            if held < (unit.min_up if state else unit.min_down):
                return None
            if on:
                categories = zip(unit.startup_lags, unit.startup_costs, strict=True)
                cost += [unit.startup_costs[0], *(c for lag, c in categories if lag <= held)][-1]
            state, held = on, 0
        held += 1
        cost += unit.running_cost * on
    return cost


class Dispatch:
    """The second stage for a known commitment, as a small matrix. Rows are {column: value}."""

    def __init__(self, case, schedules):
        self.case, self.columns, self.rows = case, [], []
        system = case.system
        marks = {}
        for s, weight in enumerate(system.probability):
            supply = [{} for _ in range(system.hours)]
            reserve = [{} for _ in range(system.hours)]
            for unit, schedule in zip(system.units, schedules, strict=True):
                marks |= self.add_unit(unit, schedule, weight, supply, reserve)
            for t in range(system.hours):
                low, high = system.renewable_min[s, t], system.renewable_max[s, t]
                supply[t][self.column(0, high, low=low)] = 1
                if case.shortfall_cost:
                    for sign in (1, -1):
                        supply[t][self.column(weight * case.shortfall_cost, math.inf)] = sign
                base = sum(
                    u.min_power * on[t] for u, on in zip(system.units, schedules, strict=True)
                )
                self.rows.append((supply[t], *[system.demand[s, t] - base] * 2))
                self.rows.append((reserve[t], system.reserve[s, t], math.inf))
        allowed = Fraction(str(case.epsilon)) * len(system.units) * system.hours
        self.rows.append((marks, 0, float(allowed)))

    def column(self, cost, high, low=0, integer=False):
        self.columns.append((cost, low, high, integer))
        return len(self.columns) - 1

    def add_unit(self, unit, schedule, weight, supply, reserve):
        case, marks = self.case, {}
        states = [unit.initially_on, *schedule, True]
        initial = max(unit.initial_power - unit.min_power, 0)
        before = [self.column(0, initial, low=initial)]
        price = unit.segment_costs[-1] if unit.segment_costs else unit.running_cost / unit.max_power
        price *= (1 + case.gamma) * weight
        for t, on in enumerate(schedule):
            if not on:
                before = []
                continue
            curve = zip(unit.segment_costs, unit.segment_widths, strict=True)
            now = [self.column(weight * cost, width) for cost, width in curve]
            spare = self.column(0, math.inf)
            supply[t] |= dict.fromkeys(now, 1)
            reserve[t][spare] = 1
            top = min(
                unit.max_power if states[t] else unit.startup_limit,
                unit.max_power if states[t + 2] else unit.shutdown_limit,
            )
            self.rows.append((dict.fromkeys([*now, spare], 1), 0, top - unit.min_power))
            if states[t]:
                change = dict.fromkeys(now, 1) | dict.fromkeys(before, -1)
                self.rows.append((change | {spare: 1}, -math.inf, unit.ramp_up))
                self.rows.append((change, -unit.ramp_down, math.inf))
            if states[t] and states[t + 2] and unit.name not in case.excluded:
                mark = self.column(0, 1, integer=True)
                marks[mark] = weight
                for sign, limit in ((1, unit.max_power), (-1, unit.min_power)):
                    beyond = self.column(price, math.inf)
                    supply[t][beyond] = sign
                    self.rows.append(({beyond: 1, mark: -case.beta * limit}, -math.inf, 0))
            before = now
        if case.limited:  # these cases are shorter than a day
            self.rows.append((dict.fromkeys(marks, 1), 0, 1))
        return marks

    def cost(self):
        matrix = np.zeros((len(self.rows), len(self.columns)))
        for row, (entries, _, _) in enumerate(self.rows):
            matrix[row, list(entries)] = list(entries.values())
        cost, low, high, integer = zip(*self.columns, strict=True)
        _, least, most = zip(*self.rows, strict=True)
        found = milp(
            cost,
            constraints=LinearConstraint(matrix, least, most),
            bounds=Bounds(low, high),
            integrality=integer,
            options={"mip_rel_gap": 0, "presolve": False},
        )
        return found.fun if found.success else math.inf


def optimum(case):
    """The least expected cost, or None if no commitment is feasible."""
    schedules = list(product((False, True), repeat=case.system.hours))
    choices = [
        [(on, cost) for on in schedules if (cost := schedule_cost(unit, on)) is not None]
        for unit in case.system.units
    ]
    totals = [
        sum(cost for _, cost in choice) + Dispatch(case, [on for on, _ in choice]).cost()
        for choice in product(*choices)
    ]
    return min(filter(math.isfinite, totals), default=None)
