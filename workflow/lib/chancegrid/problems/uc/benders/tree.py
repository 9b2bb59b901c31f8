"""Branch and cut on the master's LP, on how many units of about one size are on.

Where wind is strong, units of one size and much the same cost stand in for each other, so that
branching on any one of them leaves the bound where it was. Branching on their number moves it.
"""

import heapq
import logging
import math
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcSolution
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.candidates import Candidates
from chancegrid.problems.uc.benders.master import BendersMaster
from chancegrid.problems.uc.benders.relaxation import reprice
from chancegrid.problems.uc.dispatch.clock import allowance
from chancegrid.solver.basis import Basis
from chancegrid.solver.run import Outcome
from chancegrid.solver.search import Search

_log = logging.getLogger(__name__)


@dataclass(order=True)
class TreeNode:
    """Limits on the counts: first those of the classes, then those of the kinds."""

    bound: float
    limits: Floats = field(compare=False)  # (2, classes + K, T)
    relaxed: Outcome | None = field(compare=False, default=None)
    basis: Basis | None = field(compare=False, default=None)


class Tree:
    """Cuts only raise the bounds of its nodes, so it can go on after the master has changed."""

    def __init__(
        self, master: BendersMaster, candidates: Candidates, search: Search[UcSolution]
    ) -> None:
        self._master, self._candidates, self._search = master, candidates, search
        fleet, classes = master.fleet, master.classes
        self._on = fleet.layout.planes(master.columns)[0]
        self._sums = np.vstack([classes, np.eye(len(fleet.units))])
        size = fleet.min_power + fleet.span
        # A kind counts for less than its class, and comes first only when it is far larger.
        self._size = np.vstack([(classes * size.T).max(axis=1, keepdims=True), size / 3])
        own = np.array([bound[self._on] for bound in master.program.bounds()])
        self._root = self._sums @ own
        self._open = [TreeNode(-math.inf, self._root)]
        self._closed = math.inf  # the least bound of the nodes that will not be branched on
        self._steps, self._rounds = count(1), count(1)
        self._standing: Basis | None = None  # the basis that the LP has now, if it is a node's

    @property
    def exhausted(self) -> bool:
        return not self._open

    def explore(self, nodes: int) -> None:
        """Branch that many times on the node with the least bound, then dive for a plan."""
        search = self._search
        for _ in range(nodes):
            if self._open and not search.done:
                self._branch(heapq.heappop(self._open))
                search.prove(min(self._open[0].bound if self._open else math.inf, self._closed))
        _log.debug("%d open nodes, bound %s", len(self._open), search.bound)
        dived = None
        if self._open and not search.done:
            dived = self._dive(self._solved(self._open[0].limits, self._open[0]))
        self._restrict(self._root)
        self._standing = None
        if dived:
            self._candidates.search_nearby(dived)

    def _branch(self, node: TreeNode) -> None:
        """Queue its feasible children, or settle it if it has no fraction."""
        if node.relaxed is None or self._cuts_are_due() or self._is_whole(node.relaxed):
            node = self._cut(self._solved(node.limits, node))
        if node.relaxed is None:
            return
        if self._is_whole(node.relaxed):
            self._settle(node, node.relaxed)
            return
        counts = self._sums @ node.relaxed.solution[self._on]
        fraction = _fraction(counts)
        # A fraction that lasts for many hours is a large part of a unit's run.
        run = np.cumsum(np.abs(np.diff(counts, prepend=-1.0)) > 1e-7).reshape(counts.shape)
        lasting = np.bincount(run.ravel())[run]
        score = (self._size**2 + 1e-9) * fraction * (1 - fraction) * np.sqrt(lasting)
        tied = np.argwhere((run == run.flat[score.argmax()]) & (fraction > 0))
        for limits in _split(node.limits, counts, tuple(tied[len(tied) // 2])):
            if (child := self._solved(limits, node)).relaxed:
                heapq.heappush(self._open, child)

    def _is_whole(self, relaxed: Outcome) -> bool:
        return not _fraction(relaxed.solution[self._on]).any()

    def _settle(self, node: TreeNode, relaxed: Outcome) -> None:
        """Try a node with no fraction as a plan. It stays open if that has raised its bound."""
        self._candidates.try_out(relaxed.solution)
        again = self._solved(node.limits, node)
        if again.bound <= node.bound + tuning.HARMLESS * allowance(self._search):
            self._closed = min(self._closed, max(node.bound, again.bound))
        elif again.relaxed:
            heapq.heappush(self._open, again)

    def _dive(self, node: TreeNode) -> Outcome | None:
        """Round the kinds with long runs, large and nearly on ones first. A MIP does the rest."""
        search, classes = self._search, len(self._master.classes)
        for depth in count():
            if node.relaxed is None or node.bound > (search.objective or math.inf):
                return None
            counts = self._sums @ node.relaxed.solution[self._on]
            fraction = _fraction(counts)
            fraction[:classes] = 0
            few = np.count_nonzero(fraction) <= tuning.NEARBY_FRACTIONS
            if few and not depth and not self._master.fleet.limited:  # its rows slow HiGHS down
                break
            fraction[classes:] *= self._master.fleet.min_up > tuning.SHORT_RUN
            if depth == tuning.DIVE_DEPTH or not fraction.any():
                break
            if search.plan is None and not depth:
                self._candidates.round_up(node.relaxed)
            score = np.where(fraction > 0, self._size * (fraction + 0.2), -1)
            cell = np.unravel_index(score.argmax(), score.shape)
            down, up = _split(node.limits, counts, cell)
            child = self._solved(up, node)
            if child.bound > node.bound + tuning.HARMLESS * allowance(search):
                child = min(child, self._solved(down, node))
            node = self._cut(child) if self._cuts_are_due() else child
        _log.debug("dived %d to %.1f", depth, node.bound)
        return node.relaxed

    def _cuts_are_due(self) -> bool:
        return next(self._steps) % tuning.CUT_INTERVAL == 0

    def _cut(self, node: TreeNode) -> TreeNode:
        if node.relaxed is None:
            return node
        master = self._master
        if len(master.optimality) > tuning.CUT_SETS:
            master.optimality.merge(node.relaxed)
            return self._cut(self._solved(node.limits, node))
        master.cut(node.relaxed.solution, allowance(self._search) / 10)
        master.round(node.relaxed.solution)
        if master.needs_prices and next(self._rounds) % tuning.PRICING_INTERVAL == 0:
            reprice(master, node.relaxed, self._search, worth=0.3)
        return self._solved(node.limits, node)

    def _solved(self, limits: Floats, near: TreeNode) -> TreeNode:
        """The LP starts where that of `near` ended, which is far closer than the last node."""
        program = self._master.program
        self._restrict(limits)
        if near.basis and near.basis is not self._standing:
            program.restart(near.basis)
        relaxed, self._standing = self._master.relax(self._search), None
        if relaxed.status == "infeasible":
            return TreeNode(math.inf, limits)
        self._standing = program.basis()
        return TreeNode(relaxed.bound, limits, relaxed, self._standing)

    def _restrict(self, limits: Floats) -> None:
        master, classes = self._master, len(self._master.classes)
        master.program.set_row_limits(master.class_rows, *limits[:, :classes])
        master.program.set_bounds(self._on, *limits[:, classes:])


def _split(limits: Floats, counts: Floats, cell: tuple[Any, ...]) -> tuple[Floats, Floats]:
    """The limits with one count rounded down, and up."""
    down, up = limits.copy(), limits.copy()
    down[1][cell], up[0][cell] = np.floor(counts[cell]), np.ceil(counts[cell])
    return down, up


def _fraction(counts: Floats) -> Floats:
    """The fractional parts; 0 where they are only the solver's rounding."""
    return np.where(np.abs(counts - counts.round()) > 1e-5, counts % 1, 0.0)
