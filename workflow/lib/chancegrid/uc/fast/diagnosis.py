"""Say where an infeasible case fails, however many scenarios it has."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from chancegrid.solver.search import Search
from chancegrid.uc.case import Case
from chancegrid.uc.fast.fleet import free_of_charge
from chancegrid.uc.fast.relaxation import NoCommitment
from chancegrid.uc.infeasibility import EXPLAINING_SECONDS, UNEXPLAINED, clash, worst_miss
from chancegrid.uc.plan import Plan
from chancegrid.uc.verify import verify


def why_infeasible(case: Case, seconds: float, method: Callable[[Case, Search[Plan]], None]) -> str:
    """Let `method` minimise the MW by which the balance is missed, and name the worst hour."""
    if reason := clash(case):
        return reason
    free = free_of_charge(case)
    count = case.system.scenarios
    # A scenario counts here even if it has no probability.
    weights = free.system.probability.clip(min=1e-3 / count)
    system = replace(free.system, probability=weights / weights.sum())
    elastic = replace(free, system=system, shortfall_cost=float(count))
    seconds = min(seconds, EXPLAINING_SECONDS)
    search = Search(partial(verify, elastic), maximise=False, gap=0.01, time_limit=seconds)
    try:
        method(elastic, search)
    except NoCommitment:
        return _why_no_reserve(case, search.remaining)
    if search.plan is None:
        return UNEXPLAINED
    misses = {"unserved": search.plan.unserved, "surplus": search.plan.surplus}
    return worst_miss(misses, closest=search.closed)


def _why_no_reserve(case: Case, seconds: float) -> str:
    """Reserve falls short even with free load shedding, so only the requirements matter."""
    from chancegrid.uc.extensive.diagnosis import closest_misses

    system = case.system
    scenarios = np.unique(system.reserve.argmax(axis=0))
    series = ("demand", "renewable_min", "renewable_max", "reserve")
    few = replace(
        system,
        probability=np.full(len(scenarios), 1 / len(scenarios)),
        **{name: getattr(system, name)[scenarios] for name in series},
    )
    misses, closest = closest_misses(Case(few, shortfall_cost=1.0), seconds, threads=1)
    lacking = np.zeros_like(system.reserve)
    lacking[scenarios] = misses.get("missing_reserve", 0.0)
    return worst_miss({"missing_reserve": lacking}, closest=closest)
