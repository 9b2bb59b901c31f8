"""A bound from the Lagrangian dual, and plans from a dive on its fractional units."""

import logging
import math
from contextlib import suppress

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.dispatch.clock import allowance, remedy
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.pricing import price
from chancegrid.problems.uc.dispatch.rationing import Lacking, dispatch
from chancegrid.problems.uc.lagrangian import tuning
from chancegrid.problems.uc.lagrangian.dual import Dual, MixedOffers
from chancegrid.problems.uc.lagrangian.schedules import OFF, ON
from chancegrid.problems.uc.lagrangian.subproblems import Subproblems
from chancegrid.solver.search import Search

_log = logging.getLogger(__name__)


def relax_and_dive(case: UcCase, search: Search[UcSolution]) -> None:
    """For one scenario, without Limited. It may leave a gap, and proves no infeasibility."""
    with remedy(search, "Lagrangian relaxation"):
        _Dive(case, search).run()


class _Dive:
    def __init__(self, case: UcCase, search: Search[UcSolution]) -> None:
        self._search, self._envelope = search, Envelope(Fleet.single(case))
        self._subproblems = Subproblems(self._envelope)
        self._dual = Dual(self._subproblems, search)
        self._tried: set[bytes] = set()

    def run(self) -> None:
        search, dual = self._search, self._dual
        if math.isinf(dual.value):  # some unit has no schedule at all
            return
        demand = np.abs(self._envelope.fleet.case.system.demand).sum()
        for _ in range(tuning.STEPS):
            search.prove(dual.value)
            mixture = dual.step(self._tolerance)
            if search.plan is None and mixture.missed <= tuning.FIRST_PLAN * demand:
                self._round_up(mixture)
            if search.done or self._settled(mixture):
                break
        search.prove(dual.value)
        for _ in range(tuning.DIVES):
            if not search.done:
                self._round_up(mixture)
            held = self._fix(mixture)
            if search.done or (held == dual.held).all():
                return
            dual.hold(held)
            for _ in range(tuning.DIVE_STEPS):
                if self._settled(mixture := dual.step(3 * self._tolerance), 3):
                    break
            if search.objective is not None and dual.value > search.objective:
                return

    @property
    def _tolerance(self) -> float:
        return tuning.ACCURACY * allowance(self._search)

    def _settled(self, mixture: MixedOffers, laxity: float = 1) -> bool:
        return mixture.promised < laxity * self._tolerance and not mixture.missed

    def _share_on(self, mixture: MixedOffers) -> Floats:
        share = np.zeros(self._dual.held.shape)
        np.add.at(share, mixture.offers.unit, mixture.weight[:, None] * mixture.offers.on)
        return share

    def _fix(self, mixture: MixedOffers) -> Ints:
        """Hold the largest fractional units to their schedules that are nearest to the mixture."""
        fleet, offers, share = self._envelope.fleet, mixture.offers, self._share_on(mixture)
        size = (fleet.min_power + fleet.span)[:, 0]
        fractional = np.flatnonzero(np.abs(share - share.round()).max(axis=1) > 1e-4)
        largest = fractional[np.argsort(-size[fractional], kind="stable")]
        held = self._dual.held.copy()
        for g in largest[: math.ceil(tuning.FIXED_SHARE * len(largest))]:
            schedules = offers.on[offers.unit == g]
            nearest = schedules[np.abs(schedules - share[g]).sum(axis=1).argmin()]
            held[g] = np.where(nearest, ON, OFF)
        _log.debug("%d fractional units", len(fractional))
        return held

    def _round_up(self, mixture: MixedOffers) -> None:
        """Offer the plan in which a unit is on wherever one of its schedules has it on."""
        search, envelope, share = self._search, self._envelope, self._share_on(mixture)
        integer = np.abs(share - share.round()).max(axis=1, keepdims=True) < 1e-5
        held = np.where(share > 0, ON, np.where(integer, OFF, self._subproblems.held))
        commitment = self._subproblems.answer(self._dual.prices, held).on
        if commitment.tobytes() in self._tried:
            return
        self._tried.add(commitment.tobytes())
        fleet, allowed = envelope.fleet, allowance(search)
        spending = None
        if fleet.flexible:
            point = to_point(fleet, commitment)
            spending = price(envelope, point, fleet.dearest_y, search, allowed / 10)
        with suppress(Lacking):
            dispatched = dispatch(envelope, commitment, spending, search, allowed / 4)
            if not dispatched.overdrawn:
                found = search.offer(dispatched.plan)
                _log.debug("plan at %.1f, gap %s", found, search.gap)
