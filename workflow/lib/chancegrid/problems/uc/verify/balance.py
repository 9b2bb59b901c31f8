"""Renewables (12c), shortfall and its limit, the balance (10) and the reserve requirement."""

import math
from decimal import Decimal

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.system import System
from chancegrid.problems.components.verify.checker import Checker, column

_PROBABILITY_TOLERANCE = 1e-9


def check_renewables(checker: Checker, system: System, plan: UcSolution) -> Floats:
    """Return their costs, (N,). The total is enough where one plant is as good as another."""
    checker.array("renewable", plan.renewable, "sh")
    checker.at_most(plan.renewable, system.renewable_max, "sh", "(12c) the renewable maximum")
    checker.at_most(system.renewable_min, plan.renewable, "sh", "(12c) the renewable minimum")
    price, output = column(system.renewables, "cost"), plan.plant_output
    if not (output.size or price.any() or (system.network and system.renewables)):
        return np.zeros(system.scenarios)
    checker.array("plant_output", output, "srh")
    low, high = np.empty_like(output), np.empty_like(output)
    for r, plant in enumerate(system.renewables):
        low[:, r], high[:, r] = plant.minimum, plant.maximum
    checker.at_most(output, high, "srh", "(12c) the plant's maximum")
    checker.at_most(low, output, "srh", "(12c) the plant's minimum")
    checker.equal(output.sum(axis=1), plan.renewable, "sh", "the sum of the renewable plants")
    costs: Floats = system.periods.hours * (price * output).sum(axis=(1, 2))
    return costs


def check_shortfall(checker: Checker, case: UcCase, plan: UcSolution) -> Floats:
    """Return the costs of unserved and surplus energy, (N,)."""
    system = case.system
    checker.non_negative("unserved", plan.unserved, "sh")
    checker.non_negative("surplus", plan.surplus, "sh")
    hard = np.full((system.scenarios, 1), case.shortfall_cost is None)
    if case.loss_of_load is not None:
        checker.binary("lost", plan.lost, "s")
        if case.confidence is None:
            _check_loss_of_load(system.probability, plan.lost.astype(float), case.loss_of_load)
        hard |= plan.lost[:, None] == 0
    checker.at_most(plan.unserved * hard, 0.0, "sh", "(10) the ban on unserved energy")
    checker.at_most(plan.surplus * hard, 0.0, "sh", "(10) the ban on surplus energy")
    if system.storage and not system.network:  # or load that is not there could fill a battery
        checker.at_most(plan.unserved, system.demand.clip(0), "sh", "the limit on unserved load")
    energy: Floats = system.periods.hours * (plan.unserved + plan.surplus).sum(axis=1)
    return (case.shortfall_cost or 0.0) * energy


def _check_loss_of_load(probability: Floats, lost: Floats, allowed: float) -> None:
    if np.ptp(probability) <= 1e-12:
        broken = lost.sum() > math.floor(Decimal(str(float(allowed))) * len(lost))
    else:
        broken = probability @ lost > allowed + _PROBABILITY_TOLERANCE
    if broken:
        raise VerificationError(
            f"the limit on the loss of load is broken: the scenarios that may fall short have a "
            f"probability of {probability @ lost:.10g}, and {allowed:.10g} is allowed"
        )


def check_balance(checker: Checker, system: System, plan: UcSolution, dispatched: Floats) -> None:
    """`dispatched` is the MW, (N, T), of all units and batteries."""
    supply = dispatched + plan.renewable + plan.unserved - plan.surplus
    checker.equal(supply, system.demand, "sh", "(10) the balance")
    checker.at_most(system.reserve, plan.reserve.sum(axis=1), "sh", "the reserve requirement")
