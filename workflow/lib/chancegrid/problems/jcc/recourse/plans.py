"""From any promise to a plan for a plant, with the best scenarios given up."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.recourse.choice import recourse_for
from chancegrid.problems.jcc.recourse.operation import Operation

SLIVER = 1e-3  # MW: so little is a solver's rounding, and cheaper to shave off than to give up


class Planner:
    def __init__(self, case: JccCase) -> None:
        self.case, self.recourse = case, recourse_for(case)
        self.released = self.operate(np.zeros(case.hours))  # what a failed scenario does

    def operate(self, promise: Floats) -> Operation:
        return self.recourse(np.broadcast_to(promise, self.case.wind.shape), self.case.wind)

    def plan(self, promise: Floats) -> JccSolution:
        """Give up the scenarios that fall short most, and then those that cost most.

        If too many fall short, the promise is lowered by what the others lack.
        """
        promise = promise.clip(min=0)
        done = self.operate(promise)
        lacking = done.missing.sum(axis=1)
        lacking[lacking < SLIVER] = 0.0
        ranked = np.lexsort((self.released.cost - done.cost, -lacking))
        failed = np.isin(np.arange(len(ranked)), ranked[: self.case.allowed_failures])
        if done.failed[~failed].any():
            promise = (promise - done.missing[~failed].max(axis=0)).clip(min=0)
            done = self.operate(promise)
        failed &= done.failed | (done.cost > self.released.cost)
        for name in ("backup", "charge", "discharge", "on", "power"):
            getattr(done, name)[failed] = getattr(self.released, name)[failed]
        return done.solution(promise, np.repeat(failed[:, None], self.case.hours, axis=1))
