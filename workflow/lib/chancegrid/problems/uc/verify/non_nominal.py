"""Non-nominal operation: when (9a)–(9c), how far (9d)–(9e), which way, and how often (11)."""

import math
from decimal import Decimal

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.verify.checker import TOLERANCE, Checker
from chancegrid.problems.components.verify.commitment import UnitStatus

_DAY = 1440  # minutes
_WEIGHT_TOLERANCE = 1e-6  # of a probability-weighted count


def check_non_nominal(
    checker: Checker,
    case: UcCase,
    plan: UcSolution,
    status: UnitStatus,
    nominal: Floats,
    overlaps: bool,
) -> Floats:
    """Return its costs, (N,). `nominal` is the units' output without it."""
    system, above, below = case.system, plan.above, plan.below
    checker.binary("non_nominal", plan.non_nominal, "suh")
    checker.non_negative("above", above, "suh")
    checker.non_negative("below", below, "suh")
    marked = plan.non_nominal.astype(bool)
    excluded = np.array([[unit.name in case.excluded] for unit in system.units])
    for forbidden, fault in (
        (~status.on, "(9a) non-nominal while off"),
        (status.start, "(9b) non-nominal in the hour of a start"),
        (status.stops_next, "(9c) non-nominal in the hour before a stop"),
        (excluded, "an excluded unit is non-nominal"),
    ):
        checker.never(marked & forbidden, "suh", fault)
    headroom, footroom = case.beta * status.high * marked, case.beta * status.low * marked
    checker.at_most(above, headroom, "suh", "(9d) the limit on power above Pmax")
    checker.at_most(below, footroom, "suh", "(9e) the limit on power below Pmin")
    if case.limited:
        day = np.floor(np.arange(system.hours) * system.periods.minutes / _DAY + 1e-9)
        per_day = np.add.reduceat(marked, np.unique(day, return_index=True)[1], axis=2, dtype=int)
        checker.never(per_day > 1, "sud", "Limited: more than one non-nominal hour in a day")

    price = (1 + case.gamma) * np.array([[_last_price(unit)] for unit in system.units])
    cheapest = np.array([[min(unit.segment_costs, default=np.inf)] for unit in system.units])
    over, under = above > TOLERANCE, below > TOLERANCE
    checker.never(over & under & ((price < 0) | (not overlaps)), "suh", "past both limits at once")
    if (gains := price + np.minimum(price, cheapest) < 0).any():
        early = over & (price < 0) & (nominal < status.high - TOLERANCE)
        checker.never(early, "suh", "paid to be above Pmax before its nominal output is full")
        early = under & gains & (nominal > status.low + TOLERANCE)
        checker.never(early, "suh", "below Pmin while it is paid for output above Pmin")
    costs: Floats = system.periods.hours * (price * (above + below)).sum(axis=(1, 2))
    return costs


def _last_price(unit: ThermalUnit) -> float:
    if unit.segment_costs:
        return unit.segment_costs[-1]
    return unit.running_cost / unit.max_power if unit.max_power > 0 else 0.0


def check_budget(case: UcCase, plan: UcSolution) -> None:
    """(11), in whole cells where the scenarios are equally likely."""
    system = case.system
    counts = np.count_nonzero(plan.non_nominal, axis=(1, 2))
    share = Decimal(str(float(case.epsilon))) * len(system.units) * system.hours
    if system.probability.max() - system.probability.min() <= 1e-12:
        used, allowed, what = counts.sum(), float(math.floor(share * len(counts))), "count"
    else:
        used, allowed, what = counts @ system.probability, float(share), "weighted count"
    if used > allowed + _WEIGHT_TOLERANCE:
        raise VerificationError(
            f"(11) the budget is broken: the {what} of non-nominal cells is {used:.10g}, "
            f"and ε allows {allowed:.10g}"
        )
