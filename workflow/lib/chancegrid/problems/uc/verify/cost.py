"""The objective (6), with the start-up costs of (7f)."""

import numpy as np

from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.verify.checker import Checker
from chancegrid.problems.uc.verify.commitment import hours_in_state


def expected_cost(checker: Checker) -> float:
    case, plan, system = checker.case, checker.plan, checker.system
    spell = hours_in_state(checker)
    first_stage = float((checker.per_unit("running_cost") * checker.on).sum())
    per_scenario = (case.shortfall_cost or 0.0) * (plan.unserved + plan.surplus).sum(axis=1)
    for g, unit in enumerate(system.units):
        first_stage += sum(_startup_cost(unit, off) for off in spell[g, checker.start[g] == 1])
        # (8f) and (8g): the curve is convex, so the segments fill in order.
        widths = np.array([0.0, *unit.segment_widths])
        costs = np.cumsum(widths * [0.0, *unit.segment_costs])
        nominal = np.interp(plan.power[:, g], np.cumsum(widths), costs)
        beyond = (1 + case.gamma) * _last_price(unit) * (plan.above[:, g] + plan.below[:, g])
        per_scenario = per_scenario + (nominal + beyond).sum(axis=1)
    return first_stage + float(system.probability @ per_scenario)


def _startup_cost(unit: ThermalUnit, hours_off: float) -> float:
    reached = sum(lag <= hours_off for lag in unit.startup_lags)
    return unit.startup_costs[max(reached - 1, 0)]


def _last_price(unit: ThermalUnit) -> float:
    if unit.segment_costs:
        return unit.segment_costs[-1]
    return unit.running_cost / unit.max_power if unit.max_power > 0 else 0.0
