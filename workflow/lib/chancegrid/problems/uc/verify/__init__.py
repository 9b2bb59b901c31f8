"""The independent check of a plan. It shares no code with the models."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.components.verify.checker import Checker
from chancegrid.problems.components.verify.commitment import UnitStatus
from chancegrid.problems.components.verify.storage import check_storage
from chancegrid.problems.components.verify.thermal import check_units, unit_costs
from chancegrid.problems.uc.verify.balance import check_balance, check_renewables, check_shortfall
from chancegrid.problems.uc.verify.calibration import check_walk
from chancegrid.problems.uc.verify.network import check_network
from chancegrid.problems.uc.verify.non_nominal import check_budget, check_non_nominal

__all__ = ["scenario_costs", "verify"]


def verify(case: UcCase, plan: UcSolution, *, overlaps: bool = False) -> float:
    """Return the plan's expected cost, or raise VerificationError at a broken constraint.

    With `overlaps`, a unit may be past both limits where that earns nothing, as in format 1.
    """
    cost = float(case.system.probability @ scenario_costs(case, plan, overlaps=overlaps))
    if case.confidence is not None:
        check_walk(case, plan, cost)
    return cost


def scenario_costs(case: UcCase, plan: UcSolution, *, overlaps: bool = False) -> Floats:
    """Verify a plan, and return the whole cost of each scenario, (N,)."""
    system, network = case.system, case.system.network
    lines = network.lines if network else ()
    checker = Checker(
        system.scenarios,
        system.hours,
        u=system.units,
        k=system.storage,
        r=system.renewables,
        b=network.buses if network else (),
        l=lines,
        c=[line for line in lines if line.reactance is None],
    )
    checker.binary("commitment", plan.commitment, "uh")
    status = UnitStatus(system.units, plan.commitment)
    nominal = check_units(checker, status, plan.power, plan.reserve)
    costs = unit_costs(status, plan.power, system.periods)
    costs += check_non_nominal(checker, case, plan, status, nominal, overlaps)
    check_budget(case, plan)
    costs += check_renewables(checker, system, plan)
    costs += check_shortfall(checker, case, plan)
    stored = np.zeros(system.demand.shape)
    if system.storage:
        schedule = plan.charge, plan.discharge, plan.level
        costs += check_storage(checker, system.storage, *schedule, system.periods)
        stored = (plan.charge - plan.discharge).sum(axis=1)
    if plan.prices.size:  # that they are duals only a solver could tell
        checker.array(
            "prices", plan.prices if network else plan.prices[:, 0], "sbh" if network else "sh"
        )
    output = nominal + plan.above - plan.below
    check_balance(checker, system, plan, output.sum(axis=1) - stored)
    if network:
        costs += check_network(checker, system, network, plan, output)
    return costs
