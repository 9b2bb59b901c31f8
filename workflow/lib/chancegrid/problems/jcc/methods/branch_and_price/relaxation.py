"""A node's bound, by generating the master's columns and cuts."""

import numpy as np

from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.formulations import counts
from chancegrid.problems.jcc.methods.branch_and_price import tuning
from chancegrid.problems.jcc.methods.branch_and_price.branching import root_node
from chancegrid.problems.jcc.methods.branch_and_price.cuts import Separator
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels
from chancegrid.problems.jcc.methods.branch_and_price.master import RestrictedMaster
from chancegrid.problems.jcc.methods.branch_and_price.node import Mixture, Node
from chancegrid.problems.jcc.methods.branch_and_price.pricing import respond
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.search import GAP_ROUNDING, Search


class Relaxation:
    """One master LP, which keeps its columns and cuts from node to node."""

    def __init__(self, newsvendor: Newsvendor) -> None:
        self._case = case = newsvendor.case
        self.levels = levels = Levels(newsvendor)
        self.root = root_node(case, levels)
        self._separator = Separator(newsvendor, levels)
        self._master = RestrictedMaster(newsvendor, levels, self._separator.first_cuts(self.root))
        self._secants: set[float] = set()
        if counts.is_quadratic(case):
            for total in np.linspace(0, float(case.budget) * case.hours, 5)[1:]:
                self._add_secant(counts.secant_row(case, total))
        elif not counts.is_exact(case):  # whose one constraint is its band's size
            self._master.add_count_row(counts.linear_row(case))
        self._seed()

    def _seed(self) -> None:
        """Start with some levels, and a way to mark each critical cell, for steady first prices."""
        case, levels = self._case, self.levels
        stride = 1 + case.allowed_failures // tuning.FIRST_LEVELS
        steps = (np.diff(levels.short) > 0) & (levels.short[:-1] % stride == 0)
        self._master.add_levels(np.flatnonzero(steps))
        if counts.is_exact(case):
            scenarios = np.unique(levels.critical_scenario)
            patterns = np.ones((len(scenarios), case.hours), dtype=bool)
        else:
            some = slice(tuning.FIRST_CELLS // case.hours)
            scenarios = levels.critical_scenario[some]
            patterns = levels.critical_hour[some, None] == np.arange(case.hours)
        self._master.add_patterns(scenarios, patterns)

    @property
    def work(self) -> int:
        """A measure of the effort so far that does not depend on the clock."""
        return self._master.work

    def solve(
        self, node: Node, bound: float, search: Search[JccSolution]
    ) -> tuple[float, Mixture | None]:
        """Tighten `bound`. There is no mixture if the node is cut off, or time ran out first."""
        assert search.objective is not None
        slack = (search.target_gap + GAP_ROUNDING / 2) * max(abs(search.objective), 1.0)
        cutoff, master, profits, mixture = search.objective + slack, self._master, [], None
        master.restrict(node)
        for _ in range(tuning.MOST_ROUNDS):
            if not (solved := master.solve(search.remaining)):
                break
            mixture, prices = solved
            response = respond(self._case, self.levels, node, prices, mixture)
            bound = min(bound, response.bound)
            if bound <= cutoff:
                return bound, None
            profits.append(mixture.profit)
            cuts, overstated = self._separator.violated(node, mixture, master.seen, slack / 40)
            added = self._separate_secant(mixture)
            # The further the node is from being cut off, the less accuracy is worth. At the root,
            # the cutoff does not yet come from a good plan.
            distance = mixture.profit - cutoff
            enough = max(slack / 20, (min(distance, slack) if node is self.root else distance) / 4)
            level = len(profits) > 2 and abs(profits[-3] - profits[-1]) < enough
            priced = distance > 0 and bound - mixture.profit <= enough
            if priced and not added and (overstated <= enough or level):
                break
            added += master.add_levels(response.levels)
            added += master.add_patterns(response.scenarios, response.patterns)
            if cuts:
                master.add_cuts(cuts)
            elif not added:
                break
        return bound, mixture

    def _separate_secant(self, mixture: Mixture) -> int:
        if not counts.is_quadratic(self._case):
            return 0
        row = counts.secant_row(self._case, mixture.marks.sum())
        broken = (mixture.counts @ row.weight).sum() > row.limit + 1e-3
        return self._add_secant(row) if broken else 0

    def _add_secant(self, row: counts.CountRow) -> int:
        if row.limit in self._secants:
            return 0
        self._secants.add(row.limit)
        self._master.add_count_row(row)
        return 1
