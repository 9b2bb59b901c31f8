"""Non-nominal operation: when (9a)–(9c), how far (9d)–(9e), and how often (11)."""

import math
from decimal import Decimal

import numpy as np

from chancegrid.domain.errors import VerificationError
from chancegrid.problems.uc.verify.checker import Checker

_DAY = 24  # hours
_WEIGHT_TOLERANCE = 1e-6  # of a probability-weighted count


def check_non_nominal(checker: Checker) -> None:
    case, plan = checker.case, checker.plan
    marked = plan.non_nominal.astype(bool)
    for forbidden, fault in (
        (checker.on == 0, "(9a) non-nominal while off"),
        (checker.start == 1, "(9b) non-nominal in the hour of a start"),
        (checker.stops_next == 1, "(9c) non-nominal in the hour before a stop"),
    ):
        checker.never(marked & forbidden, "suh", fault)
    headroom = case.beta * checker.per_unit("max_power")
    checker.at_most(plan.above, headroom * marked, "suh", "(9d) the limit on power above Pmax")
    footroom = case.beta * checker.per_unit("min_power")
    checker.at_most(plan.below, footroom * marked, "suh", "(9e) the limit on power below Pmin")

    excluded = np.array([unit.name in case.excluded for unit in checker.system.units], dtype=bool)
    checker.never(marked & excluded[:, None], "suh", "an excluded unit is non-nominal")
    if case.limited:
        days = np.arange(0, checker.system.hours, _DAY)
        per_day = np.add.reduceat(marked, days, axis=2, dtype=int)
        checker.never(per_day > 1, "sud", "Limited: more than one non-nominal hour in a day")


def check_budget(checker: Checker) -> None:
    """(11), in whole cells where the scenarios are equally likely."""
    system = checker.system
    counts = np.count_nonzero(checker.plan.non_nominal, axis=(1, 2))
    share = Decimal(str(float(checker.case.epsilon))) * len(system.units) * system.hours
    if system.probability.max() - system.probability.min() <= 1e-12:
        used, allowed, what = counts.sum(), float(math.floor(share * len(counts))), "count"
    else:
        used, allowed, what = counts @ system.probability, float(share), "weighted count"
    if used > allowed + _WEIGHT_TOLERANCE:
        raise VerificationError(
            f"(11) the budget is broken: the {what} of non-nominal cells is {used:.10g}, "
            f"and ε allows {allowed:.10g}"
        )
