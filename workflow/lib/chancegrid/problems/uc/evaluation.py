"""How a commitment fares on scenarios that it was not chosen for."""

from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.dispatch.fixed import dispatch_fixed
from chancegrid.problems.uc.features import FAST_DISPATCH, features
from chancegrid.problems.uc.verify import scenario_costs
from chancegrid.problems.uc.verify.calibration import SHORTFALL

VISIBLE = 1e-4  # share of the cost below which a difference from the baseline is only noise
MANY = 10  # scenarios; among fewer, it is no surprise if one weighs most


@dataclass(frozen=True, eq=False)
class CommitmentPerformance:
    expected_cost: float
    shortfall_rate: float  # share of scenarios with unserved or surplus energy
    unserved_energy: float  # expected MWh
    surplus_energy: float  # expected MWh
    non_nominal_rate: float  # share of unit-hours
    scenario_costs: Floats  # (N,)


def dispatch(case: UcCase, commitment: Bools, threads: int = 1) -> UcSolution:
    """Every scenario of a case with a shortfall cost and no limit on it, within the budget (11)."""
    if features(case) <= FAST_DISPATCH:
        return dispatch_fixed(case, commitment, threads)[0]
    from chancegrid.problems.uc.formulation import fixed  # Pyomo takes a while to load

    return fixed.dispatch(case, commitment)


def falls_short(case: UcCase, plan: UcSolution) -> Bools:
    """(N,): the scenarios with unserved or surplus energy."""
    energy: Floats = case.system.periods.hours * (plan.unserved + plan.surplus).sum(axis=1)
    return energy > SHORTFALL


def evaluate(case: UcCase, commitment: Bools, threads: int = 1) -> CommitmentPerformance:
    """Dispatch and verify every scenario. Any of them may fall short, at the case's price."""
    case = replace(case, loss_of_load=None, confidence=None)
    plan, probability = dispatch(case, commitment, threads), case.system.probability
    costs, weights = scenario_costs(case, plan), case.system.periods.hours * probability
    return CommitmentPerformance(
        expected_cost=float(probability @ costs),
        shortfall_rate=float(np.average(falls_short(case, plan), weights=probability)),
        unserved_energy=float(weights @ plan.unserved.sum(axis=1)),
        surplus_energy=float(weights @ plan.surplus.sum(axis=1)),
        non_nominal_rate=float(probability @ plan.non_nominal.mean(axis=(1, 2))),
        scenario_costs=costs,
    )


def dominant_scenario(costs: Floats, baseline: Floats, probability: Floats) -> int | None:
    """The scenario, if one of many, that holds most of the difference from the baseline."""
    difference = probability * np.abs(baseline - costs)
    visible = difference.sum() > VISIBLE * abs(probability @ baseline)
    if len(costs) >= MANY and visible and difference.max() > difference.sum() / 2:
        return int(difference.argmax())
    return None


def paired_saving(
    costs: Floats, baseline: Floats, probability: Floats
) -> tuple[float, tuple[float, float] | None]:
    """The saving as a share of the baseline's expected cost, with a 95% interval.

    The interval is Student's, on the paired differences, linearised for the ratio.
    """
    from scipy.special import stdtrit

    scale = float(probability @ baseline) or 1.0
    saving = float(probability @ (baseline - costs)) / abs(scale)
    effective = 1 / float(probability @ probability)  # N, if all are equally likely
    if effective < 1.5:
        return saving, None
    residual = (baseline - costs - saving * np.sign(scale) * baseline) / scale
    error = np.sqrt((probability * residual) @ (probability * residual) / (1 - 1 / effective))
    half = float(stdtrit(effective - 1, 0.975) * error)
    return saving, (saving - half, saving + half)
