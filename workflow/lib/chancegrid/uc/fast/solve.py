"""The fast method: remedies for a gap, from the cheapest to the dearest."""

import logging
import math
from contextlib import suppress

import numpy as np

from chancegrid.arrays import Ints
from chancegrid.errors import InputError, SolverError
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search
from chancegrid.uc.case import Case
from chancegrid.uc.fast.base import build_base
from chancegrid.uc.fast.candidates import Candidates
from chancegrid.uc.fast.diagnosis import why_infeasible
from chancegrid.uc.fast.effort import OutOfTime
from chancegrid.uc.fast.envelope import Envelope
from chancegrid.uc.fast.fleet import Fleet, is_slow
from chancegrid.uc.fast.master import Master
from chancegrid.uc.fast.pricing import Priced
from chancegrid.uc.fast.relaxation import NoCommitment, tighten
from chancegrid.uc.plan import Plan

FIRST_NODES = 200
PATIENCE = 3  # rounds in a row that may leave the gap much as it was
FEW_SCENARIOS = 2  # so few that they are soon modelled whole
_log = logging.getLogger(__name__)


def build(case: Case) -> Program:
    """The master problem, before any cut."""
    return build_base(Envelope(Fleet.merged(case)))


def solve(case: Case, search: Search[Plan], program: Program | None = None) -> None:
    """Offer plans and prove bounds until the search is done. `program` comes from `build`."""
    try:
        decompose(case, search, program)
    except NoCommitment:
        search.prove_infeasible(why_infeasible(case, search.remaining, decompose))
    if not search.done:
        from chancegrid.uc.extensive import solve as extensive

        with suppress(InputError):  # it is too large to build, so the search has stalled
            extensive.solve(case, search)


def decompose(case: Case, search: Search[Plan], program: Program | None = None) -> None:
    """Work on masters that hold more and more scenarios whole, while that can help."""
    envelope = Envelope(Fleet.merged(case))
    whole: Ints = np.arange(0)
    # If HiGHS breaks down on a badly scaled cut, what was proven stands and the last resort runs.
    with suppress(OutOfTime, SolverError):
        while not search.done:
            master = Master(envelope, program or build_base(envelope), whole)
            priced = _work(master, search)
            if priced is None or not len(master.rest):
                return
            whole = np.union1d(whole, _most_troubled(priced, master.rest)[: max(len(whole), 2)])
            envelope, program = Envelope(Fleet.merged(case, apart=is_slow)), None
            _log.debug("whole scenarios: %s", whole)


def _work(master: Master, search: Search[Plan]) -> Priced | None:
    """Alternate between the LP and the MIP until the gap closes or stops closing.

    Returns the last dispatch's prices, if there is more to the dispatch than the merit order.
    """
    candidates = Candidates(master, search)
    few = master.fleet.coupled and 0 < len(master.rest) <= FEW_SCENARIOS
    nodes, idle, worth = FIRST_NODES, 0, 0.5
    while idle < (1 if few else PATIENCE):
        before = math.inf if search.gap is None else search.gap
        relaxed = tighten(master, search, worth)
        if not search.done:
            candidates.search_nearby(relaxed)
        if not search.done and worth < 0.5 and not candidates.search_all(nodes):
            nodes, before = 5 * nodes, math.inf
        if search.done:
            return None
        idle = 0 if search.gap is not None and search.gap < 0.9 * before and not few else idle + 1
        worth = 0.2
    return candidates.last


def _most_troubled(priced: Priced, scenarios: Ints) -> Ints:
    """The scenarios in order of what they lack, then of their multipliers."""
    offsets = priced.offsets.of(scenarios)
    strain = sum(part.sum(axis=(1, 2)) for part in vars(offsets).values())
    return scenarios[np.lexsort((-strain, -priced.lacking[scenarios].sum(axis=1)))]
