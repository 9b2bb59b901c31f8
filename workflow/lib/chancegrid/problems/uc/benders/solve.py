"""Benders decomposition: remedies for a gap, from the cheapest to the dearest."""

import logging
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.base import build_base
from chancegrid.problems.uc.benders.candidates import Candidates
from chancegrid.problems.uc.benders.diagnosis import why_infeasible
from chancegrid.problems.uc.benders.master import BendersMaster
from chancegrid.problems.uc.benders.relaxation import NoCommitment, add_cuts, tighten
from chancegrid.problems.uc.benders.tree import Tree
from chancegrid.problems.uc.dispatch.clock import build_in_time, remedy
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet, free_of_charge, is_slow
from chancegrid.problems.uc.dispatch.pricing import Priced
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search

_log = logging.getLogger(__name__)


def build(case: UcCase) -> Program:
    """The master problem, before any cut."""
    return build_base(Envelope(Fleet.merged(case)))


def solve(
    case: UcCase, search: Search[UcSolution], program: Program | None = None, once: bool = False
) -> None:
    """Offer plans and prove bounds while that narrows the gap. `program` comes from `build`."""
    try:
        decompose(case, search, program, once)
    except NoCommitment:
        search.prove_infeasible(why_infeasible(case, search.remaining, decompose))
    if not search.done and (discount := Fleet.merged(case).discount):
        _charge_unavoidable_shortfall(case, search, discount)


def decompose(
    case: UcCase, search: Search[UcSolution], program: Program | None = None, once: bool = False
) -> None:
    """Work on masters that hold more and more explicit scenarios, or just `once` on the first."""
    envelope = Envelope(Fleet.merged(case))
    # Cuts on a lone scenario would only find the bound again, if one is already known.
    lone = case.system.scenarios == 1 and search.bound is not None and envelope.fleet.coupled
    explicit: Ints = np.arange(1 if lone else 0)
    with remedy(search, "Benders decomposition"):
        while not search.done:
            program = program or build_in_time(partial(build_base, envelope), search)
            master = BendersMaster(envelope, program, explicit)
            priced = _work(master, search, once)
            if once or priced is None:
                return
            finer = Fleet.merged(case, apart=is_slow)
            if len(master.rest):
                more = _most_troubled(priced, master.rest)[: max(len(explicit), 2)]
                explicit = np.union1d(explicit, more)
            elif len(finer.units) == len(master.fleet.units):
                return
            envelope, program = Envelope(finer), None
            envelope.fleet.grid.watch(master.fleet.grid.watched)
            _log.debug("explicit scenarios: %s", explicit)


def _charge_unavoidable_shortfall(
    case: UcCase, search: Search[UcSolution], discount: float
) -> None:
    """The bound so far is for a lower price. Add the rest of it on the least possible shortfall."""
    scale = 1e3  # so that a small shortfall is still found to the relative gap
    least = replace(free_of_charge(case), shortfall_cost=scale)
    gap = search.target_gap / 2
    inner = Search(partial(verify, least), maximise=False, gap=gap, time_limit=search.remaining)
    decompose(least, inner)
    if search.bound is not None and inner.bound is not None:
        search.prove(search.bound + discount * max(inner.bound - 1e-3, 0.0) / scale)


def _work(master: BendersMaster, search: Search[UcSolution], once: bool) -> Priced | None:
    """Alternate between the LP and the MIP until the gap closes or stops closing.

    Returns the last dispatch's prices, if there is more to the dispatch than the merit order.
    """
    candidates = Candidates(master, search)
    system = master.fleet.case.system
    cheap = system.scenarios * len(system.units) * system.hours <= tuning.EARLY_CELLS
    if search.plan is None and cheap and not once:
        candidates.round_up(add_cuts(master, search, early=True))
    few = master.needs_prices and len(master.rest) <= tuning.FEW_SCENARIOS
    _branch(master, candidates, search, once or few)
    if search.done or once or few:
        return None if search.done else candidates.last
    nodes, idle = tuning.FIRST_NODES, 0
    while idle <= tuning.PATIENCE:
        before = search.gap
        relaxed = tighten(master, search, worth=0.2)
        if not search.done:
            candidates.search_nearby(relaxed)
        solved = search.done or candidates.search_all(nodes, search.target_gap / 3 ** (1 + idle))
        if search.done:
            return None
        if not solved:
            nodes *= 5
        else:
            idle = 0 if _narrowed(search, before) else idle + 1
    return candidates.last


def _branch(
    master: BendersMaster, candidates: Candidates, search: Search[UcSolution], once: bool
) -> None:
    """Work on the tree for as long as it narrows the gap."""
    tree, idle = Tree(master, candidates, search), 0
    for turn in count():
        before = search.gap
        if master.fleet.coupled or not turn:
            tighten(master, search, worth=0.2 if turn else 0.5)
        tree.explore(tuning.TREE_NODES if turn else 0)
        idle = 0 if _narrowed(search, before) else idle + 1
        if once or search.done or tree.exhausted or idle == tuning.PATIENCE:
            return


def _narrowed(search: Search[UcSolution], before: float | None) -> bool:
    return search.gap is not None and (before is None or search.gap < 0.9 * before)


def _most_troubled(priced: Priced, scenarios: Ints) -> Ints:
    """The scenarios in order of what they lack, then of their multipliers."""
    multipliers = priced.multipliers.of(scenarios)
    strain = sum(np.abs(part).sum(axis=(1, 2)) for part in vars(multipliers).values())
    strain += np.array([np.abs(priced.congestion[s].dual).sum() for s in scenarios])
    return scenarios[np.lexsort((-strain, -priced.lacking[scenarios].sum(axis=1)))]
