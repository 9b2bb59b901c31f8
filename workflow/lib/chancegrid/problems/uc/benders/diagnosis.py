"""Say where an infeasible case fails, however many scenarios it has."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.benders.relaxation import NoCommitment
from chancegrid.problems.uc.dispatch.fleet import free_of_charge
from chancegrid.problems.uc.infeasibility import EXPLAINING_SECONDS, UNEXPLAINED, clash, worst_miss
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.search import Search


def why_infeasible(
    case: UcCase, seconds: float, method: Callable[[UcCase, Search[UcSolution]], None]
) -> str:
    """Let `method` minimise the MW by which the balance is missed, and name the worst hour."""
    if reason := clash(case):
        return reason
    if any(unit.max_power_series or unit.fixed_status for unit in case.system.units):
        from chancegrid.problems.uc.formulation.diagnosis import impossible_unit  # loads Pyomo

        if reason := impossible_unit(case):
            return reason
    free = free_of_charge(case)
    count = case.system.scenarios
    # A scenario counts here even if it has no probability.
    weights = free.system.probability.clip(min=1e-3 / count)
    system = replace(free.system, probability=weights / weights.sum())
    elastic = replace(free, system=system, shortfall_cost=float(count), loss_of_load=None)
    seconds = min(seconds, EXPLAINING_SECONDS)
    search = Search(partial(verify, elastic), maximise=False, gap=0.01, time_limit=seconds)
    try:
        method(elastic, search)
    except NoCommitment:
        return _why_no_reserve(case, search.remaining)
    if search.plan is None:
        return UNEXPLAINED
    misses = {"unserved": search.plan.unserved, "surplus": search.plan.surplus}
    return worst_miss(misses, closest=search.closed, case=case, plan=search.plan)


def _why_no_reserve(case: UcCase, seconds: float) -> str:
    """Reserve falls short even with free load shedding, so only the requirements matter."""
    from chancegrid.problems.uc.formulation.diagnosis import closest_misses

    system = case.system
    scenarios = np.unique(system.reserve.argmax(axis=0))
    few = system.subset(scenarios, np.ones(len(scenarios)))
    misses, closest = closest_misses(UcCase(few, shortfall_cost=1.0), seconds, threads=1)
    lacking = np.zeros_like(system.reserve)
    lacking[scenarios] = misses.get("missing_reserve", 0.0)
    return worst_miss({"missing_reserve": lacking}, closest=closest)
