"""Once the marks are chosen, each hour is a newsvendor problem with a closed form."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations.counts import most_scenarios


class Newsvendor:
    """A problem's winds in ascending order, and the range in which an optimal promise lies."""

    def __init__(self, problem: JccCase) -> None:
        self.problem = problem
        self.index = np.arange(problem.hours)
        self.order = np.argsort(problem.wind, axis=0, kind="stable")  # (N, T) scenarios
        # (N + 1, T) MW, ending in a row of infinities
        self.ascending = np.vstack(
            [problem.wind[self.order, self.index], np.full(problem.hours, np.inf)]
        )
        self.price = problem.backup_cost / problem.scenarios  # (T,) per MWh in one scenario
        self.cap = np.where(problem.revenue > 0, problem.cap, 0.0)
        # m = ⌈RN/B⌉: promising more stops paying once m scenarios need backup.
        ratio = np.full(problem.hours, np.inf)
        np.divide(problem.revenue, self.price, out=ratio, where=self.price > 0)
        self.break_even: Ints = np.ceil(np.clip(ratio, 1, problem.scenarios + 1)).astype(np.int64)
        self.low = self.promise_without_lowest(0)
        self.high = self.promise_without_lowest(most_scenarios(problem, 1))

    def promise_without_lowest(self, count: int) -> Floats:
        """(T,) MW: the best promise if each hour's `count` lowest winds are marked."""
        last = np.minimum(self.break_even - 1 + count, self.problem.scenarios)
        return self._promise(np.full_like(last, count), last)

    def plan(self, marks: Bools) -> JccSolution:
        """The best plan with these marks."""
        kept = np.cumsum(~marks[self.order, self.index], axis=0)
        first, last = (kept < 1).sum(axis=0), (kept < self.break_even).sum(axis=0)
        return JccSolution(self._promise(first, last), marks)

    def unmarked_plan(self) -> JccSolution:
        """The best plan with no marks, which every model allows."""
        return JccSolution(self.low, np.zeros(self.problem.wind.shape, dtype=bool))

    def backup_costs(self, promise: Floats) -> Floats:
        """(N, T): what each cell would pay to cover the promise, were there no limit Δ."""
        costs: Floats = self.price * np.maximum(promise - self.problem.wind, 0.0)
        return costs

    def worth(self, promise: Floats) -> Floats:
        """(N, T): what a mark saves; infinite where the promise needs it."""
        needed = self.problem.wind + self.problem.capacity < promise
        return np.where(needed, np.inf, self.backup_costs(promise))

    def profits(self, plan: JccSolution) -> Floats:
        """(T,): each hour's profit."""
        paid = np.where(plan.marks, 0.0, self.backup_costs(plan.promise)).sum(axis=0)
        profits: Floats = self.problem.revenue * plan.promise - paid
        return profits

    def _promise(self, first: Ints, last: Ints) -> Floats:
        """From the ranks of the lowest and the m-th lowest wind that are not marked."""
        covered = self.ascending[first, self.index] + self.problem.capacity
        promise: Floats = np.minimum(covered, self.ascending[last, self.index]).clip(max=self.cap)
        return promise
