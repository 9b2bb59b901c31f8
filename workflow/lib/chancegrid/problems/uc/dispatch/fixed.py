"""The dispatch of a given commitment in every scenario, within the budget (11)."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import InputError
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.clock import Unhurried
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.pricing import price
from chancegrid.problems.uc.dispatch.rationing import Lacking, dispatch


def dispatch_fixed(case: UcCase, commitment: Bools, threads: int = 1) -> tuple[UcSolution, Floats]:
    """The solution of a case with a shortfall cost, and each scenario's dispatch cost, (N,)."""
    envelope = Envelope(Fleet.single(case))
    fleet, point = envelope.fleet, to_point(envelope.fleet, commitment)
    running = fleet.column(lambda unit: abs(unit.running_cost)) * commitment
    scale = max(float(running.sum()), 1.0)
    spending = None
    if fleet.flexible:
        spending = price(
            envelope, point, fleet.dearest_y, Unhurried(threads), tuning.ACCURACY * scale
        )
    tolerance = tuning.ROUNDING_LOSS * (scale + abs(spending.cost if spending else 0))
    try:
        dispatched = dispatch(envelope, commitment, spending, Unhurried(threads), tolerance)
    except Lacking as lack:
        hour = np.flatnonzero(lack.amounts)[0]
        raise InputError(
            f"the commitment lacks {lack.amounts[hour]:.6g} MW of reserve in hour {hour + 1} "
            f"of scenario {lack.scenario + 1}, and reserve has no shortfall cost"
        ) from None
    plan = dispatched.plan
    return plan, dispatched.cost + fleet.discount * case.system.periods.hours * (
        plan.unserved + plan.surplus
    ).sum(axis=1)
