"""The check of a guarantee on the loss of load: it repeats the binomial test by counting."""

import math

import numpy as np

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError

SHORTFALL = 1e-5  # MWh below which a scenario counts as served


def allowed_shortfalls(case: UcCase) -> int:
    """The largest r with P(Binomial(n, A) ≤ r) ≤ 1 − confidence, for the n holdout scenarios."""
    count, share = case.system.scenarios - case.fit_scenarios, case.loss_of_load or 0.0
    r = np.arange(count - 1)
    log_ratios = np.log((count - r) / (r + 1) * share / (1 - share))
    masses = np.exp(count * math.log1p(-share) + np.append(0.0, np.cumsum(log_ratios)))
    return int((np.cumsum(masses) <= (1 - (case.confidence or 0.0)) * (1 + 1e-12)).sum()) - 1


def is_guaranteed(case: UcCase, plan: UcSolution) -> bool:
    """Whether the first and most cautious commitment passed the test."""
    return bool(plan.walk[0, 2] <= allowed_shortfalls(case))


def check_walk(case: UcCase, plan: UcSolution, cost: float) -> None:
    """Check that the plan is a step that came before any that failed, or else the first."""
    if plan.walk.ndim != 2 or plan.walk.shape[1] != 4 or not plan.walk.size:
        raise VerificationError("a plan with a confidence needs the steps of its calibration")
    _, in_fit, in_holdout, costs = plan.walk.T
    passed = np.cumprod(in_holdout <= allowed_shortfalls(case)) > 0
    passed[0] = True
    short = case.system.periods.hours * (plan.unserved + plan.surplus).sum(axis=1) > SHORTFALL
    fitted = case.fit_scenarios
    fits = (short[:fitted].sum() <= in_fit) & (short[fitted:].sum() <= in_holdout)
    if not (passed & fits & np.isclose(costs, cost, rtol=1e-9)).any():
        raise VerificationError(
            f"the plan, which falls short in {short[fitted:].sum()} holdout scenarios, is no step "
            "of the calibration that passed the binomial test"
        )
