"""Find commitments in the master, turn the promising ones into plans, and learn from all."""

import logging
import math
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcSolution
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.master import BendersMaster
from chancegrid.problems.uc.benders.relaxation import NoCommitment
from chancegrid.problems.uc.dispatch.clock import LEAN, allowance, solve_in_time
from chancegrid.problems.uc.dispatch.commitment import share_out, to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.pricing import Priced, price
from chancegrid.problems.uc.dispatch.rationing import Lacking, dispatch
from chancegrid.solver.program import pick
from chancegrid.solver.run import Outcome, Watch
from chancegrid.solver.search import Search

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Lesson:
    """A solution of the master, and what its true dispatch showed."""

    values: Floats
    point: Floats
    priced: Priced | None
    overlooked: float
    learnt: float = 0.0  # the part of that which the cuts at its prices make up for


class Candidates:
    def __init__(self, master: BendersMaster, search: Search[UcSolution]) -> None:
        self._master, self._search = master, search
        self._on = master.fleet.layout.planes(master.columns)[0]
        self._costs = master.program.costs()
        self._tried: set[bytes] = set()
        self._lessons: list[Lesson] = []
        stretches = master.fleet.above[master.fleet.above > 0]
        self._margin = float(stretches.min()) / 2 if len(stretches) else 0.0
        self.last: Priced | None = None

    def round_up(self, relaxed: Outcome) -> None:
        """Offer a quick plan: raise every fractional count until the LP has none."""
        program, margin = self._master.program, self._master.program.columns("margin", ())
        lower, upper = (bound[self._on] for bound in program.bounds())
        program.set_bounds(margin, self._margin, self._margin)
        for _ in range(tuning.ROUNDINGS):
            program.set_bounds(self._on, np.ceil(relaxed.solution[self._on] - 1e-6), upper)
            relaxed = self._master.relax(self._search)
            if relaxed.values is None:
                break
            if np.abs((on := relaxed.values[self._on]) - on.round()).max() < 1e-6:
                self._consider(relaxed.values)
                # Cuts so far from the optimum would slow the LP down, unless it comes up again.
                self._lessons.clear()
                self._tried.clear()
                break
        program.set_bounds(self._on, lower, upper)
        program.set_bounds(margin, 0, 0)

    def search_nearby(self, relaxed: Outcome) -> None:
        """Solve the master with the LP's integer counts fixed, except around its fractions."""
        program, on = self._master.program, relaxed.solution[self._on]
        fractional = np.abs(on - on.round()) > 1e-6
        free = fractional.copy()
        for shift in range(1, tuning.NEARBY_HOURS + 1):
            free[:, shift:] |= fractional[:, :-shift]
            free[:, :-shift] |= fractional[:, shift:]
        fillers = free.any(axis=0) & (self._master.fleet.min_up <= tuning.SHORT_RUN)
        if fillers.sum() <= tuning.FILLERS:
            free |= fillers
        lower, upper = (bound[self._on] for bound in program.bounds())
        program.set_bounds(self._on[~free], on[~free].round(), on[~free].round())
        # Limited: integer y cannot use up every stretch to the last MW, as fractions can.
        margin = program.columns("margin", ())
        program.set_bounds(margin, self._margin, self._margin)
        options = {**LEAN, "mip_max_nodes": tuning.NEARBY_NODES}
        outcome = solve_in_time(
            program, self._search, gap=self._search.target_gap / 4, options=options
        )
        program.set_bounds(self._on, lower, upper)
        program.set_bounds(margin, 0, 0)
        if outcome.values is not None:
            self._consider(outcome.values)
        self._learn()

    def try_out(self, values: Floats) -> None:
        """Offer a solution with integer counts, and learn from its dispatch."""
        self._consider(values)
        self._learn()

    def search_all(self, nodes: int, gap: float) -> bool:
        """Branch on the full master. True if it was solved within that many nodes."""
        master, search = self._master, self._search
        start = None
        if search.plan is not None:
            point = to_point(master.fleet, search.plan.commitment)
            counted, counts = master.counts.start(point)
            on = master.fleet.layout.planes(point)[0]
            lost, marks = master.shortfall.start(search.plan)
            columns = np.concatenate([self._on.ravel(), counted, lost])
            start = columns, np.concatenate([on.ravel(), counts, marks])
        outcome = solve_in_time(
            master.program,
            search,
            gap=gap,
            threads=search.threads,
            start=start,
            watch=Watch(self._on_solution, search.prove, lambda: search.done),
            options={**LEAN, "presolve": "off", "mip_max_nodes": nodes},
        )
        if outcome.status == "infeasible":
            raise NoCommitment
        search.prove(outcome.bound)
        _log.debug("MIP %s with the bound %.1f", outcome.status, outcome.bound)
        if outcome.values is not None and not search.done:
            self._consider(outcome.values)
        self._learn()
        return outcome.status == "optimal"

    def _on_solution(self, values: Floats) -> None:
        if self._objective(values) < self._to_beat() - allowance(self._search) / 5:
            self._consider(values)

    def _consider(self, values: Floats) -> None:
        master, search = self._master, self._search
        commitment = share_out(master.fleet, pick(values, master.columns))
        point, allowed = to_point(master.fleet, commitment), allowance(search)
        if commitment.tobytes() in self._tried:
            self._lessons.append(Lesson(values, point, None, 0.0))
            return
        self._tried.add(commitment.tobytes())
        spending = price(master.envelope, point, master.optimality.ceiling, search, allowed / 10)
        priced = spending.clearing if isinstance(spending.clearing, Priced) else None
        overlooked = spending.cost - master.claimed(values)
        self._lessons.append(Lesson(values, point, priced, overlooked))
        cost = self._objective(values) + overlooked
        _log.debug("candidate at %.1f, of which %.1f overlooked", cost, overlooked)
        infeasible = master.counts.overdraws(point) or (priced and priced.lacking.any())
        if infeasible or cost > self._to_beat():
            return
        firm = master.shortfall.firm(values, priced.short) if priced else None
        single = Envelope(Fleet.single(master.fleet.case, firm))
        single.fleet.grid.watch(master.fleet.grid.watched)
        # Rounding comes first. Its dearer successor runs only where it could matter.
        for tolerance in (math.inf, allowed / 4):
            try:
                dispatched = dispatch(single, commitment, spending, search, tolerance)
            except Lacking as lack:
                _log.debug("no integer y for scenario %d", lack.scenario + 1)
                self._margin *= 2
                return
            found = math.inf if dispatched.overdrawn else search.offer(dispatched.plan)
            _log.debug("plan at %.1f, gap %s", found, search.gap)
            if search.done or found - cost < allowed / 4 or not (priced and master.fleet.flexible):
                break
            if search.plan is not None and overlooked > allowed:
                break

    def _learn(self) -> None:
        """Add the cuts for the solutions considered, which must wait until HiGHS has stopped."""
        master, allowed = self._master, allowance(self._search)
        lessons, self._lessons = self._lessons, []
        if self._search.done:
            return
        for lesson in lessons:
            master.cut(lesson.values, allowed / 10, lasting=True)
            master.counts.enforce(lesson.point)
            if lesson.priced:
                lesson.learnt = master.learn(
                    lesson.priced, lesson.values, allowed / 10, lasting=True
                )
        for lesson in lessons:
            if priced := lesson.priced:
                self.last = priced
                ruled_out = master.require(priced, lesson.values, lesson.point, self._search)
                left = lesson.overlooked - lesson.learnt
                if not ruled_out and left > allowed / 5 and lesson is lessons[-1]:
                    master.optimality.start(priced.multipliers, priced.rho, lesson.point)

    def _objective(self, values: Floats) -> float:
        return float(self._costs @ values[: len(self._costs)])

    def _to_beat(self) -> float:
        return math.inf if self._search.objective is None else self._search.objective
