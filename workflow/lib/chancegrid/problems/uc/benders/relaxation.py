"""Tighten the master's LP relaxation, where cuts are cheap."""

import logging
import math

from chancegrid.domain.commitment import UcSolution
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.master import BendersMaster
from chancegrid.problems.uc.dispatch.clock import allowance
from chancegrid.problems.uc.dispatch.pricing import clear_all
from chancegrid.solver.program import pick
from chancegrid.solver.run import Outcome
from chancegrid.solver.search import Search

_log = logging.getLogger(__name__)


class NoCommitment(Exception):
    """The master, a relaxation, is infeasible."""


def tighten(master: BendersMaster, search: Search[UcSolution], worth: float) -> Outcome:
    """Add cuts until the LP overlooks less than `worth` × the allowance, and return its optimum."""
    relaxed = add_cuts(master, search)
    bounds = []
    rounds = tuning.PRICING_ROUNDS if master.fleet.plain else tuning.NETWORK_ROUNDS
    for _ in range(rounds if master.needs_prices else 0):
        if search.closed:
            break
        bounds.append(relaxed.bound)
        risen = bounds[-1] - bounds[-4] if len(bounds) > 3 else math.inf
        if not reprice(master, relaxed, search, worth, risen):
            break
        relaxed = add_cuts(master, search)
        if len(master.optimality) > tuning.CUT_SETS:
            master.optimality.merge(relaxed)
            relaxed = add_cuts(master, search)
    return relaxed


def reprice(
    master: BendersMaster,
    relaxed: Outcome,
    search: Search[UcSolution],
    worth: float,
    risen: float = math.inf,
) -> bool:
    """Learn from the dispatch LPs at a solution, and say whether there is more to learn.

    There is not if the bound has `risen` in the last rounds by little of what is overlooked.
    """
    case, values, allowed = master.fleet.case, relaxed.solution, allowance(search)
    point, rho = pick(values, master.columns), master.rho(relaxed)
    priced = clear_all(master.envelope, point, search, rho)
    cost = case.system.probability @ (priced.cost + rho * priced.usage) - rho * case.budget
    overlooked = cost - master.claimed(values)
    learnt = master.learn(priced, values, allowed / 10)
    ruled_out = master.require(priced, values, point, search)
    _log.debug("priced: %.1f overlooked, %.1f learnt, ruled out: %s", overlooked, learnt, ruled_out)
    if ruled_out:
        return True
    if risen < overlooked / 20 or overlooked < worth * allowed:
        return False
    if learnt < overlooked / 2:  # the rest lies in the multipliers
        master.optimality.start(priced.multipliers, rho, point)
    return True


def add_cuts(master: BendersMaster, search: Search[UcSolution], early: bool = False) -> Outcome:
    """Add hourly cuts and rounding cuts until they stop paying, or `early` a few hourly ones."""
    bounds = []
    for _ in range(tuning.EARLY_ROUNDS if early else tuning.CUT_ROUNDS):
        relaxed = _solve(master, search)
        bounds.append(relaxed.bound)
        allowed = allowance(search)
        overlooked = master.cut(relaxed.solution, allowed / 10)
        close = overlooked < 2 * allowed + 1e-3 * abs(relaxed.bound)
        rounded = close and not early and master.round(relaxed.solution)
        slow = len(bounds) > 3 and bounds[-1] - bounds[-4] < allowed / 15
        if overlooked < allowed / 20 and (slow or not rounded):
            break
    _solve(master, search)
    master.pool.drop_slack()
    _log.debug("LP bound %.1f after %d rounds", bounds[-1], len(bounds))
    return _solve(master, search)


def _solve(master: BendersMaster, search: Search[UcSolution]) -> Outcome:
    relaxed = master.relax(search)
    if relaxed.status == "infeasible":
        raise NoCommitment
    search.prove(relaxed.bound)
    return relaxed
