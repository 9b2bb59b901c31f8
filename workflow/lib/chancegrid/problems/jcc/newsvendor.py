"""Once the marks are chosen, each hour is a newsvendor problem with a closed form."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations.counts import most_scenarios


class Newsvendor:
    """A case's winds in ascending order, and the range in which an optimal promise lies."""

    def __init__(self, case: JccCase) -> None:
        self.case = case
        self.index = np.arange(case.hours)
        self.order = np.argsort(case.wind, axis=0, kind="stable")  # (N, T) scenarios
        # (N + 1, T) MW, ending in a row of infinities
        self.ascending = np.vstack([case.wind[self.order, self.index], np.full(case.hours, np.inf)])
        self.price = case.period_backup_cost / case.scenarios  # (T,) per MWh in one scenario
        self.cap = np.where(case.period_revenue > 0, case.cap, 0.0)
        # m = ⌈RN/B⌉: promising more stops paying once m scenarios need backup.
        ratio = np.full(case.hours, np.inf)
        np.divide(case.period_revenue, self.price, out=ratio, where=self.price > 0)
        self.break_even: Ints = np.ceil(np.clip(ratio, 1, case.scenarios + 1)).astype(np.int64)
        self.low = self.promise_without_lowest(0)
        self.high = self.promise_without_lowest(most_scenarios(case, 1))

    @property
    def riskless(self) -> Floats:
        """(T,) MW: the best promise that backup alone can keep, x ≤ Δ."""
        return np.minimum(self.low, self.case.capacity)

    def promise_without_lowest(self, count: int) -> Floats:
        """(T,) MW: the best promise if each hour's `count` lowest winds are marked."""
        last = np.minimum(self.break_even - 1 + count, self.case.scenarios)
        return self._promise(np.full_like(last, count), last)

    def plan(self, marks: Bools) -> JccSolution:
        """The best plan with these marks."""
        kept = np.cumsum(~marks[self.order, self.index], axis=0)
        first, last = (kept < 1).sum(axis=0), (kept < self.break_even).sum(axis=0)
        return JccSolution(self._promise(first, last), marks)

    def unmarked_plan(self) -> JccSolution:
        """The best plan with no marks, which every model allows."""
        return JccSolution(self.low, np.zeros(self.case.wind.shape, dtype=bool))

    def backup_costs(self, promise: Floats) -> Floats:
        """(N, T): what each cell would pay to cover the promise, were there no limit Δ."""
        costs: Floats = self.price * np.maximum(promise - self.case.wind, 0.0)
        return costs

    def worth(self, promise: Floats) -> Floats:
        """(N, T): what a mark saves; infinite where the promise needs it."""
        needed = self.case.wind + self.case.capacity < promise
        return np.where(needed, np.inf, self.backup_costs(promise))

    def profits(self, plan: JccSolution) -> Floats:
        """(T,): each hour's profit."""
        paid = np.where(plan.marks, 0.0, self.backup_costs(plan.promise)).sum(axis=0)
        profits: Floats = self.case.period_revenue * plan.promise - paid
        return profits

    def _promise(self, first: Ints, last: Ints) -> Floats:
        """From the ranks of the lowest and the m-th lowest wind that are not marked."""
        covered = self.ascending[first, self.index] + self.case.capacity
        promise: Floats = np.minimum(covered, self.ascending[last, self.index]).clip(max=self.cap)
        return promise
