"""The optimum of a tiny case by trying every commitment. It uses none of the package's models."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

BIG = 1e4  # MW, more than any of these cases has


def schedule_cost(unit, schedule, length):
    """The running and start-up cost of one unit's 0/1 schedule, or None if it is not allowed."""
    fixed, excused = unit.fixed_status or [None] * len(schedule), 0
    for t, (on, status) in enumerate(zip(schedule, fixed, strict=True)):
        if status is False:
            excused = max(excused, t + (1 if t and fixed[t - 1] is False else unit.min_down))
        if status == (not on) or (unit.must_run and not on and t >= excused):
            return None
    too_high = unit.initial_ramp and unit.initial_power > unit.shutdown_limit
    if unit.initially_on and not schedule[0] and too_high:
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
        cost += unit.running_cost * on * length
    return cost


class Dispatch:
    """The second stage for a known commitment, as a small matrix. Rows are {column: value}."""

    def __init__(self, case, schedules):
        self.case, self.columns, self.rows = case, [], []
        system, hours = case.system, range(case.system.hours)
        self.buses = [bus.name for bus in system.network.buses] if system.network else [None]
        marks, losses = {}, {}
        for s, probability in enumerate(system.probability):
            weight = probability * system.periods.hours
            supply = {bus: [{} for _ in hours] for bus in self.buses}
            reserve = [{} for _ in hours]
            for unit, schedule in zip(system.units, schedules, strict=True):
                cells = self.add_unit(unit, schedule, weight, supply[unit.bus], reserve)
                marks |= dict.fromkeys(cells, probability)
            for one in system.storage:
                self.add_storage(one, weight, supply[one.bus])
            lost = self.column(0, 1, integer=True)
            losses[lost] = probability
            for t in hours:
                for plant in system.renewables:
                    low, high = (x[s % len(x), t] for x in (plant.minimum, plant.maximum))
                    supply[plant.bus][t][self.column(weight * plant.cost, high, low=low)] = 1
                self.add_lines(weight, {bus: row[t] for bus, row in supply.items()})
                for bus, load in zip(self.buses, system.bus_demand(s)[:, t], strict=True):
                    for sign, most in ((1, load), (-1, BIG)) if case.shortfall_cost else ():
                        short = self.column(weight * case.shortfall_cost, most)
                        supply[bus][t][short] = sign
                        self.rows.append(({short: 1, lost: -most}, -math.inf, 0))
                    self.rows.append((supply[bus][t], load, load))
                self.rows.append((reserve[t], system.reserve[s, t], math.inf))
        allowed = Fraction(str(case.epsilon)) * len(system.units) * system.hours
        self.rows.append((marks, 0, float(allowed)))
        self.rows.append((losses, 0, 1 if case.loss_of_load is None else case.loss_of_load))

    def column(self, cost, high, low=0, integer=False):
        self.columns.append((cost, low, high, integer))
        return len(self.columns) - 1

    def add_lines(self, weight, supply):
        network = self.case.system.network
        angle = {bus: self.column(0, BIG, low=-BIG) for bus in self.buses}
        for line in network.lines if network else ():
            flow = self.column(0, BIG, low=0 if line.one_way else -BIG)
            over = self.column(weight * (line.penalty or 0), 0 if line.penalty is None else BIG)
            self.rows += [({flow: way, over: -1}, -math.inf, line.limit) for way in (1, -1)]
            supply[line.source][flow], supply[line.target][flow] = -1, 1
            if line.reactance:
                row = {flow: line.reactance, angle[line.source]: -1, angle[line.target]: 1}
                self.rows.append((row, 0, 0))

    def add_storage(self, one, weight, supply):
        length = self.case.system.periods.hours
        low, high = (one.minimum, one.energy) if one.cyclic else (one.initial, one.initial)
        first, gained = self.column(0, high, low=low), {}
        for row in supply:
            charge = self.column(weight * one.charge_cost, BIG)
            discharge = self.column(weight * one.discharge_cost, BIG)
            row |= {charge: -1, discharge: 1}
            self.rows.append(({charge: 1, discharge: 1}, 0, one.power))
            gained[charge] = length * one.charge_efficiency
            gained[discharge] = -length / one.discharge_efficiency
            self.rows.append((gained | {first: 1}, one.minimum, one.energy))
        self.rows.append((gained, 0, 0) if one.cyclic else (gained | {first: 1}, one.final, BIG))

    def add_unit(self, unit, schedule, weight, supply, reserve):
        case, days = self.case, defaultdict(list)
        states = [unit.initially_on, *schedule, True]
        initial = max(unit.initial_power - unit.min_power, 0)
        before = [self.column(0, initial, low=initial)]
        price = unit.segment_costs[-1] if unit.segment_costs else unit.running_cost / unit.max_power
        price *= 1 + case.gamma
        for t, on in enumerate(schedule):
            if not on:
                before = []
                continue
            low = (unit.min_power_series or [unit.min_power] * (t + 1))[t]
            high = (unit.max_power_series or [unit.max_power] * (t + 1))[t]
            curve = zip(unit.segment_costs, unit.segment_widths, strict=True)
            now = dict.fromkeys([self.column(weight * cost, width) for cost, width in curve], 1)
            spare = self.column(0, math.inf if unit.holds_reserve else 0)
            supply[t] |= now | {self.column(0, 1, low=1): unit.min_power}
            reserve[t][spare] = 1
            top = min(
                high,
                high if states[t] else max(unit.startup_limit, low),
                high if states[t + 2] else max(unit.shutdown_limit, low),
            )
            self.rows.append((now | {spare: 1}, 0, top - unit.min_power))
            self.rows.append((now, low - unit.min_power, math.inf))
            if states[t] and (t or unit.initial_ramp):
                change = now | dict.fromkeys(before, -1)
                self.rows.append((change | {spare: 1}, -math.inf, unit.ramp_up))
                self.rows.append((change, -unit.ramp_down, math.inf))
            if states[t] and states[t + 2] and unit.name not in case.excluded:
                up, down = (self.column(0, 1, integer=True) for _ in range(2))
                self.rows.append(({up: 1, down: 1}, 0, 1))
                days[t * case.system.periods.minutes // 1440] += [up, down]
                for sign, limit, mark in ((1, high, up), (-1, low, down)):
                    beyond = self.column(weight * price, math.inf)
                    supply[t][beyond] = sign
                    self.rows.append(({beyond: 1, mark: -case.beta * limit}, -math.inf, 0))
                if price < 0:
                    self.rows.append((now | {up: unit.min_power - high}, 0, math.inf))
                if price < 0 or any(price + cost < 0 for cost in unit.segment_costs):
                    self.rows.append((now | {down: high - low}, 0, high - unit.min_power))
            before = now
        for marks in days.values() if case.limited else ():
            self.rows.append((dict.fromkeys(marks, 1), 0, 1))
        return [mark for marks in days.values() for mark in marks]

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
    length = case.system.periods.hours
    choices = [
        [(on, cost) for on in schedules if (cost := schedule_cost(unit, on, length)) is not None]
        for unit in case.system.units
    ]
    totals = [
        sum(cost for _, cost in choice) + Dispatch(case, [on for on, _ in choice]).cost()
        for choice in product(*choices)
    ]
    return min(filter(math.isfinite, totals), default=None)
